//! The cost of a truncated Gaussian draw, beside rejection sampling on `rand_distr::Normal`.

use leapgen_core::distributions::TruncatedNormal;
use leapgen_core::{LevelRng, seeded};
use rand::RngExt;
use std::{hint::black_box, time::Instant};

const INTERVALS: [(f64, f64); 8] = [
    (-1.0, 1.0),
    (-40.0, 40.0),
    (0.0, 8.0),
    (2.0, 2.1),
    (5.0, 5.0001),
    (9.0, 10.0),
    (30.0, 31.0),
    (-1001.0, -1000.0),
];

fn nanoseconds_a_draw(rng: &mut LevelRng, draw: impl Fn(&mut LevelRng) -> f64) -> f64 {
    const DRAWS: u32 = 2_000;
    let start = Instant::now();
    for _ in 0..DRAWS {
        black_box(draw(rng));
    }
    start.elapsed().as_secs_f64() * 1e9 / f64::from(DRAWS)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rng = seeded(1, "bench");
    let normal = rand_distr::Normal::new(0.0, 1.0)?;
    let mut best = [(f64::INFINITY, f64::INFINITY); INTERVALS.len()];
    // Short interleaved rounds, of which the best counts, see through a busy machine.
    for _ in 0..200 {
        for ((min, max), (ours, rejection)) in black_box(INTERVALS).into_iter().zip(&mut best) {
            let truncated = TruncatedNormal::new(0.0, 1.0, min, max)?;
            *ours = ours.min(nanoseconds_a_draw(&mut rng, |rng| rng.sample(truncated)));
            // Further out, rejection would not end.
            if min <= 2.0 && max > 0.0 {
                *rejection = rejection.min(nanoseconds_a_draw(&mut rng, |rng| {
                    rng.sample_iter(normal).find(|draw| (min..=max).contains(draw)).unwrap_or(min)
                }));
            }
        }
    }

    println!("{:20}{:>10}{:>15}{:>9}", "sigmas", "ours, ns", "rejection, ns", "ratio");
    for ((min, max), (ours, rejection)) in INTERVALS.into_iter().zip(best) {
        print!("{:20}{ours:10.1}", format!("[{min}, {max}]"));
        if rejection.is_finite() {
            print!("{rejection:15.1}{:8.1}x", rejection / ours);
        }
        println!();
    }
    let ours = best.map(|(ours, _)| ours);
    let spread = ours.into_iter().fold(0.0, f64::max) / ours.into_iter().fold(f64::MAX, f64::min);
    println!("our slowest interval costs {spread:.2}x our fastest");
    Ok(())
}
