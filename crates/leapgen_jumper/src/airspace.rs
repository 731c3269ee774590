//! Where proven bounces come down, and so where no later platform may go.

use leapgen_core::{Area, DVec2, Platform};
use leapgen_motion::Body;

/// The room left round a falling character's feet, in tiles.
const MARGIN: DVec2 = DVec2::new(0.1, 0.02);
/// Ticks of one fall share a box until it is this tall, in tiles.
const BOX_HEIGHT: f64 = 0.5;

/// Boxes that hold the feet on every falling tick. Platforms are one-way, so rising needs no room.
#[derive(Default)]
pub(crate) struct Airspace(Vec<Area>);

impl Airspace {
    /// Reserves the falls of a path of the body's centre.
    pub(crate) fn reserve(&mut self, body: &Body, path: &[DVec2]) {
        let feet = |x: f64, from: f64, to: f64| {
            let (high, low) = (body.area(DVec2::new(x, from)), body.area(DVec2::new(x, to)));
            Area { min: low.min - MARGIN, max: DVec2::new(high.max.x, high.min.y) + MARGIN }
        };
        for pair in path.windows(2).filter(|pair| pair[1].y < pair[0].y) {
            // Each end has a box of its own, since a wrap puts them a whole shaft apart.
            for area in [pair[0].x, pair[1].x].map(|x| feet(x, pair[0].y, pair[1].y)) {
                match self.0.last_mut() {
                    Some(last) if last.size().y < BOX_HEIGHT && last.overlaps(&area) => {
                        *last = last.union(&area);
                    }
                    _ => self.0.push(area),
                }
            }
        }
    }

    /// The stretches of x in which a platform at height `y` would cut a fall short.
    pub(crate) fn closed_at(&self, y: f64) -> impl Iterator<Item = (f64, f64)> {
        let level = self.0.iter().filter(move |area| (area.min.y..area.max.y).contains(&y));
        level.map(|area| (area.min.x, area.max.x))
    }

    /// Whether the platform is out of every fall's way, wherever it moves.
    pub(crate) fn admits(&self, platform: &Platform) -> bool {
        let sweep = sweep(platform);
        self.closed_at(platform.y).all(|(left, right)| right <= sweep.min.x || sweep.max.x <= left)
    }

    /// Whether a floor that ranges over `sweep` is out of every fall's way.
    pub(crate) fn is_clear(&self, sweep: Area) -> bool {
        !self.0.iter().any(|area| area.overlaps(&sweep))
    }

    /// The height from which everything is free.
    pub(crate) fn ceiling(&self) -> f64 {
        self.0.iter().map(|area| area.max.y + MARGIN.y).fold(f64::MIN, f64::max)
    }
}

/// All that a platform ever covers.
pub(crate) fn sweep(platform: &Platform) -> Area {
    let home = platform.area(0).moved(-platform.patrol.offset(0.0));
    platform.patrol.sweep(home)
}
