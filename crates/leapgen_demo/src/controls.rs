//! What the player can do, and the keys and gamepad buttons that do it.

use std::collections::BTreeMap;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use serde::{Deserialize, Serialize};

use crate::storage::Saved;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug, Serialize, Deserialize)]
pub(crate) enum Control {
    Left,
    Right,
    Up,
    Down,
    Jump,
    Dash,
    Pause,
    Retry,
    ShowMe,
    Autopilot,
    Tune,
    Mute,
}

impl Control {
    pub const ALL: [Self; 12] = {
        use Control::*;
        [Left, Right, Up, Down, Jump, Dash, Pause, Retry, ShowMe, Autopilot, Tune, Mute]
    };

    /// Its name, its keys until they are rebound, and its gamepad button with that button's name.
    fn facts(self) -> (&'static str, &'static [KeyCode], GamepadButton, &'static str) {
        use {GamepadButton as Pad, KeyCode::*};
        match self {
            Self::Left => ("Left", &[ArrowLeft, KeyA], Pad::DPadLeft, "←"),
            Self::Right => ("Right", &[ArrowRight, KeyD], Pad::DPadRight, "→"),
            Self::Up => ("Up, faster", &[ArrowUp, KeyW], Pad::DPadUp, "↑"),
            Self::Down => ("Down, slower", &[ArrowDown, KeyS], Pad::DPadDown, "↓"),
            Self::Jump => ("Jump", &[Space, KeyZ], Pad::South, "A"),
            Self::Dash => ("Dash", &[KeyX, ShiftLeft], Pad::West, "X"),
            Self::Pause => ("Pause", &[Escape, KeyP], Pad::Start, "Start"),
            Self::Retry => ("Retry", &[KeyR], Pad::Select, "Back"),
            Self::ShowMe => ("Show me", &[KeyG], Pad::North, "Y"),
            Self::Autopilot => ("Autopilot", &[KeyO], Pad::LeftTrigger, "LB"),
            Self::Tune => ("Tune", &[KeyT, F1], Pad::RightTrigger, "RB"),
            Self::Mute => ("Mute", &[KeyM], Pad::RightThumb, "RS"),
        }
    }

    pub fn name(self) -> &'static str {
        self.facts().0
    }

    pub fn button(self) -> GamepadButton {
        self.facts().2
    }
}

/// The keys of the controls that were rebound.
#[derive(Clone, Default, PartialEq, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Keys(BTreeMap<Control, Vec<KeyCode>>);

impl Keys {
    pub fn of(&self, control: Control) -> &[KeyCode] {
        self.0
            .get(&control)
            .filter(|keys| !keys.is_empty())
            .map_or(control.facts().1, Vec::as_slice)
    }

    /// A control that loses its only key gets the one that fell free, so that none is left without.
    pub fn bind(&mut self, control: Control, key: KeyCode) {
        let freed = self.of(control)[0];
        for other in Control::ALL {
            if self.of(other).contains(&key) {
                let rest: Vec<_> =
                    self.of(other).iter().copied().filter(|&kept| kept != key).collect();
                self.0.insert(other, if rest.is_empty() { vec![freed] } else { rest });
            }
        }
        self.0.insert(control, vec![key]);
    }

    /// What to print on the control's key cap.
    pub fn cap(&self, control: Control, gamepad: bool) -> String {
        if gamepad { control.facts().3.into() } else { key_name(self.of(control)[0]) }
    }
}

pub(crate) fn key_name(key: KeyCode) -> String {
    match key {
        KeyCode::ArrowLeft => "←".into(),
        KeyCode::ArrowRight => "→".into(),
        KeyCode::ArrowUp => "↑".into(),
        KeyCode::ArrowDown => "↓".into(),
        KeyCode::Escape => "Esc".into(),
        _ => {
            let short = [
                ("Key", ""),
                ("Digit", ""),
                ("Numpad", "Num"),
                ("Control", "Ctrl"),
                ("Left", " L"),
                ("Right", " R"),
            ];
            short
                .iter()
                .fold(format!("{key:?}"), |name, (long, short)| name.replace(long, short))
                .chars()
                .take(9)
                .collect()
        }
    }
}

/// This frame's presses.
#[derive(SystemParam)]
pub(crate) struct Presses<'w, 's> {
    keyboard: Res<'w, ButtonInput<KeyCode>>,
    pub gamepads: Query<'w, 's, &'static Gamepad>,
    saved: Res<'w, Saved>,
}

impl Presses<'_, '_> {
    pub fn key(&self, key: KeyCode) -> bool {
        self.keyboard.just_pressed(key)
    }

    pub fn button(&self, button: GamepadButton) -> bool {
        self.gamepads.iter().any(|gamepad| gamepad.just_pressed(button))
    }

    pub fn control(&self, control: Control) -> bool {
        self.saved.keys.of(control).iter().any(|&key| self.key(key))
            || self.button(control.button())
    }

    pub fn held(&self, control: Control) -> bool {
        self.keyboard.any_pressed(self.saved.keys.of(control).iter().copied())
            || self.gamepads.iter().any(|gamepad| gamepad.pressed(control.button()))
    }

    pub fn any_key(&self) -> Option<KeyCode> {
        self.keyboard
            .get_just_pressed()
            .copied()
            .find(|key| !matches!(key, KeyCode::Unidentified(_)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rebinding_leaves_no_control_without_a_key_and_no_key_with_two_controls() {
        let mut keys = Keys::default();
        let wanted =
            [KeyCode::KeyR, KeyCode::Space, KeyCode::KeyA, KeyCode::ArrowLeft, KeyCode::KeyM];
        for (control, key) in
            Control::ALL.into_iter().cycle().zip(wanted.into_iter().cycle()).take(60)
        {
            keys.bind(control, key);
            assert_eq!(keys.of(control), [key]);
            let all: Vec<_> = Control::ALL.iter().flat_map(|&control| keys.of(control)).collect();
            assert_eq!(all.len(), all.iter().collect::<std::collections::HashSet<_>>().len());
        }
    }
}
