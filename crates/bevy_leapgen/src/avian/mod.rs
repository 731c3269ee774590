//! Living with the game's avian world.

pub(crate) mod guests;

use avian2d::collider_tree::ColliderTreeOptimization;
use avian2d::prelude::*;
use bevy::ecs::entity::EntityHashSet;
use bevy::prelude::*;

use crate::character::{Guest, LEAP};
use crate::own_player::Headless;
use crate::parts::Moving;
use crate::stream::{Body, Footing, Held, Off, Outline, Solidity, lacks_ground, move_parts};
use crate::thing::follow_clock;
use crate::{InLevel, LeapgenSystems, LevelPart, LevelState, Stage, ThingState};

/// There if the game has avian, whose colliders levels then get.
#[derive(Resource)]
pub(crate) struct InUse;

pub(crate) fn finish(app: &mut App) {
    if !app.is_plugin_added::<PhysicsSchedulePlugin>() {
        return;
    }
    // A rehearsal must not wait for a pool that is busy with other work.
    if app.world().contains_resource::<Headless>()
        && let Some(mut tree) = app.world_mut().get_resource_mut::<ColliderTreeOptimization>()
    {
        tree.use_async_tasks = false;
    }
    let moving = (switch_things, carry_bodies).after(move_parts).after(follow_clock);
    app.insert_resource(InUse)
        .add_observer(wake_riders)
        .add_systems(PreUpdate, hold_bodies.in_set(Stage::Settle))
        .add_systems(RunFixedMainLoop, moving.in_set(LeapgenSystems::Interpolate));
}

/// Spawns a part with a collider of this size.
pub(crate) fn spawn(world: &mut World, part: impl Bundle, body: Body, size: Vec2) -> Entity {
    let collider = match body.outline {
        Outline::Box => None,
        Outline::Round if size.x == size.y => Some(Collider::circle(size.x / 2.0)),
        outline => Collider::convex_hull(outline.corners(size)),
    };
    let collider = collider.unwrap_or_else(|| Collider::rectangle(size.x, size.y));
    let entity = match body.solidity {
        Solidity::Sensor => world.spawn((part, Footing(body.solidity), collider, Sensor)),
        _ => world.spawn((part, Footing(body.solidity), collider, RigidBody::Static)),
    }
    .id();
    // The game's observers have run, and may have despawned it or given it a friction.
    if let Ok(mut part) = world.get_entity_mut(entity) {
        if body.grip != 1.0 {
            let friction = Friction::new(body.grip).with_combine_rule(CoefficientCombine::Multiply);
            part.insert_if_new(friction);
        }
        if !body.enabled {
            part.insert((Off, ColliderDisabled));
        }
    }
    entity
}

/// Has a thing's collider off while the thing is gone.
fn switch_things(
    mut commands: Commands,
    collisions: Collisions,
    things: Query<(Entity, &ThingState, Has<Off>, Has<ColliderDisabled>), With<Footing>>,
) {
    for (entity, state, off, disabled) in &things {
        if !state.presence.is_there() && !disabled {
            wake(&mut commands, &collisions, entity);
            commands.entity(entity).try_insert((Off, ColliderDisabled));
        } else if state.presence.is_there() && off {
            commands.entity(entity).try_remove::<(Off, ColliderDisabled)>();
        }
    }
}

/// avian lets a body sleep on when its floor goes.
fn wake(commands: &mut Commands, collisions: &Collisions, floor: Entity) {
    for body in collisions.collisions_with(floor).flat_map(|it| [it.body1, it.body2]).flatten() {
        commands.queue_silenced(WakeBody(body));
    }
}

fn wake_riders(despawned: On<Despawn, Footing>, mut commands: Commands, collisions: Collisions) {
    wake(&mut commands, &collisions, despawned.entity);
}

/// Holds the game's bodies while the ground under them is not spawned.
fn hold_bodies(
    mut commands: Commands,
    levels: Query<&LevelState>,
    bodies: Query<
        (Entity, &RigidBody, &GlobalTransform, Option<&InLevel>, Has<Held>, Has<RigidBodyDisabled>),
        (Or<(With<InLevel>, With<Held>)>, Without<Guest>),
    >,
) {
    for (entity, body, global, level, held, disabled) in &bodies {
        let state = level.filter(|_| body.is_dynamic()).and_then(|it| levels.get(it.0).ok());
        let waits = state.is_some_and(|state| lacks_ground(state, global));
        if waits && !disabled {
            commands.entity(entity).try_insert((Held, RigidBodyDisabled));
        } else if held && !waits {
            commands.entity(entity).try_remove::<(Held, RigidBodyDisabled)>();
        }
    }
}

/// Where a moving part was drawn in the last frame, relative to its chunk.
#[derive(Component)]
struct Drawn(Vec2);

/// Moves the game's bodies with the platforms that they rest on, and those that rest on them.
fn carry_bodies(
    mut commands: Commands,
    (levels, collisions): (Query<&LevelState>, Collisions),
    mut parts: Query<(Entity, &LevelPart, &Footing, &Transform, Option<&mut Drawn>), With<Moving>>,
    mut bodies: Query<(&RigidBody, &mut Position), Without<Guest>>,
) {
    let mut carried = EntityHashSet::new();
    for (entity, part, footing, transform, drawn) in &mut parts {
        let now = transform.translation.truncate();
        let Some((mut drawn, state)) = drawn.zip(levels.get(part.level).ok()) else {
            commands.entity(entity).try_insert(Drawn(now));
            continue;
        };
        let travel = ((now - std::mem::replace(&mut drawn.0, now)) / part.tile_size).as_dvec2();
        // A leap is the clock being set, at a respawn.
        if footing.0 == Solidity::Sensor || travel.length() == 0.0 || travel.length() > LEAP {
            continue;
        }
        let up = state.space.step_to_world(leapgen_core::DVec2::Y).normalize_or_zero();
        let mut open = vec![entity];
        while let Some(under) = open.pop() {
            for pair in collisions.collisions_with(under) {
                let (other, body, up) = match pair.collider1 == under {
                    true => (pair.collider2, pair.body2, up),
                    false => (pair.collider1, pair.body1, -up),
                };
                if pair.manifolds.iter().any(|contact| contact.normal.dot(up) > 0.5)
                    && let Some(body) = body.filter(|&body| carried.insert(body))
                    && let Ok((RigidBody::Dynamic, mut position)) = bodies.get_mut(body)
                {
                    position.0 += state.space.step_to_world(travel);
                    open.push(other);
                }
            }
        }
    }
}
