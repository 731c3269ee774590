//! The presets that have things, played to the bit.

use std::collections::BTreeSet;

use bevy_leapgen::data::{State, Status};
use bevy_leapgen::prelude::*;

use crate::game::*;

/// Each preset, with the chunks that count as a level of it.
fn presets() -> [(&'static str, Level, u32); 5] {
    [
        ("pathfirst/adventure", Level::new(PathFirst::adventure()), 1),
        ("pathfirst/gauntlet", Level::new(PathFirst::gauntlet()), 1),
        ("jumper/adventure", Level::new(Jumper::adventure()), 8),
        ("hopper/adventure", Level::new(Hopper::adventure()), 8),
        ("terrain/adventure", Level::new(Terrain::adventure()), 8),
    ]
}

/// A frame has at most one tick, so that each can be compared.
fn start(level: Level) -> Game {
    let mut game = Game::start(app(64.0, Budget::count(100_000), |_| {}), level, Autopilot);
    run_systems_in_turn(&mut game.app);
    game
}

fn finish(levels: u64) {
    for (name, level, chunks) in presets() {
        let (mut game, mut kinds) = (start(level), BTreeSet::new());
        for seed in 0..levels {
            game.settings().seed = seed;
            game.until_ready();
            for index in 0..chunks {
                let chunk =
                    game.level_state().chunks().find(|it| it.index == index).unwrap().clone();
                let proof = chunk.proof.as_ref().unwrap();
                game.fly(|game| {
                    let State { tick, position, .. } = game.state();
                    let proven =
                        tick.checked_sub(chunk.start.tick + 1).map(|at| proof.path[at as usize]);
                    assert!(
                        proven.is_none_or(|it| it == position),
                        "{name}, seed {seed}, tick {tick}"
                    );
                    tick == proof.end.tick
                });
                assert_eq!(game.state(), proof.end, "{name}, seed {seed}");
                assert_eq!(game.state().status == Status::Finished, chunk.last);
                kinds.extend(chunk.things.iter().map(|it| it.name.clone()));
            }
        }
        assert!(!kinds.is_empty(), "{name}");
        println!("{name}: {levels} of {levels} played to the bit, past {} kinds", kinds.len());
    }
}

#[test]
fn the_autopilot_plays_each_adventure_and_the_gauntlet_to_the_bit() {
    finish(1);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_50_levels_of_each_adventure_and_the_gauntlet() {
    finish(50);
}

#[test]
fn an_autopilot_that_is_killed_or_retuned_among_things_goes_on_unharmed() {
    for (name, level, _) in presets() {
        let mut game = start(level);
        game.until_ready();
        for round in 0..3 {
            let until = game.state().tick + 500;
            game.fly(|game| game.state().tick > until);
            match round {
                1 => game.settings().tile_size = 16.0,
                _ => game.character_mut().respawn(),
            }
            game.until_ready();
            game.frames(2);
            let mishaps = std::mem::take(&mut *game.app.world_mut().resource_mut::<Mishaps>());
            assert_eq!(mishaps, Mishaps { deaths: 0, lifts: 1 }, "{name}");
        }
        let until = game.state().tick + 500;
        game.fly(|game| game.state().tick > until);
    }
}
