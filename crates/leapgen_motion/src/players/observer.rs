//! Working out a guest's state from its shadow, which shows only where it has been.

use std::collections::VecDeque;
use std::sync::Arc;

use leapgen_core::{Input, State};

use crate::{Controller, Run, Scene};

/// A speed that is off by more than this, in tiles a second, is believed when it is seen twice.
const JOLT: f32 = 2.0;
/// A guest that is slower than this stands.
const CREEP: f32 = 0.1;

/// What a [`Pilot`](super::pilot::Pilot) knows of its guest.
#[derive(Clone)]
pub struct Likeness {
    /// A character that moves much as it does.
    pub model: Arc<dyn Controller>,
    /// The ticks by which it answers an input later than that does.
    pub lag: usize,
    /// Its upward speeds in a jump, slowest first, each with the speed at which the model has as far
    /// still to rise: with jump let go, and held. The guest's gravity may change on the way up.
    pub rises: [Arc<[[f32; 2]]>; 2],
}

pub(super) struct Observer {
    pub likeness: Likeness,
    /// The inputs that have not yet shown in what the guest does, oldest first.
    pub sent: VecDeque<Input>,
    /// What it takes the guest's state to be, timers and all.
    pub belief: State,
    is_doubting: bool,
    /// Whether it is rising by a jump of its own, and was not thrown.
    is_jumping: bool,
    /// The ticks for which the guest has stayed where the model walks on, or falls.
    pub stalled: usize,
}

impl Observer {
    pub fn new(likeness: Likeness, belief: State) -> Self {
        let sent = vec![Input::NONE; likeness.lag + 1].into();
        Self { likeness, sent, belief, is_doubting: false, is_jumping: false, stalled: 0 }
    }

    /// The guest as it will be when a new input counts, if its shadow is `seen` now.
    pub fn observe(&mut self, scene: Scene<'_>, seen: &Run, ticks: usize) -> Run {
        let (model, mut run, mut before) = (&*self.likeness.model, seen.clone(), self.belief);
        let input = self.sent.pop_front().unwrap_or_default();
        run.state = self.belief;
        for _ in 0..ticks.min(model.tick_rate() as usize) {
            before = run.state;
            run.step(model, scene, input);
        }
        let (foreseen, mut state) = (run.state, seen.state);
        (state.memory, state.held, state.facing) = (foreseen.memory, input, foreseen.facing);
        state.climbing = foreseen.climbing && !state.grounded;
        let change = foreseen.velocity.y - before.velocity.y;
        let is_thrown = state.velocity.y > self.belief.velocity.y.max(0.0) + 3.0 * JOLT;
        self.is_jumping = self.belief.pressed(input, Input::JUMP)
            || self.is_jumping && !state.grounded && !is_thrown;
        if state.grounded || state.climbing {
            // Its speed up or down is the floor's or the ladder's.
        } else if let Some(speed) = self.in_jump(state.velocity.y, input) {
            state.velocity.y = speed;
        } else if !foreseen.grounded && (-3.0 * JOLT..0.0).contains(&change) {
            // What is seen is the mean over the tick.
            state.velocity.y += change / 2.0;
        }
        let stands = state.velocity.x.abs() < CREEP;
        let is_stalled = stands
            && match state.grounded {
                true => input.x != 0 && foreseen.velocity.x != 0.0,
                false => seen.state.velocity.y.abs() < CREEP && foreseen.velocity.y < 0.0,
            };
        self.stalled = if is_stalled { self.stalled + ticks } else { 0 };
        let is_off = (state.velocity.x - foreseen.velocity.x).abs() > JOLT;
        self.is_doubting = is_off && !self.is_doubting;
        if self.is_doubting {
            state.velocity.x = foreseen.velocity.x;
        } else if stands {
            state.velocity.x = 0.0;
        }
        run.clone_from(seen);
        (self.belief, run.state) = (state, state);
        self.sent.iter().for_each(|&input| run.step(model, scene, input));
        run
    }

    /// The model's upward speed for one that was seen, if that is within a jump.
    fn in_jump(&self, speed: f32, input: Input) -> Option<f32> {
        let rises = &self.likeness.rises[usize::from(input.holds(Input::JUMP))];
        let fastest = rises.last().filter(|it| self.is_jumping && speed > 0.0 && it[0] > 0.0)?;
        let mut pairs = rises.windows(2).map(|pair| (pair[0], pair[1]));
        Some(match pairs.find(|pair| speed <= pair.1[0]) {
            Some(([low, from], [high, to])) => from + (to - from) * (speed - low) / (high - low),
            None => speed * fastest[1] / fastest[0],
        })
    }
}
