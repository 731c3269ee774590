//! Terrain, through the public API.

mod alphabets;
mod extremes;
mod filtering;
mod learning;
mod mistakes;
mod paper;
mod runs;
mod scenery;
