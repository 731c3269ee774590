//! Keyboard and gamepad, through leafwing.

use bevy::ecs::system::SystemParam;
use bevy::input::InputPlugin;
use bevy::prelude::*;
use leafwing_input_manager::buttonlike::ButtonValue;
use leafwing_input_manager::plugin::InputManagerSystem;
use leafwing_input_manager::prelude::updating::{CentralInputStore, EnabledInput};
use leafwing_input_manager::prelude::*;
use leafwing_input_manager::user_input::gamepad::{SpecificGamepadButton, find_gamepad};
use leapgen_core::Input;

use crate::{Character, InputCaptured, Intent, LeapgenSystems};

/// A stick that is tilted this far counts as all the way, so that a diagonal does nearly too.
const FULL_TILT: f32 = 0.8;

pub(crate) fn finish(app: &mut App) {
    app.add_observer(let_go);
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

/// Whatever a player held would stay held once nobody reads the keys for it.
fn let_go(removed: On<Remove, Player>, mut intents: Query<&mut Intent>) {
    if let Ok(mut intent) = intents.get_mut(removed.entity) {
        *intent = Intent::default();
    }
}

/// The keys and buttons that went down in this frame, each with whether it still is.
#[derive(SystemParam)]
struct Presses<'w, 's> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    gamepads: Query<'w, 's, (Entity, &'static Gamepad)>,
    enabled: (Res<'w, EnabledInput<KeyCode>>, Res<'w, EnabledInput<GamepadButton>>),
}

impl Presses<'_, '_> {
    /// Tells leafwing that all of them are `down` or up, or with `None` as they are. False if there are none.
    fn pretend(&self, store: &mut CentralInputStore, down: Option<bool>) -> bool {
        let mut any = false;
        for &key in self.keys.get_just_pressed().filter(|_| self.enabled.0.is_enabled) {
            store.update_buttonlike(
                key,
                ButtonValue::from_pressed(down.unwrap_or(self.keys.pressed(key))),
            );
            any = true;
        }
        for (gamepad, pad) in self.gamepads.iter().filter(|_| self.enabled.1.is_enabled) {
            for &button in pad.get_just_pressed() {
                let real =
                    ButtonValue::new(pad.pressed(button), pad.get(button).unwrap_or_default());
                let value = down.map_or(real, ButtonValue::from_pressed);
                store.update_buttonlike(SpecificGamepadButton::new(gamepad, button), value);
                any = true;
            }
        }
        any
    }
}

fn read_input(
    (captured, clashes): (Res<InputCaptured>, Res<ClashStrategy>),
    (presses, mut store): (Presses, ResMut<CentralInputStore>),
    mut gamepads: Query<Entity, With<Gamepad>>,
    mut players: Query<(&ActionState<Action>, &InputMap<Action>, &mut Intent), With<Player>>,
) {
    for (actions, map, mut intent) in &mut players {
        if captured.0 || actions.disabled() {
            *intent = Intent::default();
            continue;
        }
        let held = input_of(|action| actions.pressed(&action));
        let gamepad = map.gamepad().unwrap_or_else(|| find_gamepad(Some(gamepads.reborrow())));
        intent.hold(held);
        intent.tilt(tilt(
            map,
            if held.x < 0 { Action::Left } else { Action::Right },
            &store,
            gamepad,
        ));

        // leafwing samples what is down, and so misses a tap that begins and ends within a frame.
        // It is asked what this frame's presses add, so its rules for gamepads and chords hold.
        let mut with_presses = |down| {
            let any = presses.pretend(&mut store, Some(down));
            any.then(|| map.process_actions(Some(gamepads.reborrow()), &store, *clashes))
        };
        if let Some((with, without)) = with_presses(true).zip(with_presses(false)) {
            intent.tap(input_of(|action| {
                !actions.action_disabled(&action)
                    && with.pressed(&action)
                    && !without.pressed(&action)
            }));
            presses.pretend(&mut store, None);
        }
    }
}

/// How far the control that holds `action` is pushed: all the way, unless it is a stick or a trigger.
fn tilt(map: &InputMap<Action>, action: Action, store: &CentralInputStore, gamepad: Entity) -> f32 {
    let bindings = map.get_buttonlike(&action).into_iter().flatten();
    let pushed = bindings.filter(|binding| binding.pressed(store, gamepad)).map(|binding| {
        match Reflect::as_any(&**binding).downcast_ref::<GamepadControlDirection>() {
            Some(stick) => stick.axis.value(store, gamepad).abs(),
            None => binding.value(store, gamepad),
        }
    });
    pushed.reduce(f32::max).map_or(1.0, |pushed| pushed / FULL_TILT)
}
