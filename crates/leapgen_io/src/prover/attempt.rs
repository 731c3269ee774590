//! What came of a search, in a designer's words.

use std::fmt;

use leapgen_core::Error;
use leapgen_motion::{Level, NoRoute};

use super::{Frame, Reached};
use crate::TextLevel;
use crate::text_level::Cue;

/// A search for a route through a drawn level. It displays as its answer, with what it aimed for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    /// The level as it was played, in one chunk. It has a proof if there is a route.
    pub level: Level,
    /// What the search left out or assumed, each as a sentence for the designer.
    pub warnings: Vec<String>,
    /// Where the search stopped, if it failed.
    pub no_route: Option<NoRoute>,
    pub(super) aim: String,
    /// What a yes does not cover.
    pub(super) caveats: Vec<String>,
    pub(super) frame: Frame,
    #[cfg_attr(not(feature = "pictures"), expect(dead_code, reason = "only a picture shows it"))]
    pub(super) reached: Reached,
}

impl Attempt {
    /// The level with its proof, or an error that says where the search stopped.
    pub fn proven(self) -> Result<Level, Error> {
        match self.no_route {
            None => Ok(self.level),
            Some(_) => Err(Error::impossible("", self)),
        }
    }
}

impl fmt::Display for Attempt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { level, frame, aim, .. } = self;
        let from =
            frame.place(level.chunks.first().map(|it| it.start.position).unwrap_or_default());
        let Some(NoRoute { nearest, out_of_budget, ticks, .. }) = self.no_route else {
            let ticks = level.tape().count();
            let seconds = ticks as f64 / f64::from(level.recipe.controller().tick_rate());
            write!(f, "route found from {from}: {ticks} ticks ({seconds:.1} s) to {aim}")?;
            return self.caveats.iter().try_for_each(|caveat| write!(f, ", {caveat}"));
        };
        let why = if out_of_budget { "budget; a larger one may find a route" } else { "options" };
        let place = frame.place(nearest);
        write!(
            f,
            "no route: it got as far as {place}, and after {ticks} ticks ran out of {why}. "
        )?;
        write!(f, "It aimed for {aim}, from {from}")
    }
}

/// Each sort of cell that is not played as a game would have it: how many there are, what is done
/// with them, and why.
fn unplayed(drawing: &TextLevel) -> impl Iterator<Item = (String, &'static str, &'static str)> {
    let cues = |wanted: fn(&Cue) -> bool| drawing.cues.iter().filter(|it| wanted(&it.1)).count();
    let still = "the level does not say how they move; in text, a line such as `E = walker` or \
        `x = saw` does";
    let sorts = [
        (drawing.ignored_enemies.len(), ["enemy", "enemies"], "ignored", still),
        (drawing.ignored_hazards.len(), ["cell of a hazard", "cells of hazards"], "ignored", still),
        (
            cues(|it| matches!(it, Cue::Kind { .. })),
            ["cell of an unknown kind", "cells of unknown kinds"],
            "ignored",
            "only the stock kinds are known here",
        ),
        (
            cues(|it| matches!(it, Cue::Chance(_))),
            ["chance cell", "chance cells"],
            "taken as there",
            "only a generator that lays the level as a room rolls for them",
        ),
        (
            cues(|it| matches!(it, Cue::Generate)),
            ["cell to generate", "cells to generate"],
            "taken as air",
            "only a generator that lays the level as a room fills them",
        ),
    ];
    sorts.into_iter().filter(|it| it.0 > 0).map(|(count, [one, many], done, why)| match count {
        1 => (format!("1 {one} is"), done, why),
        _ => (format!("{count} {many} are"), done, why),
    })
}

pub(super) fn left_out(drawing: &TextLevel) -> Vec<String> {
    unplayed(drawing).map(|(cells, done, why)| format!("{cells} {done}: {why}")).collect()
}

pub(super) fn caveats(drawing: &TextLevel) -> Vec<String> {
    let words = ["if"].into_iter().chain(std::iter::repeat("and"));
    unplayed(drawing)
        .zip(words)
        .map(|((cells, done, _), word)| format!("{word} {cells} {done}"))
        .collect()
}
