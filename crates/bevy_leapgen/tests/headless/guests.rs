//! Living in a game that has its own ideas.

use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings};
use bevy::prelude::*;
use bevy_leapgen::LeapgenSystems;
use bevy_leapgen::bevy_rapier2d::prelude::*;
use bevy_leapgen::data::{DVec2, Input};
use bevy_leapgen::prelude::*;

use crate::game::*;
use crate::road::Road;

#[test]
fn a_game_keeps_its_own_rapier_and_its_bodies_land_on_the_level() {
    let app = app(60.0, Budget::count(500), |app| {
        app.insert_resource(TimestepMode::Fixed { dt: 1.0 / 64.0, substeps: 1 });
        app.add_plugins(
            RapierPhysicsPlugin::<NoUserData>::pixels_per_meter(32.0).in_fixed_schedule(),
        );
    });
    let level = (Level::new(Road::default()), Transform::from_xyz(1000.0, -500.0, 0.0));
    let mut game = Game::start(app, level, Character::default());
    game.until_ready();
    let ball = (RigidBody::Dynamic, Collider::ball(16.0), Transform::from_xyz(1400.0, -400.0, 0.0));
    let ball = game.app.world_mut().spawn(ball).id();
    game.frames(120);
    assert!((game.app.world().get::<Transform>(ball).unwrap().translation.y + 452.0).abs() < 1.0);
}

#[test]
fn a_game_s_door_stops_the_character_until_it_is_despawned() {
    let hero =
        (Character::default(), Collider::cuboid(11.0, 14.0), RigidBody::KinematicPositionBased);
    let mut game = Game::new(Level::new(Road::default()), hero);
    let door = game
        .app
        .world_mut()
        .spawn((Collider::cuboid(16.0, 64.0), Transform::from_xyz(320.0, 96.0, 0.0)))
        .id();
    game.hold(Input::RIGHT);
    game.frames(120);
    assert!((game.state().position.x - 9.14).abs() < 0.02);
    game.app.world_mut().despawn(door);
    game.frames(30);
    assert!(game.state().position.x > 12.0);
}

#[test]
fn a_player_s_rapier_controller_settings_build_the_level() {
    let step = CharacterAutostep { max_height: CharacterLength::Absolute(40.0), ..default() };
    let rapier = KinematicCharacterController {
        offset: CharacterLength::Absolute(1.0),
        autostep: Some(step),
        snap_to_ground: None,
        ..default()
    };
    let mut game =
        Game::new(Level::new(PathFirst::default().with(|it| it.width = 50)), (Autopilot, rapier));
    let contact = game.level_state().recipe().unwrap().controller().body().contact;
    assert_eq!((contact.offset, contact.autostep, contact.snap), (1.0 / 32.0, 1.25, 0.0));
    game.fly(|_| false);
    game.hero().despawn();
    game.frames(20);
    assert_eq!(game.level_state().recipe().unwrap().controller().body().contact, contact);
}

#[test]
fn a_turned_and_scaled_level_is_followed() {
    let placed = Transform::from_xyz(50.0, 70.0, 0.0)
        .with_scale(Vec3::splat(0.5))
        .with_rotation(Quat::from_rotation_z(0.4));
    let mut game =
        Game::new((Level::new(PathFirst::default().with(|it| it.width = 40)), placed), Autopilot);
    game.fly(|_| false);
    game.frames(5);
    let expected = placed.transform_point((game.state().position.as_vec2() * 32.0).extend(0.0));
    assert!(game.translation().distance(expected.truncate()) < 0.01);
    assert!(game.level_state().to_level(game.translation()).distance(game.state().position) < 1e-3);
}

#[test]
fn each_way_to_pause_stops_the_character_dead() {
    #[derive(Resource)]
    struct InMenu;
    let pauses: [fn(&mut Game); 3] = [
        |game| game.settings().paused = true,
        |game| game.app.world_mut().resource_mut::<Time<Virtual>>().pause(),
        |game| _ = game.app.insert_resource(InMenu),
    ];
    for pause in pauses {
        let gate = LeapgenSystems::Move.run_if(not(resource_exists::<InMenu>));
        let app = app(144.0, Budget::count(500), |app| _ = app.configure_sets(FixedUpdate, gate));
        let mut game = Game::start(app, Level::new(Road::default()), Autopilot);
        game.fly(|game| game.state().tick > 30);
        pause(&mut game);
        game.frames(10);
        let stopped = (game.state(), game.translation());
        for _ in 0..30 {
            game.frames(1);
            assert_eq!((game.state(), game.translation()), stopped);
        }
    }
}

#[test]
fn a_level_follows_a_focus_that_the_game_moves() {
    let mut game = Game::new(Level::new(Road::default()), Character::default());
    game.hero().remove::<Character>().insert(Transform::from_xyz(300.0 * 32.0, 64.0, 0.0));
    game.frames(60);
    assert!(game.level_state().is_ready());
    let mut parts = game.app.world_mut().query::<&LevelPart>();
    assert!(
        parts.iter(game.app.world()).all(|part| part.area.distance(DVec2::new(300.0, 2.0)) < 80.0)
    );
    assert!(game.count::<LevelBlock>() >= 3);
}

#[test]
fn the_order_of_the_streaming_systems_is_never_left_to_chance() {
    let mut app = app(60.0, Budget::default(), |app| {
        app.edit_schedule(PreUpdate, |schedule| {
            schedule.set_build_settings(ScheduleBuildSettings {
                ambiguity_detection: LogLevel::Error,
                ..default()
            });
        });
    });
    app.world_mut().schedule_scope(PreUpdate, |world, schedule| {
        if let Err(error) = schedule.initialize(world) {
            panic!("{}", error.to_string(schedule.graph(), world));
        }
    });
}

#[test]
fn a_door_holds_on_the_frame_that_the_origin_moves() {
    let mut game = Game::new(Level::new(Road::default()), Character::default());
    let door = (Collider::cuboid(16.0, 64.0), Transform::from_xyz(320.0, 96.0, 0.0));
    game.app.world_mut().spawn((door, InLevel(game.level)));
    game.hold(Input::RIGHT);
    game.frames(120);
    let against = game.state().position.x;
    game.settings().streaming.origin_step = 5.0;
    for _ in 0..10 {
        game.frames(1);
        assert!((game.state().position.x - against).abs() < 0.005);
    }
    assert!(game.translation().x.abs() < 32.0);
}
