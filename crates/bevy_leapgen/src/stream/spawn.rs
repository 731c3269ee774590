//! Turning one part of a plan into one entity.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_camera::visibility::Visibility;
use leapgen_core::{Chunk, ItemKind, Patrol, ThingId, Tile, View};

use super::budget::Purse;
use super::feed::{Live, Slot};
use super::plan::Part;
use super::{ChunkReady, LevelState, crowds};
use crate::parts::Patrolling;
use crate::{LevelBlock, LevelChunk, LevelItem, LevelPart, LevelPlatform, LevelTile, Spent};

/// Depths relative to the level entity. Characters are drawn in front of them all.
const DECORATION_Z: f32 = -0.2;
const TILE_Z: f32 = 0.1;
const THING_Z: f32 = 0.2;

/// Whether an item stays, marked as [`Spent`], when it is used up.
pub(crate) fn stays_when_used(kind: ItemKind) -> bool {
    matches!(kind, ItemKind::PowerUp | ItemKind::Checkpoint)
}

/// Observers run inside each spawn, and may read the level or even despawn it. So the level is
/// looked up again after each.
fn slot(world: &mut World, level: Entity, index: u32) -> Option<&mut Slot> {
    world.get_mut::<LevelState>(level)?.into_inner().feed.as_mut()?.slot_mut(index)
}

/// Spawns a chunk's ground, or with `scenery` all of it, while the budget lasts.
pub(super) fn spawn_chunk(
    world: &mut World,
    purse: &mut Purse,
    level: Entity,
    index: u32,
    scenery: bool,
) -> Option<()> {
    let root = slot(world, level, index)?.live.as_ref().map(|live| live.root);
    let (root, placed) = match root.and_then(|root| Some((root, *world.get::<Transform>(root)?))) {
        Some(root) => root,
        None => purse.take_step().then(|| spawn_root(world, level, index))??,
    };
    loop {
        let state = world.get_mut::<LevelState>(level)?.into_inner();
        let slot = state.feed.as_mut()?.slot_mut(index)?;
        let (ground, all) = slot.missing();
        let (chunk, live) = (slot.chunk.clone(), slot.live.as_mut()?);
        if all == 0 && !std::mem::replace(&mut live.announced, true) {
            world.write_message(ChunkReady { level, entity: root, chunk });
            return Some(());
        }
        if if scenery { all } else { ground } == 0 || !purse.take_step() {
            return Some(());
        }
        let part = live.revived.pop().map(Part::Thing).unwrap_or_else(|| {
            live.done += 1;
            slot.plan.parts[live.done - 1]
        });
        if matches!(part, Part::Thing(id) if live.things.contains_key(&id)) {
            continue;
        }
        let used = matches!(part, Part::Thing(id) if state.used.contains_key(&id));
        let common =
            LevelPart { level, area: part.area(&chunk), chunk, tile_size: state.space.tile_size };
        let (tick, count, mut group) = (state.clock.tick as f64, live.spawned.len(), live.group);
        if count.is_multiple_of(crowds::GROUP) {
            group = world.spawn(crowds::group(root, placed.into())).id();
            let live = self::slot(world, level, index)?.live.as_mut()?;
            live.group = group;
            live.spawned.push((group, false));
        }
        let spawner = Spawner { group, placed: placed.into(), tick, common };
        let Some((entity, collider)) = spawner.spawn(world, part, used) else { continue };
        if collider {
            purse.charge_collider();
        }
        let gone = world.get_entity_mut(entity).map(|it| crowds::spread(it, count)).is_err();
        let state = world.get_mut::<LevelState>(level)?.into_inner();
        let live = state.feed.as_mut()?.slot_mut(index)?.live.as_mut()?;
        live.spawned.push((entity, collider));
        match part {
            Part::Thing(id) if gone => _ = state.used.insert(id, state.clock.tick),
            Part::Thing(id) => _ = live.things.insert(id, entity),
            _ => {}
        }
    }
}

fn spawn_root(world: &mut World, level: Entity, index: u32) -> Option<(Entity, Transform)> {
    let space = world.get::<LevelState>(level)?.space;
    let chunk = slot(world, level, index)?.chunk.clone();
    let transform = space.chunk_transform(&chunk);
    let name = Name::new(format!("chunk {index}"));
    let data = LevelChunk { level, chunk, tile_size: space.tile_size };
    let root = world
        .spawn((name, data, transform, GlobalTransform::from(transform), space.visibility))
        .id();
    let slot = slot(world, level, index)?;
    let spawned = Vec::with_capacity(slot.plan.parts.len());
    slot.live = Some(Live {
        root,
        group: root,
        done: 0,
        spawned,
        things: default(),
        revived: default(),
        announced: false,
    });
    Some((root, transform))
}

struct Spawner {
    group: Entity,
    placed: GlobalTransform,
    tick: f64,
    common: LevelPart,
}

/// How rapier is to treat a part.
#[derive(Clone, Copy, PartialEq)]
enum Solidity {
    None,
    Sensor,
    Solid,
}

impl Spawner {
    /// Gives the entity, and whether it has a collider.
    fn spawn(self, world: &mut World, part: Part, used: bool) -> Option<(Entity, bool)> {
        let chunk: Arc<Chunk> = self.common.chunk.clone();
        let still = Patrol::default();
        Some(match part {
            Part::Block(tile, _) => {
                let blocks = !tile.is_hazard() && chunk.view == View::Side;
                let solidity = if blocks { Solidity::Solid } else { Solidity::Sensor };
                // Water lies in front of whatever falls into it.
                let z = if tile == Tile::Water { TILE_Z } else { 0.0 };
                self.with(world, LevelBlock { tile }, z, still, solidity)
            }
            Part::Wall(_) => self.with(world, (), 0.0, still, Solidity::Solid),
            Part::Tile(cell) => self.with(
                world,
                LevelTile { tile: chunk.tiles.get(cell), cell },
                TILE_Z,
                still,
                Solidity::None,
            ),
            Part::Thing(id @ ThingId::Platform { index, .. }) if !used => {
                let platform = chunk.platforms[index as usize];
                self.with(
                    world,
                    LevelPlatform { id, platform },
                    TILE_Z,
                    platform.patrol,
                    Solidity::Solid,
                )
            }
            Part::Thing(id @ ThingId::Item { index, .. }) => {
                let item = chunk.items[index as usize].clone();
                let (kind, patrol) = (item.kind, item.patrol);
                let (z, solidity) = match kind {
                    ItemKind::Decoration => (DECORATION_Z, Solidity::None),
                    _ => (THING_Z, Solidity::Sensor),
                };
                match used {
                    false => self.with(world, LevelItem { id, item }, z, patrol, solidity),
                    true if stays_when_used(kind) => {
                        self.with(world, (LevelItem { id, item }, Spent), z, patrol, solidity)
                    }
                    true => return None,
                }
            }
            Part::Thing(_) => return None,
        })
    }

    fn with(
        self,
        world: &mut World,
        own: impl Bundle,
        z: f32,
        patrol: Patrol,
        solidity: Solidity,
    ) -> (Entity, bool) {
        let transform =
            Transform::from_translation(self.common.translation(patrol, self.tick).extend(z));
        #[cfg(feature = "rapier")]
        let half = self.common.size() / 2.0;
        // rapier may look before transforms are next propagated, so the global one is set here.
        let global = self.placed.mul_transform(transform);
        let parts =
            (own, self.common, transform, global, Visibility::default(), ChildOf(self.group));
        #[cfg(feature = "rapier")]
        let entity = {
            use bevy_rapier2d::prelude::{Collider, Sensor};
            match solidity {
                Solidity::None => world.spawn(parts).id(),
                Solidity::Sensor => {
                    world.spawn((parts, Collider::cuboid(half.x, half.y), Sensor)).id()
                }
                Solidity::Solid => world.spawn((parts, Collider::cuboid(half.x, half.y))).id(),
            }
        };
        #[cfg(not(feature = "rapier"))]
        let entity = world.spawn(parts).id();
        if patrol.period > 0
            && let Ok(mut entity) = world.get_entity_mut(entity)
        {
            entity.insert(Patrolling(patrol));
        }
        (entity, cfg!(feature = "rapier") && solidity != Solidity::None)
    }
}

/// An item or platform that is despawned while its chunk stays is used up.
pub(super) fn note_despawned_thing(
    despawned: On<Despawn, (LevelItem, LevelPlatform)>,
    things: Query<(&LevelPart, AnyOf<(&LevelItem, &LevelPlatform)>)>,
    mut levels: Query<&mut LevelState>,
) {
    let Ok((part, (item, platform))) = things.get(despawned.entity) else { return };
    let Some(id) = item.map(|it| it.id).or(platform.map(|it| it.id)) else { return };
    let Ok(state) = levels.get_mut(part.level) else { return };
    let LevelState { feed: Some(feed), used, clock, .. } = state.into_inner() else { return };
    if let Some(live) = feed.slot_mut(id.chunk()).and_then(|slot| slot.live.as_mut())
        && live.things.get(&id) == Some(&despawned.entity)
    {
        live.things.remove(&id);
        used.entry(id).or_insert(clock.tick);
    }
}
