//! A level's clock, which ticks at its character's rate whatever the game's fixed rate is.

use std::time::Duration;

use bevy::math::DVec3;
use bevy::prelude::*;

use super::LevelState;
use crate::LevelPart;
use crate::parts::Moving;

#[derive(Default)]
pub(crate) struct Clock {
    pub(crate) tick: u64,
    /// The tick after each of the last few beats. A beat passes whether or not the level moves.
    trail: Trail,
    /// How far the beats have run ahead of fixed time.
    pub(crate) ahead: Duration,
    beat: Duration,
    /// The fixed time of the last step.
    stepped_at: Duration,
}

impl Clock {
    /// The number of beats in this fixed step.
    pub(crate) fn beats(&mut self, time: &Time<Fixed>, tick_rate: u32) -> u32 {
        self.beat = Duration::from_secs_f64(1.0 / f64::from(tick_rate));
        self.stepped_at = time.elapsed();
        let beats =
            time.delta().saturating_sub(self.ahead).as_nanos().div_ceil(self.beat.as_nanos())
                as u32;
        self.ahead = (self.ahead + self.beat * beats).saturating_sub(time.delta());
        beats
    }

    pub(crate) fn end_beat(&mut self, moved: bool) {
        self.tick += u64::from(moved);
        self.trail.push(DVec3::X * self.tick as f64);
    }

    pub(crate) fn set(&mut self, tick: u64) {
        (self.tick, self.trail) = (tick, Trail::new(DVec3::X * tick as f64));
    }

    /// Whether it has run, but was left out of the last fixed step.
    pub(crate) fn is_paused(&self, time: &Time<Fixed>) -> bool {
        self.stepped_at != time.elapsed() && !self.beat.is_zero()
    }

    /// The tick that this frame shows.
    pub(crate) fn drawn(&self, time: &Time<Fixed>) -> f64 {
        self.trail.at(self.lag(time)).x
    }

    /// How many beats before the last one this frame shows.
    pub(crate) fn lag(&self, time: &Time<Fixed>) -> f64 {
        if self.is_paused(time) || self.beat.is_zero() {
            return 0.0;
        }
        (self.ahead + time.timestep()).saturating_sub(time.overstep()).div_duration_f64(self.beat)
    }
}

/// A point after each of the last few beats, to draw between them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trail {
    points: [DVec3; Self::LENGTH],
    newest: usize,
}

impl Trail {
    const LENGTH: usize = 32;
    /// A move of more tiles than this in one beat is a jump in place, such as a screen wrap.
    const LEAP: f64 = 4.0;

    pub(crate) fn new(point: DVec3) -> Self {
        Self { points: [point; Self::LENGTH], newest: 0 }
    }

    pub(crate) fn push(&mut self, point: DVec3) {
        self.newest = (self.newest + 1) % Self::LENGTH;
        self.points[self.newest] = point;
    }

    pub(crate) fn shift(&mut self, offset: DVec3) {
        if offset != DVec3::ZERO {
            self.points.iter_mut().for_each(|point| *point += offset);
        }
    }

    pub(crate) fn at(&self, lag: f64) -> DVec3 {
        let lag = lag.min((Self::LENGTH - 2) as f64);
        let back = |beats: usize| self.points[(self.newest + Self::LENGTH - beats) % Self::LENGTH];
        let (later, earlier) = (back(lag as usize), back(lag as usize + 1));
        if later.distance(earlier) > Self::LEAP { later } else { later.lerp(earlier, lag.fract()) }
    }
}

pub(crate) fn move_parts(
    time: Res<Time<Fixed>>,
    levels: Query<&LevelState>,
    mut parts: Query<(&LevelPart, &Moving, &mut Transform)>,
) {
    for (part, moving, mut transform) in &mut parts {
        let Ok(LevelState { clock, .. }) = levels.get(part.level) else { continue };
        transform.set_if_neq(moving.place(part, clock.drawn(&time), *transform));
    }
}
