//! Maps of Tiled and LDtk, through the commands.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use leapgen_core::{IVec2, Item};
use leapgen_io::{Legend, TextLevel, export_tiled, export_tmx, read_drawn_level, read_file};
use leapgen_motion::{AnyCharacter, Level, Recipe};
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::presets::{generators, named_presets};
use crate::process::run_in;

pub fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../leapgen_io/tests/fixtures/maps")
}

/// Path-first and terrain, by default and as adventures.
fn side_levels(seed: u64) -> Vec<(String, Level)> {
    let mut levels = Vec::new();
    for generator in
        generators().into_iter().filter(|it| ["pathfirst", "terrain"].contains(&it.name()))
    {
        let presets = named_presets(generator.name(), &generator).into_iter();
        let adventure = presets.filter(|it| it.0 == "adventure");
        for (preset, it) in [("default".into(), generator.clone())].into_iter().chain(adventure) {
            let level = Recipe::new(it, AnyCharacter::default()).unwrap().level(seed, 4).unwrap();
            levels.push((format!("{} {preset} {seed}", generator.name()), level));
        }
    }
    levels
}

fn open(path: &Path) -> TextLevel {
    let (file, bytes) = (path.display().to_string(), read_file(path).unwrap());
    read_drawn_level(&file, &bytes, &Legend::default(), &|path| read_file(path)).unwrap()
}

#[track_caller]
fn assert_same(drawn: &TextLevel, level: &Level, name: &str) {
    let (chunk, chunks) = (&drawn.chunk, || level.chunks.iter());
    assert_eq!((chunk.area(), &drawn.warnings[..]), (level.area(), &[][..]), "{name}");
    assert!(
        chunks().flat_map(|it| it.tiles.iter()).all(|(cell, it)| chunk.tiles.get(cell) == it),
        "{name}"
    );
    assert_eq!(chunk.things, Vec::from_iter(chunks().flat_map(|it| it.things.clone())), "{name}");
    let items: Vec<&Item> = chunks().flat_map(|it| &it.items).collect();
    assert!(
        items.len() == chunk.items.len() && items.iter().all(|it| chunk.items.contains(it)),
        "{name}"
    );
    let (first, last) = (&level.chunks[0], &level.chunks[level.chunks.len() - 1]);
    let walls = [first.walls.left, last.walls.right, first.walls.top];
    assert_eq!(
        ([chunk.walls.left, chunk.walls.right, chunk.walls.top], chunk.beat),
        (walls, first.beat),
        "{name}"
    );
}

/// Paints a wall of the map's own solid tile from top to bottom, and gives its column from 1.
fn wall_off(map: &mut Value) -> usize {
    let tiles = map["tilesets"][0]["tiles"].as_array().unwrap();
    let solid = tiles.iter().find(|it| it["type"] == "Solid").unwrap()["id"].as_u64().unwrap() + 1;
    let width = map["width"].as_u64().unwrap() as usize;
    let layer = map["layers"].as_array_mut().unwrap().iter_mut().find(|it| it["name"] == "tiles");
    let data = layer.unwrap()["data"].as_array_mut().unwrap();
    // Over a pit, the search would rightly stop at the last floor, well short of the wall.
    let has_ground = |x: usize| data.chunks(width).any(|row| row[x] == json!(solid));
    let wall = (width / 2..width).find(|&x| has_ground(x - 1) && has_ground(x - 2)).unwrap();
    data.chunks_mut(width).for_each(|row| row[wall] = json!(solid));
    wall + 1
}

/// Asserts that `check` says no, and stops just short of a column.
#[track_caller]
fn assert_stops_at(folder: &Path, file: &str, wall: usize) {
    let ran = run_in(folder, &format!("check {file}"));
    let after = ran.errors.split_once("as far as").and_then(|it| it.1.split_once("column "));
    let column = after.and_then(|it| it.1.split(' ').next()?.parse::<usize>().ok());
    assert!(
        ran.status == 1 && column.is_some_and(|it| (wall - 3..wall).contains(&it)),
        "{wall}: {}",
        ran.errors
    );
}

#[test]
fn an_export_gets_a_new_proof_and_none_once_it_is_walled_off() {
    let folder = tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line);
    for ending in ["tmx", "ldtk", "tmj"] {
        run(&format!("generate terrain --chunks 2 -o a.{ending}")).ok();
        let ran = run(&format!("check a.{ending}"));
        assert!(ran.errors.is_empty() && ran.out.starts_with("route found"), "{}", ran.errors);
    }
    let mut map = fs::read_to_string(folder.path().join("a.tmj")).unwrap().parse().unwrap();
    let wall = wall_off(&mut map);
    fs::write(folder.path().join("a.tmj"), map.to_string()).unwrap();
    assert_stops_at(folder.path(), "a.tmj", wall);
}

#[test]
fn exports_that_need_another_character_are_refused_and_a_tower_is_still_read() {
    let folder = tempdir().unwrap();
    for (generator, why) in [("hopper", "seen from above"), ("jumper", "own character")] {
        run_in(folder.path(), &format!("generate {generator} --chunks 2 -o a.tmx")).ok();
        let ran = run_in(folder.path(), "check a.tmx");
        assert!(ran.status == 2 && ran.errors.contains(why), "{}", ran.errors);
    }
    let level = run_in(folder.path(), "generate jumper --chunks 2 --format json").json();
    let platforms = open(&folder.path().join("a.tmx")).chunk.platforms;
    assert_eq!(platforms.len(), level["platforms"].as_array().unwrap().len());
}

#[test]
fn check_takes_one_level_of_a_project_and_learn_takes_all() {
    let run = |line| run_in(&fixtures(), line);
    let ran = run("check world.ldtk#Upper/Hall");
    assert!(
        ran.errors.contains("warning: world.ldtk#Upper/Hall: layer `Collisions`"),
        "{}",
        ran.errors
    );
    assert!(ran.ok().starts_with("route found"));
    let ran = run("check world.ldtk");
    assert!(ran.status == 2 && ran.errors.contains("Upper/Cellar"), "{}", ran.errors);
    assert!(run("learn world.ldtk cave-zstd.tmx").errors.contains("from 40 columns"));
}

#[test]
fn analyze_measures_drawn_levels_and_only_the_ground_of_one_with_no_route() {
    let folder = tempdir().unwrap();
    let run = |line: &str| run_in(folder.path(), line);
    fs::write(folder.path().join("pit.txt"), format!("S{0}F\nX{0}I", "-".repeat(30))).unwrap();
    fs::create_dir(folder.path().join("world")).unwrap();
    for file in ["world.ldtk", "world/Cellar.ldtkl"] {
        fs::copy(fixtures().join(file), folder.path().join(file)).unwrap();
    }
    let ran = run("analyze world.ldtk pit.txt --json -o plot.png");
    assert!(ran.errors.contains("pit.txt: no route"), "{}", ran.errors);
    let report = ran.json();
    let (hall, pit) = (&report["each"][0], &report["each"][3]);
    assert_eq!((&report["levels"], &report["routes"]), (&json!(4), &json!(3)));
    assert_eq!(
        (&hall["file"], &hall["things"]),
        (&json!("world.ldtk#Upper/Hall"), &json!({"ferry": 1}))
    );
    assert!(hall["route_length"].as_f64() > Some(8.0) && pit["route_length"].is_null());
    assert_eq!((&pit["density"], &pit["ground"]["ice"]), (&json!(2.0 / 64.0), &json!(1)));
    assert_eq!(image::open(folder.path().join("plot.png")).unwrap().width(), 1400);

    let jumps =
        |options| run(&format!("analyze gap.txt --json {options}")).json()["routes"].clone();
    fs::write(folder.path().join("gap.txt"), "S-------F\nXXX----XX").unwrap();
    assert_eq!([jumps(""), jumps("--set character.run_speed=2")], [1, 0]);
    assert!(run("analyze world.ldtk#Cellar").ok().contains("world.ldtk#Upper/Cellar"));
    for (line, why) in [
        ("pit.txt --levels 3", "--levels"),
        ("terrain", "--levels"),
        ("terain --levels 1", "`terrain`?"),
    ] {
        let ran = run(&format!("analyze {line}"));
        assert!(ran.status == 2 && ran.errors.contains(why), "{}", ran.errors);
    }
}

fn tiled(folder: &Path, arguments: [&str; 4]) {
    let mut command = Command::new("tiled");
    command.args(arguments).current_dir(folder).env("QT_QPA_PLATFORM", "offscreen");
    let output = command.output().expect("this sweep needs Tiled on the PATH");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

/// Tiled saves all layers in the encoding of the last that it read, so a blank one chooses it.
fn with_encoding(tmx: &str, size: IVec2, attributes: &str) -> String {
    let blank = format!(
        r#"<layer name="blank" width="{}" height="{}"><data {attributes}/></layer>"#,
        size.x, size.y
    );
    tmx.replace("</map>", &format!("{blank}</map>"))
}

/// The map with its first tileset in a file that Tiled saves in `format`.
fn with_tileset_outside(tmx: &str, folder: &Path, format: &str, file: &str) -> String {
    let (from, to) =
        (tmx.find("<tileset").unwrap(), tmx.find("</tileset>").unwrap() + "</tileset>".len());
    fs::write(folder.join("in.tsx"), tmx[from..to].replace(r#"firstgid="1""#, "")).unwrap();
    tiled(folder, ["--export-tileset", format, "in.tsx", file]);
    format!(r#"{}<tileset firstgid="1" source="{file}"/>{}"#, &tmx[..from], &tmx[to..])
}

#[test]
#[ignore = "needs Tiled"]
fn sweep_exports_that_tiled_saves_again_come_back_the_same() {
    let (folder, mut saved) = (tempdir().unwrap(), 0);
    let folder = folder.path();
    for (name, level) in (0..2).flat_map(side_levels) {
        let export = export_tmx(&level, "a").unwrap();
        export.pictures.iter().for_each(|(file, png)| fs::write(folder.join(file), png).unwrap());
        let (tmx, size) = (export.map, level.area().size().as_ivec2());
        let packed =
            |how| with_encoding(&tmx, size, &format!(r#"encoding="base64" compression="{how}""#));
        // Each with what proves that Tiled saved it so.
        let forms = [
            (with_encoding(&tmx, size, ""), "<tile gid"),
            (tmx.clone(), r#"encoding="csv""#),
            (with_encoding(&tmx, size, r#"encoding="base64""#), r#"encoding="base64">"#),
            (packed("zlib"), r#"compression="zlib""#),
            (packed("gzip"), r#"compression="gzip""#),
            (packed("zstd"), r#"compression="zstd""#),
            (packed("zlib").replace(r#"infinite="0""#, r#"infinite="1""#), "<chunk"),
            (with_tileset_outside(&tmx, folder, "tsx", "set.tsx"), "set.tsx"),
            (with_tileset_outside(&tmx, folder, "json", "set.tsj"), "set.tsj"),
        ];
        for (map, sign) in forms {
            fs::write(folder.join("in.tmx"), map).unwrap();
            for (format, file) in [("tmx", "out.tmx"), ("json", "out.tmj")] {
                tiled(folder, ["--export-map", format, "in.tmx", file]);
                assert_same(&open(&folder.join(file)), &level, &format!("{name}, {sign}, {file}"));
                saved += 1;
            }
            assert!(fs::read_to_string(folder.join("out.tmx")).unwrap().contains(sign), "{sign}");
        }
        print!("{name}: {}", run_in(folder, "check out.tmx").ok());

        let mut map = export_tiled(&level, "a").unwrap().map.parse().unwrap();
        let wall = wall_off(&mut map);
        fs::write(folder.join("in.tmj"), map.to_string()).unwrap();
        tiled(folder, ["--export-map", "tmx", "in.tmj", "walled.tmx"]);
        assert_stops_at(folder, "walled.tmx", wall);
    }
    println!("{saved} maps came back the same");
}
