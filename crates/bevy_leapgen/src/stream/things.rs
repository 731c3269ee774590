//! Keeping the entities of items and platforms in line with what has been used up.

use bevy::prelude::*;
use leapgen_core::{ItemKind, ThingId};
use leapgen_motion::Scene;

use super::LevelState;
use super::plan::Part;
use crate::{LevelItem, LevelPart, LevelPlatform, Spent};

/// Whether an item stays, marked as [`Spent`], when it is used up.
pub(super) fn stays_when_used(kind: ItemKind) -> bool {
    matches!(kind, ItemKind::PowerUp | ItemKind::Checkpoint)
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
        let (used, slot) = (self.is_used(id), self.feed.as_mut()?.slot_mut(id.chunk())?);
        let chunks = [&*slot.chunk];
        let (item, platform) = (Scene::new(&chunks).item(id), Scene::new(&chunks).platform(id));
        let stays = item.is_some_and(|item| stays_when_used(item.kind));
        let live = slot.live.as_mut().filter(|_| item.is_some() || platform.is_some())?;
        if used && stays {
            return live.things.get(&id).copied().map(Change::Spend);
        }
        if !used && !live.revived.contains(&Part::Thing(id)) {
            live.revived.push(Part::Thing(id));
        }
        live.forget(id).map(Change::Despawn)
    }
}

/// An item or platform that is despawned while its chunk stays is used up.
pub(super) fn note_despawned(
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
        live.forget(id);
        used.entry(id).or_insert(clock.tick);
    }
}
