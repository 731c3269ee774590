use bevy::prelude::*;
use bevy_leapgen::data::Input;
use bevy_leapgen::motion::AnyGenerator;
use bevy_leapgen::prelude::*;
use bevy_leapgen::{Ghost, io};

use crate::game::*;

fn at_every_scale_and_rate(generator: PathFirst, count: u64) {
    for tile_size in [1.0, 32.0] {
        for fps in [30.0, 60.0, 144.0] {
            finish_levels(Level::new(generator.clone()).with_tile_size(tile_size), fps, count);
        }
    }
}

#[test]
fn the_autopilot_finishes_levels_at_any_tile_size_and_frame_rate() {
    at_every_scale_and_rate(PathFirst::default().with(|it| it.width = 40), 2);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_200_levels_at_each_tile_size_and_frame_rate() {
    at_every_scale_and_rate(PathFirst::default(), 200);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_50_levels_of_each_move_set_a_tower_and_two_branches() {
    let preset = |path: &str| {
        std::fs::read(format!("{}/../../assets/presets/{path}.ron", env!("CARGO_MANIFEST_DIR")))
            .unwrap()
    };
    for name in ["double_jump", "wall_jump", "dash"] {
        let hero =
            io::read_config(name, &preset(&format!("character/{name}")), &Platformer::default())
                .unwrap();
        print!("{name}: ");
        finish_levels(Level::new(PathFirst::default()).with_character(hero), 30.0, 50);
    }
    let tower =
        io::read_config("tower", &preset("pathfirst/tower"), &PathFirst::default()).unwrap();
    for (name, generator) in
        [("tower", tower), ("two branches", PathFirst::default().with(|it| it.branches = 2))]
    {
        print!("{name}: ");
        finish_levels(Level::new(generator), 30.0, 50);
    }
}

/// Plays until the character has left chunks behind that sum to `amount` by `measure`.
fn fly_past(
    generator: impl Into<AnyGenerator>,
    amount: usize,
    measure: fn(&bevy_leapgen::data::Chunk) -> usize,
) {
    let mut game =
        Game::start(app(30.0, Budget::default(), |_| {}), Level::new(generator), Autopilot);
    let (mut passed, mut next) = (0, 0);
    game.fly(|game| {
        let mut chunks = game.level_state().chunks();
        if let Some(chunk) = chunks
            .find(|it| it.index == next && it.proof.as_ref().unwrap().end.tick <= game.state().tick)
        {
            (passed, next) = (passed + measure(chunk), next + 1);
        }
        passed >= amount
    });
    println!(
        "{}: {passed} passed in {} ticks, with no death",
        game.settings().generator.name(),
        game.state().tick
    );
}

fn fly_endless(share: usize) {
    fly_past(Jumper::default(), 2000 / share, |chunk| {
        chunk.platforms.iter().filter(|it| it.on_route).count()
    });
    fly_past(Hopper::default(), 200 / share, |_| 1);
    fly_past(Terrain::default(), 5000 / share, |chunk| chunk.tiles.size().x as usize);
    fly_past(
        PathFirst::default().with(|it| (it.endless, it.width) = (true, 48)),
        5000 / share,
        |chunk| chunk.tiles.size().x as usize,
    );
}

#[test]
fn the_autopilot_crosses_chunk_borders_in_every_generator() {
    fly_endless(25);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_2000_platforms_200_segments_and_5000_columns() {
    fly_endless(1);
}

#[test]
fn an_autopilot_that_takes_over_from_a_person_rejoins_the_route() {
    for level in endless_levels() {
        let mut game = Game::new(level, Character::default());
        game.hold(Input::RIGHT.with(Input::JUMP, true));
        game.frames(20);
        game.hero().insert(Autopilot);
        game.frames(3);
        assert_eq!(std::mem::take(&mut *game.app.world_mut().resource_mut::<Mishaps>()).lifts, 1);
        game.fly(|game| game.state().tick > 900);
    }
}

#[test]
fn a_ghost_shows_the_way_and_takes_nothing() {
    let mut game = Game::new(Level::new(crate::road::Road::default()), Character::default());
    game.frames(100);
    let items = game.count::<LevelItem>();
    let ghost = game.app.world_mut().spawn((Ghost, InLevel(game.level))).id();
    game.frames(200);
    let ghost = game.app.world().get::<Character>(ghost).unwrap().state().unwrap().position;
    assert!(ghost.x > 25.0 && game.state().position.x < 2.0);
    assert_eq!(game.count::<LevelItem>(), items);
}

#[test]
fn a_second_autopilot_joins_the_first_and_a_lone_ghost_is_followed() {
    let level = Level::new(crate::road::Road::default());
    let mut game = Game::new(level.clone(), Autopilot);
    game.frames(100);
    let second = game.app.world_mut().spawn((Autopilot, InLevel(game.level))).id();
    game.fly(|game| game.state().position.x > 100.0);
    assert_eq!(game.app.world().get::<Character>(second).unwrap().state(), Some(&game.state()));

    Game::new(level, Ghost).fly(|game| game.state().position.x > 200.0);
}
