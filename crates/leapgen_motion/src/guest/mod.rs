//! For a player that a game moves itself: a *guest* in the level.
//!
//! It is public only for `bevy_leapgen`, and not supported.

mod shadow;
mod stand_in;

pub use shadow::{Shadow, fresh_starts, sure_footing};
pub(crate) use stand_in::rehearse;
pub use stand_in::{Lacks, Rehearse};

pub use crate::players::observer::Likeness;
pub use crate::players::pilot::Pilot;
