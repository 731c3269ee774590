//! Frame times under a budget, beside an idle app and beside spawning each chunk at once.

use std::time::{Duration, Instant};

use bevy_leapgen::prelude::*;
use bevy_leapgen::{BudgetMode, ChunkReady, LevelStarted, Streaming};

use crate::game::{Game, endless_levels};
use crate::measure::{Summary, bench_app, idle, play, time_frame};
use crate::road::Road;

/// Two minutes of play, which takes the fast characters past a move of the origin.
const TICKS: u64 = 7200;

fn at_once() -> Budget {
    Budget::default().with(|it| it.mode = BudgetMode::AllAtOnce)
}

/// Each generator with an entity for every tile, and a character about twice as fast as the stock one.
fn top_speed() -> [Level; 4] {
    endless_levels().map(|mut level| {
        level.tune_character::<Platformer>(|it| (it.run_speed, it.gravity) = (18.0, 120.0));
        level.tune::<Hopper>(|it| it.speed = (2.0 * it.speed.max()).into());
        level.with_streaming(Streaming::default().with(|it| it.tile_entities = true))
    })
}

pub fn generators() {
    println!("\nEach generator at top speed, in ms a frame\n\n{}", Summary::HEADER);
    let idle = Summary::of_runs(|| idle(TICKS as usize));
    println!("| idle app | {idle}");
    let mut highest: f64 = 0.0;
    for level in top_speed() {
        let name = level.generator.name();
        let sliced = Budget::default().with(|it| it.worker_threads = false);
        for (how, budget) in [
            ("1 ms", Budget::default()),
            ("1 ms, no worker thread", sliced),
            ("all at once", at_once()),
        ] {
            let summary = Summary::of_runs(|| play(level.clone(), budget.clone(), TICKS));
            println!("| {name}, {how} | {summary}");
            if budget.mode == BudgetMode::Time {
                highest = highest.max(summary.p999 - idle.p999);
            }
        }
    }
    println!("\nUnder the budget, p99.9 is at most {highest:.2} ms above idle.");
}

/// Chunks of 200 × 100 cells in a checkerboard: 10,000 colliders each.
fn heavy_level(origin_step: f32) -> Level {
    let hero = Platformer::default().with(|it| it.run_speed = 18.0);
    let streaming = Streaming::default().with(|it| it.origin_step = origin_step);
    Level::new(Road::default().with(|it| (it.width, it.rows) = (200, 100)))
        .with_character(hero)
        .with_streaming(streaming)
}

/// Four and a half chunks.
const HEAVY_TICKS: u64 = 3000;

pub fn heavy() {
    println!("\nChunks of 10,000 colliders and sprites, in ms a frame\n\n{}", Summary::HEADER);
    let run = |budget: Budget, origin_step| {
        Summary::of_runs(|| play(heavy_level(origin_step), budget.clone(), HEAVY_TICKS))
    };
    let usual = Streaming::default().origin_step;
    let (idle, spread, spiky) =
        (Summary::of_runs(|| idle(3000)), run(Budget::default(), usual), run(at_once(), usual));
    println!("| idle app | {idle}\n| 1 ms | {spread}\n| all at once | {spiky}");
    println!("| 1 ms, across a move of the origin | {}", run(Budget::default(), 500.0));
    let work = |summary: Summary| summary.total - idle.p50 * summary.frames as f64;
    println!(
        "\nThe worst frame's extra cost is {:.1}× lower than at once. The total work is {:.2}× as much.",
        (spiky.worst - idle.p50) / (spread.worst - idle.p50),
        work(spread) / work(spiky),
    );
}

pub fn budgets() {
    println!("\np99 above the idle app's, as a multiple of the budget\n");
    println!("| | 0.25 ms | 1 ms | 4 ms |\n| --- | --- | --- | --- |");
    let idle = Summary::of_runs(|| idle(3000));
    let usual = Streaming::default().origin_step;
    for level in top_speed().into_iter().chain([heavy_level(usual)]) {
        print!(
            "| {} |",
            if level.generator.get::<Road>().is_some() {
                "10,000 colliders"
            } else {
                level.generator.name()
            }
        );
        for budget in [0.25, 1.0, 4.0] {
            let summary =
                Summary::of_runs(|| play(level.clone(), Budget::milliseconds(budget), HEAVY_TICKS));
            print!(" {:.2} |", (summary.p99 - idle.p99) / f64::from(budget));
        }
        println!();
    }
}

pub fn sliders() {
    println!("\nTwenty changes of jump height in mid-level, in real time at 60 fps\n");
    println!("| | median ms until shown | most | worst frame, ms |\n| --- | --- | --- | --- |");
    let [_, jumper, hopper, terrain] = endless_levels();
    for level in [Level::new(PathFirst::default()), jumper, hopper, terrain] {
        let level = level.with_streaming(Streaming::default().with(|it| it.tile_entities = true));
        let mut game = Game::start(bench_app(Budget::default()), level, Autopilot);
        game.fly(|game| game.state().tick > 600);
        let (mut waits, mut frames) = (Vec::new(), Vec::new());
        for step in 0..20 {
            game.settings()
                .tune_character::<Platformer>(|it| it.jump_height = 2.5 + step as f32 / 8.0);
            game.messages::<LevelStarted>();
            let (changed, mut started, mut shown) = (Instant::now(), false, false);
            // It is shown when every entity of the chunk that the player is in has been spawned.
            while !shown {
                let frame = Instant::now();
                game.messages::<ChunkReady>();
                frames.push(time_frame(&mut game.app));
                assert_eq!(game.level_state().error(), None);
                started |= !game.messages::<LevelStarted>().is_empty();
                let own = game.level_state().chunk_at(game.state().position).map(|it| it.index);
                shown = started
                    && game.messages::<ChunkReady>().iter().any(|it| Some(it.chunk.index) == own);
                std::thread::sleep(
                    Duration::from_secs_f64(1.0 / 60.0).saturating_sub(frame.elapsed()),
                );
            }
            waits.push(changed.elapsed().as_secs_f64() * 1e3);
        }
        let (name, waits) = (game.settings().generator.name(), Summary::of(waits));
        println!(
            "| {name} | {:.0} | {:.0} | {:.2} |",
            waits.p50,
            waits.worst,
            Summary::of(frames).worst
        );
    }
}
