//! What makes a level's plain boxes behave as one smooth ground with one-way planks and belts.

use bevy::ecs::schedule::{InternedScheduleLabel, NodeId, ScheduleCleanupPolicy};
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_rapier2d::plugin::systems::step_simulation;
use bevy_rapier2d::prelude::*;
use bevy_rapier2d::rapier::pipeline::ContactModificationContext;
use leapgen_core::{DVec2, Tile};

use super::Footing;
use crate::character::Guest;
use crate::stream::Solidity;
use crate::{LevelBlock, LevelPart, LevelState, LevelThing};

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

/// The rapier hooks that make planks and platforms one-way for a game's bodies, belts run, and
/// the joins between blocks smooth.
///
/// They are installed by themselves, unless the game has hooks of its own. Then make this a field
/// of those, and call it from each of their three methods. It passes whatever is not a level's.
#[derive(SystemParam)]
pub struct LevelHooks<'w, 's> {
    parts: Query<
        'w,
        's,
        (
            &'static LevelPart,
            &'static Footing,
            Option<&'static LevelBlock>,
            Option<&'static LevelThing>,
        ),
    >,
    levels: Query<'w, 's, &'static LevelState>,
    /// Belts carry these in another way.
    guests: Query<'w, 's, (), With<Guest>>,
    time: Res<'w, Time>,
    _announce: Local<'s, Announce>,
}

/// The level's side of a pair of colliders.
struct Ground<'a> {
    part: &'a LevelPart,
    level: &'a LevelState,
    one_way: bool,
    /// What it is made of, if it is on the grid and so may have neighbours.
    tile: Option<Tile>,
    /// How fast its top runs to the right, in tiles a second.
    belt: f32,
    /// Whether it is the first of the two.
    first: bool,
}

impl LevelHooks<'_, '_> {
    fn ground(&self, pair: [Entity; 2]) -> Option<Ground<'_>> {
        pair.into_iter().zip([true, false]).find_map(|(entity, first)| {
            let (part, footing, block, thing) = self.parts.get(entity).ok()?;
            let (one_way, tile) = (footing.0 == Solidity::OneWay, block.map(|it| it.tile));
            let belt = thing.map_or(tile.unwrap_or_default().belt(), |it| it.thing.belt);
            let level = self.levels.get(part.level).ok()?;
            Some(Ground { part, level, one_way, tile, belt, first })
        })
    }
}

impl BevyPhysicsHooks for LevelHooks<'_, '_> {
    fn filter_contact_pair(&self, pair: PairFilterContextView) -> Option<SolverFlags> {
        // rapier's sweeps of fast bodies ask only here, so what comes from below is passed here.
        let ground = self.ground([pair.collider1(), pair.collider2()]).filter(|it| it.one_way);
        let is_below = |ground: Ground| {
            let [first, second] = [pair.raw.collider1, pair.raw.collider2]
                .map(|it| pair.raw.colliders[it].compute_aabb().center());
            let away = if ground.first { second - first } else { first - second };
            ground.level.space.step_to_level(away).y < ground.part.area.size().y / 2.0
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
        let holds = !(passes || ground.is_a_join(pair.raw, out));
        *pair.raw.user_data = u32::from(holds && !pair.raw.solver_contacts.is_empty());
        let bodies = [pair.rigid_body1(), pair.rigid_body2()];
        if !holds {
            pair.raw.solver_contacts.clear();
        } else if ground.belt != 0.0
            && out.y > 0.5
            && !bodies.iter().flatten().any(|&it| self.guests.contains(it))
        {
            // It is the second collider's velocity, as seen from the first.
            let speed = if ground.first { ground.belt } else { -ground.belt };
            let velocity = ground.level.space.step_to_world(DVec2::X * f64::from(speed));
            pair.raw.solver_contacts.iter_mut().for_each(|it| it.tangent_velocity = velocity);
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
        // Nothing covers the face of a slope.
        if self.tile.is_none_or(|tile| tile.slope().is_some() && out.y > 0.5) {
            return false;
        }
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
            let cell = beside.floor().as_ivec2();
            let tile = self.level.tile(cell);
            let edge = tile.slope().filter(|_| axis == 0).map(|it| it[usize::from(out.x < 0.0)]);
            let is_under = |edge: f64| point.y < f64::from(cell.y) + edge + f64::from(SINKING);
            // A plank is level with the top of the ground beside it.
            let level = axis == 0 && point.y > area.max.y - f64::from(SINKING);
            tile.is_solid() || level && tile.is_floor() || edge.is_some_and(is_under)
        })
    }
}
