//! Things and the later ground, in level files and text.

use std::sync::Arc;

use leapgen_core::things::Things;
use leapgen_core::{Area, IVec2, Tile};
use leapgen_io::*;
use leapgen_motion::Level;
use serde_json::{Value, json};

use crate::islands;
use crate::yard::{GROUND, Yard, full, level, open_level};

fn edited(edit: impl FnOnce(&mut Value)) -> Result<Level, FileError> {
    let mut file: Value = write_level(&level(Yard::default())).parse().unwrap();
    edit(&mut file);
    open_level(file.to_string())
}

#[test]
fn a_level_with_a_designers_kit_loads_back_as_the_same_chunks() {
    let before = level(full());
    let after = open_level(write_level(&before)).unwrap();
    assert_eq!((&after.chunks, after.recipe.generator()), (&before.chunks, &full().into()));
    assert!(Tile::ALL[6..].iter().all(|&tile| after.chunks[0].tiles.iter().any(|it| it.1 == tile)));
}

#[test]
fn slopes_that_symbols_cannot_tell_apart_load_back_too() {
    let mut before = level(Yard::default());
    let odd = [Tile::SlopeUp, Tile::SlopeUp, Tile::GentleDownLow, Tile::GentleUpLow];
    (44..)
        .zip(odd)
        .for_each(|(x, tile)| Arc::make_mut(&mut before.chunks[0]).tiles.set((x, 20).into(), tile));
    Arc::make_mut(&mut before.chunks[1]).tiles.set((48, 20).into(), Tile::GentleUpHigh);
    let text = write_level(&before);
    assert_eq!(text.parse::<Value>().unwrap()["slopes"].as_array().unwrap().len(), 3);
    assert_eq!(open_level(text).unwrap().chunks, before.chunks);
}

#[test]
fn only_a_level_with_something_new_is_of_format_2() {
    let format = |level: &Level| write_level(level).parse::<Value>().unwrap()["format"].clone();
    let mut plain = islands::level(islands::tuned());
    assert_eq!((format(&plain), format(&level(Yard::default()))), (json!(1), json!(2)));
    Arc::make_mut(&mut plain.chunks[1]).tiles.set((13, 4).into(), Tile::Ice);
    assert_eq!(format(&plain), 2);
}

#[test]
fn a_saw_whose_phase_is_shifted_into_the_route_leaves_the_tape_unfinished() {
    let shifted = |ticks: u64| {
        edited(|file| {
            let phase = &mut file["things"][0]["motion"]["phase"];
            *phase = (phase.as_u64().unwrap() + ticks).into();
        })
    };
    assert!(shifted(10).is_ok() && shifted(240).is_ok());
    let error = shifted(140).unwrap_err();
    assert!(error.kind == FileErrorKind::Unfinished && error.cause.contains("died"), "{error}");
}

#[test]
fn a_thing_that_is_added_or_moved_by_hand_goes_to_the_chunk_that_holds_it() {
    let add = |file: &mut Value, y| {
        file["things"].as_array_mut().unwrap().push(json!({"position": [60, y]}));
        file["things"][0]["position"] = json!([70, 20]);
    };
    let level = edited(|file| add(file, 20)).unwrap();
    assert_eq!([0, 1].map(|at| level.chunks[at].things.len()), [0, 3]);
    assert_eq!(edited(|file| add(file, 2)).unwrap_err().kind, FileErrorKind::Unfinished);
}

#[test]
fn a_bad_thing_is_refused_with_its_field() {
    for (pointer, value, message) in [
        ("/position", json!([1e300, 0]), ".position: 1e300 is outside"),
        ("/size", json!([1, -0.1]), ".size: -0.1 is outside 0.01 to 64"),
        ("/size", json!([1e39, 1]), ".size: inf is outside"),
        ("/role", json!("Hazzard"), ".role: unknown variant `Hazzard`"),
        ("/color", json!("red"), ".color: expected a colour"),
        ("/launch", json!(1e9), ".launch: 1000000000.0 is outside"),
        ("/chunk", json!(2), ".chunk: there is no chunk 2"),
        (
            "/motion/phase",
            json!(-1),
            ".motion.phase: invalid value: integer `-1`, expected a whole",
        ),
        ("/motion/path", json!([[0, 1e6]]), ".motion.path: 1000000.0 is outside"),
        ("/motion/path", json!(vec![[0, 1]; 65]), ".motion.path: 65 points"),
        ("/motion", json!({"phse": 3}), ".motion: unknown field `phse`; did you mean `phase`?"),
        ("", json!({"name": "saw"}), ".position: a thing needs one"),
        ("", json!(3), ": expected fields"),
    ] {
        let error =
            edited(|file| *file["things"][1].pointer_mut(pointer).unwrap() = value).unwrap_err();
        assert_eq!(error.kind, FileErrorKind::Invalid);
        assert!(error.to_string().starts_with(&format!("a.json: things[1]{message}")), "{error}");
    }
    let crowd = json!(vec![json!({"position": [9, 20]}); limits::THINGS + 1]);
    assert!(edited(|file| file["things"] = crowd).unwrap_err().cause.contains("limit"));
    let beat = edited(|file| file["chunks"][1]["beat"] = json!(u32::MAX));
    assert_eq!(beat.unwrap_err().field, "chunks[1].beat");
    let off_beat = edited(|file| file["chunks"][1]["beat"] = json!(100));
    assert!(off_beat.unwrap_err().cause.contains("off the beat"));
}

#[test]
fn text_shows_the_ground_and_reads_it_back() {
    let mut level = level(Yard::default());
    level.chunks.truncate(1);
    let text = write_text_level(&level);
    assert!(GROUND.iter().all(|row| text.contains(row)));
    let read = read_text_level("", text.as_bytes(), &Legend::default()).unwrap();
    assert_eq!(read.chunk.tiles, level.chunks[0].tiles);
    assert_eq!(read.ignored_hazards, [IVec2::new(8, 1)]);
}

#[test]
fn text_shows_each_thing_by_what_it_does() {
    for (name, shown) in [
        ("lift", "MMM"),
        ("crumbler", "%%"),
        ("spring", "ZZ"),
        ("spiky", "E"),
        ("cannon", "E"),
        ("pendulum", "x"),
        ("beam", "xxxxx"),
        ("rocket", "o"),
    ] {
        let text = write_text_level(&level(Yard { things: Things::weighted([(name, 1.0)]) }));
        let sky = String::from_iter(text.lines().take(27).map(|row| &row[..48]));
        assert_eq!(sky.replace('-', ""), shown, "{name}");
    }
}

#[test]
fn a_thing_in_text_hides_no_tile() {
    let mut level = level(Yard::default());
    let rail = Area::of_cells(IVec2::new(8, 1), IVec2::new(1, 2));
    rail.cells().for_each(|cell| Arc::make_mut(&mut level.chunks[0]).tiles.set(cell, Tile::Brick));
    let column = String::from_iter(write_text_level(&level).lines().map(|row| &row[8..9]));
    assert_eq!(column.replace('-', ""), "xbbX");
}

#[test]
fn a_legend_gives_the_new_symbols_its_own_meanings() {
    let legend =
        br#"{"tiles": {"<": ["solid", "pipe"], ">": ["solid"], "b": ["solid", "breakable"],
        "H": ["passable", "climbable"], "/": ["coin"], "x": ["passable"]}}"#;
    let level = read_text_level("", b"<>bH//x", &read_legend("", legend).unwrap()).unwrap();
    assert_eq!(String::from_iter(level.chunk.tiles.iter().map(|it| it.1.symbol())), "XXXH---");
    assert_eq!((level.chunk.items.len(), level.ignored_hazards.len()), (2, 0));
}
