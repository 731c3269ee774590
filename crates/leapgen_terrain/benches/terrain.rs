//! What terrain costs, as ratios measured in one run: `cargo bench --profile dev -p leapgen_terrain`.
//!
//! Work is timed in short parts, and each part gets its best time of some repeats. That sees
//! through a busy machine.

use std::hint::black_box;
use std::time::{Duration, Instant};

use leapgen_core::{Chunk, Error, Settings};
use leapgen_motion::{Frontier, Platformer, Recipe, Run, Scene};
use leapgen_terrain::Terrain;

const REPEATS: usize = 3;
const SEEDS: u64 = 6;

fn best<T>(mut work: impl FnMut() -> T) -> f64 {
    let time = |_| {
        let clock = Instant::now();
        black_box(work());
        clock.elapsed().as_secs_f64()
    };
    (0..REPEATS).map(time).fold(f64::INFINITY, f64::min)
}

/// The seconds between each two pauses in making a level. A new recipe has its study to do.
fn slices(
    recipe: impl Fn() -> Result<Recipe, Error>,
    seed: u64,
    chunks: u32,
) -> Result<Vec<f64>, Error> {
    let mut slices: Vec<f64> = Vec::new();
    for _ in 0..REPEATS {
        let (recipe, mut frontier, mut count) = (recipe()?, Frontier::new(seed), 0);
        let mut work = recipe.next_chunk(&frontier);
        while frontier.index() < chunks {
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
    Ok(slices)
}

/// The seconds to make and prove so many chunks, and to replay them, the study aside.
fn cost(recipe: &Recipe, chunks: u32) -> Result<(f64, f64), Error> {
    let (mut making, mut replaying) = (0.0, 0.0);
    for seed in 0..SEEDS {
        let level = recipe.level(seed, chunks)?;
        making += slices(|| Ok(recipe.clone()), seed, chunks)?.iter().sum::<f64>();
        let all: Vec<&Chunk> = level.chunks.iter().map(AsRef::as_ref).collect();
        for (index, chunk) in level.chunks.iter().enumerate() {
            let scene = Scene::new(&all[index.saturating_sub(1)..=index]);
            replaying += best(|| {
                let mut run = Run::new(chunk.start);
                chunk.tape.iter().for_each(|&input| run.step(recipe.controller(), scene, input));
                assert!(chunk.exit.contains(run.state.position));
            });
        }
    }
    Ok((making / SEEDS as f64, replaying / SEEDS as f64))
}

fn main() -> Result<(), Error> {
    let plain = Platformer::default();
    let acrobat =
        plain.clone().with(|it| (it.double_jump, it.wall_jump, it.dash) = (true, true, true));
    let weak = plain.clone().with(|it| it.jump_height = 1.5);
    let new = |character: &Platformer| Recipe::new(Terrain::default(), character.clone());
    println!("The study of a new character and its first three chunks:");
    for (name, character) in [("default", &plain), ("acrobat", &acrobat), ("weak", &weak)] {
        println!("  {name:9} {:.0} ms", slices(|| new(character), 0, 3)?.iter().sum::<f64>() * 1e3);
    }
    let longest = slices(|| new(&plain), 0, 48)?.into_iter().fold(0.0, f64::max);
    println!("The longest work between two pauses: {:.2} ms", longest * 1e3);

    let steady = |difficulty: f32, enemies: f32| {
        let set =
            |it: &mut Terrain| (it.difficulty, it.enemies) = (difficulty.into(), enemies.into());
        Recipe::new(Terrain::default().with(set), plain.clone())
    };
    println!("A chunk with its proof against one replay of its tape, and 300 chunks against 30:");
    for (name, recipe) in
        [("default", new(&plain)?), ("gentlest", steady(0.0, 0.0)?), ("hardest", steady(1.0, 5.0)?)]
    {
        let ((making, replaying), (short, _)) = (cost(&recipe, 300)?, cost(&recipe, 30)?);
        let (ratio, each, growth) = (making / replaying, making * 1e3 / 300.0, making / short);
        println!("  {name:9} {ratio:.1}× ({each:.2} ms a chunk), {growth:.1}×");
    }
    Ok(())
}
