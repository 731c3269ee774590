//! A seed gives the level that it gave in the release.
//!
//! Each line of `levels.txt` has a generator's preset, a character, perhaps a skin, the number of
//! chunks, and the hash for each seed from 0. `Default` is the default in code.

use std::fs;
use std::sync::Arc;

use leapgen_core::{Chunk, IVec2, Input, Settings, Tile, Tunable};
use leapgen_io::read_config;
use leapgen_motion::{AnyCharacter, AnyGenerator, Recipe};
use leapgen_pathfirst::{PathFirst, Skin};

use super::hash::hash;
use super::{fixture, read};
use crate::presets::generators;

fn preset<T: Tunable>(name: &str, default: T) -> T {
    if name.ends_with("/Default") {
        return default;
    }
    let text = read(&format!("presets/{name}.ron"));
    read_config(name, text.as_bytes(), &default).unwrap_or_else(|error| panic!("{error}"))
}

fn recipe(presets: &[&str]) -> Recipe {
    let default = generators().into_iter().find(|it| presets[0].starts_with(it.name())).unwrap();
    let mut generator: AnyGenerator = preset(presets[0], default);
    if let Some(skin) = presets.get(2) {
        let plain = generator.get::<PathFirst>().unwrap().clone();
        generator = plain.with(|it| it.skin = preset(skin, Skin::default())).into();
    }
    Recipe::new(generator, preset(presets[1], AnyCharacter::default())).unwrap()
}

/// What has moved among the levels of one line.
fn moved(line: &str) -> Vec<String> {
    let (case, hashes) = line.split_once(": ").unwrap();
    let words = Vec::from_iter(case.split(' '));
    let (chunks, presets) = words.split_last().unwrap();
    let recipe = recipe(presets);
    let check = |(seed, released): (u64, &str)| {
        let level = recipe.level(seed, chunks.parse().unwrap());
        let now = level.map_or_else(|it| it.to_string(), |it| format!("{:08x}", hash(&it)));
        (now != released).then(|| format!("{}, seed {seed}: {released} → {now}", presets.join(" ")))
    };
    (0..).zip(hashes.split(' ')).filter_map(check).collect()
}

fn assert_unmoved(generator: &str) {
    let table = read("levels.txt");
    let lines = Vec::from_iter(table.lines().filter(|line| line.starts_with(generator)));
    assert!(lines.len() > 12, "{generator} has lost its hashes");
    let moved = Vec::from_iter(lines.into_iter().flat_map(moved));
    assert!(moved.is_empty(), "{} released levels have moved:\n{}", moved.len(), moved.join("\n"));
}

#[test]
fn pathfirst_gives_the_released_levels() {
    assert_unmoved("pathfirst");
}

#[test]
fn the_jumper_gives_the_released_levels() {
    assert_unmoved("jumper");
}

#[test]
fn the_hopper_gives_the_released_levels() {
    assert_unmoved("hopper");
}

#[test]
fn terrain_gives_the_released_levels() {
    assert_unmoved("terrain");
}

#[test]
fn every_released_preset_has_hashes() {
    let table = read("levels.txt");
    let entries = |folder| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for path in entries(fixture("presets")).flat_map(entries) {
        let (folder, name) = (path.parent().unwrap().file_name(), path.file_stem());
        let name = format!("{}/{} ", folder.unwrap().display(), name.unwrap().display());
        assert!(table.contains(&name), "{name}");
    }
}

#[test]
fn the_least_change_to_a_level_moves_its_hash() {
    let level = recipe(&["pathfirst/branches", "character/Default"]).level(0, 1).unwrap();
    let changes: [fn(&mut Chunk); 8] = [
        |it| it.tiles.set(IVec2::new(9, 23), Tile::Box),
        |it| it.items[0].position.x = it.items[0].position.x.next_up(),
        |it| it.items[0].patrol.phase += 1,
        |it| it.walls.top = false,
        |it| it.zones[0].palette.sky.2 ^= 1,
        |it| it.tape[0] = Input::new(0, 1),
        |it| it.branches[0].fork += 1,
        |it| it.proof.as_mut().unwrap().end.velocity.x += 0.001,
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut changed = level.clone();
        change(Arc::make_mut(&mut changed.chunks[0]));
        assert_ne!(hash(&changed), hash(&level), "change {index}");
    }
}
