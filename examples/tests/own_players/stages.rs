//! Small levels for one thing each.

use bevy_leapgen::data::things::{Thing, Things};
use bevy_leapgen::data::{Chunk, DVec2, IVec2, Input};
use bevy_leapgen::io::{Legend, TextLevel, read_drawn_level};
use bevy_leapgen::motion::{self, Recipe};
use bevy_leapgen::prelude::*;

use super::cast::{Game, RATE, Role};

/// The rows, each with its last symbol repeated to 80 columns, under ten rows of air.
pub fn drawing(rows: &[&str]) -> TextLevel {
    let padded = |row: &&str| format!("{row}{}\n", row[row.len() - 1..].repeat(80 - row.len()));
    let text: String = ["-"; 10].iter().chain(rows).map(padded).collect();
    read_drawn_level("stage.txt", text.as_bytes(), &Legend::default(), &|_| unreachable!()).unwrap()
}

/// A game that has started in these rows, which need no route. The `S` of a row starts it.
pub fn built(role: &Role, rows: &[&str], change: impl FnOnce(&mut Chunk)) -> Game {
    let (row, column) =
        rows.iter().rev().enumerate().find_map(|(y, it)| Some((y, it.find('S')?))).unwrap();
    let rows: Vec<String> = rows.iter().map(|row| row.replace('S', "-")).collect();
    let mut chunk = drawing(&rows.iter().map(String::as_str).collect::<Vec<_>>()).chunk;
    let character = Platformer::default().with(|it| it.tick_rate = RATE as u32);
    let recipe = Recipe::new(DrawnLevel::default(), character).unwrap();
    let cell = IVec2::new(column as i32, row as i32).as_dvec2();
    chunk.start = recipe.controller().body().standing(cell + DVec2::X / 2.0);
    change(&mut chunk);
    let mut level = Level::new(DrawnLevel::default());
    level.play(motion::Level::unproven(recipe, 0, vec![chunk]));
    let mut game = Game::new(role, level, role.fps);
    game.start().unwrap();
    game.frames(Input::NONE, 8);
    game
}

/// One of a stock kind, with the middle of its top at a point.
pub fn thing(kind: &str, x: f64, top: f64) -> Thing {
    let mut thing = Things::default().kind(kind).unwrap().thing(kind, RATE as u32, 256);
    thing.position = DVec2::new(x, top - f64::from(thing.size.y) / 2.0);
    thing
}
