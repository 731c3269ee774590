//! The three example players, each at three tunings, and a headless game for any of them.

#![allow(dead_code, reason = "the tests and the benchmark each use a part")]

#[path = "../../own_player_dynamic.rs"]
pub mod dynamic;
#[path = "../../own_player_floating.rs"]
pub mod floating;
#[path = "../../own_player_kinematic.rs"]
pub mod kinematic;

use std::sync::Arc;
use std::time::Duration;

use bevy::asset::AssetPlugin;
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::input::InputPlugin;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use bevy_leapgen::data::{Input, State, Status};
use bevy_leapgen::motion::Event;
use bevy_leapgen::prelude::*;
use bevy_leapgen::{CharacterPlaced, OwnPlayer, Placement};

/// Bevy's default fixed rate.
pub const RATE: f64 = 64.0;

#[derive(Component)]
pub struct Star;

/// One player at one tuning.
#[derive(Clone)]
pub struct Role {
    pub name: String,
    pub setup: Arc<dyn Fn(&mut App) + Send + Sync>,
    pub player: OwnPlayer,
    pub tile_size: f32,
    /// The frames a second of a game that a stage starts.
    pub fps: f64,
}

impl Role {
    pub fn new<Hero: Component>(
        name: &str,
        tile_size: f32,
        setup: impl Fn(&mut App) + Send + Sync + 'static,
    ) -> Self {
        let setup: Arc<dyn Fn(&mut App) + Send + Sync> = Arc::new(move |app| {
            app.register_required_components_with::<Hero, Star>(|| Star);
            setup(app);
        });
        let own = setup.clone();
        let player = OwnPlayer::new::<Hero>(move |app| own(app), kinematic::press);
        Self { name: name.into(), setup, player, tile_size, fps: RATE }
    }

    /// The kinematic player, with more in its set-up.
    pub fn plus(self, more: impl Fn(&mut App) + Send + Sync + 'static) -> Self {
        let setup: Arc<dyn Fn(&mut App) + Send + Sync> = Arc::new(move |app| {
            (self.setup)(app);
            more(app);
        });
        let own = setup.clone();
        let player = OwnPlayer::new::<Star>(move |app| own(app), kinematic::press);
        Self { setup, player: player.with_velocity(kinematic::throw), ..self }
    }

    pub fn rehearsed(mut self) -> Self {
        self.player.rehearse = true;
        self
    }
}

pub fn kinematic(name: &str, feel: kinematic::hero::Feel) -> Role {
    let setup = move |app: &mut App| kinematic::hero::plugin(app.insert_resource(feel));
    let role = Role::new::<kinematic::hero::Hero>(&format!("kinematic {name}"), 32.0, setup);
    Role { player: role.player.clone().with_velocity(kinematic::throw), ..role }
}

pub fn dynamic(name: &str, feel: dynamic::hero::Feel) -> Role {
    let setup = move |app: &mut App| dynamic::hero::plugin(app.insert_resource(feel));
    Role::new::<dynamic::hero::Hero>(&format!("dynamic {name}"), 32.0, setup)
}

pub fn floating(name: &str, feel: floating::hero::Feel) -> Role {
    let setup = move |app: &mut App| floating::hero::plugin(app.insert_resource(feel));
    Role::new::<floating::hero::Hero>(&format!("tnua {name}"), 1.0, setup)
}

/// A level that is quick to build and to play.
pub fn short() -> PathFirst {
    PathFirst::default().with(|it| (it.width, it.height) = (60, 20))
}

/// Each example as it stands.
pub fn usual() -> [Role; 3] {
    [kinematic("usual", default()), dynamic("usual", default()), floating("usual", default())]
}

/// Those, and each fast and heavy with a low jump, and tall, slow and floaty with a high one.
pub fn all() -> Vec<Role> {
    use {dynamic::hero::Feel as D, floating::hero::Feel as F, kinematic::hero::Feel as K};
    let (small, tall) = (Vec2::new(18.0, 24.0), Vec2::new(26.0, 54.0));
    let [k, d, f] = usual();
    vec![
        k,
        kinematic(
            "heavy",
            K {
                size: small,
                speed: 400.0,
                acceleration: 6000.0,
                gravity: 3200.0,
                jump_speed: 740.0,
            },
        ),
        kinematic(
            "floaty",
            K { size: tall, speed: 170.0, acceleration: 600.0, gravity: 600.0, jump_speed: 470.0 },
        ),
        d,
        dynamic(
            "heavy",
            D {
                size: small,
                speed: 380.0,
                response: 25.0,
                gravity_scale: 9.0,
                jump_speed: 690.0,
                air_jumps: 0,
            },
        ),
        dynamic(
            "floaty",
            D {
                size: tall,
                speed: 170.0,
                response: 6.0,
                gravity_scale: 2.0,
                jump_speed: 440.0,
                air_jumps: 1,
            },
        ),
        f,
        floating(
            "heavy",
            F {
                size: small / 32.0,
                speed: 12.0,
                acceleration: 130.0,
                jump_height: 2.5,
                weight: 75.0,
            },
        ),
        floating(
            "floaty",
            F { size: tall / 32.0, speed: 5.5, acceleration: 22.0, jump_height: 5.5, weight: 8.0 },
        ),
    ]
}

/// A game with one level, and a player of its own in it.
pub struct Game {
    pub name: String,
    fps: f64,
    pub app: App,
    pub level: Entity,
    pub hero: Entity,
    pub events: Vec<CharacterEvent>,
    pub placements: Vec<Placement>,
}

impl Game {
    pub fn new(role: &Role, level: Level, fps: f64) -> Self {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, TransformPlugin, InputPlugin, AssetPlugin::default()));
        (role.setup)(&mut app);
        let frame = TimeUpdateStrategy::ManualDuration(Duration::from_secs_f64(1.0 / fps));
        let budget = Budget::default().with(|it| it.mode = bevy_leapgen::BudgetMode::AllAtOnce);
        let budget = budget.with(|it| it.worker_threads = false);
        app.add_plugins(LeapgenPlugin).insert_resource(frame).insert_resource(budget);
        // In so small an app, waking threads for these takes as long as all else.
        app.insert_resource(StaticTransformOptimizations::Disabled);
        app.finish();
        app.cleanup();
        for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
            schedule.set_executor(SingleThreadedExecutor::new());
        }
        app.update();
        let world = app.world_mut();
        let hero = world.query_filtered::<Entity, With<Star>>().single(world).unwrap();
        let level = world.spawn((level.with_tile_size(role.tile_size), role.player.clone())).id();
        world.entity_mut(hero).insert(InLevel(level));
        Self {
            name: role.name.clone(),
            fps,
            app,
            level,
            hero,
            events: Vec::new(),
            placements: Vec::new(),
        }
    }

    pub fn frame(&mut self) {
        self.app.update();
        let world = self.app.world_mut();
        self.events.extend(world.resource_mut::<Messages<CharacterEvent>>().drain());
        let placed = world.resource::<Messages<CharacterPlaced>>();
        self.placements.extend(placed.iter_current_update_messages().map(|it| it.placement));
    }

    /// Runs until the level can be played, or has an error.
    pub fn start(&mut self) -> Result<(), String> {
        for _ in 0..1_000_000 {
            self.frame();
            match self.level_state().error() {
                Some(error) => return Err(error.to_string()),
                None if self.level_state().is_ready() && !self.level_state().is_rebuilding() => {
                    return Ok(());
                }
                None => {}
            }
        }
        panic!("the level never started");
    }

    pub fn settings(&mut self) -> Mut<'_, Level> {
        self.app.world_mut().get_mut(self.level).unwrap()
    }

    pub fn level_state(&self) -> &LevelState {
        self.app.world().get(self.level).unwrap()
    }

    pub fn character(&mut self) -> Mut<'_, Character> {
        self.app.world_mut().get_mut(self.hero).unwrap()
    }

    pub fn state(&self) -> State {
        *self.app.world().get::<Character>(self.hero).unwrap().state().unwrap()
    }

    /// Where the game's own `Transform` is, in tiles.
    pub fn place(&self) -> bevy::math::DVec2 {
        let at = self.app.world().get::<Transform>(self.hero).unwrap().translation;
        self.level_state().to_level(at.truncate())
    }

    /// Holds the game's keys as a person does, for the frames in so many fixed steps.
    pub fn frames(&mut self, input: Input, steps: u32) {
        let world = self.app.world_mut();
        if !world.contains_resource::<Hands>() {
            let press = |world: &mut World| kinematic::press(world.resource::<Hands>().0, world);
            self.app.add_systems(PreUpdate, press.after(bevy::input::InputSystems));
        }
        self.app.insert_resource(Hands(input));
        (0..(f64::from(steps) * self.fps / RATE).ceil() as u32).for_each(|_| self.frame());
    }

    pub fn saw(&self, is: impl Fn(Event) -> bool) -> bool {
        self.events.iter().any(|it| is(it.event))
    }

    /// Lets the pilot play to the goal or `columns` along. It fails if anything but inputs moved the player.
    pub fn fly(&mut self, columns: f64) -> Result<(), String> {
        self.app.world_mut().entity_mut(self.hero).insert(Autopilot);
        self.start()?;
        let mut farthest = (f64::MIN, 0);
        loop {
            self.frame();
            let State { position, status, tick, .. } = self.state();
            farthest = if position.x > farthest.0 { (position.x, tick) } else { farthest };
            let fault = match status {
                _ if self.placements.iter().any(|&it| it != Placement::Start) => "was stuck",
                Status::Dead => "died",
                _ if status == Status::Finished || position.x >= columns => return Ok(()),
                _ if tick > farthest.1 + 120 * RATE as u64 => "got no further",
                _ => match self.level_state().error() {
                    Some(error) => return Err(error.to_string()),
                    None => continue,
                },
            };
            return Err(format!("{fault} at {position:.1}, the farthest was {:.1}", farthest.0));
        }
    }
}

#[derive(Resource)]
struct Hands(Input);
