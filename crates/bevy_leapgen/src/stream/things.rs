//! Keeping the entities of items, platforms and things in line with what has been used up.

use bevy::prelude::*;
use leapgen_core::things::Thing;
use leapgen_core::{ItemKind, ThingId};
use leapgen_motion::Scene;

use super::LevelState;
use super::plan::Part;
use crate::{LevelItem, LevelPart, LevelPlatform, LevelThing, Spent};

/// Whether an item stays, marked as [`Spent`], when it is used up.
pub(super) fn stays_when_used(kind: ItemKind) -> bool {
    matches!(kind, ItemKind::PowerUp | ItemKind::Checkpoint)
}

/// The tick to count something as used at, whose entity the game has despawned `now`.
pub(super) fn removed_at(id: ThingId, now: u64) -> u64 {
    if matches!(id, ThingId::Thing { .. }) { Thing::REMOVED } else { now }
}

/// What is to be done to a thing's entity.
pub(crate) enum Change {
    Spend(Entity),
    Despawn(Entity),
}

impl Command for Change {
    type Out = ();

    fn apply(self, world: &mut World) {
        match self {
            Self::Spend(entity) => {
                _ = world.get_entity_mut(entity).map(|mut it| _ = it.insert(Spent))
            }
            Self::Despawn(entity) => _ = world.try_despawn(entity),
        }
    }
}

impl LevelState {
    /// Call it when a thing has been used up, or is no longer. One that comes back is spawned anew.
    pub(crate) fn show(&mut self, id: ThingId) -> Option<Change> {
        let feed = self.feed.as_mut()?;
        // A thing of a kit keeps its entity while it is gone, unless it is gone for good.
        let of_kit = feed.thing(id).is_some();
        let used = self.used.get(&id).is_some_and(|&tick| !of_kit || tick == Thing::REMOVED);
        let slot = feed.slot_mut(id.chunk())?;
        let chunks = [&*slot.chunk];
        let (item, platform) = (Scene::new(&chunks).item(id), Scene::new(&chunks).platform(id));
        let stays = item.is_some_and(|item| stays_when_used(item.kind));
        let live = slot.live.as_mut().filter(|_| item.is_some() || platform.is_some() || of_kit)?;
        if of_kit && !used && live.things.contains_key(&id) {
            return None;
        }
        if used && stays {
            return live.things.get(&id).copied().map(Change::Spend);
        }
        if !used && !live.revived.contains(&Part::Thing(id)) {
            live.revived.push(Part::Thing(id));
        }
        live.forget(id).map(Change::Despawn)
    }
}

/// An item, platform or thing that is despawned while its chunk stays is used up.
pub(super) fn note_despawned(
    despawned: On<Despawn, (LevelItem, LevelPlatform, LevelThing)>,
    things: Query<(&LevelPart, AnyOf<(&LevelItem, &LevelPlatform, &LevelThing)>)>,
    mut levels: Query<&mut LevelState>,
) {
    let Ok((part, (item, platform, thing))) = things.get(despawned.entity) else { return };
    let id = item.map(|it| it.id).or(platform.map(|it| it.id)).or(thing.map(|it| it.id));
    let Some(id) = id else { return };
    let Ok(state) = levels.get_mut(part.level) else { return };
    let LevelState { feed: Some(feed), used, clock, .. } = state.into_inner() else { return };
    if let Some(live) = feed.slot_mut(id.chunk()).and_then(|slot| slot.live.as_mut())
        && live.things.get(&id) == Some(&despawned.entity)
    {
        live.forget(id);
        let tick = removed_at(id, used.get(&id).copied().unwrap_or(clock.tick));
        used.insert(id, tick);
    }
}
