//! How much a jump forgives, for generators that do not say.

use leapgen_core::{Input, State, Status};
use leapgen_motion::{Controller, Run, Scene};

/// A jump that forgives more than this many seconds counts as forgiving this much.
pub(super) const LONGEST_SHIFT: f64 = 0.5;

/// A level's tape, played. The input and the scene at an index act on the state at that index.
pub(super) struct Played<'a> {
    pub(super) controller: &'a dyn Controller,
    pub(super) scenes: &'a [Scene<'a>],
    pub(super) inputs: &'a [Input],
    pub(super) states: &'a [State],
}

/// The indices of the last state on the ground, and of the next.
pub(super) struct Flight {
    takeoff: usize,
    landing: usize,
}

impl Played<'_> {
    /// The flights that start upward.
    pub(super) fn jumps(&self) -> impl Iterator<Item = Flight> {
        let jump = |(takeoff, pair): (usize, &[State])| {
            let rises = pair[0].grounded
                && !pair[1].grounded
                && (pair[1].velocity.y > 0.0 || pair[1].altitude > 0.0);
            let flight = self.states[takeoff + 1..].iter().take_while(|it| !it.grounded);
            rises.then(|| Flight {
                takeoff,
                landing: (takeoff + 1 + flight.count()).min(self.inputs.len()),
            })
        };
        self.states.windows(2).enumerate().filter_map(jump)
    }

    /// The seconds that a jump forgives, up to `most`.
    ///
    /// A tape may press at the very edge of what works, which says nothing of the level. So a
    /// pressed jump forgives half the window of presses that land it. One that comes by itself
    /// forgives the longest wait before steering.
    pub(super) fn slack(&self, jump: &Flight, most: f64) -> f64 {
        let rate = f64::from(self.controller.tick_rate());
        let ticks = (most * rate).ceil() as isize;
        let works = |sign: isize, most: isize| {
            (1..=most).take_while(|shift| self.lands(jump, sign * shift)).count() as isize
        };
        let forgiven = match self.is_pressed(jump) {
            true => {
                let late = works(1, 2 * ticks);
                (late + works(-1, 2 * ticks - late)) as f64 / 2.0
            }
            false => works(1, ticks) as f64,
        };
        most.min(forgiven / rate)
    }

    fn is_pressed(&self, jump: &Flight) -> bool {
        self.inputs[jump.takeoff].holds(Input::JUMP)
    }

    /// Whether the flight's inputs, `shift` ticks later, come down alive at the same height or above.
    fn lands(&self, jump: &Flight, shift: isize) -> bool {
        let Some(from) = jump.takeoff.checked_add_signed(shift.min(0)) else { return false };
        let mut run = Run::resume(self.states[from], self.scenes[from].chunks().iter().copied());
        let (first, last) = (self.inputs[jump.takeoff], self.inputs[jump.landing - 1]);
        let waiting = if self.is_pressed(jump) {
            Input::new(first.x, first.y)
        } else {
            Input::new(0, first.y)
        };
        let inputs = std::iter::repeat_n(waiting, shift.max(0) as usize)
            .chain(self.inputs[jump.takeoff..jump.landing].iter().copied())
            .chain(std::iter::repeat_n(last, self.controller.tick_rate() as usize));
        let (goal, mut has_risen) = (self.states[jump.landing], false);
        for input in inputs {
            run.step(self.controller, self.scenes[jump.landing - 1], input);
            let state = run.state;
            has_risen |= !state.grounded && (state.velocity.y > 0.0 || state.altitude > 0.0);
            if state.status != Status::Playing {
                return state.status == Status::Finished;
            } else if has_risen && state.grounded {
                return state.position.y > goal.position.y - 0.5;
            }
        }
        false
    }
}
