//! The cues of a map, which only rooms can see.

use serde_json::{Value, json};

use crate::text_level::Cue;
use crate::{Legend, TextLevel, read_drawn_level, read_file};

/// Six cells in a row, whose tiles are `solid`, `chance`, `generate` and spikes that are rare.
fn read(layers: Value) -> TextLevel {
    let rare =
        json!({"id": 3, "type": "spikes", "properties": [{"name": "chance", "value": 0.25}]});
    let tiles = json!([{"id": 0, "type": "solid"}, {"id": 1, "type": "chance"}, {"id": 2, "type": "generate"}, rare]);
    let map = json!({
        "orientation": "orthogonal", "width": 6, "height": 1, "tilewidth": 1, "tileheight": 1,
        "tilesets": [{"firstgid": 1, "tiles": tiles}], "layers": layers,
    });
    read_drawn_level("a.tmj", map.to_string().as_bytes(), &Legend::default(), &|it| read_file(it))
        .unwrap()
}

fn row(ids: [u32; 6]) -> Value {
    json!({"type": "tilelayer", "width": 6, "height": 1, "data": ids})
}

fn objects(list: &[(&str, u32, u32)]) -> Value {
    let object = |&(class, x, width): &(&str, u32, u32)| json!({"type": class, "x": x, "width": width, "height": 1});
    json!({"type": "objectgroup", "objects": Vec::from_iter(list.iter().map(object))})
}

fn seen(level: &TextLevel) -> (String, Vec<(i32, Cue)>) {
    let mut cues = Vec::from_iter(level.cues.iter().map(|(cell, cue)| (cell.x, cue.clone())));
    cues.sort_by_key(|it| it.0);
    (level.chunk.tiles.iter().map(|it| it.1.symbol()).collect(), cues)
}

#[test]
fn tiles_and_layers_give_chances_and_cells_to_generate() {
    let mut often = row([0, 0, 0, 0, 1, 0]);
    often["properties"] = json!([{"name": "chance", "value": 0.75}]);
    let cues = vec![
        (1, Cue::Chance(0.5)),
        (2, Cue::Generate),
        (3, Cue::Chance(0.25)),
        (4, Cue::Chance(0.75)),
    ];
    assert_eq!(seen(&read(json!([row([1, 2, 3, 4, 0, 0]), often]))), ("XX-^X-".into(), cues));
}

#[test]
fn a_rectangle_of_chance_marks_what_it_covers_or_else_is_ground() {
    let level = read(json!([
        objects(&[("chance", 0, 3), ("chance", 3, 1), ("generate", 4, 2)]),
        row([1, 0, 0, 0, 0, 0]),
        objects(&[("coin", 2, 1)])
    ]));
    let even = Cue::Chance(0.5);
    let cues = vec![
        (0, even.clone()),
        (2, even.clone()),
        (3, even),
        (4, Cue::Generate),
        (5, Cue::Generate),
    ];
    assert_eq!(seen(&level), ("X--X--".into(), cues));
}

#[test]
fn an_object_of_an_unknown_class_is_a_kind_for_a_kit_to_supply() {
    let mut layer = objects(&[("fire_wasp", 2, 1)]);
    layer["objects"][0]["gid"] = (9_u32 | 1 << 31).into();
    layer["objects"][0]["y"] = 1.into();
    let level = read(json!([row([1; 6]), layer]));
    assert_eq!(seen(&level).1, [(2, Cue::Kind { name: "fire_wasp".into(), mirrored: true })]);
    assert!(level.warnings[0].contains("`fire_wasp`"));
}
