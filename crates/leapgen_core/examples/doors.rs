//! Puts three doors in a wall: most often near the middle, and never side by side.

use leapgen_core::placement::{PlacementError, Slots};

const WEIGHTS: [f32; 7] = [5.0, 10.0, 20.0, 30.0, 20.0, 10.0, 5.0];
const WALLS: u32 = 100_000;

fn main() -> Result<(), PlacementError> {
    let mut rng = leapgen_core::seeded(1, "doors");
    let wall = Slots::line(WEIGHTS)?.keep_apart(1);

    for _ in 0..5 {
        let mut tiles = ["###"; WEIGHTS.len()];
        for slot in wall.clone().draw_exactly(3, &mut rng)? {
            tiles[slot] = "[ ]";
        }
        println!("{}", tiles.concat());
    }

    let mut doors = [0; WEIGHTS.len()];
    for _ in 0..WALLS {
        for slot in wall.clone().draw_exactly(3, &mut rng)? {
            doors[slot] += 1;
        }
    }
    println!("\nslot  weight  walls with a door there");
    for (slot, (weight, count)) in WEIGHTS.iter().zip(doors).enumerate() {
        println!("{slot:4}  {weight:6}  {:5.1}%", 100.0 * f64::from(count) / f64::from(WALLS));
    }

    if let Err(error) = wall.clone().draw_exactly(5, &mut rng) {
        println!("\nFive doors: {error}.");
    }
    Ok(())
}
