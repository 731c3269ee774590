//! Turning one part of a plan into one entity.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_camera::visibility::Visibility;
use leapgen_core::things::Thing;
use leapgen_core::{Chunk, DVec2, ItemKind, ThingId, Tile};

use super::body::{Body, HAS_PHYSICS, Solidity};
use super::budget::Purse;
use super::feed::{Live, Slot, Spawned};
use super::plan::Part;
use super::things::{removed_at, stays_when_used};
use super::{ChunkReady, Costs, LevelState, crowds};
use crate::parts::Moving;
use crate::{
    LevelBlock, LevelChunk, LevelItem, LevelPart, LevelPlatform, LevelThing, LevelTile, Spent,
    ThingState,
};

/// Depths relative to the level entity. Characters are drawn in front of them all.
const DECORATION_Z: f32 = -0.2;
const TILE_Z: f32 = 0.1;
const ANCHOR_Z: f32 = 0.15;
const THING_Z: f32 = 0.2;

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
    let root = match root.filter(|&root| world.get::<Transform>(root).is_some()) {
        Some(root) => root,
        None => purse.take_step().then(|| spawn_root(world, level, index))??,
    };
    loop {
        let slot = slot(world, level, index)?;
        let ((ground, all), live) = (slot.missing(), slot.live.as_mut()?);
        if all == 0 && !std::mem::replace(&mut live.announced, true) {
            let chunk = slot.shown.clone();
            world.write_message(ChunkReady { level, entity: root, chunk });
            return Some(());
        }
        if if scenery { all } else { ground } == 0 || !purse.take_step() {
            return Some(());
        }
        let part = live.revived.pop().unwrap_or_else(|| {
            live.done += 1;
            slot.plan.parts[live.done - 1]
        });
        if spawn_part(world, level, index, part)? {
            purse.charge_collider();
        }
    }
}

/// Spawns one part of a chunk whose root is there, and gives whether it has a collider.
pub(super) fn spawn_part(world: &mut World, level: Entity, index: u32, part: Part) -> Option<bool> {
    let state = world.get::<LevelState>(level)?;
    let own = state.feed.as_ref()?.slot(index)?;
    let (chunk, live) = (own.shown.clone(), own.live.as_ref()?);
    let used = match part {
        Part::Thing(id) if live.things.contains_key(&id) || own.has_lost_its_box(id) => {
            return Some(false);
        }
        Part::Thing(id) => state.used.get(&id).copied(),
        _ => None,
    };
    let (root, count, urgent) = (live.root, live.count, state.urgent_parts()(part.area(&chunk)));
    let mut spawner = Spawner {
        group: live.group,
        placed: (*world.get::<Transform>(root)?).into(),
        tick: state.clock.tick as f64,
        common: LevelPart {
            level,
            area: part.area(&chunk),
            chunk,
            tile_size: state.space.tile_size,
        },
        #[cfg(feature = "rapier")]
        physics: state.physics,
    };
    if count.is_multiple_of(crowds::GROUP) {
        spawner.group = world.spawn(crowds::group(root, spawner.placed)).id();
        let live = slot(world, level, index)?.live.as_mut()?;
        (live.group, live.count) = (spawner.group, count + 1);
        live.spawned.push(Spawned { entity: live.group, part: Part::Nothing, collider: false });
    }
    let Some((entity, collider)) = spawner.spawn(world, part, used) else { return Some(false) };
    world.resource_mut::<Costs>().fresh |= collider && urgent;
    let gone = world.get_entity_mut(entity).map(|it| crowds::spread(it, count)).is_err();
    let state = world.get_mut::<LevelState>(level)?.into_inner();
    let live = state.feed.as_mut()?.slot_mut(index)?.live.as_mut()?;
    live.count += 1;
    live.spawned.push(Spawned { entity, part, collider });
    match part {
        Part::Thing(id) if gone => _ = state.used.insert(id, removed_at(id, state.clock.tick)),
        Part::Thing(id) => _ = live.things.insert(id, entity),
        _ => {}
    }
    Some(collider)
}

fn spawn_root(world: &mut World, level: Entity, index: u32) -> Option<Entity> {
    let space = world.get::<LevelState>(level)?.space;
    let chunk = slot(world, level, index)?.shown.clone();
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
        count: 0,
        spawned,
        things: default(),
        revived: slot.plan.patches.clone(),
        announced: false,
    });
    Some(root)
}

struct Spawner {
    group: Entity,
    placed: GlobalTransform,
    tick: f64,
    common: LevelPart,
    #[cfg(feature = "rapier")]
    physics: crate::physics::Membership,
}

impl Spawner {
    /// Gives the entity, and whether it has a collider.
    fn spawn(self, world: &mut World, part: Part, used: Option<u64>) -> Option<(Entity, bool)> {
        let chunk: Arc<Chunk> = self.common.chunk.clone();
        Some(match part {
            Part::Block(tile, _) => {
                // Water lies in front of whatever falls into it.
                let z = if tile == Tile::Water { TILE_Z } else { 0.0 };
                self.with(world, LevelBlock { tile }, z, None, Body::of_tile(tile, chunk.view))
            }
            Part::Wall(_) => self.with(world, (), 0.0, None, Solidity::Solid),
            Part::Rung(_) => self.with(world, (), 0.0, None, Solidity::OneWay),
            Part::Tile(cell) => {
                let own = LevelTile { tile: chunk.tiles.get(cell), cell };
                self.with(world, own, TILE_Z, None, Solidity::None)
            }
            Part::Thing(id @ ThingId::Platform { index, .. }) if used.is_none() => {
                let platform = chunk.platforms[index as usize];
                let moving = Moving::patrol(platform.patrol);
                self.with(world, LevelPlatform { id, platform }, TILE_Z, moving, Solidity::OneWay)
            }
            Part::Thing(id @ ThingId::Item { index, .. }) => {
                let item = chunk.items[index as usize].clone();
                let (kind, moving) = (item.kind, Moving::patrol(item.patrol));
                let (z, solidity) = match kind {
                    ItemKind::Decoration => (DECORATION_Z, Solidity::None),
                    _ => (THING_Z, Solidity::Sensor),
                };
                match used {
                    None => self.with(world, LevelItem { id, item }, z, moving, solidity),
                    Some(_) if stays_when_used(kind) => {
                        self.with(world, (LevelItem { id, item }, Spent), z, moving, solidity)
                    }
                    Some(_) => return None,
                }
            }
            Part::Thing(id @ ThingId::Thing { index, .. }) if used != Some(Thing::REMOVED) => {
                let thing = chunk.things[index as usize].clone();
                let state = ThingState::of(&thing, self.tick, used);
                let body = Body::of_thing(&thing, chunk.view, state.presence.is_there());
                let (name, moving) = (Name::new(thing.name.clone()), Moving::thing(&thing));
                let anchor = world.spawn(self.place(self.at_home(ANCHOR_Z))).id();
                let own = (name, state, LevelThing { id, thing, anchor });
                self.with(world, own, THING_Z, moving, body)
            }
            Part::Thing(_) | Part::Nothing => return None,
        })
    }

    fn at_home(&self, z: f32) -> Transform {
        Transform::from_translation(self.common.translation(DVec2::ZERO).extend(z))
    }

    /// rapier may look before transforms are next propagated, so the global one is set here.
    fn place(&self, transform: Transform) -> impl Bundle + use<> {
        (
            transform,
            self.placed.mul_transform(transform),
            Visibility::default(),
            ChildOf(self.group),
        )
    }

    fn with(
        self,
        world: &mut World,
        own: impl Bundle,
        z: f32,
        moving: Option<Moving>,
        body: impl Into<Body>,
    ) -> (Entity, bool) {
        let (body, home): (Body, _) = (body.into(), self.at_home(z));
        let transform = moving.as_ref().map_or(home, |it| it.place(&self.common, self.tick, home));
        let parts = (own, self.place(transform), self.common.clone());
        let entity = self.embody(world, parts, body);
        if let Some(moving) = moving
            && let Ok(mut entity) = world.get_entity_mut(entity)
        {
            entity.insert(moving);
        }
        (entity, HAS_PHYSICS && body.solidity != Solidity::None)
    }

    /// Spawns a part with the collider of whichever physics the game has.
    fn embody(&self, world: &mut World, parts: impl Bundle, body: Body) -> Entity {
        match body.solidity {
            Solidity::None => world.spawn(parts).id(),
            #[cfg(feature = "avian")]
            _ if world.contains_resource::<crate::avian::InUse>() => {
                crate::avian::spawn(world, parts, body, self.common.size())
            }
            #[cfg(feature = "rapier")]
            _ => {
                let size = (self.common.size(), self.placed.scale().truncate());
                self.physics.spawn(world, parts, body, size)
            }
            #[cfg(not(feature = "rapier"))]
            _ => world.spawn((parts, super::Footing(body.solidity))).id(),
        }
    }
}
