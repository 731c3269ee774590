//! Where a level is not as it was asked to be.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

use super::Chunk;

/// The share of a density that may be missing without a warning.
const TOLERANCE: f64 = 0.2;
/// Of n things, this many times √n may be missing by luck.
const LUCK: f64 = 1.5;

/// A setting that was not met in full. The level is sound all the same.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// The path of the setting, as in [`Error::setting`](crate::Error::setting). Empty when no
    /// one setting is to blame.
    pub setting: String,
    /// What fell short, in a designer's words.
    pub cause: String,
}

impl Warning {
    /// A warning with the given fields.
    pub fn new(setting: impl Into<String>, cause: impl Display) -> Self {
        Self { setting: setting.into(), cause: cause.to_string() }
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.setting.is_empty() { "" } else { ": " };
        write!(f, "{}{colon}{}", self.setting, self.cause)
    }
}

/// How far a chunk gave way, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Concession {
    /// The route is as hard as was asked, but there is less beside it, such as branches or enemies.
    FewerExtras,
    /// The route is easier than was asked.
    Easier,
    /// There is nothing but a way on.
    Plain,
}

impl Display for Concession {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::FewerExtras => "fewer extras",
            Self::Easier => "lower difficulty",
            Self::Plain => "a plain chunk",
        })
    }
}

/// How many of something a setting asked of a chunk, and how many the chunk got.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// The path of the setting.
    pub setting: String,
    /// How many it asked for. A density may ask for a part of one.
    pub asked: f64,
    /// How many there are.
    pub got: f64,
}

impl Chunk {
    /// Notes that `setting` asked for so many things here, and how many there are. It adds to what
    /// was noted before. [`Warnings`] judges the sum over all chunks.
    pub fn tally(&mut self, setting: &str, asked: f64, got: usize) {
        if asked > 0.0 || got > 0 {
            add(&mut self.tallies, setting, asked, got as f64);
        }
    }

    /// Notes that the chunk gave way this far, because `setting` could not be met.
    pub fn give_way(&mut self, step: Concession, setting: &str, cause: impl Display) {
        self.gave_way = self.gave_way.max(Some(step));
        let warning = Warning::new(setting, format!("{cause}; gave way to {step}"));
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

fn add(tallies: &mut Vec<Tally>, setting: &str, asked: f64, got: f64) {
    match tallies.iter_mut().find(|it| it.setting == setting) {
        Some(tally) => (tally.asked, tally.got) = (tally.asked + asked, tally.got + got),
        None => tallies.push(Tally { setting: setting.into(), asked, got }),
    }
}

/// The warnings of any number of chunks, summed up. It keeps no chunk, so it can follow an endless run.
///
/// ```
/// # use leapgen_core::{Chunk, Warnings};
/// let mut chunk = Chunk::default();
/// chunk.tally("enemies", 2.0, 1);
/// assert_eq!(Warnings::from_iter([&chunk]).list(), []);
///
/// let run = Warnings::from_iter([&chunk; 10]);
/// assert_eq!(run.list()[0].to_string(), "enemies: 50% short: 10 of the 20 that it asks for");
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Warnings {
    chunks: u64,
    gave_way: u64,
    tallies: Vec<Tally>,
    repeats: Vec<Repeat>,
}

/// The chunks' own warnings about one setting.
#[derive(Clone, Debug, PartialEq)]
struct Repeat {
    /// That of the first chunk of those that gave way furthest.
    warning: Warning,
    chunk: u32,
    step: Option<Concession>,
    chunks: u64,
}

impl Warnings {
    /// Takes in one more chunk.
    pub fn add(&mut self, chunk: &Chunk) {
        self.chunks += 1;
        self.gave_way += u64::from(chunk.gave_way.is_some());
        self.add_tallies(&chunk.tallies);
        for (at, warning) in chunk.warnings.iter().enumerate() {
            if chunk.warnings[at + 1..].iter().all(|later| later.setting != warning.setting) {
                let (warning, step) = (warning.clone(), chunk.gave_way);
                self.add_repeat(Repeat { warning, chunk: chunk.index, step, chunks: 1 });
            }
        }
    }

    /// Takes in all that `other` has, such as the chunks of another seed.
    pub fn merge(&mut self, other: &Self) {
        self.chunks += other.chunks;
        self.gave_way += other.gave_way;
        self.add_tallies(&other.tallies);
        other.repeats.iter().for_each(|repeat| self.add_repeat(repeat.clone()));
    }

    /// How many chunks it has taken in.
    pub fn chunks(&self) -> u64 {
        self.chunks
    }

    /// How many of them gave way.
    pub fn gave_way(&self) -> u64 {
        self.gave_way
    }

    /// At most one warning for each setting: the chunks' own, and one for each [`Tally`] whose sum
    /// is over 20% short, by more than luck explains.
    pub fn list(&self) -> Vec<Warning> {
        let mut list: Vec<Warning> = self.tallies.iter().filter_map(shortfall).collect();
        for Repeat { warning, chunk, chunks, .. } in &self.repeats {
            let place = match chunks {
                1 => format!("chunk {chunk}"),
                _ => format!("chunk {chunk}; {chunks} of {} chunks in all", self.chunks),
            };
            let cause = format!("{} ({place})", warning.cause);
            match list.iter_mut().find(|it| it.setting == warning.setting) {
                Some(short) => short.cause = format!("{}; {cause}", short.cause),
                None => list.push(Warning::new(&warning.setting, cause)),
            }
        }
        list
    }

    fn add_tallies(&mut self, tallies: &[Tally]) {
        tallies.iter().for_each(|it| add(&mut self.tallies, &it.setting, it.asked, it.got));
    }

    fn add_repeat(&mut self, new: Repeat) {
        match self.repeats.iter_mut().find(|it| it.warning.setting == new.warning.setting) {
            Some(old) if new.step > old.step => {
                *old = Repeat { chunks: old.chunks + new.chunks, ..new };
            }
            Some(old) => old.chunks += new.chunks,
            None => self.repeats.push(new),
        }
    }
}

fn shortfall(&Tally { ref setting, asked, got }: &Tally) -> Option<Warning> {
    let missing = asked - got;
    (missing > (TOLERANCE * asked).max(LUCK * asked.sqrt())).then(|| {
        let percent = 100.0 * missing / asked;
        Warning::new(
            setting,
            format!("{percent:.0}% short: {got} of the {asked:.0} that it asks for"),
        )
    })
}

impl<'a> FromIterator<&'a Chunk> for Warnings {
    fn from_iter<I: IntoIterator<Item = &'a Chunk>>(chunks: I) -> Self {
        let mut warnings = Self::default();
        chunks.into_iter().for_each(|chunk| warnings.add(chunk));
        warnings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(warnings: &Warnings) -> Vec<String> {
        warnings.list().iter().map(Warning::to_string).collect()
    }

    #[test]
    fn a_density_is_judged_by_its_sum_and_may_be_a_fifth_short() {
        let warns = |tallies: &[(f64, usize)]| {
            let mut warnings = Warnings::default();
            for &(asked, got) in tallies {
                let mut chunk = Chunk::default();
                chunk.tally("coins", asked, got);
                warnings.add(&chunk);
            }
            !warnings.list().is_empty()
        };
        assert!(warns(&[(100.0, 79)]) && !warns(&[(100.0, 80)]));
        assert!(warns(&[(8.0, 3)]) && !warns(&[(2.0, 0)]));
        assert!(!warns(&[(8.0, 3), (50.0, 50)]));
    }

    #[test]
    fn a_setting_is_named_once_by_the_chunk_that_gave_way_furthest() {
        let steps =
            [None, Some(Concession::Easier), Some(Concession::Plain), Some(Concession::Plain)];
        let chunk = |(index, step): (u32, Option<Concession>)| {
            let mut chunk = Chunk { index, ..Chunk::default() };
            step.into_iter().for_each(|step| chunk.give_way(step, "gap", "it is too wide"));
            chunk
        };
        let chunks: Vec<Chunk> = (0..).zip(steps).map(chunk).collect();
        let whole = Warnings::from_iter(&chunks);
        assert_eq!((whole.gave_way(), whole.chunks()), (3, 4));
        assert_eq!(
            texts(&whole),
            ["gap: it is too wide; gave way to a plain chunk (chunk 2; 3 of 4 chunks in all)"]
        );
        let mut merged = Warnings::from_iter(&chunks[..2]);
        merged.merge(&Warnings::from_iter(&chunks[2..]));
        assert_eq!(merged, whole);
    }
}
