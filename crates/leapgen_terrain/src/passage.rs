//! Whether the character can get from one piece onto and over the next.
//!
//! Joins are judged column by column, from the character's [`Reach`]. The inside of a piece that
//! has ground at both its entry and its exit is judged by the solver, so it may need any move.

use std::fmt;
use std::sync::Arc;

use leapgen_motion::Controller;

use crate::part::Part;
use crate::picture::{FAR, Opening, Picture};
use crate::reach::Reach;

/// The rows over its head that a body needs to jump a gap.
const HEADROOM: i32 = 2;

/// Where the route is in the last column so far. Heights are over the join to the next piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Footing {
    /// The height of the last floor.
    pub(crate) floor: i32,
    /// The columns since that floor.
    pub(crate) gap: i32,
    /// The bottom of the opening that it is in.
    pub(crate) low: i32,
    /// The top of that opening.
    pub(crate) high: i32,
}

impl Footing {
    pub(crate) const FLAT: Self = Self { floor: 0, gap: 0, low: 0, high: FAR };

    fn on(opening: &Opening) -> Self {
        Self { floor: opening.low, gap: 0, low: opening.low, high: opening.high }
    }

    fn raised(self, by: i32) -> Self {
        let raise = |height: i32| if height.abs() == FAR { height } else { height + by };
        Self { floor: self.floor + by, low: raise(self.low), high: raise(self.high), ..self }
    }
}

/// A way over a piece.
#[derive(Clone, Copy)]
pub(crate) struct Way {
    pub(crate) end: Footing,
    /// The widest gap on it, as a share of the widest that the character can jump there.
    pub(crate) strain: f32,
}

/// Why the filter does not let one piece follow another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Refusal {
    Rule,
    Run,
    Height,
    Gap(i32),
    Rise(i32),
    Blocked,
    Inside,
    Kind,
    DeadEnd,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule => write!(f, "`forbidden` lists the pair"),
            Self::Run => write!(f, "it would pass its `longest_run`"),
            Self::Height => write!(f, "it does not fit between `lowest` and `highest`"),
            Self::Gap(width) => write!(f, "the character cannot jump a gap of {width} there"),
            Self::Rise(height) => write!(f, "the character cannot climb a step of {height}"),
            Self::Blocked => write!(f, "there is no room for the character's body"),
            Self::Inside => write!(f, "the solver found no way over it with enough `slack`"),
            Self::Kind => write!(f, "it holds a kind that the character cannot use"),
            Self::DeadEnd => write!(f, "every way on from it leads to a dead end"),
        }
    }
}

/// What the character can do with an alphabet.
pub(crate) struct Passage {
    pub(crate) reach: Reach,
    /// For each piece with ground at both ends, whether the solver got over it.
    solved: Vec<Option<Result<(), Refusal>>>,
}

impl Passage {
    pub(crate) async fn study(
        controller: &dyn Controller,
        reach: Reach,
        parts: &[Arc<Part>],
    ) -> Self {
        let mut solved = Vec::new();
        for part in parts {
            let picture = &part.picture;
            let (last, entry) = (picture.columns.len() - 1, picture.entry);
            let anchored = picture.has_floor(0, entry) && picture.has_floor(last, picture.exit);
            let flat = entry == picture.exit && (0..=last).all(|x| picture.has_floor(x, entry));
            solved.push(if part.lacks.is_some() {
                Some(Err(Refusal::Kind))
            } else if anchored && !flat || part.is_staged() {
                Some(part.rehearsal(controller, &reach).await.map(drop).ok_or(Refusal::Inside))
            } else {
                None
            });
        }
        Self { reach, solved }
    }

    /// The ways over a piece: the one that ends on its exit first, and then the lowest.
    pub(crate) fn ways(
        &self,
        from: Footing,
        piece: usize,
        picture: &Picture,
    ) -> Result<Vec<Way>, Refusal> {
        let mut ways = vec![Way { end: from.raised(picture.entry), strain: 0.0 }];
        match (self.solved[piece], &picture.columns[..]) {
            (Some(Err(refusal)), _) => return Err(refusal),
            (Some(Ok(())), [first, .., last]) => {
                let at = |column: &[Opening], height| -> Vec<Opening> {
                    column.iter().copied().filter(|it| it.footing && it.low == height).collect()
                };
                let strain = self.through(&ways, &at(first, picture.entry))?[0].strain;
                let ends = at(last, picture.exit).into_iter();
                ways = ends.map(|opening| Way { end: Footing::on(&opening), strain }).collect();
            }
            (_, columns) => {
                for column in columns {
                    ways = self.through(&ways, column)?;
                }
            }
        }
        ways.iter_mut().for_each(|way| way.end = way.end.raised(-picture.exit));
        ways.sort_by_key(|way| ((way.end.floor, way.end.gap) != (0, 0), way.end.low, way.end.gap));
        Ok(ways)
    }

    /// Takes some ways one column further. At least one is left, or else it is refused.
    fn through(&self, ways: &[Way], column: &[Opening]) -> Result<Vec<Way>, Refusal> {
        let (mut onward, mut refusal) = (Vec::<Way>::new(), Refusal::Blocked);
        for (way, opening) in ways.iter().flat_map(|way| column.iter().map(move |it| (way, it))) {
            match self.enter(way.end, opening) {
                Ok(Way { end, strain }) => {
                    let strain = strain.max(way.strain);
                    match onward.iter_mut().find(|known| known.end == end) {
                        Some(known) => known.strain = known.strain.min(strain),
                        None => onward.push(Way { end, strain }),
                    }
                }
                Err(why) if refusal == Refusal::Blocked => refusal = why,
                Err(_) => {}
            }
        }
        if onward.is_empty() { Err(refusal) } else { Ok(onward) }
    }

    /// The route never flies over a floor, so it leaves no hollow behind that is too deep to climb.
    fn enter(&self, from: Footing, opening: &Opening) -> Result<Way, Refusal> {
        let (rows, rise) = (self.reach.cells.y, opening.low - from.floor);
        let gap = from.gap + i32::from(!opening.footing);
        let cramped = !opening.footing && gap > 1 && opening.high < from.floor + rows + HEADROOM;
        if cramped || from.high.min(opening.high) - from.low.max(opening.low) < rows {
            return Err(Refusal::Blocked);
        }
        let widest = self.reach.widest(rise).ok_or(Refusal::Rise(rise))?;
        if gap > widest {
            return Err(Refusal::Gap(gap));
        }
        let (end, widest) = match opening.footing {
            true => (Footing::on(opening), widest),
            false => (
                Footing { gap, low: opening.low, high: opening.high, ..from },
                self.reach.widest(rise.max(0)).unwrap_or(0),
            ),
        };
        Ok(Way { end, strain: (gap as f32 / widest.max(1) as f32).min(1.0) })
    }
}
