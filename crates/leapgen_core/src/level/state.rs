//! A character at one tick.

use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

use super::{Input, ThingId};

/// Whether a character is still playing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Status {
    /// It moves on each tick.
    #[default]
    Playing,
    /// It fell, or touched something deadly.
    Dead,
    /// It reached the goal.
    Finished,
}

/// All that there is to know about a character at one tick.
///
/// The same state, level and inputs always give the same next state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct State {
    /// The level's clock, which also places enemies and moving platforms.
    pub tick: u64,
    /// The centre of the body.
    pub position: DVec2,
    /// In tiles a second.
    pub velocity: Vec2,
    /// The height over the floor, in a level that is seen from above.
    pub altitude: f32,
    /// Whether it stands on something.
    pub grounded: bool,
    /// The ticks that have ended on the ground since it last left it: 1 on landing, 0 in the air.
    pub ground_ticks: u32,
    /// The ticks that have ended in the air since it last stood: 0 on the ground.
    pub air_ticks: u32,
    /// 1 to the right, -1 to the left.
    pub facing: i8,
    /// The platform that it stands on, if that is not a tile.
    pub platform: Option<ThingId>,
    /// The input of the tick before, which tells a press from a hold.
    pub held: Input,
    /// Whether it is still playing.
    pub status: Status,
    /// The controller's own: timers, fuel, jumps left. A character has the first eight, and a
    /// generator that wraps it in rules of its own has the last four.
    pub memory: [f32; 12],
    /// Whether it holds on to a ladder. The controller sets it.
    pub climbing: bool,
    /// The ticks for which a [`Carrier`](crate::things::Role::Carrier) still takes it upward.
    pub carried: u32,
    /// How fast it does so, in tiles a second.
    pub carried_at: f32,
}

impl State {
    /// At rest on the ground, facing right, with the body's centre at `position`.
    pub fn at_rest(position: DVec2) -> Self {
        Self { position, grounded: true, ground_ticks: 1, facing: 1, ..Self::default() }
    }

    /// Whether it stands with nothing held, and the tick since `before` has changed only the clock.
    pub fn is_still_since(&self, before: &Self) -> bool {
        let lasting = |it: &Self| (it.position, it.velocity, it.held, it.memory, it.grounded);
        self.grounded && self.held == Input::NONE && lasting(before) == lasting(self)
    }

    /// Whether `input` holds a button that was up on the tick before.
    #[inline]
    pub fn pressed(&self, input: Input, button: usize) -> bool {
        input.holds(button) && !self.held.holds(button)
    }
}
