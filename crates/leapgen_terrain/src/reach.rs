//! What the character can do, found by having the solver run it over test courses.

use leapgen_core::{Area, Chunk, DVec2, Error, IVec2, Tape, Tile};
use leapgen_motion::{Controller, Run, Scene, Solver};

use crate::picture::Picture;

/// No wider gap is tried, in tiles.
const WIDEST: i32 = 20;
/// No higher step is tried, in tiles.
const HIGHEST: i32 = 8;
/// The drops that are tried. Any other counts as the next shallower one.
const DROPS: [i32; 2] = [-2, -5];
/// The search's budget for each column of a course, as a multiple of the time to run across one.
const EFFORT: f64 = 36.0;

/// The jumps that the character makes with the slack that is asked for.
pub(crate) struct Reach {
    /// Rises, highest first, each with the widest gap before it that can be jumped.
    widest: Vec<(i32, i32)>,
    /// The ticks that it takes to run one tile.
    pace: f64,
    slack: f32,
    /// The columns and rows that the body needs.
    pub(crate) cells: IVec2,
}

impl Reach {
    pub(crate) async fn measure(controller: &dyn Controller, slack: f32) -> Result<Self, Error> {
        let (rate, cells) = (f64::from(controller.tick_rate()), controller.body().cells());
        let mut reach = Self { widest: Vec::new(), pace: rate, slack, cells };
        let length = 8;
        let flat = Picture::read(&crate::TerrainPiece::new("", &"X".repeat(length), 1, 1))?;
        let Some(walk) = reach.cross(controller, &flat).await else {
            return Err(Error::impossible("character", "it cannot get along flat ground"));
        };
        reach.pace = (walk.len() as f64 / (length as f64 + 4.0)).max(rate / 9.0);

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

    /// The ticks that a search may spend on a course of so many columns.
    pub(crate) fn budget(&self, columns: i32) -> u64 {
        (self.pace * EFFORT * f64::from(columns + 4)) as u64
    }

    /// A way over a piece, from flat ground at its entry to flat ground at its exit.
    pub(crate) async fn cross(&self, controller: &dyn Controller, piece: &Picture) -> Option<Tape> {
        let (mut course, corner) = self.course(piece.size(), piece.entry, piece.exit);
        piece.paint(&mut course.tiles, corner);
        self.solve(controller, &course, piece.entry, piece.exit).await
    }

    async fn jumps(&self, controller: &dyn Controller, gap: i32, rise: i32) -> bool {
        let (entry, exit) = (2 - rise.min(0), 2 + rise.max(0));
        let (mut course, corner) = self.course(IVec2::new(gap, 1), entry, exit);
        course.tiles.fill(corner, IVec2::new(gap, 1), Tile::Water);
        self.solve(controller, &course, entry, exit).await.is_some()
    }

    /// Ground on both sides of a space of `size`, and the space's bottom left cell.
    fn course(&self, size: IVec2, entry: i32, exit: i32) -> (Chunk, IVec2) {
        let (apron, top) = (self.cells.x + 2, size.y.max(entry).max(exit));
        let mut course = Chunk::new(IVec2::NEG_Y, IVec2::new(size.x + 2 * apron, top + 1));
        for (x, height) in [(0, entry), (apron + size.x, exit)] {
            course.tiles.fill(IVec2::new(x, -1), IVec2::new(apron, height + 1), Tile::Solid);
        }
        (course, IVec2::new(apron, 0))
    }

    async fn solve(
        &self,
        controller: &dyn Controller,
        course: &Chunk,
        entry: i32,
        exit: i32,
    ) -> Option<Tape> {
        let (body, width, apron) = (controller.body(), course.tiles.size().x, self.cells.x + 2);
        let start = body.standing(DVec2::new(f64::from(self.cells.x) / 2.0, entry.into()));
        let goal = Area::of_cells(IVec2::new(width - apron, exit), IVec2::new(apron, self.cells.y));
        let chunks = [course];
        let solver = Solver::new(controller, Scene::new(&chunks)).slack(self.slack);
        solver.budget(self.budget(width)).route(Run::new(start), goal).await.ok()
    }
}
