//! Long runs can be finished, by any character, and get harder.

use std::sync::Arc;
use std::time::Duration;

use leapgen_core::{Area, Chunk, IVec2, ItemKind, Piece, Settings, Tile};
use leapgen_motion::{Frontier, Level, Platformer, Recipe, Run, Scene, Solver, finish};
use leapgen_terrain::Terrain;

use crate::alphabets::{level, names, pieces, preset, report};

const PRESETS: [&str; 5] = ["default", "expert", "islands", "paper", "stroll"];
const CHARACTERS: [&str; 12] = [
    "acrobat",
    "dash",
    "default",
    "double_jump",
    "fast",
    "floaty",
    "heavy",
    "reference",
    "slippery",
    "tall",
    "wall_jump",
    "wide",
];

#[test]
fn every_preset_is_finished_and_gives_no_warning() {
    for name in PRESETS {
        let terrain: Terrain = preset(&format!("terrain/{name}"));
        let level = level(&terrain, &Platformer::default(), 1, 16);
        assert!(level.area().size().x >= 500.0 && !names(&level).contains(&"(plain)"), "{name}");
        assert!(report(&terrain).warnings.is_empty(), "{name}");
        let joins = |pair: &[&Piece]| pair[0].x + pair[0].width as i32 == pair[1].x;
        assert!(pieces(&level).windows(2).all(joins));
    }
}

#[test]
fn every_character_finishes_the_hardest_terrain() {
    for name in CHARACTERS {
        let level = level(&preset("terrain/expert"), &preset(&format!("character/{name}")), 1, 8);
        assert!(!names(&level).contains(&"(plain)"), "{name}");
    }
}

#[test]
fn the_default_starts_gently_gets_hard_and_uses_all_its_pieces() {
    let terrain = Terrain::default();
    let level = level(&terrain, &Platformer::default(), 1, 200);
    let dangers = |chunks: &[Arc<Chunk>]| {
        let spikes = |it: &Chunk| it.tiles.iter().filter(|cell| cell.1 == Tile::Spikes).count();
        let enemies = |it: &Chunk| it.items.iter().filter(|it| it.kind == ItemKind::Enemy).count();
        chunks.iter().map(|it| spikes(it) + enemies(it)).sum::<usize>() as f64 / chunks.len() as f64
    };
    assert_eq!(dangers(&level.chunks[..2]), 0.0);
    assert!(dangers(&level.chunks[50..]) > 2.0 * dangers(&level.chunks[..12]));
    assert_eq!(terrain.pieces.len(), 35);
    assert!(terrain.pieces.iter().all(|piece| names(&level).contains(&piece.name.as_str())));
    let items: Vec<_> = level.chunks.iter().flat_map(|chunk| &chunk.items).collect();
    let flags = items.iter().filter(|it| it.kind == ItemKind::Checkpoint).count();
    assert_eq!(flags, level.area().size().x as usize / 120);
    assert!(
        ["coins", "magnet", "shield"].iter().all(|name| items.iter().any(|it| it.name == *name))
    );
    let hesitating = level.tape().filter(|input| input.x != 1).count();
    assert!(hesitating * 30 < level.tape().count(), "{hesitating}");
}

#[test]
fn a_player_who_leaves_the_route_is_never_trapped() {
    let character = Platformer::default();
    for seed in 0..6 {
        let level = level(&preset("terrain/expert"), &character, seed, 12);
        let chunks: Vec<&Chunk> = level.chunks.iter().map(AsRef::as_ref).collect();
        let solver = Solver::new(&character, Scene::new(&chunks));
        let survey = finish(solver.survey(Run::new(chunks[0].start), chunks[11].exit));
        let furthest = survey.places.iter().map(|place| place.floor.max.x).fold(0.0, f64::max);
        assert!(
            survey.complete && survey.leading_to(|place| place.at_goal)[0],
            "{seed}: {furthest}"
        );
        assert_eq!(Vec::from_iter(survey.traps().iter().map(|place| place.floor)), []);
    }
}

#[test]
fn a_run_can_start_anywhere_and_in_slices() {
    let recipe = || Recipe::new(Terrain::default(), Platformer::default()).unwrap();
    let (origin, whole, sliced) = (IVec2::new(40_000_000, -300), recipe(), recipe());
    let (mut frontier, mut chunks) = (Frontier::afresh(9, 700, origin), Vec::new());
    for index in 700..704 {
        let mut work = sliced.next_chunk(&frontier);
        let chunk = std::iter::repeat_with(|| work.advance(Duration::ZERO)).flatten().next();
        let chunk = chunk.unwrap().unwrap();
        assert!(chunk.index == index && chunk == whole.next_chunk(&frontier).finish().unwrap());
        chunks.push(chunk.clone());
        frontier.push(chunk.into());
    }
    assert_eq!((chunks[0].tiles.origin(), chunks[0].pieces[0].x), (origin, origin.x));
    let zones = chunks[1].zones.iter().map(|zone| zone.area).reduce(|a: Area, b| a.union(&b));
    assert_eq!(zones, Some(chunks[1].area()));
    Level::prove(whole, 9, chunks).unwrap();
}

#[test]
fn other_settings_can_take_a_run_up() {
    let character = Platformer::default();
    let mut frontier = Frontier::new(3);
    for (name, chunks) in [("expert", 3), ("paper", 3), ("islands", 3), ("default", 3)] {
        let terrain = preset::<Terrain>(&format!("terrain/{name}")).with(|it| it.chunk_width = 20);
        let recipe = Recipe::new(terrain, character.clone()).unwrap();
        for _ in 0..chunks {
            let chunk = recipe.next_chunk(&frontier).finish().unwrap();
            assert!(chunk.proof.is_some());
            frontier.push(chunk.into());
        }
    }
}

/// An hour's run for each preset and character.
#[test]
#[ignore = "a long sweep"]
fn sweep_hour_long_runs_never_need_plain_ground() {
    let pairs = CHARACTERS.map(|character| ("default", character));
    for (name, character) in pairs.into_iter().chain(PRESETS[1..].iter().map(|it| (*it, "default")))
    {
        let hero: Platformer = preset(&format!("character/{character}"));
        let hour = 3600 * u64::from(hero.tick_rate);
        let recipe = Recipe::new(preset::<Terrain>(&format!("terrain/{name}")), hero).unwrap();
        let (mut frontier, mut tick) = (Frontier::new(1), 0);
        while tick < hour {
            let chunk = recipe.next_chunk(&frontier).finish().unwrap();
            assert_ne!(chunk.pieces[0].state, "(plain)", "{name}, {character}, {}", chunk.index);
            tick = chunk.start.tick;
            frontier.push(chunk.into());
        }
        println!("{name}, {character}: {} chunks", frontier.index());
    }
}
