//! A character in the middle of a road, at each frame rate and in each of rapier's timestep modes.

use std::ops::{Deref, DerefMut};

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use bevy_leapgen::bevy_rapier2d::prelude::*;
use bevy_leapgen::data::{DVec2, Input};
use bevy_leapgen::motion::{Act, Event};
use bevy_leapgen::prelude::*;

use crate::game::*;
use crate::road::Road;

pub const RATES: [f64; 4] = [30.0, 60.0, 144.0, 240.0];
pub const TILE: f32 = 32.0;
/// The column where the character starts, on the seam between two chunks.
pub const MIDDLE: f32 = 40.0;
/// The height of the centre of a character that stands on the road.
pub const STANDING: f32 = 1.459;

/// Whose rapier plugin it is, and how that steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Leapgen,
    Variable,
    Fixed,
    Interpolated,
}

impl Mode {
    pub const ALL: [Self; 4] = [Self::Leapgen, Self::Variable, Self::Fixed, Self::Interpolated];

    pub fn add_to(self, app: &mut App) {
        let plugin = RapierPhysicsPlugin::<NoUserData>::pixels_per_meter(TILE);
        let (time_scale, substeps) = (1.0, 1);
        let (mode, plugin) = match self {
            Self::Leapgen => return,
            Self::Variable => {
                (TimestepMode::Variable { max_dt: 0.05, time_scale, substeps }, plugin)
            }
            Self::Fixed => {
                (TimestepMode::Fixed { dt: 1.0 / 64.0, substeps }, plugin.in_fixed_schedule())
            }
            Self::Interpolated => {
                (TimestepMode::Interpolated { dt: 0.02, time_scale, substeps }, plugin)
            }
        };
        app.insert_resource(mode).add_plugins(plugin);
    }
}

/// Moves an entity steadily from a place, in `Update`, as a game's own lift does.
#[derive(Component)]
pub struct Drift {
    pub at: Vec2,
    pub velocity: Vec2,
}

fn drift(time: Res<Time>, mut drifting: Query<(&mut Drift, &mut Transform)>) {
    for (mut drift, mut transform) in &mut drifting {
        drift.at = drift.at + drift.velocity * time.delta_secs();
        transform.translation = drift.at.extend(0.0);
    }
}

/// All that has happened to characters.
#[derive(Resource, Default)]
pub struct Log(pub Vec<Event>);

fn log(mut log: ResMut<Log>, mut events: MessageReader<CharacterEvent>) {
    log.0.extend(events.read().map(|it| it.event));
}

/// Its places are in tiles from the middle, with `side` the way ahead.
pub struct Arena {
    game: Game,
    pub fps: f64,
    pub side: f32,
}

/// Runs a test at each frame rate, in each mode and in both directions.
pub fn everywhere(test: impl Fn(&mut Arena)) {
    for (mode, fps) in Mode::ALL.into_iter().flat_map(|mode| RATES.map(|fps| (mode, fps))) {
        for side in [1.0, -1.0] {
            test(&mut Arena::new(mode, fps, side, |_| {}));
        }
    }
}

impl Arena {
    pub fn new(mode: Mode, fps: f64, side: f32, setup: impl FnOnce(&mut App)) -> Self {
        let road = Road::default().with(|it| (it.width, it.ferry) = (MIDDLE as i32, true));
        Self::on(Level::new(road), (mode, fps, side), setup)
    }

    /// In a level whose floor is the road's.
    pub fn on(
        level: Level,
        (mode, fps, side): (Mode, f64, f32),
        setup: impl FnOnce(&mut App),
    ) -> Self {
        println!("{mode:?}, {fps} fps, towards {side}");
        let mut app = app(fps, Budget::count(500), |app| {
            mode.add_to(app);
            setup(app);
            app.init_resource::<Log>().add_systems(Update, (drift, log));
        });
        run_systems_in_turn(&mut app);
        let mut game = Game::start(app, level, Character::default());
        game.act(Act::Teleport(DVec2::new(MIDDLE.into(), STANDING.into())));
        game.until(|game| {
            game.character().state().is_some_and(|it| it.position.x > 2.0 && it.grounded)
        });
        let mut arena = Self { game, fps, side };
        arena.seconds(0.1);
        arena.app.insert_resource(Log::default());
        arena
    }

    pub fn seconds(&mut self, seconds: f64) {
        let frames = (seconds * self.fps).round() as u32;
        self.frames(frames);
    }

    /// Looks after each frame.
    pub fn watch(&mut self, seconds: f64, mut look: impl FnMut(&mut Self)) {
        for _ in 0..(seconds * self.fps).round() as u32 {
            self.frames(1);
            look(self);
        }
    }

    pub fn world(&self, x: f32, y: f32) -> Vec2 {
        self.level_state().to_world(self.point(x, y))
    }

    pub fn point(&self, x: f32, y: f32) -> DVec2 {
        Vec2::new(MIDDLE + self.side * x, y).as_dvec2()
    }

    /// The cell that is `x` whole tiles ahead.
    pub fn cell(&self, x: i32, y: i32) -> IVec2 {
        self.point(x as f32 + 0.5, y as f32).floor().as_ivec2()
    }

    pub fn ahead(&self, x: f32, y: f32) -> Vec2 {
        Vec2::new(self.side * x, y)
    }

    /// Where the character is after its last tick.
    pub fn at(&self) -> Vec2 {
        let at = self.state().position.as_vec2();
        self.ahead(at.x - MIDDLE, at.y)
    }

    /// Where an entity is drawn.
    pub fn place_of(&self, entity: Entity) -> Vec2 {
        let global = self.app.world().get::<GlobalTransform>(entity).unwrap();
        let at = self.level_state().to_level(global.translation().truncate()).as_vec2();
        self.ahead(at.x - MIDDLE, at.y)
    }

    pub fn spawn(&mut self, x: f32, y: f32, bundle: impl Bundle) -> Entity {
        let transform = Transform::from_translation(self.world(x, y).extend(0.0));
        self.app.world_mut().spawn((bundle, transform)).id()
    }

    /// A kinematic box of this size, which moves once it is given a [`Drift`].
    pub fn slab(&mut self, x: f32, y: f32, size: Vec2) -> Entity {
        let collider = Collider::cuboid(size.x * TILE / 2.0, size.y * TILE / 2.0);
        self.spawn(x, y, (RigidBody::KinematicPositionBased, collider))
    }

    pub fn drift(&mut self, entity: Entity, x: f32, y: f32) {
        let at = self.app.world().get::<Transform>(entity).unwrap().translation.truncate();
        let velocity = self.ahead(x, y) * TILE;
        self.app.world_mut().entity_mut(entity).insert(Drift { at, velocity });
    }

    /// A dynamic box of one tile.
    pub fn crate_at(&mut self, x: f32, y: f32, more: impl Bundle) -> Entity {
        let own =
            (RigidBody::Dynamic, Collider::cuboid(16.0, 16.0), TransformInterpolation::default());
        self.spawn(x, y, (own, more))
    }

    pub fn put(&mut self, x: f32, y: f32) {
        let point = self.point(x, y);
        self.act(Act::Teleport(point));
    }

    pub fn run(&mut self, direction: i8) {
        let input = Input::new(self.side as i8 * direction, 0);
        self.hold(input);
    }

    pub fn log(&self) -> &[Event] {
        &self.app.world().resource::<Log>().0
    }

    /// The entities whose colliders rapier finds at a point of the world.
    pub fn found_at(&mut self, point: Vec2) -> Vec<Entity> {
        let find = move |context: ReadRapierContext| found_at(&context.single().unwrap(), point);
        self.app.world_mut().run_system_once(find).unwrap()
    }
}

pub fn found_at(context: &RapierContext, point: Vec2) -> Vec<Entity> {
    let mut found = Vec::new();
    context.intersect_point(point, QueryFilter::default(), |entity| {
        found.push(entity);
        true
    });
    found
}

#[track_caller]
pub fn assert_near(value: f32, expected: f32, within: f32) {
    assert!((value - expected).abs() <= within, "{value} is not within {within} of {expected}");
}

impl Deref for Arena {
    type Target = Game;

    fn deref(&self) -> &Game {
        &self.game
    }
}

impl DerefMut for Arena {
    fn deref_mut(&mut self) -> &mut Game {
        &mut self.game
    }
}
