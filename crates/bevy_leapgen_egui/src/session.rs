//! The tuning of one level: the draft, its history, and when the level is given it.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::prelude::*;
use bevy_leapgen::data::Error;
use bevy_leapgen::io::Tuning;
use bevy_leapgen::motion::{AnyCharacter, AnyGenerator};
use bevy_leapgen::{Budget, Level, LevelState, Streaming};

use crate::sheet::Sheet;

const UNDO_STEPS: usize = 200;

/// Each change cancels the work on the last. During a drag, that work gets this long to finish,
/// and twice as long after each time that it did not, so that a slow level still follows the drag.
const PATIENCE: Duration = Duration::from_millis(150);

/// All that can be undone.
#[derive(Clone, PartialEq)]
pub(crate) struct Draft {
    pub(crate) generator: Sheet<AnyGenerator>,
    pub(crate) character: Sheet<AnyCharacter>,
    pub(crate) streaming: Sheet<Streaming>,
    pub(crate) budget: Sheet<Budget>,
    seed: u64,
}

impl Draft {
    pub(crate) fn seed(&self) -> u64 {
        self.seed
    }

    pub(crate) fn set_seed(&mut self, seed: u64) {
        // Redone stretches belong to the old seed. They go now, so that it is one step to undo.
        #[cfg(feature = "pathfirst")]
        if seed != self.seed
            && self.generator.good().get::<bevy_leapgen::pathfirst::PathFirst>().is_some()
        {
            self.generator.edit(|value| value["redo"].as_array_mut().map(Vec::clear).is_some());
        }
        self.seed = seed;
    }

    pub(crate) fn tuning(&self) -> Tuning {
        let (generator, character) = (self.generator.good().clone(), self.character.good().clone());
        Tuning::new(generator, character, self.seed)
    }

    pub(crate) fn set_tuning(&mut self, tuning: Tuning) {
        self.generator.set(tuning.generator);
        self.character.set(tuning.character);
        self.seed = tuning.seed;
    }

    /// The first value on screen that is out of range.
    pub(crate) fn error(&self) -> Option<&Error> {
        let errors = [self.character.error(), self.streaming.error(), self.budget.error()];
        errors.into_iter().fold(self.generator.error(), Option::or)
    }
}

/// The same settings as the game has them.
#[derive(PartialEq)]
struct Live {
    tuning: Tuning,
    streaming: Streaming,
    budget: Budget,
}

impl Live {
    fn of(level: &Level, budget: &Budget) -> Self {
        let (generator, character) = (level.generator.clone(), level.character.clone());
        let tuning = Tuning::new(generator, character, level.seed);
        Self { tuning, streaming: level.streaming.clone(), budget: budget.clone() }
    }
}

pub(crate) struct Session {
    pub(crate) draft: Draft,
    /// The draft when the last step ended.
    settled: Draft,
    past: VecDeque<Draft>,
    future: Vec<Draft>,
    /// What the level had when it was last looked at. Any difference is someone else's change.
    seen: Live,
    handed_at: Duration,
    patience: Duration,
    /// Whether the level is to start again once it has the draft.
    pub(crate) restart: bool,
}

impl Session {
    pub(crate) fn new(level: &Level, budget: &Budget) -> Self {
        let draft = Draft {
            generator: Sheet::new("", level.generator.clone()),
            character: Sheet::new("character", level.character.clone()),
            streaming: Sheet::new("streaming", level.streaming.clone()),
            budget: Sheet::new("budget", budget.clone()),
            seed: level.seed,
        };
        Self {
            settled: draft.clone(),
            draft,
            past: VecDeque::new(),
            future: Vec::new(),
            seen: Live::of(level, budget),
            handed_at: Duration::ZERO,
            patience: PATIENCE,
            restart: false,
        }
    }

    /// Takes in what the game or a file has changed.
    pub(crate) fn take_in(&mut self, level: &Level, state: &LevelState, budget: &Budget) {
        let live = Live::of(level, budget);
        let (draft, seen) = (&mut self.draft, &self.seen);
        let starting = state.recipe().is_none() && live != *seen;
        // The game did not choose its first settings for them to be undone, nor another generator.
        if starting || level.generator.name() != seen.tuning.generator.name() {
            *self = Self::new(level, budget);
            return;
        }
        if live.tuning.generator != seen.tuning.generator {
            draft.generator.set(level.generator.clone());
        }
        if live.tuning.character != seen.tuning.character {
            draft.character.set(level.character.clone());
        }
        if live.tuning.seed != seen.tuning.seed {
            draft.seed = level.seed;
        }
        if live.streaming != seen.streaming {
            draft.streaming.set(level.streaming.clone());
        }
        if live.budget != seen.budget {
            draft.budget.set(budget.clone());
        }
        self.seen = live;
    }

    /// Gives the level what is valid of the draft, and ends the step unless a drag goes on.
    pub(crate) fn hand_over(
        &mut self,
        level: &mut Mut<Level>,
        state: &LevelState,
        budget: &mut ResMut<Budget>,
        now: Duration,
        dragging: bool,
    ) {
        budget.set_if_neq(self.draft.budget.good().clone());
        if level.streaming != *self.draft.streaming.good() {
            level.streaming = self.draft.streaming.good().clone();
        }
        let tuning = self.draft.tuning();
        let wait = dragging && state.is_rebuilding() && now < self.handed_at + self.patience;
        if tuning != self.seen.tuning && !wait {
            (level.generator, level.character) = (tuning.generator, tuning.character);
            (level.seed, self.handed_at) = (tuning.seed, now);
            if state.is_rebuilding() {
                self.patience *= 2;
            }
        }
        if !wait && std::mem::take(&mut self.restart) {
            level.restart();
        }
        self.seen = Live::of(level, budget);
        if !dragging {
            self.patience = PATIENCE;
            self.settle();
        }
    }

    fn settle(&mut self) {
        if self.draft != self.settled {
            self.past.push_back(std::mem::replace(&mut self.settled, self.draft.clone()));
            self.past.drain(..self.past.len().saturating_sub(UNDO_STEPS));
            self.future.clear();
        }
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub(crate) fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub(crate) fn undo(&mut self) {
        self.settle();
        if let Some(earlier) = self.past.pop_back() {
            self.settled = earlier.clone();
            self.future.push(std::mem::replace(&mut self.draft, earlier));
        }
    }

    pub(crate) fn redo(&mut self) {
        self.settle();
        if let Some(later) = self.future.pop() {
            self.settled = later.clone();
            self.past.push_back(std::mem::replace(&mut self.draft, later));
        }
    }
}
