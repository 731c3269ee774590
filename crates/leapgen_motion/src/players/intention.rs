//! The steps that a pilot means to take, and whether the guest is still keeping to them.

use leapgen_core::things::Role;
use leapgen_core::{Input, State};

use super::choice::Chooser;
use super::flight::Flight;
use super::trial::{SAFE, Sight, Step};
use crate::figure::Figure;
use crate::{Run, finish};

/// The seconds between two looks at how a move is going.
const GLANCE: f32 = 0.04;
/// How long before a take-off it starts to look at the flight, in seconds.
const APPROACH: f32 = 0.2;
/// A guest on foot that is this many tiles from where it should be needs new steps.
const DRIFT: f64 = 0.08;
/// In a flight that drift needs a new look, and so does a speed that makes it within this many seconds.
const HORIZON: f64 = 0.15;

/// Whatever can kill and comes within this many tiles is minded on foot too.
const WARY: f64 = 2.0;

#[derive(Default)]
pub(super) struct Intention {
    pub steps: Vec<Step>,
    /// The state in which each should find the guest.
    due: Vec<State>,
    pub done: usize,
    /// What [`Flight`] last made of them, and whether it has yet.
    prospect: f32,
    is_judged: bool,
    /// Whether a walk has been seen to keep clear of what can kill.
    is_minded: bool,
    /// Whether they are a short walk that is seen through, and no move along the route.
    pub is_aside: bool,
    pub has_flown: bool,
}

impl Intention {
    pub fn new(sight: Sight<'_>, run: &Run, mut steps: Vec<Step>, prospect: f32) -> Self {
        let has_flown = !run.state.grounded;
        let (mut run, mut due, mut is_spent) = (run.clone(), Vec::new(), false);
        for (input, _) in &mut steps {
            // Many players jump again if jump is still held when they land.
            let falls = !run.state.grounded && run.state.velocity.y < 0.0;
            is_spent = input.holds(Input::JUMP)
                && (is_spent || falls && run.state.held.holds(Input::JUMP));
            *input = input.with(Input::JUMP, input.holds(Input::JUMP) && !is_spent);
            due.push(run.state);
            run.step(sight.controller, sight.scene, *input);
        }
        Self { steps, due, prospect, has_flown, ..Self::default() }
    }

    pub fn aside(sight: Sight<'_>, run: &Run, steps: Vec<Step>) -> Self {
        Self { is_aside: true, ..Self::new(sight, run, steps, 1.0) }
    }

    /// The step that is next, or else the last.
    pub fn step(&self) -> Option<Step> {
        self.steps.get(self.done).or(self.steps.last()).copied()
    }

    fn is_near_take_off(&self, sight: Sight<'_>) -> bool {
        let mut ahead = self.due.iter().skip(self.done).take(sight.ticks(APPROACH) + 1);
        !self.is_aside && ahead.any(|state| !state.grounded)
    }

    /// Whether new steps must be chosen.
    pub fn is_over(&self, sight: Sight<'_>, run: &Run) -> bool {
        match self.due.get(self.done) {
            _ if !run.state.grounded => self.steps.is_empty(),
            // It has landed, or it did not leave the ground.
            Some(due) if self.has_flown || !due.grounded => true,
            Some(due) => {
                (due.position.x - run.state.position.x).abs() > DRIFT
                    && self.done >= sight.ticks(GLANCE)
                    && !self.is_aside
                    && !self.is_near_take_off(sight)
            }
            None => true,
        }
    }

    pub fn needs_a_look(&self, sight: Sight<'_>, run: &Run) -> bool {
        let is_off = |due: &State| {
            let speed = f64::from(due.velocity.distance(run.state.velocity));
            due.position.distance(run.state.position) + speed * HORIZON > DRIFT
        };
        let has_changed = self.due.get(self.done).is_none_or(is_off);
        let glance = sight.ticks(GLANCE).max(1);
        let is_due = !self.is_judged || self.done >= glance && has_changed;
        match run.state.grounded {
            true if self.is_near_take_off(sight) => is_due,
            true => {
                let is_due = !self.is_minded || has_changed && self.done.is_multiple_of(glance);
                is_due && is_threatened(sight, run)
            }
            false => is_due || self.due.get(self.done).is_none_or(|due| due.grounded),
        }
    }

    /// Makes the best of the flight that is under way or near. True if that is a close call.
    pub fn correct(&mut self, sight: Sight<'_>, run: &Run, dread: f32) -> bool {
        let flight = |steps: &[Step]| Flight::new(sight, run, steps, dread);
        let Some((_, at)) = self.step() else { return false };
        let mut steps = self.steps[self.done.min(self.steps.len() - 1)..].to_vec();
        let is_walk = run.state.grounded && !self.is_near_take_off(sight);
        if is_walk && !flight(&steps).is_close_call(&steps) {
            self.is_minded = true;
            return false;
        }
        let mut prospect = flight(&steps).correct(&mut steps, self.prospect);
        if prospect < SAFE.min(self.prospect - 0.05) {
            // No small change will do, so it starts anew, with turns and presses together.
            let at = at.min(sight.route.inputs.len() - 1);
            let mut other = finish(Chooser::new(sight, run, at, 0.0).choose()).trial.steps;
            let rescue = flight(&other).correct(&mut other, 1.0);
            if rescue > prospect && !other.is_empty() {
                (steps, prospect) = (other, rescue);
            }
        }
        let is_close =
            prospect < 1.0 && !run.state.grounded && flight(&steps).is_close_call(&steps);
        *self = Self { is_judged: true, ..Self::new(sight, run, steps, prospect) };
        is_close
    }
}

fn is_threatened(sight: Sight<'_>, run: &Run) -> bool {
    let near = sight.controller.body().area(run.state.position).grown(WARY);
    let mut figures = sight.scene.chunks_at(near).flat_map(Figure::all_in);
    figures.any(|it| it.role().is_some_and(Role::is_deadly) && it.sweep().overlaps(&near))
}
