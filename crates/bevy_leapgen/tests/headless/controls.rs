//! Keys, gamepads and the camera.

use bevy::input::gamepad::{
    GamepadConnection, GamepadConnectionEvent, RawGamepadAxisChangedEvent,
    RawGamepadButtonChangedEvent, RawGamepadEvent,
};
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::{ButtonState, InputPlugin};
use bevy::prelude::*;
use bevy_camera::{OrthographicProjection, Projection};
use bevy_leapgen::data::{DVec2, Status};
use bevy_leapgen::leafwing_input_manager::prelude::{ButtonlikeChord, InputMap};
use bevy_leapgen::motion::Act;
use bevy_leapgen::prelude::*;
use bevy_leapgen::{Action, InputCaptured};

use crate::game::*;
use crate::road::Road;

fn player(fps: f64) -> Game {
    let app = app(fps, Budget::count(500), |app| _ = app.add_plugins(InputPlugin));
    let mut game = Game::start(app, Level::new(Road::default()), Player);
    game.until_ready();
    game
}

fn key(game: &mut Game, key_code: KeyCode, state: ButtonState) {
    let (logical_key, window) = (Key::Space, Entity::PLACEHOLDER);
    game.app.world_mut().write_message(KeyboardInput {
        key_code,
        logical_key,
        state,
        text: None,
        repeat: false,
        window,
    });
}

#[test]
fn a_tap_shorter_than_a_frame_jumps_even_in_a_frame_with_no_tick() {
    let mut game = player(500.0);
    for _ in 0..5 {
        key(&mut game, KeyCode::Space, ButtonState::Pressed);
        key(&mut game, KeyCode::Space, ButtonState::Released);
        game.frames(30);
        assert!(!game.state().grounded);
        game.frames(401);
    }
}

#[test]
fn keys_move_the_player_unless_a_panel_has_them() {
    let mut game = player(60.0);
    game.app.insert_resource(InputCaptured(true));
    key(&mut game, KeyCode::KeyD, ButtonState::Pressed);
    game.frames(30);
    assert_eq!(game.state().position.x, 1.0);
    game.app.insert_resource(InputCaptured(false));
    game.frames(30);
    assert!(game.state().position.x > 4.0);
}

#[test]
fn a_tap_during_a_pause_is_not_kept() {
    let mut game = player(60.0);
    game.app.world_mut().resource_mut::<Time<Virtual>>().pause();
    key(&mut game, KeyCode::Space, ButtonState::Pressed);
    key(&mut game, KeyCode::Space, ButtonState::Released);
    game.frames(3);
    game.app.world_mut().resource_mut::<Time<Virtual>>().unpause();
    game.frames(5);
    assert!(game.state().grounded);
}

fn connect(game: &mut Game) -> Entity {
    let gamepad = game.app.world_mut().spawn_empty().id();
    let connection =
        GamepadConnection::Connected { name: "pad".into(), vendor_id: None, product_id: None };
    game.app.world_mut().write_message(GamepadConnectionEvent::new(gamepad, connection));
    game.frames(2);
    gamepad
}

fn jumps(game: &mut Game) -> bool {
    game.frames(5);
    let jumped = !game.state().grounded;
    game.frames(80);
    jumped
}

#[test]
fn a_tap_counts_only_on_the_gamepad_that_the_player_holds() {
    let mut game = player(60.0);
    let pads = [connect(&mut game), connect(&mut game)];
    let tap = |game: &mut Game, pad| {
        for value in [1.0, 0.0] {
            let event = RawGamepadButtonChangedEvent::new(pad, GamepadButton::South, value);
            game.app.world_mut().write_message(RawGamepadEvent::Button(event));
        }
        jumps(game)
    };
    assert_eq!(pads.map(|pad| tap(&mut game, pad)), [true, false]);
    game.hero().insert(Action::default_map().with_gamepad(pads[1]));
    assert_eq!(pads.map(|pad| tap(&mut game, pad)), [false, true]);
}

#[test]
fn a_tapped_chord_counts_and_overrules_its_own_keys() {
    let tap = |game: &mut Game| {
        key(game, KeyCode::Space, ButtonState::Pressed);
        key(game, KeyCode::Space, ButtonState::Released);
    };
    let chord = || ButtonlikeChord::new([KeyCode::KeyQ, KeyCode::Space]);
    let mut game = player(60.0);
    game.hero().insert(InputMap::default().with(Action::JUMP, chord()));
    tap(&mut game);
    assert!(!jumps(&mut game));
    key(&mut game, KeyCode::KeyQ, ButtonState::Pressed);
    game.frames(2);
    tap(&mut game);
    assert!(jumps(&mut game));

    game.hero().insert(Action::default_map().with(Action::DASH, chord()));
    tap(&mut game);
    assert!(!jumps(&mut game));
    key(&mut game, KeyCode::Space, ButtonState::Pressed);
    assert!(!jumps(&mut game));
}

#[test]
fn a_character_that_is_no_longer_a_player_lets_go_of_the_keys() {
    let mut game = player(60.0);
    key(&mut game, KeyCode::KeyD, ButtonState::Pressed);
    game.frames(30);
    game.hero().remove::<Player>();
    game.frames(30);
    assert!(game.state().position.x > 4.0 && game.state().velocity.x == 0.0);
}

#[test]
fn the_stick_s_tilt_sets_the_speed_of_a_character_that_heeds_it() {
    for (analog, tilt, speed) in
        [(true, 0.6, 6.2), (true, -0.6, -6.2), (true, 1.0, 8.5), (false, 0.6, 8.5)]
    {
        let mut game = player(60.0);
        game.settings().tune_character::<Platformer>(|it| it.analog = analog);
        game.until_ready();
        game.act(Act::Teleport(DVec2::new(15.0, 1.5)));
        let pad = connect(&mut game);
        let event = RawGamepadAxisChangedEvent::new(pad, GamepadAxis::LeftStickX, tilt);
        game.app.world_mut().write_message(RawGamepadEvent::Axis(event));
        game.frames(30);
        assert!((game.state().velocity.x - speed).abs() < 0.3, "{:?}", game.state());
    }
}

#[test]
fn a_fall_in_the_jumper_ends_on_the_bottom_edge_of_the_screen() {
    for (fps, limit, tall) in [(30.0, 11.0, 20.0), (240.0, 4.0, 20.0), (60.0, 11.0, 36.0)] {
        let jumper = Jumper::default().with(|it| it.fall_limit = limit);
        let app = app(fps, Budget::count(500), |_| {});
        let mut game = Game::start(app, Level::new(jumper.clone()), Autopilot);
        let area = Rect::from_center_size(Vec2::ZERO, Vec2::new(20.0, tall) * 32.0);
        let view = OrthographicProjection { area, ..OrthographicProjection::default_2d() };
        let camera = (FollowCamera::new(game.hero), Projection::Orthographic(view));
        let camera = game.app.world_mut().spawn(camera).id();
        game.fly(|game| game.state().position.y > 60.0 && game.state().velocity.y > 0.0);
        game.hero().remove::<Autopilot>().get_mut::<Character>().unwrap().respawn_after = None;
        game.until(|game| {
            let world = game.app.world_mut();
            let platforms = world
                .query_filtered::<Entity, With<LevelPlatform>>()
                .iter(world)
                .collect::<Vec<_>>();
            platforms.into_iter().for_each(|platform| _ = world.despawn(platform));
            game.state().status == Status::Dead
        });
        let center = game.app.world().get::<Transform>(camera).unwrap().translation.truncate();
        let edge = game.level_state().to_level(center).y - f64::from(tall) / 2.0;
        let line = jumper.fall_line(&game.state());
        assert!((edge - line).abs() < 0.6, "{edge} and {line} at {fps} fps");
    }
}

#[test]
fn the_up_and_down_keys_climb_a_ladder() {
    let mut game = player(60.0);
    (1..6).for_each(|y| game.set_tile(IVec2::new(1, y), Tile::Ladder));
    for (key_code, height) in [(KeyCode::ArrowUp, 6.0), (KeyCode::KeyS, 1.0)] {
        key(&mut game, key_code, ButtonState::Pressed);
        game.frames(120);
        key(&mut game, key_code, ButtonState::Released);
        assert!(game.state().grounded && game.state().position.y.floor() == height);
    }
}
