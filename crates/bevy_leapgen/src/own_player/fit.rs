//! What was measured of a game's player, and how well a stock character matches it.

use std::fmt;
use std::sync::Arc;

use leapgen_core::{DVec2, Settings};
use leapgen_io::write_config;
use leapgen_motion::Platformer;
use leapgen_motion::guest::Lacks;

/// A character that moves as a game's [`OwnPlayer`](crate::OwnPlayer) does, and a little worse.
///
/// Print it for a report in words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// What levels are built for.
    pub character: Platformer,
    /// The player and the character, side by side.
    pub measures: Vec<Measure>,
    /// The player's `running`, `stalling`, `turnaround`, `standing` and `tapped` jumps: its place
    /// after each tick, in tiles from where it took off.
    pub jumps: Vec<(&'static str, Vec<DVec2>)>,
    /// What else was seen, in sentences.
    pub notes: Vec<String>,
    pub(crate) physique: Physique,
    /// As a pilot's likeness of it has them.
    pub(super) lag: usize,
    pub(super) rises: [Arc<[[f32; 2]]>; 2],
}

/// One figure of a game's player and of the character that is fitted to it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// What it is, such as `jump height` or `jump reach`.
    pub name: &'static str,
    /// What it is in.
    pub unit: &'static str,
    /// The player's.
    pub player: f64,
    /// The character's.
    pub fitted: f64,
}

/// What is needed to follow a player, and is no part of a character.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Physique {
    /// The world units in a tile that it was measured among.
    pub(crate) tile_size: f32,
    /// From its `Transform` to the centre of its body, in tiles.
    pub(crate) offset: DVec2,
    /// It must be thrown this many times as fast as the character to go as high.
    pub(crate) throw: f32,
    pub(crate) lacks: Lacks,
}

impl Measure {
    /// By what share of the player's figure the character's is larger.
    pub fn error(&self) -> f64 {
        (self.fitted - self.player) / self.player.abs().max(f64::EPSILON)
    }
}

impl Fit {
    /// The character as the text of a RON preset.
    pub fn preset(&self) -> String {
        write_config(&self.character)
    }

    /// A speck that touches nothing, for a player of which nothing is known yet.
    pub(super) fn unknown(tile_size: f32, tick_rate: u32) -> Self {
        let character = Platformer::default()
            .with(|it| (it.width, it.height, it.tick_rate) = (0.1, 0.1, tick_rate));
        let physique = Physique { tile_size, throw: 1.0, ..Physique::default() };
        let (measures, jumps, notes, lag, rises) = Default::default();
        Self { character, measures, jumps, notes, physique, lag, rises }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, unit, player, fitted } = self;
        write!(f, "{name}: {player:.2} {unit}, fitted as {fitted:.2}")?;
        // A share of next to nothing says nothing.
        if player.abs() >= 0.5 { write!(f, " ({:+.1}%)", 100.0 * self.error()) } else { Ok(()) }
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Platformer { width, height, .. } = self.character;
        write!(f, "The player is {width:.2} tiles wide and {height:.2} tall.")?;
        self.measures.iter().try_for_each(|measure| write!(f, "\n  {measure}"))?;
        self.notes.iter().try_for_each(|note| write!(f, "\n  {note}"))
    }
}
