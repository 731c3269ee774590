//! From a control to the running level, and back through the history.

use std::time::{Duration, Instant};

use bevy::prelude::Name;
use bevy_egui::egui::{Event, Key, Modifiers, PointerButton, vec2};
use bevy_leapgen::data::{Chunk, Error, settings};
use bevy_leapgen::motion::{AnyGenerator, Generator, Job, breathe};
use bevy_leapgen::prelude::*;
use bevy_leapgen::{BudgetMode, OnChange};

use super::game::{Game, short};

#[test]
fn a_drag_of_jump_height_changes_the_level_and_is_one_step_to_undo() {
    let mut game = Game::start(short());
    let (before, height) = (game.chunk(), game.jump_height());
    game.press("Restart");
    assert_eq!(game.level().on_change, OnChange::Restart);
    game.press("Character");
    game.drag(
        game.control("character.jump_height").left_center() + vec2(76.0, 0.0),
        vec2(14.0, 0.0),
    );
    game.settle();
    let (after, higher) = (game.chunk(), game.jump_height());
    assert!(higher > height + 1.0 && after.tiles != before.tiles);
    game.press("Undo");
    game.settle();
    assert!(game.jump_height() == height && game.chunk() == before);
    game.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    game.settle();
    assert!(game.jump_height() == higher && game.chunk() == after);
}

settings! {
    /// A game's own generator, which is never done unless `knob` is 0.
    struct Slow {
        /// Anything but 0 takes for ever.
        knob: f32 = 0.0, 0.0..=1.0, "";
    }
}

impl Generator for Slow {
    const NAME: &'static str = "slow";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        loop {
            if self.knob == 0.0 {
                return short().chunk(job).await;
            }
            std::thread::sleep(Duration::from_millis(1));
            breathe().await;
        }
    }
}

#[test]
fn a_drag_lets_each_rebuild_run_a_while_and_always_hands_over_its_last_value() {
    let mut game = Game::start(Slow::default());
    let knob = |game: &Game| game.level().generator.get::<Slow>().unwrap().knob;
    let from = game.control("knob").left_center() + vec2(10.0, 0.0);
    game.button(from, PointerButton::Primary, true);
    let mut handed = Vec::new();
    for step in 1..=30 {
        game.frame([Event::PointerMoved(from + vec2(3.0 * step as f32, 0.0))]);
        handed.push(knob(&game));
    }
    handed.dedup();
    assert_eq!(handed.len(), 3, "at 0, 150 and 450 ms, of 600: {handed:?}");
    game.button(from + vec2(90.0, 0.0), PointerButton::Primary, false);
    assert!(knob(&game) > handed[2] && knob(&game) > 0.8);
}

#[test]
fn a_refused_value_shows_its_reason_beside_its_field_and_the_last_good_level_runs() {
    let mut game = Game::start(short());
    let before = game.chunk();
    let is_beside = |game: &Game, path, reason| {
        let row = game.control(path);
        game.places(reason).iter().any(|it| (0.0..12.0).contains(&(it.top() - row.bottom())))
    };
    game.set("height", "2");
    game.settle();
    assert!(is_beside(&game, "height", "2 is outside 4 to 1024") && game.shows("refused"));
    game.set("height", "123456789");
    assert_eq!(game.panels().covered_width(), 384.0);
    game.press("Undo");
    game.press("Undo");
    assert!(!game.shows("is outside"));
    // Each is in range here, and only the generator can tell that they clash.
    game.level_mut().tune(|it: &mut PathFirst| it.min_platform_time = 9.0.into());
    game.settle();
    assert!(is_beside(&game, "min_platform_time", "9 is over max_platform_time"));
    game.press("✖");
    assert!(!game.shows("Seed") && game.shows("min_platform_time: 9 is over"));
    assert!(game.chunk() == before && game.state().is_ready());
}

#[test]
fn a_slider_that_is_dragged_past_its_partner_takes_it_along_in_one_step_to_undo() {
    let mut game = Game::start(short());
    let times = |game: &Game| {
        let it = game.level().generator.get::<PathFirst>().unwrap();
        (it.min_platform_time.max(), it.max_platform_time.max())
    };
    let grip = |game: &Game, path| game.control(path).left_center() + vec2(40.0, 0.0);
    game.drag(grip(&game, "min_platform_time"), vec2(30.0, 0.0));
    game.settle();
    let (least, most) = times(&game);
    assert!(least > 0.9 && most == least && !game.shows("refused"), "{least} {most}");
    game.press("Undo");
    assert_eq!(times(&game), (0.2, 0.9));
    game.drag(grip(&game, "max_platform_time"), vec2(-60.0, 0.0));
    assert_eq!(times(&game), (0.05, 0.05));
}

#[test]
fn the_warnings_of_the_level_show_until_its_settings_are_met() {
    let mut game = Game::start(Terrain::default().with(|it| it.enemies = 20.0.into()));
    game.until("it warns", |game| game.shows("⚠ enemies: "));
    let row = game.control("enemies");
    assert!(game.places("⚠").iter().all(|it| it.right() <= 384.0 && it.top() > row.bottom()));
    game.drag(row.left_center() + vec2(60.0, 0.0), vec2(-80.0, 0.0));
    game.settle();
    assert_eq!(game.level().generator.get::<Terrain>().unwrap().enemies, 0.0.into());
    assert!(!game.shows("⚠ enemies") && game.control("enemies") == row);
}

#[test]
fn what_the_game_changes_shows_in_the_panel_and_survives_the_next_edit() {
    let mut game = Game::start(short());
    game.level_mut().tune(|it: &mut PathFirst| it.width = 61);
    game.frames(2);
    assert!(game.shows("61"));
    game.set("height", "23");
    let expected = short().with(|it| (it.width, it.height) = (61, 23));
    assert_eq!(game.level().generator.get(), Some(&expected));
}

#[test]
fn each_of_several_levels_can_be_picked_and_one_that_is_despawned_is_let_go() {
    let mut game = Game::start(short());
    let world = game.scene.app.world_mut();
    world.entity_mut(game.scene.level).insert(Name::new("First"));
    let second = world.spawn((Level::new(Hopper::default()), Name::new("Second"))).id();
    game.frames(2);
    game.press("First");
    game.press("Second");
    game.enter(game.seed_field(), "99");
    let world = game.scene.app.world_mut();
    assert_eq!(world.get::<Level>(second).unwrap().seed, 99);
    world.despawn(second);
    game.frames(2);
    assert!(game.level().seed == 7 && game.shows("pathfirst"));
    game.scene.app.world_mut().despawn(game.scene.level);
    game.frames(2);
    assert!(game.shows("no level"));
}

#[test]
fn the_switch_spawns_all_at_once_and_can_be_undone() {
    let mut game = Game::start(short());
    let mode = |game: &Game| game.scene.app.world().resource::<Budget>().mode;
    game.press("Streaming");
    game.press("Spawn all at once");
    assert_eq!(mode(&game), BudgetMode::AllAtOnce);
    game.press("Undo");
    assert_eq!(mode(&game), BudgetMode::Time);
}

fn stock() -> [AnyGenerator; 4] {
    let pathfirst = PathFirst::default().into();
    [pathfirst, Jumper::default().into(), Hopper::default().into(), Terrain::default().into()]
}

fn tabs(game: &Game) -> Vec<&'static str> {
    let chain = game.shows("Chain").then_some("Chain");
    chain.into_iter().chain(["Character", "Streaming", "Files", "Level"]).collect()
}

#[test]
fn no_tab_of_any_generator_outgrows_the_panel_or_changes_anything_by_being_looked_at() {
    for generator in stock() {
        let mut game = Game::start(generator.clone());
        for tab in tabs(&game) {
            game.press(tab);
            game.until("the picture is there", |game| !game.shows("Working it out"));
            assert_eq!(game.panels().covered_width(), 384.0, "{tab} of {}", generator.name());
            assert!(game.places("").iter().all(|text| text.right() <= 384.0), "{tab}");
        }
        assert!(
            game.level().generator == generator && game.level().character == Default::default()
        );
    }
}

#[test]
#[ignore = "it measures, and prints"]
fn sweep_times_of_each_tab_and_of_a_change() {
    let median = |mut times: Vec<Duration>| {
        times.sort();
        times[times.len() / 2].as_secs_f64() * 1e3
    };
    for generator in stock() {
        let mut game = Game::start(generator.clone());
        print!("{:10}", generator.name());
        for tab in tabs(&game) {
            game.press(tab);
            game.until("the picture is there", |game| !game.shows("Working it out"));
            let times = (0..41).map(|_| {
                game.frames(1);
                game.scene.panel_time
            });
            print!(" {tab} {:.1} ms,", median(times.collect()));
        }
        let changes = (0..15).map(|step| {
            let began = Instant::now();
            game.level_mut()
                .tune_character(|it: &mut Platformer| it.jump_height = 3.0 + step as f32 / 7.0);
            game.frames(1);
            game.until("it is built", |game| {
                !game.state().is_rebuilding() && game.state().is_ready()
            });
            began.elapsed()
        });
        println!(" a new jump height is played after {:.0} ms", median(changes.collect()));
    }
}
