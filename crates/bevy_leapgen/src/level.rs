//! The components with which a game asks for a level.

use bevy::prelude::*;
use bevy_camera::visibility::Visibility;
use leapgen_core::{Settings, choices, settings};
use leapgen_io::{DrawnLevel, TextLevel};
use leapgen_motion::{AnyCharacter, AnyGenerator, Controller, Generator};

use crate::LevelState;
use crate::drawn::Drawing;

/// A level: its generator, its character and its seed. Change any field at any time.
///
/// The entity's `Transform` places, turns and scales the level. Despawning the entity removes
/// the level's chunks and whatever is [`InLevel`].
#[derive(Component, Clone, Debug)]
#[require(Transform, Visibility, LevelState)]
#[non_exhaustive]
pub struct Level {
    /// What builds it.
    pub generator: AnyGenerator,
    /// Whom it is built for, and what each [`Character`](crate::Character) in it moves by unless
    /// that has moves of its own.
    pub character: AnyCharacter,
    /// The same seed and settings give the same level. A new seed restarts it.
    pub seed: u64,
    /// The world units in a tile.
    pub tile_size: f32,
    /// What a change of settings does to the level that is being played.
    pub on_change: OnChange,
    /// How much of it is spawned.
    pub streaming: Streaming,
    /// Stops its clock and its characters. Streaming goes on.
    pub paused: bool,
    pub(crate) stored: Option<leapgen_motion::Level>,
    /// What is played while the generator is a [`DrawnLevel`].
    pub(crate) drawing: Option<Drawing>,
    pub(crate) restarts: u32,
    /// Where a rehearsal starts in the `stored` chunks, which are then a part of a level.
    pub(crate) start: Option<leapgen_core::State>,
}

impl Level {
    /// A level for the stock character, with seed 0 and tiles of 32 units.
    pub fn new(generator: impl Into<AnyGenerator>) -> Self {
        Self {
            generator: generator.into(),
            character: AnyCharacter::default(),
            seed: 0,
            tile_size: 32.0,
            on_change: OnChange::FromHereOn,
            streaming: Streaming::default(),
            paused: false,
            stored: None,
            drawing: None,
            restarts: 0,
            start: None,
        }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the character.
    #[must_use]
    pub fn with_character(self, character: impl Into<AnyCharacter>) -> Self {
        Self { character: character.into(), ..self }
    }

    /// Sets the world units in a tile.
    #[must_use]
    pub fn with_tile_size(self, tile_size: f32) -> Self {
        Self { tile_size, ..self }
    }

    /// Sets how much of it is spawned.
    #[must_use]
    pub fn with_streaming(self, streaming: Streaming) -> Self {
        Self { streaming, ..self }
    }

    /// Changes some of the generator's settings. False if the generator is not a `G`.
    pub fn tune<G: Generator>(&mut self, change: impl FnOnce(&mut G)) -> bool {
        let tuned = self.generator.get::<G>().map(|old| old.clone().with(change));
        tuned.map(|tuned| self.generator = tuned.into()).is_some()
    }

    /// Changes some of the character's settings. False if the character is not a `C`.
    pub fn tune_character<C: Controller + Settings>(
        &mut self,
        change: impl FnOnce(&mut C),
    ) -> bool {
        let tuned = self.character.get::<C>().map(|old| old.clone().with(change));
        let contact = self.character.contact();
        tuned
            .map(|tuned| self.character = AnyCharacter::from(tuned).with_contact(contact))
            .is_some()
    }

    /// Starts again from the beginning, with everything back in its place.
    pub fn restart(&mut self) {
        self.restarts = self.restarts.wrapping_add(1);
    }

    /// Plays a level that is already made, such as one from a file, with its settings and seed.
    /// Changing any of those goes back to generating.
    pub fn play(&mut self, stored: leapgen_motion::Level) {
        self.generator = stored.recipe.generator().clone();
        self.character = stored.recipe.character().clone();
        self.seed = stored.seed;
        (self.stored, self.drawing) = (Some(stored), None);
        self.restart();
    }

    /// Plays a level that a designer drew, once the solver has found a route through it for the
    /// level's character. The generator becomes a [`DrawnLevel`]. `name` is for messages.
    pub fn play_drawn(&mut self, name: impl Into<String>, drawing: TextLevel) {
        self.redraw(Drawing::new(name.into(), drawing));
        self.restart();
    }

    pub(crate) fn redraw(&mut self, drawing: Drawing) {
        if self.generator.get::<DrawnLevel>().is_none() {
            self.generator = DrawnLevel::default().into();
        }
        (self.stored, self.drawing) = (None, Some(drawing));
    }
}

choices! {
    /// What a change of settings does to the level that is being played.
    ///
    /// The old level runs on until the new one is proven, and the characters are then put on its route.
    pub enum OnChange {
        /// Rebuild from the current chunk on, and go on from the nearest landing.
        FromHereOn,
        /// Rebuild it all, and go back to the start.
        Restart,
    }
}

settings! {
    /// How much of a level is spawned.
    pub struct Streaming {
        /// Chunks this near to a focus are spawned. Make it more than half of what the camera shows.
        radius: f32 = 36.0, 4.0..=2048.0, "tiles";
        /// Ahead of a focus, the radius grows by this much travel at its speed.
        look_ahead: f32 = 1.5, 0.0..=30.0, "s";
        /// Chunks this far behind come back as they were left. Farther back, the level has ended.
        memory: f32 = 512.0, 0.0..=1_000_000.0, "tiles";
        /// The origin moves to the focus when that gets this far from it. 0 turns it off.
        origin_step: f32 = 1024.0, 0.0..=1_000_000.0, "tiles";
        /// Whether each tile gets an entity of its own, for games that draw tile by tile.
        tile_entities: bool = false;
    }
}

/// Puts an entity in a level: it is moved when the origin moves, and despawned with the level.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq)]
#[relationship(relationship_target = LevelMembers)]
pub struct InLevel(pub Entity);

/// The entities that are [`InLevel`] this one.
#[derive(Component, Debug, Default)]
#[relationship_target(relationship = InLevel, linked_spawn)]
pub struct LevelMembers(Vec<Entity>);

/// Marks what a level streams around. It also needs [`InLevel`].
///
/// Every [`Character`](crate::Character) is one. Add it to a player or camera that the game moves itself.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct Focus {
    pub(crate) last: Option<leapgen_core::DVec2>,
    pub(crate) speed: f64,
}

/// While this is true, players ignore the keyboard and gamepads. The tuning panels set it.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InputCaptured(pub bool);
