//! A headless world with the game's player in it, which plays one frame when it is asked to.
//!
//! It holds a real level, with the same systems as a game's, so what is seen here holds there.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use bevy::asset::AssetPlugin;
use bevy::diagnostic::FrameCountPlugin;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::input::InputPlugin;
use bevy::prelude::*;
use bevy::time::{TimePlugin, TimeUpdateStrategy};
use leapgen_core::{Chunk, DVec2, Error, ErrorKind, Settings, State};
use leapgen_io::DrawnLevel;
use leapgen_motion::{AnyCharacter, Recipe, breathe};

use super::{Cast, OwnPlayer, blanks};
use crate::character::Guest;
use crate::plugins::EnginePlugin;
use crate::{Budget, BudgetMode, Character, InLevel, Level, LevelState};

/// The frames for which it waits for the player to be spawned, and for a level to start.
const PATIENCE: u32 = 120;
/// How far around the player chunks are spawned, in tiles.
const RADIUS: f32 = 12.0;

/// In an app that only measures or rehearses.
#[derive(Resource)]
pub(crate) struct Headless;

pub(super) struct Studio {
    world: World,
    level: Entity,
    player: Entity,
    /// Frames a second. Each holds one of the game's fixed steps.
    pub(super) rate: u32,
}

/// The error for a player that cannot be measured or rehearsed.
pub(super) fn fault(cause: impl std::fmt::Display) -> Error {
    Error::impossible("player", cause)
}

/// Runs the game's code, and turns a panic in it into an error.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic: Box<dyn Any + Send>| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Error::new(ErrorKind::Panicked, "player", format!("it panicked in a headless app: {text}"))
    })
}

fn build(player: &OwnPlayer) -> World {
    TaskPoolOptions::default().create_default_pools();
    let mut app = App::new();
    let assets = AssetPlugin { watch_for_changes_override: Some(false), ..default() };
    app.add_plugins((
        FrameCountPlugin,
        TimePlugin,
        TransformPlugin,
        InputPlugin,
        assets,
        blanks::plugin,
    ));
    (player.setup)(&mut app);
    let budget =
        Budget::default().with(|it| (it.mode, it.worker_threads) = (BudgetMode::AllAtOnce, false));
    // These would hand work to the threads that run the game's own frames.
    app.insert_resource(StaticTransformOptimizations::Disabled);
    app.insert_resource(Headless).insert_resource(budget);
    if !app.is_plugin_added::<EnginePlugin>() {
        app.add_plugins(EnginePlugin);
    }
    app.finish();
    app.cleanup();
    let mut world = std::mem::take(app.world_mut());
    for (_, schedule) in world.resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
    world
}

impl Studio {
    pub(super) async fn open(player: &OwnPlayer, tile_size: f32) -> Result<Self, Error> {
        if !(tile_size.is_finite() && tile_size > 0.0) {
            return Err(Error::invalid(
                "tile_size",
                format!("{tile_size} is not a number above 0"),
            ));
        }
        let (world, nobody) = (guarded(|| build(player))?, Entity::PLACEHOLDER);
        let mut studio = Self { world, level: nobody, player: nobody, rate: 0 };
        for _ in 0..PATIENCE {
            studio.keep_pace();
            studio.frame().await?;
            let found = studio.world.iter_entities().find(|&it| player.is(it)).map(|it| it.id());
            if let Some(found) = found {
                studio.player = found;
                return studio.admit(player, tile_size);
            }
        }
        Err(fault(format!(
            "its set-up spawned nothing with `{}` in {PATIENCE} frames",
            player.marker.1
        )))
    }

    /// Makes each frame one fixed step, whose length the game may set as it starts.
    fn keep_pace(&mut self) {
        let step = self.world.resource::<Time<Fixed>>().timestep();
        self.rate = step.as_secs_f64().recip().round() as u32;
        self.world.insert_resource(TimeUpdateStrategy::ManualDuration(step));
    }

    fn admit(mut self, player: &OwnPlayer, tile_size: f32) -> Result<Self, Error> {
        self.keep_pace();
        if !(10..=480).contains(&self.rate) {
            return Err(fault(format!(
                "the game's fixed rate of {} Hz is outside 10 to 480",
                self.rate
            )));
        } else if self.world.entity(self.player).contains::<ChildOf>() {
            return Err(fault("it has a parent, and its Transform must be its place in the world"));
        }
        let mut level = Level::new(DrawnLevel::default()).with_tile_size(tile_size);
        level.streaming.radius = RADIUS;
        self.level = self.world.spawn(level).id();
        let mut character = Character::default();
        character.respawn_after = None;
        let guest = (Guest::new(player.clone()), character, InLevel(self.level));
        guarded(|| _ = self.world.entity_mut(self.player).insert(guest))?;
        Ok(self)
    }

    /// Puts the player at `start` among chunks that were made for `character`, and lets it go.
    pub(super) async fn show(
        &mut self,
        (cast, character): (&Cast, &AnyCharacter),
        chunks: Vec<Arc<Chunk>>,
        start: State,
    ) -> Result<(), Error> {
        let recipe = Recipe::new(DrawnLevel::default(), character.clone())?;
        let mut stored = leapgen_motion::Level::unproven(recipe, 0, Vec::new());
        stored.chunks = chunks;
        let lost = || fault("its systems despawned the level");
        let mut level = self.world.get_entity_mut(self.level).map_err(|_| lost())?;
        let (mut level, mut state) =
            level.get_components_mut::<(&mut Level, &mut LevelState)>().map_err(|_| lost())?;
        level.play(stored);
        (level.start, level.paused) = (Some(start), true);
        let player = OwnPlayer { rehearse: false, ..cast.player.clone() };
        state.casting.cast = Some(Cast { player, fit: cast.fit.clone() });
        for _ in 0..PATIENCE {
            self.frame().await?;
            let state = self.world.get::<LevelState>(self.level).ok_or_else(lost)?;
            if let Some(error) = state.error() {
                return Err(error.clone());
            } else if state.is_ready() && !state.is_rebuilding() {
                self.world.get_mut::<Level>(self.level).ok_or_else(lost)?.paused = false;
                return Ok(());
            }
        }
        Err(fault("the level did not start beside its systems"))
    }

    pub(super) async fn frame(&mut self) -> Result<(), Error> {
        guarded(|| {
            self.world.run_schedule(Main);
            self.world.clear_trackers();
        })?;
        breathe().await;
        Ok(())
    }

    pub(super) fn player(&mut self) -> Result<EntityWorldMut<'_>, Error> {
        self.world.get_entity_mut(self.player).map_err(|_| fault("its systems despawned it"))
    }

    pub(super) fn guest(&mut self) -> Result<Mut<'_, Guest>, Error> {
        self.player()?.into_mut().ok_or_else(|| fault("its systems took it out of the level"))
    }

    /// Its shadow's state.
    pub(super) fn state(&mut self) -> Result<State, Error> {
        let state = self.player()?.get::<Character>().and_then(|it| it.state().copied());
        state.ok_or_else(|| fault("its systems took it out of the level"))
    }

    /// Where its `Transform` is, in level coordinates.
    pub(super) fn place(&mut self) -> Result<DVec2, Error> {
        let at = self.player()?.get::<Transform>().map(|it| it.translation.truncate());
        let place =
            at.zip(self.world.get::<LevelState>(self.level)).map(|(at, it)| it.to_level(at));
        place
            .filter(|it| it.is_finite())
            .ok_or_else(|| fault("its Transform is not a finite place"))
    }
}
