//! Making a level only if it will fit the map or the picture that it is for.

use std::sync::Arc;

use leapgen_core::{Area, DVec2, Error};
use leapgen_motion::{Frontier, Level};

use crate::settings::Plan;

/// The least size that can be expected of a level that has grown from `first` to `size` in `made`
/// chunks, once it has `wanted`. Chunks differ, so a few of them count for less than many.
fn expected(size: DVec2, first: DVec2, made: u32, wanted: u32) -> DVec2 {
    let trust = (1.0 - 1.5 / f64::from(made).sqrt()).max(0.0);
    let times = trust * f64::from(wanted - made) / f64::from(made);
    let growth = size - first;
    // Across its way a level only wanders.
    let along = if growth.x >= growth.y { DVec2::X } else { DVec2::Y };
    size + (growth * along * times).floor()
}

impl Plan {
    /// The level, or an error as soon as it is plain that its columns and rows will not `fit`.
    ///
    /// Our generators end a level with its first chunk or never, so a few chunks tell.
    pub(crate) fn level(&self, fit: impl Fn(DVec2) -> Result<(), Error>) -> Result<Level, Error> {
        let mut level = Level::unproven(self.recipe.clone(), self.seed, Vec::new());
        let (mut frontier, mut area, mut first) = (Frontier::new(self.seed), None::<Area>, None);
        while frontier.index() < self.chunks && !frontier.is_end() {
            let chunk = Arc::new(self.recipe.next_chunk(&frontier).finish()?);
            frontier.push(chunk.clone());
            let size = area.insert(area.unwrap_or(chunk.area()).union(&chunk.area())).size();
            level.chunks.push(chunk);
            let made = frontier.index();
            let wanted = if frontier.is_end() { made } else { self.chunks };
            fit(expected(size, *first.get_or_insert(size), made, wanted))?;
        }
        Ok(level)
    }
}
