//! What a player sees of the way: the floors that it goes by, and the moves between them.

use std::ops::Range;

use leapgen_core::things::Role;
use leapgen_core::{Area, DVec2, Input, State, Status, ThingId};

use crate::figure::Figure;
use crate::replay::play;
use crate::solver::floor_under;
use crate::{Body, Controller, Run, Scene};

/// A character that never stands for more ticks than this bounces or hops by itself.
const TOUCHDOWN: usize = 2;
/// How far from the route something timed is still minded, in tiles.
const MINDED: f64 = 1.5;
/// The longest wait for several periods to come round together, in seconds.
const LONGEST_WAIT: u64 = 12;

/// A tape, and the state before each of its ticks and after the last.
pub(super) struct Route {
    pub states: Vec<State>,
    pub inputs: Vec<Input>,
    pub stays: Vec<Stay>,
    /// For each tick on the ground, the next at which the input changes or the ground is left.
    cues: Vec<usize>,
    /// What must be picked up on the way, and when the tape does.
    keys: Vec<(usize, ThingId)>,
    pub is_restless: bool,
}

/// The ticks that the route spends on one floor.
pub(super) struct Stay {
    pub ticks: Range<usize>,
    pub floor: Area,
    /// Holds the body's centre on all of them.
    pub reach: Area,
}

/// What the route does on the ground, up to its next cue.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gait {
    /// It goes to a place.
    Walk,
    /// It stands until a moment.
    Wait,
    /// It is in the middle of a move.
    Move,
}

impl Route {
    pub fn starting(start: State) -> Self {
        let (inputs, stays, cues, keys) = Default::default();
        Self { states: vec![start], inputs, stays, cues, keys, is_restless: false }
    }

    /// Plays a tape on from its end, where `run` must be.
    pub async fn extend(
        &mut self,
        controller: &dyn Controller,
        scene: Scene<'_>,
        run: &mut Run,
        tape: &[Input],
    ) {
        let body = controller.body();
        if self.inputs.is_empty() {
            self.note_floor(scene, body);
        }
        let (start, before) = (self.states[0].tick, run.state.tick);
        play(controller, scene, run, tape, |run| {
            self.states.push(run.state);
            self.note_floor(scene, body);
        })
        .await;
        self.inputs.extend(&tape[..self.states.len() - 1 - self.inputs.len()]);
        let is_key = |id| scene.thing(id).is_some_and(|thing| thing.role == Role::Key);
        let keys = run.used.iter().filter(|&(&id, &tick)| tick > before && is_key(id));
        self.keys.extend(keys.map(|(&id, &tick)| ((tick - start) as usize, id)));
        self.keys.sort_unstable();
    }

    fn note_floor(&mut self, scene: Scene<'_>, body: Body) {
        let at = self.states.len() - 1;
        let state = &self.states[at];
        if !state.grounded {
            return;
        }
        let place = Area { min: state.position, max: state.position };
        let floor = if scene.is_side_on() { floor_under(scene, body, state) } else { place };
        match self.stays.last_mut().filter(|it| it.ticks.end == at && it.floor == floor) {
            Some(stay) => (stay.ticks.end, stay.reach) = (at + 1, stay.reach.union(&place)),
            None => self.stays.push(Stay { ticks: at..at + 1, floor, reach: place }),
        }
    }

    /// Works out what needs all of the tape.
    pub fn close(&mut self) {
        let end = self.inputs.len();
        self.cues = vec![end; end];
        for at in (0..end.saturating_sub(1)).rev() {
            let goes_on = self.states[at + 1].grounded && self.inputs[at + 1] == self.inputs[at];
            self.cues[at] = if goes_on { self.cues[at + 1] } else { at + 1 };
        }
        let later = self.stays.get(1..).unwrap_or_default();
        let leaps = |stay: &Stay| {
            let is_unasked = |input: &Input| input.buttons == 0;
            stay.ticks.len() <= TOUCHDOWN
                && self.inputs.get(stay.ticks.end - 1).is_none_or(is_unasked)
        };
        let rises = |stay: &Stay| {
            let next = self.states.get(stay.ticks.end);
            next.is_some_and(|it| it.velocity.y > 0.0 || it.altitude > 0.0)
        };
        self.is_restless =
            2 * later.iter().filter(|it| leaps(it) && rises(it)).count() > later.len();
    }

    pub fn has_goal(&self) -> bool {
        self.states[self.inputs.len()].status == Status::Finished
    }

    /// How far along its longer side the route has come by a tick, in tiles.
    pub fn tiles_up_to(&self, at: usize) -> f64 {
        let size = |states: &[State]| {
            let places = states.iter().map(|it| Area { min: it.position, max: it.position });
            places.reduce(|a, b| a.union(&b)).unwrap_or_default().size()
        };
        size(&self.states[..=at])[size(&self.states).max_position()]
    }

    pub fn cue(&self, at: usize) -> usize {
        self.cues[at]
    }

    pub fn gait(&self, at: usize) -> Gait {
        let (state, input, end) = (&self.states[at], self.inputs[at], &self.states[self.cues[at]]);
        let presses = input.buttons & !state.held.buttons != 0 || input.y != 0;
        let takes_off = self.cues[at] == at + 1 && !end.grounded && end.velocity.y > 0.0;
        if !state.grounded || self.is_restless || presses || takes_off {
            Gait::Move
        } else if input.x == 0 {
            if end.velocity.x == 0.0 && end.grounded { Gait::Wait } else { Gait::Move }
        } else if end.velocity.x * f32::from(input.x) >= 0.0 {
            Gait::Walk
        } else {
            Gait::Move
        }
    }

    /// How far across the route is at `at`, with its floor where that is at `tick`.
    pub fn across(&self, scene: Scene<'_>, at: usize, tick: u64) -> f64 {
        let state = &self.states[at];
        let floor = state.platform.or(self.states[at.saturating_sub(1)].platform);
        let moved = |it: Figure| it.offset(tick as f64).x - it.offset(state.tick as f64).x;
        state.position.x + floor.and_then(|id| scene.figure(id)).map_or(0.0, moved)
    }

    /// Where a character that stands is meant to be, once the last of its steps was for `at`.
    pub fn after(&self, at: usize) -> usize {
        let end = self.inputs.len();
        match at {
            _ if self.cue(at.min(end - 1)) == end && !self.has_goal() => end,
            _ if at < end && !self.states[at].grounded => at + 1,
            _ => at,
        }
    }

    /// The first stay that is not over by `at`, or the number of stays.
    pub fn stay_at(&self, at: usize) -> usize {
        self.stays.partition_point(|stay| stay.ticks.end <= at)
    }

    /// The tick of the first key that `run` lacks, which is as far as it can go.
    pub fn barred_from(&self, run: &Run) -> usize {
        let lacking = self.keys.iter().find(|(_, key)| !run.used.contains_key(key));
        lacking.map_or(usize::MAX, |key| key.0)
    }

    /// Where a grounded `run` takes up the route, if it is on one of its floors. It was at `was`.
    pub fn locate(&self, scene: Scene<'_>, body: Body, run: &Run, was: usize) -> Option<usize> {
        let (state, due, barred) = (&run.state, self.stay_at(was), self.barred_from(run));
        let floor = scene.is_side_on().then(|| floor_under(scene, body, state));
        let near = self.stays.iter().enumerate().skip(due.saturating_sub(64)).take(128);
        let near = near.filter(|(_, stay)| stay.ticks.start < barred);
        // A route may come by one floor several times, and the one that is due counts first.
        let cost = |(index, stay): &(usize, &Stay)| {
            let turns = *index as f64 - due as f64;
            let detour =
                if turns < 0.0 { 2.0 - turns / 4.0 } else { turns.min(1.0) + turns / 16.0 };
            let distance =
                if state.platform.is_some() { 0.0 } else { stay.reach.distance(state.position) };
            distance + detour
        };
        let own = near.clone().filter(|it| Some(it.1.floor) == floor);
        let Some((index, stay)) = own.min_by(|a, b| cost(a).total_cmp(&cost(b))) else {
            // Whoever bounces is as far on as it is high.
            let below = near.filter(|it| it.1.reach.min.y < state.position.y + 0.5);
            let highest = below.max_by(|a, b| a.1.reach.min.y.total_cmp(&b.1.reach.min.y));
            return self.is_restless.then(|| highest.map_or(0, |it| it.1.ticks.start));
        };
        let off = |at: usize| (self.across(scene, at, state.tick) - state.position.x).abs();
        let ticks = stay.ticks.start..stay.ticks.end.min(barred);
        if ticks.contains(&was) {
            return Some(was);
        }
        if index + 1 == due && ticks.end > 0 && off(ticks.end - 1) < 1.0 {
            // The move did not come off: back to before its cue.
            return Some(ticks.end.saturating_sub(2).max(ticks.start));
        }
        let least = ticks.clone().map(off).fold(f64::INFINITY, f64::min);
        ticks.into_iter().find(|&at| off(at) <= least + 2.0)
    }

    /// The ticks after which what moves about the route from `at` to its next wait is as it was.
    /// 0 if nothing does.
    pub fn period(&self, scene: Scene<'_>, controller: &dyn Controller, at: usize) -> u64 {
        let rate = controller.tick_rate() as usize;
        let ahead = (at..self.inputs.len()).take(4 * rate);
        let ahead = ahead.take_while(|&it| it == at || self.gait(it) != Gait::Wait);
        let body = |at: usize| controller.body().area(self.states[at].position);
        let reach = ahead.map(body).fold(body(at), |all, it| all.union(&it)).grown(MINDED);
        let timed = scene.chunks_at(reach).flat_map(Figure::all_in).filter(|it| it.period() > 0);
        let periods =
            timed.filter(|it| it.sweep().overlaps(&reach)).map(|it| u64::from(it.period()));
        let longest = LONGEST_WAIT * rate as u64;
        periods.fold(0, |all, one| {
            let mut multiples = (1..=longest / one).map(|times| times * one);
            multiples.find(|it| it.is_multiple_of(all.max(1))).unwrap_or(all.max(one).min(longest))
        })
    }

    /// Where the flight that `at` is in comes down.
    pub fn landing(&self, at: usize) -> DVec2 {
        let stay = self.stays.get(self.stay_at(at + 1));
        self.states[stay.map_or(self.inputs.len(), |it| it.ticks.start)].position
    }
}
