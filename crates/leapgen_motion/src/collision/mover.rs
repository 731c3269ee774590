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

use leapgen_core::{Area, DVec2, ThingId, Vec2};

use crate::Body;
use crate::collision::stage::{block_hit, move_shape};

/// Lattice points in a tile.
pub(crate) const LATTICE: f64 = 4096.0;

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

impl Move {
    pub(crate) fn among(self, body: &Body, blocks: &[Block]) -> Moved {
        let mut free = Moved::free(self.from);
        free.to[self.axis] += self.distance;
        if blocks.is_empty() {
            return free;
        }
        if self.stepping {
            let (translation, hits) = move_shape(self, body, blocks);
            let Some(block) = hits.last.map(|last| &blocks[last]) else { return free };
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
        let Some(block) = block_hit(self, body, blocks).map(|it| &blocks[it]) else { return free };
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

    /// Where it is stopped, if a flat block is all that is in its way. It must not be stepping.
    #[inline]
    pub(super) fn onto(self, body: &Body, block: &Block) -> Option<DVec2> {
        block_hit(self, body, std::slice::from_ref(block)).map(|_| self.rest_against(block, body))
    }

    /// The lattice point at which the body rests against a block.
    #[inline]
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
