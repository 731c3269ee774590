//! Levels as maps for the Tiled and LDtk editors.

mod items;
mod ldtk;
mod map;
mod sheet;
mod stream;
mod things;
mod tiled;
mod tiles;

pub use ldtk::export_ldtk;
pub use tiled::{export_tiled, export_tmx};

/// A map for an editor, with the pictures that it refers to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// The map file's text.
    pub map: String,
    /// The name and the bytes of each PNG file, which must lie beside the map.
    pub pictures: Vec<(String, Vec<u8>)>,
}
