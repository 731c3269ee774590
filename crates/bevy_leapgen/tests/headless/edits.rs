//! Tiles that the game clears and sets.

use std::collections::HashMap;

use bevy::prelude::*;
use bevy_leapgen::data::rand::RngExt;
use bevy_leapgen::data::{Status, seeded};
use bevy_leapgen::motion::Act;
use bevy_leapgen::prelude::*;
use bevy_leapgen::{LevelChunk, Streaming};

use crate::arena::*;
use crate::game::*;

#[test]
fn a_cleared_tile_is_a_hole_for_the_character_and_for_a_crate() {
    everywhere(|arena| {
        let load = arena.crate_at(-4.0, 1.5, ());
        arena.seconds(1.5);
        for x in [-5, -4, 2, 3, 4, 5] {
            let cell = arena.cell(x, 0);
            arena.set_tile(cell, Tile::Empty);
        }
        arena.character_mut().respawn_after = None;
        arena.run(1);
        arena.seconds(1.2);
        assert_eq!(arena.state().status, Status::Dead);
        assert!(arena.place_of(load).y < 0.0);
    });
}

#[test]
fn a_tile_that_is_set_blocks_and_one_set_on_the_character_pushes_it_out() {
    everywhere(|arena| {
        let (wall, own) = (arena.cell(3, 1), arena.cell(2, 1));
        arena.set_tile(wall, Tile::Solid);
        arena.run(1);
        arena.seconds(1.0);
        assert_near(arena.at().x, 2.641, 0.001);
        arena.run(0);
        arena.set_tile(own, Tile::Solid);
        arena.seconds(0.2);
        assert!(arena.at().distance(Vec2::new(2.641, STANDING + 1.0)) < 0.01, "{}", arena.at());
    });
}

/// Checks that the blocks, the tile entities and the chunks of the parts are just the level's tiles.
fn assert_entities_match(game: &mut Game) {
    let world = game.app.world_mut();
    let (mut blocks, mut tiles) = (HashMap::new(), HashMap::new());
    for (block, part) in world.query::<(&LevelBlock, &LevelPart)>().iter(world) {
        part.area.cells().for_each(|cell| assert_eq!(blocks.insert(cell, block.tile), None));
    }
    for (tile, part) in world.query::<(&LevelTile, &LevelPart)>().iter(world) {
        assert_eq!(tiles.insert(tile.cell, tile.tile), None);
        assert_eq!(tile.neighbor(part, IVec2::ZERO), tile.tile);
    }
    let chunks: Vec<_> =
        world.query::<&LevelChunk>().iter(world).map(|it| it.chunk.clone()).collect();
    let cells = chunks.iter().flat_map(|chunk| chunk.tiles.iter());
    let expected: HashMap<IVec2, Tile> = cells.filter(|it| it.1 != Tile::Empty).collect();
    assert!(expected.iter().all(|(&cell, &tile)| game.level_state().tile(cell) == tile));
    assert!(blocks == expected && tiles == expected);
}

#[test]
fn the_entities_follow_random_edits_and_come_back_edited_with_their_chunk() {
    let streaming = Streaming::default().with(|it| it.tile_entities = true);
    let level = Level::new(Terrain::default()).with_streaming(streaming);
    let mut game = Game::new(level, Focus::default());
    game.frames(30);
    let (mut rng, mut edits) = (seeded(1, "edits"), HashMap::new());
    for _ in 0..150 {
        for _ in 0..rng.random_range(1..6) {
            let cell = IVec2::new(rng.random_range(0..30), rng.random_range(0..12));
            let tile = *Tile::ALL.get(rng.random_range(0..9)).unwrap_or(&Tile::Empty);
            game.set_tile(cell, tile);
            edits.insert(cell, tile);
        }
        game.frames(1);
        assert_entities_match(&mut game);
    }
    for x in [300.0, 0.0] {
        game.hero().get_mut::<Transform>().unwrap().translation.x = x * TILE;
        game.until_ready();
        game.frames(300);
        let world = game.app.world_mut();
        assert_eq!(
            world.query::<&LevelChunk>().iter(world).any(|it| it.chunk.index == 0),
            x == 0.0
        );
        assert_entities_match(&mut game);
    }
    assert!(edits.into_iter().all(|(cell, tile)| game.level_state().tile(cell) == tile));
    let mut state = game.app.world_mut().get_mut::<LevelState>(game.level).unwrap();
    assert!(!state.set_tile(IVec2::MAX, Tile::Solid) && !state.set_tile(IVec2::MIN, Tile::Solid));
}

#[test]
fn edits_change_no_later_chunk_and_a_restart_undoes_them() {
    let [level, ..] = endless_levels();
    let mut game = Game::new(level, Focus::default());
    let (recipe, last) = (
        game.level_state().recipe().unwrap().clone(),
        game.level_state().chunks().last().unwrap().clone(),
    );
    last.area().cells().for_each(|cell| game.set_tile(cell, Tile::Solid));
    game.hero().get_mut::<Transform>().unwrap().translation.x = 200.0 * TILE;
    game.until_ready();
    let untouched = recipe.level(0, last.index + 2).unwrap();
    assert_eq!(game.level_state().chunks().nth(last.index as usize + 1), untouched.chunks.last());
    game.settings().restart();
    game.until_ready();
    assert_eq!(game.level_state().chunks().nth(last.index as usize), Some(&last));
}

#[test]
fn a_cleared_box_takes_its_power_up_along() {
    let mut game = Game::new(Level::new(PathFirst::default()), Character::default());
    game.frames(30);
    let boxes = |game: &mut Game| {
        let world = game.app.world_mut();
        let mut items = world.query::<&LevelItem>();
        let boxes = items.iter(world).filter(|it| it.item.kind == ItemKind::PowerUp);
        boxes.map(|it| it.item.position.floor().as_ivec2()).collect::<Vec<_>>()
    };
    let before = boxes(&mut game);
    game.set_tile(before[0], Tile::Empty);
    game.frames(2);
    let after = boxes(&mut game);
    assert!(after.len() == before.len() - 1 && !after.contains(&before[0]));
}

#[test]
fn a_respawn_avoids_a_floor_that_was_cleared() {
    let mut game = Game::new(Level::new(PathFirst::default()), Character::default());
    let floor = game.state().position.floor().as_ivec2();
    for (x, y) in (-1..=1).flat_map(|x| (0..=floor.y).map(move |y| (floor.x + x, y))) {
        game.set_tile(IVec2::new(x, y), Tile::Empty);
    }
    game.act(Act::Kill);
    game.frames(400);
    assert_eq!((game.mishaps().deaths, game.state().status), (1, Status::Playing));
}
