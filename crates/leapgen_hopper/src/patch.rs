//! Adding as few tiles as will leave no dead end.

use leapgen_core::{IVec2, LevelRng};
use leapgen_motion::breathe;
use rand::RngExt;

use crate::floor::{Floor, Lanes};

/// Gives every tile another ahead of it within reach, those of the segment before included.
///
/// One pass is enough: a new tile is in a later row, whose turn is still to come.
pub(crate) async fn patch(floor: &mut Floor, rng: &mut LevelRng) {
    let mut added = 0;
    for y in 0..floor.last() {
        loop {
            let stuck = floor.dead_ends(y);
            let Some(x) = stuck.iter().next() else { break };
            // The new tile is within reach of `x`, so the row has one dead end fewer each time.
            let cell = best_tile(floor, IVec2::new(x, y), stuck, rng);
            let row = floor.row_mut(cell.y);
            row.tiles.set(cell.x, true);
            row.patched.set(cell.x, true);
            added += 1;
            if added % 64 == 0 {
                breathe().await;
            }
        }
    }
}

/// The cell within reach of `from` where a tile saves the most others from being added.
fn best_tile(floor: &Floor, from: IVec2, stuck: Lanes, rng: &mut LevelRng) -> IVec2 {
    let mut best = (f32::MIN, from + IVec2::Y);
    for rows in 1..=floor.hop_rows(from.y, 0) {
        let (y, turns) = (from.y + rows, rows <= floor.hop_rows(from.y, 1));
        let leading_on = floor.leading_on(y);
        // A tile beside a track that has just been narrowed leads back to it.
        let rightmost = (floor.width - 1).max(from.x - i32::from(turns));
        for x in (from.x - i32::from(turns)).max(0)..=(from.x + i32::from(turns)).min(rightmost) {
            let helped = (x - 1..=x + 1).filter(|&x| turns && stuck.has(x)).count().max(1);
            let outside = (x + 1 - floor.width).max(0);
            let score = 2.0 * helped as f32 + 3.0 * f32::from(leading_on.has(x))
                - 8.0 * outside as f32
                + 0.5 * rows as f32
                + rng.random::<f32>();
            if score > best.0 {
                best = (score, IVec2::new(x, y));
            }
        }
    }
    best.1
}
