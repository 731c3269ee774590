//! Setting off from a rest early or late.

use std::ops::Range;

use leapgen_core::{Area, Input, Status};

use super::Played;
use crate::figure::Figure;
use crate::replay::play;
use crate::rests::rests_in;
use crate::solver::floor_under;

/// How far from the tape's own end a stretch that ends in the air may end, in tiles.
const NEAR: f64 = 1.0;

/// The way from one rest to the next, as indices of the tape.
pub(super) struct Stretch {
    /// Where it is near something timed. Before that, the clock makes no difference.
    timed: Range<usize>,
    end: usize,
}

impl Played<'_> {
    /// The stretches that start at one of these indices, and that pass something timed.
    pub(super) fn stretches(&self, among: Range<usize>) -> Vec<Stretch> {
        let body = self.controller.body();
        let figures = self.scene.chunks().iter().flat_map(|chunk| Figure::all_in(chunk));
        let sweeps: Vec<Area> =
            figures.filter(|it| it.period() > 0).map(|it| it.sweep().grown(0.25)).collect();
        let rests = rests_in(self.scene, body, &self.states);
        let ends = rests.iter().skip(1).copied().chain([self.inputs.len()]);
        let stretch = |(&start, end): (&usize, usize)| {
            let step = |at: usize| {
                body.area(self.states[at].position).union(&body.area(self.states[at + 1].position))
            };
            let all = (start..end).map(step).reduce(|a, b| a.union(&b))?;
            let near: Vec<&Area> = sweeps.iter().filter(|it| it.overlaps(&all)).collect();
            let is_near = |&at: &usize| near.iter().any(|it| it.overlaps(&step(at)));
            let timed = (start..end).find(is_near)?..(start..end).rfind(is_near)? + 1;
            Some(Stretch { timed, end })
        };
        let own = rests.iter().zip(ends).filter(|it| among.contains(it.0));
        own.filter(|(start, _)| **start > 0 || self.can_wait(0)).filter_map(stretch).collect()
    }

    /// False for a character that leaves a level's start by itself, and so cannot mistime that.
    fn can_wait(&self, index: usize) -> bool {
        let mut run = self.run_at(index);
        (0..self.controller.tick_rate() / 4).all(|_| {
            run.step(self.controller, self.scene, Input::NONE);
            run.state.grounded
        })
    }

    /// Whether a stretch still ends on its floor when all of it comes `shift` ticks early or late.
    pub(super) async fn forgives_setting_off(
        &self,
        stretch: &Stretch,
        shift: usize,
        beat: u32,
    ) -> bool {
        // A whole beat later is the same moment, and keeps the clock from running backwards.
        let early = u64::from(beat) - shift as u64 % u64::from(beat);
        self.arrives(stretch, shift as u64).await && self.arrives(stretch, early).await
    }

    async fn arrives(&self, Stretch { timed, end }: &Stretch, late: u64) -> bool {
        let mut run = self.run_at(timed.start);
        run.state.tick += late;
        run.used.values_mut().for_each(|tick| *tick += late);
        play(self.controller, self.scene, &mut run, &self.inputs[timed.clone()], |_| {}).await;
        let mut on_time = self.states[timed.end];
        on_time.tick += late;
        if run.state == on_time && on_time.status != Status::Dead {
            return true;
        }
        play(self.controller, self.scene, &mut run, &self.inputs[timed.end..*end], |_| {}).await;
        let (state, goal) = (&run.state, &self.states[*end]);
        let floor = |state| floor_under(self.scene, self.controller.body(), state);
        match state.status {
            Status::Playing if state.grounded && goal.grounded => floor(state) == floor(goal),
            Status::Playing => state.position.distance(goal.position) < NEAR,
            status => status == Status::Finished,
        }
    }
}
