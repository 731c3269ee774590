//! A game's own player, where that is one of rapier's bodies or has its character controller.

use bevy::prelude::*;
use bevy_rapier2d::prelude::*;
use bevy_rapier2d::rapier::prelude::Pose;

use super::Contexts;
use crate::character::{Guest, PASSABLE};
use crate::parts::Moving;
use crate::{Character, InLevel, LevelPart, LevelState};

/// A part whose top is less than this over a guest's feet is its floor, in tiles.
const FLUSH: f64 = 0.05;

/// rapier's controller moves its collider from where rapier last had it, so that must know at once.
pub(crate) fn put(world: &mut World, guest: Entity, place: Vec2) {
    if world.get::<RapierContextEntityLink>(guest).is_some() {
        _ = world.run_system_cached_with(follow_transform, (guest, place));
    }
}

fn follow_transform(
    In((guest, place)): In<(Entity, Vec2)>,
    handles: Query<(
        &RapierContextEntityLink,
        AnyOf<(&RapierRigidBodyHandle, &RapierColliderHandle)>,
    )>,
    mut contexts: Contexts,
) -> Option<()> {
    match handles.get(guest).ok()? {
        (link, (Some(body), _)) => {
            let from = contexts.0.get(link.0).ok()?.2.bodies.get(body.0)?.translation();
            contexts.shift(link.0, body.0, place - from)
        }
        (link, (_, collider)) => {
            let moved = |pose: Pose| Pose::from_parts(place, pose.rotation);
            contexts.place(link.0, collider?.0, moved).map(drop)
        }
    }
}

pub(crate) fn throw(guest: &mut EntityWorldMut, velocity: Vec2) {
    if guest.get::<RigidBody>() == Some(&RigidBody::Dynamic) {
        guest.entry::<Velocity>().or_default().get_mut().linear = velocity;
    }
}

/// Notes the move that rapier's controller loses now and then on a flat floor, and at a join
/// between two blocks. Left alone, it can stand there for good. It also fails to tell that it is on
/// a floor that it has just hit, and the game then ignores a jump.
pub(super) fn note_snags(
    levels: Query<&LevelState>,
    parts: Query<&LevelPart, Without<Moving>>,
    mut guests: Query<
        (&InLevel, &Character, &mut Guest, &mut KinematicCharacterControllerOutput),
        Changed<KinematicCharacterControllerOutput>,
    >,
) {
    for (level, character, mut guest, mut output) in &mut guests {
        let Some((level, state)) = levels.get(level.0).ok().zip(character.state()) else {
            continue;
        };
        let [wanted, made] = [output.desired_translation, output.effective_translation]
            .map(|it| level.space.step_to_level(it).x);
        let feet = state.position.y - f64::from(character.size().y / level.space.unit()) / 2.0;
        let is_floor = |hit: &CharacterCollision| {
            parts.get(hit.entity).is_ok_and(|part| part.area.max.y < feet + FLUSH)
        };
        let hits = &output.collisions;
        let (stands, is_alone) = (hits.iter().any(is_floor), hits.iter().all(is_floor));
        output.bypass_change_detection().grounded |= stands && state.grounded;
        if stands && is_alone && output.grounded && made.abs() < 0.9 * wanted.abs() {
            guest.lost += wanted - made;
        }
    }
}

/// The groups that a plank had before it was opened.
#[derive(Component)]
struct Closed(CollisionGroups);

/// rapier's controller ignores hooks, but heeds groups.
pub(crate) fn open(world: &mut World, plank: Entity, guest: Option<Entity>) -> Option<()> {
    let passable = Group::from_bits_retain(PASSABLE);
    let mut plank = world.get_entity_mut(plank).ok().filter(|it| it.contains::<Collider>())?;
    let own = plank.get::<CollisionGroups>().copied().unwrap_or_default();
    let groups = match guest.is_some() {
        true => {
            plank.insert(Closed(own));
            CollisionGroups::new(passable, own.filters)
        }
        false => plank.take::<Closed>()?.0,
    };
    plank.insert(groups);
    let handle = plank.get::<RapierContextEntityLink>().zip(plank.get::<RapierColliderHandle>());
    if let Some((context, handle)) = handle.map(|it| (it.0.0, it.1.0)) {
        let mut colliders = world.get_mut::<RapierContextColliders>(context)?;
        colliders.colliders.get_mut(handle)?.set_collision_groups(groups.into());
    }

    let guest = guest?;
    if let Some(mut controller) = world.get_mut::<KinematicCharacterController>(guest) {
        controller.filter_groups.get_or_insert_default().filters -= passable;
    }
    let children = world.get::<Children>(guest).map(|it| it.to_vec()).unwrap_or_default();
    for part in children.into_iter().chain([guest]) {
        let mut part = world.get_entity_mut(part).ok()?;
        let own = part.get::<CollisionGroups>().copied().unwrap_or_default();
        if part.contains::<Collider>() && own.filters.contains(passable) {
            part.insert(CollisionGroups::new(own.memberships, own.filters - passable));
        }
    }
    Some(())
}
