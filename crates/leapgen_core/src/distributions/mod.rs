//! Distributions for placing one thing after another, each a `rand` `Distribution` with a density.
//!
//! A [`Strategy`] turns the last position into the [`NextPosition`]. The distributions behind the
//! strategies also work by themselves.
//!
//! ```
//! use leapgen_core::distributions::{Strategy, TruncatedNormal};
//! use rand::RngExt;
//!
//! let mut rng = leapgen_core::seeded(7, "platforms");
//! let (last, sigma, dead_zone) = (4.0, 2.0, 1.5);
//! let next = Strategy::DeadZone.after(last, 0.0..=16.0, sigma, dead_zone)?;
//! assert!((rng.sample(next) - last).abs() >= dead_zone);
//!
//! let far_tail = TruncatedNormal::new(0.0, 1.0, 30.0, 31.0)?;
//! assert!((30.0..=31.0).contains(&rng.sample(far_tail)));
//! # Ok::<(), leapgen_core::distributions::DistributionError>(())
//! ```

mod bimodal;
mod gaussian;
mod special;
mod strategy;
#[cfg(test)]
mod tests;
mod truncated;

pub use bimodal::Bimodal;
pub use gaussian::{BoxMuller, ClampedNormal, RejectionNormal};
pub use special::{abramowitz_stegun_erf, winitzki_inverse_erf};
pub use strategy::{NextPosition, Strategy};
pub use truncated::TruncatedNormal;

/// Why a distribution cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DistributionError {
    /// The mean, or the last position, is infinite or not a number.
    #[error("mean is {0}, but it must be a finite number")]
    BadMean(f64),
    /// Sigma is not a positive number.
    #[error("sigma is {0}, but it must be a finite number above 0")]
    BadSigma(f64),
    /// The interval is empty.
    #[error("min is {min} and max is {max}, but min must be below max")]
    EmptyInterval {
        /// The lower bound given.
        min: f64,
        /// The upper bound given.
        max: f64,
    },
    /// The interval is endless, and this distribution needs its length.
    #[error("min is {min} and max is {max}, but the distance between them must be finite")]
    EndlessInterval {
        /// The lower bound given.
        min: f64,
        /// The upper bound given.
        max: f64,
    },
    /// The dead zone is negative or not a number.
    #[error("dead_zone is {0}, but it must be 0 or more")]
    BadDeadZone(f64),
    /// The dead zone covers the whole interval.
    #[error("a dead_zone of {dead_zone} around {last} leaves no room between {min} and {max}")]
    NoRoom {
        /// The last position.
        last: f64,
        /// How far the dead zone reaches to each side.
        dead_zone: f64,
        /// The lower bound.
        min: f64,
        /// The upper bound.
        max: f64,
    },
}

fn check_bell(mean: f64, sigma: f64) -> Result<(), DistributionError> {
    if !mean.is_finite() {
        Err(DistributionError::BadMean(mean))
    } else if sigma.is_finite() && sigma > 0.0 {
        Ok(())
    } else {
        Err(DistributionError::BadSigma(sigma))
    }
}

fn check_interval(min: f64, max: f64) -> Result<(), DistributionError> {
    if min < max { Ok(()) } else { Err(DistributionError::EmptyInterval { min, max }) }
}

fn check_finite_interval(min: f64, max: f64) -> Result<(), DistributionError> {
    check_interval(min, max)?;
    let is_finite = (max - min).is_finite();
    if is_finite { Ok(()) } else { Err(DistributionError::EndlessInterval { min, max }) }
}
