use std::fs;
use std::path::{Path, PathBuf};

use leapgen_core::Tunable;
use leapgen_core::things::Kit;
use leapgen_io::{read_config, read_level, set_field, write_config, write_level};
use leapgen_motion::{AnyCharacter, AnyGenerator, Recipe};

pub fn generators() -> [AnyGenerator; 4] {
    [
        leapgen_pathfirst::PathFirst::default().into(),
        leapgen_jumper::Jumper::default().into(),
        leapgen_hopper::Hopper::default().into(),
        leapgen_terrain::Terrain::default().into(),
    ]
}

/// The entries of a folder of assets/presets, in order.
pub fn presets(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../assets/presets").join(folder);
    let mut paths =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths
}

/// The presets of a folder, each with the stem of its file's name.
pub fn named_presets<T: Tunable>(folder: &str, default: &T) -> Vec<(String, T)> {
    let name = |path: PathBuf| path.file_stem().unwrap().to_str().unwrap().to_owned();
    presets(folder).into_iter().map(name).zip(load_all(folder, default)).collect()
}

/// Does what `--set key=value` does.
pub fn set((generator, character): &mut (AnyGenerator, AnyCharacter), key: &str, value: &str) {
    match key.strip_prefix("character.") {
        Some(key) => *character = set_field(character, key, value).unwrap(),
        None => *generator = set_field(generator, key, value).unwrap(),
    }
}

fn load_all<T: Tunable>(folder: &str, default: &T) -> Vec<T> {
    let load = |path: PathBuf| {
        let (name, text) = (path.display().to_string(), fs::read_to_string(&path).unwrap());
        let preset =
            read_config(&name, text.as_bytes(), default).unwrap_or_else(|it| panic!("{it}"));
        assert!(text.contains("version: 1"), "{name} has no version");
        let again = read_config(&name, write_config(&preset).as_bytes(), default).unwrap();
        assert_eq!(again.value(), preset.value(), "{name}");
        if path.ends_with("default.ron") {
            assert!(preset.value() == default.value(), "{name} differs from the defaults in code");
        }
        preset
    };
    presets(folder).into_iter().map(load).collect()
}

#[test]
fn every_preset_loads_and_each_default_equals_the_code() {
    for folder in presets("") {
        match folder.file_name().unwrap().to_str().unwrap() {
            "character" => load_all("character", &AnyCharacter::default())
                .iter()
                .for_each(|it| drop(it.controller().unwrap())),
            "skin" => drop(load_all("skin", &leapgen_pathfirst::Skin::default())),
            "kit" => assert!(load_all("kit", &Kit::default()) == [Kit::stock().clone()]),
            name => {
                let default =
                    generators().into_iter().find(|it| it.name() == name).expect("a known folder");
                for preset in load_all(name, &default) {
                    Recipe::new(preset, AnyCharacter::default()).unwrap();
                }
            }
        }
    }
}

#[test]
fn each_adventure_in_code_equals_its_file() {
    let adventures: [AnyGenerator; 4] = [
        leapgen_pathfirst::PathFirst::adventure().into(),
        leapgen_jumper::Jumper::adventure().into(),
        leapgen_hopper::Hopper::adventure().into(),
        leapgen_terrain::Terrain::adventure().into(),
    ];
    for (default, adventure) in generators().into_iter().zip(adventures) {
        let files = named_presets(default.name(), &default);
        assert!(files.contains(&("adventure".into(), adventure.clone())), "{}", adventure.name());
    }
}

#[test]
fn a_level_of_each_generator_loads_back_as_the_same_chunks() {
    for generator in generators() {
        let recipe = Recipe::new(generator, AnyCharacter::default()).unwrap();
        for seed in 0..4 {
            let level = recipe.level(seed, 6).unwrap();
            let again =
                read_level("", write_level(&level).as_bytes(), &generators(), recipe.character());
            assert!(again.unwrap().chunks == level.chunks, "{recipe:?}, seed {seed}");
        }
    }
}
