//! Keeps what is meant for the panel from the game, and gives the game everything else.

use bevy::input::InputSystems;
use bevy::input::keyboard::{Key, keyboard_input_system};
use bevy::input::mouse::{
    AccumulatedMouseScroll, accumulate_mouse_scroll_system, mouse_button_input_system,
};
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_egui::egui::{self, FocusDirection};
use bevy_leapgen::InputCaptured;

use crate::Panels;

pub(crate) fn plugin(app: &mut App) {
    // Inside Bevy's own set, so that whatever reads input comes after.
    let systems = (take_keys.after(keyboard_input_system), take_clicks, capture)
        .chain()
        .after(mouse_button_input_system)
        .after(accumulate_mouse_scroll_system)
        .in_set(InputSystems);
    app.init_resource::<Attention>().add_systems(PreUpdate, systems);
}

/// What the panel was doing with the keyboard and the pointer when it was last drawn.
#[derive(Resource, Default)]
pub(crate) struct Attention {
    typing: bool,
    /// Whether a press that began on the panel is still down.
    pub(crate) pressing: bool,
    /// A menu is open: the next click is for it, wherever it lands.
    menu: bool,
    focused: Option<egui::Id>,
    /// Whether it was drawn in the last frame.
    drawn: bool,
}

impl Attention {
    /// Call it before the panel is drawn.
    pub(crate) fn begin(&self, context: &egui::Context) {
        // Otherwise Tab, pressed in play, could land in a text field.
        if context.memory(|memory| memory.focused().is_none()) {
            context.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        }
    }

    /// Call it after the panel is drawn on `layer`, inside `panel`.
    pub(crate) fn end(&mut self, context: &egui::Context, layer: egui::LayerId, panel: egui::Rect) {
        let (down, origin) = context.input(|it| (it.pointer.any_down(), it.pointer.press_origin()));
        let on_panel = self.menu || origin.is_some_and(|origin| panel.contains(origin));
        self.pressing = down && (self.pressing || on_panel);
        self.menu = context.any_popup_open();
        let ours = |id: &egui::Id| {
            self.menu || context.read_response(*id).is_some_and(|it| it.layer_id == layer)
        };
        let focused = context.memory(|memory| memory.focused()).filter(ours);
        self.typing = focused.is_some() && context.text_edit_focused();
        // A focused slider or button would answer to the arrows and Space. A number becomes a
        // text field only on the pass after it gains the focus, so wait for one.
        if let Some(id) = focused.filter(|_| !self.typing && focused == self.focused) {
            context.memory_mut(|memory| memory.surrender_focus(id));
        }
        (self.focused, self.drawn) = (focused, true);
    }
}

fn take_keys(
    attention: Res<Attention>,
    mut panels: ResMut<Panels>,
    codes: Option<ResMut<ButtonInput<KeyCode>>>,
    letters: Option<ResMut<ButtonInput<Key>>>,
) {
    use KeyCode::*;
    const COMMAND: [KeyCode; 4] = [ControlLeft, ControlRight, SuperLeft, SuperRight];
    let Some((mut codes, mut letters)) = codes.zip(letters) else { return };
    let is_free = |key: &KeyCode| !attention.typing || (F1..=F12).contains(key);
    // Alt and Tab together are the desktop's.
    let toggled = panels.toggle_keys.iter().any(|key| is_free(key) && codes.just_pressed(*key));
    if toggled && !codes.any_pressed([AltLeft, AltRight]) {
        panels.open = !panels.open;
    }
    // Undo and redo are on letters that games jump with, wherever the layout puts them.
    let is_shortcut = |key: &Key| matches!(key, Key::Character(it) if "zZyY".contains(it.as_str()));
    let undoing =
        panels.open && codes.any_pressed(COMMAND) && letters.get_just_pressed().any(is_shortcut);
    if attention.typing || undoing {
        let taken = codes.get_just_pressed().filter(|key| !COMMAND.contains(key));
        taken.copied().collect::<Vec<_>>().into_iter().for_each(|key| codes.reset(key));
        let taken: Vec<_> = letters.get_just_pressed().cloned().collect();
        taken.into_iter().for_each(|key| letters.reset(key));
    }
}

fn take_clicks(
    attention: Res<Attention>,
    panels: Res<Panels>,
    windows: Query<&Window, With<PrimaryWindow>>,
    buttons: Option<ResMut<ButtonInput<MouseButton>>>,
    wheel: Option<ResMut<AccumulatedMouseScroll>>,
) {
    let Some((mut buttons, mut wheel)) = buttons.zip(wheel) else { return };
    let cursor = windows.iter().find_map(Window::cursor_position);
    let over = cursor.is_some_and(|cursor| cursor.x < panels.covered_width());
    if over || attention.menu || attention.pressing {
        let taken: Vec<_> = buttons.get_just_pressed().copied().collect();
        taken.into_iter().for_each(|button| buttons.reset(button));
        wheel.delta = Vec2::ZERO;
    }
}

fn capture(
    mut attention: ResMut<Attention>,
    mut captured: ResMut<InputCaptured>,
    mut was: Local<bool>,
) {
    // The panel was closed, or went with its camera.
    if !std::mem::take(&mut attention.drawn) {
        *attention = default();
    }
    // Written only when it changes, so that a game's own menus can set it too.
    let wanted = attention.typing || attention.pressing;
    if std::mem::replace(&mut *was, wanted) != wanted {
        captured.0 = wanted;
    }
}
