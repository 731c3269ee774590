//! The way that a player or a character went, and the figures that can be read from it.

use leapgen_core::{Chunk, DVec2, IVec2, Input, Tile};
use leapgen_motion::{Controller, Run, Scene};

/// A move of less than this in one tick is none, in tiles.
pub(super) const STILL: f64 = 5e-4;
/// The ticks over which a speed is judged. One of them may be off, as at a join in the floor.
const WINDOW: usize = 5;

/// Some inputs, and the place before the first and after each, in tiles.
#[derive(Clone, Debug)]
pub(super) struct Trace {
    pub(super) inputs: Vec<Input>,
    pub(super) path: Vec<DVec2>,
}

impl Trace {
    pub(super) fn starting(place: DVec2) -> Self {
        Self { inputs: Vec::new(), path: vec![place] }
    }

    /// What a character does with the same inputs on a floor that it starts on. It falls through
    /// that floor once it has left it, so that no landing cuts a flight short.
    pub(super) fn played_by(&self, controller: &dyn Controller, lag: usize) -> Self {
        let reach = self.path.iter().map(|it| it.x.abs()).fold(0.0, f64::max) as i32 * 2 + 64;
        let (origin, size) = (IVec2::new(-reach, -1), IVec2::new(2 * reach, 1));
        let (mut floor, void) =
            (Chunk::new(origin, size), Chunk::new(IVec2::NEG_Y * 4096, IVec2::ONE));
        floor.tiles.fill(origin, size, Tile::Solid);
        let mut run = Run::new(controller.body().standing(DVec2::ZERO));
        let (start, mut path) = (run.state.position, vec![self.path[0]; lag + 1]);
        let ending = self.inputs.last().copied().into_iter().cycle();
        for input in self.inputs.iter().copied().chain(ending).take(8 * self.inputs.len() + 64) {
            let ground = if run.state.grounded { &floor } else { &void };
            run.step(controller, Scene::new(&[ground]), input);
            path.push(self.path[0] + run.state.position - start);
            let is_busy = match run.state.grounded {
                true => input.x == 0 && run.state.velocity.x != 0.0,
                false => run.state.position.y >= start.y,
            };
            if path.len() >= self.path.len() && !is_busy {
                break;
            }
        }
        Self { inputs: self.inputs.clone(), path }
    }

    pub(super) fn ticks(&self) -> usize {
        self.inputs.len()
    }

    pub(super) fn end(&self) -> DVec2 {
        self.path[self.path.len() - 1]
    }

    /// From its start to its end.
    pub(super) fn travel(&self) -> DVec2 {
        self.end() - self.path[0]
    }

    /// The move in the last tick.
    pub(super) fn step(&self) -> DVec2 {
        self.end() - self.path[self.path.len().saturating_sub(2)]
    }

    /// The move of each tick.
    pub(super) fn steps(&self) -> impl DoubleEndedIterator<Item = DVec2> {
        self.path.windows(2).map(|it| it[1] - it[0])
    }

    /// Whether it has not moved for a few ticks.
    pub(super) fn is_still(&self) -> bool {
        self.ticks() >= WINDOW && self.steps().rev().take(WINDOW).all(|it| it.length() < STILL)
    }

    /// The usual move in a tick along an axis, up to `ago` ticks before the end.
    pub(super) fn pace(&self, axis: usize, ago: usize) -> f64 {
        let mut steps: Vec<f64> =
            self.steps().rev().skip(ago).take(WINDOW).map(|it| it[axis]).collect();
        steps.sort_by(f64::total_cmp);
        steps.get(steps.len() / 2).copied().unwrap_or(0.0)
    }

    /// Whether it moves along an axis, and has stopped getting faster.
    pub(super) fn is_steady(&self, axis: usize) -> bool {
        let [now, before] = [0, WINDOW].map(|ago| self.pace(axis, ago));
        self.ticks() >= 2 * WINDOW && now.abs() > STILL && (now - before).abs() < 0.002 * now.abs()
    }

    /// How far it ever was over its start.
    pub(super) fn rise(&self) -> f64 {
        self.path.iter().map(|it| it.y - self.path[0].y).fold(0.0, f64::max)
    }

    /// Whether it has risen, and no longer does.
    pub(super) fn has_peaked(&self) -> bool {
        self.rise() > 0.05 && self.step().y <= 0.0
    }

    /// The flight after the first press of jump, from the place where it left the ground to the
    /// first at or below that. It is empty if there was none.
    pub(super) fn flight(&self) -> Flight {
        let pressed = self.inputs.iter().position(|it| it.holds(Input::JUMP)).unwrap_or(0);
        let leaves = self.steps().skip(pressed).position(|it| it.y > 20.0 * STILL);
        let path = leaves.map_or(&[][..], |delay| &self.path[pressed + delay..]);
        let down = path.iter().skip(1).position(|it| it.y < path[0].y + 10.0 * STILL);
        let path = path.iter().take(down.map_or(usize::MAX, |at| at + 2)).map(|&it| it - path[0]);
        Flight { path: path.collect(), delay: leaves.unwrap_or(0), is_over: down.is_some() }
    }
}

/// One jump, in tiles from where it began.
pub(super) struct Flight {
    pub(super) path: Vec<DVec2>,
    /// The ticks from the press until it left the ground.
    pub(super) delay: usize,
    pub(super) is_over: bool,
}

impl Flight {
    pub(super) fn height(&self) -> f64 {
        self.path.iter().map(|it| it.y).fold(0.0, f64::max)
    }

    /// The ticks until its upward speed is zero.
    pub(super) fn ticks_up(&self) -> f64 {
        let rise = |at: usize| self.path[at + 1].y - self.path[at].y;
        let turn = (1..self.path.len().saturating_sub(1)).find(|&at| rise(at) <= 0.0);
        turn.map_or(1.0, |at| at as f64 - 0.5 + rise(at - 1) / (rise(at - 1) - rise(at)))
    }

    /// The ticks until it is back at the height that it left, and how far across it is then.
    pub(super) fn landing(&self) -> (f64, f64) {
        let [.., earlier, before, last] = self.path[..] else { return (0.0, 0.0) };
        // A floor cuts the last tick short.
        let drop = (before.y - last.y).max(earlier.y - before.y).max(STILL);
        let share = (before.y / drop).min(1.0);
        ((self.path.len() - 2) as f64 + share, before.x + share * (last.x - before.x))
    }
}
