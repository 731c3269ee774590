//! What it costs to measure a game's own player, and to rehearse with it. docs/own-player.md has the results.

#[path = "../tests/own_players/cast.rs"]
mod cast;

use bevy_leapgen::motion::AnyGenerator;
use bevy_leapgen::prelude::*;
use cpu_time::ProcessTime;

use crate::cast::{Game, RATE, Role};

const RUNS: u64 = 3;

/// The seconds of CPU, on all threads, that some work takes.
fn cpu(work: impl FnOnce()) -> f64 {
    let began = ProcessTime::now();
    work();
    began.elapsed().as_secs_f64()
}

/// The seconds that the tape of a level lasts, for each second of CPU that makes that level
/// with its rehearsals. Generation, and chunks that were drawn again, count against it.
fn speed(role: &Role, generator: &AnyGenerator, seed: u64) -> f64 {
    let mut game = Game::new(role, Level::new(generator.clone()), RATE);
    game.start().unwrap();
    let recipe = game.level_state().recipe().unwrap().clone();
    let mut level = None;
    let seconds = cpu(|| level = recipe.level(seed, 8).ok());
    level.map_or(0.0, |level| level.tape().count() as f64 / RATE / seconds)
}

fn spread(figures: impl Iterator<Item = f64>, digits: usize) -> String {
    let figures: Vec<f64> = figures.collect();
    let [least, most] =
        [f64::min, f64::max].map(|pick| figures.iter().copied().reduce(pick).unwrap());
    format!("{least:.digits$} to {most:.digits$}")
}

fn main() {
    let asked: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    if !asked.is_empty() && !asked.iter().any(|word| word == "players") {
        return;
    }
    println!("\n| player | measuring, s of CPU | path-first, × play | terrain, × play |");
    println!("| --- | --- | --- | --- |");
    for role in cast::all().into_iter().map(Role::rehearsed) {
        let measure = |_| cpu(|| _ = role.player.measure(role.tile_size).finish().unwrap());
        let [pathfirst, terrain] = [PathFirst::default().into(), Terrain::default().into()]
            .map(|generator| spread((1..=RUNS).map(|seed| speed(&role, &generator, seed)), 0));
        println!(
            "| {} | {} | {pathfirst} | {terrain} |",
            role.name,
            spread((0..RUNS).map(measure), 2)
        );
    }
}
