//! Drawing places without replacement.

use super::{PlacementError, weights};
use rand::Rng;

/// Weighted places on a line or a grid, drawn without replacement.
///
/// A slot is an index into the weights: on a grid, `row * width + column`. A slot of weight 0 is
/// never drawn. A draw takes time in proportion to the number of slots.
#[derive(Clone, Debug, PartialEq)]
pub struct Slots {
    weights: Vec<f64>,
    /// What earlier draws have left of each weight, from 0 to 1. It stands apart from the weights
    /// so that changing one never reopens a taken slot.
    left: Vec<f64>,
    width: usize,
    apart: usize,
    damp_radius: usize,
    damp_factor: f64,
}

impl Slots {
    /// Slots in one row.
    pub fn line(weights: impl IntoIterator<Item = f32>) -> Result<Self, PlacementError> {
        let weights = weights::all_checked(weights)?;
        Ok(Self::new(weights.len().max(1), weights))
    }

    /// Slots in rows of `width`. Diagonal slots are neighbours too.
    pub fn grid(
        width: usize,
        weights: impl IntoIterator<Item = f32>,
    ) -> Result<Self, PlacementError> {
        let weights = weights::all_checked(weights)?;
        if width == 0 || !weights.len().is_multiple_of(width) {
            return Err(PlacementError::RaggedGrid { width, len: weights.len() });
        }
        Ok(Self::new(width, weights))
    }

    fn new(width: usize, weights: Vec<f64>) -> Self {
        let left = vec![1.0; weights.len()];
        Self { weights, left, width, apart: 0, damp_radius: 0, damp_factor: 1.0 }
    }

    /// After each draw, closes every slot within `radius` of it.
    #[must_use]
    pub fn keep_apart(mut self, radius: usize) -> Self {
        self.apart = radius.min(self.weights.len());
        self
    }

    /// After each draw, multiplies the weights within `radius` of it by `factor`, from 0 to 1.
    pub fn damp_neighbours(mut self, radius: usize, factor: f32) -> Result<Self, PlacementError> {
        if !(0.0..=1.0).contains(&factor) {
            return Err(PlacementError::BadDamping(factor));
        }
        if factor == 0.0 {
            let radius = radius.max(self.apart);
            return Ok(self.keep_apart(radius));
        }
        self.damp_radius = radius.min(self.weights.len());
        self.damp_factor = factor.into();
        Ok(self)
    }

    /// Changes one weight, for difficulty or luck. What earlier draws closed or damped stays so.
    pub fn set_weight(&mut self, slot: usize, weight: f32) -> Result<(), PlacementError> {
        let len = self.weights.len();
        let stored =
            self.weights.get_mut(slot).ok_or(PlacementError::OutOfRange { index: slot, len })?;
        *stored = weights::checked(slot, weight)?;
        Ok(())
    }

    /// The chance, from 0 to 1, that the next [`draw`](Self::draw) gives `slot`.
    pub fn chance(&self, slot: usize) -> f64 {
        weights::share(&self.current(), slot)
    }

    /// Takes `slot` as if it had been drawn, for something that already stands there.
    pub fn take(&mut self, slot: usize) {
        if slot >= self.weights.len() {
            return;
        }
        for near in self.around(slot, self.damp_radius) {
            if self.left[near] > 0.0 {
                // The floor keeps a slot that is damped many times from closing by underflow.
                self.left[near] = (self.left[near] * self.damp_factor).max(1e-200);
            }
        }
        for near in self.around(slot, self.apart) {
            self.left[near] = 0.0;
        }
    }

    /// Draws and takes one slot, or gives `None` if none is open.
    pub fn draw<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Option<usize> {
        let slot = weights::draw(&self.current(), rng)?;
        self.take(slot);
        Some(slot)
    }

    /// Draws `count` slots, or fewer if they run out.
    pub fn draw_up_to<R: Rng + ?Sized>(&mut self, count: usize, rng: &mut R) -> Vec<usize> {
        std::iter::from_fn(|| self.draw(rng)).take(count).collect()
    }

    /// Draws `count` slots, or fails and takes none.
    ///
    /// On a line this succeeds whenever `count` fit, because it passes over a slot that would
    /// leave no room for the rest. On a grid it fails if the draws made leave no slot open.
    pub fn draw_exactly<R: Rng + ?Sized>(
        &mut self,
        count: usize,
        rng: &mut R,
    ) -> Result<Vec<usize>, PlacementError> {
        let is_line = self.width == 1 || self.width >= self.weights.len();
        let mut trial = self.clone();
        let mut drawn = Vec::new();
        while drawn.len() < count {
            let mut open = trial.current();
            if is_line {
                close_dead_ends(&mut open, self.apart, count - drawn.len())?;
            }
            let slot = weights::draw(&open, rng)
                .ok_or(PlacementError::TooMany { wanted: count, fit: drawn.len() })?;
            trial.take(slot);
            drawn.push(slot);
        }
        *self = trial;
        Ok(drawn)
    }

    fn current(&self) -> Vec<f64> {
        self.weights.iter().zip(&self.left).map(|(weight, left)| weight * left).collect()
    }

    fn around(&self, slot: usize, radius: usize) -> impl Iterator<Item = usize> + use<> {
        let width = self.width;
        let span = |at: usize, len: usize| at.saturating_sub(radius)..(at + radius + 1).min(len);
        let columns = span(slot % width, width);
        span(slot / width, self.weights.len() / width)
            .flat_map(move |row| columns.clone().map(move |column| row * width + column))
    }
}

/// Zeroes each slot of a line that is in no arrangement of `wanted` slots.
fn close_dead_ends(open: &mut [f64], apart: usize, wanted: usize) -> Result<(), PlacementError> {
    let from_left = packings(open.iter(), apart);
    let from_right = packings(open.iter().rev(), apart);
    let len = open.len();
    if from_left[len] < wanted {
        return Err(PlacementError::TooMany { wanted, fit: from_left[len] });
    }
    for (slot, weight) in open.iter_mut().enumerate() {
        let before = from_left[slot.saturating_sub(apart)];
        let after = from_right[(len - 1 - slot).saturating_sub(apart)];
        if before + 1 + after < wanted {
            *weight = 0.0;
        }
    }
    Ok(())
}

/// Entry `n` is the most that fit in the first `n` slots.
fn packings<'a>(open: impl Iterator<Item = &'a f64>, apart: usize) -> Vec<usize> {
    let mut most = vec![0];
    for (slot, &weight) in open.enumerate() {
        let with_slot = most[slot.saturating_sub(apart)] + usize::from(weight > 0.0);
        most.push(most[slot].max(with_slot));
    }
    most
}
