//! The release's files open whole.

use leapgen_core::Tunable;
use leapgen_io::{read_level, read_tuning, write_level};
use leapgen_motion::{AnyCharacter, Recipe};
use serde_json::Value;

use super::hash::hash;
use super::{fixture, lost, read};
use crate::presets::generators;
use crate::process::{GENERATORS, run_in};

/// Each has a tuning and the level that it gave. The last uses the optional parts of both formats.
fn names() -> impl Iterator<Item = &'static str> {
    GENERATORS.into_iter().chain(["directed"])
}

#[test]
fn a_version_1_level_loses_nothing_on_being_opened_and_saved() {
    for name in names() {
        let text = read(&format!("{name}.json"));
        let level = read_level(name, text.as_bytes(), &generators(), &AnyCharacter::default());
        let saved = write_level(&level.unwrap()).parse().unwrap();
        let mut stored: Value = text.parse().unwrap();
        stored.as_object_mut().unwrap().remove("format");
        assert_eq!(lost(&stored, &saved), None, "{name}");
    }
}

#[test]
fn a_version_1_tuning_has_its_settings_and_gives_its_level() {
    for name in names() {
        let (ron, json) = (read(&format!("{name}.ron")), read(&format!("{name}.json")));
        let character = AnyCharacter::default();
        let tuning = read_tuning(name, ron.as_bytes(), &generators(), &character).unwrap();
        let stored: Value = json.parse().unwrap();
        assert_eq!(lost(&stored["config"], &tuning.generator.value()), None, "{name}");
        assert_eq!(lost(&stored["character"], &tuning.character.value()), None, "{name}");
        let contact = tuning.character.contact().map(|it| it.value()).unwrap_or_default();
        assert_eq!(lost(&stored["contact"], &contact), None, "{name}");

        let stored = read_level(name, json.as_bytes(), &generators(), &character).unwrap();
        let recipe = Recipe::new(tuning.generator, tuning.character).unwrap();
        let level = recipe.level(tuning.seed, stored.chunks.len() as u32).unwrap();
        assert_eq!(hash(&level), hash(&stored), "{name}");
    }
}

#[test]
fn the_command_opens_version_1_files_of_every_generator() {
    let run = |line: String| run_in(&fixture(""), &line);
    for name in GENERATORS {
        assert!(run(format!("replay {name}.json")).ok().starts_with("finished"));
        let level = run(format!("generate {name} --chunks 1 --config {name}.ron --format json"));
        assert_eq!(level.json()["seed"], 1);
    }
}
