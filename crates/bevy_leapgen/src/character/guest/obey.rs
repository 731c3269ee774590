//! Doing to a guest what was done to its shadow, and holding it while the level cannot be played.

use bevy::prelude::*;
use leapgen_core::{Chunk, DVec2, Status};
use leapgen_motion::Scene;
use leapgen_motion::guest::sure_footing;

use super::{Guest, body};
use crate::{Character, CharacterPlaced, InLevel, Level, LevelState, Placement};

pub(super) fn obey(
    mut commands: Commands,
    time: Res<Time<Fixed>>,
    mut placed: MessageReader<CharacterPlaced>,
    levels: Query<(&Level, &LevelState)>,
    mut guests: Query<(Entity, &InLevel, &mut Character, &mut Guest, &Transform)>,
) {
    let placed: Vec<&CharacterPlaced> = placed.read().collect();
    for (entity, level, mut character, mut guest, transform) in &mut guests {
        let Ok((level, state)) = levels.get(level.0) else { continue };
        let (here, mut target) = (transform.translation.truncate(), None);
        let placement = placed.iter().rfind(|it| it.character == entity).map(|it| it.placement);
        if placement.is_some() || guest.known.is_none() {
            guest.take_place(&mut character, state, placement);
        }
        if let Some((_, likeness)) = &guest.known {
            character.size = likeness.model.body().size * state.space.unit();
        }
        let shadow = character.state().copied().zip(guest.known.as_ref().map(|it| it.0));
        let is_free = shadow.is_some_and(|it| it.0.status == Status::Playing)
            && state.ready
            && !level.paused
            && !state.clock.is_paused(&time);
        if let Some((shadow, physique)) = shadow {
            let shove = std::mem::take(&mut guest.shove) + shadow.position - guest.left.0;
            guest.at += shove;
            if shadow.velocity != guest.left.1 || is_free && guest.held.is_some() {
                guest.throw = guest.throw.or(Some(shadow.velocity));
            }
            guest.left = (shadow.position, shadow.velocity);
            if placement.is_some() || !is_free || guest.held.is_some() {
                target = Some(state.to_world(guest.at - physique.offset));
            } else if shove != DVec2::ZERO {
                target = Some(here + state.space.step_to_world(shove));
            }
        }
        let target = target.or(guest.held).or((!is_free).then_some(here));
        guest.held = target.filter(|_| !is_free);
        if let Some(target) = target {
            commands.queue(body::put(entity, target));
        }
        if let Some(velocity) = if is_free { guest.throw.take() } else { Some(Vec2::ZERO) } {
            let velocity = state.space.step_to_world(velocity.as_dvec2());
            commands.queue(body::throw(entity, velocity, guest.player.clone()));
        }
    }
}

/// The game's systems go on moving a guest that is held, so it is put back before it is drawn.
pub(super) fn pin(mut commands: Commands, guests: Query<(Entity, &Guest)>) {
    for (entity, guest) in &guests {
        if let Some(place) = guest.held {
            commands.queue(body::put(entity, place));
        }
    }
}

impl Guest {
    /// Takes up from where its shadow has been put.
    fn take_place(
        &mut self,
        character: &mut Character,
        level: &LevelState,
        placement: Option<Placement>,
    ) -> Option<()> {
        let (cast, feed) = level.casting.cast.as_ref().zip(level.feed.as_ref())?;
        let (state, proven) = (&mut character.run.as_mut()?.state, feed.source.recipe.controller());
        let likeness = cast.likeness(proven.tick_rate());
        if !matches!(placement, Some(Placement::Teleported | Placement::Restored)) {
            let chunks: Vec<&Chunk> = feed.around(state.position).collect();
            *state = sure_footing(Scene::new(&chunks), proven.body(), *state);
            // The level may have been built for another character.
            let [own, other] =
                [&*likeness.model, proven].map(|it| it.body().standing(DVec2::ZERO).position);
            state.position += (own - other) * f64::from(state.grounded);
        }
        self.player = cast.player.clone();
        self.known = Some((cast.fit.physique, likeness));
        (self.at, self.left) = (state.position, (state.position, state.velocity));
        (self.tick, self.drawn) = (level.clock.tick, level.clock.tick as f64);
        (self.shove, self.throw, self.pilot) = (DVec2::ZERO, Some(state.velocity), None);
        (self.sprung, self.lost) = (None, 0.0);
        Some(())
    }
}
