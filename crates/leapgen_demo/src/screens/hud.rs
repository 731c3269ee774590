//! The score, hearts, banners and key hints over a game.

use bevy::prelude::*;
use bevy_leapgen::motion::Platformer;
use bevy_leapgen::{Character, Level, LevelState};

use super::menu::Ui;
use super::{Notice, Screen};
use crate::controls::Control;
use crate::draw::{Canvas, DARK, Frame, GOLD, Layer, Pen, Sheet, View, WHITE};
use crate::game::{Game, Hero, Phase, Run};
use crate::storage::Saved;

const BANNER_SECONDS: f32 = 2.6;
const HINT_SECONDS: f32 = 15.0;

/// The name and the amount of what a game measures.
pub(super) fn progress(run: &Run) -> (&'static str, String) {
    match run.game {
        Game::Pathfirst => ("Level", (run.stage + 1).to_string()),
        Game::Jumper => ("Height", format!("{} m", run.distance)),
        Game::Hopper | Game::Terrain => ("Distance", format!("{} m", run.distance)),
    }
}

pub(super) fn control_hints(
    run: &Run,
    level: &Level,
    saved: &Saved,
    gamepad: bool,
) -> Vec<(Vec<String>, &'static str)> {
    let caps = |controls: &[Control]| {
        controls.iter().map(|&control| saved.keys.cap(control, gamepad)).collect()
    };
    let dashes = run.game != Game::Hopper
        && level.character.get::<Platformer>().is_some_and(|moves| moves.dash);
    let others =
        [Control::Dash, Control::ShowMe, Control::Autopilot, Control::Tune, Control::Pause];
    let others = others
        .into_iter()
        .skip(usize::from(!dashes))
        .map(|control| (caps(&[control]), control.name()));
    run.game
        .moves()
        .iter()
        .map(|(controls, meaning)| (caps(controls), *meaning))
        .chain(others)
        .collect()
}

pub(super) fn draw(
    mut ui: Ui,
    (level, hero): (Single<&Level>, Single<&Character, With<Hero>>),
    (run, saved): (Res<Run>, Res<Saved>),
) {
    let size = ui.view.size.floor();
    let middle = (size.x / 2.0).floor();
    draw_belongings(&mut ui.canvas, &run, hero.shields);

    let beaten = run.to_beat() > 0 && run.score() > run.to_beat();
    let right = size.x - 27.0;
    ui.canvas.text(
        &run.score().to_string(),
        Vec2::new(right, 13.0),
        Pen::new(if beaten { GOLD } else { WHITE }).big().right(),
    );
    let (measure, amount) = progress(&run);
    let best = (run.to_beat() > 0)
        .then(|| if beaten { "New best!".into() } else { format!("Best {}", run.to_beat()) });
    let help = run.assisted.then(|| if run.autopilot { "Autopilot" } else { "Assisted" }.into());
    let lines = [(Some(format!("{measure} {amount}")), WHITE), (best, GOLD), (help, GOLD)];
    for (row, (line, colour)) in
        lines.into_iter().filter_map(|(line, colour)| Some((line?, colour))).enumerate()
    {
        ui.canvas.text(
            &line,
            Vec2::new(size.x - 7.0, 31.0 + row as f32 * 11.0),
            Pen::new(colour).right(),
        );
    }

    let pause = Rect::new(size.x - 22.0, 5.0, size.x - 5.0, 22.0);
    ui.canvas.frame(Frame::Button, pause);
    for x in [-2.5, 2.5] {
        ui.canvas.fill(
            Layer::Screen,
            Rect::from_center_size(pause.center() + Vec2::X * x, Vec2::new(2.0, 7.0)),
            WHITE,
        );
    }
    if ui.clicked(pause) {
        ui.go(Screen::Paused);
    }

    let first = run.age < BANNER_SECONDS;
    let banner = match run.phase {
        Phase::Playing if hero.is_waiting() => Some(("Ready?".into(), "Move to go on")),
        Phase::Playing if first => Some((run.game.title().into(), run.game.goal())),
        Phase::Cheering => Some((format!("Level {} clear!", run.stage + 1), "")),
        _ => None,
    };
    if let Some((heading, line)) = banner {
        let y = 18.0 - (1.0 - run.phase_age / 0.25).max(0.0).powi(2) * 60.0;
        ui.canvas.text(&heading, Vec2::new(middle, y), Pen::new(GOLD).big());
        ui.canvas.text(line, Vec2::new(middle, y + 18.0), Pen::new(WHITE));
    }
    // The hints come back for a player who has stopped, perhaps to wonder.
    let idle =
        hero.state().is_some_and(|state| state.ground_ticks > 180 && state.velocity.x == 0.0);
    if run.age < HINT_SECONDS || idle {
        let hints = control_hints(&run, &level, &saved, ui.menu.gamepad);
        ui.hints(&hints);
    }
}

fn draw_belongings(canvas: &mut Canvas, run: &Run, shields: u32) {
    let mut at = Vec2::new(13.0, 13.0);
    if run.game.hearts() > 1 {
        for heart in 0..run.game.hearts() {
            let frame = if heart < run.hearts { 3 } else { 4 };
            canvas.sprite(Layer::Screen, Sheet::Power, frame, at + Vec2::X * heart as f32 * 13.0);
        }
        at.y += 15.0;
    }
    let magnet = run.magnet.ceil() as u32;
    for (sheet, frame, count) in
        [(Sheet::Coin, 0, run.coins), (Sheet::Power, 0, shields), (Sheet::Power, 1, magnet)]
    {
        if count > 0 || sheet == Sheet::Coin {
            canvas.sprite(Layer::Screen, sheet, frame, at);
            canvas.text(&count.to_string(), at + Vec2::X * 10.0, Pen::new(WHITE).left());
            at.y += 16.0;
        }
    }
}

/// A few lines in a box, whose top has its middle at `top`.
fn draw_message(canvas: &mut Canvas, text: &str, top: Vec2, room: f32) {
    let lines = canvas.wrap(text, room - 40.0);
    let half = lines.iter().map(|line| canvas.text_width(line)).fold(0.0, f32::max) / 2.0 + 8.0;
    canvas.frame(
        Frame::Panel,
        Rect::new(top.x - half, top.y, top.x + half, top.y + lines.len() as f32 * 11.0 + 9.0),
    );
    for (row, line) in lines.iter().enumerate() {
        canvas.text(line, top + Vec2::Y * (9.0 + row as f32 * 11.0), Pen::new(WHITE));
    }
}

pub(super) fn notice(
    mut notice: ResMut<Notice>,
    mut canvas: ResMut<Canvas>,
    view: Res<View>,
    time: Res<Time>,
) {
    notice.age += time.delta_secs();
    if !notice.text.is_empty() && notice.age < 1.0 + notice.text.len() as f32 * 0.08 {
        draw_message(
            &mut canvas,
            &notice.text,
            Vec2::new(view.size.x / 2.0, 62.0).floor(),
            view.size.x,
        );
    }
}

/// Covers the change from one level to the next.
pub(super) fn curtain(
    (run, view, time): (Res<Run>, Res<View>, Res<Time>),
    mut canvas: ResMut<Canvas>,
    level: Single<&LevelState>,
    mut cover: Local<f32>,
) {
    let closing = if run.phase == Phase::Cheering { (run.phase_age - 1.2) / 0.3 } else { 0.0 };
    *cover = if run.phase == Phase::Loading && level.error().is_none() {
        1.0
    } else {
        (*cover - time.delta_secs() / 0.25).max(closing)
    };
    // Slats that widen until they meet.
    let screen = view.screen();
    for slat in (0..(screen.height() / 24.0) as u32 + 1).filter(|_| *cover > 0.0) {
        let middle = Vec2::new(screen.center().x, slat as f32 * 24.0 + 12.0);
        canvas.fill(
            Layer::Screen,
            Rect::from_center_size(middle, Vec2::new(screen.width(), *cover * 25.0)),
            DARK,
        );
    }
}
