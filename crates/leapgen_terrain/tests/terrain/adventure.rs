//! The adventure preset is fair to an ordinary player.

use std::collections::BTreeSet;
use std::ops::Range;

use leapgen_core::{Chunk, ItemKind, Tile};
use leapgen_motion::{Level, Platformer, Recipe, Run, Scene, Solver, finish};
use leapgen_terrain::Terrain;

use crate::alphabets::preset;

fn levels(seeds: Range<u64>, chunks: u32) -> Vec<Level> {
    let recipe = Recipe::new(Terrain::adventure(), Platformer::default()).unwrap();
    seeds.map(|seed| recipe.level(seed, chunks).unwrap()).collect()
}

#[test]
fn the_preset_file_is_the_preset_in_code() {
    assert_eq!(preset::<Terrain>("terrain/adventure"), Terrain::adventure());
}

#[test]
fn the_adventure_is_varied_keeps_its_slack_and_has_its_checkpoints_at_rests() {
    let level = &levels(0..1, 24)[0];
    assert!(level.measure_slack(0.08) >= 0.08);
    assert_eq!(level.warnings().list(), []);
    let mut flags = 0;
    for chunk in &level.chunks {
        let rests = chunk.respawns();
        assert!(!rests.is_empty() && rests.iter().all(|it| it.velocity.length() == 0.0));
        for flag in chunk.items.iter().filter(|it| it.kind == ItemKind::Checkpoint) {
            assert!(rests.iter().any(|rest| flag.area(0).contains(rest.position)));
            flags += 1;
        }
    }
    let chunks = || level.chunks.iter();
    let names: BTreeSet<&str> = chunks().flat_map(|it| &it.things).map(|it| &*it.name).collect();
    assert!(names.len() >= 10 && flags >= 10, "{flags} {names:?}");
    let has = |tile| chunks().any(|chunk| chunk.tiles.iter().any(|it| it.1 == tile));
    assert!([Tile::SlopeUp, Tile::GentleDownLow].into_iter().all(has));
}

#[test]
fn a_level_does_not_depend_on_what_has_been_rehearsed_before() {
    assert!(levels(2..3, 5)[0].chunks == levels(0..3, 5)[2].chunks);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_a_player_who_leaves_the_adventures_route_is_never_trapped() {
    let character = Platformer::default();
    for level in levels(0..6, 25) {
        let chunks: Vec<&Chunk> = level.chunks.iter().map(AsRef::as_ref).collect();
        // A tape starts on the last floor of the chunk before.
        for four in chunks.windows(4).step_by(3) {
            let solver = Solver::new(&character, Scene::new(four));
            let survey = finish(solver.survey(Run::new(four[1].start), four[3].exit));
            let place = format!("seed {}, chunk {}", level.seed, four[1].index);
            assert!(survey.leading_to(|place| place.at_goal)[0], "{place}");
            assert_eq!(Vec::from_iter(survey.traps().iter().map(|it| it.floor)), [], "{place}");
        }
    }
}
