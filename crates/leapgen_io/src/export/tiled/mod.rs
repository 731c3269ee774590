//! A map as Tiled sees it. Its two formats only spell this differently.

mod json;
mod xml;

use std::borrow::Cow;

use leapgen_core::settings::Value;
use leapgen_core::{DVec2, Error, Rgb, Tile};
use leapgen_motion::Level;

use super::Export;
use super::map::{Map, Object};
use super::sheet::Sheet;
use super::tiles::class_of;
use crate::picture::gear::IRON;
use crate::picture::{BRANCH, ROUTE};

/// The level as a `.tmj` map for Tiled. The names of its pictures start with `stem`.
pub fn export_tiled(level: &Level, stem: &str) -> Result<Export, Error> {
    let map = Map::new(level, stem)?;
    Ok(map.export(json::write(&Tiled::new(&map))))
}

/// The map of [`export_tiled`] as a `.tmx` file, which is what `bevy_ecs_tiled` loads.
pub fn export_tmx(level: &Level, stem: &str) -> Result<Export, Error> {
    let map = Map::new(level, stem)?;
    Ok(map.export(Tiled::new(&map).to_string()))
}

const VERSION: &str = "1.10";

type Property<'a> = (Cow<'a, str>, Value);

struct Tiled<'a> {
    map: &'a Map,
    tilesets: [Tileset<'a>; 2],
    /// From the back to the front. Their ids count from 1.
    layers: Vec<Layer<'a>>,
    next_object: usize,
}

struct Tileset<'a> {
    first_gid: u32,
    name: &'a str,
    file: &'a str,
    side: u32,
    columns: u32,
    rows: u32,
    /// The class and the properties of each tile.
    tiles: Vec<(String, Vec<Property<'a>>)>,
}

struct Layer<'a> {
    name: &'static str,
    visible: bool,
    content: Content<'a>,
}

enum Content<'a> {
    Tiles(&'a [u32]),
    Objects { first_id: usize, color: Option<Rgb>, objects: Vec<&'a Object> },
}

impl<'a> Tiled<'a> {
    fn new(map: &'a Map) -> Self {
        let mut next_object = 1;
        let mut objects = |name, color, list: &'a [Object], wanted: fn(&Object) -> bool| {
            let objects: Vec<&Object> = list.iter().filter(|it| wanted(it)).collect();
            let first_id = next_object;
            next_object += objects.len();
            Layer { name, visible: true, content: Content::Objects { first_id, color, objects } }
        };
        let tiles = |name, cells| Layer { name, visible: true, content: Content::Tiles(cells) };
        let mut layers = vec![
            tiles("sky", &map.tiles.sky),
            objects("scenery", None, &map.objects, |it| it.class == "Decoration"),
            // Under the tiles, since a box hides what it holds.
            objects("power-ups", None, &map.objects, |it| it.class == "PowerUp"),
            tiles("tiles", &map.tiles.ground),
        ];
        if map.lines.iter().any(|it| it.class == "Way") {
            layers.push(objects("ways", Some(IRON), &map.lines, |it| it.class == "Way"));
        }
        layers.extend([
            objects("branches", Some(BRANCH), &map.lines, |it| it.class == "Branch"),
            objects("route", Some(ROUTE), &map.lines, |it| it.class == "Route"),
            objects("objects", None, &map.objects, |it| !it.is_behind()),
            Layer { visible: false, ..objects("regions", None, &map.regions, |_| true) },
        ]);

        let tiles = Tileset::new(&map.tiles.sheet, 1, |look| {
            let palette = map.tiles.palettes[look.palette].name.as_str();
            (class_of(look.tile), vec![("palette".into(), palette.into())])
        });
        let things = Tileset::new(&map.things, 1 + tiles.columns * tiles.rows, |sprite| {
            (sprite.class.into(), Vec::new())
        });
        Self { map, tilesets: [tiles, things], layers, next_object }
    }

    fn gid(&self, object: &Object) -> Option<u32> {
        object.sprite.map(|sprite| self.tilesets[1].first_gid + sprite)
    }
}

impl<'a> Tileset<'a> {
    fn new<K: PartialEq>(
        sheet: &'a Sheet<K>,
        first_gid: u32,
        describe: impl Fn(&K) -> (String, Vec<Property<'a>>),
    ) -> Self {
        let (&Sheet { name, side, columns, .. }, rows) = (sheet, sheet.rows());
        let mut tiles: Vec<_> = sheet.keys().map(describe).collect();
        // What is left of the last row is blank, and can be painted with all the same.
        tiles.resize((columns * rows) as usize, (class_of(Tile::Empty), Vec::new()));
        Self { first_gid, name, file: &sheet.file, side, columns, rows, tiles }
    }
}

/// Tiled places a picture by its bottom left corner, and a rectangle by its top left.
fn place(object: &Object) -> DVec2 {
    object.corner + DVec2::Y * object.sprite.map_or(0.0, |_| object.size.y)
}

/// The points of a line, from its place.
fn steps(object: &Object) -> impl Iterator<Item = DVec2> {
    object.points.iter().map(|point| point - object.corner)
}

fn listed<'a>(properties: &[(&'a str, Value)]) -> Vec<Property<'a>> {
    properties.iter().map(|(name, value)| ((*name).into(), value.clone())).collect()
}

/// Ours, and then a designer's own.
fn properties(object: &Object) -> Vec<Property<'_>> {
    let is_taken =
        |name: &str| object.properties.iter().any(|it| it.0 == name) || name.starts_with("own.");
    let mut all = listed(&object.properties);
    for (name, value) in object.own.iter().flatten() {
        let name = if is_taken(name) { format!("own.{name}").into() } else { name.into() };
        all.push((name, value.as_str().into()));
    }
    all
}

fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "bool",
        Value::Number(number) if number.is_f64() => "float",
        Value::Number(_) => "int",
        _ => "string",
    }
}
