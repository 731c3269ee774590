//! Kits and weights in configs.

use leapgen_core::things::{Kit, Things};
use leapgen_core::{Settings, Tunable};
use leapgen_io::*;
use leapgen_motion::{Platformer, Recipe};

use crate::yard::{Yard, full};

fn stock() -> Yard {
    Yard { things: Things::default().with(|it| it.kit = Kit::stock().clone()) }
}

/// Loads a config that names this kit, and checks it as a generator does.
fn with_kit(kit: &str) -> Result<Yard, String> {
    let folder = tempfile::tempdir().unwrap();
    let config =
        r#"(things: (weights: {"saw": 2, "lift": [(0, 0), (100, 3)]}, kit: "kits/mine.ron"))"#;
    write_atomically(folder.path().join("a.ron"), config).unwrap();
    write_atomically(folder.path().join("kits/mine.ron"), kit).unwrap();
    let mut file = ConfigFile::new(folder.path().join("a.ron"));
    let loaded = file.load(&Yard::default()).and_then(|yard| {
        let recipe = Recipe::new(yard.clone(), Platformer::default());
        recipe.map(|_| yard).map_err(|error| file.locate(&error).unwrap())
    });
    loaded.map_err(|error| error.to_string().rsplit(['/', '\\']).next().unwrap().into())
}

#[test]
fn a_kit_is_given_in_place_by_name_or_by_its_file() {
    let read = |text: &str| read_config("", text.as_bytes(), &Yard::default()).unwrap().things.kit;
    let kit = r#"(version: 1, kinds: {"wisp": (shape: round, properties: {"hp": 3})})"#;
    assert_eq!(read(r#"(things: (kit: "stock"))"#), *Kit::stock());
    let things = with_kit(kit).unwrap().things;
    assert_eq!(things.kit, read(&format!("(things: (kit: {kit}))")));
    assert_eq!(things.kit.kinds["wisp"].properties["hp"], "3");
    assert_eq!(Vec::from_iter(things.weights_at(50.0)), [("lift", 1.5), ("saw", 2.0)]);
}

#[test]
fn a_kind_is_written_as_a_few_lines_and_loads_back_equal() {
    let plain = set_field(&Yard::default(), "things.kit.kinds.plain", "()").unwrap();
    for yard in [stock(), full(), plain] {
        assert_eq!(read_config("", write_config(&yard).as_bytes(), &yard), Ok(yard));
    }
    let text = write_config(&stock());
    assert!(text.contains(r#""ladder": (ground: Ladder),"#) && text.contains("path: [(y: 5.0)]"));
    let more = text.lines().count() - write_config(&Yard::default()).lines().count();
    assert!(more < 4 * Kit::stock().kinds.len(), "{text}");
    assert!(text.lines().all(|line| line.chars().count() <= 100), "{text}");
}

#[test]
fn a_weight_or_a_kind_that_is_not_there_yet_can_be_set() {
    let sets = [
        ("weights.saw", "2"),
        ("kit.kinds.wisp.role", "enemy"),
        ("weights[wisp]", "[(0, 1), (9, 2)]"),
    ];
    let set = |yard, (path, value)| set_field(&yard, &format!("things.{path}"), value).unwrap();
    let text = r#"(things: (weights: {"saw": 2, "wisp": [(0, 1), (9, 2)]}, kit: (kinds: {"wisp": (role: Enemy)})))"#;
    let wanted = read_config("", text.as_bytes(), &Yard::default()).unwrap();
    assert_eq!(sets.into_iter().fold(Yard::default(), set).value(), wanted.value());
    assert_eq!(set(Yard::default(), ("kit", "stock")), stock());
}

#[test]
fn a_fault_in_a_kit_is_placed_in_its_file_and_names_the_kind_and_field() {
    for (fields, message) in [
        ("widht: 2", "3:5: things.kit.kinds[wisp]: unknown field `widht`; did you mean `width`?"),
        ("width: 99", "3:12: things.kit.kinds[wisp].width: 99 is outside 0.1 to 12"),
        ("role: Enemi", "3:11: things.kit.kinds[wisp].role: unknown choice `Enemi`"),
        ("path: [(y: 99)]", "3:16: things.kit.kinds[wisp].path[0].y: 99 is outside"),
        ("shape: Bar", "3:12: things.kit.kinds[wisp].shape: a Bar needs"),
        ("movement: Shuttle", "2:11: things.kit.kinds[wisp].path: a Shuttle needs"),
    ] {
        let error =
            with_kit(&format!("(kinds: {{\n  \"wisp\": (\n    {fields}),\n}})")).unwrap_err();
        assert!(error.starts_with(&format!("mine.ron:{message}")), "{error}");
    }
}

#[test]
fn a_weight_for_no_kind_is_placed_in_the_config() {
    let text = b"(things: (\n  weights: {\"sow\": 2},\n))";
    let yard = read_config("a.ron", text, &Yard::default()).unwrap();
    let error = locate_error("a.ron", text, &Recipe::new(yard, Platformer::default()).unwrap_err());
    let message = "a.ron:2:20: things.weights[sow]: unknown kind `sow`; did you mean `saw`?";
    assert_eq!(error.unwrap().to_string(), message);
}
