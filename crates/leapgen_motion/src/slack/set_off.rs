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

impl Played<'_> {
    /// The stretches from one rest to the next that start at one of these indices, and that pass
    /// something timed.
    pub(super) fn stretches(&self, among: Range<usize>) -> Vec<Range<usize>> {
        let body = self.controller.body();
        let figures = self.scene.chunks().iter().flat_map(|chunk| Figure::all_in(chunk));
        let timed: Vec<Area> =
            figures.filter(|it| it.period() > 0).map(|it| it.sweep().grown(0.5)).collect();
        let rests = rests_in(self.scene, body, &self.states);
        let ends = rests.iter().skip(1).copied().chain([self.inputs.len()]);
        let is_timed = |stretch: &Range<usize>| {
            let mut bodies = self.states[stretch.clone()].iter().map(|it| body.area(it.position));
            bodies.any(|body| timed.iter().any(|sweep| sweep.overlaps(&body)))
        };
        let stretches = rests.iter().zip(ends).map(|(&start, end)| start..end);
        stretches
            .filter(|it| among.contains(&it.start) && is_timed(it) && self.can_wait(it.start))
            .collect()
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
        stretch: &Range<usize>,
        shift: usize,
        beat: u32,
    ) -> bool {
        let (body, goal) = (self.controller.body(), &self.states[stretch.end]);
        // A whole beat later is the same moment, and keeps the clock from running backwards.
        for late in [shift as u64, u64::from(beat) - shift as u64 % u64::from(beat)] {
            let mut run = self.run_at(stretch.start);
            run.state.tick += late;
            play(self.controller, self.scene, &mut run, &self.inputs[stretch.clone()], |_| {})
                .await;
            let floor = |state| floor_under(self.scene, body, state);
            let end = &run.state;
            let arrives = match end.status {
                Status::Playing if end.grounded && goal.grounded => floor(end) == floor(goal),
                Status::Playing => end.position.distance(goal.position) < NEAR,
                status => status == Status::Finished,
            };
            if !arrives {
                return false;
            }
        }
        true
    }
}
