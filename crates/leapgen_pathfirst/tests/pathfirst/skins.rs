//! What a skin adds to a path.

use leapgen_core::{Area, Chunk, DVec2, IVec2, Input, ItemKind, Mark, Tile};
use leapgen_motion::{Controller, Platformer, Run, Scene};
use leapgen_pathfirst::{PathFirst, Pit, Region, Skin};

use crate::cases::*;
use crate::checks::items;

fn skinned(change: impl FnOnce(&mut Skin)) -> Vec<Chunk> {
    let config = config(|it| {
        it.slack = 0.0.into();
        change(&mut it.skin);
    });
    (0..5).map(|seed| chunk(&config, seed)).collect()
}

fn tiles(chunks: &[Chunk], tile: Tile) -> usize {
    chunks.iter().flat_map(|chunk| chunk.tiles.iter()).filter(|&(_, it)| it == tile).count()
}

#[test]
fn with_every_chance_at_zero_only_the_path_is_left() {
    let bare = skinned(|it| {
        (it.plateaus, it.planks, it.widen, it.bridges, it.island_depth, it.pit) =
            (0.0, 0.0, 0.0, 0.0, 1, Pit::Open);
        [it.enemies, it.boxes, it.floor_coins, it.arc_coins] = [0.0; 4].map(Into::into);
        it.scenery = 0.0;
    });
    for chunk in bare {
        assert!(
            chunk.items.iter().all(|it| matches!(it.kind, ItemKind::Goal | ItemKind::Checkpoint))
        );
        assert!(
            chunk.tiles.iter().all(
                |(cell, tile)| (tile != Tile::Empty) == (chunk.marks.get(cell) == Mark::Walked)
            )
        );
    }
}

#[test]
fn each_chance_adds_what_it_names() {
    let cases: [(fn(&mut Skin, f32), Tile); 6] = [
        (|it, chance| it.plateaus = chance, Tile::Solid),
        (|it, chance| it.widen = chance, Tile::Solid),
        (|it, chance| it.bridges = chance, Tile::Solid),
        (|it, chance| it.planks = chance, Tile::OneWay),
        (|it, chance| it.spikes = chance.into(), Tile::Spikes),
        (|it, chance| it.boxes = chance.into(), Tile::Box),
    ];
    for (index, (set, tile)) in cases.into_iter().enumerate() {
        let [none, all] = [0.0, 1.0].map(|chance| tiles(&skinned(|it| set(it, chance)), tile));
        assert!(all > none + 10, "case {index}: {none} and {all}");
    }
}

#[test]
fn enemies_walk_on_floor_away_from_the_start_with_room_over_them_and_are_never_touched() {
    for chunk in (0..10).map(|seed| chunk(&PathFirst::default(), seed)) {
        let chunks = [&chunk];
        let mut used = chunk
            .proof
            .as_ref()
            .unwrap()
            .used
            .iter()
            .map(|it| Scene::new(&chunks).item(it.1).unwrap());
        assert!(
            used.all(|item| item.kind != ItemKind::Enemy)
                && items(&chunk, ItemKind::Enemy).count() > 0
        );
        for enemy in items(&chunk, ItemKind::Enemy) {
            let beat = enemy.patrol.sweep(Area::around(enemy.position, enemy.size));
            assert!(beat.distance(chunk.start.position) > 9.0 && enemy.patrol.distance >= 1.0);
            for cell in beat.cells() {
                assert!(chunk.tiles.get(cell - IVec2::Y).is_floor());
                assert!((0..3).all(|up| chunk.tiles.get(cell + IVec2::Y * up) == Tile::Empty));
            }
        }
    }
}

#[test]
fn a_jump_from_below_opens_every_box() {
    for character in ["default", "heavy", "tall", "wide"]
        .map(|it| preset::<Platformer>(&format!("character/{it}")))
    {
        let level =
            recipe(config(|it| it.skin.boxes = 1.0.into()), character.clone()).level(0, 1).unwrap();
        let mut chunk = Chunk::clone(&level.chunks[0]);
        chunk.items.retain(|item| item.kind == ItemKind::PowerUp);
        assert!(!chunk.items.is_empty(), "{character:?}");
        for item in &chunk.items {
            let (cell, chunks) = (item.position.as_ivec2(), [&chunk]);
            let floor = (0..cell.y).rfind(|&y| chunk.tiles.get(cell.with_y(y)).is_floor()).unwrap();
            let mut run = Run::new(
                character.body().standing(DVec2::new(item.position.x, f64::from(floor + 1))),
            );
            (0..40)
                .for_each(|_| run.step(&character, Scene::new(&chunks), Input::NONE.with(0, true)));
            assert!(chunk.tiles.get(cell) == Tile::Box && !run.used.is_empty(), "{item:?}");
        }
    }
}

#[test]
fn the_tape_collects_every_coin_and_checkpoint() {
    for chunk in skinned(|it| (it.floor_coins, it.arc_coins) = (1.0.into(), 1.0.into())) {
        let (coins, flags) =
            (items(&chunk, ItemKind::Coin).count(), items(&chunk, ItemKind::Checkpoint).count());
        assert!(coins > 30 && flags >= 2);
        assert_eq!(chunk.proof.unwrap().used.len(), coins + flags);
    }
}

#[test]
fn the_stock_skins_differ_in_shape_and_not_only_in_colour() {
    let [meadow, cave, sky] =
        ["meadow", "cave", "sky"].map(|name| skinned(|it| *it = Skin::named(name).unwrap()));
    let solid_in = |chunks: &[Chunk], row| {
        (0..160).filter(|&x| chunks[0].tiles.get(IVec2::new(x, row)).is_solid()).count()
    };
    assert!(tiles(&meadow, Tile::Water) > 100 && solid_in(&meadow, 19) == 0);
    assert!(tiles(&cave, Tile::Spikes) > 100 && solid_in(&cave, 19) > 140);
    assert!(tiles(&sky, Tile::Solid) * 2 < tiles(&meadow, Tile::Solid) && solid_in(&sky, 0) < 40);
}

#[test]
fn a_region_has_its_own_skin_and_palette() {
    let mut cave = Region::default();
    (cave.left, cave.skin) = (80.0, Skin::named("cave"));
    let chunk = chunk(&config(|it| it.regions = vec![cave]), 0);
    assert_eq!([40.0, 120.0].map(|x| &chunk.palette(DVec2::new(x, 5.0)).name), ["meadow", "cave"]);
    assert!(chunk.tiles.iter().all(|(cell, tile)| tile != Tile::Water || cell.x < 80));
    assert!((0..80).all(|x| chunk.tiles.get(IVec2::new(x, 19)) == Tile::Empty));
    assert!((80..160).any(|x| chunk.tiles.get(IVec2::new(x, 19)) == Tile::Solid));
}

#[test]
fn enemies_boxes_and_coins_ramp_with_distance() {
    let chunks = skinned(|it| {
        [it.enemies, it.boxes, it.floor_coins, it.arc_coins] =
            [[(80.0, 0.0), (90.0, 1.0)]; 4].map(Into::into);
    });
    for kind in [ItemKind::Enemy, ItemKind::PowerUp, ItemKind::Coin] {
        let found = chunks.iter().flat_map(|chunk| items(chunk, kind));
        let first = found.map(|it| it.position.x).reduce(f64::min);
        assert!(first.is_some_and(|x| x > 70.0), "{kind:?}: {first:?}");
    }
}
