//! The examples' own controller and generator give levels that the autopilot finishes.

#[path = "../../crates/bevy_leapgen/tests/headless/game.rs"]
mod game;
#[path = "../own_controller.rs"]
#[expect(dead_code, reason = "its window is not opened")]
mod own_controller;
#[path = "../own_generator.rs"]
#[expect(dead_code, reason = "its window is not opened")]
mod own_generator;
mod own_players;

use bevy_leapgen::io::{Legend, read_config, read_drawn_level, read_file};
use bevy_leapgen::motion::Recipe;
use bevy_leapgen::prelude::*;

use crate::game::{Game, finish_levels};
use crate::own_controller::Glider;

fn glide(generated: u64, played: u64) {
    let recipe = Recipe::new(PathFirst::default(), Glider::default()).unwrap();
    let mut gliding = 0;
    for seed in 0..generated {
        let level = recipe.level(seed, 1).unwrap();
        level.replay().unwrap();
        gliding += u64::from(level.tape().any(|input| input.holds(1)));
    }
    println!("{generated} of {generated} glider levels replayed, and {gliding} tapes glide");
    // Each hop is a glide only by chance.
    assert!(gliding * 100 >= generated * 95);
    finish_levels(Level::new(PathFirst::default()).with_character(Glider::default()), 30.0, played);
}

#[test]
fn the_glider_gets_levels_to_glide_in() {
    glide(3, 1);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_the_glider() {
    glide(1000, 50);
}

#[test]
fn the_islands_stream_and_can_be_crossed() {
    let mut game = Game::new(Level::new(own_generator::Islands::default()), Autopilot);
    game.fly(|game| game.state().position.x > 200.0);
}

#[test]
fn the_two_own_kinds_become_entities_in_levels_that_the_autopilot_finishes() {
    let config = include_bytes!("../own_kinds.ron");
    let generator = read_config("own_kinds.ron", config, &PathFirst::default()).unwrap();
    let mut game = Game::new(Level::new(generator.clone()).with_seed(1), Autopilot);
    let world = game.app.world_mut();
    let mut things = world.query::<&LevelThing>();
    for name in ["cloud", "wasp"] {
        let mut of_kind = things.iter(world).filter(|it| it.thing.name == name);
        assert!(of_kind.any(|it| it.thing.properties.contains_key("tint")), "{name}");
    }
    finish_levels(Level::new(generator), 30.0, 2);
}

#[test]
fn the_drawn_map_reads_without_a_warning_and_the_autopilot_finishes_it() {
    let bytes = include_bytes!("../assets/hill.tmx");
    let map = read_drawn_level("hill.tmx", bytes, &Legend::default(), &|it| read_file(it)).unwrap();
    assert_eq!((map.warnings.len(), map.chunk.things.len()), (0, 2));
    let mut level = Level::new(DrawnLevel::default());
    level.play_drawn("hill.tmx", map);
    finish_levels(level, 30.0, 1);
}
