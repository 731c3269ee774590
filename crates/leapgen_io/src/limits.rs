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
/// The cells of a level that is read, or that the command writes.
pub const CELLS: usize = 1 << 26;
/// The things in one chunk of a level that is read.
pub const THINGS: usize = 4096;
/// The cells of a map for Tiled or LDtk.
pub const EXPORT_CELLS: usize = 1 << 19;
/// The cells of a text level that are left to chance or to a generator.
pub const OPEN_CELLS: usize = 1 << 20;
/// The pixels of a picture.
pub const PIXELS: usize = 256_000_000;
/// The symbols of a legend.
pub const SYMBOLS: usize = 1024;
/// The size of a map that is read, with all the files that it names, in bytes.
pub const MAP_BYTES: usize = 128 << 20;
/// The tilesets, templates and levels that it keeps in other files.
pub const MAP_FILES: usize = 4096;
/// Its XML tags or JSON objects.
pub const MAP_ELEMENTS: usize = 1 << 21;
/// Its cells, in all the levels that are read together.
pub const MAP_CELLS: usize = 1 << 22;
/// The cells of all its layers, each of which unpacks to four bytes.
pub const MAP_LAYER_CELLS: usize = 1 << 24;
/// The layers of one of its levels. Their groups may be nested as deep as [`NESTING`].
pub const MAP_LAYERS: usize = 1024;
/// The different tiles that one of its levels uses.
pub const MAP_TILES: usize = 1 << 16;
/// Its objects or entities.
pub const MAP_OBJECTS: usize = 1 << 17;
/// The steps that laying it takes: a few for each cell that is filled, and each letter of a class or property.
pub const MAP_WORK: usize = 1 << 25;

pub(crate) fn check_size(file: &str, size: usize, limit: usize) -> Result<(), FileError> {
    if size <= limit {
        return Ok(());
    }
    Err(FileError::invalid(file, format!("the file is over the limit of {} MiB", limit >> 20)))
}
