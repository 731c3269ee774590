//! A whole game with the panels, on a [`Screen`].

use std::time::{Duration, Instant};

use bevy::input::InputPlugin;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_egui::egui::{Id, Ui};
use bevy_egui::{EguiContext, EguiPrimaryContextPass, PrimaryEguiContext};
use bevy_leapgen::data::Chunk;
use bevy_leapgen::motion::AnyGenerator;
use bevy_leapgen::prelude::*;
use tempfile::TempDir;

use super::screen::{Scene, Screen};
use crate::presets::AssetFolder;
use crate::{LeapgenPanelsPlugin, Panels};

pub(super) struct Running {
    pub(super) app: App,
    pub(super) level: Entity,
    pub(super) player: Entity,
    pub(super) assets: TempDir,
    /// How long the panels took in the last frame.
    pub(super) panel_time: Duration,
}

impl Scene for Running {
    fn draw(&mut self, _: &mut Ui) {
        self.app.update();
        let began = Instant::now();
        self.app.world_mut().run_schedule(EguiPrimaryContextPass);
        self.panel_time = began.elapsed();
    }
}

pub(super) type Game = Screen<Running>;

/// A short level, which is quick to build and fits the map whole.
pub(super) fn short() -> PathFirst {
    PathFirst::default().with(|it| (it.width, it.height, it.fix_traps) = (52, 18, false))
}

impl Game {
    pub(super) fn start(generator: impl Into<AnyGenerator>) -> Self {
        let (mut app, assets) = (App::new(), TempDir::new().unwrap());
        app.add_plugins((MinimalPlugins, TransformPlugin, InputPlugin, LeapgenPlugin))
            .add_plugins(LeapgenPanelsPlugin::default())
            .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(20)))
            .insert_resource(AssetFolder(assets.path().into()));
        app.finish();
        app.cleanup();
        let world = app.world_mut();
        let level = world.spawn(Level::new(generator).with_seed(7)).id();
        let player = world.spawn((Player, InLevel(level))).id();
        let mut camera = world.spawn(PrimaryEguiContext);
        let context = camera.get_mut::<EguiContext>().unwrap().get_mut().clone();
        let running = Running { app, level, player, assets, panel_time: Duration::ZERO };
        let mut game = Self::new(running, context);
        game.settle();
        game
    }

    #[track_caller]
    pub(super) fn until(&mut self, what: &str, done: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        while !done(self) {
            assert!(began.elapsed().as_secs() < 60, "gave up waiting until {what}");
            std::thread::sleep(Duration::from_millis(4));
            self.frame([]);
        }
    }

    /// Runs until the level has taken up its settings, or refused them.
    pub(super) fn settle(&mut self) {
        self.frames(2);
        self.until("it is built", |game| !game.state().is_rebuilding() && game.state().is_ready());
        self.frames(2);
    }

    pub(super) fn level(&self) -> &Level {
        self.scene.app.world().get(self.scene.level).unwrap()
    }

    pub(super) fn level_mut(&mut self) -> Mut<'_, Level> {
        self.scene.app.world_mut().get_mut(self.scene.level).unwrap()
    }

    pub(super) fn state(&self) -> &LevelState {
        self.scene.app.world().get(self.scene.level).unwrap()
    }

    pub(super) fn panels(&mut self) -> Mut<'_, Panels> {
        self.scene.app.world_mut().resource_mut()
    }

    pub(super) fn chunk(&self) -> Chunk {
        (**self.state().chunks().next().unwrap()).clone()
    }

    pub(super) fn jump_height(&self) -> f32 {
        self.level().character.get::<Platformer>().unwrap().jump_height
    }

    pub(super) fn seed_field(&self) -> bevy_egui::egui::Pos2 {
        self.rect(Id::new("leapgen seed")).unwrap().center()
    }
}
