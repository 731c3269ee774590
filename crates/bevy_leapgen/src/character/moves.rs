//! A character's own moves, in place of its level's.

use std::fmt;
use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::{DVec2, Tunable};
use leapgen_motion::{AnyCharacter, Controller, Recipe};

use super::Character;

/// The slots of `State::memory` that belong to the character, and not to a generator's rules.
const OWN_MEMORY: usize = 8;

/// The moves that a character's state is now meant for.
#[derive(Clone)]
pub(super) struct Worn {
    pub(super) moves: AnyCharacter,
    /// `None` if they were refused.
    controller: Option<Arc<dyn Controller>>,
}

impl fmt::Debug for Worn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.moves.fmt(f)
    }
}

impl Worn {
    pub(super) fn new(moves: AnyCharacter, recipe: &Recipe) -> Self {
        let contact = moves.contact().or(recipe.character().contact());
        let controller = recipe.controller_for(&moves.clone().with_contact(contact));
        let refuse =
            |error: &_| error!("Character::moves are refused, so the level's stay: {error}");
        Self { moves, controller: controller.inspect_err(refuse).ok() }
    }

    /// The controller of a character that wears this, or nothing.
    pub(super) fn controller<'a>(worn: &'a Option<Self>, recipe: &'a Recipe) -> &'a dyn Controller {
        worn.as_ref().and_then(|worn| worn.controller.as_deref()).unwrap_or(recipe.controller())
    }
}

impl Character {
    /// Takes up a change of [`Character::moves`]. A tape needs the level's own.
    pub(super) fn change_moves(&mut self, recipe: &Recipe, on_autopilot: bool) {
        let wanted = self.moves.as_ref().filter(|_| !on_autopilot);
        let Some(run) =
            self.run.as_mut().filter(|_| self.worn.as_ref().map(|it| &it.moves) != wanted)
        else {
            return;
        };
        let describe = |worn: &Option<Worn>| {
            let body = Worn::controller(worn, recipe).body();
            let accepted = worn.as_ref().filter(|worn| worn.controller.is_some());
            let fields = accepted.map_or(recipe.character(), |worn| &worn.moves).schema();
            (body.standing(DVec2::ZERO).position, fields)
        };
        let old = describe(&self.worn);
        self.worn = wanted.map(|moves| Worn::new(moves.clone(), recipe));
        let new = describe(&self.worn);
        // The feet stay where they are.
        run.state.position += new.0 - old.0;
        self.trail.shift((new.0 - old.0).extend(0.0));
        if new.1 != old.1 {
            run.state.memory[..OWN_MEMORY].fill(0.0);
        }
        self.unsettled = true;
    }
}
