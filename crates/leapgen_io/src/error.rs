//! The error that readers and writers give.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use leapgen_core::Error;

/// What is wrong with a file, and where. It displays as `file:line:column: field: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct FileError {
    /// What sort of failure this is.
    pub kind: FileErrorKind,
    /// The file's name.
    pub file: String,
    /// The line and the column, both from 1, where they are known.
    pub place: Option<(usize, usize)>,
    /// The path of the field, such as `regions[2].slack`. Empty when no one field is to blame.
    pub field: String,
    /// What is wrong, in a designer's words.
    pub cause: String,
}

/// The sorts of [`FileError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileErrorKind {
    /// The file is malformed, past a limit, or holds a value that is out of range.
    Invalid,
    /// The file is of a newer version than this one reads.
    Newer,
    /// The level is well formed, but its tape does not finish it.
    Unfinished,
    /// Saving would overwrite a change that was made outside.
    ChangedOutside,
    /// There is no such file.
    NotFound,
    /// The system could not read or write the file.
    System,
}

impl FileError {
    /// An error of any kind, with no place and no field.
    pub fn new(kind: FileErrorKind, file: impl Into<String>, cause: impl Display) -> Self {
        let (file, cause) = (file.into(), cause.to_string());
        Self { kind, file, place: None, field: String::new(), cause }
    }

    pub(crate) fn invalid(file: &str, cause: impl Display) -> Self {
        Self::new(FileErrorKind::Invalid, file, cause)
    }

    pub(crate) fn of_setting(file: &str, error: Error) -> Self {
        Self { field: error.setting, ..Self::invalid(file, error.cause) }
    }

    pub(crate) fn of_system(path: &Path, verb: &str, error: &io::Error) -> Self {
        let kind = match error.kind() {
            io::ErrorKind::NotFound => FileErrorKind::NotFound,
            _ => FileErrorKind::System,
        };
        Self::new(kind, path.display().to_string(), format!("cannot {verb} the file: {error}"))
    }

    pub(crate) fn of_json(file: &str, text: &str, error: &serde_json::Error) -> Self {
        let (line, column) = (error.line(), error.column());
        let place = format!(" at line {line} column {column}");
        let mut cause = in_plain_words(error.to_string().replace(&place, ""));
        if error.is_eof() {
            cause = "the file ends too early".into();
        } else if cause == "expected value" {
            cause = "this is not JSON, which has no comments, bare words or NaN".into();
        }
        // serde_json counts columns in bytes, and keeps no path: a bad value's key is the last before it.
        let lines = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len);
        let offset = text.floor_char_boundary(lines.sum::<usize>() + column.saturating_sub(1));
        let key =
            text[..offset].rsplit_once("\":").and_then(|(before, _)| before.rsplit('"').next());
        let field = key.filter(|_| cause.starts_with("invalid ")).unwrap_or_default().into();
        Self { field, ..Self::invalid(file, cause) }.at(text, offset)
    }

    pub(crate) fn newer(file: &str, found: impl Display, known: u32) -> Self {
        let cause = format!(
            "the file is of version {found}, which is newer than this Leapgen reads ({known}); \
             update Leapgen"
        );
        Self::new(FileErrorKind::Newer, file, cause)
    }

    /// The same error, placed at a byte `offset` of the file's `text`.
    pub(crate) fn at(self, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
        Self { place: Some((before.matches('\n').count() + 1, column)), ..self }
    }
}

/// serde's message, without the names of Rust's numbers.
pub(crate) fn in_plain_words(cause: String) -> String {
    let names = [("u8 u32 u64 usize i8 i32 i64", "a whole number"), ("f32 f64", "a number")];
    let reword = |(types, words): (&str, &str)| {
        let start =
            types.split(' ').find_map(|name| cause.strip_suffix(&format!("expected {name}")));
        start.map(|start| format!("{start}expected {words}"))
    };
    names.into_iter().find_map(reword).unwrap_or(cause)
}

impl Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        if let Some((line, column)) = self.place {
            write!(f, ":{line}:{column}")?;
        }
        if !self.field.is_empty() {
            write!(f, ": {}", self.field)?;
        }
        write!(f, ": {}", self.cause)
    }
}
