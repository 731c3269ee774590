//! The components of a level's entities. Observe them to add art and behaviour.

use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::things::{Motion, Movement, Shape, Thing};
use leapgen_core::{Area, Chunk, DVec2, Item, Palette, Patrol, Platform, ThingId, Tile};

/// The root of one chunk's entities, which are its grandchildren. Its `Transform` is at the
/// chunk's bottom left corner.
#[derive(Component, Clone, Debug)]
#[non_exhaustive]
pub struct LevelChunk {
    /// The level entity.
    pub level: Entity,
    /// All of the chunk's data, with the game's edits and without the bricks that are broken.
    pub chunk: Arc<Chunk>,
    /// The world units in a tile.
    pub tile_size: f32,
}

/// On every block, tile, platform, item and thing. Its `Transform` is at the part's centre.
#[derive(Component, Clone, Debug)]
#[non_exhaustive]
pub struct LevelPart {
    /// The level entity.
    pub level: Entity,
    /// The chunk that it is in.
    pub chunk: Arc<Chunk>,
    /// What it covers in level coordinates, before any motion. A bar lies level.
    pub area: Area,
    /// The world units in a tile.
    pub tile_size: f32,
}

impl LevelPart {
    /// Its width and height, in world units.
    pub fn size(&self) -> Vec2 {
        self.area.size().as_vec2() * self.tile_size
    }

    /// The palette at its place.
    pub fn palette(&self) -> &Palette {
        self.chunk.palette(self.area.center())
    }

    /// Its centre relative to its chunk, in world units.
    pub(crate) fn translation(&self, offset: DVec2) -> Vec2 {
        (self.area.center() + offset - self.chunk.area().min).as_vec2() * self.tile_size
    }
}

/// A rectangle of like tiles, merged. With the `rapier` feature it has a collider, which is a
/// sensor for hazards, ladders and floors seen from above. A box, brick or slope is one cell.
#[derive(Component, Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LevelBlock {
    /// What it is made of.
    pub tile: Tile,
}

/// One tile that is not empty. Spawned only with [`Streaming::tile_entities`](crate::Streaming::tile_entities).
#[derive(Component, Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LevelTile {
    /// What it is.
    pub tile: Tile,
    /// Its cell, in level coordinates.
    pub cell: IVec2,
}

impl LevelTile {
    /// The tile `offset` cells away, for joining art up. Past the edge of the chunk, the edge repeats.
    pub fn neighbor(&self, part: &LevelPart, offset: IVec2) -> Tile {
        let tiles = &part.chunk.tiles;
        tiles.get((self.cell + offset).clamp(tiles.origin(), tiles.origin() + tiles.size() - 1))
    }
}

/// A platform that is not bound to the grid. Despawn it, and it is gone for the characters too.
#[derive(Component, Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LevelPlatform {
    /// Its name in the level.
    pub id: ThingId,
    /// What it is.
    pub platform: Platform,
}

/// A pickup, enemy, flag or decoration. Despawn it, and it is gone for the characters too.
#[derive(Component, Clone, Debug)]
#[non_exhaustive]
pub struct LevelItem {
    /// Its name in the level.
    pub id: ThingId,
    /// What it is.
    pub item: Item,
}

/// On a power-up whose box was opened, and on a checkpoint that was passed.
/// Other items are despawned when they are used up.
#[derive(Component, Clone, Copy, Debug, Default)]
pub struct Spent;

/// On a part that moves with the level's clock.
#[derive(Component, Clone)]
pub(crate) struct Moving {
    motion: Motion,
    /// Whether it reaches from its place to where the motion is.
    is_bar: bool,
}

impl Moving {
    pub(crate) fn patrol(Patrol { distance, period, phase, .. }: Patrol) -> Option<Self> {
        (period > 0).then(|| {
            let mut motion = Motion::default();
            (motion.movement, motion.path) = (Movement::Shuttle, vec![Vec2::X * distance]);
            (motion.period, motion.phase) = (period, phase);
            Self { motion, is_bar: false }
        })
    }

    pub(crate) fn thing(Thing { motion, shape, .. }: &Thing) -> Option<Self> {
        (motion.movement != Movement::Still)
            .then(|| Self { motion: motion.clone(), is_bar: *shape == Shape::Bar })
    }

    /// `transform`, moved to where the part is at a tick.
    pub(crate) fn place(&self, part: &LevelPart, tick: f64, mut transform: Transform) -> Transform {
        let mut offset = self.motion.offset(tick);
        if self.is_bar {
            transform.rotation = Quat::from_rotation_z(offset.to_angle() as f32);
            offset /= 2.0;
        }
        transform.with_translation(part.translation(offset).extend(transform.translation.z))
    }
}
