//! Runs that go on.

use std::time::Duration;

use bevy_leapgen::motion::Recipe;
use bevy_leapgen::prelude::*;
use cpu_time::ThreadTime;

use crate::game::{Game, Mishaps, endless_levels};
use crate::measure::{Summary, bench_app, time_frame};

pub fn hour() {
    println!("\nOne simulated hour on autopilot: minutes 5 to 10, then minutes 55 to 60\n");
    println!(
        "| | deaths | tiles gone | most entities | most colliders | process MB | median frame, ms |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for level in endless_levels() {
        let name = level.generator.name();
        let mut game = Game::start(bench_app(Budget::default()), level, Autopilot);
        let mut spans = Vec::new();
        for minutes in (5..=60).step_by(5) {
            let (mut times, mut entities, mut colliders) = (Vec::new(), 0, 0);
            while game.level_state().tick() < minutes * 3600 {
                let time = time_frame(&mut game.app);
                assert_eq!(
                    (game.mishaps(), game.level_state().error()),
                    (&Mishaps::default(), None)
                );
                if !game.level_state().is_ready() {
                    std::thread::sleep(Duration::from_millis(1));
                    continue;
                }
                times.push(time);
                if times.len().is_multiple_of(60) {
                    entities = entities.max(game.app.world().entities().count_spawned());
                    colliders = colliders.max(game.colliders());
                }
            }
            let memory =
                memory_stats::memory_stats().map_or(f64::NAN, |it| it.physical_mem as f64 / 1e6);
            spans.push((entities, colliders, memory, Summary::of(times).p50));
        }
        let (early, late) = (spans[1], spans[11]);
        println!(
            "| {name} | {} | {:.0} | {} → {} | {} → {} | {:.1} → {:.1} | {:.3} → {:.3} |",
            game.mishaps().deaths,
            game.state().position.length(),
            early.0,
            late.0,
            early.1,
            late.1,
            early.2,
            late.2,
            early.3,
            late.3,
        );
    }
}

pub fn length() {
    println!("\nGenerating 1,000 chunks against 100\n\n| | times as long |\n| --- | --- |");
    for level in endless_levels() {
        let recipe =
            Recipe::new(level.generator.clone(), level.character).expect("the defaults are valid");
        let time = |chunks| {
            let started = ThreadTime::now();
            recipe.level(1, chunks).expect("the defaults make levels");
            started.elapsed().as_secs_f64()
        };
        let best = |chunks| time(chunks).min(time(chunks));
        let short = best(100);
        println!("| {} | {:.1} |", level.generator.name(), best(1000) / short);
    }
}
