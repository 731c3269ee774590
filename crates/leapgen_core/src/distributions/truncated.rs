//! The truncated Gaussian, by inverse CDF.

use super::special::{inverse_tail, standard_density, tail};
use super::{DistributionError, check_bell, check_interval};
use rand::distr::{Distribution, Open01};
use rand::{Rng, RngExt};

/// Beyond this many sigmas, tail chances come near to underflow.
const FAR: f64 = 30.0;
/// Below this width in sigmas, the difference of two tail chances loses too many digits.
const NARROW: f64 = 1e-3;

/// A Gaussian cut to an interval. A draw takes one random number and constant time.
///
/// It is in bounds and right in shape on any interval, however narrow or far from the mean.
/// Either bound may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TruncatedNormal {
    min: f64,
    max: f64,
    /// `origin + scale * z` turns the method's variable into a draw. The scale is negative for an
    /// interval mostly below the mean, so the methods only ever meet the upper tail.
    origin: f64,
    scale: f64,
    /// The chance that the interval has before it is cut out.
    mass: f64,
    method: Method,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    /// Inverts the nearer tail, since a CDF close to 1 has no digits left. `z` counts sigmas from
    /// the mean; the fields are the chances below and above the interval.
    Tails { below: f64, above: f64 },
    /// For narrow or far intervals. `z` counts sigmas from the nearer edge, and the hazard
    /// (density over tail) is as good as a straight line across all the mass.
    Hazard { at_edge: f64, slope: f64 },
}

impl TruncatedNormal {
    /// The Gaussian of `mean` and `sigma`, given that it lies from `min` to `max`.
    pub fn new(mean: f64, sigma: f64, min: f64, max: f64) -> Result<Self, DistributionError> {
        check_bell(mean, sigma)?;
        check_interval(min, max)?;
        let (edge, end, scale) =
            if mean - min > max - mean { (max, min, -sigma) } else { (min, max, sigma) };
        let (near, width) = (((edge - mean) / scale).min(f64::MAX), (max - min) / sigma);

        if near <= FAR && width >= NARROW {
            let above = tail((end - mean) / scale);
            let method = Method::Tails { below: tail(-near), above };
            return Ok(Self { min, max, origin: mean, scale, mass: tail(near) - above, method });
        }
        let (at_edge, slope) = if near <= FAR {
            let hazard = standard_density(near) / tail(near);
            (hazard, hazard * (hazard - near))
        } else {
            // The asymptotic series of the hazard, and its derivative.
            let small = 1.0 / (near * near);
            (near + (1.0 - small * (2.0 - 10.0 * small)) / near, 1.0 - small * (1.0 - 6.0 * small))
        };
        let mass = -libm::expm1(-width * (at_edge + slope * width / 2.0));
        Ok(Self { min, max, origin: edge, scale, mass, method: Method::Hazard { at_edge, slope } })
    }

    /// The probability density at `x`.
    pub fn density(&self, x: f64) -> f64 {
        if !(self.min..=self.max).contains(&x) {
            return 0.0;
        }
        let z = (x - self.origin) / self.scale;
        let uncut = match self.method {
            Method::Tails { .. } => standard_density(z),
            Method::Hazard { at_edge, slope } => {
                match libm::exp(-z * (at_edge + slope * z / 2.0)) {
                    0.0 => return 0.0,
                    survival => (at_edge + slope * z) * survival,
                }
            }
        };
        uncut / self.mass / self.scale.abs()
    }

    /// The draw that has `share` of the mass between it and the nearer edge.
    fn invert(&self, share: f64) -> f64 {
        let z = match self.method {
            Method::Tails { below, above } => {
                let below = below + share * self.mass;
                let above = above + (1.0 - share) * self.mass;
                inverse_tail(below.min(above)).copysign(below - above)
            }
            Method::Hazard { at_edge, slope } => {
                // The root of at_edge·z + slope·z²/2 = total, in the form that does not cancel.
                let straight = -libm::log1p(-share * self.mass) / at_edge;
                2.0 * straight / (1.0 + (1.0 + 2.0 * slope * straight / at_edge).sqrt())
            }
        };
        // Only rounding can pass a bound: under one draw in a hundred million.
        (self.origin + self.scale * z).clamp(self.min, self.max)
    }
}

impl Distribution<f64> for TruncatedNormal {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.invert(rng.sample(Open01))
    }
}
