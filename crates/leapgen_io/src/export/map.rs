//! What both editors' maps hold, in pixels with y down.

use std::collections::BTreeMap;

use leapgen_core::settings::Value;
use leapgen_core::{Area, Chunk, DVec2, Error, IVec2, Palette, Rgb, Vec2, Walls};
use leapgen_motion::Level;

use super::Export;
use super::sheet::Sheet;
use super::tiles::Tiles;
use crate::picture::{TILE, ground, route_of, things, unbroken};
use crate::{limits, symbols};

/// How far a route may stray from the body's true path, in tiles.
const ROUTE_TOLERANCE: f64 = 0.04;

pub(super) struct Map {
    /// Columns and rows.
    pub(super) size: IVec2,
    pub(super) background: Rgb,
    /// Scenery first.
    pub(super) objects: Vec<Object>,
    /// Zones and pieces.
    pub(super) regions: Vec<Object>,
    /// Of the classes `Route`, `Branch`, and a thing's `Way`.
    pub(super) lines: Vec<Object>,
    pub(super) properties: Vec<(&'static str, Value)>,
    pub(super) tiles: Tiles,
    pub(super) things: Sheet<Sprite>,
    bounds: Area,
}

/// A cell of the objects' tileset.
#[derive(PartialEq)]
pub(super) struct Sprite {
    pub(super) class: &'static str,
    /// What sets its look apart from others of its class.
    pub(super) variant: String,
    pub(super) palette: Palette,
}

impl Sprite {
    /// One that is the same in every palette.
    pub(super) fn new(class: &'static str, variant: String) -> Self {
        Self { class, variant, palette: Palette::default() }
    }
}

#[derive(Default)]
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
    /// Those of a line, which starts at `corner`.
    pub(super) points: Vec<DVec2>,
}

impl Object {
    /// Whether the tiles are in front of it.
    pub(super) fn is_behind(&self) -> bool {
        ["Decoration", "PowerUp"].contains(&self.class)
    }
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
        let controller = level.recipe.controller();
        let tick_rate = controller.tick_rate();
        let beat = level.chunks.iter().map(|chunk| chunk.beat).max().unwrap_or(0);
        let mut map = Self {
            size,
            background: ground::backdrop(&palette.unwrap_or_default(), view),
            objects: Vec::new(),
            regions: Vec::new(),
            lines: Vec::new(),
            properties: vec![
                ("generator", level.recipe.generator().name().into()),
                // As text, since both editors keep numbers in 32 bits.
                ("seed", level.seed.to_string().into()),
                ("proven", level.is_proven().into()),
                ("view", format!("{view:?}").into()),
                ("walls", walls(level).into()),
                ("tick_rate", tick_rate.into()),
                ("beat", (f64::from(beat) / f64::from(tick_rate)).into()),
            ],
            tiles: Tiles::new(level, stem),
            things: Sheet::new(stem, "things", 3 * TILE, 8),
            bounds,
        };
        for chunk in &level.chunks {
            for it in &chunk.platforms {
                map.add_platform(it, chunk.palette(DVec2::new(it.x, it.y)), tick_rate);
            }
            chunk
                .items
                .iter()
                .for_each(|it| map.add_item(it, chunk.palette(it.position), tick_rate));
            chunk.things.iter().for_each(|thing| map.add_thing(thing, view, tick_rate));
            map.add_regions(chunk);
            chunk.branches.iter().for_each(|branch| map.add_route("Branch", &branch.path));
        }
        map.add_route("Route", &route_of(level.chunks.iter().map(|chunk| &**chunk)));
        if let Some(first) = level.chunks.first() {
            let sprite = map.things.cell(Sprite::new("Start", String::new()), things::hero);
            map.add_object(sprite, "", first.start.position, controller.body().size, Vec::new());
        }
        map.objects.sort_by_key(|object| object.class != "Decoration");
        Ok(map)
    }

    pub(super) fn export(&self, map: String) -> Export {
        Export { map, pictures: vec![self.tiles.sheet.png(), self.things.png()] }
    }

    /// Adds an object of its sprite's class.
    ///
    /// Editors round places, LDtk to whole pixels, and a proof can hang on less. So `exact` has
    /// the centre and the size in tiles, from the map's bottom left corner.
    pub(super) fn add_object(
        &mut self,
        sprite: u32,
        name: &str,
        center: DVec2,
        size: Vec2,
        mut properties: Vec<(&'static str, Value)>,
    ) -> &mut Object {
        let at = center - self.bounds.min;
        properties.reserve_exact(1);
        properties.push(("exact", format!("{},{} {},{}", at.x, at.y, size.x, size.y).into()));
        let object = self.object(self.things.key(sprite).class, name, Area::around(center, size));
        self.objects.push_mut(Object { sprite: Some(sprite), properties, ..object })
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
        let points: Vec<DVec2> = thinned(path).map(|point| self.pixel(point)).collect();
        if let Some(&corner) = points.first() {
            self.lines.push(Object { class, corner, points, ..Object::default() });
        }
    }

    fn object(&self, class: &'static str, name: &str, area: Area) -> Object {
        let (corner, size) = (self.pixel(area.min.with_y(area.max.y)), to_pixels(area.size()));
        Object { class, name: name.into(), corner, size, ..Object::default() }
    }

    fn pixel(&self, point: DVec2) -> DVec2 {
        to_pixels(DVec2::new(point.x - self.bounds.min.x, self.bounds.max.y - point.y))
    }
}

/// The edges of the whole level that cannot be crossed.
fn walls(level: &Level) -> String {
    let whole = level.area();
    let all = |is_at_edge: &dyn Fn(Area) -> bool, is_walled: fn(Walls) -> bool| {
        level.chunks.iter().filter(|it| is_at_edge(it.area())).all(|it| is_walled(it.walls))
    };
    let sides = [
        ("left", all(&|it| it.min.x == whole.min.x, |it| it.left)),
        ("right", all(&|it| it.max.x == whole.max.x, |it| it.right)),
        ("top", all(&|it| it.max.y == whole.max.y, |it| it.top)),
    ];
    let names: Vec<&str> = sides.iter().filter(|it| it.1).map(|it| it.0).collect();
    if names.is_empty() { "none".into() } else { names.join(" ") }
}

/// Rounded to a sixteenth of a pixel, which keeps the numbers short.
fn to_pixels(tiles: DVec2) -> DVec2 {
    (tiles * f64::from(TILE) * 16.0).round() / 16.0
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
