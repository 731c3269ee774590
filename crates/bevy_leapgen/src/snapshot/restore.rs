//! Putting a snapshot back.

use std::collections::BTreeMap;

use bevy::prelude::*;
use leapgen_core::{Error, ThingId, Tunable};
use leapgen_motion::{AnyCharacter, AnyGenerator, Contact, Frontier};

use super::{Saved, Snapshot, characters_of, fingerprint};
use crate::stream::Feed;
use crate::{Character, CharacterPlaced, Intent, KnownGenerators, Level, LevelState, Placement};

/// A snapshot whose chunks must be made again, with its settings as the game's own types.
pub(crate) struct Restoring {
    pub(crate) snapshot: Snapshot,
    generator: AnyGenerator,
    character: AnyCharacter,
}

impl Restoring {
    fn read(snapshot: &Snapshot, level: &Level, known: &[AnyGenerator]) -> Result<Self, Error> {
        let settings = &snapshot.0.settings;
        let mut generators = std::iter::once(&level.generator).chain(known);
        let generator = generators.find(|it| it.name() == settings.generator).ok_or_else(|| {
            Error::invalid(
                "generator",
                format!("the plugin of `{}` is not added", settings.generator),
            )
        })?;
        let contact = settings.contact.as_ref().map(|it| Contact::default().with_value(it));
        let character = level.character.with_value(&settings.character);
        Ok(Self {
            snapshot: snapshot.clone(),
            generator: generator.with_value(&settings.config).map_err(|it| it.within("config"))?,
            character: character
                .map_err(|error| error.within("character"))?
                .with_contact(contact.transpose().map_err(|error| error.within("contact"))?),
        })
    }

    /// Gives the level the snapshot's settings, with no change where they are the same.
    pub(crate) fn configure(&self, level: &mut Mut<Level>, state: &LevelState, restarts: u32) {
        // What comes from a player's own component is not the level's to keep.
        let contact =
            if state.contact.is_some() { &level.character } else { &self.character }.contact();
        let character = self.character.clone().with_contact(contact);
        let wanted = (self.generator.clone(), character, self.snapshot.0.settings.seed, restarts);
        if (&level.generator, &level.character, level.seed, level.restarts)
            != (&wanted.0, &wanted.1, wanted.2, wanted.3)
        {
            (level.generator, level.character, level.seed, level.restarts) = wanted;
        }
    }
}

impl Saved {
    /// Whether these are the chunks that it was taken in, and as many around its characters as matter.
    fn is_in(&self, feed: &Feed) -> bool {
        let oldest = self.chunks.first().map_or(0, |chunk| chunk.index);
        let needed = oldest.max(self.rear.saturating_sub(Frontier::MEMORY as u32));
        feed.settings == self.settings
            && feed.slot(needed).is_some()
            && feed.slot(self.front).is_some_and(|it| fingerprint(&it.made) == self.fingerprint)
    }
}

pub(super) fn restore(snapshot: &Snapshot, world: &mut World, level: Entity) -> Result<(), Error> {
    let known = world.get_resource::<KnownGenerators>().map(|it| it.to_vec()).unwrap_or_default();
    let not_a_level = || Error::invalid("", format!("{level} is not a Level"));
    let mut entity = world.get_entity_mut(level).map_err(|_| not_a_level())?;
    let (mut settings, mut state) =
        entity.get_components_mut::<(&mut Level, &mut LevelState)>().map_err(|_| not_a_level())?;
    let at_hand = state.feed.as_ref().filter(|feed| snapshot.0.is_in(feed));
    let Some((feed, restarts)) = at_hand.zip(state.restarts()) else {
        state.restoring = Some(Restoring::read(snapshot, &settings, &known)?);
        return Ok(());
    };
    let recipe = &feed.source.recipe;
    let (generator, character) = (recipe.generator().clone(), recipe.character().clone());
    Restoring { snapshot: snapshot.clone(), generator, character }.configure(
        &mut settings,
        &state,
        restarts,
    );
    (state.restoring, state.restored) = (None, None);
    put_back(&snapshot.0, world, level);
    Ok(())
}

/// Puts back each snapshot whose chunks have just been made again.
pub(crate) fn put_back_rebuilt(
    world: &mut World,
    levels: &mut QueryState<(Entity, &mut LevelState)>,
) {
    let take = |(level, mut state): (_, Mut<LevelState>)| {
        Some((level, state.bypass_change_detection().restored.take()?))
    };
    for (level, snapshot) in levels.iter_mut(world).filter_map(take).collect::<Vec<_>>() {
        put_back(&snapshot.0, world, level);
    }
}

fn put_back(saved: &Saved, world: &mut World, level: Entity) -> Option<()> {
    let state = world.get_mut::<LevelState>(level)?.into_inner();
    let feed = state.feed.as_mut()?;
    // The level may have forgotten chunks since.
    let oldest = feed.slots[0].made.index;
    feed.replace_edits(saved.edits.iter().copied().filter(|(edit, _)| edit.0 >= oldest).collect());
    let recipe = feed.source.recipe.clone();
    state.clock.set(saved.tick);
    state.clock.ahead = saved.ahead;
    let used: BTreeMap<ThingId, u64> =
        saved.used.iter().copied().filter(|(id, _)| id.chunk() >= oldest).collect();
    let old = std::mem::replace(&mut state.used, used.clone());
    let changed = old.keys().chain(used.keys()).filter(|id| old.get(id) != used.get(id));
    let changes: Vec<_> = changed.filter_map(|&id| state.show(id)).collect();
    changes.into_iter().for_each(|change| change.apply(world));

    let characters = characters_of(world, level);
    if characters.len() < saved.characters.len() {
        let (there, held) = (characters.len(), saved.characters.len());
        warn!("level {level}: its snapshot holds {held} characters, and it has {there}");
    }
    for (index, &character) in characters.iter().enumerate() {
        let mut entity = world.get_entity_mut(character).ok()?;
        let (mut own, mut intent) =
            entity.get_components_mut::<(&mut Character, &mut Intent)>().ok()?;
        match saved.characters.get(index) {
            Some(saved) => saved.put_back(&mut own, &mut intent, (level, &recipe)),
            None => {
                own.start_over();
                continue;
            }
        }
        world.write_message(CharacterPlaced { character, level, placement: Placement::Restored });
    }
    Some(())
}
