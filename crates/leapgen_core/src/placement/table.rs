//! Picking one of several things by weight.

use super::{PlacementError, weights};
use rand::{Rng, distr::Distribution};

/// A weighted table of loot, enemies or premade patterns, picked with replacement.
#[derive(Clone, Debug, PartialEq)]
pub struct Table<T> {
    entries: Vec<T>,
    weights: Vec<f64>,
}

impl<T> Table<T> {
    /// A table of entries and their weights, of which at least one must be above 0.
    pub fn new(rows: impl IntoIterator<Item = (T, f32)>) -> Result<Self, PlacementError> {
        let (entries, given): (Vec<T>, Vec<f32>) = rows.into_iter().unzip();
        Ok(Self { entries, weights: usable(given)? })
    }

    /// Picks an entry.
    pub fn pick<R: Rng + ?Sized>(&self, rng: &mut R) -> &T {
        // Some weight is always above 0, so the draw always gives an index.
        &self.entries[weights::draw(&self.weights, rng).unwrap_or_default()]
    }

    /// The chance, from 0 to 1, of the entry at `index`.
    pub fn chance(&self, index: usize) -> f64 {
        weights::share(&self.weights, index)
    }

    /// Gives each entry a new weight from its present one, for difficulty or luck.
    ///
    /// On an error the table stays as it was.
    pub fn reweigh(
        &mut self,
        mut change: impl FnMut(&T, f32) -> f32,
    ) -> Result<(), PlacementError> {
        let rows = self.entries.iter().zip(&self.weights);
        self.weights = usable(rows.map(|(entry, &weight)| change(entry, weight as f32)))?;
        Ok(())
    }
}

impl<T: Clone> Distribution<T> for Table<T> {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> T {
        self.pick(rng).clone()
    }
}

fn usable(given: impl IntoIterator<Item = f32>) -> Result<Vec<f64>, PlacementError> {
    let weights = weights::all_checked(given)?;
    if weights.iter().any(|&weight| weight > 0.0) {
        Ok(weights)
    } else {
        Err(PlacementError::NoWeight)
    }
}
