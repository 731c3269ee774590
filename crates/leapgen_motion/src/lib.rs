//! Characters, proofs, and the one way from settings to a proven level.
//!
//! A [`Controller`] moves a character one tick, through rapier's character controller. A [`Run`]
//! adds the rules of a level: pickups, enemies, hazards and the goal. A [`Generator`] drafts
//! chunks with their tapes, and a [`Recipe`] hands out only those whose tape it has replayed.

mod act;
mod advice;
mod character;
mod collision;
mod controller;
mod figure;
mod generator;
#[doc(hidden)]
pub mod guest;
mod heat;
mod job;
mod kinds;
mod ladder;
mod level;
mod locks;
mod partners;
mod pending;
mod plain;
mod platformer;
pub mod players;
mod recipe;
mod replay;
mod rests;
mod rules;
mod run;
mod scene;
mod shortlist;
mod sieve;
mod slack;
mod solver;
#[doc(hidden)]
pub mod staging;

pub use act::Act;
pub use character::AnyCharacter;
pub use collision::{Jostle, Obstacle, Surroundings, Touch};
pub use controller::{Body, Contact, Controller};
pub use generator::{AnyGenerator, Generator};
pub use job::{Frontier, Job};
pub use kinds::{Kinds, Usable};
pub use level::Level;
pub use partners::Partners;
pub use pending::{Pending, breathe, finish};
pub use platformer::Platformer;
pub use recipe::Recipe;
pub use replay::{ReplayError, ReplayFault};
pub use run::{Event, Run, simulated_ticks};
pub use scene::Scene;
pub use solver::{NoRoute, Place, Solver, Survey, leftmost_start};
