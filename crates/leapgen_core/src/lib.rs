//! Seeds, distributions, settings and level data of the Leapgen level generators.

pub mod distributions;
pub mod placement;
mod seed;

pub use seed::{LevelRng, mix_seed, seeded};
