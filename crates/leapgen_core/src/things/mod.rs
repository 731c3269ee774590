//! Things that move, switch and hurt, as data.
//!
//! A [`Kit`] names [kinds](ThingKind) of thing, in tiles and seconds. A generator's [`Things`]
//! say which of them it uses. A chunk holds each [`Thing`] that was placed, in ticks. Where a
//! thing is depends on nothing but the level's clock, so a proof can include it.
//!
//! ```
//! use leapgen_core::things::Kit;
//! use leapgen_core::{Area, DVec2, Vec2};
//!
//! let mut saw = Kit::stock().kinds["saw"].thing("saw", 60, 240);
//! saw.position = DVec2::new(10.0, 2.0);
//! let body = Area::around(saw.position, Vec2::ONE);
//! assert!(saw.hits(0, body) && !saw.hits(u64::from(saw.motion.period) / 2, body));
//! ```

mod kind;
mod kit;
mod locks;
mod motion;
mod thing;

pub use kind::{Ground, Offset, Role, Shape, ThingKind};
pub use kit::{Kit, Things};
pub use motion::{Motion, Movement};
pub use thing::{Presence, Thing};

pub(crate) use motion::{into_period, there_and_back};

#[cfg(test)]
mod tests;
