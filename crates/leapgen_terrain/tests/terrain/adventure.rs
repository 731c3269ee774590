//! The adventure preset is fair, its things matter, and any character gets through.

use std::collections::BTreeSet;
use std::ops::Range;

use leapgen_core::things::{Role, Thing};
use leapgen_core::{Chunk, Input, ItemKind, State, Status, Tile};
use leapgen_motion::{AnyCharacter, Level, Platformer, Recipe, Run, Scene, Solver, finish};
use leapgen_terrain::Terrain;

use crate::alphabets::preset;
use crate::glider::Glider;
use crate::runs::CHARACTERS;

fn levels(character: impl Into<AnyCharacter>, seeds: Range<u64>, chunks: u32) -> Vec<Level> {
    let recipe = Recipe::new(Terrain::adventure(), character).unwrap();
    seeds.map(|seed| recipe.level(seed, chunks).unwrap()).collect()
}

/// The state after each tick of `chunk`'s tape from `from` on, as long as it lives.
fn play(level: &Level, chunk: &Chunk, from: State, late: u64) -> Vec<State> {
    let previous = level.chunks[..chunk.index as usize].last().map(AsRef::as_ref);
    let chunks: Vec<&Chunk> = previous.into_iter().chain([chunk]).collect();
    let mut run = Run::new(from);
    run.state.tick += late;
    let step = |&input: &Input| {
        run.step(level.recipe.controller(), Scene::new(&chunks), input);
        Some(run.state).filter(|it| it.status == Status::Playing)
    };
    chunk.tape[(from.tick - chunk.start.tick) as usize..].iter().map_while(step).collect()
}

/// Of each kind of check, how many passed and how many were made.
#[derive(Debug, Default)]
struct Figures {
    needed: [u32; 2],
    hazards: [u32; 2],
    enemies: [u32; 2],
    gave_way: [u32; 2],
}

fn count(tally: &mut [u32; 2], passed: bool) {
    *tally = [tally[0] + u32::from(passed), tally[1] + 1];
}

/// Checks slack, rests and checkpoints, with `arrivals` late arrivals at each rest.
fn measure(levels: &[Level], arrivals: u32) -> Figures {
    let mut figures = Figures::default();
    for level in levels {
        let end = level.replay().unwrap();
        assert!(level.measure_slack(0.08) >= 0.08, "seed {}", level.seed);
        for chunk in &level.chunks {
            count(&mut figures.gave_way, chunk.gave_way.is_some());
            let rests = &chunk.proof.as_ref().unwrap().rests;
            for (rest, turn) in rests.iter().flat_map(|it| (0..arrivals).map(move |n| (it, n))) {
                let late = 1 + (rest.tick as u32 + 97 * turn) % (2 * chunk.beat);
                assert_eq!(level.replay_from_rest(rest, late).unwrap().position, end.position);
            }
            for flag in chunk.items.iter().filter(|it| it.kind == ItemKind::Checkpoint) {
                assert!(rests.iter().any(|rest| flag.area(0).contains(rest.position)));
            }
            for (index, thing) in chunk.things.iter().enumerate() {
                if thing.on_route && thing.role.is_floor() {
                    let mut without = Chunk::clone(chunk);
                    without.things.remove(index);
                    let end =
                        play(level, &without, chunk.start, 0).get(chunk.tape.len() - 1).copied();
                    count(
                        &mut figures.needed,
                        !end.is_some_and(|it| chunk.exit.contains(it.position)),
                    );
                } else if thing.is_timed() && thing.role == Role::Hazard {
                    count(&mut figures.hazards, punishes(level, chunk, thing));
                } else if thing.is_timed() && thing.role.is_deadly() {
                    count(&mut figures.enemies, punishes(level, chunk, thing));
                }
            }
        }
    }
    figures
}

/// Whether a thing, with no other deadly one about, hits whoever sets off at some wrong tick.
fn punishes(level: &Level, chunk: &Chunk, thing: &Thing) -> bool {
    let rests = &chunk.proof.as_ref().unwrap().rests;
    let rest = rests.iter().rfind(|it| it.position.x < thing.sweep().min.x).unwrap();
    let mut harmless = chunk.clone();
    harmless.things.retain(|it| !it.role.is_deadly());
    let body = level.recipe.controller().body();
    (1..12).any(|twelfths| {
        let states = play(level, &harmless, *rest, u64::from(chunk.beat * twelfths / 12) + 3);
        states.iter().any(|it| thing.hits(it.tick, body.area(it.position)))
    })
}

fn assert_targets(figures: &Figures) {
    let share = |[passed, all]: [u32; 2]| f64::from(passed) / f64::from(all);
    assert!(share(figures.needed) >= 0.8 && share(figures.hazards) >= 0.5, "{figures:?}");
    assert!(share(figures.gave_way) <= 0.05, "{figures:?}");
}

#[test]
fn the_preset_file_is_the_preset_in_code() {
    assert_eq!(preset::<Terrain>("terrain/adventure"), Terrain::adventure());
}

#[test]
fn the_adventure_is_fair_and_its_things_matter() {
    let levels = levels(Platformer::default(), 0..1, 24);
    assert_targets(&measure(&levels, 1));
    assert_eq!(levels[0].warnings().list(), []);
    let chunks = || levels[0].chunks.iter();
    let names: BTreeSet<&str> = chunks().flat_map(|it| &it.things).map(|it| &*it.name).collect();
    assert!(names.len() >= 10, "{names:?}");
    let has = |tile| chunks().any(|chunk| chunk.tiles.iter().any(|it| it.1 == tile));
    assert!([Tile::SlopeUp, Tile::GentleDownLow].into_iter().all(has));
}

#[test]
fn odd_characters_and_a_glider_finish_the_adventure() {
    let odd = ["reference", "slippery", "wide"]
        .map(|it| preset::<Platformer>(&format!("character/{it}")).into());
    for character in odd.into_iter().chain([AnyCharacter::from(Glider::default())]) {
        let level = &levels(character, 1..2, 5)[0];
        level.replay().unwrap();
        assert!(level.chunks.iter().any(|it| !it.things.is_empty()));
    }
}

#[test]
fn a_level_does_not_depend_on_what_has_been_rehearsed_before() {
    let (fresh, after_others) =
        (levels(Platformer::default(), 2..3, 5), levels(Platformer::default(), 0..3, 5));
    assert!(fresh[0].chunks == after_others[2].chunks);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_the_adventure_with_every_character() {
    let seeds: u64 = std::env::var("LEAPGEN_SEEDS").map_or(20, |it| it.parse().unwrap());
    let presets = CHARACTERS.into_iter().chain(["nimble"]);
    let presets = presets.map(|it| (it, preset::<Platformer>(&format!("character/{it}")).into()));
    let mut all = Vec::new();
    for (name, character) in presets.chain([("glider", AnyCharacter::from(Glider::default()))]) {
        let levels = levels(character, 0..seeds, 24);
        let figures = measure(&levels, if name == "default" { 10 } else { 1 });
        let warnings = levels.iter().flat_map(|it| &it.chunks).flat_map(|it| &it.warnings);
        let warned: BTreeSet<&str> = warnings.map(|it| &*it.setting).collect();
        println!("{name}: {figures:?}, warnings of {warned:?}");
        all.push(figures);
    }
    all.iter().for_each(assert_targets);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_the_adventure_has_no_traps() {
    let character = Platformer::default();
    for level in levels(character.clone(), 0..4, 24) {
        let chunks: Vec<&Chunk> = level.chunks.iter().map(AsRef::as_ref).collect();
        for three in chunks.windows(3).step_by(2) {
            let solver = Solver::new(&character, Scene::new(three));
            let survey = finish(solver.survey(Run::new(three[0].start), three[2].exit));
            assert!(
                survey.leading_to(|place| place.at_goal)[0],
                "{} {:?}",
                level.seed,
                three.iter().flat_map(|it| &it.pieces).map(|it| &it.state).collect::<Vec<_>>()
            );
            assert_eq!(Vec::from_iter(survey.traps().iter().map(|place| place.floor)), []);
        }
    }
}
