//! Running a game's player over the courses that show how it runs and jumps.

use std::sync::Arc;

use leapgen_core::{Chunk, DVec2, Error, IVec2, Input, State, Tile};

use super::studio::{Studio, fault};
use super::trace::Trace;
use super::{Cast, Fit, OwnPlayer};

/// How high over the floor its `Transform` is first put, in tiles.
const DROP: f64 = 4.0;
/// How far a floor reaches each way, and how far a fall off it is watched, in tiles.
const REACH: i32 = 320;
const DEPTH: i32 = 14;
/// The longest that it gets to land, to get up to speed, to stop or to come down, in seconds.
pub(super) const LONGEST: f64 = 6.0;

/// A rectangle of like tiles: its bottom left cell, its size, and the tile.
pub(super) type Block = ([i32; 2], [i32; 2], Tile);

pub(super) const FLOOR: Block = ([-REACH, -2], [2 * REACH, 2], Tile::Solid);
/// A floor that ends at x = 0.
pub(super) const CLIFF: Block = ([-REACH, -2], [REACH, 2], Tile::Solid);
pub(super) const JUMP: Input = Input::NONE.with(Input::JUMP, true);

/// The game's player, in a world of its own.
pub(super) struct Subject {
    pub(super) studio: Studio,
    cast: Cast,
    /// The height of its `Transform` over a floor that it rests on, in tiles.
    pub(super) feet: f64,
}

/// What every player must show, and show again.
pub(super) struct Basics {
    /// From a standstill to top speed, and from there to a standstill.
    pub(super) run_up: Trace,
    pub(super) stop: Trace,
    /// A running jump off a cliff.
    pub(super) leap: Trace,
}

impl Subject {
    /// Drops the player on a floor.
    pub(super) async fn new(player: &OwnPlayer, tile_size: f32) -> Result<Self, Error> {
        let studio = Studio::open(player, tile_size).await?;
        let fit = Arc::new(Fit::unknown(tile_size, studio.rate));
        let mut subject = Self { studio, cast: Cast { player: player.clone(), fit }, feet: DROP };
        subject.put(&[FLOOR], 0.0).await?;
        let is_down = |it: &Trace| it.is_still() && it.travel().y < -0.1 || it.end().y < -DROP;
        let fall = subject.hold(Input::NONE, LONGEST, is_down).await?;
        subject.feet = fall.end().y;
        let seen = match fall.travel().y {
            _ if fall.end().y < -DROP => "it fell through the floor; has it a collider?".into(),
            -0.1.. => format!("it did not fall in {LONGEST} s; has it gravity?"),
            _ if !fall.is_still() => format!("it still moved after {LONGEST} s with no input"),
            _ => return Ok(subject),
        };
        Err(fault(format!("it never lands: put {DROP} tiles over a floor, {seen}")))
    }

    pub(super) fn rate(&self) -> f64 {
        self.studio.rate.into()
    }

    /// Puts it on a new course at `x`, where it would rest on a floor at height 0.
    pub(super) async fn put(&mut self, blocks: &[Block], x: f64) -> Result<(), Error> {
        let top = blocks.iter().map(|it| it.0[1] + it.1[1]).fold(0, i32::max);
        let origin = IVec2::new(-REACH, -DEPTH - 4);
        let mut chunk = Chunk::new(origin, IVec2::new(REACH, top) - origin);
        for &(corner, size, tile) in blocks {
            chunk.tiles.fill(corner.into(), size.into(), tile);
        }
        chunk.tiles.join_slopes();
        let mut start = State::default();
        start.position = DVec2::new(x, self.feet);
        let character = self.cast.fit.character.clone().into();
        self.studio.guest()?.script = Some(Input::NONE);
        self.studio.show((&self.cast, &character), vec![Arc::new(chunk)], start).await
    }

    /// Has it stand still on a new course.
    pub(super) async fn stand(&mut self, blocks: &[Block], x: f64) -> Result<(), Error> {
        for _ in 0..2 {
            self.put(blocks, x).await?;
            let rest = self.hold(Input::NONE, LONGEST, Trace::is_still).await?;
            if rest.travel().length() < 0.05 {
                break;
            }
            // It has kept the speed of its last course, and must lose that on a long floor.
            self.put(&[FLOOR], 0.0).await?;
            self.hold(Input::NONE, LONGEST, Trace::is_still).await?;
        }
        Ok(())
    }

    /// Plays on from the end of `trace`, until the script gives no input or the time is up.
    pub(super) async fn go_on(
        &mut self,
        trace: &mut Trace,
        seconds: f64,
        mut script: impl FnMut(&Trace) -> Option<Input>,
    ) -> Result<(), Error> {
        for _ in 0..(seconds * self.rate()).round().max(1.0) as usize {
            let Some(input) = script(trace) else { break };
            self.studio.guest()?.script = Some(input);
            self.studio.frame().await?;
            trace.inputs.push(input);
            trace.path.push(self.studio.place()?);
        }
        Ok(())
    }

    /// Holds one input until it `is_done`, or the time is up.
    pub(super) async fn hold(
        &mut self,
        input: Input,
        seconds: f64,
        is_done: impl Fn(&Trace) -> bool,
    ) -> Result<Trace, Error> {
        let mut trace = Trace::starting(self.studio.place()?);
        self.go_on(&mut trace, seconds, |it| (!is_done(it)).then_some(input)).await?;
        Ok(trace)
    }

    /// Runs right for `run_up` ticks and jumps, with jump held for at most `held` ticks, and
    /// never on the way down. It is over at the height that it left.
    pub(super) async fn jump(
        &mut self,
        run_up: usize,
        steer: i8,
        held: usize,
    ) -> Result<Trace, Error> {
        let mut trace = self.hold(Input::RIGHT, LONGEST, |it| it.ticks() == run_up).await?;
        let (patience, mut is_up) = (run_up + self.rate() as usize, false);
        let script = |it: &Trace| {
            let flight = it.flight();
            let has_left = it.ticks() > run_up && !flight.path.is_empty();
            is_up |= has_left && it.step().y <= 0.0;
            let goes_on = if has_left { !flight.is_over } else { it.ticks() < patience };
            let holds = !is_up && it.ticks() - run_up < held;
            goes_on.then_some(Input::new(steer, 0).with(Input::JUMP, holds))
        };
        self.go_on(&mut trace, LONGEST, script).await?;
        Ok(trace)
    }

    pub(super) async fn basics(&mut self) -> Result<Basics, Error> {
        let second = self.rate() as usize;
        let is_done = |it: &Trace| it.is_steady(0) || it.ticks() > second && it.is_still();
        let run_up = self.hold(Input::RIGHT, LONGEST, is_done).await?;
        let (gone, seconds) = (run_up.travel().x, run_up.ticks() as f64 / self.rate());
        if run_up.pace(0, 0) * self.rate() < 0.5 {
            let seen =
                format!("with right held it went {gone:.2} tiles to the right in {seconds:.1} s");
            return Err(fault(format!(
                "it never moves: {seen}; does the input function reach it?"
            )));
        }
        let stop = self.hold(Input::NONE, LONGEST, Trace::is_still).await?;

        self.stand(&[CLIFF], -gone - 1.0).await?;
        let mut leap = self.jump(run_up.ticks(), 1, usize::MAX).await?;
        let flight = leap.flight();
        if flight.height() < 0.3 {
            let seen = format!("with jump held it rose {:.2} tiles", flight.height());
            return Err(fault(format!("it never jumps: {seen}")));
        } else if !flight.is_over {
            let seen = format!("{LONGEST} s after a jump it was {:.1} tiles up", leap.travel().y);
            return Err(fault(format!("it never lands: {seen}")));
        }
        let is_down = |it: &Trace| it.is_steady(1) || it.travel().y < -f64::from(DEPTH);
        self.go_on(&mut leap, 1.0, |it| (!is_down(it)).then_some(Input::NONE)).await?;
        Ok(Basics { run_up, stop, leap })
    }
}

impl Basics {
    /// Checks that another run of the same player went the same way.
    pub(super) fn agree(&self, other: &Self) -> Result<(), Error> {
        let pairs = [
            ("run-up", &self.run_up, &other.run_up),
            ("stop", &self.stop, &other.stop),
            ("jump", &self.leap, &other.leap),
        ];
        for (name, first, second) in pairs {
            let gaps = first.path.iter().zip(&second.path).map(|(a, b)| a.distance(*b));
            let gap = gaps.fold(0.0, f64::max);
            if gap > 0.02 {
                return Err(fault(format!(
                    "it differs from run to run: with the same inputs, two of its {name}s were up \
                     to {gap:.2} tiles apart; does it read the real clock, or random numbers?"
                )));
            }
        }
        Ok(())
    }
}
