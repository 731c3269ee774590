//! Moving a guest, whichever physics it has.

use bevy::prelude::*;

use crate::OwnPlayer;

/// The collision group, or layer, of a plank that guests pass through. They are made to ignore it.
#[cfg(any(feature = "rapier", feature = "avian"))]
pub(crate) const PASSABLE: u32 = 1 << 31;

/// Puts its `Transform` at a place in the world, and tells its physics at once.
pub(super) fn put(guest: Entity, place: Vec2) -> impl FnOnce(&mut World) {
    move |world| {
        let Some(mut transform) = world.get_mut::<Transform>(guest) else { return };
        transform.translation = place.extend(transform.translation.z);
        #[cfg(feature = "rapier")]
        crate::physics::guests::put(world, guest, place);
        #[cfg(feature = "avian")]
        crate::avian::guests::put(world, guest, place);
    }
}

/// Sets its velocity in the game's way, or else as that of a dynamic body.
pub(super) fn throw(guest: Entity, velocity: Vec2, player: OwnPlayer) -> impl FnOnce(&mut World) {
    move |world| {
        let Ok(mut guest) = world.get_entity_mut(guest) else { return };
        #[cfg(any(feature = "rapier", feature = "avian"))]
        if player.set_velocity.is_none() {
            #[cfg(feature = "rapier")]
            crate::physics::guests::throw(&mut guest, velocity);
            #[cfg(feature = "avian")]
            crate::avian::guests::throw(&mut guest, velocity);
        }
        if let Some(set) = &player.set_velocity {
            set(velocity, &mut guest);
        }
    }
}

/// Lets a guest through a plank, or with `None` makes that solid again.
#[cfg_attr(
    not(any(feature = "rapier", feature = "avian")),
    expect(unused_variables, reason = "only physics has colliders")
)]
pub(super) fn open(plank: Entity, guest: Option<Entity>) -> impl FnOnce(&mut World) {
    move |world| {
        #[cfg(feature = "rapier")]
        crate::physics::guests::open(world, plank, guest);
        #[cfg(feature = "avian")]
        crate::avian::guests::open(world, plank, guest);
    }
}
