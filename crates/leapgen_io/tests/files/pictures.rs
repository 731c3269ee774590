use std::collections::HashSet;
use std::sync::Arc;

use leapgen_core::things::{Kit, ThingKind};
use leapgen_core::{Chunk, DVec2, IVec2, Item, ItemKind, Palette, Rgb, Settings, Tile, View};
use leapgen_io::{PictureOptions, draw_level, export_ldtk, export_tiled, write_text_level};
use leapgen_motion::Level;
use serde_json::{Value, json};

use crate::islands::{level, tuned};
use crate::yard;

fn options(change: impl FnOnce(&mut PictureOptions)) -> PictureOptions {
    let mut options = PictureOptions::default();
    change(&mut options);
    options
}

fn unproven(chunk: Chunk) -> Level {
    Level::unproven(level(tuned()).recipe, 0, vec![chunk])
}

/// Whether each cell holds a tile, row by row from the top.
fn filled(level: &Level) -> Vec<bool> {
    write_text_level(level).lines().flat_map(str::chars).map(|it| "X?".contains(it)).collect()
}

pub fn named<'a>(list: &'a Value, key: &str, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|it| it[key] == name).unwrap()
}

#[test]
fn the_picture_has_ground_where_the_level_does_and_the_route_if_asked() {
    let level = level(tuned());
    let picture = draw_level(&level, PictureOptions::default()).unwrap();
    assert_eq!(picture.dimensions(), (24 * 16, 7 * 16));
    let is_sky = |x: u32, y: u32| picture.get_pixel(16 * x + 3, 16 * y + 12)[2] > 200;
    assert!((0..24).all(|x| !is_sky(x, 6)) && is_sky(0, 0) && !is_sky(4, 1));
    assert_ne!(draw_level(&level, options(|it| it.route = false)).unwrap(), picture);
}

#[test]
fn a_long_level_is_folded_and_a_huge_picture_refused() {
    let size = |size: IVec2, options| {
        draw_level(&unproven(Chunk::new(IVec2::ZERO, size)), options).map(|it| it.dimensions())
    };
    let small = options(|it| it.scale = Some(1));
    assert_eq!(size(IVec2::new(640, 16), small), Ok((128, 84)));
    assert_eq!(size(IVec2::new(10, 400), small), Ok((87, 50)));
    assert_eq!(
        size(IVec2::new(640, 16), options(|it| (it.scale, it.fold) = (Some(1), false))),
        Ok((640, 16))
    );
    assert_eq!(
        size(IVec2::new(640, 16), options(|it| it.scale = Some(256))).unwrap_err().setting,
        "scale"
    );
}

#[test]
fn each_decoration_has_a_shape_of_its_own() {
    let names = [
        "tree", "pine", "cactus", "shrub", "rock", "flower", "grass", "mushroom", "crystal",
        "other",
    ];
    let picture = |name: &str| {
        let mut level = unproven(Chunk::new(IVec2::ZERO, IVec2::splat(3)));
        let mut item = Item::in_cell(ItemKind::Decoration, IVec2::ONE);
        item.name = name.into();
        Arc::make_mut(&mut level.chunks[0]).items.push(item);
        draw_level(&level, PictureOptions::default()).unwrap().into_raw()
    };
    assert_eq!(HashSet::from(names.map(picture)).len(), names.len());
}

#[test]
fn a_tiled_map_has_the_tiles_the_route_and_names_as_plain_text() {
    let level = level(tuned());
    let export = export_tiled(&level, "é 1").unwrap();
    let map: Value = serde_json::from_str(&export.map).unwrap();
    let layer = |name| named(&map["layers"], "name", name);
    let cells = layer("tiles")["data"].as_array().unwrap();
    assert_eq!(Vec::from_iter(cells.iter().map(|gid| gid != 0)), filled(&level));
    assert_eq!(layer("scenery")["objects"][0]["name"], tuned().palette.name);
    let goal = named(&layer("objects")["objects"], "type", "Goal");
    assert_eq!([&goal["x"], &goal["y"], &goal["height"]], [22.0 * 16.0, 6.0 * 16.0, 48.0]);
    assert_eq!(layer("route")["objects"][0]["polyline"].as_array().unwrap().len(), 2);
    for (tileset, (name, bytes)) in map["tilesets"].as_array().unwrap().iter().zip(&export.pictures)
    {
        assert_eq!(tileset["image"], *name);
        assert_eq!(tileset["imageheight"], image::load_from_memory(bytes).unwrap().height());
    }
}

#[test]
fn an_ldtk_project_has_the_tiles_and_names_only_as_values() {
    let level = level(tuned());
    let project: Value = serde_json::from_str(&export_ldtk(&level, "a").unwrap().map).unwrap();
    let layer = |name| named(&project["levels"][0]["layerInstances"], "__identifier", name);
    let cells = layer("Collision")["intGridCsv"].as_array().unwrap();
    assert_eq!(Vec::from_iter(cells.iter().map(|value| value != 0)), filled(&level));
    let tree = named(&layer("Behind")["entityInstances"], "__identifier", "Decoration");
    assert_eq!(
        named(&tree["fieldInstances"], "__identifier", "name")["__value"],
        tuned().palette.name
    );
    assert_eq!(
        named(&project["defs"]["entities"], "identifier", "Decoration")["uid"],
        tree["defUid"]
    );
    assert!(!project["defs"].to_string().contains("forêt"));
}

#[test]
fn each_tile_has_a_look_of_its_own() {
    let picture = |&tile: &Tile| {
        let mut chunk = Chunk::new(IVec2::ZERO, IVec2::splat(3));
        chunk.tiles.set(IVec2::splat(2), tile);
        draw_level(&unproven(chunk), PictureOptions::default()).unwrap().into_raw()
    };
    assert_eq!(HashSet::<_>::from_iter(Tile::ALL.iter().map(picture)).len(), Tile::ALL.len());
}

#[test]
fn a_thing_looks_as_its_data_say_whatever_its_name_and_colour() {
    let picture = |kind: &ThingKind, name: &str, view| {
        let mut chunk = Chunk::new(IVec2::splat(-8), IVec2::splat(16));
        chunk
            .things
            .push(kind.clone().with(|it| it.color = Rgb::hex(0x808080)).thing(name, 60, 240));
        chunk.view = view;
        draw_level(&unproven(chunk), options(|it| it.scale = Some(8))).unwrap().into_raw()
    };
    for view in [View::Side, View::Above] {
        let mut seen = HashSet::new();
        for (name, kind) in Kit::stock().kinds.iter().filter(|it| it.1.ground.is_none()) {
            assert!(picture(kind, name, view) == picture(kind, "other", view), "{name}");
            assert!(seen.insert(picture(kind, name, view)) || view == View::Above, "{name}");
        }
    }
}

#[test]
fn a_saw_is_drawn_where_it_is_when_the_tape_passes_and_a_rest_where_the_tape_stands() {
    let level = yard::level(yard::full());
    let picture = draw_level(&level, PictureOptions::default()).unwrap();
    let pixel =
        |at: DVec2| picture.get_pixel((at.x * 16.0) as u32, ((36.0 - at.y) * 16.0) as u32).0;
    let (saw, proof) = (&level.chunks[0].things[0], level.chunks[0].proof.as_ref().unwrap());
    let passing = proof.path.iter().position(|at| at.x > saw.position.x).unwrap() as f64;
    let is_sky = |tick| pixel(saw.center(tick) + DVec2::X * 0.3)[2] > 235;
    assert!(!is_sky(passing) && is_sky(0.0));
    assert_eq!(pixel(proof.rests[1].position), [0x14, 0xa3, 0x7f, 255]);
}

#[test]
fn a_tiled_map_has_each_thing_with_its_motion_and_a_designers_properties() {
    let level = yard::level(yard::full());
    let map: Value = export_tiled(&level, "a").unwrap().map.parse().unwrap();
    let objects = |layer| &named(&map["layers"], "name", layer)["objects"];
    let things = objects("objects").as_array().unwrap().iter().filter(|it| it["type"] == "Thing");
    assert_eq!(things.count(), 2 * level.chunks[0].things.len());
    let wisp = named(objects("objects"), "name", "will o' wisp");
    let values = ["role", "path", "period", "damage", "own.role"];
    assert_eq!(
        json!(values.map(|name| &named(&wisp["properties"], "name", name)["value"])),
        json!(["Hazard", "2,0 2,1.5", 4.0, "3", "é \"q\""])
    );
    assert_eq!(objects("ways")[0]["polyline"][1], json!({"x": 0.0, "y": -4.5 * 16.0}));
}

#[test]
fn an_ldtk_project_has_each_thing_and_the_kind_of_each_tile() {
    let level = yard::level(yard::full());
    let project: Value = export_ldtk(&level, "a").unwrap().map.parse().unwrap();
    let layer = |name| named(&project["levels"][0]["layerInstances"], "__identifier", name);
    let field =
        |it: &Value, name| named(&it["fieldInstances"], "__identifier", name)["__value"].clone();
    let entities = layer("Objects")["entityInstances"].as_array().unwrap();
    let wisp = entities.iter().find(|it| field(it, "name") == "will o' wisp").unwrap();
    let own: Value = field(wisp, "properties").as_str().unwrap().parse().unwrap();
    assert_eq!((&own["damage"], field(wisp, "movement")), (&json!("3"), json!("Shuttle")));
    let fields = &named(&project["defs"]["entities"], "identifier", "Thing")["fieldDefs"];
    for entity in entities.iter().filter(|it| it["__identifier"] == "Thing") {
        for name in ["radius", "crumbles", "on", "angle"] {
            assert!(
                field(entity, name).is_f64()
                    && named(fields, "identifier", name)["__type"] == "Float"
            );
        }
    }
    let kinds = &named(&project["defs"]["layers"], "identifier", "Collision")["intGridValues"];
    let value = |name| &named(kinds, "identifier", name)["value"];
    assert_eq!((value("Solid"), value("Water")), (&json!(1), &json!(5)));
    assert_eq!(&layer("Collision")["intGridCsv"][27 * 96 + 21], value("SlopeUp"));
}

#[test]
fn later_tiles_move_no_id_of_the_first_ones() {
    let mut level = level(tuned());
    Arc::make_mut(&mut level.chunks[1]).zones[0].palette = Palette::named("snow");
    let map = |level: &Level| export_tiled(level, "a").unwrap().map.parse::<Value>().unwrap();
    let looks = |map: &Value| map["tilesets"][0]["tiles"].as_array().unwrap().clone();
    let before = map(&level);
    assert_eq!((looks(&before).len(), &before["tilesets"][1]["firstgid"]), (44, &json!(45)));
    Arc::make_mut(&mut level.chunks[0]).tiles.set(IVec2::new(1, 4), Tile::Ice);
    let after = looks(&map(&level));
    assert_eq!(after[..44], looks(&before));
    assert!(
        Tile::ALL[1..].iter().all(|tile| after.iter().any(|it| it["type"] == format!("{tile:?}")))
    );
}
