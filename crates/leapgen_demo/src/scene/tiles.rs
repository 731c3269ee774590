//! Tiles seen from the side, joined up with their neighbours, across chunks too.

use bevy::prelude::*;
use bevy_leapgen::LevelState;
use bevy_leapgen::data::{Chunk, DVec2, Grid, Palette, Tile};

use super::ground::{self, covers};
use super::{chunks_in, cycle, in_view, variant};
use crate::draw::{Canvas, DARK, Layer, Look, Sheet, Tinted, View};
use crate::game::{Game, Run};

/// Where each kind of frame starts in a sheet of tiles. Ground comes first, by its open sides.
const CAPS: usize = 48;
const INNER_CORNERS: usize = 60;
const PLANKS: usize = 64;
const WAVES: usize = 68;
const DEEP_WATER: usize = 72;
const SPIKES: usize = 73;
const SHALLOW: usize = 74;
const BURIED: usize = 77;
/// A cap stands this many pixels above its tile.
const CAP_RISE: f32 = 4.0;
/// A chunk's walls are drawn this many tiles thick.
const WALL: i32 = 2;

/// Clockwise from the top.
const SIDES: [IVec2; 4] = [IVec2::Y, IVec2::X, IVec2::NEG_Y, IVec2::NEG_X];

/// The chunks in view, with their walls made visible and their ground drawn on above and below.
struct Ground<'a>(Vec<&'a Chunk>);

impl Ground<'_> {
    fn owner(&self, cell: IVec2) -> Option<&Chunk> {
        let distance = |chunk: &Chunk| {
            let away = (cell - nearest_cell(chunk, cell)).abs();
            (away.x, away.y)
        };
        self.0.iter().copied().min_by_key(|chunk| distance(chunk))
    }

    fn tile(&self, cell: IVec2) -> Tile {
        let Some(chunk) = self.owner(cell) else { return Tile::Empty };
        let inside = nearest_cell(chunk, cell);
        let (tile, away) = (chunk.tiles.get(inside), cell - inside);
        let walled = (away.x < 0 && chunk.walls.left) || (away.x > 0 && chunk.walls.right);
        match tile {
            _ if away == IVec2::ZERO => tile,
            _ if walled && away.x.abs() <= WALL => Tile::Solid,
            Tile::Solid if away.y <= 0 || chunk.walls.top => tile,
            Tile::Water if away.y <= 0 => tile,
            _ if away.y < 0 && covers(tile, IVec2::Y) => Tile::Solid,
            _ => Tile::Empty,
        }
    }
}

fn nearest_cell(chunk: &Chunk, cell: IVec2) -> IVec2 {
    cell.min(chunk.tiles.origin() + chunk.tiles.size() - 1).max(chunk.tiles.origin())
}

/// The frame of a ground tile, and those of its inner corners.
fn joins(cell: IVec2, tile: impl Fn(IVec2) -> Tile) -> (usize, Vec<usize>) {
    let open = SIDES.map(|side| !covers(tile(cell + side), side));
    let solid = |cell| covers(tile(cell), IVec2::Y);
    let corner =
        |&i: &usize| !open[i] && !open[(i + 1) % 4] && !solid(cell + SIDES[i] + SIDES[(i + 1) % 4]);
    (
        (0..4).map(|i| usize::from(open[i]) << i).sum(),
        (0..4).filter(corner).map(|i| INNER_CORNERS + i).collect(),
    )
}

pub(super) fn draw(
    level: Single<&LevelState>,
    (view, run, time): (Res<View>, Res<Run>, Res<Time>),
    mut canvas: ResMut<Canvas>,
) {
    let area = in_view(&level, &view);
    let ground = Ground(chunks_in(&level, area.grown(2.0)));
    let mut tiles = Grid::new(area.min.floor().as_ivec2() - 2, area.size().as_ivec2() + 6);
    tiles.area().cells().for_each(|cell| tiles.set(cell, ground.tile(cell)));
    let solid = |cell| covers(tiles.get(cell), IVec2::Y);
    let seconds = super::seconds(&level, level.tick() as f64);
    let mut last: Option<(&Palette, Look)> = None;
    for cell in area.cells().filter(|&cell| tiles.get(cell) != Tile::Empty) {
        let (tile, centre) = (tiles.get(cell), cell.as_dvec2() + 0.5);
        let Some(palette) = ground.owner(cell).map(|chunk| chunk.palette(centre)) else { continue };
        let known = last.filter(|last| std::ptr::eq(last.0, palette));
        let look = last.insert(known.unwrap_or_else(|| (palette, Look::of(palette)))).1;
        let at = level.to_world(centre);
        let is = |offset: IVec2, tile: Tile| tiles.get(cell + offset) == tile;
        let ends = || usize::from(!is(IVec2::NEG_X, tile)) + 2 * usize::from(!is(IVec2::X, tile));
        let mut put = |layer, (theme, tint): Tinted, frame, rise: f32| {
            canvas.sprite(layer, Sheet::Tiles(theme), frame, at + Vec2::Y * rise).tint(tint);
        };
        let plain = (look.ground.0, Color::WHITE);
        match tile {
            Tile::Solid => {
                let (open, corners) = joins(cell, |cell| tiles.get(cell));
                let frame = match variant(cell - 9, 331) {
                    _ if open != 0 => open + 16 * variant(cell, 3),
                    _ if SIDES.iter().any(|side| !solid(cell + side * 2)) => {
                        SHALLOW + variant(cell, 3)
                    }
                    rare @ 0..4 => BURIED + rare,
                    _ => 16 * variant(cell, 3),
                };
                put(Layer::Ground, look.ground, frame, 0.0);
                corners.into_iter().for_each(|corner| put(Layer::Ground, look.ground, corner, 0.0));
                if open & 1 != 0 && !is(IVec2::Y, Tile::Water) {
                    let ends = usize::from(open & 8 != 0) + 2 * usize::from(open & 2 != 0);
                    put(
                        Layer::Ground,
                        look.surface,
                        CAPS + ends + 4 * variant(cell + 5, 3),
                        CAP_RISE,
                    );
                }
            }
            Tile::OneWay => put(Layer::Ground, look.accent, PLANKS + ends(), 0.0),
            Tile::Spikes => put(Layer::Ground, plain, SPIKES, 0.0),
            Tile::Water if is(IVec2::Y, Tile::Water) => put(Layer::Water, plain, DEEP_WATER, 0.0),
            Tile::Water => put(Layer::Water, plain, WAVES + cycle(&time, 5.0, 4), 0.0),
            // A box that still holds something is drawn over this one, as an item.
            Tile::Box => _ = canvas.sprite(Layer::Ground, Sheet::Box, 2, at),
            Tile::Brick if level.tile(cell) != tile => {}
            _ => ground::draw(&mut canvas, (at, look, seconds), |offset| tiles.get(cell + offset)),
        }
    }
    // A shaft that wraps round has no walls, so shade shows where it ends.
    if let Some(chunk) =
        ground.0.first().filter(|chunk| run.game == Game::Jumper && !chunk.walls.left)
    {
        let (shaft, window) = (chunk.area(), view.area());
        for (edge, side) in [(shaft.min.x, window.min.x), (shaft.max.x, window.max.x)] {
            let edge = level.to_world(DVec2::X * edge).x;
            canvas
                .fill(Layer::Water, Rect::new(edge, window.min.y, side, window.max.y), DARK)
                .alpha(0.7);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ground_joins_across_a_chunk_border_and_gets_a_corner_at_a_step() {
        let mut chunks = [0, 2].map(|x| Chunk::new(IVec2::new(x, 0), IVec2::new(2, 3)));
        for (chunk, x, y) in [(0, 1, 0), (1, 2, 0), (1, 3, 0), (1, 2, 1), (1, 3, 1)] {
            chunks[chunk].tiles.set(IVec2::new(x, y), Tile::Solid);
        }
        let ground = Ground(chunks.iter().collect());
        let joins = |x, y| joins(IVec2::new(x, y), |cell| ground.tile(cell));
        assert_eq!(joins(1, 0), (0b1001, vec![]), "open at the top and the left only");
        assert_eq!(joins(2, 0), (0, vec![INNER_CORNERS + 3]), "a corner at the top left");
    }
}
