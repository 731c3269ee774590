//! Volume, display and key bindings.

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowMode};

use super::Screen;
use super::menu::Ui;
use crate::controls::{Control, Keys, key_name};
use crate::game::Run;
use crate::storage::{LOUDEST, Saved};

pub(super) fn options(mut ui: Ui, mut saved: ResMut<Saved>, run: Res<Run>) {
    let saved = &mut *saved;
    let mut rows = ui.panel("Options", 190.0, 7.0);
    for (label, volume) in [("Effects", &mut saved.effects), ("Music", &mut saved.music)] {
        let step = ui.choice(
            rows.take(),
            label,
            &format!("{}%", u32::from(*volume) * 100 / u32::from(LOUDEST)),
        );
        *volume = volume.saturating_add_signed(step as i8).min(LOUDEST);
    }
    ui.switch(rows.take(), "Mute", &mut saved.muted);
    ui.switch(rows.take(), "Screen shake", &mut saved.shake);
    ui.switch(rows.take(), "Full screen", &mut saved.fullscreen);
    if ui.button(rows.take(), "Keys") {
        ui.go(Screen::Keys);
    }
    if ui.button(rows.take(), "Back") || ui.menu.back {
        ui.go(if run.attract { Screen::Title } else { Screen::Paused });
    }
    ui.menu_hints();
}

/// `waiting` is the place in [`Control::ALL`] of the control that takes the next key.
pub(super) fn keys(mut ui: Ui, mut saved: ResMut<Saved>, mut waiting: Local<Option<usize>>) {
    if let Some(index) = *waiting {
        ui.menu.focus = index;
        let cancelled = ui.menu.back || ui.clicked(ui.view.screen());
        if let Some(key) = ui.menu.key.filter(|_| !cancelled) {
            saved.keys.bind(Control::ALL[index], key);
        }
        *waiting = waiting.filter(|_| !cancelled && ui.menu.key.is_none());
        ui.menu.swallow();
    }
    let mut rows = ui.panel("Keys", 280.0, 7.0);
    let areas: Vec<_> = (0..Control::ALL.len() / 2).flat_map(|_| rows.pair()).collect();
    for (index, (control, area)) in Control::ALL.into_iter().zip(areas).enumerate() {
        let (pen, pressed) = ui.plate(area, false);
        let names: Vec<_> = saved.keys.of(control).iter().map(|&key| key_name(key)).collect();
        let names = if *waiting == Some(index) { "Press a key".into() } else { names.join(" / ") };
        let y = area.center().y.floor();
        ui.canvas.text(control.name(), Vec2::new(area.min.x + 7.0, y), pen.left());
        ui.canvas.text(&names, Vec2::new(area.max.x - 7.0, y), pen.right());
        if pressed {
            *waiting = Some(index);
        }
    }
    let [reset, back] = rows.pair();
    if ui.button(reset, "Reset all") {
        saved.keys = Keys::default();
    }
    if ui.button(back, "Back") || ui.menu.back {
        ui.go(Screen::Options);
    }
    ui.menu_hints();
}

pub(super) fn apply_fullscreen(
    saved: Res<Saved>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    if saved.fullscreen == (window.mode == WindowMode::Windowed) {
        let full = WindowMode::BorderlessFullscreen(MonitorSelection::Current);
        window.mode = if saved.fullscreen { full } else { WindowMode::Windowed };
    }
}
