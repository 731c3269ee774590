//! Pictures of the places that get a boost or a prize.

use leapgen_core::{Curve, Error, IVec2, choices, settings};

use crate::floor::{Floor, Lanes};

/// The most rows, and the most columns, of a picture.
const LARGEST: usize = 16;

const MOST_PATTERNS: usize = 256;

choices! {
    /// What a [`Pattern`] places.
    pub enum Special {
        /// A boost on `S` that throws the hopper to the tile `T`.
        Boost,
        /// A boost on `S`, marked as risky, that throws the hopper at `T` or at the hole `O`, with
        /// a treasure on the way. The player can still steer one lane aside. It is placed only
        /// where every route can avoid it.
        RiskyBoost,
        /// Coins along the hop from `S` to `T`, or one coin on `S` if there is no `T`.
        Coins,
        /// A treasure on `S`.
        Treasure,
    }
}

settings! {
    /// A picture of tiles and holes, and what is placed where the track looks like it.
    pub struct Pattern {
        /// The name of the items that it places.
        name: String = String::new();
        /// Rows of equal length, the farthest first. X is a tile, - a hole, and . anything. S is
        /// the tile that gets the special. T is a tile to aim at, and O a hole to aim at.
        picture: Vec<String> = ["T", "-", "-", "S"].map(String::from).into();
        /// Whether it also matches with left and right swapped.
        mirror: bool = true;
        /// The chance that a match is used. Only tiles that a route comes to can match.
        probability: Curve = 0.5.into(), 0.0..=1.0, "";
        /// What is placed.
        place: Special = Special::Boost;
        /// The coins along the arc to the target.
        coins: u32 = 3, 0..=16, "coins";
    }
}

impl Pattern {
    pub(crate) fn stock() -> Vec<Self> {
        let new = |name: &str, picture: &[&str], place, probability| Self {
            name: name.into(),
            picture: picture.iter().map(|&row| row.into()).collect(),
            place,
            probability,
            ..Self::default()
        };
        let later = |probability| Curve::from([(40.0, 0.0), (120.0, probability)]);
        vec![
            new("straight", &["T", "-", "-", "S"], Special::Boost, 0.3.into()),
            new("diagonal", &["...T", "..-.", ".-..", "S..."], Special::Boost, 0.15.into()),
            new("lure", &[".XO", "..-", ".-.", "...", "S.."], Special::RiskyBoost, later(0.03)),
            new("islet", &["-.-", "-S-", "---"], Special::Treasure, 0.08.into()),
        ]
    }
}

/// A pattern, one way round, ready to be matched. Cells are counted from `S`.
pub(crate) struct Stencil {
    /// Which of the patterns it is.
    pub pattern: usize,
    pub target: Option<IVec2>,
    /// The cells that matter, and whether each is a tile.
    cells: Vec<(IVec2, bool)>,
}

impl Stencil {
    /// Reads every pattern. The error names the first that cannot work.
    pub fn all(patterns: &[Pattern]) -> Result<Vec<Self>, Error> {
        if patterns.len() > MOST_PATTERNS {
            let cause = format!("{} are more than the limit of {MOST_PATTERNS}", patterns.len());
            return Err(Error::invalid("patterns", cause));
        }
        let mut stencils = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let stencil = Self::read(index, pattern)
                .map_err(|cause| Error::invalid(format!("patterns[{index}].picture"), cause))?;
            let mirrored = pattern.mirror.then(|| stencil.mirrored()).flatten();
            stencils.extend([stencil].into_iter().chain(mirrored));
        }
        Ok(stencils)
    }

    fn read(index: usize, pattern: &Pattern) -> Result<Self, String> {
        let symbols = symbols(&pattern.picture)?;
        let find = |wanted: &str| -> Vec<_> {
            symbols.iter().copied().filter(|&(_, symbol)| wanted.contains(symbol)).collect()
        };
        let [(start, _)] = find("S")[..] else {
            return Err("it needs exactly one S, the tile that gets the special".into());
        };
        let target = match (pattern.place, &find("TO")[..]) {
            (_, [_, _, ..]) => return Err("it has more than one target, T or O".into()),
            (Special::Boost, [] | [(_, 'O')]) => {
                return Err("a Boost needs a T, the tile that it lands on".into());
            }
            (Special::RiskyBoost, []) => return Err("a RiskyBoost needs a target, T or O".into()),
            (_, [(target, _)]) if target.y <= start.y => {
                return Err("the target must be ahead of S, in a row above it".into());
            }
            (_, targets) => targets.first().map(|&(target, _)| target - start),
        };
        let cells = find("XT-O").into_iter().map(|(at, it)| (at - start, matches!(it, 'X' | 'T')));
        Ok(Self { pattern: index, target, cells: cells.collect() })
    }

    /// `None` if it is the same both ways round, so that it does not get two chances.
    fn mirrored(&self) -> Option<Self> {
        let flip = |cell: IVec2| cell.with_x(-cell.x);
        let cells: Vec<_> = self.cells.iter().map(|&(cell, tile)| (flip(cell), tile)).collect();
        let target = self.target.map(flip);
        let same = target == self.target && cells.iter().all(|cell| self.cells.contains(cell));
        (!same).then_some(Self { pattern: self.pattern, target, cells })
    }

    /// The tiles of a row that can be its `S`. Beside the track there are holes, and nothing
    /// matches past the segment's end.
    pub fn matches(&self, floor: &Floor, y: i32) -> Lanes {
        let mut fits = floor.row(y).reached.0;
        for &(cell, tile) in &self.cells {
            let Some(row) = floor.rows.get((y + cell.y) as usize) else { return Lanes(0) };
            let tiles = row.tiles.seen_from(cell.x);
            fits &= if tile { tiles } else { !tiles };
        }
        Lanes(fits)
    }
}

/// Each cell of a picture with its symbol, in capitals. Up is forward.
fn symbols(picture: &[String]) -> Result<Vec<(IVec2, char)>, String> {
    let length = |row: &String| row.trim().chars().count();
    let width = picture.first().map_or(0, length);
    if picture.len().max(width) > LARGEST {
        return Err(format!("it is larger than {LARGEST} by {LARGEST}"));
    }
    let mut symbols = Vec::new();
    for (line, row) in (1..).zip(picture) {
        if length(row) != width {
            let found = length(row);
            return Err(format!(
                "it is ragged: row {line} has {found} cells, and row 1 has {width}"
            ));
        }
        for (column, symbol) in (1..).zip(row.trim().chars()) {
            if !"X-.STO".contains(symbol.to_ascii_uppercase()) {
                return Err(format!(
                    "`{symbol}` in row {line}, column {column} is none of X (tile), - (hole), \
                     . (anything), S, T and O"
                ));
            }
            symbols.push((IVec2::new(column, -line), symbol.to_ascii_uppercase()));
        }
    }
    Ok(symbols)
}
