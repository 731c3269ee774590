//! The presets that code can name. Each equals its file in `assets/presets/pathfirst`.

use leapgen_core::rooms::Rooms;
use leapgen_core::things::Things;
use leapgen_core::{Curve, Settings};

use crate::{PathFirst, Skin};

/// A weight that is 0 at the start, and whole from `distance` on.
fn from(distance: f32, weight: f32) -> Curve {
    [(distance - 20.0, 0.0), (distance, weight)].into()
}

impl PathFirst {
    /// The best for an ordinary player: rooms, slopes, ladders and platforms that move, with more and
    /// more enemies and hazards.
    pub fn adventure() -> Self {
        let mut things = Things::weighted([
            ("slope", 1.5),
            ("gentle_slope", 1.5),
            ("ladder", 1.5),
            ("brick", 1.0),
            ("lift", 1.5),
            ("ferry", 1.0),
            ("spring", 1.5),
            ("walker", 3.0),
        ]);
        let later = [
            ("belt", 40.0, 0.7),
            ("ice", 40.0, 0.7),
            ("crumbler", 40.0, 1.5),
            ("leaper", 40.0, 1.2),
            ("saw", 60.0, 1.2),
            ("pop_spikes", 60.0, 1.0),
            ("flyer", 80.0, 1.2),
            ("spiky", 80.0, 1.2),
            ("orbiter", 80.0, 1.0),
            ("pendulum", 100.0, 1.0),
            ("cannon", 100.0, 1.0),
            ("crusher", 120.0, 1.0),
            ("blinker", 120.0, 1.0),
            ("fire_bar", 140.0, 1.0),
            ("beam", 140.0, 0.7),
        ];
        things.weights.extend(later.map(|(name, at, weight)| (name.into(), from(at, weight))));
        Self {
            width: 240,
            height: 22,
            things,
            rooms: Rooms::stock().with(|it| it.spacing = 70.0.into()),
            thing_chance: 0.7.into(),
            extra_hazards: [(100.0, 0.0), (240.0, 0.3)].into(),
            hurdles: 0.0.into(),
            backtrack: 0.0.into(),
            min_platform_time: 0.3.into(),
            skin: Skin::default().with(|it| it.enemies = 0.0.into()),
            ..Self::default()
        }
    }

    /// Dense with timed hazards, for experts.
    pub fn gauntlet() -> Self {
        let things = Things::weighted([
            ("saw", 3.0),
            ("fire_bar", 3.0),
            ("pendulum", 2.0),
            ("crusher", 2.0),
            ("beam", 2.0),
            ("pop_spikes", 2.0),
            ("cannon", 1.5),
            ("spiky", 1.0),
            ("flyer", 1.5),
            ("blinker", 2.0),
            ("crumbler", 2.0),
            ("ferry", 1.0),
            ("orbiter", 1.5),
            ("lift", 1.0),
            ("spring", 1.0),
            ("belt", 1.0),
        ]);
        Self {
            width: 200,
            height: 22,
            things,
            thing_chance: 1.0.into(),
            extra_hazards: [(0.0, 1.0), (200.0, 2.5)].into(),
            hurdles: 0.0.into(),
            backtrack: 0.0.into(),
            checkpoint_spacing: 35,
            skin: Skin::named("cave").unwrap_or_default().with(|it| it.enemies = 0.0.into()),
            ..Self::default()
        }
    }
}
