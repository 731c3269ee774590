//! Who gets the keys and the clicks.

use bevy::input::ButtonState;
use bevy::input::keyboard::{self, KeyboardInput};
use bevy::input::mouse::MouseButtonInput;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::egui::{Key, Modifiers, PointerButton, vec2};
use bevy_leapgen::InputCaptured;
use bevy_leapgen::prelude::*;

use super::game::{Game, short};

impl Game {
    /// Presses or releases a key as Bevy gets it, and says whether the game then sees it down.
    fn key_code(&mut self, key_code: KeyCode, letter: &str, state: ButtonState) -> bool {
        let (logical_key, window) = (keyboard::Key::Character(letter.into()), Entity::PLACEHOLDER);
        let input =
            KeyboardInput { key_code, logical_key, state, text: None, repeat: false, window };
        self.scene.app.world_mut().write_message(input);
        self.frames(1);
        self.scene.app.world().resource::<ButtonInput<KeyCode>>().pressed(key_code)
    }

    fn tap(&mut self, key_code: KeyCode, letter: &str) -> bool {
        let seen = self.key_code(key_code, letter, ButtonState::Pressed);
        self.key_code(key_code, letter, ButtonState::Released);
        seen
    }

    /// Holds D for a moment, and says whether the player ran.
    fn runs(&mut self) -> bool {
        let x = |game: &Self| {
            let character = game.scene.app.world().get::<Character>(game.scene.player).unwrap();
            character.state().unwrap().position.x
        };
        let before = x(self);
        self.key_code(KeyCode::KeyD, "d", ButtonState::Pressed);
        self.frames(5);
        self.key_code(KeyCode::KeyD, "d", ButtonState::Released);
        x(self) != before
    }

    fn is_captured(&self) -> bool {
        self.scene.app.world().resource::<InputCaptured>().0
    }
}

#[test]
fn the_player_stands_still_while_a_seed_is_typed_and_runs_afterwards() {
    let mut game = Game::start(short());
    game.type_over(game.seed_field(), "18446744073709551615");
    assert!(game.is_captured() && !game.runs() && !game.tap(KeyCode::KeyR, "r"));
    assert_eq!(game.level().seed, 7, "half a seed is not taken");
    game.key(Modifiers::NONE, Key::Enter);
    game.settle();
    assert_eq!(game.level().seed, u64::MAX);
    assert!(!game.is_captured() && game.runs() && game.tap(KeyCode::KeyR, "r"));

    game.enter(game.seed_field(), "twelve");
    assert!(game.shows("A seed is a whole number") && game.level().seed == u64::MAX);
}

#[test]
fn a_number_that_is_being_typed_keeps_the_keys_and_closing_the_panel_gives_them_back() {
    let mut game = Game::start(short());
    game.type_over(game.control("height").right_center() - vec2(20.0, 0.0), "1");
    game.frames(3);
    game.tap(KeyCode::Tab, "");
    assert!(game.is_captured() && game.panels().open);
    game.tap(KeyCode::F1, "");
    game.frames(1);
    assert!(game.panels().covered_width() == 0.0 && !game.is_captured() && game.runs());
    game.tap(KeyCode::Tab, "");
    assert!(game.panels().open);
    game.panels().toggle_keys.clear();
    game.tap(KeyCode::F1, "");
    assert!(game.panels().open);
}

#[test]
fn once_a_slider_is_let_go_the_arrows_and_space_leave_the_panel_alone() {
    let mut game = Game::start(short());
    let slider = game.control("rhythm").left_center() + vec2(70.0, 0.0);
    game.button(slider, PointerButton::Primary, true);
    game.frames(1);
    assert!(game.is_captured());
    game.button(slider, PointerButton::Primary, false);
    game.settle();
    let tuned = game.level().generator.clone();
    for key in [Key::ArrowRight, Key::Tab, Key::ArrowDown, Key::Space, Key::ArrowLeft, Key::Enter] {
        game.key(Modifiers::NONE, key);
        game.frames(1);
    }
    assert!(game.level().generator == tuned && game.panels().open && !game.is_captured());
}

#[test]
fn clicks_on_the_panel_and_the_undo_key_never_reach_the_game() {
    let mut game = Game::start(short());
    let window = game.scene.app.world_mut().spawn((Window::default(), PrimaryWindow)).id();
    for (x, reaches) in [(100.0, false), (700.0, true)] {
        let world = game.scene.app.world_mut();
        world.get_mut::<Window>(window).unwrap().set_cursor_position(Some(Vec2::new(x, 300.0)));
        for state in [ButtonState::Pressed, ButtonState::Released] {
            world.write_message(MouseButtonInput { button: MouseButton::Left, state, window });
        }
        game.frames(1);
        let buttons = game.scene.app.world().resource::<ButtonInput<MouseButton>>();
        assert_eq!(buttons.just_pressed(MouseButton::Left), reaches);
    }
    assert!(game.tap(KeyCode::KeyZ, "z"));
    game.key_code(KeyCode::ControlLeft, "ctrl", ButtonState::Pressed);
    assert!(!game.tap(KeyCode::KeyZ, "z"));
}
