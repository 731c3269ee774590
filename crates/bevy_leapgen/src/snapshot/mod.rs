//! Saving a run, and going back to it.

mod restore;
mod stored;

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use leapgen_core::settings::Value;
use leapgen_core::{Chunk, Error, ThingId, Tile, Tunable, mix_seed};
use leapgen_motion::{Frontier, Recipe};
use serde::{Deserialize, Serialize};

pub(crate) use restore::{Restoring, put_back_rebuilt};

use crate::character::SavedCharacter;
use crate::stream::Edit;
use crate::{Character, Ghost, Intent, LevelMembers, LevelState};

/// A run at one tick: the level's settings, clock, used things and edited tiles, and its characters.
///
/// It serves a save file, through any serde format, and a rollback. Its size does not grow with
/// the length of the run. Taking one is cheap, and so is a clone. It holds nothing of the game's own.
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_leapgen::Snapshot;
/// fn undo(world: &mut World, level: Entity) -> Result {
///     let snapshot = Snapshot::take(world, level).ok_or("the level has not started")?;
///     // Some ticks later:
///     snapshot.restore(world, level)?;
///     Ok(())
/// }
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot(pub(crate) Arc<Saved>);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Saved {
    settings: Arc<SavedSettings>,
    /// The oldest chunks in memory, unless the seed alone gives them. The rest grow from these.
    #[serde(with = "stored::chunks")]
    pub(crate) chunks: Vec<Arc<Chunk>>,
    /// The index of the chunk that the level began with.
    pub(crate) first: u32,
    /// The index of the first chunk that the settings make again from those before it.
    pub(crate) since: u32,
    /// The indices of the rearmost and the foremost chunk that anyone is in.
    rear: u32,
    pub(crate) front: u32,
    /// Of the foremost, to tell that it came out the same.
    pub(crate) fingerprint: u64,
    tick: u64,
    /// How far the clock was ahead of fixed time, which decides the steps that hold its next ticks.
    ahead: Duration,
    used: Vec<(ThingId, u64)>,
    edits: Vec<(Edit, Tile)>,
    characters: Vec<SavedCharacter>,
}

/// What a level is made from.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedSettings {
    generator: String,
    seed: u64,
    config: Value,
    character: Value,
    contact: Option<Value>,
}

impl SavedSettings {
    pub(crate) fn of(recipe: &Recipe, seed: u64) -> Arc<Self> {
        Arc::new(Self {
            generator: recipe.generator().name().into(),
            seed,
            config: changed_settings(recipe.generator()),
            character: changed_settings(recipe.character()),
            contact: recipe.character().contact().map(|contact| contact.value()),
        })
    }
}

/// The fields that are not at their defaults.
pub(crate) fn changed_settings(settings: &impl Tunable) -> Value {
    let (mut value, schema) = (settings.value(), settings.schema());
    if let Some(fields) = value.as_object_mut() {
        fields
            .retain(|name, value| !schema.iter().any(|it| it.name == name && it.default == *value));
    }
    value
}

/// Differs, but for chance, between two chunks that do not play the same.
pub(crate) fn fingerprint(chunk: &Chunk) -> u64 {
    let tiles = chunk.tiles.iter().filter(|(_, tile)| *tile != Tile::Empty);
    let tiles =
        tiles.map(|(at, tile)| (at.x as u64) << 32 ^ (at.y as u64) << 8 ^ tile.symbol() as u64);
    let places =
        chunk.items.iter().map(|it| it.position.x).chain(chunk.platforms.iter().map(|it| it.x));
    let things = chunk
        .things
        .iter()
        .flat_map(|it| [it.position.x.to_bits(), it.position.y.to_bits(), it.motion.phase.into()]);
    let start = [chunk.start.tick, chunk.tape.len() as u64];
    tiles.chain(places.map(f64::to_bits)).chain(things).chain(start).fold(0, mix_seed)
}

/// The characters of a level that a snapshot holds, in the order in which they joined it.
fn characters_of(world: &World, level: Entity) -> Vec<Entity> {
    let members = world.get::<LevelMembers>(level).into_iter().flat_map(|members| members.iter());
    members
        .filter(|&it| world.get::<Character>(it).is_some() && world.get::<Ghost>(it).is_none())
        .collect()
}

impl Snapshot {
    /// The run in this level as it is now. `None` until the level and its characters have started.
    pub fn take(world: &World, level: Entity) -> Option<Self> {
        let state = world.get::<LevelState>(level)?;
        let feed = state.feed.as_ref()?;
        let save = |it| SavedCharacter::of(world.get::<Character>(it)?, world.get::<Intent>(it)?);
        let characters: Vec<_> =
            characters_of(world, level).into_iter().map(save).collect::<Option<_>>()?;
        let places = characters.iter().map(|it| it.state.position);
        let others = state.focuses.iter().filter(|_| characters.is_empty()).map(|focus| focus.0);
        let slots: Vec<usize> = places.chain(others).map(|point| feed.nearest(point)).collect();
        let [rear, front] = [slots.iter().min(), slots.iter().max()]
            .map(|at| &feed.slots[at.copied().unwrap_or(0)].made);

        let oldest = feed.slots[0].made.index;
        let kept = match (oldest, feed.since) {
            (0, 0) => 0,
            _ => Frontier::MEMORY.max(feed.since.saturating_sub(oldest) as usize),
        };
        Some(Self(Arc::new(Saved {
            settings: feed.settings.clone(),
            chunks: feed.slots.iter().take(kept).map(|slot| slot.made.clone()).collect(),
            first: feed.first,
            since: feed.since,
            rear: rear.index,
            front: front.index,
            fingerprint: fingerprint(front),
            tick: state.clock.tick,
            ahead: state.clock.ahead,
            used: state.used.iter().map(|(&id, &tick)| (id, tick)).collect(),
            edits: feed.edits.iter().map(|(&edit, &tile)| (edit, tile)).collect(),
            characters,
        })))
    }

    /// Puts the run back, and with it the [`Level`](crate::Level)'s settings and seed.
    ///
    /// That is done on return if its chunks are still in memory. Otherwise they are made again
    /// while [`LevelState::is_rebuilding`], as after any change of settings, and a failure is a
    /// [`GenerationFailed`](crate::GenerationFailed). Each character then gets a
    /// [`Placement::Restored`](crate::Placement::Restored). They are matched in the order in which
    /// they joined the level, so spawn them first.
    pub fn restore(&self, world: &mut World, level: Entity) -> Result<(), Error> {
        restore::restore(self, world, level).map_err(|error| error.within("snapshot"))
    }

    /// The level's clock.
    pub fn tick(&self) -> u64 {
        self.0.tick
    }
}
