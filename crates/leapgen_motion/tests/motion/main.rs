//! Characters, rules and proofs, through the public API.

mod course;
mod giving_way;
mod ground;
mod kindness;
mod mistiming;
mod moving;
mod obstacles;
mod proving;
mod rules;
mod solving;
mod things;
mod waiting;
