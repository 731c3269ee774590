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
    RigidBodySet, SharedShape,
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

/// A rectangle or a wedge of the level that may stop a move.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub(crate) area: Area,
    pub(crate) platform: Option<ThingId>,
    /// The rise of a wedge's face over one tile to the right. 0 fills the whole area.
    pub(crate) gradient: f64,
}

impl Block {
    #[inline]
    pub(crate) fn flat(area: Area, platform: Option<ThingId>) -> Self {
        Self { area, platform, gradient: 0.0 }
    }

    /// The low end of a wedge's face.
    fn toe(&self) -> DVec2 {
        if self.gradient > 0.0 { self.area.min } else { self.area.min.with_x(self.area.max.x) }
    }

    /// The height of a wedge's face, drawn on past its ends, under the body's corner that is uphill.
    fn face_under(&self, body: Area) -> f64 {
        let corner = if self.gradient > 0.0 { body.max.x } else { body.min.x };
        self.toe().y + (corner - self.toe().x) * self.gradient
    }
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

/// The obstacle or slope that stopped a move.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    /// Its place in the scene's list. `None` for a tile.
    pub(crate) obstacle: Option<usize>,
    pub(crate) normal: Vec2,
}

impl Moved {
    /// The obstacle that stopped it, by its place in the scene's list.
    #[inline]
    pub(crate) fn obstacle(&self) -> Option<usize> {
        self.hit?.obstacle
    }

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
        if self.stepping {
            let short =
                f64::from(translation[self.axis].abs()) < self.distance.abs() - 1.0 / LATTICE;
            let to = self.from + translation.as_dvec2().map(on_lattice);
            return Moved {
                to,
                stopped: hits.head_on && short,
                platform: block.platform,
                hit: None,
            };
        }
        // rapier keeps its gap along a face's normal, so beside a wedge it may name the second block.
        let is_mixed = blocks.iter().any(|it| it.gradient != 0.0);
        let gap = |it: &Block| (self.rest_against(it, body) - self.from)[self.axis].abs();
        let nearest = blocks.iter().filter(|_| is_mixed).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let block = nearest.unwrap_or(block);
        let to = self.rest_against(block, body);
        let on_face = block.gradient != 0.0 && block.face_under(body.area(to)) < block.area.max.y;
        let normal = || Vec2::new(-block.gradient as f32, 1.0).normalize();
        let hit = on_face.then(|| Hit { obstacle: None, normal: normal() });
        Moved { to, stopped: true, platform: block.platform, hit }
    }

    /// The lattice point at which the body rests against a block.
    pub(crate) fn rest_against(self, block: &Block, body: &Body) -> DVec2 {
        let reach = f64::from(body.size[self.axis]) / 2.0 + body.gap();
        let (mut to, from) = (self.from, self.from[self.axis]);
        let mut side = if self.distance > 0.0 { block.area.min } else { block.area.max }[self.axis];
        if block.gradient != 0.0 {
            // The gap is kept straight up from a face, as it is from the floors that it joins.
            let (area, toe) = (body.area(self.from), block.toe());
            side = match self.axis {
                0 => {
                    toe.x
                        + (area.min.y - body.gap() - toe.y) / block.gradient
                        + body.gap().copysign(self.distance)
                }
                _ => block.face_under(area).min(side),
            };
        }
        to[self.axis] = if self.distance > 0.0 {
            (-lattice_above(-side) - reach).max(from)
        } else {
            (lattice_above(side) + reach).min(from)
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
            let half = block.area.size().as_vec2() / 2.0;
            if block.gradient != 0.0 {
                let peak = half.with_x(half.x.copysign(block.gradient as f32) * mirror.x);
                collider.set_shape(SharedShape::triangle(-half, half.with_y(-half.y), peak));
            } else if let Some(cuboid) = collider.shape_mut().as_cuboid_mut() {
                cuboid.half_extents = half;
            } else {
                collider.set_shape(SharedShape::cuboid(half.x, half.y));
            }
            let offset = (block.area.center() - center).as_vec2();
            collider.set_position(Pose::from_translation(offset * mirror));
        }
        let boxes = self.handles[..count].iter().map(|&slot| self.colliders[slot].compute_aabb());
        Bvh::from_iter(BvhBuildStrategy::Binned, boxes.enumerate())
    }
}
