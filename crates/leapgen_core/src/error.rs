//! The error that settings and generators give.

use std::fmt::Display;

/// Why there is no level, and which setting to change.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{setting}{}{cause}", if .setting.is_empty() { "" } else { ": " })]
#[non_exhaustive]
pub struct Error {
    /// What sort of failure this is.
    pub kind: ErrorKind,
    /// The path of the setting, such as `character.jump_height` or `regions[2].slack`.
    /// Empty when no one setting is to blame.
    pub setting: String,
    /// What is wrong, in a designer's words.
    pub cause: String,
    /// Changes that together were found to give a level. The end of `cause` spells them out.
    pub advice: Vec<Advice>,
}

/// Another value for one setting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// The path of the setting.
    pub setting: String,
    /// The value in RON, as `--set` takes it.
    pub value: String,
}

impl Advice {
    /// Advice with the given fields.
    pub fn new(setting: impl Into<String>, value: impl Display) -> Self {
        Self { setting: setting.into(), value: value.to_string() }
    }
}

/// The sorts of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value is malformed, out of range, or contradicts another.
    Invalid,
    /// The values are well formed, but no level can be made with them.
    Impossible,
    /// This attempt failed, and another with new random numbers may succeed.
    Unlucky,
    /// A generator or controller panicked.
    Panicked,
}

impl Error {
    /// An error of any kind.
    pub fn new(kind: ErrorKind, setting: impl Into<String>, cause: impl Display) -> Self {
        Self { kind, setting: setting.into(), cause: cause.to_string(), advice: Vec::new() }
    }

    /// An [`ErrorKind::Invalid`] error.
    pub fn invalid(setting: impl Into<String>, cause: impl Display) -> Self {
        Self::new(ErrorKind::Invalid, setting, cause)
    }

    /// An [`ErrorKind::Impossible`] error.
    pub fn impossible(setting: impl Into<String>, cause: impl Display) -> Self {
        Self::new(ErrorKind::Impossible, setting, cause)
    }

    /// An [`ErrorKind::Unlucky`] error. Name the setting to change should every attempt fail.
    pub fn unlucky(setting: impl Into<String>, cause: impl Display) -> Self {
        Self::new(ErrorKind::Unlucky, setting, cause)
    }

    /// Gives the error its advice, and says it at the end of the cause.
    #[must_use]
    pub fn advising(mut self, advice: Vec<Advice>) -> Self {
        for (at, Advice { setting, value }) in advice.iter().enumerate() {
            let lead = if at == 0 { "; it works with" } else { " and" };
            self.cause += &format!("{lead} `{setting}={value}`");
        }
        Self { advice, ..self }
    }

    /// Puts the name of the enclosing setting in front of the path.
    #[must_use]
    pub fn within(mut self, parent: impl Display) -> Self {
        let dot = if self.setting.is_empty() || self.setting.starts_with('[') { "" } else { "." };
        self.setting = format!("{parent}{dot}{}", self.setting);
        self
    }

    /// The error for a `name` that is none of the `known` ones. It suggests one that is near, or
    /// else lists them if they are few.
    pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let (lower, known) = (name.to_lowercase(), Vec::from_iter(known));
        let likeness = |known: &str| strsim::jaro_winkler(&lower, &known.to_lowercase());
        let near = known.iter().filter(|known| is_near(&lower, &known.to_lowercase()));
        let hint = match near.max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
            Some(near) => format!("; did you mean `{near}`?"),
            None if (1..=MOST_LISTED).contains(&known.len()) => {
                format!("; expected one of {}", known.join(", "))
            }
            None => String::new(),
        };
        Self::invalid("", format!("unknown {what} `{name}`{hint}"))
    }
}

const MOST_LISTED: usize = 8;

/// Whether two names differ by a few slips of the finger, or one is whole words or the start of the other.
fn is_near(a: &str, b: &str) -> bool {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    let slips = (long.len() / 3).min(2);
    let has_word = |word| long.split('_').any(|other| other == word);
    long.len() - short.len() <= slips && strsim::osa_distance(a, b) <= slips
        || short.len() >= 3 && short.split('_').all(has_word)
        || short.len() >= 4 && long.starts_with(short)
}
