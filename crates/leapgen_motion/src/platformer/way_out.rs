//! Whether a drop through a plank could shut a character in.
//!
//! Generators answer for the places that are open to the sky. A plank may be the only way into the
//! cells under cover of it, and no generator need know that the character drops. So each floor
//! there must have a way out by the plainest of moves: walking, falling and jumping straight up.
//! Only the plank's own chunk is looked at, so the answer does not change as the level grows.

use std::collections::HashSet;

use leapgen_core::{Area, Chunk, IVec2, Tile};

use crate::{Body, Scene};

/// The most cells that are looked at. A larger hollow is not dropped into.
const LARGEST: usize = 4096;

/// The cells under a plank. The body is in a cell when its bottom left corner is.
struct Hollow<'a> {
    chunk: &'a Chunk,
    size: IVec2,
    jump: i32,
    /// The plank's row.
    row: i32,
}

/// Whether a body that jumps `jump` rows can get out from wherever a drop through `plank` takes it.
pub(super) fn has_way_out(scene: Scene<'_>, body: Body, jump: i32, plank: IVec2) -> bool {
    let Some(chunk) = scene.chunks.iter().find(|chunk| chunk.tiles.contains(plank)) else {
        return false;
    };
    let hollow = Hollow { chunk, size: body.cells(), jump, row: plank.y };
    let entries = (0..hollow.size.x).map(|left| plank - IVec2::X * left);
    let covered = search(entries.filter(|&cell| hollow.fits(cell)), |cell| {
        let steps = [IVec2::NEG_Y, IVec2::X, IVec2::NEG_X].map(|step| cell + step);
        steps.into_iter().filter(|&to| hollow.fits(to) && !hollow.is_out(to)).collect()
    });
    let Some(covered) = covered else { return false };
    let escapes = |cell: IVec2| {
        let reached = search([cell], |cell| hollow.moves(cell));
        reached.is_some_and(|all| all.into_iter().any(|cell| hollow.is_out(cell)))
    };
    covered.into_iter().filter(|&cell| hollow.stands(cell)).all(escapes)
}

/// Every cell that `next` leads to from `start`, unless there are too many.
fn search(
    start: impl IntoIterator<Item = IVec2>,
    next: impl Fn(IVec2) -> Vec<IVec2>,
) -> Option<HashSet<IVec2>> {
    let (mut open, mut seen): (Vec<IVec2>, _) = (start.into_iter().collect(), HashSet::new());
    while let Some(cell) = open.pop().filter(|_| seen.len() <= LARGEST) {
        if seen.insert(cell) {
            open.extend(next(cell));
        }
    }
    (seen.len() <= LARGEST).then_some(seen)
}

/// A slope counts as a whole block, since nothing gets through its cell from behind or below.
fn is_ground(tile: Tile) -> bool {
    tile.is_solid() || tile.slope().is_some()
}

impl Hollow<'_> {
    fn fits(&self, cell: IVec2) -> bool {
        let area = Area::of_cells(cell, self.size);
        !area.cells().any(|cell| is_ground(self.chunk.tiles.get(cell)))
            && !self.chunk.walls.blocks(self.chunk.area()).any(|wall| wall.overlaps(&area))
    }

    fn stands(&self, cell: IVec2) -> bool {
        let chunks = [self.chunk];
        let scene = Scene::new(&chunks);
        let mut under = (0..self.size.x).map(|x| cell + IVec2::new(x, -1));
        under.any(|cell| is_ground(scene.tile(cell)) || scene.is_plank(cell))
    }

    /// Whether a body there is back above the plank, dead, in another chunk, or anywhere that it
    /// could have fallen to past the plank.
    fn is_out(&self, cell: IVec2) -> bool {
        let tiles = &self.chunk.tiles;
        let open = |y: i32| {
            let over = cell.with_y(y);
            self.fits(over) && !self.stands(over)
        };
        cell.y > self.row
            || !tiles.contains(cell)
            || tiles.get(cell).is_hazard()
            || (cell.y + 1..=self.row + 1).all(open)
    }

    /// The cells one plain move away.
    fn moves(&self, cell: IVec2) -> Vec<IVec2> {
        if self.is_out(cell) {
            return Vec::new();
        } else if !self.stands(cell) {
            return vec![cell - IVec2::Y];
        }
        let column = (0..=self.jump).map(|up| cell + IVec2::Y * up).take_while(|&it| self.fits(it));
        let around = column.flat_map(|at| [at, at + IVec2::X, at - IVec2::X]);
        around.filter(|&to| self.fits(to) && (to.y == cell.y || self.stands(to))).collect()
    }
}
