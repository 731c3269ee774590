//! Placing characters between their last ticks, so that they move smoothly at any frame rate.

use bevy::prelude::*;

use super::{Character, Guest};
use crate::{InLevel, LevelState};

/// How far in front of its level a new character is drawn.
const DEPTH: f32 = 1.0;

pub(super) fn draw(
    time: Res<Time<Fixed>>,
    levels: Query<&LevelState>,
    mut characters: Query<(&InLevel, &mut Character, &mut Transform), Without<Guest>>,
) {
    for (level, mut character, mut transform) in &mut characters {
        let Some(state) = levels.get(level.0).ok().filter(|_| character.run.is_some()) else {
            continue;
        };
        let point = character.trail.at(state.clock.lag(&time));
        let world = state.space.to_world(point.truncate());
        let z =
            if transform.translation.z == 0.0 { world.z + DEPTH } else { transform.translation.z };
        transform.translation = world.with_z(z);
        (character.drawn_at, character.altitude) = (Some(world.truncate()), point.z as f32);
    }
}
