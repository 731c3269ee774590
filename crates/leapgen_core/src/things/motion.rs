//! Where a thing is at a tick.

use std::f64::consts::TAU;

use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

use crate::{Area, choices};

/// The most ticks of a period that are compared.
const MOMENTS: u32 = 120;

choices! {
    /// How a thing moves.
    #[derive(Serialize, Deserialize)]
    pub enum Movement {
        /// Stays where it is.
        Still,
        /// Goes along its path and back.
        Shuttle,
        /// Circles its place at its radius.
        Orbit,
        /// Swings under its place at its radius, by its angle to each side.
        Swing,
        /// Goes along its path and back in hops. With no path, it hops on the spot.
        Hop,
        /// Flies along its path while it is on, and starts again.
        Shot,
    }
}

/// A thing's movement and its switching on and off, as a function of the level's clock.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Motion {
    /// How it moves.
    pub movement: Movement,
    /// The points that it goes through, from its place.
    pub path: Vec<Vec2>,
    /// The radius of an orbit or a swing, or the height of a hop.
    pub radius: f32,
    /// How far a swing goes to each side, in radians.
    pub angle: f32,
    /// The hops in each direction.
    pub hops: u32,
    /// The share of the period for which it waits at each end, or of each hop on the ground.
    pub pause: f32,
    /// The share of its time under way that the way out takes.
    pub outward: f32,
    /// Whether left and right are exchanged.
    pub mirrored: bool,
    /// The ticks after which all of it repeats. With 0 it stands still and is always on.
    pub period: u32,
    /// The ticks of the period that are already done at tick 0.
    pub phase: u32,
    /// The ticks at the start of each period for which it is on. `None` is always.
    pub on: Option<u32>,
}

impl Default for Motion {
    fn default() -> Self {
        Self {
            movement: Movement::Still,
            path: Vec::new(),
            radius: 0.0,
            angle: 0.0,
            hops: 1,
            pause: 0.0,
            outward: 0.5,
            mirrored: false,
            period: 0,
            phase: 0,
            on: None,
        }
    }
}

/// How far along a steady trip there and back is, from 0 to 1, when the share `done` is behind.
#[inline]
pub(crate) fn there_and_back(done: f64) -> f64 {
    1.0 - (2.0 * done - 1.0).abs()
}

/// What is left of `ticks` after whole periods. The remainder of two floats is a slow library call.
#[inline]
pub(crate) fn into_period(ticks: f64, period: u32) -> f64 {
    match ticks as u32 {
        whole if whole > 0 && f64::from(whole) == ticks => f64::from(whole % period),
        _ => ticks.rem_euclid(period.into()),
    }
}

impl Motion {
    /// The ticks of the period that are done at a tick.
    #[inline]
    pub fn elapsed(&self, tick: f64) -> f64 {
        match self.period {
            0 => 0.0,
            period => into_period(tick + f64::from(self.phase), period),
        }
    }

    /// Sets the phase so that `elapsed` ticks of the period are done at `tick`.
    pub fn align(&mut self, tick: u64, elapsed: u32) {
        let period = u64::from(self.period.max(1));
        self.phase = ((u64::from(elapsed) + period - tick % period) % period) as u32;
    }

    /// How far it is from its place at a tick. Fractions of a tick are for drawing.
    pub fn offset(&self, tick: f64) -> DVec2 {
        if self.movement == Movement::Still {
            return DVec2::ZERO;
        }
        let elapsed = self.elapsed(tick);
        let (done, radius) = (elapsed / f64::from(self.period.max(1)), f64::from(self.radius));
        let hanging = |angle: f64| {
            let (sin, cos) = libm::sincos(angle);
            DVec2::new(sin, -cos) * radius
        };
        let offset = match self.movement {
            Movement::Still => DVec2::ZERO,
            Movement::Shuttle => self.along(there_and_back(self.trip(done))),
            Movement::Orbit => hanging(TAU * done),
            Movement::Swing => hanging(f64::from(self.angle) * libm::sin(TAU * done)),
            Movement::Hop => {
                let (hops, pause) = (2.0 * f64::from(self.hops.max(1)), f64::from(self.pause));
                let whole = (done * hops) as u64 as f64;
                let flown = share(done * hops - whole - pause, 1.0 - pause);
                let height = 4.0 * radius * flown * (1.0 - flown);
                self.along(there_and_back((whole + flown) / hops)) + DVec2::Y * height
            }
            Movement::Shot => match f64::from(self.on.unwrap_or(self.period)) {
                on if elapsed < on => self.along(elapsed / on),
                _ => DVec2::ZERO,
            },
        };
        offset * self.mirror()
    }

    /// A rectangle that holds every offset.
    #[inline]
    pub fn range(&self) -> Area {
        let (radius, point) = (f64::from(self.radius), |at: DVec2| Area { min: at, max: at });
        let with = |all: Area, at: &Vec2| all.union(&point(at.as_dvec2() * self.mirror()));
        let mut range = point(DVec2::ZERO);
        match self.movement {
            Movement::Still => {}
            Movement::Orbit => range = range.grown(radius.abs()),
            Movement::Swing => {
                let (sin, cos) = libm::sincos(f64::from(self.angle).abs().min(TAU / 2.0));
                let side = radius * if cos > 0.0 { sin } else { 1.0 };
                range = point(DVec2::new(-side, -radius))
                    .union(&point(DVec2::new(side, -radius * cos)));
            }
            Movement::Shuttle | Movement::Shot => range = self.path.iter().fold(range, with),
            Movement::Hop => {
                range = self.path.iter().fold(range, with);
                range = range.union(&range.moved(DVec2::Y * radius));
            }
        }
        range
    }

    /// The ticks of the period or, of a long one, up to 120 that are evenly spaced.
    pub fn moments(&self) -> impl Iterator<Item = u32> + use<> {
        (0..self.period.max(1)).step_by(self.stride() as usize)
    }

    /// The longest run of [`moments`](Self::moments) that all suit: the tick in its middle, and how
    /// many ticks it spans.
    ///
    /// It finds the phase at which a hazard misses a route by the most, or when to board a lift.
    pub fn widest_window(&self, suits: impl FnMut(u32) -> bool) -> Option<(u32, u32)> {
        let (period, step) = (self.period.max(1), self.stride());
        let open: Vec<bool> = self.moments().map(suits).collect();
        let Some(shut) = open.iter().position(|open| !open) else { return Some((0, period)) };
        let (mut run, mut longest, mut last) = (0, 0, 0);
        for at in (shut..open.len()).chain(0..shut) {
            run = if open[at] { run + 1 } else { 0 };
            if run > longest {
                (longest, last) = (run, at);
            }
        }
        let middle = (last + open.len() - longest / 2) % open.len();
        Some((middle as u32 * step, longest.checked_sub(1)? as u32 * step))
    }

    fn stride(&self) -> u32 {
        self.period.div_ceil(MOMENTS).max(1)
    }

    fn mirror(&self) -> DVec2 {
        DVec2::new(if self.mirrored { -1.0 } else { 1.0 }, 1.0)
    }

    /// The share of a steady trip that is behind. A period starts in the middle of the first pause.
    fn trip(&self, done: f64) -> f64 {
        let pause = f64::from(self.pause);
        let (under_way, done) = (1.0 - 2.0 * pause, done - pause / 2.0);
        let out = under_way * f64::from(self.outward);
        (share(done, out) + share(done - out - pause, under_way - out)) / 2.0
    }

    /// The point that is this share of the path's length along it.
    fn along(&self, share: f64) -> DVec2 {
        if let [only] = self.path[..] {
            return only.as_dvec2() * share;
        }
        let points = || self.path.iter().map(|point| point.as_dvec2());
        let legs = || std::iter::once(DVec2::ZERO).chain(points()).zip(points());
        let mut left = share * legs().map(|(from, to)| from.distance(to)).sum::<f64>();
        for (from, to) in legs() {
            let length = from.distance(to);
            if left < length {
                return from.lerp(to, left / length);
            }
            left -= length;
        }
        points().next_back().unwrap_or_default()
    }
}

/// `part` of `whole`, from 0 to 1.
fn share(part: f64, whole: f64) -> f64 {
    (part / whole.max(1e-9)).clamp(0.0, 1.0)
}
