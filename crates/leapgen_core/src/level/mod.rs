//! Levels as plain data.
//!
//! Everything is in *level coordinates*: tiles, with x to the right and y up. The cell `(x, y)`
//! covers `x..x + 1` and `y..y + 1`. Positions are the centres of things, in `f64`, which stays
//! exact however long a run goes on.

mod area;
mod chunk;
mod grid;
mod item;
mod packed;
mod palette;
mod state;
mod tape;
mod tile;
mod warning;

pub use area::Area;
pub use chunk::{Branch, Chunk, Mark, Piece, Proof, View, Walls};
pub use grid::Grid;
pub use item::{Item, ItemKind, Patrol, Platform, PlatformKind, ThingId};
pub use palette::{Palette, Rgb, Zone};
pub use state::{State, Status};
pub use tape::{Input, Tape};
pub use tile::Tile;
pub use warning::{Concession, Tally, Warning, Warnings};
