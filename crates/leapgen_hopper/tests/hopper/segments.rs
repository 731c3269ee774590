//! What segments look like, and their proofs.

use std::sync::Arc;
use std::time::Duration;

use leapgen_core::{Chunk, IVec2, Input, Mark, Status, Tile};
use leapgen_hopper::Style;
use leapgen_motion::{Frontier, Level, Run, Scene};

use crate::track::{cell, chunks, grow, recipe};

fn count(chunks: &[Arc<Chunk>], wanted: impl Fn(Mark) -> bool) -> f32 {
    let tiles = |chunk: &Arc<Chunk>| {
        chunk.tiles.iter().filter(|it| it.1.is_floor() && wanted(chunk.marks.get(it.0))).count()
    };
    chunks.iter().map(tiles).sum::<usize>() as f32
}

#[test]
fn a_seed_always_gives_the_same_level_and_another_seed_another() {
    let level = |seed| recipe(|_| {}).level(seed, 6).unwrap().chunks;
    assert_eq!(level(1), level(1));
    assert_ne!(level(1), level(2));
}

#[test]
fn a_large_segment_is_made_in_many_slices_and_comes_out_the_same() {
    let recipe = recipe(|it| (it.width, it.length) = (48, 256));
    let (mut work, mut slices) = (recipe.next_chunk(&Frontier::new(5)), 0);
    let sliced = loop {
        slices += 1;
        if let Some(chunk) = work.advance(Duration::ZERO) {
            break chunk.unwrap();
        }
    };
    assert!(slices > 30);
    assert_eq!(sliced, *recipe.level(5, 1).unwrap().chunks[0]);
}

#[test]
fn the_proof_fails_when_the_tiles_of_the_route_are_taken_away() {
    let level = recipe(|_| {}).level(2, 3).unwrap();
    let mut drafts: Vec<Chunk> = chunks(&level).into_iter().cloned().collect();
    assert!(Level::prove(level.recipe.clone(), 2, drafts.clone()).is_ok());
    for landing in &level.chunks[1].proof.as_ref().unwrap().landings {
        drafts[1].tiles.set(cell(landing.position), Tile::Empty);
    }
    assert!(Level::prove(level.recipe.clone(), 2, drafts).is_err());
}

#[test]
fn nobody_falls_in_the_first_two_seconds() {
    for (seed, length) in (0..40).zip([2, 3, 14].into_iter().cycle()) {
        let level = recipe(|it| it.length = length).level(seed, 8).unwrap();
        let (chunks, mut run) = (chunks(&level), Run::new(level.chunks[0].start));
        for _ in 0..120 {
            let keys = Input::new((seed % 3) as i8 - 1, (seed / 3 % 3) as i8 - 1);
            run.step(level.recipe.controller(), Scene::new(&chunks), keys);
        }
        assert_eq!(run.state.status, Status::Playing, "seed {seed}");
    }
}

#[test]
fn styles_are_mixed_by_their_share() {
    let share = |style| {
        let level = recipe(|it| (it.style, it.paths_share) = (style, 0.25.into())).level(1, 400);
        let chunks = level.unwrap().chunks;
        chunks.chunks(1).filter(|one| count(one, |mark| mark == Mark::Walked) > 0.0).count()
    };
    assert_eq!((share(Style::Paths), share(Style::Patched)), (400, 0));
    assert!((70..130).contains(&share(Style::Mixed)));
}

#[test]
fn a_walk_follows_its_weights() {
    let straight = recipe(|it| {
        (it.style, it.paths, it.gaps) = (Style::Paths, 1.0.into(), 0.0.into());
        (it.walk.west, it.walk.north_west, it.walk.north_east, it.walk.east) = (0.0, 0.0, 0.0, 0.0);
    });
    let level = straight.level(1, 4).unwrap();
    let walked = level.chunks[3].marks.iter().filter(|it| it.1 == Mark::Walked);
    let columns: Vec<i32> = walked.map(|it| it.0.x).collect();
    assert_eq!(columns, [columns[0]; 14]);
}

#[test]
fn the_track_thins_out_and_speeds_up_with_distance_and_patching_keeps_it_sparse() {
    for style in [Style::Paths, Style::Patched] {
        let level = recipe(|it| it.style = style).level(1, 120).unwrap();
        let (early, late) = (&level.chunks[1..6], &level.chunks[70..]);
        let filled = |part: &[_]| count(part, |_| true) / (part.len() * 7 * 14) as f32;
        assert!(filled(early) > 0.5 && filled(late) < 0.3, "{} {}", filled(early), filled(late));
        assert!(late[0].tape.len() * 4 < early[0].tape.len() * 3);
        let added = count(&level.chunks, |it| it == Mark::Patched) / count(&level.chunks, |_| true);
        assert!((0.001..0.15).contains(&added), "{style:?} {added}");
    }
}

#[test]
fn a_level_can_start_far_along() {
    let origin = IVec2::new(-5000, 100_000_001);
    let track = grow(&recipe(|_| {}), &mut Frontier::afresh(1, 900, origin), 30);
    assert_eq!((track[0].index, track[0].tiles.origin()), (900, origin));
    assert_eq!(cell(track[0].start.position), origin + IVec2::X * 3);
    assert!(track[29].tape.len() < 220);
}

#[test]
fn zones_change_in_long_stretches() {
    let level = recipe(|_| {}).level(1, 61).unwrap();
    let zone = |index: usize| level.chunks[index].zones[0].palette.name.as_str();
    assert_eq!([0, 11, 12, 24, 60].map(zone), ["meadow", "meadow", "desert", "cave", "meadow"]);
}

#[test]
fn the_pilot_uses_every_key_and_does_not_jitter() {
    let level = recipe(|_| {}).level(1, 150).unwrap();
    let tape: Vec<Input> = level.tape().collect();
    for key in [(1, 0), (-1, 0), (0, 1), (0, -1)] {
        assert!(tape.contains(&Input::new(key.0, key.1)), "{key:?}");
    }
    let presses = tape.windows(2).filter(|pair| pair[0].x == 0 && pair[1].x != 0).count();
    assert!(presses < 2 * tape.len() / 60, "{presses} presses in {} ticks", tape.len());
}
