//! Shapes, and the cells that they cover.

use std::f64::consts::TAU;

use leapgen_core::{Area, DVec2, IVec2, Tile};

use super::drawing::Flip;

/// How far an edge may be from the grid and still count as on it, in cells.
pub(super) const SNAP: f64 = 0.126;

/// Where a square from 0 to 1 lies. `down` leads from its top edge to its bottom one.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) origin: DVec2,
    pub(super) across: DVec2,
    pub(super) down: DVec2,
}

impl Frame {
    /// An upright rectangle, with y down.
    pub(super) fn new(corner: DVec2, size: DVec2) -> Self {
        Self { origin: corner, across: size * DVec2::X, down: size * DVec2::Y }
    }

    pub(super) fn at(&self, share: DVec2) -> DVec2 {
        self.origin + self.across * share.x + self.down * share.y
    }

    pub(super) fn map(&self, to: impl Fn(DVec2) -> DVec2) -> Self {
        let origin = to(self.origin);
        let [across, down] = [self.across, self.down].map(|side| to(self.origin + side) - origin);
        Self { origin, across, down }
    }

    /// The same rectangle, with what it shows flipped.
    pub(super) fn flipped(&self, flip: Flip) -> Self {
        Self::new(DVec2::ZERO, DVec2::ONE).map(|share| {
            let DVec2 { x, y } = if flip.diagonal { DVec2::new(share.y, share.x) } else { share };
            self.at(DVec2::new(if flip.x { 1.0 - x } else { x }, if flip.y { 1.0 - y } else { y }))
        })
    }

    pub(super) fn corners(&self) -> Vec<DVec2> {
        [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|share| self.at(share)).into()
    }

    pub(super) fn ellipse(&self) -> Vec<DVec2> {
        let point = |step| self.at(DVec2::from_angle(TAU * f64::from(step) / 16.0) / 2.0 + 0.5);
        (0..16).map(point).collect()
    }

    pub(super) fn area(&self) -> Area {
        bounds(&self.corners())
    }

    /// Whether its edges run along the grid's.
    pub(super) fn is_square_on(&self) -> bool {
        [self.across, self.down].iter().all(|side| side.abs().min_element() < 1e-3)
    }

    pub(super) fn is_mirrored(&self) -> bool {
        self.across.x < -self.across.y.abs()
    }

    pub(super) fn is_on_its_side(&self) -> bool {
        self.across.y.abs() > self.across.x.abs()
    }

    /// In a level, where y is up.
    pub(super) fn is_upright(&self) -> bool {
        !self.is_on_its_side() && self.down.y <= 0.0
    }
}

pub(super) fn bounds(points: &[DVec2]) -> Area {
    let areas = points.iter().map(|&point| Area { min: point, max: point });
    areas.reduce(|all, next| all.union(&next)).unwrap_or_default()
}

/// The nearest whole cells, at least one each way, and whether that moves no edge by much.
pub(super) fn snapped(area: Area) -> (Area, bool) {
    let (min, max, middle) = (area.min.round(), area.max.round(), area.center().floor());
    let is_thin = max.cmple(min);
    let cells = Area {
        min: DVec2::select(is_thin, middle, min),
        max: DVec2::select(is_thin, middle + 1.0, max),
    };
    (cells, cells.min.abs_diff_eq(area.min, SNAP) && cells.max.abs_diff_eq(area.max, SNAP))
}

/// A line as a sliver under and to the right of each of its legs.
pub(super) fn slivers(line: &[DVec2], down: DVec2) -> Vec<Vec<DVec2>> {
    let sliver = |leg: &[DVec2]| {
        let way = (leg[1] - leg[0]).abs();
        let depth = if way.x >= way.y { down } else { DVec2::X } * 0.25;
        vec![leg[0], leg[1], leg[1] + depth, leg[0] + depth]
    };
    line.windows(2).map(sliver).collect()
}

/// A slope's ground in a square from 0 to 1, with y down.
pub(super) fn slope_outline([left, right]: [f64; 2]) -> Vec<DVec2> {
    vec![DVec2::new(0.0, 1.0 - left), DVec2::new(1.0, 1.0 - right), DVec2::ONE, DVec2::Y]
}

/// The tile that polygons make of a cell, with y up, and whether it has their very shape.
pub(super) fn tile_in(polygons: &[Vec<DVec2>], cell: IVec2) -> (Tile, bool) {
    let inside = |polygon: &Vec<DVec2>| {
        let local = polygon.iter().map(|point| point - cell.as_dvec2()).collect();
        let edges = [(DVec2::X, 0.0), (DVec2::Y, 0.0), (-DVec2::X, -1.0), (-DVec2::Y, -1.0)];
        weigh(&edges.into_iter().fold(local, clip))
    };
    let (area, moment) =
        polygons.iter().map(inside).fold((0.0, DVec2::ZERO), |a, b| (a.0 + b.0, a.1 + b.1));
    let is_alike = |tile: &&Tile| {
        tile.slope().is_some_and(|[left, right]| {
            let ground = [DVec2::ZERO, DVec2::X, DVec2::new(1.0, right), DVec2::Y * left];
            let (its_area, its_moment) = weigh(&ground);
            (area - its_area).abs() < 0.07 && (moment / area).distance(its_moment / its_area) < 0.05
        })
    };
    match Tile::ALL.iter().find(is_alike) {
        Some(&slope) => (slope, true),
        None if area <= SNAP => (Tile::Empty, area < 0.01),
        None => (Tile::Solid, area >= 1.0 - SNAP),
    }
}

/// The part of a polygon that lies at least `from` along `normal`.
fn clip(polygon: Vec<DVec2>, (normal, from): (DVec2, f64)) -> Vec<DVec2> {
    let mut kept = Vec::new();
    for (a, b) in edges(&polygon) {
        let (depth_a, depth_b) = (a.dot(normal) - from, b.dot(normal) - from);
        if depth_a >= 0.0 {
            kept.push(a);
        }
        if (depth_a < 0.0) != (depth_b < 0.0) {
            kept.push(a.lerp(b, depth_a / (depth_a - depth_b)));
        }
    }
    kept
}

/// A polygon's area, and that times its centroid.
fn weigh(polygon: &[DVec2]) -> (f64, DVec2) {
    let triangles = edges(polygon).map(|(a, b)| (a.perp_dot(b) / 2.0, (a + b) / 3.0));
    let (area, moment) = triangles
        .fold((0.0, DVec2::ZERO), |sum, (area, middle)| (sum.0 + area, sum.1 + middle * area));
    (area.abs(), moment * area.signum())
}

fn edges(polygon: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}
