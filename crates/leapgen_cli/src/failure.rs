//! How a command fails.

use std::io;
use std::process::ExitCode;

use leapgen_core::{Error, ErrorKind};
use leapgen_io::{FileError, FileErrorKind};

use crate::output::note;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) enum Failure {
    /// The answer is no: status 1.
    No(String),
    /// Bad input: status 2.
    BadInput(String),
    /// Whoever read the output has had enough, which is no fault.
    PipeClosed,
}

impl Failure {
    pub(crate) fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::No(message) => (1, message),
            Self::BadInput(message) => (2, message),
            Self::PipeClosed => return ExitCode::SUCCESS,
        };
        note(format_args!("error: {message}"));
        ExitCode::from(status)
    }

    /// The failure that an error of this `kind` is, in other words.
    pub(crate) fn of_kind(kind: ErrorKind, message: String) -> Self {
        if kind == ErrorKind::Invalid { Self::BadInput(message) } else { Self::No(message) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::of_kind(error.kind, error.to_string())
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        match error.kind {
            FileErrorKind::Unfinished => Self::No(error.to_string()),
            _ => Self::BadInput(error.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::PipeClosed,
            _ => Self::BadInput(format!("cannot write the output: {error}")),
        }
    }
}
