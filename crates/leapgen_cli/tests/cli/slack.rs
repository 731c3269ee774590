//! `slack` means the same in every generator that has it.

use std::sync::Arc;

use leapgen_core::{Chunk, Concession};
use leapgen_io::{read_config, set_field};
use leapgen_motion::{AnyCharacter, Level, Recipe};

use crate::presets::{generators, presets};

/// Each generator that has slack, whether it has to be told to be strict, and its usual chunks.
const CASES: [(&str, bool, u32); 3] =
    [("pathfirst", false, 1), ("jumper", true, 64), ("terrain", true, 16)];

fn recipe(name: &str, slack: f32, strict: bool, character: &str) -> Recipe {
    let generator = generators().into_iter().find(|it| it.name() == name).unwrap();
    let mut generator = set_field(&generator, "slack", &slack.to_string()).unwrap();
    if strict {
        generator = set_field(&generator, "strict_slack", "true").unwrap();
    }
    let file = presets("character").into_iter().find(|it| it.file_stem().unwrap() == character);
    let bytes = std::fs::read(file.unwrap()).unwrap();
    Recipe::new(generator, read_config("", &bytes, &AnyCharacter::default()).unwrap()).unwrap()
}

fn warns(level: &Level) -> bool {
    level.warnings().list().iter().any(|warning| warning.setting == "slack")
}

fn assert_no_jump_is_under_its_slack(levels: u64, most_chunks: u32) {
    for (name, strict, chunks) in CASES {
        for slack in [0.05, 0.1, 0.15] {
            let (recipe, mut least) = (recipe(name, slack, strict, "default"), 0.5);
            for seed in 0..levels {
                let level = recipe.level(seed, chunks.min(most_chunks)).unwrap();
                least = level.measure_slack(least);
                assert!(least >= slack, "{name}, slack {slack}, seed {seed}: {least}");
                assert!(!warns(&level) && level.tightest_jump() >= Some(slack));
                let has_jumps = |chunk: &Arc<Chunk>| chunk.gave_way != Some(Concession::Plain);
                assert!(level.chunks.iter().all(has_jumps), "{name}, slack {slack}, seed {seed}");
            }
            println!("{name}, slack {slack}: the tightest of {levels} levels is {least:.3} s");
        }
    }
}

#[test]
fn no_jump_is_under_its_slack() {
    assert_no_jump_is_under_its_slack(3, 16);
}

#[test]
#[ignore = "takes minutes"]
fn sweep_no_jump_of_200_levels_is_under_its_slack() {
    assert_no_jump_is_under_its_slack(200, u32::MAX);
}

#[test]
fn a_level_that_is_not_strict_owns_up_to_its_tightest_jump() {
    for (name, character) in [("terrain", "default"), ("jumper", "slippery")] {
        let [loose, strict] =
            [false, true].map(|it| recipe(name, 0.15, it, character).level(0, 16).unwrap());
        let tightest = loose.measure_slack(0.5);
        assert!(tightest < 0.1 && warns(&loose), "{name}: {tightest}");
        assert_eq!(loose.tightest_jump(), Some(tightest), "{name}");
        assert!(strict.measure_slack(0.5) >= 0.15 && !warns(&strict), "{name}");
    }
}

#[test]
fn strict_terrain_keeps_its_slack_with_other_moves_and_tick_rates() {
    for character in ["acrobat", "reference", "slippery"] {
        let level = recipe("terrain", 0.11, true, character).level(1, 6).unwrap();
        assert!(level.measure_slack(0.5) >= 0.11, "{character}");
    }
}
