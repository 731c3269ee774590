//! Levels with no engine: generate one, check it, and print it.

use leapgen_core::Settings;
use leapgen_motion::{Platformer, Recipe};
use leapgen_pathfirst::PathFirst;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let generator = PathFirst::default().with(|it| it.width = 78);
    let character = Platformer::default().with(|it| it.double_jump = true);
    let level = Recipe::new(generator, character)?.level(7, 1)?;

    print!("{}", leapgen_io::write_text_level(&level));
    let end = level.replay()?;
    println!("The tape reaches the goal in {} ticks: {}", end.tick, level.chunks[0].tape);
    Ok(())
}
