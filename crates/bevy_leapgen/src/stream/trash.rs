//! Chunks on their way out, an entity at a time.

use std::collections::VecDeque;

use bevy::prelude::*;
use bevy_camera::visibility::Visibility;

use super::budget::Purse;
use super::feed::{Slot, Spawned};
use super::{ChunkRemoved, LevelState};
use crate::Level;

#[derive(Resource, Default)]
pub(super) struct Trash {
    /// Colliders of levels that have been replaced. They are in the way of the new ones.
    in_the_way: Vec<Entity>,
    heaps: VecDeque<Heap>,
}

struct Heap {
    removed: ChunkRemoved,
    /// Taken from the back, where Bevy finds a child without scanning its siblings.
    parts: Vec<Spawned>,
}

impl Trash {
    /// Takes a chunk's entities, if it has any.
    pub(super) fn discard(&mut self, level: Entity, slot: &mut Slot) {
        if let Some(live) = slot.live.take() {
            let removed = ChunkRemoved { level, entity: live.root, index: slot.chunk.index };
            self.heaps.push_back(Heap { removed, parts: live.spawned });
        }
    }

    /// Takes a chunk that may be in sight: it is hidden now, and its colliders go first.
    pub(super) fn discard_stale(&mut self, commands: &mut Commands, level: Entity, mut slot: Slot) {
        if let Some(live) = &mut slot.live {
            commands.entity(live.root).try_insert(Visibility::Hidden);
            let colliders = live.spawned.extract_if(.., |part| part.collider);
            self.in_the_way.extend(colliders.map(|part| part.entity));
        }
        self.discard(level, &mut slot);
    }

    /// Whether despawning has been put off for too long. Under a budget that spawning alone
    /// uses up, old entities would otherwise pile up for ever.
    pub(super) fn is_overflowing(&self) -> bool {
        self.heaps.len() > 16
    }

    pub(super) fn len(&self) -> usize {
        self.in_the_way.len() + self.heaps.iter().map(|heap| heap.parts.len() + 1).sum::<usize>()
    }
}

/// Despawns the colliders of replaced levels while the budget lasts.
pub(super) fn clear_the_way(world: &mut World, purse: &mut Purse) {
    while !world.resource::<Trash>().in_the_way.is_empty() && purse.take_step() {
        let entity = world.resource_mut::<Trash>().in_the_way.pop();
        despawn(world, purse, entity.map(|entity| (entity, true)));
    }
}

/// Despawns the rest while the budget lasts.
pub(super) fn empty(world: &mut World, purse: &mut Purse) {
    while !world.resource::<Trash>().heaps.is_empty() && purse.take_step() {
        let mut trash = world.resource_mut::<Trash>();
        if let Some(part) = trash.heaps[0].parts.pop() {
            despawn(world, purse, Some((part.entity, part.collider)));
        } else if let Some(heap) = trash.heaps.pop_front() {
            despawn(world, purse, Some((heap.removed.entity, false)));
            world.write_message(heap.removed);
        }
    }
}

fn despawn(world: &mut World, purse: &mut Purse, part: Option<(Entity, bool)>) {
    // The game may have despawned it already.
    if let Some((entity, collider)) = part
        && let Ok(entity) = world.get_entity_mut(entity)
    {
        entity.despawn();
        if collider {
            purse.charge_collider();
        }
    }
}

pub(super) fn clear_removed_level(
    removed: On<Remove, Level>,
    mut commands: Commands,
    mut levels: Query<&mut LevelState>,
    mut trash: ResMut<Trash>,
) {
    let Ok(mut state) = levels.get_mut(removed.entity) else { return };
    for slot in std::mem::take(&mut *state).feed.into_iter().flat_map(|feed| feed.slots) {
        trash.discard_stale(&mut commands, removed.entity, slot);
    }
}
