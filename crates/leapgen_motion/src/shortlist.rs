//! What is where in a scene, so that a tick looks only at what is near.
//!
//! It takes a few microseconds to make, so it serves work of many ticks in one scene.

use leapgen_core::things::{Role, Thing};
use leapgen_core::{Area, Chunk, IVec2, Item, ItemKind, Patrol, Platform, ThingId, Vec2};

use crate::figure::{Figure, things_of};
use crate::scene::{OVERHANG, is_at};
use crate::sieve::{Shelf, Sieve};
use crate::{Run, Scene};

/// What is added round a patrol, in tiles, so that rounding never takes it outside.
const MARGIN: f64 = 1.0 / 64.0;

/// The sieve's lists.
const ITEMS: usize = 0;
const PLATFORMS: usize = 1;
const THINGS: usize = 2;
const WALLS: usize = 3;

/// Each list is in the scene's own order.
pub(crate) struct Shortlist<'a> {
    sieve: Sieve<4>,
    items: Shelf<(&'a Chunk, ThingId, &'a Item)>,
    /// By their tops.
    platforms: Shelf<(&'a Chunk, ThingId, &'a Platform)>,
    things: Shelf<(ThingId, &'a Thing)>,
    walls: Shelf<Area>,
    /// The chunks that are not all air.
    pub tiled: Vec<&'a Chunk>,
    /// The lowest edge of any chunk.
    pub bottom: f64,
}

/// Whether touching an item does nothing but collect it.
fn is_pickup(item: &Item) -> bool {
    Figure::Item(item).role() == Some(Role::Pickup)
}

/// Makes a run cheaper to copy, for work that asks only where it goes and whether it has the `prize`.
pub(crate) fn forget_pickups(scene: Scene<'_>, run: &mut Run, prize: Option<ThingId>) {
    let is_enemy = |id| scene.item(id).is_some_and(|it| it.kind == ItemKind::Enemy);
    run.used
        .retain(|&id, _| !matches!(id, ThingId::Item { .. }) || is_enemy(id) || Some(id) == prize);
}

impl<'a> Shortlist<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        Self::of(scene, |_, _| true)
    }

    /// For work that asks only where a run goes: it collects no item but the `prize`.
    pub fn without_pickups(scene: Scene<'a>, prize: Option<ThingId>) -> Self {
        Self::of(scene, |id, item| !is_pickup(item) || Some(id) == prize)
    }

    fn of(scene: Scene<'a>, keeps: impl Fn(ThingId, &Item) -> bool) -> Self {
        let count = |of: fn(&&Chunk) -> usize| scene.chunks.iter().map(of).sum();
        let mut items = Shelf(Vec::with_capacity(count(|it| it.items.len())));
        let mut platforms = Shelf(Vec::with_capacity(count(|it| it.platforms.len())));
        let mut things = Shelf(Vec::with_capacity(count(|it| it.things.len())));
        let mut walls = Shelf(Vec::with_capacity(count(|_| 3)));
        for &chunk in scene.chunks {
            for (index, item) in (0..).zip(&chunk.items) {
                let id = ThingId::Item { chunk: chunk.index, index };
                if Figure::Item(item).can_be_met() && keeps(id, item) {
                    let sweep = sweep(Area::around(item.position, item.size), item.patrol);
                    items.0.push((sweep, (chunk, id, item)));
                }
            }
            platforms.0.extend((0..).zip(&chunk.platforms).map(|(index, it)| {
                let top = Area::around([it.x, it.y].into(), Vec2::X * it.width);
                (
                    sweep(top, it.patrol),
                    (chunk, ThingId::Platform { chunk: chunk.index, index }, it),
                )
            }));
            things.0.extend(things_of(chunk).map(|(id, thing)| (thing.sweep(), (id, thing))));
            walls.0.extend(chunk.walls.blocks(chunk.area()).map(|wall| (wall, wall)));
        }
        let all = scene.chunks.iter().map(|chunk| chunk.area()).reduce(|a, b| a.union(&b));
        let mut sieve = Sieve::new(all.unwrap_or_default().grown(2.0));
        sieve.add(ITEMS, &items, 0.0);
        sieve.add(PLATFORMS, &platforms, 0.0);
        sieve.add(THINGS, &things, OVERHANG + MARGIN);
        sieve.add(WALLS, &walls, 0.0);
        sieve.close();
        let has_tiles = |it: &&Chunk| it.tiles.has_any(IVec2::MIN, IVec2::MAX);
        let tiled = scene.chunks.iter().copied().filter(has_tiles).collect();
        Self { sieve, items, platforms, things, walls, tiled, bottom: scene.bottom() }
    }

    #[inline]
    pub fn each_item(&self, area: Area, mut visit: impl FnMut(ThingId, &'a Item)) {
        if !self.items.0.is_empty() {
            self.items.visit(self.sieve.sift(area)[ITEMS], area, |&(chunk, id, item)| {
                if is_at(chunk, area) {
                    visit(id, item);
                }
            });
        }
    }

    #[inline]
    pub fn each_platform(&self, area: Area, mut visit: impl FnMut(ThingId, &'a Platform)) {
        if !self.platforms.0.is_empty() {
            self.platforms.visit(self.sieve.sift(area)[PLATFORMS], area, |&(chunk, id, it)| {
                if is_at(chunk, area) {
                    visit(id, it);
                }
            });
        }
    }

    #[inline]
    pub fn each_thing(&self, area: Area, mut visit: impl FnMut(ThingId, &'a Thing)) {
        if self.has_things() {
            let groups = self.sieve.sift(area)[THINGS];
            self.things.visit(groups, area.grown(OVERHANG), |&(id, it)| visit(id, it));
        }
    }

    #[inline]
    pub fn has_things(&self) -> bool {
        !self.things.0.is_empty()
    }

    #[inline]
    pub fn each_wall(&self, area: Area, mut visit: impl FnMut(Area)) {
        if !self.walls.0.is_empty() {
            self.walls.visit(self.sieve.sift(area)[WALLS], area, |&wall| visit(wall));
        }
    }

    /// See [`Scene::passage`].
    #[inline]
    pub fn passage(&self, area: Area, catches: impl Fn(f64) -> bool) -> Option<bool> {
        let (groups, mut is_barred) = (self.sieve.sift(area), false);
        if groups == [0; 4] {
            return Some(false);
        }
        self.walls.visit(groups[WALLS], area, |_| is_barred = true);
        self.platforms.visit(groups[PLATFORMS], area, |it| is_barred |= catches(it.2.y));
        self.things.visit(groups[THINGS], area, |it| is_barred |= it.1.role.is_floor());
        (!is_barred).then_some(groups[ITEMS] | groups[THINGS] != 0)
    }
}

fn sweep(home: Area, patrol: Patrol) -> Area {
    if patrol.period == 0 { home } else { patrol.sweep(home) }.grown(MARGIN)
}
