//! Two truncated Gaussians, one on each side of the last position.

use super::{DistributionError, TruncatedNormal, check_bell, check_finite_interval};
use rand::distr::Distribution;
use rand::{Rng, RngExt};

/// How many sigmas a mode lies beyond the dead zone: far enough for a clear dip between the two.
const MODE_SIGMAS: f64 = 1.5;

/// One truncated Gaussian on each side of the last position, with an optional dead zone between.
///
/// A side's weight is its share of the interval, so a walk drifts away from the bounds. A side
/// with no room outside the dead zone has no weight. Each mode lies 1.5 sigma beyond the dead
/// zone, or in the middle of its side's room if that is nearer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bimodal {
    left: TruncatedNormal,
    right: TruncatedNormal,
    left_weight: f64,
}

impl Bimodal {
    /// Draws from `min` to `max` that are at least `dead_zone` away from `last`.
    pub fn new(
        last: f64,
        sigma: f64,
        min: f64,
        max: f64,
        dead_zone: f64,
    ) -> Result<Self, DistributionError> {
        Self::weighted(last, sigma, min, max, dead_zone, (last - min) / (max - min))
    }

    /// `left_weight` counts only where both sides have room.
    pub(super) fn weighted(
        last: f64,
        sigma: f64,
        min: f64,
        max: f64,
        dead_zone: f64,
        left_weight: f64,
    ) -> Result<Self, DistributionError> {
        check_bell(last, sigma)?;
        check_finite_interval(min, max)?;
        if dead_zone.is_nan() || dead_zone < 0.0 {
            return Err(DistributionError::BadDeadZone(dead_zone));
        }
        let inset = |room: f64| (MODE_SIGMAS * sigma).min(room / 2.0);
        let (end, start) = ((last - dead_zone).min(max), (last + dead_zone).max(min));
        let left = TruncatedNormal::new(end - inset(end - min), sigma, min, end).ok();
        let right = TruncatedNormal::new(start + inset(max - start), sigma, start, max).ok();
        match (left, right) {
            (Some(left), Some(right)) => Ok(Self { left, right, left_weight }),
            (Some(left), None) => Ok(Self { left, right: left, left_weight: 1.0 }),
            (None, Some(right)) => Ok(Self { left: right, right, left_weight: 0.0 }),
            (None, None) => Err(DistributionError::NoRoom { last, dead_zone, min, max }),
        }
    }

    /// The probability density at `x`.
    pub fn density(&self, x: f64) -> f64 {
        // The sides meet in one point at most, which must not count twice.
        let left = self.left_weight * self.left.density(x);
        left.max((1.0 - self.left_weight) * self.right.density(x))
    }
}

impl Distribution<f64> for Bimodal {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let side = if rng.random::<f64>() < self.left_weight { &self.left } else { &self.right };
        side.sample(rng)
    }
}
