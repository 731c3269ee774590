//! One piece of a level, with its proof.

use std::sync::LazyLock;

use glam::{DVec2, IVec2};
use serde::{Deserialize, Serialize};

use super::{Area, Grid, Input, Item, Palette, Platform, State, Tape, ThingId, Tile, Zone};
use super::{Concession, Tally, Warning};
use crate::plan::Stage;
use crate::things::Thing;

/// One piece of a level. A level is a run of chunks that do not overlap.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Chunk {
    /// Its place in the run, from 0.
    pub index: u32,
    /// Its cells, which also give its place and size.
    pub tiles: Grid<Tile>,
    /// Platforms that are not bound to the grid.
    pub platforms: Vec<Platform>,
    /// Pickups, enemies, flags and scenery.
    pub items: Vec<Item>,
    /// The edges that cannot be crossed.
    pub walls: Walls,
    /// From where it is seen.
    pub view: View,
    /// How its parts look.
    pub zones: Vec<Zone>,
    /// Whether the level ends here. Its tape must then touch a [`Goal`](crate::ItemKind::Goal).
    pub last: bool,
    /// Where the tape starts: where the tape of the chunk before it ends.
    pub start: State,
    /// The inputs that take the character from `start` into `exit`.
    pub tape: Tape,
    /// Where the body's centre must be when the tape ends.
    pub exit: Area,
    /// Other ways through parts of the chunk.
    pub branches: Vec<Branch>,
    /// What the replay of the tape found. `None` on a chunk that has no proof.
    pub proof: Option<Proof>,
    /// The least time, in seconds, by which any jump of the tape may come early or late.
    /// `None` where the generator does not measure it.
    pub tightest_jump: Option<f32>,
    /// How the generator came by each cell, for pictures. May be empty.
    pub marks: Grid<Mark>,
    /// The named pieces that it is made of, left to right. May be empty.
    pub pieces: Vec<Piece>,
    /// Whatever the generator wants to remember for the next chunk.
    pub carry: Vec<i64>,
    /// How far it gave way, if it could not be made as asked. Its `warnings` say why.
    pub gave_way: Option<Concession>,
    /// The settings that it does not meet. [`Warnings`](crate::Warnings) sums up those of a level.
    pub warnings: Vec<Warning>,
    /// What each density or count asked of it, and what it got.
    pub tallies: Vec<Tally>,
    /// The platforms, enemies, hazards and pickups of a kit. They stay within a tile of the chunk.
    pub things: Vec<Thing>,
    /// The ticks after which all that moves in it repeats, as the proof checks. 0 makes no such claim.
    pub beat: u32,
    /// The parts of the level's [plan](crate::plan) that it holds, in order.
    pub stages: Vec<Stage>,
    /// Whether a player that a game moves itself has finished it. It is not stored in files.
    #[serde(skip)]
    pub rehearsed: bool,
}

impl Chunk {
    /// An empty chunk of `size` cells, whose bottom left cell is `origin`.
    pub fn new(origin: IVec2, size: IVec2) -> Self {
        Self { tiles: Grid::new(origin, size), ..Self::default() }
    }

    /// The rectangle that it covers.
    #[inline]
    pub fn area(&self) -> Area {
        self.tiles.area()
    }

    /// The tape's input at a tick of the level's clock, if the tape covers it.
    pub fn input(&self, tick: u64) -> Option<Input> {
        self.tape.get(usize::try_from(tick.checked_sub(self.start.tick)?).ok()?).copied()
    }

    /// The states of the proof in which a character may be put: its rests, or in a chunk that has
    /// neither things nor a beat, its landings.
    pub fn respawns(&self) -> &[State] {
        match &self.proof {
            Some(proof) if self.things.is_empty() && self.beat == 0 => &proof.landings,
            Some(proof) => &proof.rests,
            None => &[],
        }
    }

    /// The palette of the zone nearest to a point, or the default where there are no zones.
    pub fn palette(&self, point: DVec2) -> &Palette {
        static PLAIN: LazyLock<Palette> = LazyLock::new(Palette::default);
        let distance = |zone: &Zone| zone.area.distance(point);
        // Of zones that overlap, the later one wins.
        let nearest = self.zones.iter().rev().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        nearest.map_or(&PLAIN, |zone| &zone.palette)
    }
}

/// The edges of a chunk that cannot be crossed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Walls {
    /// The left edge, and its line above and below the chunk.
    pub left: bool,
    /// The right edge, and its line above and below the chunk.
    pub right: bool,
    /// The top edge.
    pub top: bool,
}

impl Walls {
    /// How far side walls go on above and below their chunk, in tiles.
    const OVERHANG: f64 = 64.0;

    /// The walls as blocks one tile thick, just outside `area`.
    pub fn blocks(self, area: Area) -> impl Iterator<Item = Area> {
        let (low, high) = (area.min.y - Self::OVERHANG, area.max.y + Self::OVERHANG);
        let side = |x| Area { min: DVec2::new(x, low), max: DVec2::new(x + 1.0, high) };
        let top = Area { min: area.min.with_y(area.max.y), max: area.max + DVec2::Y };
        [(self.left, side(area.min.x - 1.0)), (self.right, side(area.max.x)), (self.top, top)]
            .into_iter()
            .filter_map(|(there, block)| there.then_some(block))
    }
}

/// From where a level is seen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum View {
    /// From the side: y is height, and solid tiles block.
    #[default]
    Side,
    /// From above: y is forward, and solid tiles are the floor.
    Above,
}

/// What the replay of a tape found.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Proof {
    /// The state after the last tick.
    pub end: State,
    /// The body's centre after each tick.
    #[serde(with = "super::packed::path")]
    pub path: Vec<DVec2>,
    /// The state on each landing. The tape can be taken up from any of them.
    pub landings: Vec<State>,
    /// What was collected, stomped, crumbled or broken, each with its tick.
    pub used: Vec<(u64, ThingId)>,
    /// A rectangle that holds the body on every tick.
    pub reach: Area,
    /// Where the tape sets off from a standstill that nothing ever disturbs. Whoever gets there at
    /// any time can wait for the same tick of the [`beat`](Chunk::beat), and go on by the tape.
    ///
    /// A tape that never stands still, such as a bouncer's, has its safe landings here instead.
    /// It is empty in a chunk that has neither things nor a beat.
    #[serde(default)]
    pub rests: Vec<State>,
}

/// A route that leaves the main one and comes back to it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Branch {
    /// The ticks of the chunk's tape that are played before this tape takes over.
    pub fork: u32,
    /// The inputs from the fork into `exit`.
    pub tape: Tape,
    /// Where the body must stand when the tape ends: a floor that the main route stands on later.
    pub exit: Area,
    /// The body's centre after each tick, filled in by the proof.
    #[serde(default, with = "super::packed::path")]
    pub path: Vec<DVec2>,
    /// The place of an item that its tape collects, as the proof checks.
    #[serde(default)]
    pub prize: Option<DVec2>,
}

impl Branch {
    /// A branch with the given fields.
    pub fn new(fork: u32, tape: Tape, exit: Area) -> Self {
        Self { fork, tape, exit, path: Vec::new(), prize: None }
    }
}

/// How a generator came by a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Mark {
    /// Nothing to tell.
    #[default]
    None,
    /// The route stands on it, or a random walk laid it.
    Walked,
    /// The body passes through it, so it must stay clear.
    Reserved,
    /// It was added to keep the level passable.
    Patched,
}

/// One named piece of terrain.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Piece {
    /// The piece's name.
    pub state: String,
    /// The name of the decoration that was drawn for it.
    pub decoration: String,
    /// Its first column.
    pub x: i32,
    /// Its number of columns.
    pub width: u32,
}

impl Piece {
    /// A piece with the given fields.
    pub fn new(
        state: impl Into<String>,
        decoration: impl Into<String>,
        x: i32,
        width: u32,
    ) -> Self {
        Self { state: state.into(), decoration: decoration.into(), x, width }
    }
}
