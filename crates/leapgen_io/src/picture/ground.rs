//! The sky and the tiles.

use leapgen_core::{Area, Chunk, IVec2, Palette, Rgb, Tile, View, mix_seed};
use leapgen_motion::Scene;

use super::brush::{Brush, WHITE, dark, light, mix};
use super::surfaces;

const WATER: Rgb = Rgb::hex(0x2f8fdd);
const STEEL: Rgb = Rgb::hex(0xd5dae6);
const BOX: Rgb = Rgb::hex(0xf2a93b);
/// How many tiles under the surface the ground keeps getting darker.
const DEEPEST: i32 = 6;

/// What a tile needs to know of its neighbours.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Exposure {
    /// The tiles of its own kind right above it.
    pub(crate) depth: i32,
    pub(crate) left: bool,
    pub(crate) right: bool,
    pub(crate) below: bool,
    /// The slope right above it, whose turf reaches down into it.
    pub(crate) under: Option<Tile>,
    /// Random bits, for texture.
    pub(crate) noise: u64,
}

impl Exposure {
    /// `tile_at` gives `None` outside the level, where a tile is taken to go on.
    pub(crate) fn of(cell: IVec2, tile_at: impl Fn(IVec2) -> Option<Tile>) -> Self {
        let own = tile_at(cell);
        // Slopes, ice and belts are set into the ground, which has no edge towards them.
        let is_inlay = |it: Tile| it.slope().is_some() || it == Tile::Ice || it.belt() != 0.0;
        let joins = |next| Some(next) == own || own == Some(Tile::Solid) && is_inlay(next);
        let differs = |step| tile_at(cell + step).is_some_and(|next| !joins(next));
        let depth = (0..DEEPEST).find(|&up| differs(IVec2::Y * (up + 1))).unwrap_or(DEEPEST);
        // Nothing grows under water.
        let is_under_water = tile_at(cell + IVec2::Y) == Some(Tile::Water);
        Self {
            depth: depth.max(is_under_water.into()),
            left: differs(IVec2::NEG_X),
            right: differs(IVec2::X),
            below: differs(IVec2::NEG_Y),
            under: tile_at(cell + IVec2::Y).filter(|it| it.slope().is_some()),
            noise: mix_seed(cell.x as u64, cell.y as u64),
        }
    }
}

pub(super) fn sky(brush: &mut Brush<'_>, chunks: &[&Chunk], window: Area, level: Area, view: View) {
    let is_wide = level.size().x >= level.size().y;
    for chunk in chunks {
        // Across the level, a chunk's sky reaches as far as any chunk's does.
        let (mut area, across) = (chunk.area(), usize::from(is_wide));
        if chunks
            .iter()
            .all(|it| it.area() == area || it.area().min[1 - across] != area.min[1 - across])
        {
            (area.min[across], area.max[across]) = (level.min[across], level.max[across]);
        }
        for cell in clip(area, window).cells() {
            let (at, center) = (cell.as_dvec2(), cell.as_dvec2() + 0.5);
            let height = (center.y - level.min.y) / level.size().y;
            let haze =
                if view == View::Side && is_wide { 0.3 * (1.0 - height).powi(2) } else { 0.0 };
            let sky = backdrop(chunk.palette(center), view);
            // Haze on a dark sky would glare.
            let brightness = f64::from(sky.0.max(sky.1).max(sky.2)) / 255.0;
            brush.rect(at.into(), (at + 1.0).into(), light(sky, haze * brightness));
        }
    }
}

/// What shows where there is no tile. From above that is a drop, which is darker than the floor.
pub(crate) fn backdrop(palette: &Palette, view: View) -> Rgb {
    if view == View::Above { mix(palette.sky, dark(WATER, 0.45), 0.55) } else { palette.sky }
}

pub(super) fn tiles(brush: &mut Brush<'_>, chunks: &[&Chunk], window: Area, view: View) {
    let scene = Scene::new(chunks);
    for chunk in chunks {
        let tile_at = |cell| match chunk.tiles.contains(cell) {
            true => Some(chunk.tiles.get(cell)),
            false => chunks.iter().any(|it| it.tiles.contains(cell)).then(|| scene.tile(cell)),
        };
        for cell in clip(chunk.area(), window).cells() {
            let (kind, area) = (chunk.tiles.get(cell), Area::of_cells(cell, IVec2::ONE));
            if kind != Tile::Empty {
                let exposure = Exposure::of(cell, tile_at);
                tile(&mut brush.inside(area), kind, exposure, chunk.palette(area.center()), view);
            }
        }
    }
}

fn clip(area: Area, window: Area) -> Area {
    Area { min: area.min.max(window.min), max: area.max.min(window.max) }
}

/// Draws a tile from 0 to 1.
pub(crate) fn tile(
    brush: &mut Brush<'_>,
    tile: Tile,
    exposure: Exposure,
    palette: &Palette,
    view: View,
) {
    match tile {
        Tile::Empty => {}
        Tile::OneWay => {
            brush.rect((0.0, 0.62), (1.0, 1.0), dark(palette.accent, 0.5));
            brush.rect((0.0, 0.7), (0.94, 1.0), palette.accent);
            brush.rect((0.0, 0.92), (0.94, 1.0), light(palette.accent, 0.4));
        }
        Tile::Box => {
            brush.rounded((0.0, 0.0), (1.0, 1.0), 0.15, dark(BOX, 0.55));
            brush.rounded((0.07, 0.1), (0.93, 0.94), 0.12, BOX);
            let hook =
                [(0.35, 0.66), (0.42, 0.77), (0.58, 0.77), (0.66, 0.64), (0.5, 0.5), (0.5, 0.43)];
            brush.line(&hook, 0.12, WHITE);
            brush.oval((0.5, 0.25), (0.075, 0.075), WHITE);
        }
        Tile::Spikes => {
            for left in [0.0, 1.0 / 3.0, 2.0 / 3.0] {
                let (tip, right) = ((left + 1.0 / 6.0, 0.62), (left + 1.0 / 3.0, 0.0));
                brush.polygon(&[(left, 0.0), tip, right], STEEL);
                brush.polygon(&[(tip.0, 0.0), tip, right], dark(STEEL, 0.35));
                brush.line(&[(left, 0.0), tip, right], 0.04, dark(STEEL, 0.75));
            }
        }
        Tile::Water if exposure.depth > 0 => {
            brush.rect((0.0, 0.0), (1.0, 1.0), dark(WATER, 0.06 * f64::from(exposure.depth)));
        }
        Tile::Water => {
            brush.rect((0.0, 0.0), (1.0, 0.56), WATER);
            brush.line(
                &[(0.0, 0.6), (0.25, 0.53), (0.5, 0.6), (0.75, 0.53), (1.0, 0.6)],
                0.1,
                light(WATER, 0.7),
            );
        }
        Tile::Brick => surfaces::brick(brush),
        Tile::Ladder => surfaces::ladder(brush, exposure, palette),
        Tile::Ice => surfaces::ice(brush, exposure),
        Tile::BeltLeft | Tile::BeltRight => surfaces::belt(brush, tile.belt()),
        _ if view == View::Above => {
            let top = light(palette.surface, 0.05 * (exposure.noise % 3) as f64);
            brush.rounded((0.02, 0.0), (0.98, 0.9), 0.2, dark(palette.ground, 0.15));
            brush.rounded((0.02, 0.18), (0.98, 0.99), 0.2, top);
        }
        _ => match tile.slope() {
            Some(heights) => surfaces::slope(brush, heights, palette),
            None => earth(brush, exposure, palette),
        },
    }
}

fn earth(brush: &mut Brush<'_>, exposure: Exposure, palette: &Palette) {
    let fill = dark(palette.ground, 0.055 * f64::from(exposure.depth));
    brush.rect((0.0, 0.0), (1.0, 1.0), fill);
    let [x, y, sort, ..] = exposure.noise.to_le_bytes().map(|byte| f64::from(byte) / 255.0);
    let pebble = if sort < 0.5 { light(fill, 0.12) } else { dark(fill, 0.15) };
    brush.oval((0.25 + 0.5 * x, 0.2 + 0.4 * y), (0.08 + 0.08 * sort, 0.08), pebble);
    for (is_open, min, max) in [
        (exposure.left, (0.0, 0.0), (0.08, 1.0)),
        (exposure.right, (0.92, 0.0), (1.0, 1.0)),
        (exposure.below, (0.0, 0.0), (1.0, 0.08)),
    ] {
        if is_open {
            brush.rect(min, max, dark(palette.ground, 0.5));
        }
    }
    if let Some(heights) = exposure.under.and_then(Tile::slope) {
        surfaces::turf(brush, heights.map(|height| height + 1.0), palette);
    } else if exposure.depth == 0 {
        brush.faded(0.35).rect((0.0, 0.56), (1.0, 0.8), dark(palette.ground, 0.7));
        for x in [1.0, 3.0, 5.0] {
            brush.oval((x / 6.0, 0.75), (1.0 / 6.0, 0.13), palette.surface);
        }
        brush.rect((0.0, 0.75), (1.0, 1.0), palette.surface);
        brush.rect((0.0, 0.93), (1.0, 1.0), light(palette.surface, 0.35));
    }
}
