//! Files as each version wrote them. They are never written again: a new version adds a folder.

use leapgen_core::ItemKind::{Checkpoint, Coin, Goal, Treasure};
use leapgen_io::{Legend, read_config, read_text_level, read_tuning};
use leapgen_motion::{AnyCharacter, Platformer};

use crate::islands::{Islands, level, open_level, tuned};

#[test]
fn a_version_1_config_and_tuning_open() {
    assert_eq!(
        read_config("", include_bytes!("../fixtures/v1/config.ron"), &Islands::default()),
        Ok(tuned())
    );
    let (bytes, character) = (include_bytes!("../fixtures/v1/tuning.ron"), AnyCharacter::default());
    let tuning = read_tuning("", bytes, &[Islands::default().into()], &character).unwrap();
    assert_eq!((tuning.generator, tuning.seed), (tuned().into(), 42));
    assert_eq!(tuning.character.get::<Platformer>().unwrap().jump_height, 3.4);
}

#[test]
fn a_version_1_level_opens_and_finishes() {
    let (stored, fresh) =
        (open_level(include_bytes!("../fixtures/v1/level.json")).unwrap(), level(tuned()));
    assert_eq!(stored.chunks.len(), 2);
    for (stored, fresh) in stored.chunks.iter().zip(&fresh.chunks) {
        assert_eq!(
            (&stored.tiles, &stored.items, &stored.zones),
            (&fresh.tiles, &fresh.items, &fresh.zones)
        );
    }
}

#[test]
fn a_version_2_level_opens_with_its_things_and_ground() {
    let level = crate::yard::open_level(include_bytes!("../fixtures/v2/level.json")).unwrap();
    let chunk = &level.chunks[1];
    let names = Vec::from_iter(chunk.things.iter().map(|it| it.name.as_str()));
    assert_eq!((names, chunk.beat), (vec!["saw", "blinker", "lift", "will o' wisp"], 240));
    assert_eq!(chunk.things[3].properties["damage"], "3");
    assert_eq!(chunk.tiles.get((67, 7).into()), leapgen_core::Tile::GentleUpLow);
}

#[test]
fn a_version_1_text_level_opens() {
    let level = read_text_level("", include_bytes!("../fixtures/v1/level.txt"), &Legend::default())
        .unwrap();
    assert_eq!((level.chunk.tiles.size(), level.chunk.items.len()), ((24, 7).into(), 3));
}

#[test]
fn every_symbol_of_version_1_keeps_its_meaning() {
    let bytes = include_bytes!("../fixtures/v1/symbols.txt");
    let level = read_text_level("", bytes, &Legend::default()).unwrap();
    let tiles = String::from_iter(level.chunk.tiles.iter().map(|(_, tile)| tile.symbol()));
    assert_eq!(tiles, "X=?^~===XX----------");
    let items = Vec::from_iter(level.chunk.items.iter().map(|it| (it.kind, it.position.x)));
    assert_eq!(items, [(Coin, 2.5), (Treasure, 3.5), (Checkpoint, 5.5), (Goal, 9.5)]);
    assert_eq!((level.start, level.ignored_enemies), (Some((0, 1).into()), vec![(4, 1).into()]));
}
