//! Pressing a guest's keys: for an [`Autopilot`], and while it is measured.

use bevy::prelude::*;
use leapgen_core::{Chunk, Input};
use leapgen_motion::Run;
use leapgen_motion::guest::Pilot;

use super::Guest;
use crate::own_player::Headless;
use crate::{Autopilot, Character, InLevel, LevelState};

pub(super) fn pilot(
    mut commands: Commands,
    headless: Option<Res<Headless>>,
    levels: Query<&LevelState>,
    mut guests: Query<(&InLevel, &mut Character, &mut Guest, Has<Autopilot>)>,
) {
    for (level, mut character, mut guest, autopilot) in &mut guests {
        let state = levels.get(level.0).ok().filter(|_| autopilot && guest.held.is_none());
        let input = guest.script.or_else(|| guest.steer(&mut character, state?));
        if !autopilot {
            guest.pilot = None;
        } else if headless.is_none() && guest.pilot.as_ref().is_some_and(Pilot::is_stuck) {
            character.respawn();
        }
        if std::mem::replace(&mut guest.is_pressed, input.is_some()) || input.is_some() {
            let press = guest.player.press.clone();
            commands.queue(move |world: &mut World| press(input.unwrap_or(Input::NONE), world));
        }
    }
}

impl Guest {
    fn steer(&mut self, character: &mut Character, level: &LevelState) -> Option<Input> {
        let ((_, likeness), feed) = self.known.as_ref().zip(level.feed.as_ref())?;
        let mut seen = Run::new(*character.state()?);
        (seen.state.tick, seen.shields) = (level.clock.tick, character.shields);
        seen.used.clone_from(&level.used);
        character.waiting = false;
        let pilot = self.pilot.get_or_insert_with(|| {
            let is_fresh = character.checkpoint.tick == seen.state.tick;
            let near = if is_fresh {
                character.checkpoint
            } else {
                feed.respawn_near(seen.state.position)
            };
            Pilot::new(likeness.clone(), seen.state, near.tick)
        });
        let chunks: Vec<&Chunk> = feed.around(seen.state.position).collect();
        Some(pilot.steer(feed.source.recipe.controller(), &chunks, &seen))
    }
}
