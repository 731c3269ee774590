//! Looking ahead: what would come of following the route from here, in one way.

use leapgen_core::{Input, State, Status};

use super::route::{Gait, Route};
use crate::rests::is_safe;
use crate::solver::floor_under;
use crate::{Controller, Run, Scene, breathe};

/// What a trial is worth that gets on along the route, to where it can stop or go on.
pub(super) const ONWARD: f32 = 1.0;
/// One that gets no further, but to where it is safe.
pub(super) const SAFE: f32 = 0.6;
/// One that comes down alive, and is in trouble there.
pub(super) const DOOMED: f32 = 0.25;

/// How far a player looks past the end of its next move, in seconds.
const FORESIGHT: f32 = 2.5;
/// The longest move, with the walk up to it, in seconds.
const LONGEST: f32 = 30.0;
/// How late it still sets off without waiting for the next time round, in seconds.
pub(super) const TARDY: f32 = 0.12;
/// How far from the route's flight it lets itself be, in tiles.
const LEEWAY: f64 = 0.3;

/// A player's mind's eye: the real controller, in the level as it is.
#[derive(Clone, Copy)]
pub(super) struct Sight<'a> {
    pub controller: &'a dyn Controller,
    pub scene: Scene<'a>,
    pub route: &'a Route,
    /// How far the body's centre may be past the edge of a floor that it means to stay on, in tiles.
    pub toehold: f64,
}

/// How the next move differs from the route's own.
#[derive(Clone, Copy, Default)]
pub(super) struct Way {
    /// The ticks by which it starts further along the floor.
    pub shift: i32,
    pub steering: Steering,
    pub buttons: Buttons,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Steering {
    #[default]
    Taped,
    /// Towards where the route is.
    Homing,
    /// One direction for so many ticks of flight, and then another, or else the route's.
    Held(i8, usize, Option<i8>),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Buttons {
    #[default]
    Taped,
    /// Jump is held all the way up.
    Full,
    /// This button is pressed anew, and held.
    Press(usize),
}

/// An input, and where on the route it is meant for.
pub(super) type Step = (Input, usize);

/// The steps of one move, up to a landing or a halt, and what it is worth.
#[derive(Clone, Default)]
pub(super) struct Trial {
    pub steps: Vec<Step>,
    pub worth: f32,
}

/// Turns the route into inputs for a character that is not quite on it.
struct Follower<'a> {
    sight: Sight<'a>,
    way: Way,
    at: usize,
    /// The ticks of flight in this move.
    flown: usize,
    /// The ticks since the last cue.
    held: usize,
    /// The period of the wait that it is in.
    period: Option<u64>,
    is_blocked: bool,
}

impl Sight<'_> {
    pub fn ticks(&self, seconds: f32) -> usize {
        (seconds * self.controller.tick_rate() as f32).round() as usize
    }

    /// Makes the next move from `at`, and follows the route on until it is clear what comes of it.
    pub async fn try_out(self, mut run: Run, at: usize, way: Way) -> Trial {
        let (route, body, end) = (self.route, self.controller.body(), self.route.inputs.len());
        let mut follower =
            Follower { sight: self, way, at, flown: 0, held: 0, period: None, is_blocked: false };
        let (mut steps, mut moves, mut left) = (Vec::new(), 0, self.ticks(LONGEST));
        let mut from = if run.state.grounded { at } else { at.saturating_sub(1) };
        let worth = loop {
            let Some(input) = follower.next(&run.state) else {
                break if route.has_goal() { DOOMED } else { ONWARD };
            };
            let (before, was) = (run.state, follower.at);
            if moves == 0 {
                steps.push((input, was));
            }
            run.step(self.controller, self.scene, input);
            let state = run.state;
            match state.status {
                Status::Playing => follower.advance(&before, &state),
                Status::Finished => break ONWARD,
                _ => break if moves == 0 { 0.0 } else { DOOMED },
            }
            left -= 1;
            if left == 0 {
                break if moves == 0 { DOOMED } else { ONWARD };
            }
            if left.is_multiple_of(32) {
                breathe().await;
            }
            let is_due = follower.at == end || route.states[follower.at].grounded;
            let has_landed = !before.grounded || is_due && !route.states[was].grounded;
            let has_halted = state.velocity.x == 0.0 && route.gait(was) == Gait::Wait;
            if !state.grounded || !has_landed && !has_halted {
                continue;
            }
            if has_landed {
                let Some(found) = route.locate(self.scene, body, &run, follower.at) else {
                    break if self.is_out_of_harm(&run) { SAFE } else { DOOMED };
                };
                if found == follower.at && route.states[was].grounded && !route.is_restless {
                    // Only a bump in the floor.
                    continue;
                }
                if found <= from {
                    let is_safe = self.is_out_of_harm(&run);
                    break if is_safe { [SAFE, ONWARD][moves.min(1)] } else { DOOMED };
                }
                (follower.at, follower.held, from) = (found, 0, found);
            } else if follower.at >= route.barred_from(&run) {
                break SAFE;
            } else if moves > 0 && follower.held != 1 {
                // It has had its look at this halt.
                continue;
            }
            if self.is_out_of_harm(&run) || route.is_restless && moves == 2 {
                break ONWARD;
            }
            left = if moves == 0 { self.ticks(FORESIGHT).max(1) } else { left };
            (follower.flown, moves) = (0, moves + 1);
            follower.way = Way { steering: Steering::Homing, ..Way::default() };
        };
        Trial { steps, worth }
    }

    /// The same steps with jump let go of later, if that changes nothing. Nobody times the
    /// release of a full jump.
    pub fn holding_on(&self, run: &Run, steps: Vec<Step>) -> Vec<Step> {
        let holds = |step: &Step| step.0.holds(Input::JUMP);
        let Some(last) = steps.windows(2).position(|it| holds(&it[0]) && !holds(&it[1])) else {
            return steps;
        };
        let free = steps[last + 1..].iter().take_while(|it| !holds(it)).count();
        let mut longer = steps.clone();
        for step in &mut longer[last + 1..][..free / 2] {
            step.0 = step.0.with(Input::JUMP, true);
        }
        let end = |steps: &[Step]| {
            let mut run = run.clone();
            steps.iter().for_each(|step| run.step(self.controller, self.scene, step.0));
            run.state
        };
        if end(&longer) == end(&steps) { longer } else { steps }
    }

    /// Whether a grounded character can stop where nothing will come its way.
    pub fn is_out_of_harm(&self, run: &Run) -> bool {
        let is_safe = |state: &State| is_safe(self.scene, self.controller.body(), state);
        match self.route.is_restless {
            true => self.scene.is_side_on() && is_safe(&run.state),
            false => {
                let halted = self.halt(run).1.state;
                is_safe(&halted) && self.has_toehold(&halted)
            }
        }
    }

    pub fn has_toehold(&self, state: &State) -> bool {
        self.toehold == f64::INFINITY || {
            let floor = floor_under(self.scene, self.controller.body(), state).grown(self.toehold);
            (floor.min.x..=floor.max.x).contains(&state.position.x)
        }
    }

    /// The inputs that bring a character to a standstill, and where they leave it. It pulls back
    /// only if letting go would take long.
    pub fn halt(&self, run: &Run) -> (Vec<Input>, Run) {
        let ahead = run.state.velocity.x.signum();
        let slides =
            |run: &Run| run.state.velocity.x * ahead > 0.0 && run.state.status == Status::Playing;
        let stop = |input: Input, seconds: f32| {
            let (mut run, mut inputs) = (run.clone(), Vec::new());
            while slides(&run) && inputs.len() <= self.ticks(seconds) {
                run.step(self.controller, self.scene, input);
                inputs.push(input);
            }
            (inputs, run)
        };
        let coasted = stop(Input::NONE, 0.2);
        if slides(&coasted.1) { stop(Input::new(-ahead as i8, 0), 2.0) } else { coasted }
    }
}

impl Follower<'_> {
    /// Passes the cues that have come, and gives the input. `None` at the end of the route.
    fn next(&mut self, state: &State) -> Option<Input> {
        let route = self.sight.route;
        while self.at < route.inputs.len() && self.is_cued(state) {
            (self.at, self.held, self.period) = (route.cue(self.at), 0, None);
            (self.way.shift, self.is_blocked) = (0, false);
        }
        let (own, mut input) = (&route.states[self.at], *route.inputs.get(self.at)?);
        if self.is_exact(state) && self.way.steering == Steering::Homing {
            return Some(input);
        }
        if route.gait(self.at) == Gait::Walk && state.grounded {
            input.buttons &= state.held.buttons;
        }
        if !state.grounded || route.is_restless {
            input = self.fly(state, own, input);
        }
        Some(input)
    }

    fn is_exact(&self, state: &State) -> bool {
        let own = &self.sight.route.states[self.at];
        (own.position, own.velocity, own.held) == (state.position, state.velocity, state.held)
    }

    /// Whether it has come to the place or the moment at which the route's input changes.
    fn is_cued(&mut self, state: &State) -> bool {
        let Sight { route, scene, controller, .. } = self.sight;
        let (cue, rate) = (route.cue(self.at), f64::from(controller.tick_rate()));
        let own = &route.states[cue];
        match route.gait(self.at) {
            Gait::Move => false,
            Gait::Walk if self.is_exact(state) && self.way.shift == 0 => false,
            Gait::Walk => {
                let side = f64::from(route.inputs[self.at].x);
                let speeds = [own, &route.states[cue - 1], state].map(|it| it.velocity.x.abs());
                let step = f64::from(speeds.into_iter().fold(0.0, f32::max)) / rate;
                let past = (state.position.x - route.across(scene, cue, state.tick)) * side;
                self.is_blocked || past >= (f64::from(self.way.shift) - 0.5) * step
            }
            Gait::Wait if state.velocity.x != 0.0 && self.held < cue - self.at => false,
            Gait::Wait if self.held == 0 => false,
            Gait::Wait => {
                let period =
                    *self.period.get_or_insert_with(|| route.period(scene, controller, cue));
                period == 0 || lag(state, own, period) <= self.sight.ticks(TARDY) as u64
            }
        }
    }

    fn fly(&mut self, state: &State, own: &State, mut input: Input) -> Input {
        let Sight { route, scene, .. } = self.sight;
        let toward = |off: f64, leeway: f64| (off.abs() > leeway).then_some(off.signum() as i8);
        input.x = match self.way.steering {
            Steering::Held(side, ticks, _) if self.flown < ticks => side,
            Steering::Held(.., then) => then.unwrap_or(input.x),
            Steering::Taped => input.x,
            Steering::Homing if !scene.is_side_on() => {
                toward(route.landing(self.at).x - state.position.x, 0.6).unwrap_or(0)
            }
            Steering::Homing => {
                let soon = |it: &State| it.position.x + f64::from(it.velocity.x) * 0.1;
                toward(soon(own) - soon(state), LEEWAY).unwrap_or(input.x)
            }
        };
        self.flown += 1;
        match self.way.buttons {
            Buttons::Taped => input,
            Buttons::Full if state.velocity.y <= 0.0 => input,
            Buttons::Full => input.with(Input::JUMP, true),
            Buttons::Press(button) => {
                input.with(button, self.flown > 1 || !state.held.holds(button))
            }
        }
    }

    /// Moves along the route by the tick that has been played.
    fn advance(&mut self, before: &State, state: &State) {
        let route = self.sight.route;
        let (own, next) = (&route.states[self.at], &route.states[self.at + 1]);
        self.is_blocked = state.position == before.position && state.held == before.held;
        self.held += 1;
        let moves_on = match route.gait(self.at) {
            // A flight that is longer than the route's goes on as that ended.
            Gait::Move if !own.grounded => state.grounded || !next.grounded,
            Gait::Move => true,
            Gait::Walk => {
                self.way.shift == 0
                    && (next.position, next.velocity) == (state.position, state.velocity)
            }
            Gait::Wait => false,
        };
        if moves_on {
            (self.at, self.held) = (self.at + 1, 0);
        }
    }
}

/// How many ticks of a period `state` is behind the route's `own`.
pub(super) fn lag(state: &State, own: &State, period: u64) -> u64 {
    (state.tick % period + period - own.tick % period) % period
}
