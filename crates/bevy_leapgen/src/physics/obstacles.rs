//! The game's own colliders, as a character meets them.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;
use bevy_rapier2d::parry::query::DefaultQueryDispatcher;
use bevy_rapier2d::prelude::*;
use bevy_rapier2d::rapier::prelude::{Aabb, QueryFilter};
use leapgen_core::DVec2;
use leapgen_motion::Obstacle;

use crate::character::{LEAP, Nearby};
use crate::{Character, InLevel, LevelPart, LevelState};

/// How much farther than a character reaches colliders are looked for, in tiles. rapier may not
/// yet know how far they have come.
const MARGIN: f32 = 3.0;

/// Finds the game's own colliders.
#[derive(SystemParam)]
pub(crate) struct Obstacles<'w, 's> {
    contexts: Query<
        'w,
        's,
        (
            &'static RapierContextSimulation,
            &'static RapierContextColliders,
            &'static RapierRigidBodySet,
        ),
    >,
    ours: Query<'w, 's, (), Or<(With<LevelPart>, With<Character>)>>,
    /// rapier keeps a despawned collider until its next step.
    exists: Query<'w, 's, (), (With<Collider>, Without<ColliderDisabled>)>,
    parents: Query<'w, 's, &'static ChildOf>,
    characters: Query<
        'w,
        's,
        (Option<&'static KinematicCharacterController>, Option<&'static RapierContextEntityLink>),
    >,
    transforms: TransformHelper<'w, 's>,
}

impl Obstacles<'_, '_> {
    /// Those within `reach` tiles of a point, each where it is drawn.
    pub(crate) fn near(
        &self,
        character: Entity,
        at: DVec2,
        reach: f32,
        level: &LevelState,
    ) -> Nearby {
        let (space, mut nearby) = (level.space, Nearby::default());
        let half = Vec2::splat((reach + MARGIN) * space.unit());
        let area = Aabb::from_half_extents(space.to_world(at).truncate(), half);
        let (controller, link) = self.characters.get(character).unwrap_or_default();
        let mut filter = QueryFilter::default().exclude_sensors();
        if let Some(own) = controller {
            filter.flags |= own.filter_flags;
            filter.groups = own.filter_groups.map(Into::into);
        }
        let own = link.map(|link| link.0).filter(|&it| Some(it) != level.physics.context);
        let contexts = self.contexts.iter_many(level.physics.context.into_iter().chain(own));
        for (simulation, colliders, bodies) in contexts {
            let queries = simulation.broad_phase.as_query_pipeline(
                &DefaultQueryDispatcher,
                &bodies.bodies,
                &colliders.colliders,
                filter,
            );
            for (_, collider) in queries.intersect_aabb_conservative(area) {
                let entity = Entity::try_from_bits(collider.user_data as u64);
                let Some(entity) = entity.filter(|&it| self.is_foreign(it)) else { continue };
                let (place, angle) = match self.transforms.compute_global_transform(entity) {
                    Ok(global) => {
                        (global.translation().truncate(), global.right().truncate().to_angle())
                    }
                    Err(_) => (collider.translation(), collider.rotation().angle()),
                };
                let shape = collider.shared_shape().clone();
                let mut obstacle =
                    Obstacle::new(shape, space.to_level(place), angle - space.angle());
                let body = collider.parent().and_then(|body| bodies.bodies.get(body));
                obstacle.unit = space.unit();
                obstacle.loose = body.is_some_and(|body| body.is_dynamic());
                if obstacle.position.is_finite() && obstacle.angle.is_finite() {
                    nearby.entities.push(entity);
                    nearby.obstacles.push(obstacle);
                }
            }
        }
        nearby
    }

    fn is_foreign(&self, entity: Entity) -> bool {
        let mut line = std::iter::once(entity).chain(self.parents.iter_ancestors(entity));
        self.exists.contains(entity) && !line.any(|it| self.ours.contains(it))
    }
}

/// Has the body of a collider go at least as fast as `velocity`, in that direction.
pub(crate) fn push(collider: Entity, velocity: Vec2) -> impl FnOnce(&mut World) -> Option<()> {
    move |world| {
        let link = world.get::<RapierContextEntityLink>(collider)?.0;
        let handle = world.get::<RapierColliderHandle>(collider)?.0;
        let handle = world.get::<RapierContextColliders>(link)?.colliders.get(handle)?.parent()?;
        let mut bodies = world.get_mut::<RapierRigidBodySet>(link)?;
        let (entity, body) = (bodies.rigid_body_entity(handle)?, bodies.bodies.get_mut(handle)?);
        let direction = velocity.try_normalize()?;
        let pushed = body.linvel() + direction * (velocity - body.linvel()).dot(direction).max(0.0);
        body.set_linvel(pushed, true);
        // rapier takes the component's word over its own.
        world.get_mut::<Velocity>(entity)?.linear = pushed;
        Some(())
    }
}

/// A game moves its colliders after the characters are drawn, and between their ticks. This draws
/// a character that one carries as far along as that has come.
pub(super) fn draw_riders(
    levels: Query<&LevelState>,
    mut characters: Query<(Entity, &InLevel, &mut Character)>,
    mut transforms: ParamSet<(TransformHelper, Query<&mut Transform>)>,
) {
    for (entity, level, mut character) in &mut characters {
        let (Some(ride), Ok(state)) = (character.ride, levels.get(level.0)) else { continue };
        let Ok(mover) = transforms.p0().compute_global_transform(ride.mover) else { continue };
        let since = (state.to_level(mover.translation().truncate()) - ride.seen_at) * ride.share;
        if since.length() < LEAP
            && let Some(drawn) = &mut character.drawn_at
            && let Ok(mut transform) = transforms.p1().get_mut(entity)
        {
            let offset = state.space.step_to_world(since);
            *drawn += offset;
            transform.translation += offset.extend(0.0);
        }
    }
}
