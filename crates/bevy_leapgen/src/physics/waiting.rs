//! Holding the game's bodies while the ground under them is not spawned.

use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;
use bevy_rapier2d::prelude::*;

use crate::character::Guest;
use crate::stream::{Held, lacks_ground};
use crate::{InLevel, LevelState};

pub(super) fn hold_bodies(
    mut commands: Commands,
    levels: Query<&LevelState>,
    bodies: Query<
        (Entity, &RigidBody, Option<&InLevel>, Has<Held>, Has<RigidBodyDisabled>),
        (Or<(With<InLevel>, With<Held>)>, Without<Guest>),
    >,
    transforms: TransformHelper,
) {
    for (entity, body, level, held, disabled) in &bodies {
        let level = level.filter(|_| *body == RigidBody::Dynamic);
        let place = level.and_then(|level| {
            Some((levels.get(level.0).ok()?, transforms.compute_global_transform(entity).ok()?))
        });
        let waits = place.is_some_and(|(state, global)| lacks_ground(state, &global));
        if waits && !disabled {
            commands.entity(entity).try_insert((Held, RigidBodyDisabled));
        } else if held && !waits {
            commands.entity(entity).try_remove::<(Held, RigidBodyDisabled)>();
        }
    }
}
