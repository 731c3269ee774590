//! Pip the rabbit, posed from parts.

use crate::picture::{Picture, drawing};

const PARTS: &str = include_str!("../drawings/hero.txt");

/// Head, ears, body, legs and scarf to use, then how far the head leans forward and the body sinks.
const POSES: [([usize; 5], i32, i32); 13] = [
    // Idle; the last blinks.
    ([0, 0, 0, 0, 0], 0, 0),
    ([0, 1, 0, 0, 1], 0, 1),
    ([1, 0, 0, 0, 0], 0, 0),
    // Run.
    ([0, 1, 1, 1, 2], 1, 0),
    ([0, 2, 0, 2, 3], 1, 1),
    ([0, 1, 2, 3, 2], 1, 0),
    ([0, 2, 0, 4, 3], 1, 1),
    // Jump, fall, wall slide, dash, hurt, cheer.
    ([2, 2, 1, 5, 1], 1, 0),
    ([0, 4, 3, 6, 4], 0, 0),
    ([1, 4, 2, 6, 4], -1, 0),
    ([0, 3, 1, 5, 2], 2, 1),
    ([3, 4, 3, 1, 4], 0, 0),
    ([2, 0, 3, 0, 1], 0, 0),
];

/// Frames of 24×24: the poses above, facing right, then three from behind.
pub(crate) fn frames() -> Vec<Picture> {
    let [heads, ears, bodies, legs, scarves] =
        ["head", "ears", "body", "legs", "scarf"].map(|n| drawing(PARTS, n));
    let posed = POSES.iter().map(|&([head, ear, body, leg, scarf], lean, sink)| {
        let mut frame = Picture::new(24, 24);
        frame.stamp(&scarves[scarf], 2, 14 + sink);
        frame.stamp(&bodies[body], 6, 16 + sink);
        frame.stamp(&legs[leg], 6, 21);
        frame.stamp(&ears[ear], 1 + lean, 1 + sink);
        frame.stamp(&heads[head], 6 + lean, 8 + sink);
        frame
    });
    let behind = drawing(PARTS, "back").into_iter().map(|frame| frame.crop(-4, -2, 24, 24));
    posed.chain(behind).map(|frame| frame.outlined()).collect()
}

/// Two frames of 24×24, hand over hand.
pub(crate) fn climbing() -> Vec<Picture> {
    let frame = drawing(PARTS, "climbing")[0].crop(-4, -2, 24, 24).outlined();
    vec![frame.mirrored(), frame]
}
