//! How generation time grows with length, and how long it runs between chances to pause.

use std::time::{Duration, Instant};

use leapgen_core::Error;
use leapgen_jumper::Jumper;
use leapgen_motion::{Frontier, Platformer, Recipe};

const CHUNKS: u32 = 100;
const ROUNDS: usize = 15;

fn recipe() -> Result<Recipe, Error> {
    Recipe::new(Jumper::default(), Platformer::default())
}

/// The time of each slice of a climb, when it pauses at every chance.
fn slices() -> Result<Vec<Duration>, Error> {
    let (recipe, mut frontier, mut times) = (recipe()?, Frontier::new(1), Vec::new());
    while frontier.index() < CHUNKS {
        let (mut pending, mut chunk) = (recipe.next_chunk(&frontier), None);
        while chunk.is_none() {
            let start = Instant::now();
            chunk = pending.advance(Duration::ZERO).transpose()?;
            times.push(start.elapsed());
        }
        chunk.into_iter().for_each(|chunk| frontier.push(chunk.into()));
    }
    Ok(times)
}

fn main() -> Result<(), Error> {
    // The best of several rounds sees through a busy machine. Ten short climbs are timed together,
    // so that both figures are as likely to be interrupted.
    let (mut short, mut long, mut best) = (Duration::MAX, Duration::MAX, slices()?);
    for _ in 0..ROUNDS {
        let start = Instant::now();
        (0..10).try_for_each(|seed| recipe()?.level(seed, CHUNKS).map(drop))?;
        short = short.min(start.elapsed() / 10);
        let start = Instant::now();
        recipe()?.level(1, 10 * CHUNKS)?;
        long = long.min(start.elapsed());
        best.iter_mut().zip(slices()?).for_each(|(best, time)| *best = time.min(*best));
    }
    println!("{CHUNKS} chunks: {short:.1?}, {:.0?} each", short / CHUNKS);
    println!("ten times as many: {long:.1?}, {:.1}x the time", long.div_duration_f64(short));
    best.sort();
    let (median, worst) = (best[best.len() / 2], best[best.len() - 1]);
    println!("between chances to pause: median {median:.0?}, longest {worst:.0?}");
    Ok(())
}
