//! A piece's picture: its tiles, its items, and the openings in each of its columns.

use leapgen_core::{Error, Grid, IVec2, ItemKind, Tile};

use crate::TerrainPiece;

/// The most rows, and the most columns.
pub(crate) const LARGEST: usize = 64;

/// The end of an opening that has none.
pub(crate) const FAR: i32 = 1 << 20;

pub(crate) const COIN: char = 'o';
const ENEMY: char = 'E';

/// Heights are over the picture's bottom edge.
pub(crate) struct Picture {
    tiles: Grid<Tile>,
    pub(crate) items: Vec<(IVec2, ItemKind)>,
    /// Lowest first.
    pub(crate) columns: Vec<Vec<Opening>>,
    pub(crate) entry: i32,
    pub(crate) exit: i32,
}

/// A part of a column that a body can be in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Opening {
    pub(crate) low: i32,
    pub(crate) high: i32,
    /// Whether `low` is a floor, and not a hazard or a drop.
    pub(crate) footing: bool,
}

impl Picture {
    pub(crate) fn read(piece: &TerrainPiece) -> Result<Self, Error> {
        let (name, height) = (&piece.name, piece.picture.len());
        let width = piece.picture.first().map_or(0, |row| row.chars().count());
        if !(1..=LARGEST).contains(&width) || height > LARGEST {
            let cause = format!("`{name}` is {width}×{height}, outside 1×1 to {LARGEST}×{LARGEST}");
            return Err(Error::invalid("picture", cause));
        }
        let mut tiles = Grid::new(IVec2::ZERO, IVec2::new(width as i32, height as i32));
        let mut items = Vec::new();
        for (index, row) in piece.picture.iter().enumerate() {
            let bad = |cause: String| Error::invalid(format!("picture[{index}]"), cause);
            let length = row.chars().count();
            if length != width {
                return Err(bad(format!("`{name}` is {width} wide, but this row is {length}")));
            }
            for (x, symbol) in (0..).zip(row.chars()) {
                let cell = IVec2::new(x, (height - 1 - index) as i32);
                match (symbol, Tile::from_symbol(symbol)) {
                    (_, Some(tile)) => tiles.set(cell, tile),
                    (COIN, _) => items.push((cell, ItemKind::Coin)),
                    (ENEMY, _) => items.push((cell, ItemKind::Enemy)),
                    _ => {
                        let known = "the tiles are - X = ? ^ ~ o E";
                        return Err(bad(format!(
                            "`{name}` has `{symbol}` in column {}: {known}",
                            x + 1
                        )));
                    }
                }
                if tiles.get(cell) == Tile::Box {
                    items.push((cell, ItemKind::PowerUp));
                }
            }
        }
        let columns = (0..width as i32).map(|x| openings(&tiles, x)).collect();
        Ok(Self { tiles, items, columns, entry: piece.entry, exit: piece.exit })
    }

    pub(crate) fn size(&self) -> IVec2 {
        self.tiles.size()
    }

    /// Whether a column has a floor at this height.
    pub(crate) fn has_floor(&self, x: usize, height: i32) -> bool {
        self.columns[x].iter().any(|opening| opening.footing && opening.low == height)
    }

    /// Whether the ground is open to the bottom of the level at its left edge.
    pub(crate) fn starts_with_gap(&self) -> bool {
        self.tiles.get(IVec2::ZERO) == Tile::Empty
    }

    /// Draws it with its bottom left cell at `corner`, and carries its last row on downwards.
    pub(crate) fn paint(&self, onto: &mut Grid<Tile>, corner: IVec2) {
        let bottom = onto.origin().y;
        for (cell, tile) in self.tiles.iter() {
            onto.set(corner + cell, tile);
            let beneath = match tile {
                Tile::Solid | Tile::Spikes if cell.y == 0 => Tile::Solid,
                Tile::Water if cell.y == 0 => Tile::Water,
                _ => continue,
            };
            (bottom..corner.y).for_each(|y| onto.set(IVec2::new(corner.x + cell.x, y), beneath));
        }
    }
}

fn openings(tiles: &Grid<Tile>, x: i32) -> Vec<Opening> {
    let tile = |y| tiles.get(IVec2::new(x, y));
    let blocks = |y: &i32| tile(*y).is_solid() || tile(*y).is_hazard();
    let ceiling = |low: i32| (low..tiles.size().y).find(blocks).unwrap_or(FAR);
    let drop = Opening { low: -FAR, high: ceiling(0), footing: false };
    let above = (0..tiles.size().y).filter(|&y| tile(y) != Tile::Empty && !blocks(&(y + 1)));
    let above =
        above.map(|y| Opening { low: y + 1, high: ceiling(y + 1), footing: tile(y).is_floor() });
    (!blocks(&0)).then_some(drop).into_iter().chain(above).collect()
}
