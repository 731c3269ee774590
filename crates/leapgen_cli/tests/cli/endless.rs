//! A run that has begun goes on, and says where it is not as asked.

use std::sync::Arc;

use leapgen_core::{Chunk, Concession, Error, Settings, settings};
use leapgen_motion::{AnyCharacter, Controller, Generator, Job, Recipe};
use leapgen_pathfirst::PathFirst;
use serde_json::Value;

use crate::presets::named_presets;
use crate::process::{GENERATORS, run};

const ENDLESS: &str = "pathfirst --config ../../assets/presets/pathfirst/endless.ron";

/// The totals of a `verify` that must succeed.
fn verify(line: &str) -> Value {
    run(&format!("verify {line} --json")).json()
}

#[test]
fn characters_with_short_hops_get_endless_paths_as_asked() {
    for settings in [
        "--character ../../assets/presets/character/heavy.ron --set difficulty=0.8",
        "--set character.run_speed=6 --set difficulty=0.8",
        "--set character.run_speed=4",
    ] {
        let totals = verify(&format!("{ENDLESS} {settings} --levels 2 --chunks 6"));
        assert_eq!((&totals["chunks"], &totals["gave_way"]), (&12.into(), &0.into()), "{settings}");
    }
}

#[test]
fn more_branches_than_fit_are_a_warning_in_every_command() {
    let settings = "pathfirst --set width=40 --set branches=3";
    for command in ["generate", "verify --levels 1", "analyze --levels 1"] {
        let ran = run(&format!("{command} {settings}"));
        assert!(ran.errors.contains("warning: branches: "), "{command}: {}", ran.errors);
        ran.ok();
    }
    let totals = verify(&format!("{ENDLESS} --set branches=3 --levels 1 --chunks 16"));
    assert!((1..16).contains(&totals["gave_way"].as_u64().unwrap()), "{totals}");
    assert_eq!(
        totals["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["setting"] == "branches")
            .count(),
        1
    );
}

#[test]
fn the_expert_jumper_goes_on_without_air_control() {
    let jumper = "jumper --config ../../assets/presets/jumper/expert.ron";
    let totals =
        verify(&format!("{jumper} --set character.air_control=0 --seed 4 --levels 1 --chunks 6"));
    assert!(totals["chunks"] == 6 && totals["gave_way"] != 0, "{totals}");
}

#[test]
fn a_curve_that_is_impossible_for_a_while_gives_way_for_that_while() {
    let time = |most| format!("[(100,{most}),(120,10),(230,10),(250,{most})]");
    let (least, most) = (time(0.2), time(0.9));
    let set = format!("--set min_platform_time={least} --set max_platform_time={most}");
    let level = run(&format!("generate {ENDLESS} {set} --chunks 6 --format json")).json();
    let steps = level["reports"].as_array().unwrap().iter().map(|it| it["gave_way"].as_str());
    assert_eq!(Vec::from_iter(steps), [None, None, Some("Easier"), Some("Easier"), None, None]);
}

#[test]
fn each_generator_warns_of_a_density_that_falls_short_and_the_defaults_do_not() {
    for (line, setting) in [
        ("terrain --config ../../assets/presets/terrain/expert.ron", "enemies"),
        ("terrain --set checkpoint_spacing=10", "checkpoint_spacing"),
        ("pathfirst --set height=5 --set width=400 --set skin.boxes=1", "skin.boxes"),
        ("jumper --set crumbling=100", "crumbling"),
        ("hopper --set width=1 --set coin_trails=1", "coin_trails"),
    ] {
        let errors = run(&format!("generate {line}")).errors;
        let warning = errors.lines().find(|it| it.starts_with(&format!("warning: {setting}: ")));
        assert!(warning.is_some_and(|it| it.contains("% short")), "{line}: {errors}");
    }
    for line in GENERATORS.into_iter().chain([ENDLESS]) {
        assert_eq!(run(&format!("generate {line}")).errors, "", "{line}");
    }
}

settings! {
    /// A stock generator that fails on some chunks.
    struct Failing {
        /// The place of the generator among the four.
        which: u32 = 0, 0..=3, "";
    }
}

/// Calls `$call` with the stock generator as `$it`.
macro_rules! with_stock {
    ($failing:expr, $it:ident => $call:expr) => {
        match $failing.which {
            0 => {
                let $it = PathFirst::default().with(|it| (it.endless, it.width) = (true, 64));
                $call
            }
            1 => {
                let $it = leapgen_jumper::Jumper::default();
                $call
            }
            2 => {
                let $it = leapgen_hopper::Hopper::default();
                $call
            }
            _ => {
                let $it = leapgen_terrain::Terrain::default();
                $call
            }
        }
    };
}

impl Generator for Failing {
    const NAME: &'static str = "failing";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        if matches!(job.index() % 6, 1 | 3 | 4) {
            return Err(Error::impossible("which", "it fails here"));
        }
        with_stock!(self, it => it.chunk(job).await)
    }

    fn controller(&self, character: Arc<dyn Controller>) -> Arc<dyn Controller> {
        with_stock!(self, it => it.controller(character))
    }
}

fn check_plain_chunks(characters: &[(String, AnyCharacter)], chunks: u32) {
    for ((name, character), which) in
        characters.iter().flat_map(|it| (0..4).map(move |which| (it, which)))
    {
        let level = Recipe::new(Failing { which }, character.clone()).unwrap().level(0, chunks);
        let level = level.unwrap_or_else(|error| panic!("{name}, {which}: {error}"));
        level.replay().unwrap();
        for chunk in &level.chunks {
            let is_plain = chunk.gave_way == Some(Concession::Plain);
            assert_eq!(
                is_plain,
                matches!(chunk.index % 6, 1 | 3 | 4),
                "{name}, {which}: {}",
                chunk.index
            );
        }
    }
}

#[test]
fn a_plain_chunk_can_follow_each_generator_and_each_takes_up_from_it() {
    check_plain_chunks(&[("stock".into(), AnyCharacter::default())], 12);
}

#[test]
#[ignore = "every character preset"]
fn sweep_plain_chunks_for_every_character() {
    check_plain_chunks(&named_presets("character", &AnyCharacter::default()), 60);
}
