//! A tape that has been played, and the jumps in it.

use std::ops::Range;

use leapgen_core::{Area, Input, State, Status};

use crate::shortlist::forget_pickups;
use crate::solver::floor_under;
use crate::{Controller, Run, Scene, breathe};

/// Ticks between chances to pause.
pub(super) const STRIDE: usize = 32;

/// The input at an index acts on the state at that index.
pub(crate) struct Played<'a> {
    pub(super) controller: &'a dyn Controller,
    pub(super) scene: Scene<'a>,
    pub(super) inputs: Vec<Input>,
    pub(super) states: Vec<State>,
    /// The run after the last input.
    end: Run,
    /// Each floor that is stood on, after the index of the state that comes to it.
    floors: Vec<(usize, Area)>,
}

/// One thing that a player has to time.
pub(crate) struct Jump {
    /// The index of the press, or of a take-off that needs none.
    pub(super) start: usize,
    /// The button, and the ticks for which it is held.
    pub(super) press: Option<(usize, usize)>,
    /// The index of the state that ends the flight.
    pub(super) landing: usize,
}

impl<'a> Played<'a> {
    /// Give the scene a shortlist. It need have no pickups.
    pub(crate) async fn new(
        controller: &'a dyn Controller,
        scene: Scene<'a>,
        mut run: Run,
        inputs: Vec<Input>,
    ) -> Self {
        let (mut states, mut floors) = (vec![run.state], Vec::new());
        states.reserve(inputs.len());
        for stride in inputs.chunks(STRIDE) {
            for &input in stride {
                run.step(controller, scene, input);
                states.push(run.state);
            }
            breathe().await;
        }
        // Each retry copies the run, and what was collected cannot change where a jump ends.
        forget_pickups(scene, &mut run, None);
        let body = controller.body();
        for (index, state) in states.iter().enumerate().filter(|(_, state)| state.grounded) {
            let feet = body.area(state.position).grown(0.25);
            let stays =
                |(_, floor): &(usize, Area)| state.ground_ticks > 1 && floor.overlaps(&feet);
            if !floors.last().is_some_and(stays) {
                floors.push((index, floor_under(scene, body, state)));
            }
        }
        Self { controller, scene, inputs, states, end: run, floors }
    }

    /// The jumps that start at one of these indices.
    pub(crate) fn jumps(&self, among: Range<usize>) -> Vec<Jump> {
        let (mut jumps, mut pressed_until) = (Vec::new(), 0);
        for start in 0..among.end {
            let mut add = |press, landing| {
                if among.contains(&start) {
                    jumps.push(Jump { start, press, landing });
                }
            };
            for button in self.pressed_at(start) {
                let held = self.inputs[start..].iter().take_while(|it| it.holds(button)).count();
                if let Some(landing) = self.landing_of_press(start) {
                    add(Some((button, held)), landing);
                    pressed_until = landing;
                }
            }
            if start >= pressed_until && self.takes_off(start) {
                add(None, self.landing_after(start));
            }
        }
        jumps
    }

    /// The run as it was at an index.
    pub(super) fn run_at(&self, index: usize) -> Run {
        let mut run = self.end.clone();
        run.state = self.states[index];
        run.used.retain(|_, tick| *tick <= run.state.tick);
        run
    }

    /// The floor that was last stood on at an index.
    pub(super) fn floor_at(&self, index: usize) -> Option<Area> {
        self.floors[..self.floors.partition_point(|it| it.0 <= index)].last().map(|it| it.1)
    }

    pub(super) fn comes_to(&self, floor: Area, from: usize) -> bool {
        self.floors[self.floors.partition_point(|it| it.0 < from)..].iter().any(|it| it.1 == floor)
    }

    fn pressed_at(&self, index: usize) -> impl Iterator<Item = usize> {
        let (state, input) = (&self.states[index], self.inputs[index]);
        let counts = move |&it: &usize| state.status == Status::Playing && state.pressed(input, it);
        (0..Input::MAX_BUTTONS).filter(counts)
    }

    fn takes_off(&self, index: usize) -> bool {
        matches!(self.states.get(index..index + 2), Some([from, to]) if from.grounded && rises(from, to))
    }

    fn landing_after(&self, index: usize) -> usize {
        let ends = |it: &State| it.grounded || it.status != Status::Playing;
        let flight = self.states[index + 1..].iter().position(ends);
        flight.map_or(self.inputs.len(), |ticks| index + 1 + ticks)
    }

    /// `None` for a press that leads to no flight. One may start a moment later, as after a crouch
    /// or a dash along the ground, or on landing, from a buffer.
    fn landing_of_press(&self, press: usize) -> Option<usize> {
        let moment = self.controller.tick_rate() as usize / 4;
        let wait = self.states[press + 1..].iter().take(moment).position(|it| !it.grounded)?;
        let landing = self.landing_after(press + wait);
        let buffered = landing - press <= moment
            && self.takes_off(landing)
            && self.pressed_at(landing).next().is_none();
        Some(if buffered { self.landing_after(landing) } else { landing })
    }
}

/// Whether a tick threw the character upward.
pub(super) fn rises(from: &State, to: &State) -> bool {
    !to.grounded
        && !to.climbing
        && (to.velocity.y > from.velocity.y.max(0.0) || to.altitude > from.altitude)
}
