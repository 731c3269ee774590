//! What a cell can hold.

use serde::{Deserialize, Serialize};

/// What a cell holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Tile {
    /// Air or, seen from above, a hole.
    #[default]
    Empty,
    /// Ground.
    Solid,
    /// A plank: it can be stood on, and jumped through from below.
    OneWay,
    /// A solid box. A [`PowerUp`](crate::ItemKind::PowerUp) in its cell is what it holds.
    Box,
    /// Deadly in the lower half of the cell.
    Spikes,
    /// Deadly in the lower half of the cell.
    Water,
}

impl Tile {
    /// Every kind of tile.
    pub const ALL: &'static [Self] =
        &[Self::Empty, Self::Solid, Self::OneWay, Self::Box, Self::Spikes, Self::Water];

    /// The tile's character in text levels and pictures.
    pub fn symbol(self) -> char {
        match self {
            Self::Empty => '-',
            Self::Solid => 'X',
            Self::OneWay => '=',
            Self::Box => '?',
            Self::Spikes => '^',
            Self::Water => '~',
        }
    }

    /// The tile that a character stands for.
    pub fn from_symbol(symbol: char) -> Option<Self> {
        Self::ALL.iter().copied().find(|tile| tile.symbol() == symbol)
    }

    /// Whether it blocks from every side.
    #[inline]
    pub fn is_solid(self) -> bool {
        matches!(self, Self::Solid | Self::Box)
    }

    /// Whether it can be stood on.
    #[inline]
    pub fn is_floor(self) -> bool {
        self.is_solid() || self == Self::OneWay
    }

    /// Whether it kills.
    #[inline]
    pub fn is_hazard(self) -> bool {
        matches!(self, Self::Spikes | Self::Water)
    }
}
