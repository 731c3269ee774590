//! Tiled's JSON format, `.tmj`.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Content, Layer, Property, Tiled, Tileset, VERSION};
use crate::export::map::{Object, hex};
use crate::export::stream::{Either, each, with};
use crate::json_layout::to_json;
use crate::picture::TILE;

pub(super) fn write(tiled: &Tiled<'_>) -> String {
    let map = tiled.map;
    let head = json!({
        "type": "map", "version": VERSION, "orientation": "orthogonal", "renderorder": "right-down",
        "infinite": false, "width": map.size.x, "height": map.size.y,
        "tilewidth": TILE, "tileheight": TILE, "backgroundcolor": hex(map.background),
        "nextlayerid": tiled.layers.len() + 1, "nextobjectid": tiled.next_object,
        "properties": properties(&super::listed(&map.properties)),
    });
    let head = with(head, "tilesets", each(tiled.tilesets.iter().map(tileset)));
    let layers = (1..).zip(&tiled.layers).map(|(id, it)| layer(tiled, id, it));
    to_json(&with(head, "layers", each(layers)), 3)
}

fn tileset(set: &Tileset<'_>) -> impl Serialize {
    let head = json!({
        "firstgid": set.first_gid, "name": set.name, "image": set.file, "margin": 0, "spacing": 0,
        "imagewidth": set.columns * set.side, "imageheight": set.rows * set.side,
        "tilewidth": set.side, "tileheight": set.side,
        "columns": set.columns, "tilecount": set.tiles.len(),
    });
    let tiles = (0..).zip(&set.tiles).map(
        |(id, (class, list))| json!({"id": id, "type": class, "properties": properties(list)}),
    );
    with(head, "tiles", each(tiles))
}

fn layer(tiled: &Tiled<'_>, id: u32, layer: &Layer<'_>) -> impl Serialize {
    let Layer { name, visible, content } = layer;
    let mut head =
        json!({"id": id, "name": name, "x": 0, "y": 0, "opacity": 1, "visible": visible});
    match content {
        Content::Tiles(cells) => {
            head["type"] = "tilelayer".into();
            (head["width"], head["height"]) = (tiled.map.size.x.into(), tiled.map.size.y.into());
            Either::This(with(head, "data", cells))
        }
        Content::Objects { first_id, color, objects } => {
            (head["type"], head["draworder"]) = ("objectgroup".into(), "index".into());
            if let Some(color) = color {
                head["color"] = hex(*color);
            }
            let objects = (*first_id..).zip(objects).map(|(id, it)| object(tiled, id, it));
            Either::That(with(head, "objects", each(objects)))
        }
    }
}

fn object(tiled: &Tiled<'_>, id: usize, object: &Object) -> impl Serialize {
    let (Object { class, name, size, .. }, at) = (object, super::place(object));
    let mut head = json!({
        "id": id, "name": name, "type": class, "x": at.x, "y": at.y,
        "width": size.x, "height": size.y, "rotation": 0, "visible": true,
    });
    if let Some(gid) = tiled.gid(object) {
        head["gid"] = gid.into();
    }
    let steps = super::steps(object).map(|it| json!({"x": it.x, "y": it.y}));
    match object.points.is_empty() {
        true => Either::This(with(head, "properties", properties(&super::properties(object)))),
        false => Either::That(with(head, "polyline", each(steps))),
    }
}

fn properties(list: &[Property<'_>]) -> Value {
    list.iter()
        .map(|(name, value)| json!({"name": name, "type": super::type_of(value), "value": value}))
        .collect()
}
