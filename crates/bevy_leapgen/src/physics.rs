//! Living with the game's rapier world.

use std::time::Instant;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_rapier2d::parry::query::DefaultQueryDispatcher;
use bevy_rapier2d::plugin::RapierContextInitialization;
use bevy_rapier2d::prelude::*;
use bevy_rapier2d::rapier::prelude::{Aabb, QueryFilter, SharedShape};
use leapgen_core::{Settings, State};
use leapgen_motion::{Contact, Obstacle};

use crate::stream::Costs;
use crate::{Character, Ghost, InLevel, LeapgenSystems, Level, LevelPart, LevelState, Stage};

pub(crate) fn finish(app: &mut App) {
    // The plugin's type depends on the game's hooks, but this resource is always there.
    if !app.world().contains_resource::<RapierContextInitialization>() {
        app.add_plugins(RapierPhysicsPlugin::<NoUserData>::default());
    }
    app.add_systems(PreUpdate, adopt_contact.in_set(Stage::Configure))
        .configure_sets(FixedUpdate, LeapgenSystems::Move.before(PhysicsSet::SyncBackend));

    let schedules = app.world().resource::<Schedules>().iter();
    let mut stepping =
        schedules.filter(|(_, it)| it.graph().system_sets.contains(PhysicsSet::StepSimulation));
    let label = stepping.next().map(|(_, schedule)| schedule.label());
    drop(stepping);
    if let Some(label) = label {
        let (before, after) = (
            start_timing.before(PhysicsSet::SyncBackend),
            stop_timing.after(PhysicsSet::Writeback),
        );
        app.init_resource::<Timing>()
            .add_systems(label, (before.after(LeapgenSystems::Move), after, note_spaces).chain());
        app.world_mut().resource_mut::<Costs>().timed = true;
    }
}

#[derive(Resource, Default)]
struct Timing(Option<Instant>);

fn start_timing(mut timing: ResMut<Timing>) {
    timing.0 = Some(Instant::now());
}

fn note_spaces(mut levels: Query<&mut LevelState>) {
    for mut state in &mut levels {
        state.rapier_space = Some(state.space);
    }
}

fn stop_timing(mut timing: ResMut<Timing>, mut costs: ResMut<Costs>) {
    if let Some(started) = timing.0.take() {
        costs.learn(started.elapsed());
    }
}

/// Builds each level with the settings of its player's `KinematicCharacterController`, if it has one.
fn adopt_contact(
    mut levels: Query<(Entity, &Level, &mut LevelState)>,
    players: Query<
        (&InLevel, Option<&KinematicCharacterController>),
        (With<Character>, Without<Ghost>),
    >,
) {
    for (entity, level, mut state) in &mut levels {
        let mut own = players.iter().filter(|(player_in, _)| player_in.0 == entity).peekable();
        // Between one player and the next, the level stays as it is.
        if own.peek().is_none() {
            continue;
        }
        state.contact = own.find_map(|(_, rapier)| rapier).and_then(|rapier| {
            let size = level.character.controller().ok()?.body().size;
            let tiles = |length: CharacterLength, of: f32| match length {
                CharacterLength::Relative(share) => share * of,
                CharacterLength::Absolute(units) => units / level.tile_size,
            };
            Some(Contact::default().with(|contact| {
                contact.offset = tiles(rapier.offset, size.y);
                contact.snap = rapier.snap_to_ground.map_or(0.0, |snap| tiles(snap, size.y));
                if let Some(step) = rapier.autostep {
                    contact.autostep = tiles(step.max_height, size.y);
                    contact.autostep_width = tiles(step.min_width, size.x);
                }
            }))
        });
    }
}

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
        With<DefaultRapierContext>,
    >,
    ours: Query<'w, 's, (), Or<(With<LevelPart>, With<Character>)>>,
    /// rapier keeps a despawned collider until its next step.
    exists: Query<'w, 's, (), With<Collider>>,
    parents: Query<'w, 's, &'static ChildOf>,
    controllers: Query<'w, 's, &'static KinematicCharacterController>,
}

impl Obstacles<'_, '_> {
    /// Those that a character could reach in one tick, in level coordinates.
    pub(crate) fn near(&self, character: Entity, at: &State, level: &LevelState) -> Vec<Obstacle> {
        let (Some((simulation, colliders, bodies)), Some(recipe)) =
            (self.contexts.iter().next(), level.recipe())
        else {
            return Vec::new();
        };
        let space = level.rapier_space.unwrap_or(level.space);
        let (controller, unit) = (recipe.controller(), space.unit());
        let reach = controller.body().size.max_element()
            + at.velocity.length() / controller.tick_rate() as f32
            + 1.0;
        let area = Aabb::from_half_extents(
            space.to_world(at.position).truncate(),
            Vec2::splat(reach * unit),
        );
        let mut filter = QueryFilter::default().exclude_sensors();
        if let Ok(own) = self.controllers.get(character) {
            filter.flags |= own.filter_flags;
            filter.groups = own.filter_groups.map(Into::into);
        }
        let queries = simulation.broad_phase.as_query_pipeline(
            &DefaultQueryDispatcher,
            &bodies.bodies,
            &colliders.colliders,
            filter,
        );
        let foreign = |entity: Entity| {
            !std::iter::once(entity)
                .chain(self.parents.iter_ancestors(entity))
                .any(|it| self.ours.contains(it))
        };
        queries
            .intersect_aabb_conservative(area)
            .filter(|(_, collider)| {
                Entity::try_from_bits(collider.user_data as u64)
                    .is_some_and(|it| self.exists.contains(it) && foreign(it))
            })
            .filter_map(|(_, collider)| {
                let shape =
                    SharedShape(collider.shape().scale_dyn(Vec2::splat(1.0 / unit), 16)?.into());
                let angle = collider.rotation().angle() - space.angle();
                Some(Obstacle::new(shape, space.to_level(collider.translation()), angle))
            })
            .collect()
    }
}
