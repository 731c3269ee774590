use leapgen_io::{FileErrorKind, limits};

use super::*;

fn text(name: &str) -> String {
    String::from_utf8(read_file(fixture(name)).unwrap()).unwrap()
}

/// The error of a fixture in which the first `from` is changed, without the folder.
#[track_caller]
fn changed(name: &str, from: &str, to: &str) -> String {
    let text = text(split_level_name(name).0);
    assert!(text.contains(from));
    let error = open(&fixture(name), text.replacen(from, to, 1)).unwrap_err();
    error.to_string().replace(&fixture(""), "")
}

#[track_caller]
fn assert_has(message: impl ToString, part: &str) {
    assert!(message.to_string().contains(part), "{}", message.to_string());
}

#[test]
fn a_fault_is_named_with_its_file_field_and_cause() {
    let cases = [
        (
            "cave-csv.tmx",
            "orthogonal",
            "isometric",
            r#"cave-csv.tmx: orientation: the map is "isometric", and only orthogonal"#,
        ),
        (
            "cave-csv.tmx",
            r#"tilewidth="16""#,
            r#"tilewidth="0""#,
            "tilewidth: it must be at least 1",
        ),
        (
            "cave-csv.tmx",
            r#"x="304""#,
            r#"x="3,5""#,
            r#"3: object.x: expected a number, not "3,5""#,
        ),
        (
            "cave-csv.tmx",
            r#"x="304""#,
            r#"x="1e300""#,
            "layers[Objects].objects[3]: it lies or reaches beyond",
        ),
        ("cave-csv.tmx", "8,8,", "8,", "layers[Background].data: it has 159 tiles for 160 cells"),
        ("cave-csv.tmx", "8,8,", "8,-8,", r#"cave-csv.tmx:10:3: data: "-8" is not a tile's id"#),
        ("cave-csv.tmx", r#"firstgid="1""#, r#"firstgid="2""#, "no tileset has the tile 1"),
        ("cave-csv.tmx", "</map>", "", "the file ends too early"),
        ("cave-csv.tmx", "</group>", "</layer>", "this is not sound XML"),
        (
            "cave-csv.tmx",
            "parts/rock.tsx",
            "parts/saw.tx",
            "parts/saw.tx:2:1: template: expected Tiled's <tileset>",
        ),
        ("cave-csv.tmx", "parts/rock.tsx", "cave-csv.tmj", "cave-csv.tmj: this is not a tileset"),
        (
            "cave-csv.tmx",
            "parts/rock.tsx",
            r"C:\art\rock.tsx",
            "not a path from the map's own folder",
        ),
        ("cave-gzip.tmx", "gzip", "zlib", "data: its zlib is damaged"),
        ("cave-gzip.tmx", "gzip", "zstd", "data: its zstd is damaged"),
        ("cave-gzip.tmx", "gzip", "lz4", "unknown compression `lz4`"),
        ("cave-gzip.tmx", "H4sI", "H4s!", "this is not base64"),
        (
            "cave-csv.tmj",
            r#""height":8"#,
            r#""height":"tall""#,
            "cave-csv.tmj:2:16: height: invalid type",
        ),
        ("world.ldtk#Upper/Hall", r#""__cWid": 10"#, r#""__cWid": 10, "px": ["#, "world.ldtk:"),
        (
            "world.ldtk#Upper/Hall",
            "[0, 0, 0, ",
            "[",
            "layers[Collisions].intGridCsv: it has 47 values for 50 cells",
        ),
        ("world.ldtk#Upper/Hall", r#""uid": 9"#, r#""uid": 8"#, "no such tileset"),
        ("world.ldtk#Cellar", "jsonVersion", "version", "not a project of LDtk"),
        (
            "world.ldtk#Cellar",
            "world/",
            "gone/",
            "levels[Upper/Cellar].externalRelPath: gone/Cellar.ldtkl: cannot read",
        ),
    ];
    cases.into_iter().for_each(|(file, from, to, part)| assert_has(changed(file, from, to), part));
    assert_eq!(open("lost/a.tmx", text("cave-csv.tmx")).unwrap_err().kind, FileErrorKind::NotFound);
    assert_has(open("a.ldtk", " ").unwrap_err(), "a.ldtk: the file is empty");
}

#[test]
fn a_layer_is_unpacked_no_further_than_its_cells() {
    for file in ["cave-zlib.tmx", "cave-gzip.tmx", "cave-zstd.tmx"] {
        let message = changed(file, r#"Background" width="20""#, r#"Background" width="2""#);
        assert_has(message, "more tiles than its 16 cells");
    }
    // A window of 64 MiB, and runs of 128 KiB that have no end.
    let endless = format!("KLUv/QCA{}", "AgAQAAIAEAACABAA".repeat(1000));
    assert_has(
        changed("cave-zstd.tmx", "KLUv", &format!("{endless}KLUv")),
        "unpacks to more tiles",
    );
}

#[test]
fn a_map_past_a_limit_is_refused() {
    let refused = |map: Value| open("a.tmj", map).unwrap_err();
    let over = |limit: usize, what: &str| format!("over the limit of {limit} {what}");
    assert_has(refused(map(4096, 4096, json!([]), json!([]))), &over(limits::MAP_CELLS, "cells"));
    let vast = json!([{"type": "tilelayer", "width": 65536, "height": 65536, "data": ""}]);
    assert_has(refused(map(1, 1, json!([]), vast)), &over(limits::MAP_LAYER_CELLS, "cells"));
    let layers = vec![row("a", &[0]); limits::MAP_LAYERS + 1];
    assert_has(refused(map(1, 1, json!([]), layers.into())), &over(limits::MAP_LAYERS, "layers"));
    let ids = Vec::from_iter(1..=limits::MAP_TILES as u32 + 1);
    assert_has(
        refused(map(1, 1, json!([]), json!([row("a", &ids)]))),
        &over(limits::MAP_TILES, "different"),
    );
    let nested =
        (0..40).fold(row("a", &[1]), |inner, _| json!({"type": "group", "layers": [inner]}));
    assert_has(refused(map(1, 1, json!([]), json!([nested]))), "nested over 32");

    let objects = |object: Value, count| {
        refused(map(
            1,
            1,
            json!([]),
            json!([{"type": "objectgroup", "objects": vec![object; count]}]),
        ))
    };
    assert_has(objects(json!({}), limits::MAP_OBJECTS + 1), &over(limits::MAP_OBJECTS, "objects"));
    assert_has(
        objects(json!({"type": "saw"}), limits::THINGS + 1),
        &over(limits::THINGS, "things"),
    );
    let wall = json!({"type": "wall", "width": 16e6, "height": 16e6});
    assert_has(objects(wall, 1), &over(limits::MAP_WORK, "steps"));

    let xml = |inside: String| open("a.tmx", format!("<map>{inside}</map>")).unwrap_err();
    assert_has(xml("<group>".repeat(50_000) + &"</group>".repeat(50_000)), "nested over 32");
    assert_has(xml("<a/>".repeat(limits::MAP_ELEMENTS)), &over(limits::MAP_ELEMENTS, "XML tags"));
    assert_has(xml(format!("<a{}/>", " b='1'".repeat(999))), "attributes");
    assert_has(open("a.tmx", "<!DOCTYPE map [<!ENTITY a 'b'>]><map/>").unwrap_err(), "entities");
}
