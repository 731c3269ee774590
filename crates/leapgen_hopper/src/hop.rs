//! What the hopper remembers of the hop that it is in.

use leapgen_core::{DVec2, IVec2, State};

/// Cells are stored modulo this, since `f32` cannot hold those of a very long run.
const WRAP: i32 = 4096;

/// What sort of hop it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gait {
    Plain = 1,
    /// It has been at speed since it took off.
    Fast,
    Boost,
    RiskyBoost,
}

/// The hopper's part of [`State::memory`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hop {
    /// The tile that it took off from.
    pub from: IVec2,
    /// The column that it steers for.
    pub lane: i32,
    pub gait: Gait,
    /// From `from` to where the boost aims. Zero without a boost.
    pub leap: IVec2,
    /// Forward, in tiles a second, before any boost.
    pub speed: f32,
    /// Rises while a key is held. At 1 the key counts again.
    pub repeat: f32,
    /// Ticks a second, to foresee where things will be. It is 0 on a track that has none.
    pub tick_rate: f32,
}

impl Hop {
    pub fn read(state: &State) -> Self {
        let [x, y, lane, gait, leap_x, leap_y, speed, repeat, tick_rate, ..] = state.memory;
        let here = IVec2::new(floor(state.position.x), floor(state.position.y));
        let gait = match gait as i32 {
            1 => Gait::Plain,
            2 => Gait::Fast,
            3 => Gait::Boost,
            4 => Gait::RiskyBoost,
            // A state that the hopper has not moved yet.
            _ => {
                let (gait, leap) = (Gait::Plain, IVec2::ZERO);
                return Self {
                    from: here,
                    lane: here.x,
                    gait,
                    leap,
                    speed: 0.0,
                    repeat: 0.0,
                    tick_rate,
                };
            }
        };
        let unwrap = |stored: f32, near: i32| {
            near + ((stored as i32).wrapping_sub(near).wrapping_add(WRAP / 2) & (WRAP - 1))
                - WRAP / 2
        };
        let from = IVec2::new(unwrap(x, here.x), unwrap(y, here.y));
        // Through `i16`, so that no state from a file can overflow a cell.
        let [lane, leap_x, leap_y] = [lane, leap_x, leap_y].map(|cells| i32::from(cells as i16));
        let leap = IVec2::new(leap_x, leap_y);
        Self { from, lane: from.x + lane, gait, leap, speed, repeat, tick_rate }
    }

    pub fn write(&self, state: &mut State) {
        let (from, leap) = ((self.from & (WRAP - 1)).as_vec2(), self.leap.as_vec2());
        let (lane, gait) = ((self.lane - self.from.x) as f32, f32::from(self.gait as u8));
        let memory =
            [from.x, from.y, lane, gait, leap.x, leap.y, self.speed, self.repeat, self.tick_rate];
        state.memory[..memory.len()].copy_from_slice(&memory);
    }

    pub fn is_boosted(&self) -> bool {
        matches!(self.gait, Gait::Boost | Gait::RiskyBoost)
    }

    /// How many rows `y` is past the centre of the tile that it took off from.
    pub fn along(&self, y: f64) -> f64 {
        y - (f64::from(self.from.y) + 0.5)
    }
}

pub(crate) fn centre(cell: IVec2) -> DVec2 {
    cell.as_dvec2() + 0.5
}

/// `f64::floor` is a library call on baseline x86-64, and this runs several times a tick.
pub(crate) fn floor(value: f64) -> i32 {
    let whole = value.clamp(-2e9, 2e9) as i32;
    whole - i32::from(f64::from(whole) > value)
}

/// The height of a hop that peaks at `height`, when the share `done` of it is behind.
pub(crate) fn arc(height: f32, done: f32) -> f32 {
    4.0 * height * done * (1.0 - done)
}
