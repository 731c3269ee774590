//! Tracks to test on: generated, or drawn by hand.

use std::sync::Arc;

use leapgen_core::{Area, Chunk, DVec2, IVec2, Item, ItemKind, Settings, State, Tile, Vec2, View};
use leapgen_hopper::Hopper;
use leapgen_motion::{Frontier, Level, Platformer, Recipe};

pub fn recipe(change: impl FnOnce(&mut Hopper)) -> Recipe {
    Recipe::new(Hopper::default().with(change), Platformer::default()).unwrap()
}

pub fn hopper(recipe: &Recipe) -> &Hopper {
    recipe.generator().get().unwrap()
}

pub fn chunks(level: &Level) -> Vec<&Chunk> {
    level.chunks.iter().map(Arc::as_ref).collect()
}

/// The level with a tile in each cell where a thing is ever a floor.
pub fn paved(mut level: Level) -> Level {
    let forgiveness = Vec2::X * 2.0 * hopper(&level.recipe).movement.forgiveness;
    for chunk in level.chunks.iter_mut().map(Arc::make_mut) {
        for floor in chunk.things.iter().filter(|it| it.role.is_floor()) {
            let feet = |cell: IVec2| Area::around(cell.as_dvec2() + 0.5, forgiveness);
            let holds =
                |&cell: &IVec2| (0..chunk.beat).any(|tick| floor.hits(tick.into(), feet(cell)));
            for cell in floor.sweep().grown(0.5).cells().filter(holds) {
                chunk.tiles.set(cell, Tile::Solid);
            }
        }
    }
    level
}

/// The next `count` chunks at a frontier.
pub fn grow(recipe: &Recipe, frontier: &mut Frontier, count: usize) -> Vec<Chunk> {
    let next = |_| {
        let chunk = recipe.next_chunk(frontier).finish().unwrap();
        frontier.push(Arc::new(chunk.clone()));
        chunk
    };
    (0..count).map(next).collect()
}

pub fn cell(position: DVec2) -> IVec2 {
    position.floor().as_ivec2()
}

/// A chunk from rows of text, the nearest first. The hopper starts on `S`.
pub fn drawn(rows: &str) -> Chunk {
    let rows: Vec<&str> = rows.split_whitespace().collect();
    let mut chunk = Chunk::new(IVec2::ZERO, IVec2::new(rows[0].len() as i32, rows.len() as i32));
    chunk.view = View::Above;
    for (y, row) in (0..).zip(rows) {
        for (x, symbol) in (0..).zip(row.chars()).filter(|&(_, symbol)| symbol != '-') {
            chunk.tiles.set(IVec2::new(x, y), Tile::Solid);
            if symbol == 'S' {
                chunk.start = State::at_rest(IVec2::new(x, y).as_dvec2() + 0.5);
            }
        }
    }
    chunk
}

pub fn with_boost(mut chunk: Chunk, at: (i32, i32), leap: (i32, i32), risky: bool) -> Chunk {
    chunk.items.push(Item::in_cell(ItemKind::Boost { leap: leap.into(), risky }, at.into()));
    chunk
}

/// Each boost's tile, its leap, and whether it is risky.
pub fn boosts(chunks: &[&Chunk]) -> Vec<(IVec2, IVec2, bool)> {
    let boost = |item: &Item| match item.kind {
        ItemKind::Boost { leap, risky } => Some((cell(item.position), leap, risky)),
        _ => None,
    };
    chunks.iter().flat_map(|chunk| &chunk.items).filter_map(boost).collect()
}
