//! Weighted placement: where pickups, enemies and doors go, and which ones.
//!
//! - [`Slots`] draws places on a line or a grid, and keeps them apart.
//! - [`Table`] picks loot or a premade pattern.
//! - [`PoissonSpacing`] spreads events along a distance or a time.
//!
//! The method follows Ruben Torres Bonet, "Simple statistics for randomly positioning gameplay
//! elements" (2016).
//!
//! ```
//! use leapgen_core::placement::{Slots, Table};
//!
//! let mut rng = leapgen_core::seeded(7, "loot");
//! let loot = Table::new([("coin", 9.0), ("gem", 1.0)])?;
//! let mut floor = Slots::line([1.0, 1.0, 0.0, 4.0, 4.0, 1.0])?.keep_apart(1);
//! for slot in floor.draw_exactly(3, &mut rng)? {
//!     println!("a {} at {slot}", loot.pick(&mut rng));
//! }
//! # Ok::<(), leapgen_core::placement::PlacementError>(())
//! ```

mod poisson;
mod slots;
mod table;
#[cfg(test)]
mod tests;
mod weights;

pub use poisson::PoissonSpacing;
pub use slots::Slots;
pub use table::Table;

/// Why something cannot be placed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PlacementError {
    /// A weight is negative, infinite or not a number.
    #[error("weight {index} is {weight}, but a weight must be a finite number, 0 or more")]
    BadWeight {
        /// Which slot or entry.
        index: usize,
        /// The weight given.
        weight: f32,
    },
    /// A table has nothing to pick.
    #[error("a table needs at least one weight above 0")]
    NoWeight,
    /// An index is past the last slot or entry.
    #[error("there is no weight {index}: there are {len}")]
    OutOfRange {
        /// The index given.
        index: usize,
        /// How many there are.
        len: usize,
    },
    /// The weights of a grid do not make whole rows.
    #[error("{len} weights do not make whole rows of {width}")]
    RaggedGrid {
        /// Slots in a row.
        width: usize,
        /// How many weights were given.
        len: usize,
    },
    /// A damping factor is outside 0 to 1.
    #[error("the damping factor is {0}, but it must be from 0 to 1")]
    BadDamping(f32),
    /// More slots were asked for than fit.
    #[error("{wanted} slots were asked for, but only {fit} fit")]
    TooMany {
        /// How many were asked for.
        wanted: usize,
        /// How many fit.
        fit: usize,
    },
    /// The gaps of a [`PoissonSpacing`] make no sense.
    #[error(
        "the mean gap ({mean}) must be at least 0.001, and the least gap ({least}) from 0 to the mean"
    )]
    BadGaps {
        /// The mean gap given.
        mean: f32,
        /// The least gap given.
        least: f32,
    },
}
