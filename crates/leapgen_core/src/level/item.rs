//! What a chunk holds besides tiles.

use glam::{DVec2, IVec2, Vec2};
use serde::{Deserialize, Serialize};

use super::Area;
use crate::things::{into_period, there_and_back};

/// Names one item, platform, thing or brick of a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ThingId {
    /// One of [`Chunk::items`](crate::Chunk::items).
    Item {
        /// The chunk's index.
        chunk: u32,
        /// The place in its list.
        index: u32,
    },
    /// One of [`Chunk::platforms`](crate::Chunk::platforms).
    Platform {
        /// The chunk's index.
        chunk: u32,
        /// The place in its list.
        index: u32,
    },
    /// One of [`Chunk::things`](crate::Chunk::things).
    Thing {
        /// The chunk's index.
        chunk: u32,
        /// The place in its list.
        index: u32,
    },
    /// A [`Tile::Brick`](crate::Tile::Brick).
    Brick {
        /// The chunk's index.
        chunk: u32,
        /// Its cell's column.
        x: i32,
        /// Its cell's row.
        y: i32,
    },
}

impl ThingId {
    /// The index of the chunk that holds the thing.
    pub fn chunk(self) -> u32 {
        let (Self::Item { chunk, .. }
        | Self::Platform { chunk, .. }
        | Self::Thing { chunk, .. }
        | Self::Brick { chunk, .. }) = self;
        chunk
    }
}

/// A steady walk to the right and back, set by the level's clock alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Patrol {
    /// How far it goes from its place, in tiles.
    pub distance: f32,
    /// The ticks for one trip there and back. With 0 it stands still.
    pub period: u32,
    /// The ticks of the trip that are already done at tick 0.
    pub phase: u32,
}

impl Patrol {
    /// A patrol with the given fields.
    pub fn new(distance: f32, period: u32, phase: u32) -> Self {
        Self { distance, period, phase }
    }

    /// How far it is from its place at a tick. Fractions of a tick are for drawing.
    #[inline]
    pub fn offset(&self, tick: f64) -> DVec2 {
        if self.period == 0 {
            return DVec2::ZERO;
        }
        let trip = into_period(tick + f64::from(self.phase), self.period) / f64::from(self.period);
        DVec2::X * f64::from(self.distance) * there_and_back(trip)
    }

    /// All that a thing at `area` ever covers.
    #[inline]
    pub fn sweep(&self, area: Area) -> Area {
        area.union(&area.moved(DVec2::X * f64::from(self.distance)))
    }
}

/// What an [`Item`] does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ItemKind {
    /// Collected by touch.
    Coin,
    /// Collected by touch, and rarer.
    Treasure,
    /// The contents of a [`Tile::Box`](crate::Tile::Box), collected by a bump from below.
    PowerUp,
    /// Deadly, unless it is stomped from above.
    Enemy,
    /// Touching it finishes the level.
    Goal,
    /// Marks a place on the route. It is collected by touch.
    Checkpoint,
    /// Throws a hopper that lands on its tile.
    Boost {
        /// From this tile to the one that it aims at.
        leap: IVec2,
        /// Whether it may throw the player off the track.
        risky: bool,
    },
    /// Scenery.
    Decoration,
}

/// Something in a level that is not ground: a pickup, an enemy, a flag, a tree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Item {
    /// What it does.
    pub kind: ItemKind,
    /// A designer's name for it, such as `tree` or `shield`. May be empty.
    pub name: String,
    /// Its centre, before any patrol.
    pub position: DVec2,
    /// Its width and height.
    pub size: Vec2,
    /// Its height over the floor, in a level that is seen from above.
    pub altitude: f32,
    /// How it moves.
    pub patrol: Patrol,
}

impl Item {
    /// A still item of the usual size for its kind, centred on `position`.
    pub fn new(kind: ItemKind, position: DVec2) -> Self {
        let size = match kind {
            ItemKind::Coin => Vec2::splat(0.7),
            ItemKind::Enemy => Vec2::new(0.75, 0.625),
            ItemKind::Goal => Vec2::new(1.0, 3.0),
            ItemKind::Checkpoint => Vec2::new(1.0, 2.0),
            _ => Vec2::ONE,
        };
        Self { kind, name: String::new(), position, size, altitude: 0.0, patrol: Patrol::default() }
    }

    /// A still item in the middle of a cell.
    pub fn in_cell(kind: ItemKind, cell: IVec2) -> Self {
        Self::new(kind, cell.as_dvec2() + 0.5)
    }

    /// A still item that stands on the bottom edge of a cell.
    pub fn standing(kind: ItemKind, cell: IVec2) -> Self {
        let mut item = Self::in_cell(kind, cell);
        item.position.y += f64::from(item.size.y - 1.0) / 2.0;
        item
    }

    /// What it covers at a tick.
    #[inline]
    pub fn area(&self, tick: u64) -> Area {
        Area::around(self.position + self.patrol.offset(tick as f64), self.size)
    }
}

/// What a [`Platform`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PlatformKind {
    /// Stays where it is.
    Solid,
    /// Follows its patrol, and carries what stands on it.
    Moving,
    /// Is gone after one landing.
    Crumbling,
    /// Throws a bouncing character higher.
    Spring,
}

/// A one-way platform that is not bound to the grid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Platform {
    /// Its centre, before any patrol.
    pub x: f64,
    /// Its top.
    pub y: f64,
    /// Its width.
    pub width: f32,
    /// What it does.
    pub kind: PlatformKind,
    /// Whether the tape lands on it.
    pub on_route: bool,
    /// How it moves.
    #[serde(default)]
    pub patrol: Patrol,
}

impl Platform {
    /// How thick platforms and [`Tile::OneWay`](crate::Tile::OneWay) planks are.
    pub const THICKNESS: f32 = 0.375;

    /// A still platform off the route, whose top has its middle at `top`.
    pub fn new(kind: PlatformKind, top: DVec2, width: f32) -> Self {
        Self { x: top.x, y: top.y, width, kind, on_route: false, patrol: Patrol::default() }
    }

    /// What it covers at a tick.
    #[inline]
    pub fn area(&self, tick: u64) -> Area {
        let center = DVec2::new(self.x, self.y - f64::from(Self::THICKNESS) / 2.0);
        let size = Vec2::new(self.width, Self::THICKNESS);
        Area::around(center + self.patrol.offset(tick as f64), size)
    }
}
