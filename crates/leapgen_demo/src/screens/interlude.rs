//! The pause menu and the end of a run.

use bevy::prelude::*;
use bevy_leapgen::Level;
use bevy_leapgen_egui::Panels;

use super::Screen;
use super::hud::{control_hints, progress};
use super::menu::Ui;
use crate::controls::Control;
use crate::draw::{GOLD, PALE, Pen, WHITE};
use crate::game::{Run, Start};
use crate::storage::Saved;

fn leave(ui: &mut Ui, run: &Run, starts: &mut MessageWriter<Start>) {
    starts.write(Start::Attract(run.game));
    ui.go(Screen::Title);
}

pub(super) fn paused(
    mut ui: Ui,
    (mut run, mut panels, saved, level): (ResMut<Run>, ResMut<Panels>, Res<Saved>, Single<&Level>),
    mut starts: MessageWriter<Start>,
) {
    let mut rows = ui.panel("Paused", 190.0, 6.8);
    ui.fact(rows.take_share(0.8), run.game.title(), &format!("Seed {}", run.seed));
    if ui.button(rows.take(), "Resume") || ui.menu.back {
        ui.go(Screen::Playing);
    }
    for (area, (label, start)) in
        rows.pair().into_iter().zip([("Retry", Start::Retry), ("New seed", Start::NewSeed)])
    {
        if ui.button(area, label) {
            starts.write(start);
        }
    }
    ui.switch(rows.take(), "Show me", &mut run.ghost);
    ui.switch(rows.take(), "Autopilot", &mut run.autopilot);
    let [tune, options] = rows.pair();
    if ui.button(tune, if panels.open { "Close tuning" } else { "Tune level" }) {
        panels.open ^= true;
        ui.go(Screen::Playing);
    }
    if ui.button(options, "Options") {
        ui.go(Screen::Options);
    }
    if ui.button(rows.take(), "Back to title") {
        leave(&mut ui, &run, &mut starts);
    }
    let hints = control_hints(&run, &level, &saved, ui.menu.gamepad);
    ui.hints(&hints);
}

pub(super) fn over(mut ui: Ui, run: Res<Run>, saved: Res<Saved>, mut starts: MessageWriter<Start>) {
    let record = run.score() > run.to_beat();
    let mut rows = ui.panel(if record { "New best!" } else { "Game over" }, 170.0, 7.0);
    let counted = (run.score() as f32 * (ui.menu.age / 0.6)).min(u32::MAX as f32) as u32;
    let pen = Pen::new(if record { GOLD } else { WHITE }).big();
    ui.canvas.text(
        &counted.min(run.score()).to_string(),
        rows.take_share(1.3).center().floor(),
        pen,
    );
    let (measure, amount) = progress(&run);
    let best = if run.assisted { "Best with help or tuning" } else { "Best" };
    let facts = [
        (measure, amount),
        ("Coins", run.coins.to_string()),
        (best, saved.best(run.game, run.assisted).to_string()),
        ("Seed", run.seed.to_string()),
    ];
    for (name, value) in facts {
        ui.fact(rows.take_share(0.68), name, &value);
    }
    let note = rows.take_share(0.9).center().floor();
    let tip = format!("Stuck? {} shows the way", saved.keys.cap(Control::ShowMe, ui.menu.gamepad));
    ui.canvas.text(if record { "Can you beat it?" } else { &tip }, note, Pen::new(PALE));
    for (area, (label, start)) in
        rows.pair().into_iter().zip([("Retry", Start::Retry), ("New seed", Start::NewSeed)])
    {
        if ui.button(area, label) {
            starts.write(start);
        }
    }
    if ui.button(rows.take(), "Back to title") || ui.menu.back {
        leave(&mut ui, &run, &mut starts);
    }
    ui.menu_hints();
}
