use leapgen_core::{IVec2, ItemKind, Tile};
use leapgen_io::{FileError, Legend, TextLevel, read_legend, read_text_level, write_text_level};

use crate::islands::{level, tuned};

fn read(text: &str) -> Result<TextLevel, FileError> {
    read_text_level("a.txt", text.as_bytes(), &Legend::default())
}

#[test]
fn a_level_is_written_top_row_first() {
    let rows = [
        "------------------------",
        "----?---ZZ------?---ZZ--",
        "--------ZZ----------ZZ--",
        "------------------------",
        "------------------------",
        "-S-o-----------o------F-",
        "XXXXXXXXXXXXXXXXXXXXXXXX",
    ];
    let text = write_text_level(&level(tuned()));
    assert_eq!(text, rows.join("\n") + "\n");
    assert_eq!(read(&text).unwrap().chunk.tiles.get(IVec2::new(8, 4)), Tile::OneWay);
}

#[test]
fn enemies_are_reported_and_left_out() {
    let TextLevel { chunk, start, ignored_enemies, .. } = read("SoEF\nX=^~").unwrap();
    assert_eq!((start, ignored_enemies), (Some(IVec2::Y), vec![IVec2::new(2, 1)]));
    assert_eq!(
        Vec::from_iter(chunk.items.iter().map(|it| it.kind)),
        [ItemKind::Coin, ItemKind::Goal]
    );
    let floor = [0, 1, 2, 3].map(|x| chunk.tiles.get(IVec2::new(x, 0)));
    assert!(chunk.last && floor == [Tile::Solid, Tile::OneWay, Tile::Spikes, Tile::Water]);
}

#[test]
fn padding_changes_nothing() {
    for text in ["\u{feff}-o\r\nXX\r\n", "\n\n-o \t\n\nXX\n \n", "\t-o\n\tXX\u{1a}"] {
        assert_eq!(read(text), read("-o\nXX"));
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_its_place() {
    for (text, start) in [
        ("Cave one\n\n-q-\nXXX", "a.txt:3:2: unknown tile 'q'"),
        ("S--F\nXXXYXXXXZYX", "a.txt:2:4: unknown tile 'Y'"),
        ("S  F\n#  stairs  #\n####", "a.txt:2:4: unknown tile 's'"),
        ("S;;F\nX;XX;X\nX;X;X", "a.txt:2:2: a cell holds one symbol"),
        ("S   F\nXX\tXX\nXXXXX", "a.txt:2:3: a tab has no certain width"),
        ("s = saw\nS s F\ns = beam", "a.txt:3:1: `s` is given a meaning twice"),
        ("k = spikes 130%\nS k F", "a.txt:1:1: `130%` is not from 0% to 100%"),
        ("  ---\n  -é-\n  XXX", "a.txt:2:4: unknown tile 'é'; the legend has"),
        ("S-S\nXXX", "a.txt:1:3: a second start"),
        (" \n", "a.txt: there are no rows"),
    ] {
        let message = read(text).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn a_corpus_legend_is_read_by_its_tags() {
    let legend = read_legend("l.json", include_bytes!("../fixtures/v1/legend.json")).unwrap();
    let level = read_text_level("a.txt", "g$ \nS!T\n§w#".as_bytes(), &legend).unwrap();
    let tiles = Vec::from_iter(level.chunk.tiles.iter().map(|(_, tile)| tile.symbol()));
    assert_eq!(String::from_iter(tiles), "?~XX^=---");
    assert_eq!((level.ignored_enemies.len(), level.chunk.items.len(), level.start), (1, 1, None));
}

#[test]
fn a_bad_legend_is_refused() {
    let message = |text: &str| read_legend("l.json", text.as_bytes()).unwrap_err().to_string();
    assert_eq!(message("{}"), "l.json:1:2: missing field `tiles`");
    assert!(message("{\"tiles\": {\"X\": [], \"X\": [\"solid\"]}}").contains("twice"));
}

#[test]
fn a_level_is_the_same_however_it_is_typed() {
    let level = read("--=--\n-----\nS-o-F\nXX-XX").unwrap().chunk;
    for (text, warning) in [
        ("..=..\n.....\nS.o.F\n##.##", ""),
        ("  =\n\nS o F\n## ##", ""),
        ("// The cave\n# by Ann\n  =\n; a gap\n\nS o F // the way out\n## ##\n# the end", ""),
        ("```\n- - = - -\n- - - - -\nS - o - F\nX X - X X\n```", ""),
        (",,=,,\n,,,,\nS,,o,,F,\nX,X,,X,X\n,,,,", ""),
        ("sep=;\n;;\"=\"\n;;\n\n S ;;o;;F\nX;X;-;X;X", ""),
        ("\t\t=\n\t\t\t\t\nS\t\to\t\tF\nX\tX\t\tX\tX", ""),
        ("=== World 1-1 ===\n\n  =\n\nS o F\n## ##", "line 1 is skipped as a title"),
        ("Höhle;;;;\n;;=\n;;\nS;;o;;F\nX;X;;X;X", "line 1 is skipped as a title"),
        ("  =\n# mind the gap\n\nS o F\n## ##", "line 2 is skipped as a title"),
        ("--=--\n---\nS-o-F\nXX-XX", "line 2 has 3 tiles, but another has 5"),
        ("--=--\n-----\n\nS-o-F\nXX-XX", "the blank line over line 4 is not a row"),
    ] {
        let TextLevel { chunk, warnings, .. } = read(text).unwrap();
        assert_eq!(chunk, level, "{text}");
        let said = warnings.concat();
        assert!(
            said.starts_with(warning) && warnings.len() == warning.len().min(1),
            "{text}{said}"
        );
    }
}

#[test]
fn a_legend_may_leave_out_air_but_a_symbol_with_no_known_tag_gets_a_warning() {
    let legend = br#"{"tiles": {"W": ["Walls"], "d": ["door"], "u": ["unused"]}}"#;
    let level = read_text_level("", b"-. d\nWWWW", &read_legend("", legend).unwrap()).unwrap();
    assert_eq!(level.chunk, read("----\nXXXX").unwrap().chunk);
    assert!(matches!(&level.warnings[..], [it] if it.starts_with("'d' is read as air")));
}

#[test]
fn a_line_makes_a_letter_a_kind_of_thing() {
    let text =
        "t = ferry mirrored\nE = Walker\n S ttt E k w\n####   ######\nk = spikes 30%\nw = wasp";
    let TextLevel { chunk, warnings, ignored_enemies, .. } = read(text).unwrap();
    let things = chunk.things.iter().map(|it| (&*it.name, it.position.into(), it.motion.mirrored));
    assert_eq!(
        Vec::from_iter(things),
        [("ferry", (4.5, 1.75), true), ("walker", (7.5, 1.3125), false)]
    );
    assert_eq!((chunk.tiles.get(IVec2::new(9, 1)), chunk.beat), (Tile::Spikes, 240));
    assert!(ignored_enemies.is_empty() && matches!(&warnings[..], [it] if it.contains("`wasp`")));
    assert_eq!(read("o = ooo\nX=XXXXX").unwrap().chunk.items.len(), 4);
}

#[test]
fn a_file_of_another_format_is_named() {
    let level = include_bytes!("../fixtures/v1/level.json");
    for (bytes, what) in [
        (&b"\x89PNG\r\n\x1a\n\0"[..], "a PNG picture"),
        (b"PK\x03\x04\0xl/workbook.xml", "a spreadsheet"),
        (b"PK\x03\x04\0", "a zip archive"),
        (level, "a level JSON"),
        (include_bytes!("../fixtures/v1/config.ron"), "a RON config"),
        (include_bytes!("../fixtures/v1/legend.json"), "a legend"),
        (b"<?xml version=\"1.0\"?>\n<map>", "a Tiled map; give it the ending .tmx"),
        (b"{\"layers\": []}", "a Tiled map; give it the ending .tmj"),
        (b"{\"jsonVersion\": \"1.5.3\"}", "an LDtk project"),
    ] {
        let message = read_text_level("a.txt", bytes, &Legend::default()).unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("a.txt: this is not a text level, but {what}")),
            "{message}"
        );
    }
}
