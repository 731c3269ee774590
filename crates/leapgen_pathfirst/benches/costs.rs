//! What a level costs, beside a replay of it; what slack and trap checks add; and how cost grows.

use std::sync::Arc;
use std::time::{Duration, Instant};

use leapgen_core::Settings;
use leapgen_io::read_config;
use leapgen_motion::{Frontier, Platformer, Recipe, simulated_ticks};
use leapgen_pathfirst::PathFirst;

const REPEATS: usize = 3;

/// Means over some seeds.
#[derive(Default)]
struct Cost {
    generate: f64,
    replay: f64,
    simulated: f64,
    tape: f64,
    longest_slice: f64,
}

/// The seconds between each two chances to pause while a level is made. They are the same slices
/// on every run, so the best of each sees through a busy machine.
fn slices(recipe: &Recipe, seed: u64, chunks: u32) -> Vec<f64> {
    let (mut frontier, mut times) = (Frontier::new(seed), Vec::new());
    while frontier.index() < chunks && !frontier.is_end() {
        let mut work = recipe.next_chunk(&frontier);
        let chunk = loop {
            let start = Instant::now();
            let result = work.advance(Duration::ZERO);
            times.push(start.elapsed().as_secs_f64());
            if let Some(chunk) = result {
                break chunk.expect("a chunk");
            }
        };
        frontier.push(Arc::new(chunk));
    }
    times
}

fn cost(config: PathFirst, character: &Platformer, levels: u64, chunks: u32) -> Cost {
    let recipe = Recipe::new(config, character.clone()).expect("valid settings");
    let mut cost = Cost::default();
    for seed in 0..levels {
        let before = simulated_ticks();
        let level = recipe.level(seed, chunks).expect("a level");
        cost.simulated += (simulated_ticks() - before) as f64;
        cost.tape += level.tape().count() as f64;
        let least =
            |a: Vec<f64>, b: Vec<f64>| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect();
        let best =
            (0..REPEATS).map(|_| slices(&recipe, seed, chunks)).reduce(least).unwrap_or_default();
        cost.generate += best.iter().sum::<f64>() / levels as f64;
        cost.longest_slice = best.into_iter().fold(cost.longest_slice, f64::max);
        let replay = |_| {
            let start = Instant::now();
            assert!(level.replay().is_ok());
            start.elapsed().as_secs_f64()
        };
        cost.replay += (0..2 * REPEATS).map(replay).fold(f64::MAX, f64::min) / levels as f64;
    }
    cost
}

fn preset<S: Settings>(name: &str) -> S {
    let path = format!("{}/../../assets/presets/{name}.ron", env!("CARGO_MANIFEST_DIR"));
    read_config(name, &std::fs::read(path).expect("a preset"), &S::default()).expect("valid RON")
}

fn main() {
    let stock = Platformer::default();
    let checks = |slack: f32, traps| {
        PathFirst::default().with(|it| (it.slack, it.fix_traps) = (slack.into(), traps))
    };
    println!(
        "{:<28}{:>10}{:>16}{:>18}{:>20}",
        "", "ms a level", "time / replay", "simulated / tape", "longest slice, µs"
    );
    for (name, config, character, levels) in [
        ("reference presets", preset("pathfirst/reference"), &preset("character/reference"), 200),
        ("no slack, no trap check", checks(0.0, false), &stock, 30),
        ("trap check only", checks(0.0, true), &stock, 30),
        ("slack only", checks(0.05, false), &stock, 30),
        ("default: both", checks(0.05, true), &stock, 30),
        ("two branches", preset("pathfirst/branches"), &stock, 20),
        ("tower", preset("pathfirst/tower"), &stock, 20),
    ] {
        let Cost { generate, replay, simulated, tape, longest_slice } =
            cost(config, character, levels, 1);
        println!(
            "{name:<28}{:>10.2}{:>16.1}{:>18.1}{:>20.0}",
            generate * 1e3,
            generate / replay,
            simulated / tape,
            longest_slice * 1e6
        );
    }
    let wide = |width, levels| {
        cost(PathFirst::default().with(|it| it.width = width), &stock, levels, 1).generate
    };
    println!("1600 tiles wide / 160: {:.1}× the time", wide(1600, 6) / wide(160, 60));
    let long = |chunks, levels| cost(preset("pathfirst/endless"), &stock, levels, chunks).generate;
    println!("30 chunks / 3: {:.1}× the time", long(30, 4) / long(3, 40));
}
