//! Whether a route forgives a person's timing among things that keep a beat.

use leapgen_core::things::Role;
use leapgen_core::{Area, Input, ThingId};

use super::Solver;
use crate::figure::{Figure, things_of};
use crate::shortlist::Shortlist;
use crate::slack::{Played, ticks};
use crate::{Body, Run};

/// What the route must also get past if it comes a little early or late.
pub(super) struct Leeway<'a> {
    body: Body,
    /// The ticks to each side.
    shift: u64,
    /// Each timed figure, with its sweep and its name.
    timed: Vec<(Area, ThingId, Figure<'a>)>,
}

impl<'a> Leeway<'a> {
    pub(super) fn new(solver: Solver<'a>) -> Self {
        let shift = ticks(solver.controller, solver.slack.min(1.0)) as u64;
        let chunks = solver.scene.chunks().iter().filter(|chunk| chunk.beat > 0 && shift > 0);
        let figures = chunks.flat_map(|&chunk| {
            let ids = (0..).map(|index| ThingId::Item { chunk: chunk.index, index });
            let things = things_of(chunk).map(|(id, thing)| (id, Figure::Thing(thing)));
            ids.zip(chunk.items.iter().map(Figure::Item)).chain(things)
        });
        let timed = figures.filter(|(_, it)| it.period() > 0).map(|(id, it)| (it.sweep(), id, it));
        Self { body: solver.controller.body(), shift, timed: timed.collect() }
    }

    /// Whether the character would be as safe where it is at any moment within the slack: nothing
    /// deadly is there then, and its floor is.
    pub(super) fn holds(&self, run: &Run) -> bool {
        let (state, body) = (&run.state, self.body.area(run.state.position));
        let matters =
            |it: &&(Area, ThingId, _)| it.0.overlaps(&body) || state.platform == Some(it.1);
        self.timed.iter().filter(matters).all(|&(_, id, figure)| {
            // A period later is the same moment, and keeps the clock from running backwards.
            let period = u64::from(figure.period());
            let first = state.tick % period + period - self.shift % period;
            let mut moments = first..=first + 2 * self.shift;
            if state.platform == Some(id) {
                return moments.all(|tick| figure.is_there(tick, None));
            }
            let is_deadly = figure.role().is_some_and(Role::is_deadly);
            let hits = |tick| match figure.thing() {
                // One that is made to be bounced off is meant to be touched.
                Some(thing) => thing.launch == 0.0 && thing.hits(tick, body),
                None => figure.area(tick).overlaps(&body),
            };
            !(is_deadly && moments.any(hits))
        })
    }
}

impl Solver<'_> {
    /// Whether a tape from `run` has all of the [`slack`](Self::slack), as
    /// [`Level::measure_slack`](crate::Level::measure_slack) defines it: in each jump, and in
    /// setting off from each rest that it comes to.
    pub async fn forgives(self, run: Run, tape: &[Input]) -> bool {
        let beat = self.scene.chunks().iter().map(|chunk| chunk.beat).max().unwrap_or(0);
        let list = Shortlist::without_pickups(self.scene, None);
        let scene = self.scene.with_shortlist(&list);
        let played = Played::new(self.controller, scene, run, tape.to_vec()).await;
        let shifts = 1..=ticks(self.controller, self.slack.min(1.0));
        played.first_unforgiven(0..tape.len(), beat, shifts).await.is_none()
    }
}
