//! The title screen with a card for each game, and the choices before the path-first game.

use bevy::prelude::*;

use super::Screen;
use super::menu::Ui;
use crate::draw::{DARK, Frame, GOLD, Layer, PALE, Pen, Sheet, WHITE};
use crate::game::{Game, MoveSet, Run, Skin, Start};
use crate::storage::Saved;

const CARD: Vec2 = Vec2::new(96.0, 72.0);
const GAP: f32 = 6.0;
/// The rows of a card's picture that show.
const PICTURE: [f32; 2] = [9.0, 61.0];
/// How far each letter of the logo is from the next.
const LOGO_ADVANCES: [f32; 7] = [27.0, 28.0, 31.0, 31.0, 31.0, 28.0, 36.0];
/// How long a card has the focus before its game plays behind.
const DWELL: f32 = 0.45;

pub(super) fn title(
    mut ui: Ui,
    (run, saved, time): (Res<Run>, Res<Saved>, Res<Time>),
    (mut starts, mut exit): (MessageWriter<Start>, MessageWriter<AppExit>),
    mut dwelt: Local<f32>,
) {
    let size = ui.view.size.floor();
    let middle = (size.x / 2.0).floor();
    let columns = if size.x >= 4.0 * (CARD.x + GAP) || size.y < 320.0 { 4 } else { 2 };
    let card = CARD.with_x(CARD.x.min((size.x / columns as f32 - GAP).floor()));
    let block = (card + GAP) * Vec2::new(columns as f32, (4 / columns) as f32) - GAP;
    let margin = ((size.y - block.y - 168.0) * 0.15).floor().max(0.0);
    let corner = Vec2::new(middle - block.x / 2.0, size.y - block.y - 24.0 - margin).floor();
    if ui.menu.is_new() {
        ui.menu.focus = run.game as usize;
    }
    draw_logo(&mut ui, Vec2::new(middle, 29.0 + margin), time.elapsed_secs_wrapped());

    let mut goal = "";
    for (index, game) in Game::ALL.into_iter().enumerate() {
        let corner =
            corner + (card + GAP) * Vec2::new((index % columns) as f32, (index / columns) as f32);
        let area = Rect::from_corners(corner, corner + card);
        let (focused, pressed) = ui.widget(area, false);
        draw_card(&mut ui, game, area, focused, saved.best(game, false));
        if focused {
            goal = game.goal();
            *dwelt = if run.game == game { 0.0 } else { *dwelt + time.delta_secs() };
        }
        if pressed && game == Game::Pathfirst {
            ui.go(Screen::Setup);
        } else if pressed {
            starts.write(Start::Play(game));
        } else if focused && *dwelt > DWELL && run.attract {
            starts.write(Start::Attract(game));
        }
    }

    let row = corner.y + block.y + 4.0;
    let (left, right) = if columns == 4 {
        (corner.x, corner.x + block.x)
    } else {
        (middle - 156.0, middle + 156.0)
    };
    let button = |left: f32| Rect::new(left, row, left + 48.0, row + 17.0);
    let choose = if ui.menu.gamepad { "A" } else { "Enter" };
    if ui.menu.focus < Game::ALL.len() {
        let width = ui.canvas.key_cap_width(choose) + 4.0;
        let start =
            Vec2::new(middle - (width + ui.canvas.text_width(goal)) / 2.0, row + 8.0).floor();
        ui.canvas.key_cap(choose, start);
        ui.canvas.text(goal, start + Vec2::X * width, Pen::new(WHITE).left());
    }
    if ui.button(button(left), "Options") {
        ui.go(Screen::Options);
    }
    if ui.button(button(right - 48.0), "Quit") {
        exit.write(AppExit::Success);
    }
}

fn draw_logo(ui: &mut Ui, centre: Vec2, seconds: f32) {
    let mut x = centre.x - LOGO_ADVANCES.iter().sum::<f32>() / 2.0 + 19.0;
    for (letter, advance) in LOGO_ADVANCES.into_iter().enumerate() {
        let beat = (seconds - letter as f32 * 0.09).rem_euclid(3.0) / 0.4;
        let hop = (beat * (1.0 - beat)).max(0.0) * 24.0;
        ui.canvas.sprite(Layer::Screen, Sheet::Logo, letter, Vec2::new(x, centre.y - hop));
        x += advance;
    }
    ui.canvas.text(
        "Endless levels, every one proven beatable",
        centre + Vec2::Y * 26.0,
        Pen::new(WHITE),
    );
}

fn draw_card(ui: &mut Ui, game: Game, area: Rect, focused: bool, best: u32) {
    let lift = Vec2::Y * if focused { 3.0 } else { 0.0 };
    let area = Rect::from_corners(area.min - lift, area.max - lift);
    ui.canvas.frame(if focused { Frame::Chosen } else { Frame::Panel }, area);
    let (source, size) =
        (Sheet::Cards.rect(game as usize), Vec2::new(area.width() - 8.0, PICTURE[1] - PICTURE[0]));
    let from = Vec2::new(source.center().x - size.x / 2.0, PICTURE[0]).floor();
    let picture = Rect::from_corners(area.min + 4.0, area.min + 4.0 + size);
    ui.canvas.fill(Layer::Screen, picture.inflate(1.0), DARK);
    let quad =
        ui.canvas.part(Layer::Screen, Sheet::Cards, Rect::from_corners(from, from + size), picture);
    quad.tint(if focused { Color::WHITE } else { Color::srgb(0.86, 0.84, 0.92) });
    let caption = Vec2::new(area.center().x, area.max.y - 9.0).floor();
    ui.canvas.text(game.title(), caption, Pen::new(if focused { DARK } else { WHITE }));
    if best > 0 {
        ui.canvas.text(
            &format!("Best {best}"),
            picture.min + Vec2::new(3.0, 6.0),
            Pen::new(GOLD).left(),
        );
    }
}

pub(super) fn setup(mut ui: Ui, mut saved: ResMut<Saved>, mut starts: MessageWriter<Start>) {
    let (saved, game) = (&mut *saved, Game::Pathfirst);
    let before = (saved.moves, saved.skin);
    let mut rows = ui.panel(game.title(), 190.0, 4.8);
    if ui.button(rows.take(), "Play") {
        starts.write(Start::Play(game));
    }
    ui.pick(rows.take(), "Moves", &mut saved.moves, &MoveSet::NAMED);
    ui.canvas.text(saved.moves.help(), rows.take_share(0.8).center().floor(), Pen::new(PALE));
    ui.pick(rows.take(), "Skin", &mut saved.skin, &Skin::NAMED);
    if ui.button(rows.take(), "Back") || ui.menu.back {
        ui.go(Screen::Title);
    }
    if before != (saved.moves, saved.skin) {
        starts.write(Start::Attract(game));
    }
    ui.menu_hints();
}
