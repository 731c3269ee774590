//! How far each cell is from the exit, round the walls.

use std::collections::VecDeque;

use leapgen_core::{Area, DVec2, Grid, IVec2, Tile};

use crate::{Scene, breathe};

/// The open cells that are mapped above the scene and at its sides.
const MARGIN: f64 = 2.0;

/// The most cells that are mapped. A larger scene is steered through by straight distance.
const MOST_CELLS: f64 = 16e6;

/// The rows that a jump is taken to rise. With the ledge that it ends on, that makes one more.
const JUMP: i32 = 2;
/// The steps that each further row counts for.
const ALOFT: u32 = 32;

/// Cells between chances to pause.
const STRIDE: usize = 2048;

pub(super) struct Compass {
    exit: Area,
    /// Steps to the exit plus one, or 0 where there is no way.
    steps: Grid<u32>,
    /// More than any mapped distance.
    beyond: f32,
}

impl Compass {
    /// It goes round shut `doors`. Only an errand's `has_gravity`, without which its search
    /// would stay at the foot of whatever it is after.
    pub(super) async fn new(
        scene: Scene<'_>,
        exit: Area,
        bounds: Option<Area>,
        doors: &[Area],
        has_gravity: bool,
    ) -> Self {
        let all = scene.chunks().iter().map(|chunk| chunk.area()).reduce(|a, b| a.union(&b));
        let all = all.filter(|all| all.size().element_product() < MOST_CELLS).unwrap_or_default();
        let all = Area { min: all.min - DVec2::X * MARGIN, max: all.max + MARGIN };
        let all = bounds.map_or(all, |it| Area {
            min: all.min.max(it.min.floor()),
            max: all.max.min(it.max.ceil()),
        });
        let mut steps = Grid::new(all.min.as_ivec2(), all.size().as_ivec2());
        let seeds = Area { min: exit.min.max(all.min), max: exit.max.min(all.max) }.grown(1e-6);
        let mut open: VecDeque<IVec2> = VecDeque::new();
        let barred = || doors.iter().flat_map(|door| door.grown(-0.49).cells());
        // No way is shorter than this, so none leads through them.
        barred().for_each(|cell| steps.set(cell, 1));
        for cell in seeds.cells().filter(|&cell| !scene.tile(cell).is_solid()) {
            steps.set(cell, 1);
            open.push_back(cell);
        }
        let (mut done, mut furthest) = (0, 0);
        while let Some(cell) = open.pop_front() {
            let (here, tile) = (steps.get(cell), scene.tile(cell));
            furthest = furthest.max(here);
            for side in [IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y] {
                let (from, known) = (cell + side, steps.get(cell + side));
                if (1..=here + 1).contains(&known) || !steps.contains(from) {
                    continue;
                }
                let through_plank = side == IVec2::Y && tile == Tile::OneWay;
                let unbroken = side != IVec2::NEG_Y && tile == Tile::Brick;
                let beside = scene.tile(from);
                if beside.is_solid() && beside != Tile::Brick || through_plank || unbroken {
                    continue;
                }
                let flies = has_gravity && side == IVec2::NEG_Y && is_aloft(scene, cell);
                let new = here + if flies { ALOFT } else { 1 };
                if !(1..=new).contains(&known) {
                    steps.set(from, new);
                    open.push_back(from);
                }
            }
            done += 1;
            if done % STRIDE == 0 {
                breathe().await;
            }
        }
        barred().for_each(|cell| steps.set(cell, 0));
        Self { exit, steps, beyond: furthest as f32 }
    }

    /// Whether walls close a place off from the exit.
    pub(super) fn is_sealed(&self, position: DVec2) -> bool {
        let cell = position.floor().as_ivec2();
        self.steps.area().overlaps(&self.exit)
            && self.steps.contains(cell)
            && self.steps.get(cell) == 0
    }

    /// In tiles. It changes smoothly along a floor.
    pub(super) fn distance(&self, position: DVec2) -> f32 {
        let area = self.steps.area();
        let inside = position.min(area.max - 0.5).max(area.min + 0.5);
        let [cell, _] = Area { min: inside, max: inside }.cell_range();
        if self.steps.get(cell) == 0 {
            return self.beyond + self.exit.distance(position) as f32;
        }
        let by_way_of = |cell: IVec2| match self.steps.get(cell) {
            0 => f32::INFINITY,
            steps => steps as f32 + (f64::from(cell.x) + 0.5 - inside.x).abs() as f32,
        };
        let nearest =
            by_way_of(cell).min(by_way_of(cell + IVec2::X)).min(by_way_of(cell - IVec2::X));
        nearest + inside.distance(position) as f32
    }
}

/// Whether a cell is more than a jump over any floor or ladder, and no thing leads up to it.
fn is_aloft(scene: Scene<'_>, cell: IVec2) -> bool {
    let below = Area::of_cells(cell - IVec2::new(2, JUMP + 1), IVec2::new(5, JUMP + 1));
    let is_floor = |at: IVec2| {
        let (tile, over) = (scene.tile(at), scene.tile(at + IVec2::Y));
        (tile.is_floor() || tile.slope().is_some()) && !over.is_solid() || tile == Tile::Ladder
    };
    let mut is_held = below.cells().any(is_floor);
    let farther = Area { min: below.min - DVec2::Y * f64::from(3 * JUMP), ..below };
    scene.each_thing(farther, |_, thing| {
        is_held |= thing.launch > 0.0 || thing.role.is_floor() && thing.sweep().overlaps(&below);
    });
    !is_held
}
