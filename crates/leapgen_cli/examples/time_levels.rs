//! Times some levels for `cargo xtask bench generation`, which builds it against the release too.
//! So it uses only the released API.
//!
//! It takes a generator's preset and a character's, such as `jumper/default character/default`, the
//! chunks in a level, a first seed and a number of levels. It prints the seconds of CPU time for the
//! first level, for each of the others and for a replay of one of those, and a hash of all.

#[path = "../tests/cli/release/hash.rs"]
mod hash;

use std::error::Error;

use cpu_time::ProcessTime;
use leapgen_core::{Tunable, mix_seed};
use leapgen_io::read_config;
use leapgen_motion::{AnyCharacter, AnyGenerator, Recipe};

fn preset<T: Tunable>(name: &str, default: &T) -> Result<T, Box<dyn Error>> {
    Ok(read_config(name, &std::fs::read(format!("assets/presets/{name}.ron"))?, default)?)
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let clock = ProcessTime::now();
    (work(), clock.elapsed().as_secs_f64())
}

fn main() -> Result<(), Box<dyn Error>> {
    let words = Vec::from_iter(std::env::args().skip(1));
    let [generator, character, chunks, seed, count] = &words[..] else {
        return Err("expected GENERATOR/PRESET character/PRESET CHUNKS SEED LEVELS".into());
    };
    let (chunks, first, count): (u32, u64, u64) = (chunks.parse()?, seed.parse()?, count.parse()?);
    let defaults: [AnyGenerator; 4] = [
        leapgen_pathfirst::PathFirst::default().into(),
        leapgen_jumper::Jumper::default().into(),
        leapgen_hopper::Hopper::default().into(),
        leapgen_terrain::Terrain::default().into(),
    ];
    let default = defaults.iter().find(|it| generator.starts_with(it.name()));
    let generator = preset(generator, default.ok_or("no such generator")?)?;
    let recipe = Recipe::new(generator, preset(character, &AnyCharacter::default())?)?;

    let (mut cold, mut making, mut replaying, mut all) = (0.0, 0.0, 0.0, 0);
    let mut levels = Vec::new();
    for seed in first..first + count {
        let (level, seconds) = timed(|| recipe.level(seed, chunks));
        *if seed == first { &mut cold } else { &mut making } += seconds;
        levels.push(level?);
    }
    // Only now, so that no level gains by what a replay has left behind.
    for level in &levels {
        let (end, seconds) = timed(|| level.replay());
        end?;
        replaying += if level.seed == first { 0.0 } else { seconds };
        all = mix_seed(all, hash::hash(level).into());
    }
    let others = count.max(2) as f64 - 1.0;
    println!("{cold} {} {} {all:016x}", making / others, replaying / others);
    Ok(())
}
