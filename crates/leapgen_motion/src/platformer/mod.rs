//! The stock character.

mod climbing;
mod kindness;
mod range;
mod way_out;

use leapgen_core::{Input, State, Vec2, settings};

use crate::{Act, Body, Controller, Surroundings};

settings! {
    /// The stock character: it runs, jumps and climbs, and can be given a double jump, a wall jump and a dash.
    pub struct Platformer {
        /// The width of the body.
        width: f32 = 0.7, 0.1..=8.0, "tiles";
        /// The height of the body.
        height: f32 = 0.9, 0.1..=8.0, "tiles";
        /// The top running speed.
        run_speed: f32 = 8.5, 0.5..=40.0, "tiles/s";
        /// How quickly it gets up to speed. Higher feels tighter.
        acceleration: f32 = 70.0, 1.0..=500.0, "tiles/s²";
        /// How quickly it stops or turns. Lower feels slippery.
        deceleration: f32 = 90.0, 1.0..=500.0, "tiles/s²";
        /// The share of acceleration and deceleration that works in the air. At 0, a jump cannot be steered.
        air_control: f32 = 0.75, 0.0..=1.0, "";
        /// The pull while rising. Lower feels floaty, and makes jumps longer.
        gravity: f32 = 48.0, 1.0..=300.0, "tiles/s²";
        /// Gravity is multiplied by this while falling. 1 turns it off.
        fall_gravity_scale: f32 = 1.5, 0.1..=8.0, "×";
        /// Gravity is multiplied by this while rising with jump let go, which shortens the jump. 1 turns it off.
        release_gravity_scale: f32 = 2.8, 1.0..=10.0, "×";
        /// The fastest fall.
        max_fall_speed: f32 = 26.0, 1.0..=100.0, "tiles/s";
        /// The height of a jump with the button held.
        jump_height: f32 = 3.4, 0.25..=20.0, "tiles";
        /// How long after running off an edge a jump still works. 0 turns it off.
        coyote_time: f32 = 0.1, 0.0..=0.5, "s";
        /// How long before a landing a press of jump still counts. 0 turns it off.
        jump_buffer: f32 = 0.12, 0.0..=0.5, "s";
        /// Whether it can jump once more in the air.
        double_jump: bool = false;
        /// Whether it slides down walls and can jump off them.
        wall_jump: bool = false;
        /// Whether a second button dashes straight ahead, once between landings.
        dash: bool = false;
        /// The speed of a dash.
        dash_speed: f32 = 22.0, 1.0..=80.0, "tiles/s";
        /// How long a dash lasts.
        dash_time: f32 = 0.18, 0.02..=1.0, "s";
        /// How often the character is stepped. It need not match the game's own fixed rate.
        tick_rate: u32 = 60, 10..=480, "Hz";
        /// How far it slides aside to get past the corner of a ceiling. 0 turns it off.
        corner_slide: f32 = 0.0, 0.0..=1.0, "tiles";
        /// How far it is lifted on to a ledge or plank that a jump just misses. 0 turns it off.
        ledge_lift: f32 = 0.0, 0.0..=1.0, "tiles";
        /// Whether down and jump drop it through a plank, unless there is no way out from below.
        drop_through: bool = false;
        /// Whether a stick that is only partly tilted makes it run slower.
        analog: bool = false;
        /// How fast it climbs a ladder while up or down is held. At 0 it does not climb.
        climb_speed: f32 = 6.0, 0.0..=40.0, "tiles/s";
    }
}

/// The share of a full jump's take-off speed that jumps in the air and stomps get.
const SECOND_JUMP: f32 = 0.92;
/// How near a wall must be to jump off it, in tiles.
const WALL_REACH: f32 = 0.125;
/// The fastest slide down a wall, as a share of the fastest fall.
const WALL_SLIDE: f32 = 0.2;
/// How long a wall jump cannot be steered, in seconds, so that it clears the wall.
const WALL_PUSH: f32 = 0.15;
/// The rest between two dashes on the ground, in seconds.
const DASH_REST: f32 = 0.3;
/// A change of velocity over this, in tiles a second, ends a dash. Wind does not.
const JOLT: f32 = 2.0;
const DASH_BUTTON: usize = 1;

/// The slots of [`State::memory`]. Times are in ticks, and all are 0 at rest.
mod slot {
    pub(super) const BUFFER: usize = 0;
    pub(super) const JUMPED: usize = 1;
    pub(super) const JUMPED_TWICE: usize = 2;
    /// Signed by the side that the wall is on.
    pub(super) const WALL_GRACE: usize = 3;
    pub(super) const WALL_PUSH: usize = 4;
    /// Signed by the direction of the dash.
    pub(super) const DASH: usize = 5;
    pub(super) const DASH_REST: usize = 6;
    /// 1 while it rises because the game threw it, which letting go of jump does not cut short.
    pub(super) const THROWN: usize = 7;
}

impl Controller for Platformer {
    fn body(&self) -> Body {
        Body::new(self.width, self.height)
    }

    fn tick_rate(&self) -> u32 {
        self.tick_rate
    }

    fn buttons(&self) -> &[&'static str] {
        if self.dash { &["jump", "dash"] } else { &["jump"] }
    }

    fn step(&self, mut state: State, input: Input, world: &mut Surroundings<'_>) -> State {
        for timer in [slot::BUFFER, slot::WALL_GRACE, slot::WALL_PUSH] {
            state.memory[timer] = approach(state.memory[timer], 0.0, 1.0);
        }
        if state.grounded {
            state.memory[slot::JUMPED..=slot::WALL_PUSH].fill(0.0);
        }
        if state.pressed(input, Input::JUMP) {
            state.memory[slot::BUFFER] = self.ticks(self.jump_buffer) + 1.0;
        }
        if self.climbs(&mut state, input, world)
            || self.dash && self.dashes(&mut state, input, world)
        {
            return state;
        }
        let wall = self.feel_for_wall(&mut state, world);
        self.steer(&mut state, input, world);
        if state.memory[slot::BUFFER] > 0.0 {
            self.jump(&mut state, input, world);
        }
        let rising = state.velocity.y > 0.0;
        let rise = self.fall(&mut state, input, wall, world.dt());
        let (across, peak) = (state.velocity.x * world.dt(), rising && state.velocity.y <= 0.0);
        self.over_ledge(&mut state, across, peak, world);
        let delta = self.past_corner(&state, Vec2::new(across, rise), world);
        world.move_by(&mut state, delta);
        state
    }

    fn rebound(&self, mut state: State) -> State {
        state.velocity.y = self.jump_speed() * SECOND_JUMP;
        state.memory[slot::JUMPED] = 1.0;
        state.memory[slot::JUMPED_TWICE] = 0.0;
        state
    }

    fn acted_on(&self, act: Act, before: &State, mut state: State) -> State {
        match act {
            Act::SetVelocity(_) | Act::AddVelocity(_) => {
                if state.velocity.distance(before.velocity) > JOLT {
                    (state.memory[slot::DASH], state.memory[slot::WALL_PUSH]) = (0.0, 0.0);
                }
                if state.velocity.y > before.velocity.y.max(0.0) {
                    state.memory[slot::THROWN] = 1.0;
                }
            }
            // What was spent in the air stays spent.
            Act::Teleport(_) if !before.grounded => {
                for spent in [slot::JUMPED_TWICE, slot::DASH_REST] {
                    state.memory[spent] = before.memory[spent];
                }
            }
            _ => {}
        }
        state
    }
}

impl Platformer {
    fn ticks(&self, seconds: f32) -> f32 {
        (seconds * self.tick_rate as f32 + 0.5) as u32 as f32
    }

    fn jump_speed(&self) -> f32 {
        (2.0 * self.gravity * self.jump_height).sqrt()
    }

    fn steer(&self, state: &mut State, input: Input, world: &Surroundings<'_>) {
        if state.memory[slot::WALL_PUSH] > 0.0 {
            return;
        }
        let top = if self.analog { self.run_speed * world.tilt() } else { self.run_speed };
        let (wanted, speed) = (f32::from(input.x.signum()) * top, state.velocity.x);
        let rate = match input.x {
            0 => self.deceleration,
            _ if wanted * speed < 0.0 => self.deceleration.max(self.acceleration),
            _ => self.acceleration,
        };
        let grip = if state.grounded { world.grip() } else { self.air_control };
        state.velocity.x = approach(speed, wanted, rate * grip * world.dt());
    }

    /// The side on which a wall is in reach, or 0.
    fn feel_for_wall(&self, state: &mut State, world: &Surroundings<'_>) -> i8 {
        if !self.wall_jump || state.grounded {
            return 0;
        }
        let mut sides = [state.facing, -state.facing].into_iter();
        let side = sides.find(|&side| world.wall_within(state, f32::from(side) * WALL_REACH));
        if let Some(side) = side {
            state.memory[slot::WALL_GRACE] = f32::from(side) * (self.ticks(self.coyote_time) + 1.0);
        }
        side.unwrap_or(0)
    }

    fn jump(&self, state: &mut State, input: Input, world: &mut Surroundings<'_>) {
        let wall = state.memory[slot::WALL_GRACE];
        if self.drop_through && input.y < 0 && state.grounded && self.drops(state, world) {
            world.announce("drop");
        } else if state.memory[slot::JUMPED] == 0.0
            && state.air_ticks as f32 <= self.ticks(self.coyote_time)
        {
            state.velocity.y = self.jump_speed();
        } else if wall != 0.0 {
            state.velocity =
                Vec2::new(-wall.signum() * self.run_speed, self.jump_speed() * SECOND_JUMP);
            state.memory[slot::WALL_PUSH] = self.ticks(WALL_PUSH);
            world.announce("wall_jump");
        } else if self.double_jump
            && state.memory[slot::JUMPED_TWICE] == 0.0
            && state.pressed(input, Input::JUMP)
        {
            state.velocity.y = self.jump_speed() * SECOND_JUMP;
            state.memory[slot::JUMPED_TWICE] = 1.0;
            world.announce("double_jump");
        } else {
            return;
        }
        state.grounded = false;
        state.memory[slot::JUMPED] = 1.0;
        state.memory[slot::BUFFER] = 0.0;
        state.memory[slot::WALL_GRACE] = 0.0;
        state.memory[slot::THROWN] = 0.0;
    }

    /// Applies gravity, and gives the tick's rise. Averaging the speed over the tick makes a
    /// jump as high as `jump_height` at any tick rate.
    fn fall(&self, state: &mut State, input: Input, wall: i8, dt: f32) -> f32 {
        let before = state.velocity.y;
        if before <= 0.0 {
            state.memory[slot::THROWN] = 0.0;
        }
        if state.grounded {
            return 0.0;
        }
        let held = input.holds(Input::JUMP) || state.memory[slot::THROWN] > 0.0;
        let scale = match (before > 0.0, held) {
            (true, true) => 1.0,
            (true, false) => self.release_gravity_scale,
            (false, _) => self.fall_gravity_scale,
        };
        let sliding = wall != 0 && wall == input.x;
        let limit = self.max_fall_speed * if sliding { WALL_SLIDE } else { 1.0 };
        state.velocity.y = (before - self.gravity * scale * dt).max(-limit);
        (before + state.velocity.y) / 2.0 * dt
    }

    /// Starts or goes on with a dash. False if this tick is not part of one.
    fn dashes(&self, state: &mut State, input: Input, world: &mut Surroundings<'_>) -> bool {
        // The last tick of the rest passes only on the ground: one dash between landings.
        let rest = state.memory[slot::DASH_REST];
        if rest > 1.0 || state.grounded {
            state.memory[slot::DASH_REST] = approach(rest, 0.0, 1.0);
        }
        if state.pressed(input, DASH_BUTTON) && state.memory[slot::DASH_REST] == 0.0 {
            let ticks = self.ticks(self.dash_time).max(1.0);
            state.memory[slot::DASH] = f32::from(state.facing) * ticks;
            state.memory[slot::DASH_REST] = ticks + self.ticks(DASH_REST);
            world.announce("dash");
        }
        let left = state.memory[slot::DASH];
        if left == 0.0 {
            return false;
        }
        state.velocity = Vec2::X * left.signum() * self.dash_speed;
        let delta = state.velocity * world.dt();
        let touch = world.move_by(state, delta);
        state.memory[slot::DASH] = if touch.wall == 0 { approach(left, 0.0, 1.0) } else { 0.0 };
        if state.memory[slot::DASH] == 0.0 {
            state.velocity.x = state.velocity.x.clamp(-self.run_speed, self.run_speed);
        }
        true
    }
}

fn approach(value: f32, target: f32, step: f32) -> f32 {
    if (target - value).abs() <= step { target } else { value + step.copysign(target - value) }
}
