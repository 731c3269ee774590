//! The chunks of a running level, and the work on its next one.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::things::Thing;
use leapgen_core::{Chunk, DVec2, Error, Input, State, ThingId, Tile};
use leapgen_motion::{Frontier, Recipe, leftmost_start};

use super::Edit;
use super::plan::{Part, Plan};
use super::worker::Work;
use crate::snapshot::SavedSettings;

/// A chunk that has been generated.
pub(crate) struct Slot {
    /// The chunk as it was made and proven, from which the next ones grow.
    pub(crate) made: Arc<Chunk>,
    /// The chunk with the game's edits.
    pub(crate) chunk: Arc<Chunk>,
    /// That again without the bricks that are `broken`, which is what its entities show.
    pub(crate) shown: Arc<Chunk>,
    pub(crate) broken: Vec<IVec2>,
    /// The cells that were edited since the plan was last patched.
    pub(crate) edited: Vec<IVec2>,
    pub(crate) plan: Plan,
    /// How far the nearest focus is, if the chunk should be spawned.
    pub(crate) wanted: Option<f64>,
    pub(crate) live: Option<Live>,
}

/// The entities of a chunk that is spawned, wholly or in part.
pub(crate) struct Live {
    pub(crate) root: Entity,
    /// The child of the root that takes the next part.
    pub(crate) group: Entity,
    /// How many parts of the plan are done.
    pub(crate) done: usize,
    /// How many parts were ever spawned.
    pub(crate) count: usize,
    /// What there is, in the order in which it was spawned.
    pub(crate) spawned: Vec<Spawned>,
    pub(crate) things: HashMap<ThingId, Entity>,
    /// Parts to spawn ahead of the plan's: things that come back, and the patches of edits.
    pub(crate) revived: Vec<Part>,
    pub(crate) announced: bool,
}

/// One entity of a chunk.
#[derive(Clone, Copy)]
pub(crate) struct Spawned {
    pub(crate) entity: Entity,
    pub(crate) part: Part,
    pub(crate) collider: bool,
}

impl Live {
    /// Takes a thing's entity off the lists.
    pub(super) fn forget(&mut self, id: ThingId) -> Option<Entity> {
        let entity = self.things.remove(&id)?;
        self.spawned.retain(|it| it.entity != entity);
        Some(entity)
    }
}

impl Slot {
    /// How many parts are still to be spawned: those that can be touched, and all.
    pub(crate) fn missing(&self) -> (usize, usize) {
        let (done, revived) = self
            .live
            .as_ref()
            .map_or((0, self.plan.patches.len()), |live| (live.done, live.revived.len()));
        (self.plan.ground.saturating_sub(done) + revived, self.plan.parts.len() - done + revived)
    }
}

/// Where chunks come from.
#[derive(Clone)]
pub(crate) struct Source {
    pub(crate) recipe: Recipe,
    /// Chunks to hand out instead of generating.
    pub(crate) stored: Option<Arc<[Arc<Chunk>]>>,
    pub(crate) tile_entities: bool,
    /// Where characters start, if not where the first chunk says.
    pub(crate) start: Option<State>,
}

impl Source {
    pub(crate) fn has_more(&self, frontier: &Frontier) -> bool {
        !frontier.is_end() && (self.stored.is_none() || self.stored_at(frontier).is_some())
    }

    /// The index of the level's first chunk. Only a rehearsal has a part of one.
    pub(super) fn first(&self) -> u32 {
        let part = self.stored.as_ref().filter(|_| self.start.is_some());
        part.and_then(|all| all.first()).map_or(0, |chunk| chunk.index)
    }

    fn stored_at(&self, frontier: &Frontier) -> Option<&Arc<Chunk>> {
        self.stored.as_ref()?.get(frontier.index().checked_sub(self.first())? as usize)
    }

    /// Makes the next chunk, and plans its parts outward from `near`, or else from its start.
    pub(crate) async fn next(self, frontier: Frontier, near: Option<DVec2>) -> Result<Slot, Error> {
        let chunk = match &self.stored {
            Some(_) => self
                .stored_at(&frontier)
                .cloned()
                .ok_or_else(|| Error::invalid("", "the level is empty"))?,
            None => Arc::new(self.recipe.next_chunk(&frontier).await?),
        };
        Ok(self.plan(chunk, near).await)
    }

    pub(crate) async fn plan(&self, chunk: Arc<Chunk>, near: Option<DVec2>) -> Slot {
        let plan =
            Plan::new(&chunk, self.tile_entities, near.unwrap_or(chunk.start.position)).await;
        let (made, shown, (broken, edited)) = (chunk.clone(), chunk.clone(), default());
        Slot { made, chunk, shown, broken, edited, plan, wanted: None, live: None }
    }
}

/// A running level.
pub(crate) struct Feed {
    pub(crate) source: Source,
    pub(crate) seed: u64,
    /// The index of the chunk that the level began with.
    pub(crate) first: u32,
    /// The index of the first chunk that these settings would make again from those before it.
    pub(crate) since: u32,
    pub(crate) settings: Arc<SavedSettings>,
    pub(crate) edits: BTreeMap<Edit, Tile>,
    pub(crate) frontier: Frontier,
    /// Chunks with consecutive indices. Never empty.
    pub(crate) slots: VecDeque<Slot>,
    pub(crate) next: Option<Work<Slot>>,
    pub(crate) failed: bool,
}

impl Feed {
    /// A level that has no chunk yet.
    pub(super) fn new(source: Source, seed: u64, frontier: Frontier) -> Self {
        let (first, settings) = (frontier.index(), SavedSettings::of(&source.recipe, seed));
        let (slots, edits, next) = default();
        Self {
            source,
            seed,
            first,
            since: first,
            settings,
            edits,
            frontier,
            slots,
            next,
            failed: false,
        }
    }

    pub(crate) fn push(&mut self, mut slot: Slot) {
        let index = slot.made.index;
        // A restored snapshot may have edits for chunks that were not yet made.
        for (&(_, x, y), &tile) in
            self.edits.range((index, i32::MIN, i32::MIN)..=(index, i32::MAX, i32::MAX))
        {
            slot.set_tile(IVec2::new(x, y), tile);
        }
        self.frontier.push(slot.made.clone());
        self.slots.push_back(slot);
    }

    /// The root of each chunk that is spawned.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Entity> {
        self.slots.iter().filter_map(|slot| Some(slot.live.as_ref()?.root))
    }

    /// Whether the chunk nearest to a point has the one after it, or is the last that there will be.
    pub(crate) fn covers(&self, point: DVec2) -> bool {
        self.nearest(point) + 1 < self.slots.len()
            || self.failed
            || !self.source.has_more(&self.frontier)
    }

    /// Whether all that can be touched within `reach` of a point is spawned.
    pub(crate) fn has_ground(&self, point: DVec2, reach: f64) -> bool {
        let own = self.nearest(point);
        let near =
            |&(at, slot): &(usize, &Slot)| at == own || slot.chunk.area().distance(point) <= reach;
        let mut near = self.slots.iter().enumerate().filter(near);
        self.covers(point) && near.all(|(_, slot)| slot.missing().0 == 0)
    }

    pub(crate) fn slot(&self, index: u32) -> Option<&Slot> {
        self.slots.get(index.checked_sub(self.slots.front()?.chunk.index)? as usize)
    }

    pub(crate) fn slot_mut(&mut self, index: u32) -> Option<&mut Slot> {
        let first = self.slots.front()?.chunk.index;
        self.slots.get_mut(index.checked_sub(first)? as usize)
    }

    pub(crate) fn thing(&self, id: ThingId) -> Option<&Thing> {
        let ThingId::Thing { chunk, index } = id else { return None };
        self.slot(chunk)?.chunk.things.get(index as usize)
    }

    /// The place in `slots` of the chunk nearest to a point.
    pub(crate) fn nearest(&self, point: DVec2) -> usize {
        let distances = self.slots.iter().map(|slot| slot.chunk.area().distance(point));
        distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| at)
    }

    /// The chunks that can matter to a character at a point: as many as a replay uses.
    pub(crate) fn around(&self, point: DVec2) -> impl Iterator<Item = &Chunk> {
        let at = self.nearest(point);
        let near =
            at.saturating_sub(Frontier::MEMORY)..self.slots.len().min(at + 1 + Frontier::MEMORY);
        self.slots.range(near).map(|slot| &*slot.chunk)
    }

    /// The proven input at a tick, with the position that it leads to.
    pub(crate) fn route_at(&self, tick: u64) -> Option<(Input, DVec2)> {
        let after = self.slots.partition_point(|slot| slot.chunk.start.tick <= tick);
        let chunk = &self.slots.get(after.checked_sub(1)?)?.chunk;
        let position = chunk.proof.as_ref()?.path.get((tick - chunk.start.tick) as usize)?;
        Some((chunk.input(tick)?, *position))
    }

    /// The oldest place to start from.
    pub(crate) fn start(&self) -> State {
        let first = &self.slots[0].chunk;
        // A later chunk's tape starts on the floor of the chunk before, which may be forgotten.
        let oldest = self.slots.get(1).filter(|_| first.index != self.first);
        self.source.start.or_else(|| self.start_of(&oldest?.chunk)).unwrap_or(first.start)
    }

    /// Where a chunk is entered, or among things the rest nearest to that. Without a proof, that is just a place to stand.
    pub(crate) fn start_of(&self, chunk: &Chunk) -> Option<State> {
        match chunk.proof {
            Some(_) if !has_rests(chunk) => Some(chunk.start),
            Some(_) => self.proven_near(chunk.start.position).or(Some(chunk.start)),
            None => leftmost_start(self.source.recipe.controller().body(), chunk),
        }
    }

    /// Whether the floor under a state that a chunk's tape passes through is still in memory.
    pub(crate) fn remembers(&self, chunk: u32) -> bool {
        let oldest = self.slots[0].chunk.index;
        chunk > oldest || oldest == self.first
    }

    /// Whether the game has left alone the cells at and under a state from the proof.
    pub(crate) fn is_intact(&self, state: &State) -> bool {
        let body = self.source.recipe.controller().body().area(state.position);
        !self.is_edited(body.union(&body.moved(DVec2::NEG_Y / 2.0)))
    }

    /// The state nearest to a point from which the route can be taken up.
    pub(crate) fn respawn_near(&self, point: DVec2) -> State {
        self.proven_near(point).unwrap_or_else(|| self.start())
    }

    fn proven_near(&self, point: DVec2) -> Option<State> {
        let known = self.around(point).filter(|it| self.remembers(it.index) && it.proof.is_some());
        let states = known.flat_map(|chunk| {
            let start = (chunk.index == self.first || !has_rests(chunk)).then_some(&chunk.start);
            start.into_iter().chain(chunk.respawns())
        });
        let distance = |state: &&State| state.position.distance_squared(point);
        let intact = states.filter(|state| self.is_intact(state));
        intact.min_by(|a, b| distance(a).total_cmp(&distance(b))).copied()
    }
}

/// Whether a chunk is safe only at its rests, which its start need not be.
fn has_rests(chunk: &Chunk) -> bool {
    chunk.beat > 0 || !chunk.things.is_empty()
}
