//! Levels that a designer drew, which get their proof from the solver.

use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::{Chunk, Error};
use leapgen_io::{DrawnLevel, TextLevel};
use leapgen_motion::Recipe;

/// A drawn level, with its name for messages. It equals only its own clones.
#[derive(Clone, Debug)]
pub(crate) struct Drawing(Arc<(String, TextLevel)>);

impl PartialEq for Drawing {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Drawing {
    pub(crate) fn new(name: String, level: TextLevel) -> Self {
        level.warnings.iter().for_each(|warning| warn!("{name}: {warning}"));
        Self(Arc::new((name, level)))
    }

    /// Its chunks, proven for the recipe's character.
    pub(crate) async fn prove(&self, recipe: &Recipe) -> Result<Arc<[Arc<Chunk>]>, Error> {
        let (name, level) = &*self.0;
        let settings = recipe.generator().get::<DrawnLevel>().cloned().unwrap_or_default();
        let named = |error: Error| Error::new(error.kind, "", format!("{name}: {error}"));
        let attempt = settings.attempt(level, recipe.character().clone()).await.map_err(named)?;
        attempt.warnings.iter().for_each(|warning| warn!("{name}: {warning}"));
        Ok(attempt.proven().map_err(named)?.chunks.into())
    }
}
