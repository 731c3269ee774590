//! Characters, rules and proofs, through the public API.

mod course;
mod mistiming;
mod moving;
mod proving;
mod rules;
mod solving;
