//! What a level costs, beside a replay of it; what slack and trap checks add; and how cost grows.

use std::hint::black_box;
use std::time::Instant;

use leapgen_core::Settings;
use leapgen_io::read_config;
use leapgen_motion::{Level, Platformer, Recipe, simulated_ticks};
use leapgen_pathfirst::PathFirst;

const REPEATS: usize = 7;

/// Totals over some seeds. Each level's time is its best of several, which sees through a busy machine.
#[derive(Default)]
struct Cost {
    generate: f64,
    replay: f64,
    simulated: f64,
    tape: f64,
}

fn best_time(mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..REPEATS).map(time).fold(f64::MAX, f64::min)
}

fn cost(config: PathFirst, character: &Platformer, levels: u64, chunks: u32) -> Cost {
    let recipe = Recipe::new(config, character.clone()).expect("valid settings");
    let generate = |seed| -> Level { recipe.level(seed, chunks).expect("a level") };
    let mut cost = Cost::default();
    for seed in 0..levels {
        let before = simulated_ticks();
        let level = generate(seed);
        cost.simulated += (simulated_ticks() - before) as f64;
        cost.tape += level.tape().count() as f64;
        cost.generate += best_time(|| drop(black_box(generate(seed)))) / levels as f64;
        cost.replay += best_time(|| assert!(level.replay().is_ok())) / levels as f64;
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
    println!("{:<28}{:>10}{:>16}{:>18}", "", "ms a level", "time / replay", "simulated / tape");
    for (name, config, character, levels) in [
        ("reference presets", preset("pathfirst/reference"), &preset("character/reference"), 200),
        ("no slack, no trap check", checks(0.0, false), &stock, 30),
        ("trap check only", checks(0.0, true), &stock, 30),
        ("slack only", checks(0.05, false), &stock, 30),
        ("default: both", checks(0.05, true), &stock, 30),
        ("two branches", preset("pathfirst/branches"), &stock, 20),
        ("tower", preset("pathfirst/tower"), &stock, 20),
    ] {
        let Cost { generate, replay, simulated, tape } = cost(config, character, levels, 1);
        println!(
            "{name:<28}{:>10.2}{:>16.1}{:>18.1}",
            generate * 1e3,
            generate / replay,
            simulated / tape
        );
    }
    let wide =
        |width| cost(PathFirst::default().with(|it| it.width = width), &stock, 8, 1).generate;
    println!("1600 tiles wide / 160: {:.1}× the time", wide(1600) / wide(160));
    let long = |chunks| cost(preset("pathfirst/endless"), &stock, 8, chunks).generate;
    println!("30 chunks / 3: {:.1}× the time", long(30) / long(3));
}
