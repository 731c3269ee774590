//! What the character can do, found by having the solver run it over test courses.

use leapgen_core::{Area, Chunk, DVec2, Error, IVec2, Tape, Tile};
use leapgen_motion::staging::{Gait, budget};
use leapgen_motion::{Controller, Run, Scene, Solver};

use crate::picture::Picture;
use crate::{Terrain, TerrainPiece};

/// No wider gap is tried, in tiles.
const WIDEST: i32 = 20;
/// No higher step is tried, in tiles.
const HIGHEST: i32 = 8;
/// The drops that are tried. Any other counts as the next shallower one.
const DROPS: [i32; 2] = [-2, -5];
/// The columns of ground before a test, besides the body's own, and after it.
const RUN_UP: i32 = 3;
const RUN_OUT: i32 = 24;

/// The jumps that the character makes with the slack that is asked for.
pub(crate) struct Reach {
    /// Rises, highest first, each with the widest gap before it that can be jumped.
    widest: Vec<(i32, i32)>,
    /// The ticks that it takes to run one tile.
    pub(crate) pace: f64,
    pub(crate) slack: f32,
    strict: bool,
    /// Whether it clears two tiles of spikes, and so a walking enemy.
    pub(crate) dodges: bool,
    /// It is measured only if there is a beat.
    pub(crate) gait: Gait,
    /// The columns and rows that the body needs.
    pub(crate) cells: IVec2,
}

impl Reach {
    pub(crate) async fn measure(
        controller: &dyn Controller,
        terrain: &Terrain,
        beat: u32,
    ) -> Result<Self, Error> {
        let (slack, strict) = (terrain.slack.max(), terrain.strict_slack);
        let (rate, cells) = (f64::from(controller.tick_rate()), controller.body().cells());
        let mut reach = Self {
            widest: Vec::new(),
            pace: rate,
            slack,
            strict,
            dodges: false,
            gait: Gait::default(),
            cells,
        };
        let picture = |rows| Picture::read(&TerrainPiece::new("", rows, 1, 1));
        let flat = picture("XXXXXXXX")?;
        let Some(walk) = reach.cross(controller, &flat).await else {
            return Err(Error::impossible("character", "it cannot get along flat ground"));
        };
        reach.pace = (walk.len() as f64 / f64::from(flat.size().x + RUN_UP)).max(rate / 9.0);
        reach.dodges = reach.cross(controller, &picture("^^ XX")?).await.is_some();

        if beat > 0 {
            reach.gait = Gait { pace: reach.pace, ..Gait::measure(controller, slack, beat).await };
        }

        let mut highest = 0;
        while highest < HIGHEST && reach.jumps(controller, 0, highest + 1).await {
            highest += 1;
        }
        // What can be jumped to a ledge can be jumped to a lower one.
        let mut gap = 0;
        for rise in (0..=highest).rev().chain(DROPS) {
            while gap < WIDEST && reach.jumps(controller, gap + 1, rise).await {
                gap += 1;
            }
            reach.widest.push((rise, gap));
        }
        Ok(reach)
    }

    /// The widest gap that can be jumped to a floor `rise` tiles higher. `None` if that is too high.
    pub(crate) fn widest(&self, rise: i32) -> Option<i32> {
        self.widest.iter().rev().find(|known| known.0 >= rise).map(|known| known.1)
    }

    /// Whether a piece has a gap that is too wide even from its highest floor to its lowest.
    /// That spares a search that would fail only at the end of its budget.
    pub(crate) fn is_hopeless(&self, piece: &Picture) -> bool {
        let floors = piece.columns.iter().flatten().filter(|it| it.footing).map(|it| it.low);
        let drop = floors.clone().min().zip(floors.max()).map_or(0, |(low, high)| low - high);
        let gaps = piece.columns.split(|column| column.iter().any(|it| it.footing));
        let gap = gaps.map(<[_]>::len).max().unwrap_or(0) as i32;
        self.widest(drop - 1).is_some_and(|widest| widest < WIDEST && gap > widest)
    }

    /// The ticks that a search may spend on a course of so many columns.
    pub(crate) fn budget(&self, columns: i32) -> u64 {
        budget(self.pace, columns)
    }

    /// A way over a piece, from flat ground at its entry to flat ground at its exit.
    pub(crate) async fn cross(&self, controller: &dyn Controller, piece: &Picture) -> Option<Tape> {
        let mut course = self.course(piece.size(), piece.entry, piece.exit);
        piece.paint(&mut course.chunk.tiles, IVec2::ZERO);
        self.solve(controller, &course).await
    }

    async fn jumps(&self, controller: &dyn Controller, gap: i32, rise: i32) -> bool {
        let (entry, exit) = (2 - rise.min(0), 2 + rise.max(0));
        let mut course = self.course(IVec2::new(gap, 1), entry, exit);
        course.chunk.tiles.fill(IVec2::ZERO, IVec2::new(gap, 1), Tile::Water);
        self.solve(controller, &course).await.is_some()
    }

    /// Ground on both sides of a space of `size`, whose bottom left cell is (0, 0).
    fn course(&self, size: IVec2, entry: i32, exit: i32) -> Course {
        let (run_up, top) = (self.cells.x + RUN_UP, size.y.max(entry).max(exit));
        let corner = IVec2::new(-run_up, -1);
        let mut chunk = Chunk::new(corner, IVec2::new(run_up + size.x + RUN_OUT, top + 1));
        chunk.tiles.fill(corner, IVec2::new(run_up, entry + 1), Tile::Solid);
        chunk.tiles.fill(IVec2::new(size.x, -1), IVec2::new(RUN_OUT, exit + 1), Tile::Solid);
        chunk.exit = Area::of_cells(IVec2::new(size.x, exit), IVec2::new(RUN_OUT, self.cells.y));
        let start = DVec2::new(f64::from(self.cells.x) / 2.0 - f64::from(run_up), entry.into());
        Course { chunk, start, budget: self.budget(size.x + 2 * run_up) }
    }

    async fn solve(&self, controller: &dyn Controller, course: &Course) -> Option<Tape> {
        let (chunks, run) = ([&course.chunk], Run::new(controller.body().standing(course.start)));
        let solver =
            Solver::new(controller, Scene::new(&chunks)).slack(self.slack).strict(self.strict);
        solver.budget(course.budget).route(run, course.chunk.exit).await.ok()
    }
}

struct Course {
    chunk: Chunk,
    start: DVec2,
    budget: u64,
}
