//! Making a level only if it will fit what it is to be written as.

use std::sync::Arc;

use leapgen_core::{Area, DVec2, Error, Tape};
use leapgen_io::{PictureOptions, limits, write_level};
use leapgen_motion::{Frontier, Level};

use crate::settings::Plan;

/// What a level is made for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Text or measures, which have only the limit of every level.
    Plain,
    Json,
    Map,
    Picture(PictureOptions),
}

/// How much there is of a level.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// Columns and rows.
    size: DVec2,
    ticks: f64,
    /// Of its JSON, where that is asked for.
    bytes: f64,
}

impl Extent {
    /// The least that can be expected of a level that has grown from `first` to this in `made`
    /// chunks, once it has `wanted`. Chunks differ, so a few of them count for less than many.
    fn expected(self, first: Self, made: u32, wanted: u32) -> Self {
        let trust = (1.0 - 1.5 / f64::from(made).sqrt()).max(0.0);
        let times = trust * f64::from(wanted - made) / f64::from(made);
        let growth = self.size - first.size;
        // Across its way a level only wanders.
        let along = if growth.x >= growth.y { DVec2::X } else { DVec2::Y };
        Self {
            size: self.size + (growth * along * times).floor(),
            ticks: self.ticks + (self.ticks - first.ticks) * times,
            bytes: self.bytes + (self.bytes - first.bytes) * times,
        }
    }

    fn check(self, purpose: Purpose) -> Result<(), Error> {
        let within = |amount: f64, limit: usize, whole: &str, unit: &str| {
            let cause = || format!("{whole} may have {limit} {unit}; ask for fewer chunks");
            if amount <= limit as f64 { Ok(()) } else { Err(Error::invalid("chunks", cause())) }
        };
        let cells = self.size.element_product();
        match purpose {
            Purpose::Plain => {}
            Purpose::Json => {
                let mebibytes = self.bytes / f64::from(1 << 20);
                within(mebibytes, limits::LEVEL_BYTES >> 20, "a level JSON", "MiB")?;
                within(self.ticks, Tape::MAX_TICKS, "a level JSON", "ticks")?;
            }
            Purpose::Map => within(cells, limits::EXPORT_CELLS, "a map", "cells")?,
            Purpose::Picture(options) if cells <= limits::CELLS as f64 => {
                options.check(self.size)?
            }
            Purpose::Picture(_) => {}
        }
        within(cells, limits::CELLS, "a level", "cells")
    }
}

pub(crate) fn check_json(bytes: usize) -> Result<(), Error> {
    Extent { bytes: bytes as f64, ..Extent::default() }.check(Purpose::Json)
}

impl Plan {
    /// The level with this seed, or an error as soon as it is plain that it will pass a limit.
    ///
    /// Our generators end a level with its first chunk or never, so a few chunks tell.
    pub(crate) fn level(&self, seed: u64, purpose: Purpose) -> Result<Level, Error> {
        let mut level = Level::unproven(self.recipe.clone(), seed, Vec::new());
        let mut frontier = Frontier::new(seed);
        let (mut area, mut so_far, mut first) = (None::<Area>, Extent::default(), None);
        while frontier.index() < self.chunks && !frontier.is_end() {
            let chunk = Arc::new(self.recipe.next_chunk(&frontier).finish()?);
            frontier.push(chunk.clone());
            level.chunks.push(chunk.clone());

            so_far.size = area.insert(area.unwrap_or(chunk.area()).union(&chunk.area())).size();
            let branches = chunk.branches.iter().map(|branch| branch.tape.len());
            so_far.ticks += (chunk.tape.len() + branches.sum::<usize>()) as f64;
            if purpose == Purpose::Json {
                so_far.bytes += bytes_of_last(&level);
            }
            let made = frontier.index();
            let wanted = if frontier.is_end() { made } else { self.chunks };
            so_far.expected(*first.get_or_insert(so_far), made, wanted).check(purpose)?;
        }
        Ok(level)
    }
}

/// About what its last chunk adds to a level's JSON.
fn bytes_of_last(level: &Level) -> f64 {
    let bytes = |chunks: &[_]| {
        let mut part = Level::unproven(level.recipe.clone(), level.seed, Vec::new());
        part.chunks = chunks.into();
        write_level(&part).len() as f64
    };
    match level.chunks.last_chunk::<2>() {
        Some(pair) => bytes(pair) - bytes(&pair[..1]),
        None => bytes(&level.chunks),
    }
}
