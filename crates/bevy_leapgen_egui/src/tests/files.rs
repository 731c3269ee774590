//! Presets, saving and loading.

use std::fs;
use std::path::PathBuf;

use bevy_egui::egui::{Event, Key, Modifiers, Pos2, vec2};

use super::game::{Game, short};

impl Game {
    fn rename(&mut self, field: Pos2, name: &str) {
        self.click(field);
        self.key(Modifiers::COMMAND, Key::A);
        self.frame([Event::Text(name.into())]);
        self.key(Modifiers::NONE, Key::Enter);
        self.frames(2);
    }

    fn save(&mut self) -> PathBuf {
        self.press("Files");
        self.press("Save");
        self.scene.assets.path().join("tunings/pathfirst/my level.ron")
    }
}

#[test]
fn a_saved_tuning_gives_another_run_the_same_level() {
    let mut game = Game::start(short());
    game.set("rhythm", "0.9");
    game.press("Character");
    game.set("character.jump_height", "4.25");
    game.press("Roll");
    game.settle();
    game.save();

    let mut again = Game::start(short());
    assert!(again.chunk() != game.chunk());
    again.panels().folder = Some(game.scene.assets.path().join("tunings"));
    again.press("Files");
    again.press("Load");
    again.settle();
    assert!(again.chunk() == game.chunk());
}

#[test]
fn a_file_that_was_changed_outside_is_overwritten_only_when_the_designer_says_so() {
    let mut game = Game::start(short());
    let path = game.save();
    let ours = fs::read_to_string(&path).unwrap();
    game.press("Load the file again whenever it changes");
    fs::write(&path, "// Mine.\n()").unwrap();
    game.press("Save");
    assert!(game.shows("changed outside"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "// Mine.\n()");
    game.press("Overwrite it");
    assert_eq!(fs::read_to_string(&path).unwrap(), ours);
}

#[test]
fn a_followed_file_that_breaks_says_where_with_the_panel_closed_and_counts_again_once_mended() {
    let mut game = Game::start(short());
    let (path, before) = (game.save(), game.chunk());
    let whole = fs::read_to_string(&path).unwrap();
    game.press("✖");
    fs::write(&path, whole.replace("seed: 7", "sed: 7")).unwrap();
    game.until("it is noticed", |game| game.shows("unknown field `sed`"));
    let line = whole.lines().position(|line| line.contains("seed: 7")).unwrap() + 1;
    assert!(game.shows(&format!("my level.ron:{line}:5")) && game.chunk() == before);
    fs::write(&path, whole.replace("seed: 7", "seed: 88")).unwrap();
    game.until("it is loaded", |game| game.level().seed == 88 && !game.shows("sed"));
}

#[test]
fn a_name_cannot_leave_its_folder_and_a_value_out_of_range_is_not_saved_as_if_it_were_good() {
    let mut game = Game::start(short());
    game.press("Files");
    let name = game.places("my level")[0].center() + vec2(100.0, 0.0);
    game.rename(name, "../out");
    assert!(game.shows("A name cannot hold"));
    game.press("Level");
    game.set("height", "1");
    game.press("Files");
    game.rename(name, "château");
    assert!(game.shows("First mend height"));
    assert_eq!(fs::read_dir(game.scene.assets.path()).unwrap().count(), 0);
    game.press("Undo");
    game.press("Save");
    assert!(game.scene.assets.path().join("tunings/pathfirst/château.ron").exists());
}

#[test]
fn presets_come_from_the_game_and_from_disk_and_a_broken_one_changes_nothing() {
    let mut game = Game::start(short());
    let folder = game.scene.assets.path().join("presets/character");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("both.ron"), "(jump_height: 5)").unwrap();
    fs::write(folder.join("broken.ron"), "(jump_height: 2,5)").unwrap();
    game.panels().add_preset("character", "both", "(jump_height: 9)");
    game.panels().add_preset("character", "added", "(jump_height: 4)");
    game.press("Character");
    for (name, height) in [("added", 4.0), ("both", 5.0), ("broken", 5.0)] {
        game.press("Presets ⏷");
        game.press(name);
        assert_eq!(game.jump_height(), height, "{name}");
    }
    assert!(game.shows("character/broken.ron:1:"));
    game.press("Reset all");
    assert!(game.level().character == Default::default());
}

#[test]
fn a_preset_is_saved_in_the_folder_that_the_game_chose_and_offered_from_there() {
    let mut game = Game::start(short());
    let chosen = game.scene.assets.path().join("chosen");
    game.panels().folder = Some(chosen.clone());
    game.press("Character");
    game.set("character.jump_height", "4.5");
    game.press("Files");
    game.press("Character preset");
    game.press("Save");
    assert!(chosen.join("presets/character/my level.ron").exists());
    for label in ["Character", "Reset all", "Presets ⏷", "my level"] {
        game.press(label);
    }
    assert_eq!(game.jump_height(), 4.5);
}
