//! Turning the routes' claims into a level.
//!
//! Every roll is keyed by its place, not by its turn, so a redone stretch leaves the rest as it was.

mod ground;
mod inhabitants;
mod pickups;
mod rules;
mod surround;

use leapgen_core::{Area, Chunk, Grid, IVec2, LevelRng, Tile, Zone, mix_seed, seeded};
use leapgen_motion::breathe;

pub use rules::{Pit, Skin};

use crate::canvas::Need;
use crate::choice::chance;
use crate::route::{Context, Plan};

/// A chunk that is being dressed.
struct Dresser<'a> {
    context: &'a Context<'a>,
    plan: &'a Plan,
    seed: u64,
    chunk: &'a mut Chunk,
    /// The bottom left cell, and the top right one.
    min: IVec2,
    max: IVec2,
    /// The cells in which an item stands.
    furnished: Grid<bool>,
}

/// Gives a chunk its tiles, items, zones and marks.
pub(crate) async fn dress(context: &Context<'_>, plan: &Plan, seed: u64, chunk: &mut Chunk) {
    let (min, size) = (chunk.tiles.origin(), chunk.tiles.size());
    chunk.zones = zones(context);
    chunk.marks = Grid::new(min, size);
    for x in min.x..min.x + size.x {
        for cell in (min.y..min.y + size.y).map(|y| IVec2::new(x, y)) {
            chunk.marks.set(cell, plan.canvas.mark(cell));
        }
        breathe().await;
    }
    let furnished = Grid::new(min, size);
    let mut dresser = Dresser { context, plan, seed, chunk, min, max: min + size - 1, furnished };
    dresser.build_ground().await;
    dresser.surround().await;
    dresser.place_flags();
    dresser.place_pickups().await;
    dresser.inhabit().await;
}

fn zones(context: &Context<'_>) -> Vec<Zone> {
    let (config, bounds) = (context.config, context.actor.bounds);
    let regions = config.regions.iter().filter_map(|region| {
        let area = Some(region.area().moved(context.corner)).filter(|it| it.overlaps(&bounds))?;
        let area = Area { min: area.min.max(bounds.min), max: area.max.min(bounds.max) };
        Some(Zone::new(area, region.skin.as_ref()?.palette.clone()))
    });
    std::iter::once(Zone::new(bounds, config.skin.palette.clone())).chain(regions).collect()
}

impl Dresser<'_> {
    fn rng(&self, place: IVec2, purpose: &str) -> LevelRng {
        let key = u64::from(place.x as u32) << 32 | u64::from(place.y as u32);
        seeded(mix_seed(self.seed, key), purpose)
    }

    fn roll(&self, place: IVec2, purpose: &str, probability: f32) -> bool {
        chance(&mut self.rng(place, purpose), probability)
    }

    fn tile(&self, cell: IVec2) -> Tile {
        self.chunk.tiles.get(cell)
    }

    fn needs(&self, cell: IVec2, need: Need) -> bool {
        self.plan.canvas.has(cell, need)
    }

    /// Whether a cell is in the chunk, empty, and of no use to any route.
    fn is_spare(&self, cell: IVec2) -> bool {
        self.chunk.tiles.contains(cell)
            && self.tile(cell) == Tile::Empty
            && self.plan.canvas.is_free(cell)
    }

    /// Whether the `rows` cells over this one are empty.
    fn is_clear_above(&self, cell: IVec2, rows: i32) -> bool {
        (1..=rows).all(|up| self.tile(cell + IVec2::Y * up) == Tile::Empty)
    }
}

/// Some cells of one row, side by side.
#[derive(Clone, Copy, PartialEq)]
struct Span {
    row: i32,
    left: i32,
    right: i32,
}

impl Span {
    fn between(a: IVec2, b: IVec2) -> Self {
        Self { row: a.y, left: a.x.min(b.x), right: a.x.max(b.x) }
    }

    /// The runs of this span's cells that pass a test.
    fn runs(self, test: impl Fn(IVec2) -> bool) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        for cell in self.cells().filter(|&cell| test(cell)) {
            match runs.last_mut() {
                Some(run) if run.right + 1 == cell.x => run.right = cell.x,
                _ => runs.push(Self::between(cell, cell)),
            }
        }
        runs
    }

    fn len(self) -> i32 {
        self.right - self.left + 1
    }

    fn first(self) -> IVec2 {
        IVec2::new(self.left, self.row)
    }

    fn middle(self) -> IVec2 {
        IVec2::new(self.left.midpoint(self.right), self.row)
    }

    /// The span less `cells` at each end.
    fn inset(self, cells: i32) -> Self {
        Self { left: self.left + cells, right: self.right - cells, ..self }
    }

    fn cells(self) -> impl Iterator<Item = IVec2> {
        (self.left..=self.right).map(move |x| IVec2::new(x, self.row))
    }
}
