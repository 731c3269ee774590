//! The cells of a room that are left to the generator.

use std::pin::Pin;

use leapgen_core::{Area, Grid, IVec2, LevelRng, Tile};

use super::Layout;

/// Cells of a room that a generator fills.
pub struct Gap {
    /// The rectangle that holds them.
    pub area: Area,
    /// Which of the room's cells they are.
    pub cells: Grid<bool>,
    /// Where the character stands before them.
    pub from: IVec2,
    /// Where it is to stand after them.
    pub to: IVec2,
}

/// The work of filling a [`Gap`].
pub type Filling<'a> = Pin<Box<dyn Future<Output = ()> + Send + 'a>>;

/// A generator's way of filling a [`Gap`].
pub trait Filler: Send + Sync {
    /// Lays tiles and items in the gap's cells alone. It must depend on nothing but the settings,
    /// the character and its arguments. The solver judges the result.
    fn fill<'a>(
        &'a self,
        layout: &'a mut Layout,
        gap: &'a Gap,
        rng: &'a mut LevelRng,
    ) -> Filling<'a>;
}

/// The cells of a room of `size`, in patches that hang together, from left to right.
pub(super) fn patches(mut all: Vec<IVec2>, size: IVec2) -> Vec<Vec<IVec2>> {
    let mut open = Grid::<bool>::new(IVec2::ZERO, size);
    all.sort_by_key(|cell| (cell.x, cell.y));
    all.iter().for_each(|&cell| open.set(cell, true));
    let patch = |first: IVec2| {
        let (mut cells, mut next) = (Vec::new(), vec![first]);
        while let Some(cell) = next.pop() {
            if open.get(cell) {
                open.set(cell, false);
                cells.push(cell);
                next.extend([IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|it| cell + it));
            }
        }
        cells
    };
    all.into_iter().map(patch).filter(|cells| !cells.is_empty()).collect()
}

impl Gap {
    /// Its ends are the floors that touch it and are nearest to the room's own.
    pub(super) fn between_floors(patch: Vec<IVec2>, layout: &Layout) -> Option<Self> {
        let (tiles, mut cells) = (&layout.tiles, Grid::new(IVec2::ZERO, layout.size()));
        patch.iter().for_each(|&cell| cells.set(cell, true));
        let area =
            patch.iter().map(|&it| Area::of_cells(it, IVec2::ONE)).reduce(|a, b| a.union(&b))?;
        let stands = |cell: &IVec2| {
            tiles.get(cell - IVec2::Y).is_floor()
                && matches!(tiles.get(*cell), Tile::Empty | Tile::Ladder)
                && Area::of_cells(cell - IVec2::new(1, 1), IVec2::new(3, 2))
                    .cells()
                    .any(|it| cells.get(it))
        };
        let nearest = |end: IVec2| {
            area.grown(1.0).cells().filter(stands).min_by_key(|cell| cell.distance_squared(end))
        };
        let (from, to) =
            (nearest(IVec2::Y * layout.entry)?, nearest(IVec2::new(layout.size().x, layout.exit))?);
        Some(Self { area, cells, from, to })
    }
}
