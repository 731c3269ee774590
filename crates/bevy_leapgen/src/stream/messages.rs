//! What streaming tells the game.

use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::{Chunk, Error};

/// A level has taken up its settings: for the first time, after a change, or on a restart.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct LevelStarted {
    /// The level entity.
    pub level: Entity,
    /// True if it begins at its start, and false if it goes on from where the player was.
    pub from_start: bool,
}

/// All of a chunk's entities are there.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct ChunkReady {
    /// The level entity.
    pub level: Entity,
    /// The [`LevelChunk`](crate::LevelChunk) entity.
    pub entity: Entity,
    /// The chunk.
    pub chunk: Arc<Chunk>,
}

/// The last of a chunk's entities is gone.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct ChunkRemoved {
    /// The level entity, which may be gone too.
    pub level: Entity,
    /// What was the [`LevelChunk`](crate::LevelChunk) entity.
    pub entity: Entity,
    /// The chunk's index.
    pub index: u32,
}

/// Settings were refused, or a generator failed or panicked. What there was of the level stays.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct GenerationFailed {
    /// The level entity.
    pub level: Entity,
    /// Why.
    pub error: Error,
}

/// The level and everything [`InLevel`](crate::InLevel) were moved, to keep `f32` precise.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct OriginMoved {
    /// The level entity.
    pub level: Entity,
    /// Add this to any other world position that should keep its place in the level.
    pub offset: Vec2,
}
