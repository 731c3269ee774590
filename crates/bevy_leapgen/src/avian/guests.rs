//! A game's own player, where that is one of avian's bodies.

use avian2d::prelude::*;
use bevy::prelude::*;

use crate::character::PASSABLE;

pub(crate) fn put(world: &mut World, guest: Entity, place: Vec2) {
    if let Some(mut position) = world.get_mut::<Position>(guest) {
        position.0 = place;
    }
}

pub(crate) fn throw(guest: &mut EntityWorldMut, velocity: Vec2) {
    if let Some(mut linear) = guest.get_mut::<LinearVelocity>() {
        linear.0 = velocity;
    }
}

/// The layers that a plank had before it was opened.
#[derive(Component)]
struct Closed(CollisionLayers);

/// Layers need no hooks, and a floating controller's sensor heeds them.
pub(crate) fn open(world: &mut World, plank: Entity, guest: Option<Entity>) -> Option<()> {
    let mut plank = world.get_entity_mut(plank).ok().filter(|it| it.contains::<Collider>())?;
    let own = plank.get::<CollisionLayers>().copied().unwrap_or_default();
    match guest.is_some() {
        true => plank.insert((Closed(own), CollisionLayers::new(PASSABLE, own.filters))),
        false => {
            let Closed(own) = plank.take()?;
            plank.insert(own)
        }
    };
    let guest = guest?;
    let children = world.get::<Children>(guest).map(|it| it.to_vec()).unwrap_or_default();
    for part in children.into_iter().chain([guest]) {
        let mut part = world.get_entity_mut(part).ok()?;
        let own = part.get::<CollisionLayers>().copied().unwrap_or_default();
        if (part.id() == guest || part.contains::<Collider>()) && own.filters.0 & PASSABLE != 0 {
            part.insert(CollisionLayers::new(own.memberships, own.filters.0 & !PASSABLE));
        }
    }
    Some(())
}
