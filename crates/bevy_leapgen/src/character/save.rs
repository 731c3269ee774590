//! A character in a snapshot.

use bevy::prelude::*;
use leapgen_core::settings::Value;
use leapgen_core::{Input, State, Tunable};
use leapgen_motion::{Act, AnyCharacter, Recipe, Run};
use serde::{Deserialize, Serialize};

use super::moves::Worn;
use super::{Character, Intent};
use crate::snapshot::changed_settings;
use crate::stream::Trail;

/// All of a [`Character`] that its next ticks depend on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedCharacter {
    pub(crate) state: State,
    pub(crate) checkpoint: State,
    farthest: u32,
    shields: u32,
    stunned: u32,
    crushed: u32,
    seconds_dead: f32,
    on_route: bool,
    waiting: bool,
    respawn_now: bool,
    unsettled: bool,
    acts: Vec<Act>,
    moves: Option<SavedMoves>,
    worn: Option<SavedMoves>,
    intent: (Input, Input, Option<f32>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct SavedMoves {
    settings: Value,
    contact: Option<Value>,
    /// Their type is known only until they are written out.
    #[serde(skip)]
    known: Option<AnyCharacter>,
}

impl PartialEq for SavedMoves {
    fn eq(&self, other: &Self) -> bool {
        (&self.settings, &self.contact) == (&other.settings, &other.contact)
    }
}

impl SavedMoves {
    fn of(moves: &AnyCharacter) -> Self {
        let contact = moves.contact().map(|contact| contact.value());
        Self { settings: changed_settings(moves), contact, known: Some(moves.clone()) }
    }

    /// The moves, as the first of these types that reads them.
    fn read(&self, types: &[Option<&AnyCharacter>]) -> Option<AnyCharacter> {
        self.known.clone().or_else(|| {
            let contact = self.contact.as_ref();
            let contact =
                contact.and_then(|it| leapgen_motion::Contact::default().with_value(it).ok());
            let read = types.iter().flatten().find_map(|it| it.with_value(&self.settings).ok());
            if read.is_none() {
                error!(
                    "a snapshot's moves {} are of a type that the character has not",
                    self.settings
                );
            }
            read.map(|moves| moves.with_contact(contact))
        })
    }
}

impl SavedCharacter {
    /// `None` until the character has been put in its level.
    pub(crate) fn of(character: &Character, intent: &Intent) -> Option<Self> {
        let run = character.run.as_ref()?;
        Some(Self {
            state: run.state,
            checkpoint: character.checkpoint,
            farthest: character.farthest,
            shields: character.shields,
            stunned: run.stunned,
            crushed: character.crushed,
            seconds_dead: character.seconds_dead,
            on_route: character.on_route,
            waiting: character.waiting,
            respawn_now: character.respawn_now,
            unsettled: character.unsettled,
            acts: character.acts.clone(),
            moves: character.moves.as_ref().map(SavedMoves::of),
            worn: character.worn.as_ref().map(|worn| SavedMoves::of(&worn.moves)),
            intent: (intent.held, intent.tapped, intent.tilt),
        })
    }

    pub(crate) fn put_back(
        &self,
        character: &mut Character,
        intent: &mut Intent,
        (level, recipe): (Entity, &Recipe),
    ) {
        let stock = AnyCharacter::default();
        let types = [character.moves.as_ref(), Some(recipe.character()), Some(&stock)];
        let [moves, worn] = [&self.moves, &self.worn].map(|it| it.as_ref()?.read(&types));
        let mut run = Run::new(self.state);
        run.stunned = self.stunned;
        *character = Character {
            respawn_after: character.respawn_after,
            push_speed: character.push_speed,
            size: character.size,
            run: Some(run),
            restored_in: Some(level),
            checkpoint: self.checkpoint,
            farthest: self.farthest,
            shields: self.shields,
            crushed: self.crushed,
            seconds_dead: self.seconds_dead,
            on_route: self.on_route,
            waiting: self.waiting,
            respawn_now: self.respawn_now,
            unsettled: self.unsettled,
            acts: self.acts.clone(),
            moves,
            worn: worn.map(|moves| Worn::new(moves, recipe)),
            trail: Trail::new(self.state.position.extend(self.state.altitude.into())),
            ..default()
        };
        (intent.held, intent.tapped, intent.tilt) = self.intent;
    }
}
