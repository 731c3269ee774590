//! A segment while it is laid out, and the hops that a route through it may need.

use leapgen_core::{IVec2, Mark};

/// The rows that a route may need to cover in one hop.
///
/// A route never needs more than one change of lane in a hop, since that is one tap of a key.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Reach {
    pub straight: i32,
    pub turning: i32,
}

impl Reach {
    pub fn new(max_hop: f32) -> Self {
        // The margin lets 1.4142 stand for √2.
        let max_hop = max_hop + 1e-4;
        Self { straight: max_hop as i32, turning: (max_hop * max_hop - 1.0).sqrt() as i32 }
    }

    pub fn rows(self, side: i32) -> i32 {
        if side == 0 { self.straight } else { self.turning }
    }
}

/// A set of columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lanes(pub u64);

impl Lanes {
    pub const MOST: i32 = 63;

    /// The columns from 0 up to `width`.
    pub fn all(width: i32) -> Self {
        Self((1 << width) - 1)
    }

    pub fn has(self, x: i32) -> bool {
        (0..Self::MOST).contains(&x) && self.0 >> x & 1 == 1
    }

    pub fn set(&mut self, x: i32, on: bool) {
        if (0..Self::MOST).contains(&x) {
            self.0 = self.0 & !(1 << x) | u64::from(on) << x;
        }
    }

    /// The columns that have one of these `offset` columns to their right.
    pub fn seen_from(self, offset: i32) -> u64 {
        if offset < 0 { self.0 << -offset } else { self.0 >> offset }
    }

    /// The columns up to `width` that are at most `lanes` from one of these.
    pub fn widened(self, lanes: i32, width: i32) -> Self {
        Self(
            (-lanes..=lanes).fold(0, |all, offset| all | self.seen_from(offset))
                & Self::all(width).0,
        )
    }

    pub fn iter(self) -> impl Iterator<Item = i32> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let x = (bits != 0).then(|| bits.trailing_zeros() as i32);
            bits &= bits.wrapping_sub(1);
            x
        })
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Row {
    pub tiles: Lanes,
    pub walked: Lanes,
    pub patched: Lanes,
    /// The tiles that some route comes to. Only these get items, so that no prize is out of reach.
    pub reached: Lanes,
    /// The tiles that hold a risky boost.
    pub risky: Lanes,
    /// The tiles that an ordinary boost aims at.
    pub aimed_at: Lanes,
    /// The tiles that hold an item.
    pub taken: Lanes,
    /// The tile that holds a boost, and its leap. A row has at most one.
    pub boost: Option<(i32, IVec2)>,
    /// Whether it belongs to a crossing, which no boost may throw the hopper into or over.
    pub in_crossing: bool,
    /// For hops that start in this row.
    pub reach: Reach,
}

impl Row {
    pub fn mark(&self, x: i32) -> Mark {
        match (self.patched.has(x), self.walked.has(x)) {
            (true, _) => Mark::Patched,
            (_, true) => Mark::Walked,
            _ => Mark::None,
        }
    }

    pub fn leap(&self, x: i32) -> Option<IVec2> {
        self.boost.and_then(|(at, leap)| (at == x).then_some(leap))
    }
}

/// Row 0 is the last row of the segment before, which is only read. The rest are the segment's own.
///
/// Hops are planned only within these rows. So every route lands on the last row, and that row is
/// all that the next segment needs to know.
pub(crate) struct Floor {
    pub rows: Vec<Row>,
    /// The level's cell for column 0 of row 0.
    pub origin: IVec2,
    /// The columns that get new tiles.
    pub width: i32,
    /// The first row after the launch pad.
    pub first: i32,
}

impl Floor {
    /// The top of the range of `max_hop`.
    pub const LONGEST_HOP: i32 = 8;

    pub fn last(&self) -> i32 {
        self.rows.len() as i32 - 1
    }

    pub fn row(&self, y: i32) -> &Row {
        &self.rows[y as usize]
    }

    pub fn row_mut(&mut self, y: i32) -> &mut Row {
        &mut self.rows[y as usize]
    }

    /// How far into the level a row is, for curves.
    pub fn distance(&self, y: i32) -> f64 {
        f64::from(self.origin.y + y)
    }

    /// The most rows that a hop from row `y` may cover.
    pub fn hop_rows(&self, y: i32, side: i32) -> i32 {
        self.row(y).reach.rows(side).min(self.last() - y)
    }

    /// The safe tile that a hop from `from` comes down on, if it steers to `side`.
    pub fn hop(&self, from: IVec2, side: i32) -> Option<IVec2> {
        let x = from.x + side;
        let mut ahead = from.y + 1..from.y + 1 + self.hop_rows(from.y, side);
        let y = ahead.find(|&y| self.row(y).tiles.has(x))?;
        (!self.row(y).risky.has(x)).then_some(IVec2::new(x, y))
    }

    /// The cells of a row, tile or not, from which some hop comes down on a safe tile.
    pub fn leading_on(&self, y: i32) -> Lanes {
        let safe = |side| {
            let ahead = (y + 1..y + 1 + self.hop_rows(y, side)).rev().map(|y| self.row(y));
            // A nearer tile hides a farther one.
            Lanes(ahead.fold(0, |safe, row| (safe | row.tiles.0) & !row.risky.0))
        };
        let turning = safe(1);
        Lanes(safe(0).0 | turning.seen_from(-1) | turning.seen_from(1))
    }

    /// Carries the routes that come to a row on to the rows ahead. Its boost must be in place.
    pub fn spread(&mut self, y: i32) {
        let row = *self.row(y);
        let mut from = row.reached;
        if let Some((x, leap)) = row.boost {
            from.set(x, false);
            if !row.risky.has(x) {
                self.row_mut(y + leap.y).reached.set(x + leap.x, true);
            }
        }
        for side in -1..=1 {
            let mut flying = from.seen_from(-side);
            for y in y + 1..=y + self.hop_rows(y, side) {
                let row = self.row_mut(y);
                row.reached.0 |= flying & row.tiles.0;
                flying &= !row.tiles.0;
            }
        }
    }

    pub fn dead_ends(&self, y: i32) -> Lanes {
        Lanes(self.row(y).tiles.0 & !self.leading_on(y).0)
    }
}

/// Whether a loop over rows should let other work in at this one.
pub(crate) fn is_pause(y: i32) -> bool {
    y % 32 == 31
}
