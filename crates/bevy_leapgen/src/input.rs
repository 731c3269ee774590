//! Keyboard and gamepad, through leafwing.

use bevy::input::InputPlugin;
use bevy::prelude::*;
use leafwing_input_manager::plugin::InputManagerSystem;
use leafwing_input_manager::prelude::*;
use leapgen_core::Input;

use crate::{Character, InputCaptured, Intent, LeapgenSystems};

pub(crate) fn finish(app: &mut App) {
    // A server or a test may have no input at all.
    if !app.is_plugin_added::<InputPlugin>() {
        return;
    }
    if !app.is_plugin_added::<InputManagerPlugin<Action>>() {
        app.add_plugins(InputManagerPlugin::<Action>::default());
    }
    app.add_systems(
        PreUpdate,
        read_input.in_set(LeapgenSystems::Input).after(InputManagerSystem::ManualControl),
    );
}

/// A [`Character`] that a person plays. Add an `InputMap<Action>` of your own to rebind it.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Character, InputMap<Action> = Action::default_map())]
pub struct Player;

/// What a [`Player`] can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Reflect)]
#[reflect(no_auto_register)]
#[non_exhaustive]
pub enum Action {
    /// Run or steer left.
    Left,
    /// Run or steer right.
    Right,
    /// Up, which speeds a hopper up.
    Up,
    /// Down, which slows a hopper down.
    Down,
    /// One of the controller's buttons, by its place in `Controller::buttons`.
    Button(u8),
}

impl Actionlike for Action {
    fn input_control_kind(&self) -> InputControlKind {
        InputControlKind::Button
    }
}

impl Action {
    /// Every controller's first button.
    pub const JUMP: Self = Self::Button(0);
    /// The second button, with which the stock character dashes.
    pub const DASH: Self = Self::Button(1);

    /// Arrows, WASD, the left stick or the d-pad; Space, Z or South for the first button; Left
    /// Shift, X or West for the second; C or East for the third.
    pub fn default_map() -> InputMap<Self> {
        use {GamepadButton as Pad, GamepadControlDirection as Stick, KeyCode as Key};
        let mut map = InputMap::default();
        for (action, keys, button, stick) in [
            (Self::Left, &[Key::ArrowLeft, Key::KeyA][..], Pad::DPadLeft, Some(Stick::LEFT_LEFT)),
            (Self::Right, &[Key::ArrowRight, Key::KeyD], Pad::DPadRight, Some(Stick::LEFT_RIGHT)),
            (Self::Up, &[Key::ArrowUp, Key::KeyW], Pad::DPadUp, Some(Stick::LEFT_UP)),
            (Self::Down, &[Key::ArrowDown, Key::KeyS], Pad::DPadDown, Some(Stick::LEFT_DOWN)),
            (Self::JUMP, &[Key::Space, Key::KeyZ], Pad::South, None),
            (Self::DASH, &[Key::ShiftLeft, Key::KeyX], Pad::West, None),
            (Self::Button(2), &[Key::KeyC], Pad::East, None),
        ] {
            map.insert_one_to_many(action, keys.iter().copied()).insert(action, button);
            if let Some(stick) = stick {
                map.insert(action, stick.threshold(0.4));
            }
        }
        map
    }
}

fn input_of(on: impl Fn(Action) -> bool) -> Input {
    let axis = |less, more| i8::from(on(more)) - i8::from(on(less));
    let directions = Input::new(axis(Action::Left, Action::Right), axis(Action::Down, Action::Up));
    (0..Input::MAX_BUTTONS)
        .fold(directions, |input, button| input.with(button, on(Action::Button(button as u8))))
}

fn read_input(
    captured: Res<InputCaptured>,
    keys: Res<ButtonInput<KeyCode>>,
    gamepads: Query<(Entity, &Gamepad)>,
    mut players: Query<(&ActionState<Action>, &InputMap<Action>, &mut Intent), With<Player>>,
) {
    for (actions, map, mut intent) in &mut players {
        if captured.0 || actions.disabled() {
            *intent = Intent::default();
            continue;
        }
        intent.hold(input_of(|action| actions.pressed(&action)));
        // leafwing samples what is down, and so misses a tap that begins and ends within a frame.
        let tapped = |binding: &dyn Buttonlike| {
            let binding = Reflect::as_any(binding);
            let mut pads = gamepads
                .iter()
                .filter(|(entity, _)| map.gamepad().is_none_or(|own| own == *entity));
            binding.downcast_ref().is_some_and(|&key: &KeyCode| keys.just_pressed(key))
                || binding.downcast_ref().is_some_and(|&button: &GamepadButton| {
                    pads.any(|(_, pad)| pad.just_pressed(button))
                })
        };
        intent.tap(input_of(|action| {
            !actions.action_disabled(&action)
                && map.get_buttonlike(&action).is_some_and(|all| all.iter().any(|it| tapped(&**it)))
        }));
    }
}
