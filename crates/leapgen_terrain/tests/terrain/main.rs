//! Terrain, through the public API.

mod adventure;
mod alphabets;
mod extremes;
mod filtering;
#[path = "../../../leapgen_pathfirst/tests/pathfirst/glider.rs"]
mod glider;
mod kinds;
mod learning;
mod mistakes;
mod paper;
mod runs;
mod scenery;
