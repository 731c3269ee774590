//! Characters, rules and proofs, through the public API.

mod course;
mod giving_way;
mod mistiming;
mod moving;
mod proving;
mod rules;
mod solving;
