//! Tiled's JSON map format.

use leapgen_core::{DVec2, Error, Tile};
use leapgen_motion::Level;
use serde_json::{Value, json};

use super::Export;
use super::map::{Cell, Map, Object, hex};
use super::sheet::Sheet;
use crate::json_layout::to_json;
use crate::picture::gear::IRON;
use crate::picture::{BRANCH, ROUTE, TILE};

/// The level as a `.tmj` map for Tiled. The names of its pictures start with `stem`.
pub fn export_tiled(level: &Level, stem: &str) -> Result<Export, Error> {
    let map = Map::new(level, stem)?;
    let first_thing = 1 + map.tiles.columns * map.tiles.rows();
    let objects = |list: &[Object], wanted: fn(&str) -> bool| -> Vec<Value> {
        list.iter().filter(|it| wanted(it.class)).map(|it| object(it, first_thing)).collect()
    };
    let lines = |class| {
        map.routes.iter().filter(|it| it.0 == class).map(|it| polyline(class, &it.1)).collect()
    };
    let mut layers = vec![
        tile_layer("sky", &map, |cell| cell.sky),
        object_layer("scenery", objects(&map.objects, |class| class == "Decoration")),
        // Under the tiles, since a box hides what it holds.
        object_layer("power-ups", objects(&map.objects, |class| class == "PowerUp")),
        tile_layer("tiles", &map, |cell| cell.look),
        with(object_layer("branches", lines("Branch")), json!({"color": hex(BRANCH)})),
        with(object_layer("route", lines("Route")), json!({"color": hex(ROUTE)})),
        object_layer(
            "objects",
            objects(&map.objects, |class| !["Decoration", "PowerUp"].contains(&class)),
        ),
        with(object_layer("regions", objects(&map.regions, |_| true)), json!({"visible": false})),
    ];
    let ways: Vec<Value> = lines("Way");
    if !ways.is_empty() {
        layers.insert(4, with(object_layer("ways", ways), json!({"color": hex(IRON)})));
    }
    let mut next_object = 1;
    for (id, layer) in (1..).zip(&mut layers) {
        layer["id"] = json!(id);
        for object in layer.get_mut("objects").and_then(Value::as_array_mut).into_iter().flatten() {
            object["id"] = json!(next_object);
            next_object += 1;
        }
    }
    let describe = |(id, look): (u32, &super::map::Look)| {
        let class =
            if look.tile == Tile::Empty { "Sky".into() } else { format!("{:?}", look.tile) };
        json!({"id": id, "type": class, "properties": properties(&[("palette", json!(look.palette.name))])})
    };
    let tiles: Vec<Value> = (0..).zip(map.tiles.keys()).map(describe).collect();
    let file = json!({
        "type": "map", "version": "1.10", "orientation": "orthogonal", "renderorder": "right-down",
        "infinite": false, "width": map.size.x, "height": map.size.y,
        "tilewidth": TILE, "tileheight": TILE, "backgroundcolor": hex(map.background),
        "nextlayerid": layers.len() + 1, "nextobjectid": next_object,
        "properties": properties(&map.properties),
        "tilesets": [with(tileset(&map.tiles, 1), json!({"tiles": tiles})), tileset(&map.things, first_thing)],
        "layers": layers,
    });
    Ok(map.export(to_json(&file, 3)))
}

fn with(mut base: Value, more: Value) -> Value {
    for (key, value) in more.as_object().into_iter().flatten() {
        base[key] = value.clone();
    }
    base
}

fn tileset<K: PartialEq>(sheet: &Sheet<K>, first: u32) -> Value {
    json!({
        "firstgid": first, "name": sheet.name, "image": sheet.file, "margin": 0, "spacing": 0,
        "imagewidth": sheet.columns * sheet.side, "imageheight": sheet.rows() * sheet.side,
        "tilewidth": sheet.side, "tileheight": sheet.side,
        "columns": sheet.columns, "tilecount": sheet.columns * sheet.rows(),
    })
}

fn layer(kind: &str, name: &str) -> Value {
    json!({"type": kind, "name": name, "x": 0, "y": 0, "opacity": 1, "visible": true})
}

fn tile_layer(name: &str, map: &Map, look: fn(&Cell) -> Option<u32>) -> Value {
    let data: Vec<u32> =
        map.cells.iter().map(|cell| look(cell).map_or(0, |index| index + 1)).collect();
    with(layer("tilelayer", name), json!({"width": map.size.x, "height": map.size.y, "data": data}))
}

fn object_layer(name: &str, objects: Vec<Value>) -> Value {
    with(layer("objectgroup", name), json!({"draworder": "index", "objects": objects}))
}

fn shape(class: &str, name: &str, at: DVec2, size: DVec2) -> Value {
    json!({
        "name": name, "type": class, "x": at.x, "y": at.y, "width": size.x, "height": size.y,
        "rotation": 0, "visible": true,
    })
}

fn object(object: &Object, first_thing: u32) -> Value {
    let Object { class, name, corner, size, .. } = object;
    let placed = match object.sprite {
        // Tiled places a picture by its bottom left corner, and a rectangle by its top left.
        Some(sprite) => with(
            shape(class, name, corner + DVec2::Y * size.y, *size),
            json!({"gid": first_thing + sprite}),
        ),
        None => shape(class, name, *corner, *size),
    };
    let is_taken =
        |name: &str| object.properties.iter().any(|it| it.0 == name) || name.starts_with("own.");
    let own: Vec<(String, &String)> = (object.own.iter().flatten())
        .map(|(name, value)| {
            (if is_taken(name) { format!("own.{name}") } else { name.clone() }, value)
        })
        .collect();
    let own = own.iter().map(|(name, value)| (name.as_str(), json!(value)));
    let all: Vec<_> =
        object.properties.iter().map(|(name, value)| (*name, value.clone())).chain(own).collect();
    with(placed, json!({"properties": properties(&all)}))
}

fn polyline(class: &str, points: &[DVec2]) -> Value {
    let steps =
        points.iter().map(|point| point - points[0]).map(|it| json!({"x": it.x, "y": it.y}));
    with(shape(class, "", points[0], DVec2::ZERO), json!({"polyline": Vec::from_iter(steps)}))
}

fn properties(list: &[(&str, Value)]) -> Value {
    let kind = |value: &Value| match value {
        Value::Bool(_) => "bool",
        Value::Number(number) if number.is_f64() => "float",
        Value::Number(_) => "int",
        _ => "string",
    };
    list.iter()
        .map(|(name, value)| json!({"name": name, "type": kind(value), "value": value}))
        .collect()
}
