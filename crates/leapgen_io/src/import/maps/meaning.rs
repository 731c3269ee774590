//! What a tile or an object can stand for.

use leapgen_core::Tile;
use leapgen_core::things::{Ground, Kit};

use crate::symbols::{CHANCE, GENERATE, HARMFUL_BLOCK, HAZARD, START, plain_item_symbols};
use crate::words::meaning;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// Scenery.
    Air,
    Fill(Fill),
    /// The symbol of something that shares its cell with a tile, such as a coin or the start.
    Mark(char),
    /// A kind of the stock kit.
    Kind(&'static str),
}

/// What fills a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fill {
    /// Just this tile.
    Tile(Tile),
    /// What the symbol is in a text level: a slope that a neighbour makes gentle, or more than a tile.
    Symbol(char),
}

impl Fill {
    pub(super) const SOLID: Self = Self::Tile(Tile::Solid);
    /// A cell that kills from every side.
    pub(super) const HARMFUL: Self = Self::Symbol(HARMFUL_BLOCK);

    /// Its tile, if it is no more than one.
    pub(super) fn tile(self) -> Option<Tile> {
        match self {
            Self::Tile(tile) => Some(tile),
            Self::Symbol(symbol) => Tile::from_symbol(symbol),
        }
    }

    pub(super) fn harms(self) -> bool {
        self.tile().is_none_or(Tile::is_hazard)
    }
}

impl Meaning {
    pub(super) fn harms(self) -> bool {
        match self {
            Self::Fill(fill) => fill.harms(),
            Self::Mark(symbol) => symbol == HAZARD || symbol == 'E',
            _ => false,
        }
    }

    fn of_symbol(symbol: char) -> Self {
        let mut marks = plain_item_symbols().chain([START, HAZARD, CHANCE, GENERATE]);
        match Tile::from_symbol(symbol) {
            Some(Tile::Empty) => Self::Air,
            Some(tile) if tile.slope().is_none() => Self::Fill(Fill::Tile(tile)),
            None if marks.any(|mark| mark == symbol) => Self::Mark(symbol),
            _ => Self::Fill(Fill::Symbol(symbol)),
        }
    }

    pub(super) fn of_tags(tags: &[String]) -> Option<Self> {
        let vague = Self::of_symbol(meaning(tags)?);
        let is_slope =
            matches!(vague, Self::Fill(fill) if fill.tile().is_some_and(|it| it.slope().is_some()));
        let is_named = |tile: &&Tile| tags.iter().any(|tag| are_alike(tag, &format!("{tile:?}")));
        let named =
            Tile::ALL.iter().filter(|tile| is_slope && tile.slope().is_some()).find(is_named);
        Some(named.map_or(vague, |&tile| Self::Fill(Fill::Tile(tile))))
    }

    pub(super) fn of_kind(tag: &str) -> Option<Self> {
        let (name, kind) = Kit::stock().kinds.iter().find(|(name, _)| are_alike(tag, name))?;
        Some(match kind.ground {
            None => Self::Kind(name),
            Some(Ground::Slope) => Self::Fill(Fill::Tile(Tile::SlopeUp)),
            Some(Ground::GentleSlope) => Self::Fill(Fill::Symbol(Tile::SlopeUp.symbol())),
            Some(Ground::Ladder) => Self::Fill(Fill::Tile(Tile::Ladder)),
            Some(Ground::Belt) => Self::Fill(Fill::Tile(Tile::BeltRight)),
            Some(Ground::Ice) => Self::Fill(Fill::Tile(Tile::Ice)),
            Some(_) => Self::Fill(Fill::Tile(Tile::Brick)),
        })
    }
}

/// Whether two names differ only in case and in what stands between their words.
pub(super) fn are_alike(one: &str, other: &str) -> bool {
    let is_heeded = |letter: &char| letter.is_alphanumeric();
    let [one, other] =
        [one, other].map(|it| it.chars().filter(is_heeded).map(|it| it.to_ascii_lowercase()));
    one.eq(other)
}
