//! Checked weights, and one draw from their cumulative distribution.

use super::PlacementError;
use rand::{Rng, RngExt};

/// Weights are kept as `f64`, so that no sum of `f32`s overflows.
pub(super) fn checked(index: usize, weight: f32) -> Result<f64, PlacementError> {
    if weight.is_finite() && weight >= 0.0 {
        Ok(weight.into())
    } else {
        Err(PlacementError::BadWeight { index, weight })
    }
}

pub(super) fn all_checked(
    weights: impl IntoIterator<Item = f32>,
) -> Result<Vec<f64>, PlacementError> {
    weights.into_iter().enumerate().map(|(index, weight)| checked(index, weight)).collect()
}

/// The share that one weight has of all.
pub(super) fn share(weights: &[f64], index: usize) -> f64 {
    match weights.get(index) {
        Some(&weight) if weight > 0.0 => weight / weights.iter().sum::<f64>(),
        _ => 0.0,
    }
}

/// Draws an index in proportion to its weight, or `None` if all are zero.
pub(super) fn draw<R: Rng + ?Sized>(weights: &[f64], rng: &mut R) -> Option<usize> {
    // Scaling the draw by the total renormalises without touching the weights.
    let target = rng.random::<f64>() * weights.iter().sum::<f64>();
    let mut cumulative = 0.0;
    let passed = weights.iter().position(|weight| {
        cumulative += weight;
        cumulative > target
    });
    passed.or_else(|| weights.iter().rposition(|&weight| weight > 0.0))
}
