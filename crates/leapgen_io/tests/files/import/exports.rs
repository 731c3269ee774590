use std::sync::Arc;

use leapgen_core::{Chunk, DVec2, Item, ItemKind, Patrol, Platform, PlatformKind, View};
use leapgen_io::{export_ldtk, export_tiled, export_tmx};
use leapgen_motion::Level;

use super::*;
use crate::yard;

/// Every kind of ground, thing and item. The last item sticks out at the top.
fn crowded() -> Level {
    let mut level = yard::level(yard::full());
    let chunk = Arc::make_mut(&mut level.chunks[0]);
    let mut platform = Platform::new(PlatformKind::Moving, DVec2::new(5.25, 9.125), 2.3);
    platform.patrol = Patrol::new(2.5, 120, 7);
    chunk.platforms.push(platform);
    use ItemKind::*;
    for (x, kind) in (3..).zip([Coin, Treasure, PowerUp, Checkpoint, Decoration, Enemy]) {
        let mut item = Item::new(kind, DVec2::new(f64::from(x) * 1.37, 35.9));
        item.name = format!("<é \"{x}\">");
        item.patrol = if kind == Enemy { Patrol::new(-1.7, 80, 13) } else { Patrol::default() };
        chunk.items.push(item);
    }
    (chunk.walls.left, chunk.walls.top) = (true, true);
    level
}

fn tmj(level: &Level) -> Value {
    export_tiled(level, "a").unwrap().map.parse().unwrap()
}

fn named<'a>(list: &'a mut Value, key: &str, name: &str) -> &'a mut Value {
    list.as_array_mut().unwrap().iter_mut().find(|it| it[key] == name).unwrap()
}

#[test]
fn an_export_comes_back_with_its_tiles_items_things_walls_and_beat() {
    let level = crowded();
    let chunks = || level.chunks.iter().map(|chunk| &**chunk);
    let sorted = |items: Vec<&Item>| {
        let mut items = Vec::from_iter(items.into_iter().cloned());
        items.sort_by(|a, b| a.position.x.total_cmp(&b.position.x));
        items
    };
    let exports = [
        ("a.tmj", export_tiled(&level, "a")),
        ("a.tmx", export_tmx(&level, "a")),
        ("a.ldtk", export_ldtk(&level, "a")),
    ];
    for (file, export) in exports {
        let drawn = open(file, export.unwrap().map).unwrap();
        let Chunk { tiles, things, items, platforms, walls, beat, last, .. } = &drawn.chunk;
        assert_eq!(tiles.area(), level.area());
        assert!(
            chunks().flat_map(|it| it.tiles.iter()).all(|(cell, tile)| tiles.get(cell) == tile)
        );
        assert_eq!(things.len(), chunks().map(|it| it.things.len()).sum::<usize>());
        things
            .iter()
            .zip(chunks().flat_map(|it| &it.things))
            .for_each(|(a, b)| assert_eq!(a, b, "{file}"));
        assert_eq!(
            sorted(items.iter().collect()),
            sorted(chunks().flat_map(|it| &it.items).collect()),
            "{file}"
        );
        assert_eq!(*platforms, level.chunks[0].platforms);
        assert_eq!(
            (walls.left, walls.right, walls.top, *beat, *last),
            (true, false, false, 240, true)
        );
        assert_eq!((drawn.start, drawn.exported_by.as_deref()), (Some(IVec2::ONE), Some("yard")));
        assert_quiet(&drawn);
    }
}

#[test]
fn what_a_designer_moves_flips_or_retimes_in_an_export_is_read_as_it_now_is() {
    let mut map = tmj(&crowded());
    let saw = named(&mut named(&mut map["layers"], "name", "objects")["objects"], "name", "saw");
    saw["x"] = (saw["x"].as_f64().unwrap() + 33.0).into();
    saw["gid"] = (saw["gid"].as_u64().unwrap() | u64::from(FLIP_X)).into();
    named(&mut saw["properties"], "name", "period")["value"] = 7.into();
    let chunk = open("a.tmj", map).unwrap().chunk;
    let saw = &chunk.things[0];
    assert_eq!((saw.position.x, saw.motion.mirrored, saw.motion.period), (10.5625, true, 420));
    assert_eq!(chunk.beat, 0, "7 s do not divide the beat");
}

#[test]
fn ground_that_is_erased_in_only_one_layer_of_an_ldtk_export_is_told_of() {
    let mut project: Value = export_ldtk(&crowded(), "a").unwrap().map.parse().unwrap();
    let tiles = named(&mut project["levels"][0]["layerInstances"], "__identifier", "Tiles");
    tiles["gridTiles"].as_array_mut().unwrap().pop();
    assert_warns(&open("a.ldtk", project).unwrap(), &["differ in 1 cell", "row 36, column 96"]);
}

#[test]
fn a_track_that_is_seen_from_above_is_refused() {
    let mut level = crowded();
    level.chunks.iter_mut().for_each(|chunk| Arc::make_mut(chunk).view = View::Above);
    assert!(open("a.tmj", tmj(&level)).unwrap_err().cause.contains("seen from above"));
}
