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
        ("\n--\n---\nXXX", "a.txt:2:3: this row has 2 tiles, but others have 3"),
        ("  ---\n  -é-\n  XXX", "a.txt:2:4: unknown tile 'é'; the legend has"),
        (" --\nXXX", "a.txt:1:1: unknown tile ' '"),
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
