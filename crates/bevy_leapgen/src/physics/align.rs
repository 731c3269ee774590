//! Keeping rapier's copy of a level where the level is drawn.
//!
//! rapier learns of a new, moved or removed collider only when it next steps, which may be frames
//! away. Until then its queries would answer for the past, and a move of the origin would pass for
//! a very fast platform. So each change is made in its sets at once, too.

use bevy::ecs::entity::EntityHashSet;
use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy_rapier2d::plugin::systems::{ColliderComponents, init_colliders};
use bevy_rapier2d::prelude::*;
use bevy_rapier2d::rapier::prelude::{ColliderHandle, Pose, RigidBodyHandle};

use super::{Contexts, Footing, Off};
use crate::character::{Guest, LEAP};
use crate::parts::Moving;
use crate::stream::{Costs, Solidity, move_parts};
use crate::thing::follow_clock;
use crate::{LeapgenSystems, LevelMembers, LevelPart, LevelState, OriginMoved, Stage, ThingState};

/// Where a despawned part's collider waits for rapier to remove it.
const OUT_OF_THE_WAY: Vec2 = Vec2::new(3e7, 7e7);

pub(super) fn finish(app: &mut App) {
    let settle = (follow_origin, follow_levels, catch_up).chain();
    app.add_systems(PreUpdate, settle.in_set(Stage::Settle).after(super::waiting::hold_bodies))
        .add_systems(
            RunFixedMainLoop,
            (switch_things, follow_moving)
                .chain()
                .in_set(LeapgenSystems::Interpolate)
                .after(move_parts)
                .after(follow_clock),
        )
        .add_observer(put_aside)
        .add_observer(attach_to_new_body);
}

type Handle<'a> = (&'a RapierContextEntityLink, &'a RapierColliderHandle);

impl Contexts<'_, '_> {
    /// Changes a collider's pose, and gives the one that it had.
    pub(super) fn place(
        &mut self,
        context: Entity,
        handle: ColliderHandle,
        change: impl FnOnce(Pose) -> Pose,
    ) -> Option<Pose> {
        let (simulation, mut colliders, _) = self.0.get_mut(context).ok()?;
        let (simulation, collider) =
            (simulation.into_inner(), colliders.colliders.get_mut(handle)?);
        let old = *collider.position();
        collider.set_position(change(old));
        if collider.is_enabled() {
            // rapier pads a box by its length unit, but the branches above it only when it steps.
            // A later move within the padding would be out of a query's sight.
            let mut parameters = simulation.integration_parameters;
            parameters.length_unit *= if old == *collider.position() { 1.0 } else { 1e-4 };
            simulation.broad_phase.set_aabb(&parameters, handle, collider.compute_aabb());
        }
        Some(old)
    }

    /// Moves a body and its colliders, with no effect on its velocity.
    pub(super) fn shift(
        &mut self,
        context: Entity,
        handle: RigidBodyHandle,
        offset: Vec2,
    ) -> Option<()> {
        let mut bodies = self.0.get_mut(context).ok()?.2;
        let body = bodies.bodies.get_mut(handle)?;
        body.set_position(shifted(*body.position(), offset), false);
        for collider in body.colliders().to_vec() {
            self.place(context, collider, |pose| shifted(pose, offset));
        }
        Some(())
    }

    /// The dynamic bodies that rest on a collider, and those that rest on them.
    fn load(&self, context: Entity, platform: ColliderHandle, up: Vec2) -> Vec<RigidBodyHandle> {
        let Ok((simulation, colliders, bodies)) = self.0.get(context) else { return Vec::new() };
        let (mut load, mut open) = (Vec::new(), vec![platform]);
        while let Some(under) = open.pop() {
            for pair in simulation.narrow_phase.contact_pairs_with(under) {
                let (other, up) = if pair.collider1 == under {
                    (pair.collider2, up)
                } else {
                    (pair.collider1, -up)
                };
                let mut touching = pair
                    .manifolds
                    .iter()
                    .map(|it| &it.data)
                    .filter(|it| !it.solver_contacts.is_empty());
                if touching.any(|contact| contact.normal.dot(up) > 0.5)
                    && let Some(handle) = colliders.colliders.get(other).and_then(|it| it.parent())
                    && let Some(body) = bodies.bodies.get(handle).filter(|body| body.is_dynamic())
                    && !load.contains(&handle)
                {
                    load.push(handle);
                    open.extend(body.colliders());
                }
            }
        }
        load
    }
}

fn shifted(pose: Pose, offset: Vec2) -> Pose {
    Pose::from_parts(pose.translation + offset, pose.rotation)
}

/// Puts a part's collider where its level has it, and gives how far that is from where it was.
fn follow(
    contexts: &mut Contexts,
    state: &LevelState,
    (part, transform, mut global): (&LevelPart, &Transform, Mut<GlobalTransform>),
    (link, handle): Handle,
) -> Option<Vec2> {
    // rapier reads this before Bevy next works it out.
    *global = GlobalTransform::from(state.space.chunk_transform(&part.chunk)) * *transform;
    let pose = Pose::new(global.translation().truncate(), global.right().truncate().to_angle());
    contexts.place(link.0, handle.0, |_| pose).map(|old| pose.translation - old.translation)
}

/// Moves the game's bodies and colliders along with the origin.
fn follow_origin(
    mut moves: MessageReader<OriginMoved>,
    (levels, children): (Query<&LevelMembers>, Query<&Children>),
    mut entities: Query<(
        &mut GlobalTransform,
        &RapierContextEntityLink,
        AnyOf<(&RapierRigidBodyHandle, &RapierColliderHandle)>,
    )>,
    mut contexts: Contexts,
) {
    for &OriginMoved { level, offset } in moves.read() {
        let members = levels.get(level).into_iter().flat_map(|members| members.iter());
        let all: EntityHashSet =
            members.flat_map(|it| children.iter_descendants(it).chain([it])).collect();
        let mut entities = entities.iter_many_mut(&all);
        while let Some((mut global, link, (body, collider))) = entities.fetch_next() {
            *global = Transform::from_translation(offset.extend(0.0)) * *global;
            let is_loose = |handle: &&RapierColliderHandle| {
                let colliders = contexts.0.get(link.0).ok();
                colliders
                    .and_then(|it| it.1.colliders.get(handle.0))
                    .is_some_and(|it| it.parent().is_none())
            };
            if let Some(collider) = collider.filter(is_loose) {
                contexts.place(link.0, collider.0, |pose| shifted(pose, offset));
            }
            body.and_then(|body| contexts.shift(link.0, body.0, offset));
        }
    }
}

/// Moves the colliders of each level that was moved, or whose origin was.
fn follow_levels(
    mut levels: Query<(Entity, &mut LevelState)>,
    mut parts: Query<((&LevelPart, &Transform, &mut GlobalTransform), Handle), Without<RigidBody>>,
    mut contexts: Contexts,
) {
    for (level, mut state) in &mut levels {
        if std::mem::take(&mut state.bypass_change_detection().moved) {
            let is_urgent = state.urgent_parts();
            let due = |part: &LevelPart| part.level == level && is_urgent(part.area);
            for (part, handle) in parts.iter_mut().filter(|(part, _)| due(part.0)) {
                follow(&mut contexts, &state, part, handle);
            }
        }
    }
}

/// Has a thing's collider off while the thing is gone.
fn switch_things(
    mut commands: Commands,
    things: Query<(Entity, &ThingState, Has<Off>, Has<ColliderDisabled>), With<Footing>>,
) {
    for (entity, state, off, disabled) in &things {
        if !state.presence.is_there() && !disabled {
            commands.entity(entity).try_insert((Off, ColliderDisabled));
        } else if state.presence.is_there() && off {
            commands.entity(entity).try_remove::<(Off, ColliderDisabled)>();
        }
    }
}

/// Moves the colliders that move, and the game's bodies that ride on them. Friction alone would
/// let those slide off at each turn.
fn follow_moving(
    levels: Query<&LevelState>,
    mut parts: Query<
        ((&LevelPart, &Transform, &mut GlobalTransform), Handle, &Footing, Has<Off>),
        (With<Moving>, Without<RigidBody>),
    >,
    mut riders: Query<
        (&mut Transform, Option<&mut TransformInterpolation>, Has<ChildOf>),
        With<RigidBody>,
    >,
    guests: Query<Entity, With<Guest>>,
    mut moves: MessageReader<OriginMoved>,
    mut contexts: Contexts,
) {
    // A move of the origin writes to each `Transform`, and rapier then takes its word.
    let rewritten = moves.read().count() > 0;
    // A guest is carried by where its shadow stands.
    let mut carried: EntityHashSet = guests.iter().collect();
    for (part, (link, handle), footing, off) in &mut parts {
        let Ok(state) = levels.get(part.0.level) else { continue };
        let travel = follow(&mut contexts, state, part, (link, handle)).unwrap_or_default();
        let is_platform = footing.0 != Solidity::Sensor && !off;
        // A leap is the clock being set, at a respawn.
        if !is_platform || travel == Vec2::ZERO || state.space.step_to_level(travel).length() > LEAP
        {
            continue;
        }
        let up = state.space.step_to_world(leapgen_core::DVec2::Y).normalize_or_zero();
        for body in contexts.load(link.0, handle.0, up) {
            let entity = contexts.0.get(link.0).ok().and_then(|it| it.2.rigid_body_entity(body));
            let Some(entity) = entity.filter(|&it| carried.insert(it)) else { continue };
            contexts.shift(link.0, body, travel);
            match riders.get_mut(entity) {
                Ok((_, Some(between), _)) if between.start.is_some() && !rewritten => {
                    let TransformInterpolation { start, end } = between.into_inner();
                    start.iter_mut().chain(end).for_each(|pose| *pose = shifted(*pose, travel));
                }
                Ok((mut transform, _, false)) => transform.translation += travel.extend(0.0),
                _ => {}
            }
        }
    }
}

/// Hands rapier the colliders that were spawned in this frame. The time is part of what they cost.
pub(super) fn catch_up(world: &mut World) {
    if !std::mem::take(&mut world.resource_mut::<Costs>().fresh) {
        return;
    }
    let started = Instant::now();
    if let Ok(new) = world.run_system_cached(take_in) {
        _ = world.run_system_cached_with(list, new);
    }
    world.resource_mut::<Costs>().early += started.elapsed();
}

/// rapier's own system, shown only the parts of levels: a game's new entities may not be in place yet.
fn take_in(
    commands: Commands,
    (configurations, default): (
        Query<&RapierConfiguration>,
        Query<Entity, With<DefaultRapierContext>>,
    ),
    sets: Query<(&mut RapierRigidBodySet, &mut RapierContextColliders)>,
    mut new: Query<
        (ColliderComponents, Option<&GlobalTransform>),
        (With<LevelPart>, Without<RapierColliderHandle>, Without<RigidBody>),
    >,
    masses: Query<&mut ReadMassProperties>,
    (parents, transforms): (Query<&ChildOf>, Query<&Transform>),
) -> Vec<Entity> {
    let entities = new.iter().map(|(((entity, _), ..), _)| entity).collect();
    let mut new = new.transmute_lens_filtered();
    init_colliders(
        commands,
        configurations,
        sets,
        default,
        new.query(),
        masses,
        parents,
        transforms,
    );
    entities
}

/// Enters colliders in the tree that queries search.
fn list(In(new): In<Vec<Entity>>, handles: Query<Handle>, mut contexts: Contexts) {
    for (link, handle) in handles.iter_many(new) {
        contexts.place(link.0, handle.0, |pose| pose);
    }
}

/// rapier attaches a collider to a body only when it takes the collider in, so a part that the
/// game gives a body is taken in again.
fn attach_to_new_body(
    added: On<Add, RigidBody>,
    parts: Query<(), (With<LevelPart>, With<RapierColliderHandle>)>,
    mut commands: Commands,
) {
    if parts.contains(added.entity) {
        commands.entity(added.entity).try_remove::<RapierColliderHandle>();
    }
}

fn put_aside(
    despawned: On<Despawn, LevelPart>,
    handles: Query<Handle>,
    mut contexts: Query<&mut RapierContextColliders>,
) {
    if let Ok((link, handle)) = handles.get(despawned.entity)
        && let Ok(mut colliders) = contexts.get_mut(link.0)
        && let Some(collider) = colliders.colliders.get_mut(handle.0)
    {
        collider.set_translation(OUT_OF_THE_WAY);
    }
}
