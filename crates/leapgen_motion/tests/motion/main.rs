//! Characters, rules and proofs, through the public API.

mod course;
mod kindness;
mod moving;
mod obstacles;
mod proving;
mod rules;
mod solving;
