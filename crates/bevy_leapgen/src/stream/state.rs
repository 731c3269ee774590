//! What a game can read of a running level.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::{Area, Chunk, DVec2, Error, ThingId};
use leapgen_motion::{Contact, Recipe};

use super::clock::Clock;
use super::feed::Feed;
use super::rebuild::{Order, Rebuilt};
use super::space::Space;
use super::worker::Work;
use crate::own_player::Casting;
use crate::snapshot::Restoring;
use crate::{Snapshot, Streaming};

/// A level is light if its spawned chunks have no more colliders than this.
const LIGHT: usize = 2048;
/// In a heavier one, a part is near a focus within this many tiles.
const NEAR: f64 = 16.0;

/// What there is of a [`Level`](crate::Level) now. It is added with the level.
#[derive(Component, Default)]
pub struct LevelState {
    pub(crate) feed: Option<Feed>,
    /// The settings that were last acted on, whether or not they worked.
    pub(super) ordered: Option<Order>,
    /// The settings of `feed`.
    pub(super) running: Option<Order>,
    pub(super) rebuild: Option<Work<Rebuilt>>,
    pub(super) error: Option<Error>,
    /// The last valid value of the level's own.
    pub(super) streaming: Streaming,
    pub(crate) space: Space,
    /// Whether its chunks have moved in the world since rapier was last told.
    pub(crate) moved: bool,
    #[cfg(feature = "rapier")]
    pub(crate) physics: crate::physics::Membership,
    /// A snapshot whose chunks are yet to be ordered, and one whose chunks have just come.
    pub(crate) restoring: Option<Restoring>,
    pub(crate) restored: Option<Snapshot>,
    pub(crate) clock: Clock,
    pub(crate) used: BTreeMap<ThingId, u64>,
    /// Each focus's position and speed.
    pub(crate) focuses: Vec<(DVec2, f64)>,
    pub(crate) ready: bool,
    /// Set while files that hold its settings are on their way.
    pub(crate) awaiting_files: bool,
    /// From a player's `KinematicCharacterController`.
    pub(crate) contact: Option<Contact>,
    pub(crate) casting: Casting,
}

impl LevelState {
    /// Whether the ground around every focus is there. While it is not, characters and the
    /// level's clock wait, and so should anything else that the game moves.
    pub fn is_ready(&self) -> bool {
        self.ready
    }

    /// Whether new settings are being worked on, while the old level runs.
    pub fn is_rebuilding(&self) -> bool {
        self.rebuild.is_some() || self.restoring.is_some() || self.casting.work.is_some()
    }

    /// Why the latest settings gave no level, or no further chunk.
    pub fn error(&self) -> Option<&Error> {
        self.casting.error.as_ref().or(self.error.as_ref())
    }

    /// The settings of the level that is running: the last good ones.
    pub fn recipe(&self) -> Option<&Recipe> {
        self.feed.as_ref().map(|feed| &feed.source.recipe)
    }

    /// The chunks in memory, in order, spawned or not, with the game's edits.
    pub fn chunks(&self) -> impl DoubleEndedIterator<Item = &Arc<Chunk>> {
        self.feed.iter().flat_map(|feed| &feed.slots).map(|slot| &slot.chunk)
    }

    /// The chunk nearest to a point in level coordinates.
    pub fn chunk_at(&self, point: DVec2) -> Option<&Arc<Chunk>> {
        self.feed.as_ref().map(|feed| &feed.slots[feed.nearest(point)].chunk)
    }

    /// The level's clock.
    pub fn tick(&self) -> u64 {
        self.clock.tick
    }

    /// Whether a thing has been collected, stomped, crumbled, broken or despawned, and is not back.
    pub fn is_used(&self, id: ThingId) -> bool {
        let back = |&used: &u64| self.feed.as_ref()?.thing(id)?.back_at(used);
        self.used.get(&id).is_some_and(|used| back(used).is_none_or(|back| self.clock.tick < back))
    }

    /// The world position of a point in level coordinates.
    pub fn to_world(&self, point: DVec2) -> Vec2 {
        self.space.to_world(point).truncate()
    }

    /// The level coordinates of a world position.
    pub fn to_level(&self, point: Vec2) -> DVec2 {
        self.space.to_level(point)
    }

    /// Tells the parts that rapier must know of before it next steps: all of them, or in a level
    /// where that would take too long, those near a focus.
    pub(crate) fn urgent_parts(&self) -> impl Fn(Area) -> bool {
        let slots =
            self.feed.iter().flat_map(|feed| &feed.slots).filter(|slot| slot.live.is_some());
        let is_light = slots.map(|slot| slot.plan.ground).sum::<usize>() <= LIGHT;
        move |area| is_light || self.focuses.iter().any(|focus| area.distance(focus.0) <= NEAR)
    }

    /// How often the running level had been restarted.
    pub(crate) fn restarts(&self) -> Option<u32> {
        self.running.as_ref().map(|order| order.restarts)
    }

    /// The entity of an item, platform or thing, if it is spawned.
    pub fn entity(&self, id: ThingId) -> Option<Entity> {
        self.feed.as_ref()?.slot(id.chunk())?.live.as_ref()?.things.get(&id).copied()
    }
}
