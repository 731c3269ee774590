//! Rehearsed levels are finished by the game's player, in a fresh app and by inputs alone.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use bevy::prelude::*;
use bevy_leapgen::Assurance;
use bevy_leapgen::data::{Chunk, DVec2};
use bevy_leapgen::motion::Act;
use bevy_leapgen::prelude::*;

use super::cast::{self, Game, RATE, Role};

fn first_chunk(game: &Game) -> Arc<Chunk> {
    game.level_state().chunks().next().unwrap().clone()
}

#[test]
fn each_example_finishes_its_rehearsed_levels_across_a_move_of_the_origin() {
    for role in cast::usual().map(Role::rehearsed) {
        for (mut level, columns) in
            [(Level::new(cast::short()), f64::MAX), (Level::new(Terrain::default()), 80.0)]
        {
            level.streaming.origin_step = 24.0;
            let mut game = Game::new(&role, level, RATE);
            assert_eq!(game.fly(columns), Ok(()), "{}", role.name);
            assert_eq!(game.level_state().assurance(), Some(Assurance::Rehearsed));
        }
    }
}

/// A level that is built for a character which jumps further than the player does.
fn too_hard(role: &Role, seed: u64, stronger: f32) -> Game {
    let mut game = Game::new(role, Level::new(cast::short()).with_seed(seed), RATE);
    game.start().unwrap();
    game.settings().tune_character(|it: &mut Platformer| it.jump_height *= stronger);
    game.settings().restart();
    game
}

#[test]
fn a_chunk_that_the_player_does_not_finish_is_drawn_again() {
    let role = &cast::usual()[1];
    let mut games = (0..12).map(|seed| (seed, too_hard(role, seed, 1.7)));
    let failed =
        games.find_map(|(seed, mut game)| game.fly(f64::MAX).is_err().then_some((seed, game)));
    let (seed, fitted) = failed.expect("a level that it fails without a rehearsal");
    assert_eq!(fitted.level_state().assurance(), Some(Assurance::Fitted));

    let mut rehearsed = too_hard(&role.clone().rehearsed(), seed, 1.7);
    assert_eq!(rehearsed.fly(f64::MAX), Ok(()));
    assert_eq!(rehearsed.level_state().assurance(), Some(Assurance::Rehearsed));
    assert_ne!(first_chunk(&rehearsed).tiles, first_chunk(&fitted).tiles);
}

#[test]
fn a_rehearsed_level_is_the_same_on_a_worker_thread_and_at_any_frame_rate() {
    for role in cast::usual().map(Role::rehearsed) {
        let build = |fps: f64, budget: Budget| {
            let mut game = Game::new(&role, Level::new(cast::short()).with_seed(3), fps);
            game.app.insert_resource(budget);
            game.start().unwrap();
            first_chunk(&game)
        };
        assert_eq!(
            build(30.0, Budget::count(500)),
            build(144.0, Budget::default()),
            "{}",
            role.name
        );
    }
}

#[test]
fn headless_worlds_run_neither_on_the_main_thread_nor_on_bevys_pools() {
    let threads = Arc::new(Mutex::new(BTreeSet::new()));
    let seen = threads.clone();
    let note =
        move || _ = seen.lock().unwrap().insert(std::thread::current().name().map(String::from));
    let role = cast::kinematic("watched", default())
        .plus(move |app| _ = app.add_systems(Startup, note.clone()));
    let mut game = Game::new(&role.rehearsed(), Level::new(Terrain::default()), RATE);
    threads.lock().unwrap().clear();
    game.app.insert_resource(Budget::default());
    game.start().unwrap();
    while game.level_state().chunks().count() < 3 {
        game.character().act(Act::MoveTo(DVec2::new(45.0, 20.0)));
        game.frame();
    }
    assert_eq!(*threads.lock().unwrap(), [Some("Leapgen rehearsals (0)".into())].into());
}
