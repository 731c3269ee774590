//! What a character can meet.

use leapgen_core::{Area, Chunk, IVec2, Item, Platform, ThingId, Tile, View};

use crate::Obstacle;
use crate::shortlist::Shortlist;

/// How far outside its chunk an item or platform can still be touched, in tiles.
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

    /// Whether solid tiles block, rather than being a floor seen from above.
    pub(crate) fn is_side_on(&self) -> bool {
        self.chunks.first().is_none_or(|chunk| chunk.view == View::Side)
    }

    /// The lowest edge of any chunk.
    pub(crate) fn bottom(&self) -> f64 {
        self.chunks.iter().map(|chunk| chunk.tiles.origin().y).min().map_or(f64::MIN, f64::from)
    }

    fn chunk(&self, index: u32) -> Option<&'a Chunk> {
        self.chunks.iter().copied().find(|chunk| chunk.index == index)
    }

    #[inline]
    fn chunks_at(&self, area: Area) -> impl Iterator<Item = &'a Chunk> + use<'a> {
        let area = area.grown(OVERHANG);
        self.chunks.iter().copied().filter(move |chunk| chunk.area().overlaps(&area))
    }
}
