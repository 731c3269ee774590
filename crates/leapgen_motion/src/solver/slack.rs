//! Whether a jump forgives a person's timing.

use std::iter::repeat_n;

use leapgen_core::{DVec2, Input, State, Status};

use super::Solver;
use super::floor::floor_under;
use super::search::step;
use super::tree::Tree;
use crate::Run;
use crate::collision::mover::on_lattice;
use crate::slack::{Played, ticks};

/// Whether the jump from the node `press` to the node `end` has the solver's slack by the full measure.
pub(super) async fn has_full_slack(
    solver: Solver<'_>,
    tree: &Tree,
    press: usize,
    end: usize,
) -> bool {
    let most = ticks(solver.controller, solver.slack.min(1.0));
    if most == 0 {
        return true;
    }
    let from = tree.lineage(press).find(|&it| tree.ticks_between(it, press) >= most).unwrap_or(0);
    let inputs = tree.inputs_between(from, end);
    let flight = tree.ticks_between(from, press)..inputs.len();
    let played = Played::new(solver.controller, solver.scene, tree.run_at(from), inputs).await;
    let jumps = played.jumps(flight);
    // The longest shift is the likeliest to fail.
    for shift in (1..=most).rev() {
        for jump in &jumps {
            if !played.forgives(jump, shift).await {
                return false;
            }
        }
    }
    true
}

/// A jump that landed, with a little of its run-up, for a quick try at both ends of the slack.
///
/// Released levels depend on which jumps pass it, so it stays as it is.
pub(super) struct Jump<'a> {
    solver: Solver<'a>,
    /// The ticks by which it may come early or late.
    shift: usize,
    from: Run,
    inputs: Vec<Input>,
    /// Which of the inputs starts the jump, or the braking for it.
    press: usize,
    take_off: State,
    landing: State,
}

impl<'a> Jump<'a> {
    /// The jump from the node `press` to the node `end`. `None` if the solver asks for no slack.
    pub(super) fn of(solver: Solver<'a>, tree: &Tree, press: usize, end: usize) -> Option<Self> {
        let rate = solver.controller.tick_rate() as usize;
        let shift = (solver.slack.min(1.0) * rate as f32).round() as usize;
        if shift == 0 {
            return None;
        }
        // Timing matters where the run-up was fastest: a jump from a halt on the very edge is as
        // hard as the halt.
        let recent =
            |&it: &usize| tree[it].state.grounded && tree.ticks_between(it, press) <= rate / 2;
        let speed = |node: usize| tree[node].state.velocity.x.abs();
        let faster = |best, node| if speed(node) > speed(best) { node } else { best };
        let moment = tree.lineage(press).take_while(recent).fold(press, faster);
        let from =
            tree.lineage(moment).find(|&it| tree.ticks_between(it, moment) >= shift).unwrap_or(0);
        Some(Self {
            solver,
            shift,
            from: tree.run_at(from),
            inputs: tree.inputs_between(from, end),
            press: tree.ticks_between(from, moment),
            take_off: tree[press].state,
            landing: tree[end].state,
        })
    }

    /// Whether it still lands on the same floor, or on one that is `further` on, when all of it
    /// comes early and when it comes late. Adds what it plays to `ticks`.
    pub(super) fn forgives(&self, further: impl Fn(&State) -> bool, ticks: &mut u64) -> bool {
        let Self { solver, shift, .. } = *self;
        let (run_up, flight) = self.inputs.split_at(self.press);
        let waiting = run_up.last().copied().unwrap_or(self.from.state.held);
        let body = solver.controller.body();
        let floor = floor_under(solver.scene, body, &self.landing);
        let last = flight.last().copied().unwrap_or_default();
        let patience = solver.controller.tick_rate() as usize;
        let late = (self.from.clone(), self.press, shift);
        let early = (self.stepped_back(), self.press.saturating_sub(shift), 0);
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
    fn stepped_back(&self) -> Run {
        let Self { solver, shift, .. } = *self;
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
