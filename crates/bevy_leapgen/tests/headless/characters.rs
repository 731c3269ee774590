use bevy::input::ButtonState;
use bevy::input::InputPlugin;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy_leapgen::InputCaptured;
use bevy_leapgen::data::{Input, Status, ThingId};
use bevy_leapgen::motion::Event;
use bevy_leapgen::prelude::*;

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
fn a_character_is_drawn_evenly_whatever_the_frame_and_fixed_rates() {
    for (fps, fixed) in [(144.0, 64.0), (144.0, 60.0), (50.0, 20.0), (75.0, 240.0)] {
        let app = app(fps, Budget::count(500), |app| {
            _ = app.insert_resource(Time::<Fixed>::from_hz(fixed))
        });
        let mut game = Game::start(app, Level::new(Road::default()), Autopilot);
        game.fly(|game| game.state().tick > 40);
        for _ in 0..200 {
            let before = game.translation().x;
            game.frames(1);
            let speed = (game.translation().x - before) / 32.0 * fps as f32;
            assert!((speed - 8.5).abs() < 0.05, "{speed} at {fps} fps and {fixed} Hz");
        }
    }
}

#[test]
fn a_coin_is_reported_and_despawned() {
    let mut game = Game::new(Level::new(Road::default()), Autopilot);
    let id = ThingId::Item { chunk: 0, index: 0 };
    let coin = game.level_state().entity(id).unwrap();
    game.until(|game| game.level_state().is_used(id));
    let message = game.messages::<CharacterEvent>().pop().unwrap();
    assert_eq!(
        (message.event, message.position),
        (Event::Collected(id), Vec2::new(5.5, 1.5) * 32.0)
    );
    assert!(game.app.world().get_entity(coin).is_err());
}

#[test]
fn a_death_leads_back_to_the_route_with_its_enemies_and_waits_for_the_player() {
    let mut game =
        Game::new(Level::new(Road::default().with(|it| it.enemy = true)), Character::default());
    let enemy = ThingId::Item { chunk: 1, index: 3 };
    game.hero().get_mut::<Character>().unwrap().shields = 1;
    for x in [28.2, 30.0] {
        game.hold(Input::RIGHT);
        game.until(|game| game.state().position.x > x - 0.4);
        game.hold(Input::NONE.with(Input::JUMP, true));
        game.frames(70);
    }
    assert!(game.level_state().entity(enemy).is_none() && game.character().shields == 0);

    game.hold(Input::NONE);
    game.hero().get_mut::<Transform>().unwrap().translation.y = -100.0;
    game.until(|game| game.state().status == Status::Dead);
    game.frames(100);
    assert_eq!(game.state(), game.level_state().chunks().nth(1).unwrap().start);
    assert!(game.character().is_waiting() && game.level_state().entity(enemy).is_some());
    game.hold(Input::RIGHT);
    game.frames(30);
    assert!(game.state().position.x > 21.0);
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
