//! Which states are too alike to try both.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

use leapgen_core::{Area, State, ThingId, mix_seed};

use crate::figure::Figure;
use crate::{Run, Scene};

/// Over this many tiles a second up or down, heights are told apart half as finely.
const FAST: f32 = 9.0;
/// The moments of a patrol's trip that are told apart.
const PHASES: u64 = 12;
/// The same for a thing, which may leave only a short time to pass.
const THING_PHASES: u64 = 20;

/// A key is a hash already.
#[derive(Default)]
struct AsItIs(u64);

impl Hasher for AsItIs {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| mix_seed(hash, byte.into()));
    }

    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

pub(super) struct Visited {
    keys: HashSet<u64, BuildHasherDefault<AsItIs>>,
    /// Two places on the ground that are nearer than this, in tiles, count as one.
    footstep: f64,
    /// Where something moves or switches, its period, and the moments of that which are told apart.
    clocks: Vec<(Area, u64, u64)>,
}

impl Visited {
    /// Time matters within `foresight` tiles of what moves.
    pub(super) fn new(scene: Scene<'_>, footstep: f64, foresight: f64) -> Self {
        let figures = scene.chunks().iter().flat_map(|chunk| Figure::all_in(chunk));
        let clocks = figures.filter(|it| it.period() > 0).map(|it| {
            let phases = if it.thing().is_some() { THING_PHASES } else { PHASES };
            (it.sweep().grown(foresight), u64::from(it.period()), phases)
        });
        Self { keys: HashSet::default(), footstep, clocks: clocks.collect() }
    }

    /// False if the key was known.
    pub(super) fn insert(&mut self, key: u64) -> bool {
        self.keys.insert(key)
    }

    /// `run` tells which bricks are broken.
    pub(super) fn key(&self, state: &State, run: &Run) -> u64 {
        let down = if state.velocity.y.abs() > FAST { 1.0 } else { 0.5 };
        let across = if state.grounded { self.footstep } else { 0.5 };
        let speed =
            |speed: f32, unit: f32| (speed / unit + 0.999_f32.copysign(speed)) as i16 as u16;
        // What a controller remembers is its own business, but "none left" always matters.
        let memory = state.memory.iter().fold(0, |bits, &slot| bits << 1 | u16::from(slot != 0.0));
        let flags = u16::from(state.climbing) << 9 | u16::from(state.carried > 0) << 10;
        let held = flags | u16::from(state.held.buttons) << 1 | u16::from(state.grounded);
        let motion = [speed(state.velocity.x, 4.5), speed(state.velocity.y, 6.0), memory, held];
        let motion = motion.into_iter().fold(0, |bits, part| bits << 16 | u64::from(part));
        let [x, y] =
            [state.position.x / across, state.position.y / down].map(|it| it.floor() as i64);
        let bricks = run.used.range(ThingId::Brick { chunk: 0, x: i32::MIN, y: i32::MIN }..);
        let place = mix_seed(motion, (x << 32 ^ y) as u64);
        bricks.fold(place, |key, _| mix_seed(key, 1)) ^ self.phase(state).unwrap_or_default()
    }

    /// How far through their trips the things that move nearby are. `None` where time does not matter.
    pub(super) fn phase(&self, state: &State) -> Option<u64> {
        let near = self.clocks.iter().filter(|(area, ..)| area.contains(state.position));
        near.map(|&(_, period, phases)| state.tick % period * phases / period).reduce(mix_seed)
    }
}
