//! Giving a level the fit of its game's player, and that player its place in the level.

use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::Error;
use leapgen_motion::guest::Likeness;
use leapgen_motion::{AnyCharacter, Platformer, Recipe};

use super::{Fit, OwnPlayer, rehearsal};
use crate::character::Guest;
use crate::stream::Work;
use crate::{Budget, Character, GenerationFailed, InLevel, Level, LevelMembers, LevelState};

/// How sure it is that a level can be finished. `docs/proof.md` says what each is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assurance {
    /// Its settings ask for raw levels, which may be impossible.
    Unproven,
    /// The level's character, which stands in for the game's [`OwnPlayer`], has finished it.
    Fitted,
    /// The game's [`OwnPlayer`] has finished each chunk too, in a headless world.
    Rehearsed,
    /// The character that plays it has finished it, and does so again to the bit.
    Proven,
}

/// A game's player that has been measured.
#[derive(Clone)]
pub(crate) struct Cast {
    pub(crate) player: OwnPlayer,
    pub(crate) fit: Arc<Fit>,
}

impl PartialEq for Cast {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.fit, &other.fit) && self.player.rehearse == other.player.rehearse
    }
}

impl Cast {
    /// The recipe that builds levels for it.
    pub(crate) fn recipe(&self, plain: &Recipe) -> Result<Recipe, Error> {
        let rehearse = self.player.rehearse.then(|| rehearsal::of(self.clone()));
        plain.for_guest(self.fit.physique.lacks, rehearse)
    }

    /// The fit at a level's tick rate.
    pub(crate) fn likeness(&self, tick_rate: u32) -> Likeness {
        let mut model: Platformer = self.fit.character.clone();
        model.tick_rate = tick_rate;
        let model = self.fit.physique.lacks.taken_from(Arc::new(model));
        Likeness { model, lag: self.fit.lag, rises: self.fit.rises.clone() }
    }
}

/// How far a level is with its [`OwnPlayer`].
#[derive(Default)]
pub(crate) struct Casting {
    /// The player that was last measured, and the world units in a tile then.
    asked: Option<(OwnPlayer, f32)>,
    pub(crate) work: Option<Work<Fit>>,
    /// The last that could be measured.
    pub(crate) cast: Option<Cast>,
    /// Why the one after that could not.
    pub(crate) error: Option<Error>,
}

impl Casting {
    /// Whether the level cannot be built yet.
    pub(crate) fn is_pending(&self) -> bool {
        self.work.is_some() || self.asked.is_some() && self.cast.is_none()
    }
}

impl LevelState {
    /// What was measured of the level's [`OwnPlayer`].
    pub fn fit(&self) -> Option<&Fit> {
        self.casting.cast.as_ref().map(|cast| &*cast.fit)
    }

    /// How sure it is that the chunks in memory can be finished. `None` until there are any.
    pub fn assurance(&self) -> Option<Assurance> {
        self.feed.as_ref()?;
        Some(match self.casting.cast {
            _ if self.chunks().any(|chunk| chunk.proof.is_none()) => Assurance::Unproven,
            None => Assurance::Proven,
            Some(_) if self.chunks().all(|chunk| chunk.rehearsed) => Assurance::Rehearsed,
            Some(_) => Assurance::Fitted,
        })
    }
}

pub(super) fn measure(
    budget: Res<Budget>,
    mut levels: Query<(Entity, &mut Level, &mut LevelState, Option<&OwnPlayer>)>,
    mut failed: MessageWriter<GenerationFailed>,
) {
    for (entity, mut level, mut state, player) in &mut levels {
        let unit = level.tile_size * state.space.scale();
        let Some(player) = player else {
            if state.casting.asked.is_some() {
                state.casting = Casting::default();
            }
            continue;
        };
        let casting = &mut state.casting;
        // Turning a level changes its scale by rounding.
        let is_known = |(known, size): &(OwnPlayer, f32)| {
            known.moves_as(player)
                && (size.to_bits() == unit.to_bits() || (unit / size - 1.0).abs() < 1e-4)
        };
        if !casting.asked.as_ref().is_some_and(is_known) {
            (casting.asked, casting.error) = (Some((player.clone(), unit)), None);
            casting.work = Some(Work::start_for(&budget, true, player.measure(unit)));
        }
        match Work::take(&mut casting.work) {
            Some(Ok(fit)) => {
                info!("level {entity}: {fit}");
                // A level that is already made is played as it is, and a chosen character gets its turn.
                let is_stored = |it: &leapgen_motion::Level| {
                    (it.seed, it.recipe.generator()) == (level.seed, &level.generator)
                };
                let is_chosen =
                    casting.cast.is_none() && level.character != AnyCharacter::default();
                if !is_chosen && !level.stored.as_ref().is_some_and(is_stored) {
                    level.character = fit.character.clone().into();
                }
                casting.cast = Some(Cast { player: player.clone(), fit: Arc::new(fit) });
            }
            Some(Err(error)) => {
                warn!("level {entity}: {error}");
                casting.error = Some(error.clone());
                failed.write(GenerationFailed { level: entity, error });
            }
            None => {}
        }
        if let Some(cast) = &mut casting.cast {
            cast.player.rehearse = player.rehearse;
        }
    }
}

/// Makes a guest of each player that is in its level, and lets go of those that no longer are.
pub(super) fn adopt(
    mut commands: Commands,
    levels: Query<(&LevelState, Option<&LevelMembers>)>,
    guests: Query<(Entity, Option<&InLevel>), With<Guest>>,
    strangers: Query<EntityRef, (With<InLevel>, Without<Guest>)>,
) {
    for (state, members) in &levels {
        let Some((player, _)) = &state.casting.asked else { continue };
        let members = members.iter().flat_map(|members| members.iter());
        for own in strangers.iter_many(members).filter(|&it| player.is(it)) {
            let mut own = commands.entity(own.id());
            own.try_insert(Guest::new(player.clone())).try_insert_if_new(Character::default());
        }
    }
    for (guest, level) in &guests {
        let casting = level.and_then(|it| levels.get(it.0).ok()).map(|it| &it.0.casting);
        if casting.is_none_or(|it| it.asked.is_none() && it.cast.is_none()) {
            commands.entity(guest).try_remove::<(Guest, Character)>();
        }
    }
}
