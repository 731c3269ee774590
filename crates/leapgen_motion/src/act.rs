//! What a game may do to a character, between two ticks.

use leapgen_core::{DVec2, State, Status, Vec2};
use serde::{Deserialize, Serialize};

use crate::collision::{FOOTING, LONGEST_MOVE};
use crate::{Controller, Event, Run, Scene, Surroundings};

/// The fastest that an act makes a character go, in tiles a second.
const TOP_SPEED: f32 = 1000.0;

/// The farthest that an act puts it from the level's origin, in tiles.
const FARTHEST: f64 = 1e9;

/// Upward speed under this, in tiles a second, leaves a character on its feet and able to jump.
const LIFT_OFF: f32 = 1.0;

/// The ticks in the air of a character that did not get there by itself: past any coyote time.
const LONG_AGO: u32 = 1 << 16;

/// Something that a game does to a character. Lengths are in tiles, and places in level coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Act {
    /// Sets its velocity, as a spring or a knockback does.
    SetVelocity(Vec2),
    /// Adds to its velocity, as a blast does.
    AddVelocity(Vec2),
    /// Moves it as far as walls allow and keeps its state, as wind does.
    MoveBy(DVec2),
    /// Puts its centre there and keeps its state, as a portal does.
    MoveTo(DVec2),
    /// Puts its centre there, alive and at rest.
    Teleport(DVec2),
    /// Kills it.
    Kill,
    /// Ignores its input for this many seconds from now. 0 ends a stun.
    Stun(f32),
}

impl Act {
    /// Whether its numbers are finite. One that is not does nothing.
    pub fn is_finite(self) -> bool {
        match self {
            Self::SetVelocity(velocity) | Self::AddVelocity(velocity) => velocity.is_finite(),
            Self::MoveBy(point) | Self::MoveTo(point) | Self::Teleport(point) => point.is_finite(),
            Self::Stun(seconds) => seconds.is_finite(),
            Self::Kill => true,
        }
    }
}

impl Run {
    /// Does something to the character, and tells `report` what comes of it. One that is dead or
    /// has finished can only be moved.
    pub fn act(
        &mut self,
        controller: &dyn Controller,
        scene: Scene<'_>,
        act: Act,
        report: &mut dyn FnMut(Event),
    ) {
        let (before, mut state) = (self.state, self.state);
        let world = Surroundings::new(controller, scene, &self.used, report);
        let within_reach =
            |point: DVec2| point.clamp(DVec2::splat(-FARTHEST), DVec2::splat(FARTHEST));
        match act {
            _ if !act.is_finite() => return,
            Act::MoveBy(delta) if scene.is_side_on() => {
                world.shift(&mut state, delta.clamp_length_max(LONGEST_MOVE.into()));
            }
            Act::MoveBy(delta) => state.position = within_reach(state.position + delta),
            Act::MoveTo(point) => {
                state.position = world.free_place_near(within_reach(point));
                let floor = world.sweep(&state, 1, -FOOTING);
                state.platform = floor.platform.filter(|_| state.grounded);
                if scene.is_side_on() && !floor.stopped && state.grounded {
                    lift_off(&mut state);
                }
            }
            Act::Teleport(point) => {
                state = State::at_rest(world.free_place_near(within_reach(point)));
                (state.tick, state.facing, state.held) = (before.tick, before.facing, before.held);
                lift_off(&mut state);
            }
            _ if before.status != Status::Playing => return,
            Act::SetVelocity(velocity) => launch(&mut state, velocity),
            Act::AddVelocity(change) => launch(&mut state, before.velocity + change),
            Act::Kill => {
                state.status = Status::Dead;
                (world.report)(Event::Died);
            }
            Act::Stun(seconds) => {
                self.stunned = (seconds * controller.tick_rate() as f32).round() as u32;
            }
        }
        self.state = controller.acted_on(act, &before, state);
    }
}

pub(crate) fn launch(state: &mut State, velocity: Vec2) {
    state.velocity = velocity.clamp(Vec2::splat(-TOP_SPEED), Vec2::splat(TOP_SPEED));
    if state.velocity.y > LIFT_OFF {
        lift_off(state);
    }
}

fn lift_off(state: &mut State) {
    (state.grounded, state.platform, state.climbing) = (false, None, false);
    (state.ground_ticks, state.air_ticks) = (0, LONG_AGO);
}
