//! Learning a config from example levels.

use std::collections::HashMap;

use leapgen_core::{Chunk, Error, IVec2, ItemKind, Tile};
use leapgen_motion::{Body, leftmost_start};

use crate::picture::{COIN, LARGEST};
use crate::validate::MOST_PIECES;
use crate::{Decoration, Terrain, TerrainPiece};

/// Numbers things in the order in which they are first seen.
struct Catalogue<T> {
    things: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T: Clone + Eq + std::hash::Hash> Catalogue<T> {
    fn new() -> Self {
        Self { things: Vec::new(), numbers: HashMap::new() }
    }

    fn number(&mut self, thing: T) -> usize {
        *self.numbers.entry(thing).or_insert_with_key(|thing| {
            self.things.push(thing.clone());
            self.things.len() - 1
        })
    }
}

impl Terrain {
    /// A terrain whose pieces are the columns of some example levels.
    ///
    /// Each column follows the `order` columns before it, from 1 to 3, as often as it does in the
    /// examples: a piece is one column, and its name lists those that lead up to it. The end of an
    /// example leads to the start of any. Enemies are learned as a density.
    pub fn learn(examples: &[Chunk], order: usize) -> Result<Self, Error> {
        if !(1..=3).contains(&order) {
            return Err(Error::invalid("order", format!("{order} is outside 1 to 3")));
        }
        let (mut columns, mut states) = (Catalogue::new(), Catalogue::new());
        let mut walks: Vec<Vec<usize>> = Vec::new();
        for (index, example) in examples.iter().enumerate() {
            let bad = |cause: String| Error::invalid(format!("examples[{index}]"), cause);
            let level: Vec<usize> = read_columns(example).map(|it| columns.number(it)).collect();
            if level.len() <= order {
                return Err(bad(format!("it needs more than {order} columns for order {order}")));
            }
            if level.iter().any(|&column| columns.things[column].len() > LARGEST) {
                return Err(bad(format!("it is over {LARGEST} tiles high")));
            }
            walks.push(level.windows(order).map(|window| states.number(window.to_vec())).collect());
        }
        let count = states.things.len();
        if count > MOST_PIECES {
            let cause = format!(
                "the examples have {count} different runs of {order} columns, and the limit is \
                 {MOST_PIECES}: use a lower order or fewer examples"
            );
            return Err(Error::invalid("order", cause));
        }
        let ground = examples.iter().filter_map(starting_height).max();
        let ground = ground.ok_or_else(|| Error::invalid("", "no example has a place to stand"))?;

        let (mut start, mut transitions) = (vec![0.0; count], vec![vec![0.0; count]; count]);
        for walk in &walks {
            start[walk[0]] += 1.0;
            walk.windows(2).for_each(|pair| transitions[pair[0]][pair[1]] += 1.0);
            let last = &mut transitions[walk[walk.len() - 1]];
            walks.iter().for_each(|next| last[next[0]] += 1.0 / walks.len() as f32);
        }
        let piece = |state: &Vec<usize>| {
            let name: Vec<String> = state.iter().map(|column| (column + 1).to_string()).collect();
            let picture =
                columns.things[state[order - 1]].iter().rev().map(char::to_string).collect();
            TerrainPiece {
                name: name.join("-"),
                picture,
                entry: ground,
                exit: ground,
                ..TerrainPiece::default()
            }
        };
        let items = examples.iter().flat_map(|example| &example.items);
        let enemies = items.filter(|item| item.kind == ItemKind::Enemy).count() as f32;
        let length: i32 = examples.iter().map(|example| example.tiles.size().x).sum();
        Ok(Self {
            pieces: states.things.iter().map(piece).collect(),
            start,
            transitions,
            difficulty: 1.0.into(),
            enemies: ((enemies * 1000.0 / length as f32).round() / 10.0).min(20.0).into(),
            arc_coins: 0.0.into(),
            start_height: ground as u32,
            lowest: ground as u32,
            highest: ground as u32,
            decorations: [("nothing", 0), ("grass", 1), ("shrub", 1), ("flower", 1)]
                .map(|(name, width)| Decoration::new(name, width, 1))
                .into(),
            emissions: vec![vec![0.85, 0.08, 0.04, 0.03]; count],
            biomes: Vec::new(),
            ..Self::default()
        })
    }
}

/// Each column's symbols from the bottom up, without the sky.
fn read_columns(example: &Chunk) -> impl Iterator<Item = Vec<char>> {
    let (origin, size) = (example.tiles.origin(), example.tiles.size());
    let column =
        |x| (0..size.y).map(|y| example.tiles.get(origin + IVec2::new(x, y)).symbol()).collect();
    let mut columns: Vec<Vec<char>> = (0..size.x).map(column).collect();
    for coin in example.items.iter().filter(|item| item.kind == ItemKind::Coin) {
        let cell = coin.position.floor().as_ivec2();
        if example.tiles.contains(cell) && example.tiles.get(cell) == Tile::Empty {
            columns[(cell.x - origin.x) as usize][(cell.y - origin.y) as usize] = COIN;
        }
    }
    columns.into_iter().map(|mut column| {
        let top = column.iter().rposition(|&symbol| symbol != Tile::Empty.symbol());
        column.truncate(top.unwrap_or(0) + 1);
        column
    })
}

fn starting_height(example: &Chunk) -> Option<i32> {
    let start = leftmost_start(Body::new(0.5, 0.5), example)?;
    Some(start.position.y.floor() as i32 - example.tiles.origin().y)
}
