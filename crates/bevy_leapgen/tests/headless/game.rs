//! A headless game with one level and one character.

#![allow(dead_code, reason = "the tests and the benchmark each use a part")]

use std::time::{Duration, Instant};

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_leapgen::bevy_rapier2d::prelude::RapierContextColliders;
use bevy_leapgen::data::{Input, State, Status};
use bevy_leapgen::motion::{Act, Event};
use bevy_leapgen::prelude::*;
use bevy_leapgen::{CharacterPlaced, Intent, Placement};

/// What must not happen on autopilot.
#[derive(Resource, Default, Debug, PartialEq)]
pub struct Mishaps {
    pub deaths: u32,
    /// Times that a character was put somewhere other than the start.
    pub lifts: u32,
}

fn count_mishaps(
    mut mishaps: ResMut<Mishaps>,
    mut events: MessageReader<CharacterEvent>,
    mut placed: MessageReader<CharacterPlaced>,
) {
    mishaps.deaths += events.read().filter(|it| it.event == Event::Died).count() as u32;
    mishaps.lifts += placed.read().filter(|it| it.placement != Placement::Start).count() as u32;
}

/// An app that takes `1 / fps` seconds a frame. `setup` runs after Leapgen's plugin is added.
pub fn app(fps: f64, budget: Budget, setup: impl FnOnce(&mut App)) -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, TransformPlugin, LeapgenPlugin))
        .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f64(1.0 / fps)))
        .insert_resource(budget)
        .init_resource::<Mishaps>()
        .add_systems(Update, count_mishaps);
    setup(&mut app);
    app.finish();
    app.cleanup();
    app
}

/// Runs every system on the calling thread, which in so small an app is several times quicker.
pub fn run_systems_in_turn(app: &mut App) {
    for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

pub struct Game {
    pub app: App,
    pub level: Entity,
    pub hero: Entity,
}

impl Game {
    pub fn start(mut app: App, level: impl Bundle, hero: impl Bundle) -> Self {
        let level = app.world_mut().spawn(level).id();
        let hero = app.world_mut().spawn((hero, InLevel(level))).id();
        Self { app, level, hero }
    }

    /// A game that is the same frame by frame on every run, once it is ready.
    pub fn new(level: impl Bundle, hero: impl Bundle) -> Self {
        let mut game = Self::start(app(60.0, Budget::count(500), |_| {}), level, hero);
        game.until_ready();
        game
    }

    pub fn frames(&mut self, count: u32) {
        (0..count).for_each(|_| self.app.update());
    }

    /// Runs until `done`. Only a hang takes it to its time limit.
    #[track_caller]
    pub fn until(&mut self, mut done: impl FnMut(&mut Self) -> bool) {
        let started = Instant::now();
        while !done(self) {
            self.app.update();
            assert!(
                started.elapsed().as_secs() < 300,
                "stuck at {:?}: {:?}",
                self.character().state(),
                self.level_state().error()
            );
        }
    }

    #[track_caller]
    pub fn until_ready(&mut self) {
        self.app.update();
        self.until(|game| game.level_state().is_ready() && !game.level_state().is_rebuilding());
    }

    /// Plays until the goal or `distance` tiles along, and checks that nothing but inputs got it there.
    #[track_caller]
    pub fn fly(&mut self, mut far_enough: impl FnMut(&Self) -> bool) {
        self.until(|game| {
            assert_eq!((game.mishaps(), game.level_state().error()), (&Mishaps::default(), None));
            game.character()
                .state()
                .is_some_and(|state| state.status == Status::Finished || far_enough(game))
        });
    }

    pub fn mishaps(&self) -> &Mishaps {
        self.app.world().resource()
    }

    pub fn level_state(&self) -> &LevelState {
        self.app.world().get(self.level).unwrap()
    }

    pub fn settings(&mut self) -> Mut<'_, Level> {
        self.app.world_mut().get_mut(self.level).unwrap()
    }

    pub fn character(&self) -> &Character {
        self.app.world().get(self.hero).unwrap()
    }

    pub fn state(&self) -> State {
        *self.character().state().unwrap()
    }

    pub fn hero(&mut self) -> EntityWorldMut<'_> {
        self.app.world_mut().entity_mut(self.hero)
    }

    pub fn translation(&self) -> Vec2 {
        self.app.world().get::<Transform>(self.hero).unwrap().translation.truncate()
    }

    pub fn hold(&mut self, input: Input) {
        self.hero().get_mut::<Intent>().unwrap().hold(input);
    }

    pub fn character_mut(&mut self) -> Mut<'_, Character> {
        self.app.world_mut().get_mut(self.hero).unwrap()
    }

    pub fn act(&mut self, act: Act) {
        self.character_mut().act(act);
    }

    pub fn set_tile(&mut self, cell: IVec2, tile: Tile) {
        assert!(
            self.app.world_mut().get_mut::<LevelState>(self.level).unwrap().set_tile(cell, tile)
        );
    }

    pub fn count<C: Component>(&mut self) -> usize {
        self.app.world_mut().query::<&C>().iter(self.app.world()).count()
    }

    /// The colliders that rapier itself holds.
    pub fn colliders(&mut self) -> usize {
        self.app
            .world_mut()
            .query::<&RapierContextColliders>()
            .iter(self.app.world())
            .map(|it| it.colliders.len())
            .sum()
    }

    /// Takes the messages that have not yet expired.
    pub fn messages<M: Message>(&mut self) -> Vec<M> {
        self.app.world_mut().resource_mut::<Messages<M>>().drain().collect()
    }
}

/// The four stock generators, each without end.
pub fn endless_levels() -> [Level; 4] {
    let pathfirst = PathFirst::default().with(|it| (it.endless, it.width) = (true, 48));
    [
        Level::new(pathfirst),
        Level::new(Jumper::default()),
        Level::new(Hopper::default()),
        Level::new(Terrain::default()),
    ]
}

/// Plays `count` levels one after another, and checks that each ends exactly as its proof does.
pub fn finish_levels(level: Level, fps: f64, count: u64) {
    let name = format!("tile size {}, {fps} fps", level.tile_size);
    let mut game = Game::start(app(fps, Budget::default(), |_| {}), level, Autopilot);
    run_systems_in_turn(&mut game.app);
    for seed in 0..count {
        game.settings().seed = seed;
        game.until_ready();
        game.fly(|_| false);
        let proof = game.level_state().chunks().last().unwrap().proof.as_ref().unwrap();
        assert_eq!(
            (game.state().status, game.state()),
            (Status::Finished, proof.end),
            "seed {seed}, {name}"
        );
    }
    println!("{count} of {count} finished: {name}");
}
