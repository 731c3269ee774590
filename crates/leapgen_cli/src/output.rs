//! Results and notes. `println!` panics on a closed pipe, so commands print through here.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::failure::{Failure, Outcome};

/// Writes a result to a file, or without one to standard output.
pub(crate) fn deliver(path: Option<&Path>, bytes: impl AsRef<[u8]>) -> Outcome {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => leapgen_io::write_atomically(path, bytes)?,
        None => io::stdout().write_all(bytes.as_ref()).and_then(|()| io::stdout().flush())?,
    }
    Ok(())
}

/// What the ending of an output stands for, in any letter case. A device or a pipe has none.
///
/// The error for an unknown ending lists the `known` ones, and ends with `advice`.
pub(crate) fn by_ending<T: Copy>(
    path: Option<&Path>,
    known: &[(&str, T)],
    advice: &str,
) -> Outcome<Option<T>> {
    let ending = path.and_then(Path::extension).filter(|it| !it.is_empty());
    let Some((path, ending)) = path.zip(ending) else { return Ok(None) };
    let found = known.iter().find(|it| ending.eq_ignore_ascii_case(it.0));
    if found.is_some() || path.exists() && !path.is_file() {
        return Ok(found.map(|it| it.1));
    }
    let list = Vec::from_iter(known.iter().map(|it| format!(".{}", it.0))).join(", ");
    let (file, ending) = (path.display(), ending.display());
    Err(Failure::BadInput(format!(
        "{file}: no format here has the ending `.{ending}`; use {list}{advice}"
    )))
}

/// Prints a line of the result.
pub(crate) fn say(line: impl Display) -> Outcome {
    deliver(None, format!("{line}\n"))
}

/// Prints a line to standard error.
pub(crate) fn note(line: impl Display) {
    // There is nowhere left to report that this failed.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Prints the first few warnings to standard error, and counts the rest.
pub(crate) fn warn(warnings: &[impl Display]) {
    const SHOWN: usize = 8;
    warnings.iter().take(SHOWN).for_each(|warning| note(format_args!("warning: {warning}")));
    if warnings.len() > SHOWN {
        note(format_args!("warning: and {} more", warnings.len() - SHOWN));
    }
}
