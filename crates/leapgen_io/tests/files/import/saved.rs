use std::cell::RefCell;

use leapgen_core::{DVec2, ItemKind, Vec2};
use leapgen_io::read_drawn_levels;

use super::*;

#[test]
fn a_map_reads_alike_in_every_form_that_tiled_saves() {
    let cave = open_fixture("cave-csv.tmx").unwrap();
    let rows = [
        r"--XXX---------------",
        r"--------------------",
        r"--------------------",
        r"--------------------",
        r"---------===--H-----",
        r"--------------HXX---",
        r"----/X\-------HXX---",
        r"XXXXXXX><XX^XXXXXXXX",
    ];
    assert_eq!(picture(&cave), rows.join(" "));
    assert_eq!(cave.start, Some(IVec2::new(1, 1)));
    let items = Vec::from_iter(cave.chunk.items.iter().map(|it| (it.kind, it.position.to_array())));
    assert_eq!(items, [(ItemKind::Coin, [10.5, 4.5]), (ItemKind::Goal, [19.5, 2.0])]);
    let [saw] = &cave.chunk.things[..] else { panic!("{:?}", cave.chunk.things) };
    assert_eq!((&*saw.name, saw.position), ("saw", DVec2::new(7.5, 3.5)));
    assert_eq!((&saw.motion.path[..], &*saw.properties["sound"]), (&[Vec2::Y * 2.0][..], "buzz"));
    assert!(cave.chunk.last && cave.chunk.beat == 240);
    assert_quiet(&cave);

    let forms =
        "xml.tmx base64.tmx zlib.tmx gzip.tmx zstd.tmx infinite.tmx csv.tmj zstd.tmj infinite.tmj";
    for form in forms.split(' ') {
        assert_eq!(open_fixture(&format!("cave-{form}")).unwrap(), cave, "{form}");
    }
}

#[test]
fn other_files_are_asked_for_once_and_from_the_folder_of_the_map() {
    let asked = RefCell::new(Vec::new());
    let read = |path: &Path| {
        asked.borrow_mut().push(path.to_owned());
        read_file(fixture(path.strip_prefix("levels").unwrap().to_str().unwrap()))
    };
    let bytes = read_file(fixture("cave-csv.tmx")).unwrap();
    read_drawn_level("levels/cave.TMX", &bytes, &Legend::default(), &read).unwrap();
    assert_eq!(asked.take(), ["levels/parts/rock.tsx", "levels/parts/saw.tx"].map(Path::new));
}

#[test]
fn json_is_told_by_what_it_holds_and_any_other_file_is_text() {
    let text = String::from_utf8(read_file(fixture("cave-csv.tmj")).unwrap()).unwrap();
    assert_eq!(open(&fixture("cave.json"), text), open_fixture("cave-csv.tmj"));
    assert_eq!(picture(&open("a#1.txt", "S-F\nXXX").unwrap()), "--- XXX");
}

#[test]
fn an_infinite_map_spans_what_is_drawn_and_says_where_that_starts() {
    let chunk = |x, y, data| json!({"x": x, "y": y, "width": 2, "height": 1, "data": data});
    let chunks = [chunk(-16, -3, [0, 1]), chunk(-14, -2, [1, 0])];
    let mut map =
        map(9, 9, json!([]), json!([{"type": "tilelayer", "name": "ground", "chunks": chunks}]));
    map["infinite"] = true.into();
    let level = open("a.tmj", map).unwrap();
    assert_eq!(picture(&level), "X- -X");
    assert_warns(&level, &["-15, -3"]);
}

#[test]
fn a_project_has_its_meanings_from_its_int_grid_tags_and_entities() {
    let hall = open_fixture("world.ldtk#Upper/Hall").unwrap();
    assert_eq!(picture(&hall), r"---------- ---------- -------H-- -/\----H-- XXXX~~XXXX");
    assert_eq!(hall.start, Some(IVec2::new(0, 1)));
    let items = Vec::from_iter(hall.chunk.items.iter().map(|it| (it.kind, it.position.to_array())));
    assert_eq!(items, [(ItemKind::Coin, [8.5, 1.5]), (ItemKind::Goal, [9.5, 2.0])]);
    let ferry = &hall.chunk.things[0];
    assert_eq!((ferry.area(0).max.y, &ferry.motion.path[..]), (4.0, &[Vec2::X * 3.0][..]));
    assert_warns(&hall, &["`Collisions`", "`goo` (2, from row 5, column 5)"]);
}

#[test]
fn one_level_of_a_project_is_chosen_by_name_or_all_are_read() {
    let cellar = open_fixture("world.ldtk#cellar").unwrap();
    assert_eq!(
        (picture(&cellar), cellar.ignored_enemies.len()),
        ("------ ------ XXXXXX".into(), 1)
    );
    for (choice, fault) in
        [("", "has 3 levels"), ("#Attic", "no level `Attic`"), ("#Hall", "several")]
    {
        let cause = open_fixture(&format!("world.ldtk{choice}")).unwrap_err().cause;
        assert!(
            cause.contains(fault) && cause.ends_with("Upper/Hall, Upper/Cellar, Lower/Hall"),
            "{cause}"
        );
    }
    let file = fixture("world.ldtk");
    let all = read_drawn_levels(&file, &read_file(&file).unwrap(), &Legend::default(), &from_disk)
        .unwrap();
    assert_eq!(all.len(), 3);
    for (name, level) in all {
        assert_eq!(open_fixture(name.strip_prefix(&fixture("")).unwrap()), Ok(level));
    }
}

#[test]
fn a_legend_names_the_values_of_an_int_grid() {
    let legend =
        br#"{"tiles": {"1": ["ice"], "Collisions:2": ["empty"], "GOO": ["spikes"], "Rock:3": []}}"#;
    let (file, legend) = (fixture("world.ldtk"), read_legend("l.json", legend).unwrap());
    let chosen = format!("{file}#Upper/Hall");
    let hall = read_drawn_level(&chosen, &read_file(&file).unwrap(), &legend, &from_disk).unwrap();
    assert!(picture(&hall).ends_with("---------- IIII^^IIII"), "{}", picture(&hall));
    assert_quiet(&hall);
}

#[test]
fn a_legend_for_an_int_grid_layer_does_not_make_ground_of_the_tiles_that_its_rules_draw() {
    let legend = read_legend("l.json", br#"{"tiles": {"Collisions": ["solid"]}}"#).unwrap();
    let file = fixture("world.ldtk");
    let levels = read_drawn_levels(&file, &read_file(&file).unwrap(), &legend, &from_disk).unwrap();
    assert_eq!(picture(&levels[0].1), picture(&open_fixture("world.ldtk#Upper/Hall").unwrap()));
}

#[test]
fn a_layer_of_another_grid_is_laid_in_place_and_the_size_of_a_tile_is_told() {
    let mut project: Value =
        serde_json::from_slice(&read_file(fixture("world.ldtk")).unwrap()).unwrap();
    project["worlds"][0]["levels"][0]["layerInstances"][1]["__gridSize"] = 8.into();
    let hall = open("a.ldtk#Upper/Hall", project).unwrap();
    assert!(picture(&hall).contains(r"-/\----H--"));
    assert_warns(&hall, &["tiles of 16 pixels", "`Props` has 8"]);
}
