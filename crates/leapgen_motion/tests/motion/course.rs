//! Small levels drawn as text.

use leapgen_core::{Chunk, DVec2, IVec2, Item, ItemKind, State, Tape, Tile};
use leapgen_motion::{Controller, Event, Platformer, Run, Scene};

/// `S` is the start; `o`, `E` and `F` are a coin, an enemy and the goal.
pub fn course_at(origin: IVec2, picture: &str) -> Chunk {
    let rows: Vec<&str> = picture.split_whitespace().rev().collect();
    let mut chunk = Chunk::new(origin, IVec2::new(rows[0].len() as i32, rows.len() as i32));
    for (y, row) in (0..).zip(rows) {
        for (x, symbol) in (0..).zip(row.chars()) {
            let cell = origin + IVec2::new(x, y);
            chunk.tiles.set(cell, Tile::from_symbol(symbol).unwrap_or_default());
            match symbol {
                'S' => {
                    chunk.start =
                        Platformer::default().body().standing(cell.as_dvec2() + DVec2::X * 0.5)
                }
                'o' => chunk.items.push(Item::in_cell(ItemKind::Coin, cell)),
                '?' => chunk.items.push(Item::in_cell(ItemKind::PowerUp, cell)),
                'E' => chunk.items.push(Item::standing(ItemKind::Enemy, cell)),
                'F' => chunk.items.push(Item::standing(ItemKind::Goal, cell)),
                _ => {}
            }
            chunk.last |= symbol == 'F';
        }
    }
    chunk.tiles.join_slopes();
    chunk
}

pub fn course(picture: &str) -> Chunk {
    course_at(IVec2::ZERO, picture)
}

pub fn flat(width: usize) -> Chunk {
    course(&format!("S{} {}", "-".repeat(width - 1), "X".repeat(width)))
}

pub struct Played {
    pub states: Vec<State>,
    pub events: Vec<Event>,
    pub end: State,
}

impl Played {
    pub fn rise(&self, from: &Chunk) -> f64 {
        self.states.iter().map(|state| state.position.y - from.start.position.y).fold(0.0, f64::max)
    }
}

pub fn play_in(controller: &dyn Controller, scene: Scene<'_>, mut run: Run, tape: &str) -> Played {
    let (mut states, mut events) = (Vec::new(), Vec::new());
    for &input in tape.parse::<Tape>().unwrap().iter() {
        run.step_with(controller, scene, input, &mut |event| events.push(event));
        states.push(run.state);
    }
    Played { states, events, end: run.state }
}

pub fn play(controller: &dyn Controller, chunk: &Chunk, tape: &str) -> Played {
    play_in(controller, Scene::new(&[chunk]), Run::new(chunk.start), tape)
}
