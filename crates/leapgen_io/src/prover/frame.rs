//! The edges of the picture, which no route may cheat by leaving.

use std::ops::Range;

use leapgen_core::things::Thing;
use leapgen_core::{Area, Chunk, DVec2, Error, Grid, IVec2, ItemKind, Tile};
use leapgen_motion::{Body, Controller, Level, Scene, Solver};

use crate::limits;

/// The rows over the picture that a route may use, and how far outside it a thing may go.
const SKY: i32 = 48;
/// In a level of fewer rows, a wall is likely drawn without the air over it.
pub(super) const WALLED_ROWS: i32 = 8;
/// From how far a route may have to time its jump to something that moves, in tiles.
const FORESIGHT: f32 = 10.0;
/// The widest and thickest that a floating platform in the top row is.
const ISLAND: IVec2 = IVec2::new(8, 2);

#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub(super) size: IVec2,
    /// The columns whose wall or roof goes on upward, left to right.
    endless: Vec<Range<i32>>,
}

fn blocks(tile: Tile) -> bool {
    tile.is_solid() || tile.is_hazard()
}

impl Frame {
    pub(super) fn around(chunk: &Chunk) -> Result<Self, Error> {
        let size = chunk.tiles.size();
        if chunk.tiles.origin() != IVec2::ZERO || size.min_element() == 0 {
            return Err(Error::invalid("", "the level has no cell at (0, 0)"));
        }
        check_size(size + IVec2::Y * SKY)?;
        let is_shut = |x: i32, down: i32| blocks(chunk.tiles.get(IVec2::new(x, size.y - 1 - down)));
        let mut endless: Vec<Range<i32>> = Vec::new();
        for x in (0..size.x).filter(|&x| is_shut(x, 0)) {
            match endless.last_mut().filter(|run| run.end == x) {
                Some(run) => run.end += 1,
                None => endless.push(x..x + 1),
            }
        }
        endless.retain(|run| {
            let is_open = |x, rows| (1..rows).any(|down| !is_shut(x, down));
            let is_roof = 2 * run.len() as i32 > size.x && run.clone().any(|x| is_open(x, size.y));
            let floats = run.start > 0 && run.end < size.x && run.len() as i32 <= ISLAND.x;
            let is_island = floats && run.clone().all(|x| is_open(x, ISLAND.y + 1));
            is_roof && size.y > 2 || size.y >= WALLED_ROWS && !is_island
        });
        Ok(Self { size, endless })
    }

    /// Whether a cell is beside the picture, or in a wall over it.
    pub(super) fn is_shut(&self, cell: IVec2) -> bool {
        let run = self.endless.get(self.endless.partition_point(|run| run.end <= cell.x));
        !(0..self.size.x).contains(&cell.x)
            || cell.y >= self.size.y && run.is_some_and(|run| run.contains(&cell.x))
    }

    /// As a text editor counts.
    pub(super) fn place(&self, position: DVec2) -> String {
        let (cell, size) = (position.floor().as_ivec2(), self.size);
        format!("row {}, column {} of {}", (size.y - cell.y).max(0), cell.x + 1, size.x)
    }

    /// Says that a wall has no top, unless it only closes a side or is a roof over all.
    pub(super) fn warning(&self) -> Option<String> {
        let inner = self.endless.iter().find(|run| run.start > 0 && run.end < self.size.x)?;
        Some(format!(
            "what reaches the top row, as in column {}, is a wall with no top; draw air over it if \
             it has one",
            inner.start + 1
        ))
    }

    /// Says where a route passes over something whose top the picture may not show.
    pub(super) fn overflight(&self, level: &Level) -> Option<String> {
        let chunk = level.chunks.first()?;
        let is_over = |at: &&DVec2| {
            let top = IVec2::new(at.x as i32, self.size.y - 1);
            at.y > f64::from(self.size.y) && blocks(chunk.tiles.get(top)) && self.size.y > 2
        };
        let column = chunk.proof.as_ref()?.path.iter().find(is_over)?.x as i32 + 1;
        Some(format!("the route goes over the top row, in column {column}"))
    }

    /// The chunk between two walls, and with room for all that moves in it.
    pub(super) fn hold(&self, mut chunk: Chunk) -> Result<Chunk, Error> {
        (chunk.walls.left, chunk.walls.right) = (true, true);
        let met =
            chunk.items.iter().filter(|it| matches!(it.kind, ItemKind::Goal | ItemKind::Enemy));
        let sweeps = (met
            .map(|it| (it.position, it.patrol.sweep(Area::around(it.position, it.size)))))
        .chain(chunk.platforms.iter().map(|it| {
            (DVec2::new(it.x, it.y), it.patrol.sweep(it.area(0).moved(-it.patrol.offset(0.0))))
        }))
        .chain(chunk.things.iter().map(|it| (it.position, it.sweep())));
        let (mut all, farthest) = (chunk.area(), chunk.area().grown(SKY.into()));
        for (position, sweep) in sweeps {
            if !(farthest.contains(sweep.min) && farthest.contains(sweep.max)) {
                let place = self.place(position);
                let cause =
                    format!("the object at {place} goes over {SKY} tiles outside the level");
                return Err(Error::invalid("", cause));
            }
            // A chunk may be overhung by a tile.
            all = Area { min: all.min.min(sweep.min + 1.0), max: all.max.max(sweep.max - 1.0) };
        }
        check_size(all.size().ceil().as_ivec2())?;
        grow(&mut chunk, all);
        Ok(chunk)
    }

    /// What is searched: the chunk without what cannot change a route, under the endless walls.
    ///
    /// Those kill, so that a route never leans on one, and plays the same without them.
    pub(super) fn course(&self, chunk: &Chunk, body: Body) -> Chunk {
        let mut course = chunk.clone();
        course.items.retain(|item| matches!(item.kind, ItemKind::Goal | ItemKind::Enemy));
        // The solver keeps its slack from what is timed only in a chunk that has a beat.
        course.beat = course.beat.max(1);
        // A top wall would rise with it.
        if !self.endless.is_empty() && !chunk.walls.top {
            grow(&mut course, Area::of_cells(IVec2::ZERO, self.size + IVec2::Y * SKY));
        }
        for run in &self.endless {
            let (corner, size) = (self.size.with_x(run.start), IVec2::new(run.len() as i32, SKY));
            course.tiles.fill(corner, size, Tile::Solid);
            let mut harm = Thing::default();
            (harm.position, harm.size) = (Area::of_cells(corner, size).center(), size.as_vec2());
            harm.size.x += 4.0 * body.gap() as f32 + 0.125;
            course.things.push(harm);
        }
        course
    }

    /// A solver that goes neither round the picture nor under it.
    pub(super) fn solver<'a>(
        &self,
        controller: &'a dyn Controller,
        course: &'a [&'a Chunk],
    ) -> Solver<'a> {
        let bounds = Area::of_cells(IVec2::ZERO, self.size + IVec2::Y * SKY);
        Solver::new(controller, Scene::new(course)).within(bounds).foresight(FORESIGHT)
    }
}

fn check_size(size: IVec2) -> Result<(), Error> {
    match size.as_dvec2().element_product() <= limits::CELLS as f64 {
        true => Ok(()),
        false => Err(Error::invalid(
            "",
            format!("with its sky, the level is over the limit of {} cells", limits::CELLS),
        )),
    }
}

/// Adds air to a chunk until it holds `area`.
pub(super) fn grow(chunk: &mut Chunk, area: Area) {
    let all = chunk.area().union(&area);
    if all != chunk.area() {
        let origin = all.min.floor().as_ivec2();
        let mut tiles = Grid::new(origin, all.max.ceil().as_ivec2() - origin);
        chunk.tiles.iter().for_each(|(cell, tile)| tiles.set(cell, tile));
        chunk.tiles = tiles;
    }
}
