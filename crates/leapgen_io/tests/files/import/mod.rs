//! Reading maps of Tiled and LDtk.
//!
//! Tiled 1.8.2 saved the `cave` maps in `fixtures/maps`, and their tilesets. The template and the
//! LDtk project are typed, with only the fields that are read.

#[cfg(feature = "pictures")]
mod exports;
mod faults;
mod objects;
mod saved;
mod tiles;

use std::path::Path;

use leapgen_core::IVec2;
use leapgen_io::{
    FileError, Legend, TextLevel, read_drawn_level, read_file, read_legend, split_level_name,
};
use serde_json::{Value, json};

const FLIP_X: u32 = 1 << 31;
const FLIP_Y: u32 = 1 << 30;
const DIAGONAL: u32 = 1 << 29;

fn fixture(name: &str) -> String {
    format!("{}/tests/fixtures/maps/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn from_disk(path: &Path) -> Result<Vec<u8>, FileError> {
    read_file(path)
}

fn open_fixture(name: &str) -> Result<TextLevel, FileError> {
    let file = fixture(name);
    read_drawn_level(&file, &read_file(split_level_name(&file).0)?, &Legend::default(), &from_disk)
}

fn open(file: &str, text: impl ToString) -> Result<TextLevel, FileError> {
    read_drawn_level(file, text.to_string().as_bytes(), &Legend::default(), &from_disk)
}

fn open_with(map: &Value, legend: Value) -> TextLevel {
    let legend = read_legend("l.json", json!({"tiles": legend}).to_string().as_bytes()).unwrap();
    read_drawn_level("a.tmj", map.to_string().as_bytes(), &legend, &from_disk).unwrap()
}

/// A map of 16-pixel cells, with one tileset whose first id is 1.
fn map(width: usize, height: usize, tiles: Value, layers: Value) -> Value {
    json!({
        "orientation": "orthogonal", "width": width, "height": height, "tilewidth": 16, "tileheight": 16,
        "tilesets": [{"firstgid": 1, "name": "set", "tilewidth": 16, "tileheight": 16, "tiles": tiles}],
        "layers": layers,
    })
}

fn row(name: &str, ids: &[u32]) -> Value {
    json!({"type": "tilelayer", "name": name, "width": ids.len(), "height": 1, "data": ids})
}

/// The tiles, top row first.
fn picture(level: &TextLevel) -> String {
    let (tiles, size) = (&level.chunk.tiles, level.chunk.tiles.size());
    let row = |y| String::from_iter((0..size.x).map(|x| tiles.get(IVec2::new(x, y)).symbol()));
    Vec::from_iter((0..size.y).rev().map(row)).join(" ")
}

#[track_caller]
fn assert_warns(level: &TextLevel, parts: &[&str]) {
    let is_it = |warning: &String| parts.iter().all(|part| warning.contains(part));
    assert!(level.warnings.iter().any(is_it), "{:#?}", level.warnings);
}

#[track_caller]
fn assert_quiet(level: &TextLevel) {
    assert_eq!(level.warnings, [""; 0]);
}
