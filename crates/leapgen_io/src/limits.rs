//! How much a file may hold. Past a limit, the refusal comes at once.
//!
//! The values may rise in a later release.

use crate::FileError;

/// The size of a config, tuning, legend or text level, in bytes.
pub const TEXT_BYTES: usize = 16 << 20;
/// The size of a level JSON, and so of any file, in bytes.
pub const LEVEL_BYTES: usize = 256 << 20;
/// How deep the brackets of a config may be nested.
pub const NESTING: usize = 32;
/// The cells of a level that is read.
pub const CELLS: usize = 1 << 26;
/// The things in one chunk of a level that is read.
pub const THINGS: usize = 4096;
/// The cells of a map for Tiled or LDtk.
pub const EXPORT_CELLS: usize = 1 << 19;
/// The symbols of a legend.
pub const SYMBOLS: usize = 1024;

pub(crate) fn check_size(file: &str, size: usize, limit: usize) -> Result<(), FileError> {
    if size <= limit {
        return Ok(());
    }
    Err(FileError::invalid(file, format!("the file is over the limit of {} MiB", limit >> 20)))
}
