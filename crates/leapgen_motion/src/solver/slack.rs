//! Whether a jump forgives a person's timing.

use std::iter::repeat_n;

use leapgen_core::{DVec2, Input, State, Status};

use super::Solver;
use super::floor::floor_under;
use super::search::step;
use crate::Run;
use crate::mover::on_lattice;

/// A jump that landed, with a little of its run-up.
pub(super) struct Jump {
    pub(super) from: Run,
    pub(super) inputs: Vec<Input>,
    /// Which of the inputs starts the jump, or the braking for it.
    pub(super) press: usize,
    pub(super) take_off: State,
    pub(super) landing: State,
}

impl Jump {
    /// Whether it still lands on the same floor, or on one that is `further` on, when all of it
    /// comes `shift` ticks early and when it comes that much late. Adds what it plays to `ticks`.
    pub(super) fn forgives(
        &self,
        solver: Solver<'_>,
        shift: usize,
        further: impl Fn(&State) -> bool,
        ticks: &mut u64,
    ) -> bool {
        let (run_up, flight) = self.inputs.split_at(self.press);
        let waiting = run_up.last().copied().unwrap_or(self.from.state.held);
        let body = solver.controller.body();
        let floor = floor_under(solver.scene, body, &self.landing);
        let last = flight.last().copied().unwrap_or_default();
        let patience = solver.controller.tick_rate() as usize;
        let late = (self.from.clone(), self.press, shift);
        let early = (self.stepped_back(solver, shift), self.press.saturating_sub(shift), 0);
        [late, early].into_iter().all(|(mut run, kept, wait)| {
            let before = run_up[..kept].iter().copied().chain(repeat_n(waiting, wait));
            let inputs = before.chain(flight.iter().copied()).chain(repeat_n(last, patience));
            let end = kept + wait + flight.len();
            for (tick, input) in inputs.enumerate() {
                *ticks += 1;
                step(solver, &mut run, input);
                let state = &run.state;
                if state.status != Status::Playing {
                    return state.status == Status::Finished;
                }
                if state.grounded && tick + self.airtime() / 2 >= end {
                    let landed = further(state) || floor_under(solver.scene, body, state) == floor;
                    if landed || tick >= end {
                        return landed;
                    }
                }
            }
            false
        })
    }

    fn airtime(&self) -> usize {
        (self.landing.tick - self.take_off.tick) as usize
    }

    /// Where the early try starts. Timing does not move a jump from a standstill, but a person
    /// does not stand on the exact spot either, so it starts as far back as a running one would.
    fn stepped_back(&self, solver: Solver<'_>, shift: usize) -> Run {
        let (mut run, body) = (self.from.clone(), solver.controller.body());
        let pace = (self.landing.position.x - self.take_off.position.x) / self.airtime() as f64;
        let own = f64::from(run.state.velocity.x) / f64::from(solver.controller.tick_rate());
        if run.state.grounded && pace.abs() > own.abs() {
            let floor = floor_under(solver.scene, body, &run.state);
            let x = run.state.position.x - on_lattice((pace - own) * shift as f64);
            let moved = body.area(DVec2::new(x, run.state.position.y));
            if floor.min.x < moved.min.x && moved.min.x < floor.max.x && pace > 0.0
                || floor.min.x < moved.max.x && moved.max.x < floor.max.x && pace < 0.0
            {
                run.state.position.x = x;
            }
        }
        run
    }
}
