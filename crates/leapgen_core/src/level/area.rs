//! Rectangles.

use glam::{DVec2, IVec2, Vec2};
use serde::{Deserialize, Serialize};

/// An axis-aligned rectangle in level coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Area {
    /// The bottom left corner.
    pub min: DVec2,
    /// The top right corner.
    pub max: DVec2,
}

impl Area {
    /// The rectangle of this `size` around `center`.
    #[inline]
    pub fn around(center: DVec2, size: Vec2) -> Self {
        let half = size.as_dvec2() / 2.0;
        Self { min: center - half, max: center + half }
    }

    /// The rectangle that `size` cells cover, from the cell `origin` up and to the right.
    #[inline]
    pub fn of_cells(origin: IVec2, size: IVec2) -> Self {
        Self { min: origin.as_dvec2(), max: origin.as_dvec2() + size.as_dvec2() }
    }

    /// The centre.
    #[inline]
    pub fn center(&self) -> DVec2 {
        (self.min + self.max) / 2.0
    }

    /// The width and height.
    #[inline]
    pub fn size(&self) -> DVec2 {
        self.max - self.min
    }

    /// Whether the point lies inside or on the edge.
    #[inline]
    pub fn contains(&self, point: DVec2) -> bool {
        self.min.cmple(point).all() && point.cmple(self.max).all()
    }

    /// Whether the two share more than an edge.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }

    /// How far the point is from the rectangle: 0 inside it.
    #[inline]
    pub fn distance(&self, point: DVec2) -> f64 {
        (self.min - point).max(point - self.max).max(DVec2::ZERO).length()
    }

    /// The smallest rectangle that holds both.
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The rectangle with `margin` added on every side.
    #[inline]
    #[must_use]
    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    /// The rectangle moved by `offset`.
    #[inline]
    #[must_use]
    pub fn moved(&self, offset: DVec2) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// The cells that the rectangle overlaps, row by row from the bottom.
    #[inline]
    pub fn cells(&self) -> impl Iterator<Item = IVec2> + use<> {
        let [min, max] = self.cell_range();
        (min.y..max.y).flat_map(move |y| (min.x..max.x).map(move |x| IVec2::new(x, y)))
    }

    /// The first of those cells, and the one up and to the right of the last.
    #[doc(hidden)]
    #[inline]
    pub fn cell_range(&self) -> [IVec2; 2] {
        [floor(self.min), -floor(-self.max)]
    }
}

/// `f64::floor` is a library call on baseline x86-64, and this runs several times a tick.
#[inline]
fn floor(point: DVec2) -> IVec2 {
    // Adding it rounds a number, and leaves the result in the lowest bits.
    const WHOLE: f64 = (3_u64 << 51) as f64;
    let floor = |value: f64| {
        let value = value.clamp(-2e9, 2e9);
        let rounded = value + WHOLE;
        (rounded.to_bits() as i32).wrapping_sub(i32::from(rounded - WHOLE > value))
    };
    IVec2::new(floor(point.x), floor(point.y))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_floor_is_the_usual_one() {
        let wholes = [-2e9, -4097.0, -2.0, -1.0, 0.0, 1.0, 2.0, 1e9_f64];
        for value in
            wholes.iter().flat_map(|&it| [it, it.next_up(), it + 0.5, (it + 1.0).next_down()])
        {
            assert_eq!(floor(DVec2::splat(value)), IVec2::splat(value.floor() as i32), "{value}");
        }
        assert_eq!(floor(DVec2::new(f64::NAN, f64::INFINITY)), IVec2::new(0, 2_000_000_000));
    }

    #[test]
    fn an_edge_on_a_cell_border_does_not_reach_the_next_cell() {
        let area = Area { min: DVec2::new(-1.5, 2.0), max: DVec2::new(0.0, 3.0) };
        assert_eq!(area.cells().collect::<Vec<_>>(), [IVec2::new(-2, 2), IVec2::new(-1, 2)]);
        assert!(!area.overlaps(&area.moved(DVec2::Y)));
        assert_eq!(area.distance(DVec2::new(3.0, 7.0)), 5.0);
    }
}
