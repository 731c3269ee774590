//! The colours and materials of each place.

use crate::ink::{Ink, rgb};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Meadow,
    Cave,
    Sky,
    Desert,
    Snow,
    /// In greys, for the game to tint with a designer's own palette.
    Neutral,
}

pub(crate) struct Theme {
    pub place: Place,
    pub name: &'static str,
    /// Each of these runs from light to dark.
    pub ground: [Ink; 5],
    pub surface: [Ink; 4],
    pub plank: [Ink; 3],
    pub water: [Ink; 3],
    /// Overhead, half-way down and at the horizon.
    pub sky: [Ink; 3],
    /// The far, middle and near backdrop.
    pub distance: [Ink; 3],
}

pub(crate) fn all() -> [Theme; 6] {
    let wood = [0xe3ad72, 0xb9794a, 0x7d4a3a].map(rgb);
    let water = [0xd8f8ff, 0x4db4f0, 0x3585d6].map(rgb);
    [
        Theme {
            place: Place::Meadow,
            name: "meadow",
            ground: [0xd99a62, 0xb8754a, 0x94573f, 0x74423a, 0x5a3338].map(rgb),
            surface: [0xc4ee6a, 0x74cc50, 0x3f9e4c, 0x23604f].map(rgb),
            plank: wood,
            water,
            sky: [0x58b0f0, 0x92d8f8, 0xe4f8e8].map(rgb),
            distance: [0x94bfe4, 0x8ccfb0, 0x5fb094].map(rgb),
        },
        Theme {
            place: Place::Cave,
            name: "cave",
            ground: [0x9d94cc, 0x756aa8, 0x564c88, 0x3f3668, 0x2e2750].map(rgb),
            surface: [0xa8ffe0, 0x48d8b8, 0x2a9a9c, 0x205a78].map(rgb),
            plank: wood,
            water: [0xb8fff0, 0x30b0b8, 0x207898].map(rgb),
            sky: [0x120e26, 0x1f1c44, 0x2c4468].map(rgb),
            distance: [0x283460, 0x20244c, 0x171634].map(rgb),
        },
        Theme {
            place: Place::Sky,
            name: "sky",
            ground: [0xfff4ec, 0xe8d4e4, 0xc0a8d4, 0x9a84c0, 0x7c68a8].map(rgb),
            surface: [0xfff3a8, 0xffd447, 0xe8a038, 0xa86048].map(rgb),
            plank: [0xffffff, 0xe0d8f4, 0xa898d0].map(rgb),
            water,
            sky: [0x6468cc, 0xd890cc, 0xffd4a8].map(rgb),
            distance: [0xc890c8, 0xf8b8bc, 0xffd8cc].map(rgb),
        },
        Theme {
            place: Place::Desert,
            name: "desert",
            ground: [0xf0a868, 0xd47c4c, 0xb05a44, 0x8c4240, 0x6e343c].map(rgb),
            surface: [0xfff4c0, 0xfcd884, 0xe8ac5c, 0xa8603c].map(rgb),
            plank: wood,
            water: [0xe0fff4, 0x40c8c8, 0x2898b0].map(rgb),
            sky: [0x48b4cc, 0xa4e0d4, 0xffecc0].map(rgb),
            distance: [0xe8b8a4, 0xf0c490, 0xe0a478].map(rgb),
        },
        Theme {
            place: Place::Snow,
            name: "snow",
            ground: [0xa4c4e4, 0x7c9ccc, 0x5c78b0, 0x465a94, 0x364478].map(rgb),
            surface: [0xffffff, 0xeef6ff, 0xb4d4f4, 0x5c78b0].map(rgb),
            plank: wood,
            water: [0xffffff, 0x78c8f0, 0x4890d0].map(rgb),
            sky: [0x1c2458, 0x3c5498, 0x94a4d4].map(rgb),
            distance: [0x687cbc, 0x4c64a4, 0x344a84].map(rgb),
        },
        Theme {
            place: Place::Neutral,
            name: "neutral",
            ground: [0xffffff, 0xe4e4e4, 0xc4c4c4, 0xa4a4a4, 0x8c8c8c].map(rgb),
            surface: [0xffffff, 0xececec, 0xbcbcbc, 0x747474].map(rgb),
            plank: [0xffffff, 0xd4d4d4, 0x989898].map(rgb),
            water,
            sky: [0xdcdcdc, 0xf0f0f0, 0xffffff].map(rgb),
            distance: [0xdcdcdc, 0xc8c8c8, 0xb0b0b0].map(rgb),
        },
    ]
}
