//! The one door through which a game acts on a character, between two ticks.

use bevy::ecs::query::QueryFilter;
use bevy::prelude::*;
use leapgen_core::Status;
use leapgen_motion::Act;

use super::moves::Worn;
use super::nearby::Obstacles;
use super::{Autopilot, Character, CharacterEvent, CharacterPlaced, Ghost, Placement};
use crate::stream::Trail;
use crate::{InLevel, LevelState};

/// A write to the `Transform` that moves a character this many tiles or more is a teleport.
const TELEPORT: f64 = 1.0;

/// Runs at the start of a frame, before each fixed step and before drawing, so that it does not
/// matter in which schedule the game acts. Guests are seen only at the start of a frame.
pub(super) fn act<F: QueryFilter>(
    mut levels: Query<&mut LevelState>,
    mut characters: Query<
        (Entity, &InLevel, &mut Character, &Transform, Has<Autopilot>, Has<Ghost>),
        F,
    >,
    obstacles: Obstacles,
    mut events: MessageWriter<CharacterEvent>,
    mut placed: MessageWriter<CharacterPlaced>,
) {
    for (entity, &InLevel(level), character, transform, autopilot, ghost) in &mut characters {
        let Ok(state) = levels.get_mut(level) else { continue };
        let (character, state) = (character.into_inner(), state.into_inner());
        let Some(recipe) = state.recipe().filter(|_| character.run.is_some()).cloned() else {
            continue;
        };
        character.change_moves(&recipe, autopilot);
        let worn = character.worn.clone();
        let controller = Worn::controller(&worn, &recipe);
        character.size = controller.body().size * state.space.unit();
        character.notice(transform.translation.truncate(), state);

        for act in std::mem::take(&mut character.acts) {
            let Some(before) = character.state().copied() else { break };
            let (at, travel, jumps) = match act {
                Act::MoveTo(point) | Act::Teleport(point) => (point, 0.0, true),
                Act::MoveBy(delta) => (before.position, delta.length() as f32, false),
                _ => (before.position, 0.0, false),
            };
            let nearby =
                character.look_around((entity, &obstacles), (at, travel), controller, state);
            let mut happened = Vec::new();
            character.with_run(state, ghost, at, &nearby, |run, scene| {
                run.act(controller, scene, act, &mut |event| happened.push(event));
            });
            let now = character.state().copied().unwrap_or(before);
            if jumps {
                character.trail = Trail::new(now.position.extend(now.altitude.into()));
                (character.unsettled, character.ride) = (true, None);
                state.ready &=
                    ghost || state.feed.as_ref().is_some_and(|it| it.covers(now.position));
                placed.write(CharacterPlaced {
                    character: entity,
                    level,
                    placement: Placement::Teleported,
                });
            } else {
                character.trail.shift((now.position - before.position).extend(0.0));
            }
            if now.status == Status::Playing {
                character.seconds_dead = 0.0;
            }
            (character.on_route, character.waiting) = (character.on_route && now == before, false);
            for event in happened.into_iter().filter(|_| !ghost) {
                let position = state.to_world(now.position);
                events.write(CharacterEvent {
                    character: entity,
                    level,
                    event,
                    position,
                    item: None,
                    thing: None,
                });
            }
        }
    }
}

impl Character {
    /// Turns a write to its `Transform` into an act.
    fn notice(&mut self, translation: Vec2, level: &LevelState) {
        let Some(drawn) = self.drawn_at.filter(|&it| it != translation && translation.is_finite())
        else {
            return;
        };
        let delta = level.space.step_to_level(translation - drawn);
        self.drawn_at = Some(translation);
        // A move of exactly a tile may have been rounded down.
        self.act(match delta.length() < TELEPORT * 0.999 {
            true => Act::MoveBy(delta),
            false => Act::Teleport(level.to_level(translation)),
        });
    }
}
