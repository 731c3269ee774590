//! The items and things around one stretch of a replay, so that a tick costs the same in a chunk of any width.

use leapgen_core::things::Thing;
use leapgen_core::{Area, Chunk, Item, ThingId};

use crate::Scene;
use crate::figure::things_of;
use crate::scene::OVERHANG;

/// How far to each side a list reaches, in tiles.
const REACH: f64 = 24.0;

/// Every item and thing that a body between two columns could ever touch, in the scene's own order.
pub(crate) struct Shortlist<'a> {
    left: f64,
    right: f64,
    items: Vec<(&'a Chunk, ThingId, &'a Item)>,
    things: Vec<(Area, ThingId, &'a Thing)>,
}

impl<'a> Shortlist<'a> {
    pub fn around(scene: Scene<'a>, x: f64) -> Self {
        let mut items = Vec::new();
        for &chunk in scene.chunks {
            for (index, item) in (0..).zip(&chunk.items) {
                let extent = f64::from(item.size.x.abs() + item.patrol.distance.abs());
                if (item.position.x - x).abs() <= REACH + extent {
                    items.push((chunk, ThingId::Item { chunk: chunk.index, index }, item));
                }
            }
        }
        let (left, right) = (x - REACH, x + REACH);
        let things = scene.chunks.iter().flat_map(|chunk| things_of(chunk));
        let things = things.map(|(id, thing)| (thing.sweep(), id, thing));
        let things =
            things.filter(|(sweep, ..)| sweep.min.x < right && left < sweep.max.x).collect();
        Self { left, right, items, things }
    }

    /// Whether the next few ticks from `x` are likely to stay on the list.
    pub fn serves(&self, x: f64) -> bool {
        (self.left + REACH / 3.0..self.right - REACH / 3.0).contains(&x)
    }

    /// The items that [`Scene::items_near`] gives, less some that cannot touch `area`.
    /// `None` if the area is off the list.
    #[inline]
    pub fn near(&self, area: Area) -> Option<impl Iterator<Item = (ThingId, &'a Item)>> {
        let wide = area.grown(OVERHANG);
        let items = self.items.iter().filter(move |(chunk, ..)| chunk.area().overlaps(&wide));
        (self.left <= area.min.x && area.max.x <= self.right).then(|| items.map(|it| (it.1, it.2)))
    }

    /// The things whose sweep overlaps `area`. `None` if the area is off the list.
    #[inline]
    pub fn things(&self, area: Area) -> Option<impl Iterator<Item = (ThingId, &'a Thing)>> {
        let things = self.things.iter().filter(move |(sweep, ..)| sweep.overlaps(&area));
        (self.left <= area.min.x && area.max.x <= self.right).then(|| things.map(|it| (it.1, it.2)))
    }
}

#[cfg(test)]
mod tests {
    use leapgen_core::{DVec2, IVec2, ItemKind, Patrol, Vec2};

    use super::*;

    #[test]
    fn a_shortlist_keeps_what_patrols_into_it_and_answers_only_for_its_own_stretch() {
        let mut chunk = Chunk::new(IVec2::ZERO, IVec2::new(200, 4));
        chunk.items =
            [10, 60, 100].map(|x| Item::in_cell(ItemKind::Enemy, IVec2::new(x, 1))).into();
        chunk.items[0].patrol = Patrol::new(90.0, 600, 0);
        let chunks = [&chunk];
        let list = Shortlist::around(Scene::new(&chunks), 100.0);
        let near = |x| list.near(Area::around(DVec2::new(x, 1.5), Vec2::ONE));
        let places: Vec<f64> = near(100.0).unwrap().map(|(_, item)| item.position.x).collect();
        assert_eq!(places, [10.5, 100.5]);
        assert!(near(60.0).is_none());
    }
}
