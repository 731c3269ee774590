//! The keys that work without a menu, and pausing when the player has gone.

use bevy::input::gamepad::GamepadConnectionEvent;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use bevy_leapgen_egui::Panels;

use super::{Menu, Notice, Screen};
use crate::Args;
use crate::controls::{Control, Presses};
use crate::game::{Run, Start};
use crate::storage::Saved;

pub(super) fn read(
    mut input: ParamSet<(Presses, ResMut<Saved>)>,
    (screen, mut next, menu): (Res<State<Screen>>, ResMut<NextState<Screen>>, Res<Menu>),
    (mut run, mut panels, mut notice): (ResMut<Run>, ResMut<Panels>, ResMut<Notice>),
    mut starts: MessageWriter<Start>,
) {
    let presses = input.p0();
    // Escape pauses whatever has been rebound.
    let pressed = |control: &Control| {
        presses.control(*control)
            || (*control == Control::Pause && menu.key == Some(KeyCode::Escape) && menu.back)
    };
    for control in Control::ALL.into_iter().filter(pressed).collect::<Vec<_>>() {
        match (control, *screen.get()) {
            (_, Screen::Keys) => {}
            (Control::Mute, _) => {
                let mut saved = input.p1();
                saved.muted ^= true;
                *notice = Notice::new(if saved.muted { "Sound off" } else { "Sound on" });
            }
            (Control::Pause, Screen::Playing) => next.set(Screen::Paused),
            (Control::Pause, Screen::Paused) => next.set(Screen::Playing),
            (Control::Retry, Screen::Playing | Screen::Paused | Screen::Over) => {
                starts.write(Start::Retry);
            }
            (Control::Tune, Screen::Playing | Screen::Paused | Screen::Over) => panels.open ^= true,
            (Control::ShowMe, Screen::Playing) => run.ghost ^= true,
            (Control::Autopilot, Screen::Playing) => run.autopilot ^= true,
            _ => {}
        }
    }
}

pub(super) fn pause_unattended(
    (mut focus, mut gamepads): (
        MessageReader<WindowFocused>,
        MessageReader<GamepadConnectionEvent>,
    ),
    (screen, mut next): (Res<State<Screen>>, ResMut<NextState<Screen>>),
    (args, menu): (Res<Args>, Res<Menu>),
    mut had_focus: Local<bool>,
) {
    // A window that opens without the focus has not lost it.
    let lost = focus
        .read()
        .filter(|now| std::mem::replace(&mut *had_focus, now.focused) && !now.focused)
        .count()
        > 0;
    let unplugged =
        gamepads.read().filter(|event| event.disconnected()).count() > 0 && menu.gamepad;
    if (lost || unplugged)
        && *screen == Screen::Playing
        && args.frames.is_none()
        && args.screenshot.is_none()
    {
        next.set(Screen::Paused);
    }
}
