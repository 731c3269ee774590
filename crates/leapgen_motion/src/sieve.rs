//! Which of some rectangles may overlap another, in four look-ups.

use std::array::from_fn;

use leapgen_core::{Area, DVec2};

/// The most bands along an axis. Up to so many, a band is a tile wide.
const MOST_BANDS: f64 = 256.0;

/// Adding it rounds a number, and leaves the result in the lowest bits. That is quicker than a cast.
const WHOLE: f64 = (1_u64 << 52) as f64;

/// A bit for each group of rectangles, in each of `N` lists.
type Groups<const N: usize> = [u32; N];

/// It cuts the plane into bands, across and up, and knows what starts and ends by each band.
pub(crate) struct Sieve<const N: usize> {
    origin: DVec2,
    /// Bands in a tile.
    scale: DVec2,
    /// The number of the last band.
    last: DVec2,
    axes: [Vec<Band<N>>; 2],
}

#[derive(Clone, Copy)]
struct Band<const N: usize> {
    /// The groups with a rectangle that starts in this band or before it.
    begun: Groups<N>,
    /// Those with one that ends in it or after it.
    lasting: Groups<N>,
}

/// Values that each have a rectangle, in their order.
pub(crate) struct Shelf<T>(pub Vec<(Area, T)>);

impl<T> Shelf<T> {
    /// How many neighbours share a bit.
    #[inline]
    fn group(&self) -> usize {
        self.0.len().div_ceil(u32::BITS as usize)
    }

    /// Visits the values in `groups` whose rectangle overlaps `area`, in their order.
    #[inline]
    pub fn visit(&self, mut groups: u32, area: Area, mut visit: impl FnMut(&T)) {
        while groups != 0 {
            let first = groups.trailing_zeros() as usize * self.group();
            groups &= groups - 1;
            for (own, value) in self.0[first..].iter().take(self.group()) {
                if own.overlaps(&area) {
                    visit(value);
                }
            }
        }
    }
}

impl<const N: usize> Sieve<N> {
    /// An empty sieve. It is fine within `area`, and coarse but still right outside.
    pub fn new(area: Area) -> Self {
        let size = area.size().max(DVec2::ONE);
        let bands = size.min(DVec2::splat(MOST_BANDS)).floor();
        let empty = Band { begun: [0; N], lasting: [0; N] };
        let axes = bands.to_array().map(|count| vec![empty; count as usize]);
        Self { origin: area.min, scale: bands / size, last: bands - 1.0, axes }
    }

    /// Takes in a shelf as one of its lists, with a `margin` round each rectangle. Call
    /// [`close`](Self::close) after the last.
    pub fn add<T>(&mut self, list: usize, shelf: &Shelf<T>, margin: f64) {
        for (bit, group) in shelf.0.chunks(shelf.group().max(1)).enumerate() {
            for (area, _) in group {
                let (first, last) = (self.bands(area.min - margin), self.bands(area.max + margin));
                for axis in 0..2 {
                    self.axes[axis][first[axis]].begun[list] |= 1 << bit;
                    self.axes[axis][last[axis]].lasting[list] |= 1 << bit;
                }
            }
        }
    }

    /// Carries each start forward through the bands, and each end backward.
    pub fn close(&mut self) {
        let carry = |all: &mut Groups<N>, own: &mut Groups<N>| {
            *all = from_fn(|list| all[list] | own[list]);
            *own = *all;
        };
        for bands in &mut self.axes {
            let (mut begun, mut lasting) = ([0; N], [0; N]);
            bands.iter_mut().for_each(|band| carry(&mut begun, &mut band.begun));
            bands.iter_mut().rev().for_each(|band| carry(&mut lasting, &mut band.lasting));
        }
    }

    /// For each list, the groups that may have a rectangle which overlaps `area`.
    #[inline(always)]
    pub fn sift(&self, area: Area) -> Groups<N> {
        let ([first, last], [columns, rows]) =
            ([self.bands(area.min), self.bands(area.max)], &self.axes);
        let (left, right) = (columns[first[0]].lasting, columns[last[0]].begun);
        let (bottom, top) = (rows[first[1]].lasting, rows[last[1]].begun);
        from_fn(|list| left[list] & right[list] & bottom[list] & top[list])
    }

    /// The band on each axis. It never falls as the point goes on, which is all that `sift` relies on.
    #[inline(always)]
    fn bands(&self, point: DVec2) -> [usize; 2] {
        let place = (point - self.origin) * self.scale;
        let place = DVec2::select(place.cmpgt(DVec2::ZERO), place, DVec2::ZERO);
        let place = DVec2::select(place.cmplt(self.last), place, self.last) + WHOLE;
        [place.x.to_bits() as u8, place.y.to_bits() as u8].map(usize::from)
    }
}

#[cfg(test)]
mod tests {
    use leapgen_core::rand::RngExt;
    use leapgen_core::{Vec2, seeded};

    use super::*;

    #[test]
    fn a_sieve_gives_what_a_look_at_every_rectangle_gives() {
        let mut rng = seeded(0, "sieve");
        for (count, width) in [(0, 10.0), (5, 0.5), (32, 40.0), (33, 40.0), (500, 3000.0)] {
            let mut random = || {
                let center =
                    DVec2::new(rng.random_range(-width..width), rng.random::<f64>() * 20.0);
                Area::around(center, Vec2::new(rng.random(), rng.random()) * 8.0)
            };
            let shelf = Shelf((0..count).map(|index| (random(), index)).collect());
            let mut sieve = Sieve::<1>::new(Area { min: DVec2::ZERO, max: DVec2::new(width, 9.0) });
            sieve.add(0, &shelf, 0.0);
            sieve.close();
            for area in (0..500).map(|_| random()) {
                let mut found = Vec::new();
                shelf.visit(sieve.sift(area)[0], area, |&index| found.push(index));
                let all = shelf.0.iter().filter(|it| it.0.overlaps(&area));
                assert_eq!(found, Vec::from_iter(all.map(|it| it.1)));
            }
        }
    }
}
