//! Solving a chunk that runs from left to right.

use leapgen_core::{Area, Chunk, DVec2, Error, ItemKind};

use super::floor::stands_at;
use super::{Solver, leftmost_start};
use crate::{Job, Scene};

/// How early or late a jump may come, in seconds.
const SLACK: f32 = 0.05;

/// The search's budget, in seconds of play for each column.
const EFFORT: u64 = 40;

/// The width of the exit. The tape ends on reaching it, which leaves room for a run-up.
const EXIT_COLUMNS: f64 = 3.0;

impl Job {
    /// Finds a way from left to right through a chunk from [`blank`](Self::blank), and fills in
    /// its `tape`, its `exit` and, on a first chunk, its `start`.
    ///
    /// The way ends on the rightmost floor, or at the [`Goal`](ItemKind::Goal) of a `last` chunk.
    /// Each jump may come 0.05 s early or late. With no way, the error is [`Error::unlucky`].
    pub async fn solve(&self, chunk: &mut Chunk) -> Result<(), Error> {
        self.seen().is_last |= chunk.last;
        let (controller, area) = (self.controller(), chunk.area());
        let body = controller.body();
        let no_floor = || Error::unlucky("", "the chunk has no place to stand");
        if self.previous().is_none() {
            chunk.start = leftmost_start(body, chunk).ok_or_else(no_floor)?;
        }
        let mut bounds = area.grown(1e6);
        chunk.exit = match chunk.items.iter().find(|item| item.kind == ItemKind::Goal) {
            Some(goal) if chunk.last => goal.area(0),
            _ => {
                let mut columns = (area.min.x as i32..area.max.x as i32).rev();
                let last = columns.find_map(|x| stands_at(body, chunk, x).pop());
                let x = last.ok_or_else(no_floor)?.position.x;
                // What the next chunk holds must not matter to this tape.
                bounds.max.x = area.max.x;
                let floor_starts =
                    |back: &f64| stands_at(body, chunk, (x - back) as i32).is_empty();
                let width = [1.0, 2.0].into_iter().find(floor_starts).unwrap_or(EXIT_COLUMNS);
                Area {
                    min: DVec2::new(x + 0.5 - width, area.min.y),
                    max: DVec2::new(x + 0.5, area.max.y + f64::from(body.size.y)),
                }
            }
        };
        let chunks: Vec<&Chunk> = self.behind().chain([&*chunk]).collect();
        let budget = EFFORT * u64::from(controller.tick_rate()) * area.size().x as u64;
        let solver = Solver::new(controller, Scene::new(&chunks)).budget(budget).slack(SLACK);
        let route = solver.within(bounds).route(self.run(chunk), chunk.exit).await;
        chunk.tape = route.map_err(|no_route| Error::unlucky("", no_route))?;
        Ok(())
    }
}
