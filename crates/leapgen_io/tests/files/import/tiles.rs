use leapgen_core::{Area, DVec2, Tile};

use super::*;

fn classes(names: &str) -> Value {
    names.split(' ').enumerate().map(|(id, class)| json!({"id": id, "type": class})).collect()
}

fn one_row(tiles: Value, layer: &str, ids: &[u32]) -> TextLevel {
    open("a.tmj", map(ids.len(), 1, tiles, json!([row(layer, ids)]))).unwrap()
}

fn shaped(id: u32, points: &[[i32; 2]]) -> Value {
    let points = Vec::from_iter(points.iter().map(|[x, y]| json!({"x": x, "y": y})));
    json!({"id": id, "objectgroup": {"objects": [{"x": 0, "y": 0, "polygon": points}]}})
}

fn kills(level: &TextLevel, x: f64, y: f64) -> bool {
    let point = Area::around(DVec2::new(x, y), [0.1; 2].into());
    level.chunk.things.iter().any(|thing| thing.role.is_deadly() && thing.hits(0, point))
}

#[test]
fn a_tile_has_its_meaning_from_its_class_or_its_properties() {
    let with = |id, name, kind, value: Value| json!({"id": id, "properties": [{"name": name, "type": kind, "propertytype": "game::Lava", "value": value}]});
    let tiles = json!([
        {"id": 0, "class": "ground_top_left"},
        with(1, "collides", "bool", true.into()),
        with(2, "collides", "bool", false.into()),
        with(3, "damage", "int", 5.into()),
        with(4, "kind", "string", "ladder".into()),
        with(5, "component", "class", json!({"heat": [1, 2]})),
    ]);
    let level = one_row(tiles, "Tile Layer 1", &[1, 2, 3, 4, 5, 6]);
    assert_eq!(picture(&level), "XX-^H~");
    assert_quiet(&level);
}

#[test]
fn a_tile_that_says_nothing_is_what_its_layer_or_group_is() {
    let hidden = json!({"type": "group", "name": "Hazards", "visible": false, "layers": [row("1", &[0, 1, 0, 0])]});
    let mut classed = row("anything", &[0, 0, 1, 0]);
    classed["class"] = "one-way".into();
    let layers = json!([row("Background", &[1; 4]), row("Ground", &[1, 0, 0, 0]), hidden, classed]);
    let level = open("a.tmj", map(4, 1, json!([]), layers)).unwrap();
    assert_eq!(picture(&level), "X^=-");
    assert_quiet(&level);
}

#[test]
fn collision_shapes_make_ground_and_slopes_and_a_shape_that_fits_neither_is_told_of() {
    let tiles = json!([
        shaped(0, &[[0, 16], [16, 16], [16, 8]]),
        shaped(1, &[[0, 16], [16, 16], [16, 0], [0, 8]]),
        shaped(2, &[[0, 1], [16, 1], [16, 16], [0, 16]]),
        shaped(3, &[[7, 0], [8, 0], [8, 16], [7, 16]]),
    ]);
    let level = one_row(tiles.clone(), "a", &[1, 2, 3, 2 | FLIP_X, 1 | FLIP_X]);
    let found = Vec::from_iter(level.chunk.tiles.iter().map(|it| it.1));
    use Tile::*;
    assert_eq!(found, [GentleUpLow, GentleUpHigh, Solid, GentleDownHigh, GentleDownLow]);
    assert_quiet(&level);
    let thin = one_row(tiles, "a", &[0, 4]);
    assert_eq!(picture(&thin), "-X");
    assert_warns(&thin, &["rounded", "`set:3` (row 1, column 2)"]);
}

#[test]
fn a_flipped_slope_or_belt_faces_the_other_way() {
    let ids = [1, 1 | FLIP_X, 1 | DIAGONAL, 1 | DIAGONAL | FLIP_X, 2, 2 | FLIP_X, 2 | FLIP_Y];
    let level = one_row(classes("SlopeUp belt_left"), "a", &ids);
    assert_eq!(picture(&level), r"/\/\<><");
    assert_quiet(&level);
    let ceiling = one_row(classes("SlopeUp"), "a", &[1 | FLIP_Y]);
    assert_eq!(picture(&ceiling), "X");
    assert_warns(&ceiling, &["rounded"]);
}

#[test]
fn spikes_that_hang_or_share_a_cell_with_ground_kill_at_its_top_too() {
    let layers = json!([row("a", &[2 | FLIP_Y, 0, 1, 0, 3]), row("b", &[0, 0, 2, 0, 1])]);
    let level = open("a.tmj", map(5, 1, classes("solid spikes water"), layers)).unwrap();
    assert_eq!([0.5, 2.5, 4.5].map(|x| kills(&level, x, 1.0)), [true, true, false]);
    assert_eq!(picture(&level), "X-X-X");
}

#[test]
fn a_large_tile_fills_all_its_cells_and_an_offset_moves_a_layer() {
    let tiles = json!([{"id": 0, "type": "solid", "imagewidth": 32, "imageheight": 32}]);
    let mut layer = row("a", &[1, 0, 0, 0]);
    (layer["offsetx"], layer["offsety"]) = (16.into(), 32.into());
    let level = open("a.tmj", map(4, 3, tiles.clone(), json!([layer]))).unwrap();
    assert_eq!(picture(&level), "---- -XX- -XX-");
    assert_quiet(&level);
    layer["offsetx"] = 42.into();
    let level = open("a.tmj", map(4, 3, tiles, json!([layer]))).unwrap();
    assert_warns(&level, &["rounded"]);
    assert_warns(&level, &["outside the map"]);
}

#[test]
fn no_tile_that_might_hurt_or_block_is_dropped_or_guessed_in_silence() {
    let tiles = || classes("solid quicksand cursed_ground");
    assert_warns(
        &one_row(tiles(), "a", &[1, 2, 2]),
        &["read as air", "`quicksand` (2, from row 1, column 2)"],
    );
    assert_warns(&one_row(tiles(), "a", &[1, 9]), &["read as air", "`set:8`"]);
    assert_warns(&one_row(tiles(), "a", &[3]), &["not understood", "`cursed_ground`"]);
    assert_warns(&one_row(tiles(), "ground", &[2]), &["not understood", "`quicksand`"]);
    assert_warns(&one_row(tiles(), "ground", &[9]), &["as their layer", "`set:8`"]);
    assert_warns(&one_row(tiles(), "background", &[1]), &["scenery", "`set:0`"]);
    let platforms = one_row(json!([]), "Platforms", &[1]);
    assert_eq!(picture(&platforms), "X");
    assert_warns(&platforms, &["solid ground"]);
}

#[test]
fn the_look_of_what_another_layer_fills_and_a_layer_that_scrolls_apart_need_no_meaning() {
    let mut far = row("far", &[7, 7]);
    far["parallaxx"] = 0.5.into();
    let layers = json!([far, row("art", &[5, 0]), row("collision", &[1, 0])]);
    assert_quiet(&open("a.tmj", map(2, 1, json!([]), layers)).unwrap());
}

#[test]
fn a_map_with_no_known_ground_lists_what_it_has_and_a_legend_that_mends_it() {
    let map = map(4, 1, json!([]), json!([row("Tile Layer 1", &[3, 3, 5, 0])]));
    let cause = open("a.tmj", &map).unwrap_err().cause;
    assert!(
        cause.contains("`set:2` (2, from row 1, column 1), `set:4` (row 1, column 3)"),
        "{cause}"
    );
    let offered: Value = cause[cause.find("{\"tiles\"").unwrap()..].parse().unwrap();
    assert_eq!(picture(&open_with(&map, offered["tiles"].clone())), "XX--");
}

#[test]
fn a_legend_maps_an_id_a_class_or_a_layer_and_comes_first() {
    let layers = json!([
        row("a", &[1, 2, 3, 0, 0]),
        row("Stuff", &[0, 0, 0, 9, 0]),
        row("old", &[0, 0, 0, 0, 1])
    ]);
    let legend = json!({"0": ["ice"], "set:1": ["ladder"], "Goo": ["lava"], "stuff": ["solid"], "old": ["empty"]});
    let level = open_with(&map(5, 1, classes("solid solid goo"), layers), legend);
    assert_eq!(picture(&level), "IH~X-");
    assert_quiet(&level);
}

#[test]
fn harm_is_kept_when_a_legend_maps_another_tag_of_the_tile() {
    let map = map(2, 1, classes("goo,lava goo"), json!([row("a", &[1, 2])]));
    let level = open_with(&map, json!({"goo": ["solid"]}));
    assert_eq!([0.5, 1.5].map(|x| kills(&level, x, 1.0)), [true, false]);
}

#[test]
fn a_layer_that_says_more_than_is_heeded_is_told_of() {
    let with = |name, key: &str, value: Value| {
        let mut layer = row(name, &[0, 1]);
        layer[key] = value;
        open("a.tmj", map(2, 1, classes("solid"), json!([layer]))).unwrap()
    };
    assert_warns(&with("Spikes", "class", "collision".into()), &["`Spikes` (row 1, column 2)"]);
    assert_warns(&with("a", "properties", json!([{"name": "ouch", "value": true}])), &["`ouch`"]);
}

#[test]
fn a_ladder_leads_through_a_plank_but_not_through_a_wall() {
    let layers = json!([row("a", &[1, 2]), row("b", &[3, 3])]);
    assert_eq!(
        picture(&open("a.tmj", map(2, 1, classes("solid plank ladder"), layers)).unwrap()),
        "XH"
    );
}
