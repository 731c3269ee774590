//! Placeholders for tiles.

use bevy::prelude::*;
use bevy::sprite::Sprite;
use leapgen_core::{Tile, View};

use super::stencils::Stencils;
use super::{DANGER, GOLD, color, line};
use crate::{LevelBlock, LevelPart};

/// The depth of turf, in tiles.
const TURF: f32 = 0.25;

pub(super) fn draw_block(
    added: On<Add, LevelBlock>,
    mut commands: Commands,
    blocks: Query<(&LevelBlock, &LevelPart)>,
    stencils: Res<Stencils>,
) {
    let Ok((&LevelBlock { tile }, part)) = blocks.get(added.entity) else { return };
    let (palette, mut entity) = (part.palette(), commands.entity(added.entity));
    if let Some(heights) = tile.slope() {
        return draw_slope(entity, part, heights, &stencils);
    }
    let fill = match tile {
        Tile::Solid if part.chunk.view == View::Above => color(palette.surface),
        Tile::Solid => color(palette.ground),
        Tile::Spikes => DANGER,
        Tile::Water => Color::srgba(0.2, 0.45, 0.9, 0.85),
        Tile::Brick => Color::srgb(0.7, 0.35, 0.25),
        Tile::Ice => Color::srgb(0.7, 0.92, 1.0),
        Tile::BeltLeft | Tile::BeltRight => Color::srgb(0.25, 0.27, 0.33),
        Tile::Ladder => color(palette.accent).with_alpha(0.15),
        _ => color(palette.accent),
    };
    entity.insert(Sprite::from_color(fill, part.size()));
    let (unit, half) = (part.tile_size, part.area.size().as_vec2() / 2.0);
    let stroke = |fill, from: Vec2, to: Vec2| line(fill, [from * unit, to * unit], 0.1 * unit);
    match tile {
        Tile::Solid if part.chunk.view == View::Side => draw_turf(entity, part),
        Tile::Brick => {
            let mortar = Color::srgb(0.4, 0.18, 0.15);
            for (x, y) in [(-0.45, 0.05), (0.05, -0.45)] {
                entity.with_child(stroke(mortar, vec2(-0.5, y), vec2(0.5, y)));
                entity.with_child(stroke(mortar, vec2(x, y), vec2(x, y + 0.45)));
            }
        }
        Tile::Ladder => {
            let wood = color(palette.accent);
            for x in [-0.35, 0.35] {
                entity.with_child(stroke(wood, vec2(x, -half.y), vec2(x, half.y)));
            }
            for y in (0..(half.y * 4.0) as u32).map(|rung| half.y - 0.05 - rung as f32 / 2.0) {
                entity.with_child(stroke(wood, vec2(-0.35, y), vec2(0.35, y)));
            }
        }
        Tile::BeltLeft | Tile::BeltRight => {
            let turn = Quat::from_rotation_z(-std::f32::consts::FRAC_PI_2 * tile.belt().signum());
            for x in (0..(half.x * 2.0) as u32).map(|column| column as f32 + 0.5 - half.x) {
                let at = Transform::from_xyz(x * unit, 0.0, 0.01).with_rotation(turn);
                entity.with_child((stencils.spike.sprite(GOLD, Vec2::splat(unit / 2.0)), at));
            }
        }
        _ => {}
    }
}

/// Turf, wherever the top of the block is open to the sky.
fn draw_turf(mut entity: EntityCommands, part: &LevelPart) {
    let top = part.area.max.y as i32;
    let open: Vec<i32> = (part.area.min.x as i32..part.area.max.x as i32)
        .filter(|&x| matches!(part.chunk.tiles.get(IVec2::new(x, top)), Tile::Empty | Tile::Ladder))
        .collect();
    for run in open.chunk_by(|a, b| a + 1 == *b) {
        let turf = Vec2::new(run.len() as f32, TURF) * part.tile_size;
        let left = (f64::from(run[0]) - part.area.center().x) as f32 * part.tile_size;
        let at = Transform::from_xyz(left + turf.x / 2.0, (part.size().y - turf.y) / 2.0, 0.01);
        entity.with_child((Sprite::from_color(color(part.palette().surface), turf), at));
    }
}

/// A wedge of turf, with one of ground sunk into it, on a slab.
fn draw_slope(
    mut entity: EntityCommands,
    part: &LevelPart,
    heights: [f64; 2],
    stencils: &Stencils,
) {
    let ([left, right], unit) = (heights.map(|it| it as f32), part.tile_size);
    let (toe, rise, palette) = (left.min(right), (left - right).abs(), part.palette());
    let at = |y: f32, z| Transform::from_xyz(0.0, (y - 0.5) * unit, z);
    for (fill, sunk, z) in [(palette.surface, 0.0, 0.01), (palette.ground, TURF, 0.02)] {
        let wedge = stencils.wedge.sprite(color(fill), vec2(1.0, rise) * unit);
        entity
            .with_child((Sprite { flip_x: left > right, ..wedge }, at(toe + rise / 2.0 - sunk, z)));
        let slab = Sprite::from_color(color(fill), vec2(1.0, toe + TURF - sunk) * unit);
        entity.with_child((slab, at((toe - TURF - sunk) / 2.0, z)));
    }
}
