//! The preset that uses a kit. `adventure.txt` draws its set pieces, as `stock.txt` does the alphabet.

use leapgen_core::rooms::Rooms;
use leapgen_core::things::Things;
use leapgen_core::{Curve, Settings};

use crate::Terrain;
use crate::stock::read_piece;

/// Each kind, the distance from which its weight rises for 60 tiles, and the weight then.
const KINDS: [(&str, f32, f32); 23] = [
    ("gentle_slope", 0.0, 1.5),
    ("slope", 0.0, 1.0),
    ("brick", 0.0, 0.6),
    ("walker", 0.0, 1.5),
    ("ladder", 0.0, 1.2),
    ("spring", 0.0, 1.5),
    ("lift", 0.0, 1.5),
    ("ferry", 30.0, 1.5),
    ("pop_spikes", 30.0, 1.0),
    ("crumbler", 60.0, 1.2),
    ("saw", 60.0, 1.2),
    ("leaper", 90.0, 1.0),
    ("belt", 90.0, 0.6),
    ("pendulum", 120.0, 1.2),
    ("blinker", 120.0, 1.2),
    ("spiky", 150.0, 0.8),
    ("ice", 150.0, 0.6),
    ("fire_bar", 180.0, 1.2),
    ("flyer", 180.0, 0.8),
    ("crusher", 210.0, 1.2),
    ("orbiter", 240.0, 1.2),
    ("cannon", 270.0, 1.0),
    ("beam", 300.0, 1.0),
];

impl Terrain {
    /// Hills with slopes, the stock rooms, and set pieces of the stock kinds, which come in one after another. It is
    /// fair to an ordinary player with any character.
    pub fn adventure() -> Self {
        let weight = |(name, from, weight): (&str, f32, f32)| {
            let curve: Curve = match from {
                0.0 => weight.into(),
                _ => [(from, 0.0), (from + 60.0, weight)].into(),
            };
            (name.to_owned(), curve)
        };
        let mut things = Things::default();
        things.weights = KINDS.map(weight).into();
        let drawn = include_str!("adventure.txt").replace('\r', "");
        Self {
            difficulty: [(0.0, 0.05), (300.0, 0.4), (1500.0, 0.75)].into(),
            slack: 0.08.into(),
            strict_slack: true,
            enemies: 0.0.into(),
            things,
            set_piece_spacing: [(0.0, 16.0), (1000.0, 10.0)].into(),
            rooms: Rooms::stock().with(|it| it.spacing = 90.0.into()),
            checkpoint_spacing: 80,
            lowest: 4,
            highest: 15,
            set_pieces: drawn.split("\n\n").filter_map(read_piece).map(|it| it.0).collect(),
            ..Self::default()
        }
    }
}
