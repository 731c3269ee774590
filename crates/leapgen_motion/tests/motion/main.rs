//! Characters, rules and proofs, through the public API.

mod course;
mod moving;
mod proving;
mod rules;
mod solving;
