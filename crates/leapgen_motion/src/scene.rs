//! What a character can meet.

use leapgen_core::things::Thing;
use leapgen_core::{Area, Chunk, IVec2, Item, Platform, ThingId, Tile, View};

use crate::Obstacle;
use crate::figure::{Figure, is_within_reach, may_reach, things_of};
use crate::shortlist::Shortlist;

/// How far outside its chunk an item, platform or thing can still be touched, in tiles.
pub(crate) const OVERHANG: f64 = 1.0;

/// A view of some chunks. It costs nothing to make, so make one for each step while you build.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub(crate) chunks: &'a [&'a Chunk],
    pub(crate) obstacles: &'a [Obstacle],
    pub(crate) shortlist: Option<&'a Shortlist<'a>>,
}

impl<'a> Scene<'a> {
    /// The scene that these chunks make.
    #[inline]
    pub fn new(chunks: &'a [&'a Chunk]) -> Self {
        Self { chunks, obstacles: &[], shortlist: None }
    }

    /// The same scene with obstacles in it. Proofs know nothing of these.
    #[must_use]
    pub fn with_obstacles(self, obstacles: &'a [Obstacle]) -> Self {
        Self { obstacles, ..self }
    }

    /// The same scene, which finds what is near by `list`.
    #[inline]
    pub(crate) fn with_shortlist(self, list: &'a Shortlist<'a>) -> Self {
        Self { shortlist: Some(list), ..self }
    }

    /// The chunks.
    #[inline]
    pub fn chunks(&self) -> &'a [&'a Chunk] {
        self.chunks
    }

    /// The tile in a cell. Outside every chunk, it is empty.
    #[inline]
    pub fn tile(&self, cell: IVec2) -> Tile {
        let owner = self.chunks.iter().rev().find(|chunk| chunk.tiles.contains(cell));
        owner.map_or(Tile::Empty, |chunk| chunk.tiles.get(cell))
    }

    /// The items of the chunks at `area`, whether or not they touch it or are used up.
    #[inline]
    pub fn items_near(&self, area: Area) -> impl Iterator<Item = (ThingId, &'a Item)> + use<'a> {
        self.chunks_at(area).flat_map(|chunk| {
            let id = |index| ThingId::Item { chunk: chunk.index, index };
            (0..).map(id).zip(&chunk.items)
        })
    }

    /// The platforms of the chunks at `area`, whether or not they touch it or have crumbled.
    #[inline]
    pub fn platforms_near(
        &self,
        area: Area,
    ) -> impl Iterator<Item = (ThingId, &'a Platform)> + use<'a> {
        self.chunks_at(area).flat_map(|chunk| {
            let id = |index| ThingId::Platform { chunk: chunk.index, index };
            (0..).map(id).zip(&chunk.platforms)
        })
    }

    /// The item with this name, if it is in the scene.
    pub fn item(&self, id: ThingId) -> Option<&'a Item> {
        let ThingId::Item { chunk, index } = id else { return None };
        self.chunk(chunk)?.items.get(index as usize)
    }

    /// The platform with this name, if it is in the scene.
    pub fn platform(&self, id: ThingId) -> Option<&'a Platform> {
        let ThingId::Platform { chunk, index } = id else { return None };
        self.chunk(chunk)?.platforms.get(index as usize)
    }

    /// The thing with this name, if it is in the scene.
    pub fn thing(&self, id: ThingId) -> Option<&'a Thing> {
        let ThingId::Thing { chunk, index } = id else { return None };
        self.chunk(chunk)?.things.get(index as usize)
    }

    /// Whether a cell is a plank, or the top rung of a ladder.
    #[inline]
    pub fn is_plank(&self, cell: IVec2) -> bool {
        match self.tile(cell) {
            Tile::Ladder => self.tile(cell + IVec2::Y) != Tile::Ladder,
            tile => tile == Tile::OneWay,
        }
    }

    pub(crate) fn figure(&self, id: ThingId) -> Option<Figure<'a>> {
        let platform = self.platform(id).map(Figure::Platform);
        platform
            .or_else(|| self.thing(id).map(Figure::Thing))
            .or_else(|| self.item(id).map(Figure::Item))
    }

    /// The name of a brick in this cell.
    pub(crate) fn brick(&self, cell: IVec2) -> Option<ThingId> {
        let owner = self.chunks.iter().rev().find(|chunk| chunk.tiles.contains(cell))?;
        Some(ThingId::Brick { chunk: owner.index, x: cell.x, y: cell.y })
    }

    /// Visits every thing that ever comes near `area`, in the scene's order.
    #[inline]
    pub(crate) fn each_thing(&self, area: Area, mut visit: impl FnMut(ThingId, &'a Thing)) {
        if let Some(list) = self.shortlist {
            return list.each_thing(area, visit);
        }
        let area = area.grown(OVERHANG);
        for chunk in self.chunks.iter().filter(|chunk| !chunk.things.is_empty()) {
            let near = things_of(chunk)
                .filter(|(_, it)| is_within_reach(it, area) && it.sweep().overlaps(&area));
            near.for_each(|(id, thing)| visit(id, thing));
        }
    }

    /// Visits the items of the chunks at `area`, less some that cannot be met there.
    #[inline]
    pub(crate) fn each_item(&self, area: Area, mut visit: impl FnMut(ThingId, &'a Item)) {
        match self.shortlist {
            Some(list) => list.each_item(area, visit),
            None => self.items_near(area).for_each(|(id, item)| visit(id, item)),
        }
    }

    /// Visits the platforms of the chunks at `area`, less some whose top never comes into it.
    #[inline]
    pub(crate) fn each_platform(&self, area: Area, mut visit: impl FnMut(ThingId, &'a Platform)) {
        if let Some(list) = self.shortlist {
            return list.each_platform(area, visit);
        }
        for chunk in self.chunks.iter().filter(|it| !it.platforms.is_empty() && is_at(it, area)) {
            for (index, platform) in (0..).zip(&chunk.platforms) {
                if area.min.y <= platform.y && platform.y <= area.max.y {
                    visit(ThingId::Platform { chunk: chunk.index, index }, platform);
                }
            }
        }
    }

    /// Visits the walls that overlap `area`.
    #[inline]
    pub(crate) fn each_wall(&self, area: Area, mut visit: impl FnMut(Area)) {
        if let Some(list) = self.shortlist {
            return list.each_wall(area, visit);
        }
        for chunk in self.chunks.iter().filter(|chunk| chunk.walls != Default::default()) {
            let own = chunk.area();
            if area.min.x < own.min.x || own.max.x < area.max.x || own.max.y < area.max.y {
                chunk.walls.blocks(own).filter(|wall| wall.overlaps(&area)).for_each(&mut visit);
            }
        }
    }

    /// `None` if anything but a tile or an obstacle could stop a move within `area`, as a platform
    /// could whose top `catches`. Or else whether an item or a thing may be met there.
    #[inline]
    pub(crate) fn passage(&self, area: Area, catches: impl Fn(f64) -> bool) -> Option<bool> {
        if let Some(list) = self.shortlist {
            return list.passage(area, catches);
        }
        let (mut is_barred, mut is_busy) = (false, false);
        self.each_wall(area, |_| is_barred = true);
        self.each_platform(area, |_, platform| is_barred |= catches(platform.y));
        self.each_thing(area, |_, thing| {
            (is_barred, is_busy) = (is_barred || thing.role.is_floor(), true);
        });
        for chunk in self.chunks.iter().filter(|it| !it.items.is_empty() && is_at(it, area)) {
            is_busy |= chunk.items.iter().any(|item| may_reach(item, area));
        }
        (!is_barred).then_some(is_busy)
    }

    /// The chunks, less some that are all air.
    #[inline]
    pub(crate) fn tiled(&self) -> &'a [&'a Chunk] {
        self.shortlist.map_or(self.chunks, |list| &list.tiled)
    }

    #[inline]
    pub(crate) fn has_things(&self) -> bool {
        let in_chunks = || self.chunks.iter().any(|chunk| !chunk.things.is_empty());
        self.shortlist.map_or_else(in_chunks, Shortlist::has_things)
    }

    /// Whether solid tiles block, rather than being a floor seen from above.
    #[inline]
    pub(crate) fn is_side_on(&self) -> bool {
        self.chunks.first().is_none_or(|chunk| chunk.view == View::Side)
    }

    /// The lowest edge of any chunk.
    #[inline]
    pub(crate) fn bottom(&self) -> f64 {
        if let Some(list) = self.shortlist {
            return list.bottom;
        }
        self.chunks.iter().map(|chunk| chunk.tiles.origin().y).min().map_or(f64::MIN, f64::from)
    }

    pub(crate) fn chunk(&self, index: u32) -> Option<&'a Chunk> {
        self.chunks.iter().copied().find(|chunk| chunk.index == index)
    }

    #[inline]
    pub(crate) fn chunks_at(&self, area: Area) -> impl Iterator<Item = &'a Chunk> + use<'a> {
        self.chunks.iter().copied().filter(move |chunk| is_at(chunk, area))
    }
}

/// Whether a chunk's items and platforms count in `area`.
#[inline]
pub(crate) fn is_at(chunk: &Chunk, area: Area) -> bool {
    chunk.area().overlaps(&area.grown(OVERHANG))
}
