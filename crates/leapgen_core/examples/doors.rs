//! Puts three doors in a wall by weight, and counts where they land under three rules.

use leapgen_core::placement::{PlacementError, Slots};

const WEIGHTS: [f32; 7] = [5.0, 10.0, 20.0, 30.0, 20.0, 10.0, 5.0];
const WALLS: u32 = 100_000;

fn main() -> Result<(), PlacementError> {
    let mut rng = leapgen_core::seeded(1, "doors");
    let wall = Slots::line(WEIGHTS)?;
    let rules = [
        ("Anywhere", wall.clone()),
        ("Seldom side by side", wall.clone().damp_neighbours(1, 0.25)?),
        ("Never side by side", wall.clone().keep_apart(1)),
    ];

    for (rule, wall) in rules {
        println!("{rule}");
        for _ in 0..3 {
            let mut tiles = ["######"; WEIGHTS.len()];
            for slot in wall.clone().draw_exactly(3, &mut rng)? {
                tiles[slot] = "#[  ]#";
            }
            println!("{}", tiles.concat());
        }

        let mut doors = [0; WEIGHTS.len()];
        for _ in 0..WALLS {
            for slot in wall.clone().draw_exactly(3, &mut rng)? {
                doors[slot] += 1;
            }
        }
        let shares = doors.map(|count| format!("{:4}% ", (100 * count + WALLS / 2) / WALLS));
        println!("{} of walls have a door here\n", shares.concat());
    }

    if let Err(error) = wall.keep_apart(1).draw_exactly(5, &mut rng) {
        println!("Five doors, never side by side: {error}.");
    }
    Ok(())
}
