//! What a segment costs beside one replay of its tape, how time grows with length, and how many
//! tiles patching adds.

use std::hint::black_box;
use std::time::{Duration, Instant};

use leapgen_core::{Mark, Settings};
use leapgen_hopper::{Hopper, Style};
use leapgen_motion::{Frontier, Level, Platformer, Recipe};

const REPEATS: usize = 40;

fn recipe(change: impl FnOnce(&mut Hopper)) -> Recipe {
    Recipe::new(Hopper::default().with(change), Platformer::default()).expect("valid settings")
}

fn level(recipe: &Recipe, seed: u64, segments: u32) -> Level {
    recipe.level(seed, segments).expect("a level")
}

/// The best microseconds of each of two jobs, run in turns so that noise falls on both alike.
fn race<A, B>(first: impl Fn() -> A, second: impl Fn() -> B) -> (f64, f64) {
    fn time<T>(work: impl Fn() -> T) -> f64 {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e6
    }
    let turns = (0..REPEATS).map(|_| (time(&first), time(&second)));
    turns.fold((f64::MAX, f64::MAX), |best, turn| (best.0.min(turn.0), best.1.min(turn.1)))
}

/// The values at the far end of the default curves, from the start.
fn hardest(style: Style) -> Recipe {
    recipe(|it| {
        it.style = style;
        for curve in [&mut it.max_hop, &mut it.speed, &mut it.density, &mut it.paths, &mut it.gaps]
        {
            *curve = curve.at(1e6).into();
        }
    })
}

/// The microseconds to make a segment, and to replay it. The levels are short, so that some
/// repeat of each runs without an interruption even on a busy machine.
fn segment_cost(recipe: &Recipe) -> (f64, f64) {
    let costs = (0..5).map(|seed| {
        let made = level(recipe, seed, 6);
        race(|| level(recipe, seed, 6), || made.replay())
    });
    costs.fold((0.0, 0.0), |sum, cost| (sum.0 + cost.0 / 30.0, sum.1 + cost.1 / 30.0))
}

/// Of the cells of these segments in 500 levels, the share with a tile; of those, the share added.
fn shares(recipe: &Recipe, segments: std::ops::Range<usize>) -> (f64, f64) {
    let (mut cells, mut tiles, mut added) = (0.0, 0.0, 0.0);
    for seed in 0..500 {
        for chunk in &level(recipe, seed, segments.end as u32).chunks[segments.clone()] {
            for (cell, tile) in chunk.tiles.iter() {
                cells += 1.0;
                tiles += f64::from(tile.is_floor());
                added += f64::from(chunk.marks.get(cell) == Mark::Patched);
            }
        }
    }
    (100.0 * tiles / cells, 100.0 * added / tiles)
}

/// The longest stretch between two chances to pause, in microseconds.
fn longest_slice(recipe: &Recipe) -> f64 {
    let mut best: Vec<f64> = Vec::new();
    for _ in 0..REPEATS {
        let mut work = recipe.next_chunk(&Frontier::new(1));
        for slice in 0.. {
            let start = Instant::now();
            let done = work.advance(Duration::ZERO).is_some();
            let time = start.elapsed().as_secs_f64() * 1e6;
            best.resize(best.len().max(slice + 1), f64::MAX);
            best[slice] = best[slice].min(time);
            if done {
                break;
            }
        }
    }
    best.into_iter().fold(0.0, f64::max)
}

fn main() {
    for &style in Style::ALL {
        println!("{style:?}");
        let recipe = recipe(|hopper| hopper.style = style);
        for (name, recipe) in [("at the start", &recipe), ("at top difficulty", &hardest(style))] {
            let (making, replaying) = segment_cost(recipe);
            let ratio = making / replaying;
            println!("  a segment with its proof, {name}: {making:.0} µs, {ratio:.2}× one replay");
        }
        for short in [20, 100] {
            // Ten short levels, since a short job would slip between a busy machine's interruptions.
            let shorts = || (0..10).map(|seed| level(&recipe, seed, short)).collect::<Vec<_>>();
            let (ten_short, long) = race(shorts, || level(&recipe, 1, 10 * short));
            let ratio = 10.0 * long / ten_short;
            println!("  {} segments take {ratio:.1}× the time of {short}", 10 * short);
        }
        for (name, segments) in [("first 20 segments", 0..20), ("top difficulty", 65..85)] {
            let (filled, added) = shares(&recipe, segments);
            println!("  {name}: {filled:.0}% of cells are tiles, {added:.1}% of tiles are patches");
        }
    }
    let largest = recipe(|hopper| (hopper.width, hopper.length) = (48, 256));
    println!("48×256 segment: at most {:.0} µs between pauses", longest_slice(&largest));
}
