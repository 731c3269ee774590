use leapgen_core::{Error, Palette, Settings};
use leapgen_io::*;
use leapgen_motion::{AnyCharacter, Contact, Platformer};

use crate::islands::{Islands, Pit, tuned};

fn read(text: impl AsRef<[u8]>) -> Result<Islands, FileError> {
    read_config("a.ron", text.as_ref(), &tuned())
}

#[test]
fn what_is_written_loads_back_equal() {
    for settings in [Islands::default(), tuned()] {
        assert_eq!(read(write_config(&settings)), Ok(settings));
    }
}

#[test]
fn what_is_written_has_help_and_one_row_to_a_line() {
    let text = write_config(&tuned());
    for line in [
        "// How many there are. (1 to 99)",
        "//   DeepWater: Deadly water.",
        "pit: None,",
        "[0.25, 0.75],",
        "\"XXX\",",
    ] {
        assert!(text.lines().any(|it| it.trim() == line), "no `{line}` in {text}");
    }
    assert!(ron::from_str::<ron::Value>(&text).is_ok());
}

#[test]
fn omitted_fields_take_the_defaults_that_files_show() {
    assert_eq!(read("()"), Ok(Islands::default()));
    let renamed = Palette::named("cave").with(|it| it.name = "mine".into());
    assert_eq!(read("(palette: (name: \"mine\"))").unwrap().palette, renamed);
}

#[test]
fn loose_spellings_mean_the_same() {
    let wanted =
        Islands::default().with(|it| (it.gap, it.last_pit) = (3.0.into(), Some(Pit::DeepWater)));
    for text in [
        "(gap: 3, last_pit: deep_water, count: 3.0, proven: True)",
        "Islands(\n\tgap: 3., /* ( */ last_pit: Some(DEEPWATER), \n\n) // end",
        "#![enable(implicit_some)]\n(gap: [(0, +3)], last_pit: \"DeepWater\" // \"\n, version: 1.0)",
        "(gap: [[0, 0.3e1]], last_pit: Some( DeepWater, ), pit : /* c */ deepwater /* d */ )",
    ] {
        assert_eq!(read(text).as_ref(), Ok(&wanted), "{text}");
    }
}

#[test]
fn every_usual_encoding_gives_the_same_settings() {
    let text = write_config(&tuned()).replace('\n', " \r\n") + "// © Zoë";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        [text.as_bytes(), b" caf\xe9"].concat(),
        text.replace("\r\n", "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&text).0.into(),
    ] {
        assert_eq!(read(bytes), Ok(tuned()));
    }
}

#[test]
fn another_code_page_is_fine_in_a_comment_and_refused_in_a_name() {
    let cyrillic = |text| read(encoding_rs::WINDOWS_1251.encode(text).0);
    assert_eq!(cyrillic("(count: 3) // пещера"), Ok(Islands::default()));
    assert!(cyrillic("(palette: (name: \"пещера\"))").unwrap_err().cause.contains("UTF-8"));
}

#[test]
fn an_error_names_the_place_the_field_and_the_cause() {
    for (text, message) in [
        ("(\n  count: 100,\n)", "2:10: count: 100 is outside 1 to 99"),
        ("(matrix: [\n[0],\n[1, NaN]])", "3:5: matrix[1][1]: NaN is not a finite number"),
        ("(shapes: [(),\n(weight: -1)])", "2:10: shapes[1].weight: -1 is outside 0 to 9"),
        ("(loot: {\"a.b\": 10})", "1:16: loot[a.b]: 10 is outside 0 to 9"),
        (
            "(shapes: [(nmae: \"é\")])",
            "1:12: shapes[0]: unknown field `nmae`; did you mean `name`?",
        ),
        ("(pit: DeepWatter)", "1:7: pit: unknown choice `DeepWatter`; did you mean `DeepWater`?"),
        ("(count: 2.5)", "1:9: count: expected a whole number, found 2.5"),
        ("(count: [1])", "1:9: count: expected a whole number, found brackets"),
        (
            "(gap: 1,5, count: 2)",
            "1:8: gap: this looks like a decimal comma; write a point, as in 1.5",
        ),
        (
            "(matrix: [[0,1], [0,5, 1]])",
            "1:20: matrix[1]: this looks like a decimal comma; write a point, as in 1.5, or put a space after every comma",
        ),
        ("(gap: 2, gap: 3)", "1:10: `gap` is given twice"),
        ("(gap: 2\n count: 3)", "2:2: expected comma"),
        ("(gap: [(0, 1), (5", "1:18: gap: the text ends too early; is a closing bracket missing?"),
        ("(pit: “None”)", "1:7: pit: use straight quotes: \""),
        ("// nothing\n", "2:1: there are no settings here"),
    ] {
        assert_eq!(read(text).unwrap_err().to_string(), format!("a.ron:{message}"));
    }
}

#[test]
fn a_half_written_file_never_loads() {
    let text = write_config(&tuned());
    for end in 0..text.trim_end().len() {
        assert!(read(&text.as_bytes()[..end]).unwrap_err().place.is_some());
    }
}

#[test]
fn a_newer_version_says_so_before_anything_else() {
    assert_eq!(read("(warp: 9, version: 2)").unwrap_err().kind, FileErrorKind::Newer);
    assert_eq!(read("(version: 0)").unwrap_err().kind, FileErrorKind::Invalid);
}

#[test]
fn files_past_a_limit_are_refused() {
    let cause = |text: String| read(text).unwrap_err().cause;
    assert!(cause(format!("(gap: {}", "(".repeat(1_000_000))).contains("nested"));
    assert!(cause(" ".repeat(limits::TEXT_BYTES + 1)).contains("16 MiB"));
}

#[test]
fn a_field_is_set_by_its_path() {
    let set = |path, value| set_field(&tuned(), path, value);
    assert_eq!(set("gap", "[(0, 2), (9, 3)]").unwrap().gap, [(0.0, 2.0), (9.0, 3.0)].into());
    assert_eq!(set("shapes[1].name", "big hill").unwrap().shapes[1].name, "big hill");
    assert_eq!(set("matrix.1.0", "0.5").unwrap().matrix[1], [0.5, 0.0]);
    assert_eq!(set("palette.sky", "#000000").unwrap().palette.sky, Default::default());
    assert_eq!(set("loot.gem", "4").unwrap().loot["gem"], 4.0);
    assert_eq!(set("last_pit", "deepwater").unwrap().last_pit, Some(Pit::DeepWater));
    assert_eq!(set("last_pit", "None").unwrap().last_pit, None);
    for (path, value, part) in [
        ("shapes[2].name", "x", "the list has 2"),
        ("palette.skyy", "x", "did you mean `sky`"),
        ("count.x", "1", "plain value"),
        ("gap", "1,5", "decimal comma"),
        ("gap", "", "missing"),
        ("gap", "NaN", "gap: NaN"),
    ] {
        let error = set(path, value).unwrap_err().to_string();
        assert!(error.contains(part), "{error}");
    }
}

#[test]
fn a_tuning_loads_back_equal_and_only_for_its_generator() {
    let character = AnyCharacter::from(Platformer::default().with(|it| it.dash = true))
        .with_contact(Some(Contact::default().with(|it| it.snap = 0.5)));
    let tuning = Tuning::new(tuned(), character, u64::MAX);
    let read = |text: &str| {
        read_tuning(
            "t.ron",
            text.as_bytes(),
            &[Islands::default().into()],
            &AnyCharacter::default(),
        )
    };
    assert_eq!(read(&write_tuning(&tuning)), Ok(tuning));
    let stored = read("(generator: \"islands\", contact: (autostep: 1.5))").unwrap();
    assert!(!stored.character.contact().unwrap().autostep_left);
    assert_eq!(read("(count: 5)").unwrap().generator.get::<Islands>().unwrap().count, 5);
    let message = |text| read(text).unwrap_err().to_string();
    assert_eq!(
        message("(generator: caves)"),
        "t.ron:1:13: generator: the file is for `caves`, not for islands"
    );
    assert_eq!(
        message("(generator: islands,\ncharacter: (width: 0))"),
        "t.ron:2:20: character.width: 0 is outside 0.1 to 8"
    );
}

#[test]
fn a_later_error_is_located_only_if_the_file_gives_the_setting() {
    let place = |setting| {
        locate_error("a.ron", b"(matrix: [\n[1],\n[0]])", &Error::invalid(setting, ""))
            .map(|it| it.place)
    };
    assert_eq!((place("matrix[1]"), place("gap"), place("")), (Some(Some((3, 1))), None, None));
}
