//! How a character runs and stops, and so how much floor it needs before a drawn piece.

use leapgen_core::{Area, Chunk, DVec2, IVec2, Input, Tile};

use super::Layout;
use super::park::settle;
use crate::{Controller, Run, Scene, breathe};

/// The longest skid that room is made for, in tiles.
const LONGEST_SKID: f64 = 24.0;
/// The ground between where a character waits and the first thing, in tiles.
const LEAD: f64 = 2.0;
/// The least time that it takes to run across an apron, in seconds.
const BREATH: f64 = 0.55;
/// The ground that it has to stop on, besides its skid.
const SPARE: f64 = 0.25;
/// A search's budget for each column of a course, as a multiple of the time to run across one.
const EFFORT: f64 = 36.0;
/// The most ticks for each column, besides a few runs across it. It bounds a slow character's study.
const MOST_TICKS: f64 = 1500.0;

/// How a character runs and stops, and what is asked of its tapes.
#[derive(Clone, Copy, Default)]
pub struct Gait {
    /// Its top speed, in tiles a second.
    pub speed: f64,
    /// How far it slides on from that speed, in tiles.
    pub skid: f64,
    /// Whether it ever comes to a standstill.
    pub stops: bool,
    /// The ticks that it takes to run one tile, from a standstill.
    pub pace: f64,
    /// The columns and rows that the body needs.
    pub cells: IVec2,
    /// In seconds.
    pub slack: f32,
    /// In ticks.
    pub beat: u32,
}

/// The ticks that a search may spend on a course of so many columns, at `pace` ticks for each.
pub fn budget(pace: f64, columns: i32) -> u64 {
    ((pace * EFFORT).min(pace * 4.0 + MOST_TICKS) * f64::from(columns + 2)) as u64
}

/// Where the body's centre is when it stands on `width` columns from the cell `floor`.
pub fn standing_on(controller: &dyn Controller, floor: IVec2, width: i32) -> Area {
    // Low enough that the body must stand on this very floor.
    let waist = DVec2::Y * (f64::from(controller.body().size.y) / 2.0 - 0.25);
    Area::of_cells(floor, IVec2::new(width, 1)).moved(waist)
}

impl Gait {
    /// Runs the character along a floor for two seconds, and lets go.
    pub async fn measure(controller: &dyn Controller, slack: f32, beat: u32) -> Self {
        let (corner, size, body) = (IVec2::new(-8, -1), IVec2::new(256, 1), controller.body());
        let mut floor = Chunk::new(corner, size);
        floor.tiles.fill(corner, size, Tile::Solid);
        let (chunks, mut run) = ([&floor], Run::new(body.standing(DVec2::ZERO)));
        let (mut speed, rate) = (0.0, f64::from(controller.tick_rate()));
        for _ in 0..2 * controller.tick_rate() {
            let before = run.state.position.x;
            run.step(controller, Scene::new(&chunks), Input::RIGHT);
            speed = (run.state.position.x - before) * rate;
            breathe().await;
        }
        let from = run.state.position.x;
        let (end, ticks) = settle(controller, Scene::new(&chunks), run).await;
        let skid = ticks.map_or(0.0, |_| (end.position.x - from).clamp(0.0, LONGEST_SKID));
        let pace = (2.0 * rate / from.max(0.1)).max(rate / 9.0);
        Self { speed, skid, stops: ticks.is_some(), pace, cells: body.cells(), slack, beat }
    }

    /// The columns of an apron.
    pub fn apron(&self) -> i32 {
        (self.mark() + f64::from(self.cells.x) / 2.0 + LEAD).max(self.speed * BREATH).ceil() as i32
    }

    /// How far into an apron the character stops.
    pub(super) fn mark(&self) -> f64 {
        (self.skid + SPARE).max(f64::from(self.cells.x) / 2.0 + 0.5).floor() + 0.5
    }

    /// Where the way over a layout ends: on its last apron, clear of its things and of its edge.
    pub fn far_side(&self, controller: &dyn Controller, layout: &Layout) -> Area {
        let (apron, clear) = (self.apron(), (self.cells.x + 1) / 2);
        let floor = IVec2::new(layout.size().x - apron + clear, layout.exit);
        standing_on(controller, floor, (apron - clear - 1).max(1))
    }
}
