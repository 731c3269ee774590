//! The rules of the climb, wrapped round any character.

use std::sync::Arc;

use leapgen_core::{Input, PlatformKind, State, Status};
use leapgen_motion::{Act, Body, Controller, Surroundings};

use crate::Jumper;

/// How far below its highest platform a character can always drop and live, in tiles.
const GRACE: f64 = 1.0;

/// A character that is still on the ground after this many ticks gets another press of jump.
const PRESS_AGAIN: u32 = 32;

/// The slots of [`State::memory`]. Heights are relative, so they stay exact in an endless climb.
mod slot {
    pub(super) const UNDER_BEST: usize = 8;
    pub(super) const OVER_HIGHEST_LANDING: usize = 9;
    pub(super) const HELD_JUMP: usize = 10;
    /// 1 on a spring, and -1 from a carrier to the top of its flight.
    pub(super) const THROWN: usize = 11;
}

/// Works the character's jump button, and adds springs, screen wrap and the deadly fall.
pub(crate) struct Bouncer {
    character: Arc<dyn Controller>,
    spring_speed: f32,
    wrap: bool,
    fall_limit: f32,
}

impl Bouncer {
    pub(crate) fn new(character: Arc<dyn Controller>, settings: &Jumper) -> Self {
        let spring_speed = settings.spring_height.sqrt();
        Self { character, spring_speed, wrap: settings.wrap, fall_limit: settings.fall_limit }
    }

    /// Presses jump on the ground and holds it all the way up. The player's own presses pass
    /// through, so a double jump can still save a fall.
    fn work_jump(state: &mut State, input: Input) -> Input {
        let press = match state.grounded {
            true => state.ground_ticks.max(1) % PRESS_AGAIN == 1,
            false => state.pressed(input, Input::JUMP),
        };
        let hold = state.grounded || state.velocity.y > 0.0 || input.holds(Input::JUMP);
        state.held = state.held.with(Input::JUMP, state.memory[slot::HELD_JUMP] > 0.0 && !press);
        state.memory[slot::HELD_JUMP] = hold.into();
        input.with(Input::JUMP, hold)
    }
}

impl Controller for Bouncer {
    fn step(&self, mut state: State, mut input: Input, world: &mut Surroundings<'_>) -> State {
        if state.grounded {
            let under = state.platform.and_then(|id| world.scene().platform(id));
            state.memory[slot::THROWN] =
                under.is_some_and(|it| it.kind == PlatformKind::Spring).into();
        }
        let is_carried = state.carried > 0;
        if is_carried || state.memory[slot::THROWN] < 0.0 {
            // A dash or a second jump could cut the flight short of its deck.
            let is_rising = is_carried || state.velocity.y > 0.0;
            (input.buttons, state.memory[slot::THROWN]) = (0, if is_rising { -1.0 } else { 0.0 });
        }
        let (height, input) = (state.position.y, Self::work_jump(&mut state, input));
        state = self.character.step(state, input, world);

        if state.memory[slot::THROWN] > 0.0 && !state.grounded && state.velocity.y > 0.0 {
            state.velocity.y *= self.spring_speed;
            state.memory[slot::THROWN] = 0.0;
            world.announce("spring");
        }
        if self.wrap
            && let Some(shaft) = world.scene().chunks().last().map(|chunk| chunk.area())
            && !(shaft.min.x..shaft.max.x).contains(&state.position.x)
        {
            state.position.x =
                shaft.min.x + (state.position.x - shaft.min.x).rem_euclid(shaft.size().x);
            world.announce("wrap");
        }

        note_rise(&mut state, height);
        if is_carried {
            // The line comes along as after a landing, so that a camera on it keeps the character in view.
            let over = &mut state.memory[slot::OVER_HIGHEST_LANDING];
            *over = over.min(0.0);
        }
        if state.position.y < fall_line(&state, self.fall_limit) {
            state.status = Status::Dead;
        }
        state
    }

    fn body(&self) -> Body {
        self.character.body()
    }

    fn tick_rate(&self) -> u32 {
        self.character.tick_rate()
    }

    fn buttons(&self) -> &[&'static str] {
        self.character.buttons()
    }

    fn rebound(&self, state: State) -> State {
        self.character.rebound(state)
    }

    fn acted_on(&self, act: Act, before: &State, mut state: State) -> State {
        // Wind leaves the fall line where it is. A portal takes it along.
        if let Act::MoveBy(_) = act {
            note_rise(&mut state, before.position.y);
        }
        self.character.acted_on(act, before, state)
    }
}

fn note_rise(state: &mut State, from: f64) {
    let rise = (state.position.y - from) as f32;
    state.memory[slot::UNDER_BEST] = (state.memory[slot::UNDER_BEST] - rise).max(0.0);
    let over = state.memory[slot::OVER_HIGHEST_LANDING] + rise;
    state.memory[slot::OVER_HIGHEST_LANDING] = if state.grounded { over.min(0.0) } else { over };
}

impl Jumper {
    /// The height below which the centre of the character in `state` dies. It only ever rises,
    /// so a camera can keep its bottom edge there.
    pub fn fall_line(&self, state: &State) -> f64 {
        fall_line(state, self.fall_limit)
    }
}

fn fall_line(state: &State, limit: f32) -> f64 {
    let best = state.position.y + f64::from(state.memory[slot::UNDER_BEST]);
    let highest_landing = state.position.y - f64::from(state.memory[slot::OVER_HIGHEST_LANDING]);
    (best - f64::from(limit)).min(highest_landing - GRACE)
}
