//! What makes a level's plain boxes behave as one smooth ground with one-way planks.

use bevy::ecs::schedule::{InternedScheduleLabel, NodeId, ScheduleCleanupPolicy};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_rapier2d::plugin::systems::step_simulation;
use bevy_rapier2d::prelude::*;
use bevy_rapier2d::rapier::pipeline::ContactModificationContext;
use leapgen_core::{DVec2, Tile};

use crate::{LevelBlock, LevelPart, LevelPlatform, LevelState};

/// A body that has sunk less than this into a plank, in tiles, is on it.
const SINKING: f32 = 0.1;

/// A contact whose normal leans less than this towards a side is not on that side.
const LEAN: f64 = 0.001;

pub(super) fn finish(app: &mut App, schedule: InternedScheduleLabel) {
    app.add_systems(PostStartup, move |world: &mut World| {
        _ = world.try_schedule_scope(schedule, install);
    });
}

/// A rapier plugin's hooks are part of its type. Where a game's plugin has none, its step is
/// exchanged for the same one with ours. A step that the game has scheduled by hand is left alone.
fn install(world: &mut World, schedule: &mut Schedule) {
    let graph = schedule.graph();
    let node = |set: PhysicsSet| graph.system_sets.get_key(set.intern()).map(NodeId::Set);
    let usual = node(PhysicsSet::StepSimulation)
        .zip(node(PhysicsSet::Writeback))
        .is_some_and(|(step, then)| graph.dependency().graph().contains_edge(step, then));
    let (plain, policy) = (step_simulation::<NoUserData>, ScheduleCleanupPolicy::RemoveSystemsOnly);
    if usual && schedule.remove_systems_in_set(plain, world, policy).is_ok_and(|count| count > 0) {
        schedule.add_systems(RapierPhysicsPlugin::<LevelHooks>::get_systems(
            PhysicsSet::StepSimulation,
        ));
    }
    // This makes `InUse` before the first chunk needs it. Bevy reports any error when it runs.
    _ = schedule.initialize(world);
}

/// There once any system has [`LevelHooks`] among its parameters.
#[derive(Resource)]
pub(super) struct InUse;

struct Announce;

impl FromWorld for Announce {
    fn from_world(world: &mut World) -> Self {
        world.insert_resource(InUse);
        Self
    }
}

/// The rapier hooks that make planks and platforms one-way for a game's bodies, and the joins
/// between blocks smooth.
///
/// They are installed by themselves, unless the game has hooks of its own. Then make this a field
/// of those, and call it from each of their three methods. It passes whatever is not a level's.
#[derive(SystemParam)]
pub struct LevelHooks<'w, 's> {
    parts: Query<'w, 's, (&'static LevelPart, Option<&'static LevelBlock>, Has<LevelPlatform>)>,
    levels: Query<'w, 's, &'static LevelState>,
    time: Res<'w, Time>,
    _announce: Local<'s, Announce>,
}

/// The level's side of a pair of colliders.
struct Ground<'a> {
    part: &'a LevelPart,
    level: &'a LevelState,
    one_way: bool,
    /// Whether it is made of tiles, and so may have neighbours.
    on_grid: bool,
    /// Whether it is the first of the two.
    first: bool,
}

impl LevelHooks<'_, '_> {
    fn ground(&self, pair: [Entity; 2]) -> Option<Ground<'_>> {
        pair.into_iter().zip([true, false]).find_map(|(entity, first)| {
            let (part, block, platform) = self.parts.get(entity).ok()?;
            let one_way = platform || block?.tile == Tile::OneWay;
            let level = self.levels.get(part.level).ok()?;
            Some(Ground { part, level, one_way, on_grid: !platform, first })
        })
    }
}

impl BevyPhysicsHooks for LevelHooks<'_, '_> {
    fn filter_contact_pair(&self, pair: PairFilterContextView) -> Option<SolverFlags> {
        // rapier's sweeps of fast bodies ask only here, so what comes from below is passed here.
        let ground = self.ground([pair.collider1(), pair.collider2()]).filter(|it| it.one_way);
        let is_below = |ground: Ground| {
            let other = if ground.first { pair.raw.collider2 } else { pair.raw.collider1 };
            let center = ground.level.to_level(pair.raw.colliders[other].compute_aabb().center());
            center.y < ground.part.area.max.y
        };
        (!ground.is_some_and(is_below)).then(SolverFlags::default)
    }

    fn filter_intersection_pair(&self, pair: PairFilterContextView) -> bool {
        let still = pair.raw.rigid_body1.or(pair.raw.rigid_body2).is_none();
        !(still && self.parts.contains(pair.collider1()) && self.parts.contains(pair.collider2()))
    }

    fn modify_solver_contacts(&self, pair: ContactModificationContextView) {
        let Some(ground) = self.ground([pair.collider1(), pair.collider2()]) else { return };
        let out = if ground.first { *pair.raw.normal } else { -*pair.raw.normal };
        let out = ground.level.space.step_to_level(out).normalize_or_zero();
        let passes = ground.one_way && !ground.catches(pair.raw, out, self.time.delta_secs());
        let holds = !(passes || ground.on_grid && ground.is_a_join(pair.raw, out));
        *pair.raw.user_data = u32::from(holds && !pair.raw.solver_contacts.is_empty());
        if !holds {
            pair.raw.solver_contacts.clear();
        }
    }
}

impl Ground<'_> {
    /// Whether the body is on top: it was on the last step, or has only just come down.
    fn catches(&self, pair: &ContactModificationContext, out: DVec2, seconds: f32) -> bool {
        let body = if self.first { pair.rigid_body2 } else { pair.rigid_body1 };
        let velocity = body.and_then(|it| pair.bodies.get(it)).map_or(Vec2::ZERO, |it| it.linvel());
        let falling = -self.level.space.step_to_level(velocity).y.min(0.0) as f32;
        let allowed = (SINKING + falling * seconds.max(1.0 / 60.0)) * self.level.space.unit();
        out.y > 0.5
            && (*pair.user_data == 1 || pair.solver_contacts.iter().all(|it| it.dist > -allowed))
    }

    /// Whether the contact pushes the body out through a side that another block covers.
    fn is_a_join(&self, pair: &ContactModificationContext, out: DVec2) -> bool {
        let own = if self.first { pair.collider1 } else { pair.collider2 };
        let Some(contact) = pair.manifold.find_deepest_contact() else { return false };
        let local = if self.first { contact.local_p1 } else { contact.local_p2 };
        let (point, area) =
            (self.level.to_level(*pair.colliders[own].position() * local), self.part.area);
        let inside = point.max(area.min + 0.5).min(area.max - 0.5);
        [0, 1].into_iter().filter(|&axis| out[axis].abs() > LEAN).any(|axis| {
            let mut beside = inside;
            beside[axis] =
                if out[axis] > 0.0 { area.max[axis] + 0.5 } else { area.min[axis] - 0.5 };
            let tile = self.level.tile(beside.floor().as_ivec2());
            // A plank is level with the top of the ground beside it.
            let level = axis == 0 && point.y > area.max.y - f64::from(SINKING);
            tile.is_solid() || level && tile.is_floor()
        })
    }
}
