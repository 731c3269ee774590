use bevy::prelude::*;
use bevy_leapgen::io::{write_atomically, write_level};
use bevy_leapgen::motion::Recipe;
use bevy_leapgen::prelude::*;
use tempfile::TempDir;

use crate::fair::{Fair, THING};
use crate::game::*;

fn game_with(file: &str, text: &str, files: LevelFiles) -> (Game, TempDir) {
    level_with(Level::new(PathFirst::default()), (file, text), files)
}

fn level_with(level: Level, (file, text): (&str, &str), files: LevelFiles) -> (Game, TempDir) {
    let folder = TempDir::new().unwrap();
    write_atomically(folder.path().join(file), text).unwrap();
    let file_path = folder.path().to_str().unwrap().to_owned();
    let assets = AssetPlugin { file_path, watch_for_changes_override: Some(false), ..default() };
    let app = app(60.0, Budget::default(), |app| _ = app.add_plugins(assets));
    let mut game = Game::start(app, (level, files), Autopilot);
    game.until_ready();
    (game, folder)
}

fn errors(game: &Game) -> Vec<String> {
    game.app
        .world()
        .get::<LevelFiles>(game.level)
        .unwrap()
        .errors()
        .map(ToString::to_string)
        .collect()
}

fn width(game: &Game) -> i32 {
    game.level_state().chunks().next().unwrap().tiles.size().x
}

#[test]
fn a_config_is_followed_and_a_broken_one_leaves_the_last_good_level() {
    let (mut game, folder) =
        game_with("été.ron", "(version: 1, width: 30)", LevelFiles::default().config("été.ron"));
    assert_eq!(width(&game), 30);
    let save = |game: &Game, text: &str| {
        std::fs::write(folder.path().join("été.ron"), text).unwrap();
        game.app.world().resource::<AssetServer>().reload("été.ron");
    };
    for (text, place) in [
        ("(version: 1,\n  widht: 40)", "été.ron:2:3:"),
        ("(version: 1,\n width: 4", "été.ron:2:"),
        ("(width: 30,\n\n min_platform_time: 9)", "été.ron:3:"),
    ] {
        let before = errors(&game);
        save(&game, text);
        game.until(|game| errors(game).first().is_some_and(|it| Some(it) != before.first()));
        assert!(errors(&game)[0].starts_with(place), "{:?}", errors(&game));
        assert!(width(&game) == 30 && game.level_state().is_ready());
    }
    save(&game, "(version: 1, width: 44)");
    game.until(|game| width(game) == 44);
    assert_eq!(errors(&game), [""; 0]);
}

#[test]
fn a_missing_file_is_named_and_the_level_starts_without_it() {
    let (game, _folder) = game_with("other.ron", "()", LevelFiles::default().character("hero.ron"));
    assert!(errors(&game)[0].starts_with("hero.ron"));
}

#[test]
fn a_level_file_is_played_as_it_is_whatever_its_generator() {
    let mut stored =
        Recipe::new(Terrain::default(), Platformer::default()).unwrap().level(4, 3).unwrap();
    // With another seed in the file, generating could not give these tiles.
    stored.seed = 5;
    let (mut game, _folder) =
        game_with("chosen.json", &write_level(&stored), LevelFiles::default().level("chosen.json"));
    let end = stored.replay().unwrap();
    game.fly(|game| game.state().tick == end.tick);
    assert_eq!(game.state(), end);
    assert!(
        game.level_state()
            .chunks()
            .map(|it| &it.tiles)
            .eq(stored.chunks.iter().map(|it| &it.tiles))
    );
}

#[test]
fn a_kit_that_a_config_names_is_followed_too() {
    let config = r#"(things: (kit: "../kits/./own.ron", weights: {"saw": 1}))"#;
    let files = LevelFiles::default().config("levels/fair.ron");
    let (mut game, folder) =
        level_with(Level::new(Fair::with_a("lift")), ("levels/fair.ron", config), files);
    assert!(errors(&game)[0].contains("kits/own.ron"), "{:?}", errors(&game));
    let save = |game: &Game, width: &str| {
        let kit = format!("(kinds: {{\n\"saw\": (width: {width})}})");
        write_atomically(folder.path().join("kits/own.ron"), kit).unwrap();
        game.app.world().resource::<AssetServer>().reload("kits/own.ron");
    };
    let is_as_wide = |game: &Game, width: f32| {
        let entity = game.level_state().entity(THING);
        entity
            .is_some_and(|it| game.app.world().get::<LevelThing>(it).unwrap().thing.size.x == width)
    };
    save(&game, "2");
    game.until(|game| is_as_wide(game, 2.0));
    save(&game, "99");
    game.until(|game| !errors(game).is_empty());
    assert!(errors(&game)[0].contains("[saw].width"), "{:?}", errors(&game));
    save(&game, "4");
    game.until(|game| is_as_wide(game, 4.0));
    assert_eq!(errors(&game), [""; 0]);
}
