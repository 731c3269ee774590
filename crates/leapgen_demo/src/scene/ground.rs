//! Slopes, ladders, bricks, ice and belts.

use bevy::prelude::*;
use bevy_leapgen::data::Tile;

use crate::draw::{Canvas, Layer, Look, Sheet, Tinted};

/// Where each kind of frame starts in a sheet of ground. The slopes' stones come first.
const SLOPE_CAPS: usize = 6;
const LADDER: usize = 12;
const BRICK: usize = 14;
pub(super) const BRICK_PIECE: usize = 15;
const BELTS: usize = 16;
const ICE: usize = 32;
/// The pixels by which a belt moves from one frame to the next.
const BELT_STEP: f64 = 2.0;

/// Whether `tile` fills the edge that it has towards a cell from which it lies to this `side`.
pub(super) fn covers(tile: Tile, side: IVec2) -> bool {
    match tile.slope() {
        Some(heights) if side.y == 0 => heights[usize::from(side.x < 0)] > 0.0,
        Some(_) => side.y > 0,
        None => matches!(tile, Tile::Solid | Tile::Ice | Tile::BeltLeft | Tile::BeltRight),
    }
}

/// Draws the tile at `at`, of which `beside` gives the neighbours by their offset, and it by none.
pub(super) fn draw(
    canvas: &mut Canvas,
    (at, look, seconds): (Vec2, Look, f64),
    beside: impl Fn(IVec2) -> Tile,
) {
    let tile = beside(IVec2::ZERO);
    let mut put = |(theme, tint): Tinted, frame, rows_down: usize, flip| {
        let at = at - Vec2::Y * 16.0 * rows_down as f32;
        canvas.sprite(Layer::Ground, Sheet::Ground(theme), frame, at).tint(tint).flip(flip);
    };
    let ends =
        |right: IVec2| usize::from(beside(-right) != tile) + 2 * usize::from(beside(right) != tile);
    let plain = (look.ground.0, Color::WHITE);
    match (tile, tile.slope()) {
        (_, Some([left, right])) => {
            let shape = if (left - right).abs() == 1.0 {
                0
            } else {
                1 + usize::from(left.min(right) > 0.0)
            };
            let rows = 0..1 + usize::from(beside(IVec2::NEG_Y) == Tile::Solid);
            for (part, first) in [(look.ground, 0), (look.surface, SLOPE_CAPS)] {
                rows.clone().for_each(|row| put(part, first + shape * 2 + row, row, left > right));
            }
        }
        (Tile::Ladder, _) => {
            put(look.accent, LADDER + usize::from(beside(IVec2::Y) != tile), 0, false)
        }
        (Tile::Brick, _) => put(plain, BRICK, 0, false),
        (Tile::Ice, _) => {
            put(plain, ICE + ends(IVec2::X) + 4 * usize::from(beside(IVec2::Y) == tile), 0, false);
        }
        _ => {
            let phase = (seconds * f64::from(tile.belt().abs()) * 16.0 / BELT_STEP) as usize % 4;
            let way = IVec2::X * tile.belt().signum() as i32;
            put(plain, BELTS + phase * 4 + ends(way), 0, way.x < 0);
        }
    }
}
