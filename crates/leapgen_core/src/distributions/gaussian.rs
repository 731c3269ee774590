//! The plain Gaussian, and the two simple ways to keep it in bounds.

use super::special::{standard_density, tail};
use super::{DistributionError, TruncatedNormal, check_bell, check_interval};
use rand::distr::{Distribution, Open01};
use rand::{Rng, RngExt};
use std::f64::consts::TAU;

/// A Gaussian by the Box–Muller transform. It has no bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BoxMuller {
    mean: f64,
    sigma: f64,
}

impl BoxMuller {
    /// The Gaussian of `mean` and `sigma`.
    pub fn new(mean: f64, sigma: f64) -> Result<Self, DistributionError> {
        check_bell(mean, sigma).map(|()| Self { mean, sigma })
    }

    /// The probability density at `x`.
    pub fn density(&self, x: f64) -> f64 {
        standard_density((x - self.mean) / self.sigma) / self.sigma
    }
}

impl Distribution<f64> for BoxMuller {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let radius = (-2.0 * libm::log(rng.sample(Open01))).sqrt();
        self.mean + self.sigma * (radius * libm::cos(TAU * rng.random::<f64>()))
    }
}

/// A Gaussian whose stray draws move to the nearer bound, and so pile up there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClampedNormal {
    bell: BoxMuller,
    min: f64,
    max: f64,
}

impl ClampedNormal {
    /// The Gaussian of `mean` and `sigma`, clamped from `min` to `max`.
    pub fn new(mean: f64, sigma: f64, min: f64, max: f64) -> Result<Self, DistributionError> {
        check_interval(min, max)?;
        Ok(Self { bell: BoxMuller::new(mean, sigma)?, min, max })
    }

    /// The probability density at `x`, without the [`piles`](Self::piles).
    pub fn density(&self, x: f64) -> f64 {
        if (self.min..=self.max).contains(&x) { self.bell.density(x) } else { 0.0 }
    }

    /// Each bound, with the chance that a draw is exactly on it.
    pub fn piles(&self) -> [(f64, f64); 2] {
        let BoxMuller { mean, sigma } = self.bell;
        [(self.min, tail((mean - self.min) / sigma)), (self.max, tail((self.max - mean) / sigma))]
    }
}

impl Distribution<f64> for ClampedNormal {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.bell.sample(rng).clamp(self.min, self.max)
    }
}

/// A Gaussian drawn again until it is in bounds, 64 times at most.
///
/// After that it draws from the [`TruncatedNormal`], which has the same shape, so the limit on
/// tries adds no bias.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RejectionNormal {
    bell: BoxMuller,
    exact: TruncatedNormal,
    min: f64,
    max: f64,
}

impl RejectionNormal {
    const TRIES: usize = 64;

    /// The Gaussian of `mean` and `sigma`, given that it lies from `min` to `max`.
    pub fn new(mean: f64, sigma: f64, min: f64, max: f64) -> Result<Self, DistributionError> {
        let exact = TruncatedNormal::new(mean, sigma, min, max)?;
        Ok(Self { bell: BoxMuller { mean, sigma }, exact, min, max })
    }

    /// The probability density at `x`.
    pub fn density(&self, x: f64) -> f64 {
        self.exact.density(x)
    }
}

impl Distribution<f64> for RejectionNormal {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let inside = (0..Self::TRIES)
            .map(|_| self.bell.sample(rng))
            .find(|draw| (self.min..=self.max).contains(draw));
        inside.unwrap_or_else(|| self.exact.sample(rng))
    }
}
