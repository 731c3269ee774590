//! What a level costs, beside a replay of it; what slack and trap checks add; and how cost grows.

use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use leapgen_core::Settings;
use leapgen_io::read_config;
use leapgen_motion::{Frontier, Platformer, Recipe, simulated_ticks};
use leapgen_pathfirst::PathFirst;

const REPEATS: usize = 3;

/// Totals over some seeds. Times are this thread's CPU time, each the best of a few runs.
#[derive(Default)]
struct Cost {
    levels: f64,
    generate: f64,
    replay: f64,
    simulated: f64,
    tape: f64,
}

impl Cost {
    fn add(&mut self, recipe: &Recipe, seed: u64, chunks: u32) {
        let before = simulated_ticks();
        let level = recipe.level(seed, chunks).expect("a level");
        self.levels += 1.0;
        self.simulated += (simulated_ticks() - before) as f64;
        self.tape += level.tape().count() as f64;
        self.generate += best_time(|| recipe.level(seed, chunks).is_ok());
        self.replay += best_time(|| level.replay().is_ok());
    }

    fn milliseconds(&self) -> f64 {
        self.generate * 1e3 / self.levels
    }
}

fn best_time(work: impl Fn() -> bool) -> f64 {
    let time = |_| {
        let start = ThreadTime::now();
        assert!(work());
        start.elapsed().as_secs_f64()
    };
    (0..REPEATS).map(time).fold(f64::MAX, f64::min)
}

/// The longest work between two chances to pause, in seconds.
fn longest_slice(recipe: &Recipe) -> f64 {
    let slices = |_| {
        let (mut work, mut times) = (recipe.next_chunk(&Frontier::new(0)), Vec::new());
        loop {
            let start = Instant::now();
            let done = work.advance(Duration::ZERO).is_some();
            times.push(start.elapsed().as_secs_f64());
            if done {
                return times;
            }
        }
    };
    // They are the same slices on every run, so the best of each sees through a busy machine.
    let least = |a: Vec<f64>, b: Vec<f64>| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect();
    (0..2 * REPEATS).map(slices).reduce(least).into_iter().flatten().fold(0.0, f64::max)
}

/// How many times as long a level takes that is ten times as long.
fn growth(short: (&Recipe, u32), long: (&Recipe, u32)) -> f64 {
    let (mut small, mut large) = (Cost::default(), Cost::default());
    for round in 0..5 {
        (0..10).for_each(|seed| small.add(short.0, round * 10 + seed, short.1));
        large.add(long.0, round, long.1);
    }
    large.milliseconds() / small.milliseconds()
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
        ("adventure", PathFirst::adventure(), &stock, 30),
        ("gauntlet", PathFirst::gauntlet(), &stock, 20),
    ] {
        let (recipe, mut cost) = (recipe(config, character), Cost::default());
        (0..levels).for_each(|seed| cost.add(&recipe, seed, 1));
        let (time, ticks) = (cost.generate / cost.replay, cost.simulated / cost.tape);
        let (each, slice) = (cost.milliseconds(), longest_slice(&recipe) * 1e6);
        println!("{name:<28}{each:>10.2}{time:>16.1}{ticks:>18.1}{slice:>20.0}");
    }
    let wide = |width| recipe(PathFirst::default().with(|it| it.width = width), &stock);
    println!("1600 tiles wide / 160: {:.1}× the time", growth((&wide(160), 1), (&wide(1600), 1)));
    let endless = recipe(
        preset::<PathFirst>("pathfirst/endless").with(|it| it.difficulty = 0.0.into()),
        &stock,
    );
    println!("30 chunks / 3: {:.1}× the time", growth((&endless, 3), (&endless, 30)));
}

fn recipe(config: PathFirst, character: &Platformer) -> Recipe {
    Recipe::new(config, character.clone()).expect("valid settings")
}
