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
        Self { kind, setting: setting.into(), cause: cause.to_string() }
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

    /// Puts the name of the enclosing setting in front of the path.
    #[must_use]
    pub fn within(mut self, parent: impl Display) -> Self {
        let dot = if self.setting.is_empty() || self.setting.starts_with('[') { "" } else { "." };
        self.setting = format!("{parent}{dot}{}", self.setting);
        self
    }

    /// The error for a `name` that is none of the `known` ones. It suggests the nearest.
    pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let lower = name.to_lowercase();
        let likeness = |known: &str| strsim::jaro_winkler(&lower, &known.to_lowercase());
        let nearest = known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
        let hint = nearest.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
        Self::invalid("", format!("unknown {what} `{name}`{hint}"))
    }
}
