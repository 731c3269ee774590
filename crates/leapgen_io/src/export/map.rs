//! What both editors' maps hold, in pixels with y down.

use std::collections::BTreeMap;

use leapgen_core::settings::Value;
use leapgen_core::{
    Area, Chunk, DVec2, Error, IVec2, Item, ItemKind, Palette, Patrol, Platform, Rgb, Tile, View,
};
use leapgen_motion::Level;

use super::Export;
use super::sheet::Sheet;
use crate::picture::brush::Brush;
use crate::picture::ground::{self, Exposure};
use crate::picture::{TILE, route_of, things, unbroken};
use crate::{limits, symbols};

/// How far a route may stray from the body's true path, in tiles.
const ROUTE_TOLERANCE: f64 = 0.04;

pub(super) struct Map {
    /// Columns and rows.
    pub(super) size: IVec2,
    pub(super) background: Rgb,
    /// Row by row from the top.
    pub(super) cells: Vec<Cell>,
    /// Scenery first.
    pub(super) objects: Vec<Object>,
    /// Zones and pieces.
    pub(super) regions: Vec<Object>,
    /// Each with its class, `Route`, `Branch`, or a thing's `Way`.
    pub(super) routes: Vec<(&'static str, Vec<DVec2>)>,
    pub(super) properties: Vec<(&'static str, Value)>,
    pub(super) tiles: Sheet<Look>,
    pub(super) things: Sheet<(String, Palette)>,
    bounds: Area,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub(super) tile: Tile,
    /// Places in the tileset.
    pub(super) sky: Option<u32>,
    pub(super) look: Option<u32>,
}

/// A cell of the tileset. That of the empty tile is the sky.
#[derive(PartialEq)]
pub(super) struct Look {
    pub(super) tile: Tile,
    exposure: Exposure,
    pub(super) palette: Palette,
}

pub(super) struct Object {
    /// One of our own words, so it is safe as an identifier.
    pub(super) class: &'static str,
    /// A designer's name, which is only ever a value.
    pub(super) name: String,
    pub(super) corner: DVec2,
    pub(super) size: DVec2,
    pub(super) sprite: Option<u32>,
    /// The same names and types for every object of a class.
    pub(super) properties: Vec<(&'static str, Value)>,
    /// A designer's own properties, for a class that can have them.
    pub(super) own: Option<BTreeMap<String, String>>,
}

impl Map {
    pub(super) fn new(level: &Level, stem: &str) -> Result<Self, Error> {
        let bounds = level.area();
        if bounds.size().element_product() > limits::EXPORT_CELLS as f64 {
            let cause = format!("a map may have {} cells; ask for fewer", limits::EXPORT_CELLS);
            return Err(Error::invalid("chunks", cause));
        }
        let (size, view) = (bounds.size().as_ivec2(), symbols::view_of(level));
        let palette = level.chunks.first().map(|first| first.palette(first.start.position).clone());
        let mut map = Self {
            size,
            background: ground::backdrop(&palette.unwrap_or_default(), view),
            cells: vec![Cell::default(); size.element_product() as usize],
            objects: Vec::new(),
            regions: Vec::new(),
            routes: Vec::new(),
            properties: vec![
                ("generator", level.recipe.generator().name().into()),
                // As text, since both editors keep numbers in 32 bits.
                ("seed", level.seed.to_string().into()),
                ("proven", level.is_proven().into()),
            ],
            tiles: Sheet::new(stem, "tiles", TILE, 11),
            things: Sheet::new(stem, "things", 3 * TILE, 8),
            bounds,
        };
        map.add_tiles(level, view);
        for chunk in &level.chunks {
            let tick_rate = level.recipe.controller().tick_rate();
            map.add_platforms_and_items(chunk, tick_rate);
            chunk.things.iter().for_each(|thing| map.add_thing(thing, view, tick_rate));
            map.add_regions(chunk);
            chunk.branches.iter().for_each(|branch| map.add_route("Branch", &branch.path));
        }
        map.add_route("Route", &route_of(level.chunks.iter().map(|chunk| &**chunk)));
        if let Some(first) = level.chunks.first() {
            let body = level.recipe.controller().body().area(first.start.position);
            let sprite = map.things.cell(("Start".into(), Palette::default()), things::hero);
            map.objects.push(Object { sprite: Some(sprite), ..map.object("Start", "", body) });
        }
        map.objects.sort_by_key(|object| object.class != "Decoration");
        Ok(map)
    }

    pub(super) fn export(&self, map: String) -> Export {
        Export { map, pictures: vec![self.tiles.png(), self.things.png()] }
    }

    fn add_tiles(&mut self, level: &Level, view: View) {
        let grid = symbols::tiles_of(level);
        self.add_every_look(level, view);
        for chunk in &level.chunks {
            for (cell, tile) in chunk.tiles.iter() {
                let palette = chunk.palette(cell.as_dvec2() + 0.5);
                let exposure = Exposure::of(cell, |it| grid.contains(it).then(|| grid.get(it)));
                let local = cell - grid.origin();
                self.cells[((self.size.y - 1 - local.y) * self.size.x + local.x) as usize] = Cell {
                    tile,
                    sky: Some(self.look(Tile::Empty, exposure, palette, view)),
                    look: (tile != Tile::Empty).then(|| self.look(tile, exposure, palette, view)),
                };
            }
        }
    }

    /// A designer who edits the map needs the tiles that it does not use yet. The first version's
    /// come first and, in a level of that version, alone, so that its ids never move.
    fn add_every_look(&mut self, level: &Level, view: View) {
        let mut palettes: Vec<&Palette> = Vec::new();
        for chunk in &level.chunks {
            for palette in chunk.area().cells().map(|cell| chunk.palette(cell.as_dvec2() + 0.5)) {
                if !palettes.contains(&palette) {
                    palettes.push(palette);
                }
            }
        }
        let (first, later) = Tile::ALL.split_at(symbols::FIRST_TILES.len());
        for tiles in [first, if symbols::is_of_version_1(level) { &[] } else { later }] {
            for palette in &palettes {
                tiles.iter().for_each(|&tile| self.add_looks(tile, palette, view));
            }
        }
    }

    fn add_looks(&mut self, tile: Tile, palette: &Palette, view: View) {
        let plain = Exposure::default();
        for bits in 0..16 {
            let [depth, left, right, below] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
            self.look(
                tile,
                Exposure { depth: depth.into(), left, right, below, ..plain },
                palette,
                view,
            );
        }
        if tile.slope().is_some() {
            self.look(
                Tile::Solid,
                Exposure { depth: 1, under: Some(tile), ..plain },
                palette,
                view,
            );
        }
    }

    fn look(&mut self, tile: Tile, exposure: Exposure, palette: &Palette, view: View) -> u32 {
        let depth = 2 * exposure.depth.min(1);
        let exposure = match tile {
            Tile::Solid if view == View::Side => Exposure { depth, noise: 0x40_90_60, ..exposure },
            Tile::Water | Tile::Ladder | Tile::Ice => Exposure { depth, ..Exposure::default() },
            _ => Exposure::default(),
        };
        self.tiles.cell(Look { tile, exposure, palette: palette.clone() }, |brush| match tile {
            Tile::Empty => brush.rect((0.0, 0.0), (1.0, 1.0), ground::backdrop(palette, view)),
            _ => ground::tile(brush, tile, exposure, palette, view),
        })
    }

    fn add_platforms_and_items(&mut self, chunk: &Chunk, tick_rate: u32) {
        let moving = |patrol: Patrol| {
            let seconds = |ticks| Value::from(f64::from(ticks) / f64::from(tick_rate));
            [
                ("patrol_tiles", f64::from(patrol.distance).into()),
                ("patrol_seconds", seconds(patrol.period)),
                ("patrol_phase", seconds(patrol.phase)),
            ]
        };
        for platform in &chunk.platforms {
            let Platform { kind, patrol, on_route, x, y, .. } = *platform;
            let palette = chunk.palette(DVec2::new(x, y));
            let name = format!("{kind:?}").to_lowercase();
            let draw = |brush: &mut Brush<'_>| {
                let size = DVec2::new(3.0, Platform::THICKNESS.into());
                things::slab(
                    &mut brush.stretched(size),
                    Area { min: DVec2::ZERO, max: size },
                    kind,
                    palette,
                );
            };
            let sprite =
                Some(self.things.cell((format!("Platform {name}"), palette.clone()), draw));
            let area = platform.area(0).moved(-patrol.offset(0.0));
            let properties =
                [("on_route", on_route.into())].into_iter().chain(moving(patrol)).collect();
            self.objects.push(Object {
                sprite,
                properties,
                ..self.object("Platform", &name, area)
            });
        }
        for Item { kind, name, position, size, altitude, patrol, .. } in &chunk.items {
            let palette = chunk.palette(*position);
            let key = match kind {
                ItemKind::Decoration => (format!("Decoration {name}"), palette.clone()),
                _ => (format!("{kind:?}"), Palette::default()),
            };
            let sprite = Some(self.things.cell(key, |it| things::sprite(it, *kind, name, palette)));
            let properties = match *kind {
                ItemKind::Enemy => moving(*patrol).into(),
                ItemKind::Coin | ItemKind::Treasure => {
                    vec![("altitude", f64::from(*altitude).into())]
                }
                ItemKind::Boost { leap, risky } => {
                    vec![
                        ("leap_x", leap.x.into()),
                        ("leap_y", leap.y.into()),
                        ("risky", risky.into()),
                    ]
                }
                _ => Vec::new(),
            };
            let object = self.object(class_of(*kind), name, Area::around(*position, *size));
            self.objects.push(Object { sprite, properties, ..object });
        }
    }

    fn add_regions(&mut self, chunk: &Chunk) {
        for zone in &chunk.zones {
            self.regions.push(self.object("Zone", &zone.palette.name, zone.area));
        }
        for piece in &chunk.pieces {
            let origin = chunk.tiles.origin().with_x(piece.x);
            let area = Area::of_cells(origin, chunk.tiles.size().with_x(piece.width as i32));
            let properties = vec![("decoration", piece.decoration.as_str().into())];
            self.regions.push(Object { properties, ..self.object("Piece", &piece.state, area) });
        }
    }

    fn add_route(&mut self, class: &'static str, path: &[DVec2]) {
        for stretch in unbroken(path, self.bounds.size().x / 2.0) {
            self.add_line(class, stretch);
        }
    }

    pub(super) fn add_line(&mut self, class: &'static str, path: &[DVec2]) {
        let points = thinned(path).map(|point| self.pixel(point)).collect();
        self.routes.push((class, points));
    }

    pub(super) fn object(&self, class: &'static str, name: &str, area: Area) -> Object {
        let (corner, size) = (self.pixel(area.min.with_y(area.max.y)), to_pixels(area.size()));
        Object {
            class,
            name: name.into(),
            corner,
            size,
            sprite: None,
            properties: Vec::new(),
            own: None,
        }
    }

    fn pixel(&self, point: DVec2) -> DVec2 {
        to_pixels(DVec2::new(point.x - self.bounds.min.x, self.bounds.max.y - point.y))
    }
}

/// Rounded to a sixteenth of a pixel, which keeps the numbers short.
fn to_pixels(tiles: DVec2) -> DVec2 {
    (tiles * f64::from(TILE) * 16.0).round() / 16.0
}

fn class_of(kind: ItemKind) -> &'static str {
    match kind {
        ItemKind::Coin => "Coin",
        ItemKind::Treasure => "Treasure",
        ItemKind::PowerUp => "PowerUp",
        ItemKind::Enemy => "Enemy",
        ItemKind::Goal => "Goal",
        ItemKind::Checkpoint => "Checkpoint",
        ItemKind::Boost { .. } => "Boost",
        _ => "Decoration",
    }
}

/// A path without the points that lie on the way between their neighbours.
fn thinned(path: &[DVec2]) -> impl Iterator<Item = DVec2> {
    let mut kept = 0;
    (0..path.len()).filter_map(move |at| {
        let is_needed = path.get(at + 1).filter(|_| at > 0).is_none_or(|&next| {
            let (from, way) = (path[kept], next - path[kept]);
            path[kept..=at].iter().any(|&point| {
                let share =
                    ((point - from).dot(way) / way.length_squared().max(1e-12)).clamp(0.0, 1.0);
                point.distance(from + way * share) > ROUTE_TOLERANCE
            })
        });
        is_needed.then(|| {
            kept = at;
            path[at]
        })
    })
}

pub(super) fn hex(color: Rgb) -> Value {
    leapgen_core::settings::Setting::to_value(&color)
}
