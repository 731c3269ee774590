use std::sync::Arc;

use leapgen_core::{Concession, IVec2, ItemKind, Settings, Tile};
use leapgen_io::{FileError, FileErrorKind, write_level};
use leapgen_motion::{AnyCharacter, Contact, Level, Recipe};
use serde_json::{Value, json};

use crate::islands::{level, open_level, tuned};

fn edited(edit: impl FnOnce(&mut Value)) -> Result<Level, FileError> {
    let mut file: Value = serde_json::from_str(&write_level(&level(tuned()))).unwrap();
    edit(&mut file);
    open_level(file.to_string())
}

/// Draws over the cells from `x` to the right, `y` rows above the bottom.
fn draw(file: &mut Value, x: usize, y: usize, symbols: &str) {
    let row = &mut file["tiles"][6 - y];
    let mut text = row.as_str().unwrap().to_owned();
    text.replace_range(x..x + symbols.len(), symbols);
    *row = text.into();
}

#[test]
fn a_level_loads_back_as_the_same_chunks() {
    let character =
        AnyCharacter::default().with_contact(Some(Contact::default().with(|it| it.offset = 0.02)));
    let before = Recipe::new(tuned(), character.clone()).unwrap().level(u64::MAX, 9).unwrap();
    let after = open_level(write_level(&before)).unwrap();
    assert_eq!((&after.chunks, after.seed), (&before.chunks, u64::MAX));
    assert_eq!((after.recipe.generator(), after.recipe.character()), (&tuned().into(), &character));
}

#[test]
fn a_level_that_does_not_name_autostep_left_was_made_without_it() {
    for (contact, left) in [(json!({"snap": 0.2}), false), (json!({"autostep_left": true}), true)] {
        let level = edited(|file| file["contact"] = contact).unwrap();
        assert_eq!(level.recipe.character().contact().unwrap().autostep_left, left);
    }
}

#[test]
fn a_level_keeps_its_warnings() {
    let mut before = level(tuned());
    let chunk = Arc::make_mut(&mut before.chunks[1]);
    chunk.give_way(Concession::Easier, "gap", "it is too wide");
    chunk.tally("coins", 30.5, 2);
    let after = open_level(write_level(&before)).unwrap();
    assert_eq!((&after.chunks, after.warnings().list().len()), (&before.chunks, 2));

    let error = edited(|file| file["reports"] = json!([{"chunk": 9}])).unwrap_err();
    assert_eq!(error.field, "reports[0]");
}

#[test]
fn platforms_are_listed_bottom_first() {
    let file: Value = serde_json::from_str(&write_level(&level(tuned()))).unwrap();
    let heights: Vec<_> = file["platforms"].as_array().unwrap().iter().map(|it| &it["y"]).collect();
    assert_eq!(heights, [4.5, 4.5, 5.5, 5.5]);
    assert_eq!((&file["left"], &file["right"]), (&json!(0.0), &json!(24.0)));
}

#[test]
fn edits_that_block_the_way_leave_the_tape_unfinished() {
    let edits: [fn(&mut Value); 7] = [
        |file| draw(file, 14, 0, "------"),
        |file| (1..7).for_each(|y| draw(file, 10, y, "X")),
        |file| draw(file, 20, 1, "E"),
        |file| draw(file, 20, 1, "^"),
        |file| draw(file, 22, 1, "-"),
        |file| file["tape"] = json!("100R"),
        |file| file["character"]["run_speed"] = json!(4),
    ];
    for (at, edit) in edits.into_iter().enumerate() {
        assert_eq!(edited(edit).unwrap_err().kind, FileErrorKind::Unfinished, "edit {at}");
    }
}

#[test]
fn harmless_edits_show_in_the_level() {
    let level = edited(|file| {
        draw(file, 0, 1, "S---");
        draw(file, 4, 5, "-");
        draw(file, 14, 6, "*");
        draw(file, 0, 6, "X");
        file["platforms"]
            .as_array_mut()
            .unwrap()
            .push(json!({"x": 23, "y": 6, "width": 1, "kind": "solid", "on_route": false}));
        file["tape"] = json!("3 170R");
    });
    let [first, second] = &level.unwrap().chunks[..] else { panic!() };
    assert_eq!(Vec::from_iter(first.items.iter().map(|it| it.kind)), [ItemKind::Decoration]);
    assert_eq!((first.start.position.x, first.tiles.get(IVec2::new(0, 6))), (0.5, Tile::Solid));
    assert_eq!(
        (second.items.last().unwrap().kind, second.platforms.len()),
        (ItemKind::Treasure, 3)
    );
}

#[test]
fn a_bad_file_is_told_from_a_bad_tape() {
    let edits: [(fn(&mut Value), &str); 11] = [
        (|file| file["chunks"][1]["branches"][0]["tape"] = json!("19999999"), "branches[0].tape"),
        (|file| draw(file, 3, 2, "#"), "tiles[4][3]: unknown tile '#'"),
        (|file| file["tiles"][0] = json!("--"), "this row has 2 tiles, but others have 24"),
        (|file| drop(file["tiles"].as_array_mut().unwrap().pop()), "6 rows"),
        (|file| file["tape"] = json!("5Q"), "`5Q`"),
        (|file| file["config"]["count"] = json!(0), "config.count: 0 is outside"),
        (|file| file["generator"] = json!("caves"), "`caves`"),
        (|file| file["chunks"] = json!([]), "chunk"),
        (|file| file["chunks"][0]["size"] = json!([99999, 99999]), "limit"),
        (|file| file["start"]["position"][0] = json!(1e300), "start.position"),
        (|file| file["right"] = json!(5), "right"),
    ];
    for (edit, part) in edits {
        let error = edited(edit).unwrap_err();
        assert!(
            error.kind == FileErrorKind::Invalid && error.to_string().contains(part),
            "{error}"
        );
    }
    assert_eq!(open_level("{\"format\": 3, \"seed\": []}").unwrap_err().kind, FileErrorKind::Newer);
    assert_eq!(
        open_level("{\n\"format\": 1,").unwrap_err().to_string(),
        "a.json:2:12: the file ends too early"
    );
}

#[test]
fn an_error_in_a_level_has_its_line() {
    let message =
        |old, new| open_level(write_level(&level(tuned())).replacen(old, new, 1)).unwrap_err();
    assert_eq!(
        message("18446744073709551615", "\"é\"").to_string(),
        "a.json:4:13: seed: invalid type: string \"é\", expected a whole number"
    );
    let line = write_level(&level(tuned())).lines().position(|line| line.contains("-S-")).unwrap();
    assert_eq!(message("-S-", "-S#").place, Some((line + 1, 8)));
}

#[test]
fn a_raw_level_is_marked_and_never_loads_as_proven() {
    let text = write_level(&level(tuned().with(|it| it.proven = false)));
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["proven"], false);
    for text in [text.replace("\"proven\": false", "\"proven\": true"), text] {
        assert_eq!(open_level(text).unwrap_err().kind, FileErrorKind::Unfinished);
    }
}
