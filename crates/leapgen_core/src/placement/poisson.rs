//! Events spread along a distance or a time.

use super::PlacementError;
use rand::{Rng, RngExt, distr::Distribution};
use std::ops::Range;

/// The gaps of a Poisson process with a least gap. As a [`Distribution`] it gives one gap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PoissonSpacing {
    mean: f32,
    least: f32,
}

impl PoissonSpacing {
    /// Gaps that average `mean` and are never under `least`. An infinite mean gives no events.
    pub fn new(mean: f32, least: f32) -> Result<Self, PlacementError> {
        if mean >= 0.001 && least.is_finite() && (0.0..=mean).contains(&least) {
            Ok(Self { mean, least })
        } else {
            Err(PlacementError::BadGaps { mean, least })
        }
    }

    /// The events in `span`, in order.
    ///
    /// The first lies a whole gap after the start, so that the least gap also holds from one
    /// chunk's span to the next.
    pub fn points<'a, R: Rng + ?Sized>(
        self,
        span: Range<f32>,
        rng: &'a mut R,
    ) -> impl Iterator<Item = f32> + use<'a, R> {
        let length = f64::from(span.end) - f64::from(span.start);
        let mut travelled = 0.0;
        std::iter::from_fn(move || {
            travelled += f64::from(self.sample(rng));
            let point = (f64::from(span.start) + travelled) as f32;
            (travelled < length && span.contains(&point)).then_some(point)
        })
    }
}

impl Distribution<f32> for PoissonSpacing {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f32 {
        let unit: f64 = rng.sample(rand::distr::Open01);
        self.least - (self.mean - self.least) * libm::log(unit) as f32
    }
}
