//! Refusing numbers that no level has, before they cost time or memory.

use leapgen_core::{Area, DVec2, Error, ItemKind};

use super::LevelFile;
use crate::limits;

/// How far from the origin anything may lie, in tiles.
pub(super) const FARTHEST: f64 = 1e9;
/// The size of an item or platform, and the length of a patrol or leap, in tiles.
const LARGEST: f64 = 4096.0;
/// The speed of a character, in tiles a second.
pub(super) const FASTEST: f64 = 1e4;
const LATEST_TICK: u64 = 1 << 40;
const LONGEST_BEAT: u32 = 1 << 20;

impl LevelFile {
    /// The rectangle that the chunks cover, once every number is found sane.
    pub(super) fn bounds(&self) -> Result<Area, Error> {
        let start = &self.start;
        check(start.position, FARTHEST, || "start.position".into())?;
        check(start.velocity.as_dvec2(), FASTEST, || "start.velocity".into())?;
        check(DVec2::splat(start.carried_at.into()), FASTEST, || "start.carried_at".into())?;
        if start.tick > LATEST_TICK {
            return Err(Error::invalid("start.tick", format!("it is over {LATEST_TICK}")));
        }
        for (at, entry) in self.platforms.iter().enumerate() {
            let (it, field) = (&entry.platform, || format!("platforms[{at}]"));
            check(DVec2::new(it.x, it.y), FARTHEST, field)?;
            check(DVec2::new(it.width.into(), it.patrol.distance.into()), LARGEST, field)?;
            if it.width < 0.0 {
                return Err(Error::invalid(field(), "its width is negative"));
            }
        }
        for (at, entry) in self.items.iter().enumerate() {
            let (it, field) = (&entry.item, || format!("items[{at}]"));
            check(it.position, FARTHEST, field)?;
            check(it.size.as_dvec2(), LARGEST, field)?;
            check(DVec2::new(it.altitude.into(), it.patrol.distance.into()), LARGEST, field)?;
            if let ItemKind::Boost { leap, .. } = it.kind {
                check(leap.as_dvec2(), LARGEST, field)?;
            }
            if entry.chunk >= self.chunks.len() {
                return Err(Error::invalid(field(), format!("there is no chunk {}", entry.chunk)));
            }
        }
        self.chunk_bounds()
    }

    fn chunk_bounds(&self) -> Result<Area, Error> {
        let mut areas = Vec::new();
        for (at, chunk) in self.chunks.iter().enumerate() {
            let field = || format!("chunks[{at}]");
            let marks = chunk.marks.as_ref().map(|marks| marks.origin);
            for corner in [chunk.origin, chunk.size].into_iter().chain(marks) {
                check(corner.as_dvec2(), FARTHEST, field)?;
            }
            if chunk.size.min_element() < 1 {
                return Err(Error::invalid(field(), "its size must be at least 1 by 1"));
            }
            if chunk.beat > Some(LONGEST_BEAT) {
                return Err(
                    Error::invalid("beat", format!("it is over {LONGEST_BEAT}")).within(field())
                );
            }
            areas.push(Area::of_cells(chunk.origin, chunk.size));
        }
        let whole = areas.iter().copied().reduce(|a, b| a.union(&b));
        let whole = whole.ok_or_else(|| Error::invalid("chunks", "a level needs at least one"))?;
        check_cells(areas.into_iter())?;
        let sides = [("left", self.left, whole.min.x), ("right", self.right, whole.max.x)];
        match sides.into_iter().find(|(_, given, edge)| given.is_some_and(|it| it != *edge)) {
            Some((side, _, edge)) => Err(Error::invalid(side, format!("the chunks end at {edge}"))),
            None => Ok(whole),
        }
    }
}

pub(super) fn check_cells(areas: impl Iterator<Item = Area>) -> Result<(), Error> {
    match areas.map(|area| area.size().element_product()).sum::<f64>() <= limits::CELLS as f64 {
        true => Ok(()),
        false => Err(Error::invalid(
            "chunks",
            format!("they are over the limit of {} cells", limits::CELLS),
        )),
    }
}

fn check(pair: DVec2, limit: f64, field: impl Fn() -> String) -> Result<(), Error> {
    match pair.to_array().into_iter().find(|number| !(-limit..=limit).contains(number)) {
        Some(number) => Err(Error::invalid(field(), format!("{number:e} is beyond ±{limit}"))),
        None => Ok(()),
    }
}
