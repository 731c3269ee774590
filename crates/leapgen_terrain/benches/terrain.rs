//! What terrain costs, as ratios measured in one run: `cargo bench --profile dev -p leapgen_terrain`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use leapgen_core::{Error, Settings};
use leapgen_motion::{Frontier, Platformer, Recipe, simulated_ticks};
use leapgen_terrain::Terrain;

const REPEATS: usize = 5;
const SEEDS: u64 = 4;

/// The best time of some repeats, in seconds, which sees through a busy machine.
fn best<T>(mut work: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let clock = Instant::now();
        black_box(work());
        clock.elapsed().as_secs_f64()
    };
    (0..REPEATS).map(time).fold(f64::INFINITY, f64::min)
}

/// The seconds to make and prove so many chunks, and to replay them, summed over the seeds.
/// Each chunk is timed by itself, since a short time is seldom disturbed in every repeat.
fn cost(recipe: &Recipe, chunks: u32) -> Result<(f64, f64), Error> {
    let (mut making, mut replaying) = (0.0, 0.0);
    for seed in 0..SEEDS {
        let (level, mut frontier) = (recipe.level(seed, chunks)?, Frontier::new(seed));
        for chunk in &level.chunks {
            making += best(|| recipe.next_chunk(&frontier).finish());
            frontier.push(chunk.clone());
        }
        for some in level.chunks.chunks(4) {
            let mut part = level.clone();
            part.chunks = some.to_vec();
            replaying += best(|| part.replay());
        }
    }
    Ok((making, replaying))
}

fn main() -> Result<(), Error> {
    let plain = Platformer::default();
    let steady = |difficulty: f32, enemies: f32| {
        let terrain = Terrain::default()
            .with(|it| (it.difficulty, it.enemies) = (difficulty.into(), enemies.into()));
        Recipe::new(terrain, plain.clone())
    };
    let default = Recipe::new(Terrain::default(), plain.clone())?;
    println!("A chunk with its proof, against one replay of its tape:");
    for (name, recipe) in
        [("default", &default), ("gentlest", &steady(0.0, 0.0)?), ("hardest", &steady(1.0, 5.0)?)]
    {
        let (making, replaying) = cost(recipe, 48)?;
        let each = making * 1e3 / (48 * SEEDS) as f64;
        println!("  {name:9} {:.1}× ({each:.2} ms a chunk)", making / replaying);
    }

    println!("200 chunks against 20:");
    for (name, recipe) in [("default", &default), ("steady", &steady(0.5, 3.0)?)] {
        println!("  {name:9} {:.1}×", cost(recipe, 200)?.0 / cost(recipe, 20)?.0);
    }

    println!("The study of a new character and its first three chunks:");
    let acrobat =
        plain.clone().with(|it| (it.double_jump, it.wall_jump, it.dash) = (true, true, true));
    let weak = plain.clone().with(|it| it.jump_height = 1.5);
    for (name, character) in [("default", &plain), ("acrobat", &acrobat), ("weak", &weak)] {
        let first = || Recipe::new(Terrain::default(), character.clone())?.level(0, 3);
        let before = simulated_ticks();
        first()?;
        let ticks = simulated_ticks() - before;
        println!("  {name:9} {:.0} ms ({ticks} ticks)", best(first) * 1e3);
    }

    println!("The longest work between two pauses: {:.2} ms", longest_slice(&plain)? * 1e3);
    Ok(())
}

/// Work pauses at the same places in each repeat, so each slice gets its own best time.
fn longest_slice(character: &Platformer) -> Result<f64, Error> {
    let mut slices: Vec<f64> = Vec::new();
    for _ in 0..REPEATS {
        let recipe = Recipe::new(Terrain::default(), character.clone())?;
        let (mut frontier, mut count) = (Frontier::new(0), 0);
        let mut work = recipe.next_chunk(&frontier);
        while frontier.index() < 48 {
            let clock = Instant::now();
            let chunk = work.advance(Duration::ZERO);
            let time = clock.elapsed().as_secs_f64();
            match slices.get_mut(count) {
                Some(best) => *best = best.min(time),
                None => slices.push(time),
            }
            count += 1;
            if let Some(chunk) = chunk {
                frontier.push(chunk?.into());
                work = recipe.next_chunk(&frontier);
            }
        }
    }
    Ok(slices.into_iter().fold(0.0, f64::max))
}
