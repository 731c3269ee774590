//! One straight move through rapier's character controller.
//!
//! Three things make a move replay to the bit, wherever in the level it happens:
//!
//! - rapier sees only the blocks in the body's way, placed relative to the body, so neither the
//!   distance from the origin nor the rest of the level adds rounding error;
//! - moves and resting places lie on a lattice, on which `f64` sums are exact, and rounding a
//!   stop to it takes the noise out of rapier's shape casts;
//! - a move follows one axis, so a floor is never in the way of a run. That is what stalls a
//!   single diagonal move.

use std::cell::RefCell;

use leapgen_core::{Area, DVec2, ThingId, Vec2};
use rapier2d::control::{CharacterAutostep, CharacterLength, KinematicCharacterController};
use rapier2d::parry::partitioning::{Bvh, BvhBuildStrategy};
use rapier2d::parry::query::DefaultQueryDispatcher;
use rapier2d::prelude::{
    ColliderBuilder, ColliderHandle, ColliderSet, Cuboid, Pose, QueryFilter, QueryPipeline,
    RigidBodySet,
};

use crate::Body;

/// Lattice points in a tile.
const LATTICE: f64 = 4096.0;

/// A surface stops a move when it faces it at least this much: a little under 45°.
const HEAD_ON: f32 = 0.7;

#[inline]
pub(crate) fn on_lattice(length: f64) -> f64 {
    (length * LATTICE + 0.5_f64.copysign(length)) as i64 as f64 / LATTICE
}

#[inline]
pub(crate) fn lattice_above(length: f64) -> f64 {
    let near = on_lattice(length);
    if near < length { near + 1.0 / LATTICE } else { near }
}

/// A rectangle of the level that may stop a move.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub(crate) area: Area,
    pub(crate) platform: Option<ThingId>,
}

/// A move of `distance` along `axis`, from the centre `from`.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(crate) from: DVec2,
    pub(crate) axis: usize,
    pub(crate) distance: f64,
    /// Whether ledges may be stepped up.
    pub(crate) stepping: bool,
}

/// Where a move ended.
#[derive(Clone, Copy)]
pub(crate) struct Moved {
    pub(crate) to: DVec2,
    pub(crate) stopped: bool,
    pub(crate) platform: Option<ThingId>,
    pub(crate) hit: Option<Hit>,
}

/// The obstacle that stopped a move.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    /// Its place in the scene's list.
    pub(crate) obstacle: usize,
    pub(crate) normal: Vec2,
}

impl Moved {
    #[inline]
    pub(crate) fn free(to: DVec2) -> Self {
        Self { to, stopped: false, platform: None, hit: None }
    }
}

/// Colliders that are reshaped for each move, which is far cheaper than making new ones.
#[derive(Default)]
struct Stage {
    colliders: ColliderSet,
    bodies: RigidBodySet,
    handles: Vec<ColliderHandle>,
}

thread_local! {
    static STAGE: RefCell<Stage> = RefCell::default();
}

impl Move {
    pub(crate) fn among(self, body: &Body, blocks: &[Block]) -> Moved {
        let mut free = Moved::free(self.from);
        free.to[self.axis] += self.distance;
        if blocks.is_empty() {
            return free;
        }
        let (translation, hits) = STAGE.with_borrow_mut(|it| it.move_shape(self, body, blocks));
        let Some(block) = hits.last.map(|last| &blocks[last]) else { return free };
        let short = f64::from(translation[self.axis].abs()) < self.distance.abs() - 1.0 / LATTICE;
        let (to, stopped) = match self.stepping {
            true => (self.from + translation.as_dvec2().map(on_lattice), hits.head_on && short),
            false => (self.rest_against(block, body), true),
        };
        Moved { to, stopped, platform: block.platform, hit: None }
    }

    /// The lattice point at which the body rests against the block that rapier found.
    fn rest_against(self, block: &Block, body: &Body) -> DVec2 {
        let reach = f64::from(body.size[self.axis]) / 2.0 + body.gap();
        let (mut to, from) = (self.from, self.from[self.axis]);
        to[self.axis] = if self.distance > 0.0 {
            (-lattice_above(-block.area.min[self.axis]) - reach).max(from)
        } else {
            (lattice_above(block.area.max[self.axis]) + reach).min(from)
        };
        to
    }
}

#[derive(Default)]
struct Hits {
    last: Option<usize>,
    head_on: bool,
}

impl Stage {
    fn move_shape(&mut self, step: Move, body: &Body, blocks: &[Block]) -> (Vec2, Hits) {
        // rapier steps up only what is on its right, so it is shown a ledge on the left in a mirror.
        let mirrored = step.stepping && step.distance < 0.0 && body.contact.autostep_left;
        let mirror = Vec2::new(if mirrored { -1.0 } else { 1.0 }, 1.0);
        let bvh = self.arrange(step.from, mirror, blocks);
        let queries = QueryPipeline {
            dispatcher: &DefaultQueryDispatcher,
            bvh: &bvh,
            bodies: &self.bodies,
            colliders: &self.colliders,
            filter: QueryFilter::default(),
        };
        let controller = KinematicCharacterController {
            offset: CharacterLength::Absolute(body.contact.offset),
            // A move along one axis has nothing left to slide.
            slide: step.stepping,
            autostep: step.stepping.then_some(CharacterAutostep {
                max_height: CharacterLength::Absolute(body.contact.autostep),
                min_width: CharacterLength::Absolute(body.contact.autostep_width),
                include_dynamic_bodies: true,
            }),
            // Snapping is a move of its own, so that it can see one-way floors.
            snap_to_ground: None,
            ..KinematicCharacterController::default()
        };
        let mut wanted = Vec2::ZERO;
        wanted[step.axis] = step.distance as f32 * mirror.x;
        let mut hits = Hits::default();
        let shape = Cuboid::new(body.size / 2.0);
        // The time step only matters to kinematic bodies, and there are none here.
        let moved = controller.move_shape(0.0, &queries, &shape, &Pose::IDENTITY, wanted, |hit| {
            hits.last = Some(hit.handle.into_raw_parts().0 as usize);
            hits.head_on |= -hit.hit.normal1[step.axis] * wanted[step.axis].signum() > HEAD_ON;
        });
        (moved.translation * mirror, hits)
    }

    /// Puts the blocks into the first slots, as seen from `center`.
    fn arrange(&mut self, center: DVec2, mirror: Vec2, blocks: &[Block]) -> Bvh {
        let count = blocks.len();
        while self.handles.len() < count {
            self.handles.push(self.colliders.insert(ColliderBuilder::cuboid(1.0, 1.0)));
        }
        for (block, &handle) in blocks.iter().zip(&self.handles) {
            let collider = &mut self.colliders[handle];
            if let Some(cuboid) = collider.shape_mut().as_cuboid_mut() {
                cuboid.half_extents = block.area.size().as_vec2() / 2.0;
            }
            let offset = (block.area.center() - center).as_vec2();
            collider.set_position(Pose::from_translation(offset * mirror));
        }
        let boxes = self.handles[..count].iter().map(|&slot| self.colliders[slot].compute_aabb());
        Bvh::from_iter(BvhBuildStrategy::Binned, boxes.enumerate())
    }
}
