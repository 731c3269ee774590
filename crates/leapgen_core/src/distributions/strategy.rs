//! The seven ways to choose the next position from the last.

use super::{
    Bimodal, BoxMuller, ClampedNormal, DistributionError, RejectionNormal, TruncatedNormal,
    check_finite_interval,
};
use rand::distr::Distribution;
use rand::{Rng, RngExt};
use std::ops::RangeInclusive;

crate::choices! {
    /// How the next position depends on the last.
    pub enum Strategy {
        /// Anywhere in bounds, whatever came before.
        Uniform,
        /// A Gaussian around the last position, which may leave the bounds.
        Gaussian,
        /// A Gaussian whose stray draws pile up on the bounds.
        Clamped,
        /// A Gaussian drawn again until it is in bounds.
        Rejection,
        /// A Gaussian cut to the bounds, in constant time.
        Truncated,
        /// One mode on each side, weighted by that side's share of the room.
        Bimodal,
        /// Bimodal, and never close to the last position.
        DeadZone,
    }
}

impl Strategy {
    /// The distribution of the position after `last`.
    ///
    /// Only [`DeadZone`](Self::DeadZone) reads `dead_zone`, the least distance from `last`.
    pub fn after(
        self,
        last: f64,
        bounds: RangeInclusive<f64>,
        sigma: f64,
        dead_zone: f64,
    ) -> Result<NextPosition, DistributionError> {
        let (min, max) = bounds.into_inner();
        check_finite_interval(min, max)?;
        let dead_zone = if self == Self::DeadZone { dead_zone } else { 0.0 };
        let shape = match self {
            Self::Uniform => Shape::Uniform,
            Self::Gaussian => Shape::Gaussian(BoxMuller::new(last, sigma)?),
            Self::Clamped => Shape::Clamped(ClampedNormal::new(last, sigma, min, max)?),
            Self::Rejection => Shape::Rejection(RejectionNormal::new(last, sigma, min, max)?),
            Self::Truncated => Shape::Truncated(TruncatedNormal::new(last, sigma, min, max)?),
            Self::Bimodal | Self::DeadZone => {
                Shape::Bimodal(Bimodal::new(last, sigma, min, max, dead_zone)?)
            }
        };
        Ok(NextPosition { shape, last, sigma, min, max, dead_zone })
    }
}

/// The distribution that a [`Strategy`] gives, with all that a plot of it needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NextPosition {
    shape: Shape,
    last: f64,
    sigma: f64,
    min: f64,
    max: f64,
    dead_zone: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Uniform,
    Gaussian(BoxMuller),
    Clamped(ClampedNormal),
    Rejection(RejectionNormal),
    Truncated(TruncatedNormal),
    Bimodal(Bimodal),
}

impl NextPosition {
    /// Cuts the three truncated strategies to at most `reach` from the last position.
    ///
    /// The sides keep their weights. The other four strategies stay as they are.
    pub fn within(self, reach: f64) -> Result<Self, DistributionError> {
        let Self { last, sigma, min, max, dead_zone, .. } = self;
        let (low, high) = (min.max(last - reach), max.min(last + reach));
        let shape = match self.shape {
            Shape::Truncated(_) => Shape::Truncated(TruncatedNormal::new(last, sigma, low, high)?),
            Shape::Bimodal(_) => {
                let share = (last - min) / (max - min);
                Shape::Bimodal(Bimodal::weighted(last, sigma, low, high, dead_zone, share)?)
            }
            uncut => uncut,
        };
        Ok(Self { shape, ..self })
    }

    /// The probability density at `x`. With the [`piles`](Self::piles), it sums to 1.
    pub fn density(&self, x: f64) -> f64 {
        match &self.shape {
            Shape::Uniform if self.bounds().contains(&x) => 1.0 / (self.max - self.min),
            Shape::Uniform => 0.0,
            Shape::Gaussian(shape) => shape.density(x),
            Shape::Clamped(shape) => shape.density(x),
            Shape::Rejection(shape) => shape.density(x),
            Shape::Truncated(shape) => shape.density(x),
            Shape::Bimodal(shape) => shape.density(x),
        }
    }

    /// Points that have a chance of their own, with that chance. Only clamping makes them.
    pub fn piles(&self) -> Option<[(f64, f64); 2]> {
        match &self.shape {
            Shape::Clamped(shape) => Some(shape.piles()),
            _ => None,
        }
    }

    /// The bounds, which every strategy but the plain Gaussian keeps.
    pub fn bounds(&self) -> RangeInclusive<f64> {
        self.min..=self.max
    }

    /// The stretch around the last position that no draw falls inside, if there is one.
    pub fn dead_zone(&self) -> Option<RangeInclusive<f64>> {
        (self.dead_zone > 0.0).then_some(self.last - self.dead_zone..=self.last + self.dead_zone)
    }
}

impl Distribution<f64> for NextPosition {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        match &self.shape {
            Shape::Uniform => {
                (self.min + (self.max - self.min) * rng.random::<f64>()).min(self.max)
            }
            Shape::Gaussian(shape) => shape.sample(rng),
            Shape::Clamped(shape) => shape.sample(rng),
            Shape::Rejection(shape) => shape.sample(rng),
            Shape::Truncated(shape) => shape.sample(rng),
            Shape::Bimodal(shape) => shape.sample(rng),
        }
    }
}
