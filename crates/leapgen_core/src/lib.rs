//! Seeds, distributions, settings and level data of the Leapgen level generators.

mod seed;

pub use seed::{LevelRng, mix_seed, seeded};
