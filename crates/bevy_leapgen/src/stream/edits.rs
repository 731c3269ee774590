//! Tiles that the game has changed, and bricks that are broken.
//!
//! The characters meet an edit at once. Its entities are exchanged at the start of the next frame,
//! all together and outside the budget, so that nothing shows or falls through a gap.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::{Area, ItemKind, ThingId, Tile};
use leapgen_motion::Scene;

use super::LevelState;
use super::feed::{Feed, Slot};
use super::plan::Part;
use super::spawn::spawn_part;
use crate::{LevelChunk, LevelPart};

/// A chunk's index, and the column and row of a cell in it.
pub(crate) type Edit = (u32, i32, i32);

impl LevelState {
    /// The tile in a cell, in level coordinates. It is empty where a brick is broken, and outside
    /// the chunks in memory.
    pub fn tile(&self, cell: IVec2) -> Tile {
        let owner = self.chunks().find(|chunk| chunk.tiles.contains(cell));
        owner.map_or(Tile::Empty, |chunk| match chunk.tiles.get(cell) {
            Tile::Brick if self.is_used(brick(chunk.index, cell)) => Tile::Empty,
            tile => tile,
        })
    }

    /// Changes a tile for the characters, the colliders and the art. False if the cell is in no
    /// chunk that is in memory.
    ///
    /// The edit lasts until its chunk is rebuilt or forgotten. The proof knows nothing of it.
    pub fn set_tile(&mut self, cell: IVec2, tile: Tile) -> bool {
        let Some(feed) = &mut self.feed else { return false };
        let Some(slot) = feed.slots.iter_mut().find(|it| it.chunk.tiles.contains(cell)) else {
            return false;
        };
        let edit = (slot.chunk.index, cell.x, cell.y);
        slot.set_tile(cell, tile);
        self.used.remove(&brick(slot.chunk.index, cell));
        if tile == slot.made.tiles.get(cell) {
            feed.edits.remove(&edit);
        } else {
            feed.edits.insert(edit, tile);
            self.used.extend(slot.box_contents(cell).map(|id| (id, self.clock.tick)));
        }
        true
    }
}

fn brick(chunk: u32, IVec2 { x, y }: IVec2) -> ThingId {
    ThingId::Brick { chunk, x, y }
}

impl Slot {
    /// Counts each brick that has been broken or has come back as an edited cell.
    fn note_bricks(&mut self, used: &BTreeMap<ThingId, u64>) {
        let [first, last] = [IVec2::MIN, IVec2::MAX].map(|cell| brick(self.chunk.index, cell));
        let broken = used.range(first..=last).filter_map(|(id, _)| match *id {
            ThingId::Brick { x, y, .. } => Some(IVec2::new(x, y)),
            _ => None,
        });
        let broken = broken.filter(|&cell| self.chunk.tiles.get(cell) == Tile::Brick);
        if !broken.clone().eq(self.broken.iter().copied()) {
            let old = std::mem::replace(&mut self.broken, broken.collect());
            let both = |cell: &&IVec2| old.contains(cell) && self.broken.contains(cell);
            self.edited.extend(old.iter().chain(&self.broken).filter(|cell| !both(cell)));
        }
    }

    pub(super) fn set_tile(&mut self, cell: IVec2, tile: Tile) {
        if self.chunk.tiles.get(cell) != tile && self.chunk.tiles.contains(cell) {
            Arc::make_mut(&mut self.chunk).tiles.set(cell, tile);
            self.edited.push(cell);
        }
    }

    /// The power-up in a cell that was made a box.
    fn box_contents(&self, cell: IVec2) -> Option<ThingId> {
        let (chunks, area) = ([&*self.made], Area::of_cells(cell, IVec2::ONE));
        let mut items = Scene::new(&chunks).items_near(area);
        let found =
            items.find(|(_, it)| it.kind == ItemKind::PowerUp && area.contains(it.position));
        found.filter(|_| self.made.tiles.get(cell) == Tile::Box).map(|(id, _)| id)
    }

    /// Whether a thing is a power-up whose box the game has taken away.
    pub(super) fn has_lost_its_box(&self, id: ThingId) -> bool {
        let cell = Part::Thing(id).area(&self.made).center().floor().as_ivec2();
        self.chunk.tiles.get(cell) != self.made.tiles.get(cell)
            && self.box_contents(cell) == Some(id)
    }
}

impl Feed {
    /// Whether any cell at `area` is not as it was made.
    pub(crate) fn is_edited(&self, area: Area) -> bool {
        let differs = |slot: &Slot| {
            slot.made.area().overlaps(&area)
                && area.cells().any(|cell| slot.chunk.tiles.get(cell) != slot.made.tiles.get(cell))
        };
        !self.edits.is_empty() && self.slots.iter().any(differs)
    }

    /// Makes these the only edits.
    pub(crate) fn replace_edits(&mut self, edits: BTreeMap<Edit, Tile>) {
        let old = std::mem::take(&mut self.edits);
        for edit @ &(index, x, y) in old.keys().chain(edits.keys()) {
            if let Some(slot) = self.slot_mut(index) {
                let cell = IVec2::new(x, y);
                slot.set_tile(cell, edits.get(edit).copied().unwrap_or(slot.made.tiles.get(cell)));
            }
        }
        self.edits = edits;
    }
}

/// Exchanges the entities at and around each edited cell.
pub(super) fn show_edits(world: &mut World, levels: &mut QueryState<(Entity, &mut LevelState)>) {
    let mut edited = Vec::new();
    for (level, state) in levels.iter_mut(world) {
        let LevelState { feed, used, .. } = state.into_inner();
        for slot in feed.iter_mut().flat_map(|feed| &mut feed.slots) {
            slot.note_bricks(used);
            edited.extend((!slot.edited.is_empty()).then_some((level, slot.chunk.index)));
        }
    }
    for (level, index) in edited {
        show_chunk(world, level, index);
    }
}

fn show_chunk(world: &mut World, level: Entity, index: u32) -> Option<()> {
    let feed = world.get_mut::<LevelState>(level)?.into_inner().feed.as_mut()?;
    let tile_entities = feed.source.tile_entities;
    let slot = feed.slot_mut(index)?;
    let (cells, mut chunk) = (std::mem::take(&mut slot.edited), slot.chunk.clone());
    for &cell in &slot.broken {
        Arc::make_mut(&mut chunk).tiles.set(cell, Tile::Empty);
    }
    slot.shown = chunk.clone();
    let boxed: Vec<Part> =
        cells.iter().filter_map(|&it| slot.box_contents(it)).map(Part::Thing).collect();
    let (is_stale, mut new) = slot.plan.patch(&chunk, &cells, tile_entities);
    let is_stale = |part: &Part| is_stale(part) || boxed.contains(part);

    let live = slot.live.as_mut()?;
    live.revived.retain(|part| !is_stale(part));
    live.things.retain(|&id, _| !is_stale(&Part::Thing(id)));
    let stale: Vec<_> = live.spawned.extract_if(.., |it| is_stale(&it.part)).collect();
    let (root, kept): (_, Vec<_>) = (live.root, live.spawned.iter().map(|it| it.entity).collect());
    for entity in kept {
        if let Some(mut part) = world.get_mut::<LevelPart>(entity) {
            part.bypass_change_detection().chunk = chunk.clone();
        }
    }
    stale.iter().rev().for_each(|it| _ = world.try_despawn(it.entity));
    let data = LevelChunk { chunk, ..world.get::<LevelChunk>(root)?.clone() };
    world.entity_mut(root).insert(data);
    new.extend(boxed);
    for part in new {
        spawn_part(world, level, index, part)?;
    }
    Some(())
}
