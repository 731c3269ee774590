//! How much of each kind of thing and ground levels hold.

use std::collections::{BTreeMap, BTreeSet};

use leapgen_core::{Chunk, Tile};

use super::{Measures, Summary};

/// How many there are of each name. A name of which there is none is left out.
pub(crate) type Counts = BTreeMap<String, u32>;

/// What is counted.
#[derive(Clone, Copy)]
pub(crate) enum Census {
    /// Things, by the name of their kind.
    Things,
    /// The cells of special ground.
    Ground,
}

impl Census {
    pub(crate) const ALL: [Self; 2] = [Self::Things, Self::Ground];

    /// Its name in JSON.
    pub(crate) fn name(self) -> &'static str {
        ["things", "ground"][self as usize]
    }

    pub(crate) fn label(self) -> &'static str {
        ["things in a level", "cells in a level"][self as usize]
    }

    pub(super) fn count(self, chunks: &[&Chunk]) -> Counts {
        let mut counts = Counts::new();
        let mut add = |name: &str| *counts.entry(name.into()).or_default() += 1;
        for chunk in chunks {
            match self {
                Self::Things => chunk.things.iter().for_each(|thing| add(&thing.name)),
                Self::Ground => chunk.tiles.iter().filter_map(|it| ground(it.1)).for_each(&mut add),
            }
        }
        counts
    }

    /// For each name that any level has: its count over all levels, and how many of them have it.
    pub(crate) fn summaries(self, levels: &[Measures]) -> Vec<(&str, Summary, usize)> {
        let names = levels.iter().flat_map(|level| level.counts(self).keys());
        let summary = |name| {
            let counts = levels.iter().map(|level| level.counts(self).get::<str>(name).copied());
            let summary = Summary::over(counts.clone().map(|it| it.unwrap_or(0).into()).collect())?;
            Some((name, summary, counts.flatten().count()))
        };
        BTreeSet::from_iter(names.map(String::as_str)).into_iter().filter_map(summary).collect()
    }
}

/// The name of the stock kind that lays this tile.
fn ground(tile: Tile) -> Option<&'static str> {
    match tile {
        Tile::Brick => Some("brick"),
        Tile::Ladder => Some("ladder"),
        Tile::Ice => Some("ice"),
        Tile::BeltLeft | Tile::BeltRight => Some("belt"),
        Tile::SlopeUp | Tile::SlopeDown => Some("slope"),
        _ => tile.slope().map(|_| "gentle_slope"),
    }
}
