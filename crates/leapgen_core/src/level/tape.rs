//! Inputs, one for each tick.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;

/// The controls during one tick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Input {
    /// -1 for left, 1 for right, or 0.
    pub x: i8,
    /// -1 for down, 1 for up, or 0.
    pub y: i8,
    /// Bit `n` is set while the controller's button `n` is held.
    pub buttons: u8,
}

impl Input {
    /// Nothing is held.
    pub const NONE: Self = Self::new(0, 0);
    /// Left is held.
    pub const LEFT: Self = Self::new(-1, 0);
    /// Right is held.
    pub const RIGHT: Self = Self::new(1, 0);
    /// The button that leaves the ground. Every controller lists it first.
    pub const JUMP: usize = 0;
    /// The most buttons that a controller can have.
    pub const MAX_BUTTONS: usize = 8;

    /// A direction, with no button.
    #[inline]
    pub const fn new(x: i8, y: i8) -> Self {
        Self { x: x.signum(), y: y.signum(), buttons: 0 }
    }

    /// The same input with a button held or let go.
    #[inline]
    #[must_use]
    pub const fn with(mut self, button: usize, held: bool) -> Self {
        let bit = if button < Self::MAX_BUTTONS { 1 << button } else { 0 };
        self.buttons = if held { self.buttons | bit } else { self.buttons & !bit };
        self
    }

    /// Whether a button is held.
    #[inline]
    pub const fn holds(self, button: usize) -> bool {
        button < Self::MAX_BUTTONS && self.buttons >> button & 1 == 1
    }
}

/// The inputs that take a character through a chunk, one for each tick.
///
/// As text, a tape is runs of a count and what is held: `L`, `R`, `U`, `D`, and the buttons from
/// `a` to `h`.
///
/// ```
/// # use leapgen_core::{Input, Tape};
/// let tape: Tape = "2R 1Ra 3".parse()?;
/// assert_eq!(tape[2], Input::RIGHT.with(Input::JUMP, true));
/// assert_eq!((tape.len(), tape.to_string().as_str()), (6, "2R 1Ra 3"));
/// assert!("2Q".parse::<Tape>().is_err() && "99999999999R".parse::<Tape>().is_err());
/// # Ok::<(), leapgen_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Tape(Vec<Input>);

impl Tape {
    /// The longest tape that is read from text: over 90 hours at 60 ticks a second.
    pub const MAX_TICKS: usize = 20_000_000;
}

impl Deref for Tape {
    type Target = Vec<Input>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Tape {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl From<Vec<Input>> for Tape {
    fn from(inputs: Vec<Input>) -> Self {
        Self(inputs)
    }
}

impl FromIterator<Input> for Tape {
    fn from_iter<I: IntoIterator<Item = Input>>(inputs: I) -> Self {
        Self(inputs.into_iter().collect())
    }
}

impl fmt::Display for Tape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, run) in self.chunk_by(Input::eq).enumerate() {
            let input = run[0];
            let axis = |value: i8, names: [&'static str; 3]| names[(value.signum() + 1) as usize];
            let (x, y) = (axis(input.x, ["L", "", "R"]), axis(input.y, ["D", "", "U"]));
            write!(f, "{}{}{x}{y}", if i == 0 { "" } else { " " }, run.len())?;
            for (_, letter) in ('a'..='h').enumerate().filter(|&(button, _)| input.holds(button)) {
                write!(f, "{letter}")?;
            }
        }
        Ok(())
    }
}

impl FromStr for Tape {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut inputs = Vec::new();
        for run in text.split_whitespace() {
            let bad = |cause: &str| Error::invalid("tape", format!("`{run}` {cause}"));
            let held = run.trim_start_matches(|letter: char| letter.is_ascii_digit());
            let count: usize = run[..run.len() - held.len()]
                .parse()
                .map_err(|_| bad("does not start with a number of ticks"))?;
            if count > Self::MAX_TICKS - inputs.len() {
                return Err(bad(&format!("takes the tape past {} ticks", Self::MAX_TICKS)));
            }
            let mut input = Input::NONE;
            for letter in held.chars() {
                match letter {
                    'L' => input.x = -1,
                    'R' => input.x = 1,
                    'D' => input.y = -1,
                    'U' => input.y = 1,
                    'a'..='h' => input = input.with(letter as usize - 'a' as usize, true),
                    _ => return Err(bad("holds something other than L, R, U, D or a to h")),
                }
            }
            inputs.resize(inputs.len() + count, input);
        }
        Ok(Self(inputs))
    }
}

impl From<Tape> for String {
    fn from(tape: Tape) -> Self {
        tape.to_string()
    }
}

impl TryFrom<String> for Tape {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}
