use bevy::prelude::*;
use bevy_leapgen::OnChange;
use bevy_leapgen::prelude::*;

use crate::game::*;
use crate::road::Road;

fn under_way(level: Level) -> Game {
    let mut game = Game::new(level, Autopilot);
    game.fly(|game| game.level_state().chunk_at(game.state().position).unwrap().index >= 3);
    game.frames(2);
    game
}

fn forgive(game: &mut Game) {
    game.frames(2);
    assert_eq!(std::mem::take(&mut *game.app.world_mut().resource_mut::<Mishaps>()).deaths, 0);
}

#[test]
fn from_here_on_keeps_what_is_behind_and_changes_what_is_ahead() {
    let mut game = under_way(Level::new(Road::default()));
    game.settings().tune::<Road>(|it| it.width = 30);
    game.until_ready();
    let widths: Vec<i32> =
        game.level_state().chunks().map(|chunk| chunk.tiles.size().x).take(5).collect();
    assert_eq!(widths, [20, 20, 20, 30, 30]);
    assert!((game.state().position.x - 60.0).abs() < 4.0);
    forgive(&mut game);
    game.fly(|game| game.state().position.x > 150.0);
}

#[test]
fn a_bigger_weaker_character_goes_on_from_about_the_same_place_in_every_generator() {
    for level in endless_levels() {
        let mut game = under_way(level);
        let before = game.state().position;
        game.settings().tune_character::<Platformer>(|it| {
            (it.jump_height, it.height, it.tick_rate) = (2.3, 1.6, 50)
        });
        game.until_ready();
        assert!(game.state().position.distance(before) < 20.0);
        forgive(&mut game);
        let until = game.state().tick + 600;
        game.fly(|game| game.state().tick > until);
    }
}

#[test]
fn a_restart_or_a_new_seed_goes_back_to_the_start() {
    let changes: [fn(&mut Level); 3] = [
        Level::restart,
        |it| it.seed += 1,
        |it| {
            it.on_change = OnChange::Restart;
            it.tune::<Road>(|road| road.width = 25);
        },
    ];
    for change in changes {
        let mut game = under_way(Level::new(Road::default()));
        change(&mut game.settings());
        game.until_ready();
        game.frames(5);
        assert!(
            game.state().position.x < 2.0
                && game
                    .level_state()
                    .entity(bevy_leapgen::data::ThingId::Item { chunk: 0, index: 0 })
                    .is_some()
        );
    }
}

#[test]
fn a_bad_value_is_named_and_the_last_good_level_runs_on() {
    let changes: [(&str, fn(&mut Level)); 4] = [
        ("streaming.radius", |it| it.streaming.radius = f32::NAN),
        ("character.gravity", |it| {
            _ = it.tune_character::<Platformer>(|hero| hero.gravity = f32::NAN)
        }),
        ("width", |it| _ = it.tune::<Road>(|road| road.width = 0)),
        ("tile_size", |it| it.tile_size = f32::NAN),
    ];
    for (setting, change) in changes {
        let mut game = under_way(Level::new(Road::default()));
        let good = game.settings().clone();
        change(&mut game.settings());
        game.frames(300);
        assert_eq!(game.level_state().error().unwrap().setting, setting);
        assert!(!game.level_state().is_rebuilding() && game.state().position.x > 95.0);
        *game.settings() = good;
        game.frames(1);
        game.fly(|game| game.state().position.x > 120.0);
    }
}

#[test]
fn a_setting_that_changes_the_rules_or_the_walls_leaves_a_route_that_holds() {
    let changes: [(Level, fn(&mut Level) -> bool); 4] = [
        (Level::new(Hopper::default()), |it| it.tune::<Hopper>(|it| it.speed = 4.0.into())),
        (Level::new(Hopper::default()), |it| it.tune::<Hopper>(|it| it.width = 3)),
        (Level::new(Jumper::default()), |it| it.tune::<Jumper>(|it| it.width = 24)),
        (Level::new(Jumper::default()), |it| it.tune::<Jumper>(|it| it.wrap = true)),
    ];
    for (level, change) in changes {
        let mut game = under_way(level);
        assert!(change(&mut game.settings()));
        game.until_ready();
        forgive(&mut game);
        let until = game.state().tick + 900;
        game.fly(|game| game.state().tick > until);
    }
}
