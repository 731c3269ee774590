//! Pickups, enemies, flags, scenery and the climbing game's platforms.

use crate::ink::{CLEAR, ink, scatter};
use crate::picture::{Picture, drawing, sheet};
use crate::theme::Theme;

const DRAWINGS: &str = include_str!("../drawings/items.txt");

pub(crate) fn raw(name: &str) -> Vec<Picture> {
    drawing(DRAWINGS, name)
}

/// A drawing's frames, outlined in the middle of 16×16.
pub(crate) fn icons(name: &str) -> Vec<Picture> {
    raw(name).iter().map(|frame| frame.centred(16, 16).outlined()).collect()
}

pub(crate) fn enemy() -> Vec<Picture> {
    raw("enemy").iter().map(|frame| frame.crop(-1, -3, 16, 16).outlined()).collect()
}

/// Frames of 48×48 with the pole in the middle: four of the goal, a checkpoint at rest, and four of one reached.
pub(crate) fn flags() -> Vec<Picture> {
    let goal = |x: i32, y: i32| ink(if (x / 4 + y / 4) % 2 == 0 { 'w' } else { 'r' });
    let pennant = |inks: [char; 2]| {
        move |x: i32, y: i32| {
            if (y * 2 - 8).abs() * 3 > 26 - x * 2 { CLEAR } else { ink(inks[usize::from(y > 4)]) }
        }
    };
    let mut frames: Vec<_> = (0..4).map(|phase| flag(44, (20, 12), phase, goal)).collect();
    frames.push(flag(24, (12, 9), 0, pennant(['s', 'S'])));
    frames.extend((0..4).map(|phase| flag(24, (12, 9), phase, pennant(['y', 'o']))));
    frames
}

fn flag(
    height: i32,
    size: (i32, i32),
    phase: i32,
    cloth: impl Fn(i32, i32) -> crate::ink::Ink,
) -> Picture {
    let mut frame = Picture::new(48, 48);
    let top = 48 - height;
    for x in 0..size.0 {
        let ripple = [0, 0, 1, 1, 1, 0, 0, -1, -1, -1, 0, 0][((x + 12 - phase * 3) % 12) as usize]
            * i32::from(x > 2);
        (0..size.1).for_each(|y| frame.set(25 + x, top + 4 + y + ripple, cloth(x, y)));
    }
    frame.rect(23, top, 1, height, ink('e'));
    frame.rect(24, top, 1, height, ink('s'));
    frame.rounded(22, top - 2, 4, 4, ink('y'));
    frame.rect(21, 45, 6, 1, ink('s'));
    frame.rect(20, 46, 8, 2, ink('S'));
    frame.outlined()
}

/// Frames of 40×48: tree, pine, snowy pine, cactus, shrub, rock, flower, grass, mushroom, crystal.
pub(crate) fn scenery() -> Vec<Picture> {
    let small = ["cactus", "shrub", "rock", "flower", "grass", "mushroom", "crystal"]
        .map(|name| raw(name).remove(0));
    let all = [tree(), pine(false), pine(true)].into_iter().chain(small);
    // A softer line than the characters', so that scenery stays behind them.
    all.map(|picture| {
        picture
            .grounded(40, 48)
            .edged(crate::ink::rgb(0x2f4a4c), &[(1, 0), (-1, 0), (0, 1), (0, -1)])
    })
    .collect()
}

fn tree() -> Picture {
    let mut tree = Picture::new(38, 46);
    tree.stand(&raw("trunk")[0], 19, 46);
    for (x, y, radius) in
        [(19, 10, 9), (10, 16, 8), (28, 16, 8), (8, 24, 6), (29, 24, 7), (18, 22, 9)]
    {
        tree.oval(x, y + 1, radius, radius - 1, ink('d'));
        tree.oval(x, y, radius, radius - 1, ink('G'));
        tree.oval(x - 1, y - 2, radius - 2, radius - 3, ink('g'));
        tree.oval(x - 2, y - radius + 4, radius / 2 - 1, 1, ink('h'));
        for leaf in 0..5 {
            let (dx, dy) =
                (scatter(x, leaf, radius + 3) - radius / 2 - 2, scatter(leaf, y, radius - 1) - 2);
            tree.rect(x + dx, y + dy, 2, 1, ink(if dy < radius / 3 { 'G' } else { 'g' }));
        }
    }
    for (x, y) in [(9, 19), (24, 9), (28, 24), (16, 25)] {
        tree.rect(x, y, 2, 2, ink('r'));
        tree.set(x, y, ink('p'));
    }
    tree
}

fn pine(snowy: bool) -> Picture {
    let mut pine = Picture::new(31, 46);
    pine.rect(13, 36, 3, 10, ink('n'));
    pine.rect(16, 36, 2, 10, ink('N'));
    for (top, height, reach) in [(22, 17, 14), (14, 15, 11), (7, 13, 8), (0, 11, 5)] {
        for dx in -reach..=reach {
            let (start, end) =
                (i32::abs(dx) * (height - 3) / reach, height - [0, 1, 2, 1][(dx & 3) as usize]);
            for y in start..end {
                let lit = y < start + 3 + (dx & 1) + i32::from(snowy) * 2;
                let letter = match (lit, snowy, dx > 1) {
                    (true, true, false) => 'w',
                    (true, true, true) => 'e',
                    (true, false, false) => 'g',
                    _ if y >= end - 2 || dx > reach / 2 => 'd',
                    _ => 'G',
                };
                pine.set(15 + dx, top + y, ink(letter));
            }
        }
    }
    pine
}

/// Slices of 8×10, three to a platform: moving, crumbling, spring, and a solid one for each theme.
pub(crate) fn platforms(themes: &[Theme]) -> Vec<Picture> {
    let mut kinds: Vec<_> = raw("platforms").chunks(3).map(|kind| sheet(3, kind)).collect();
    let solid = kinds.remove(0);
    kinds.extend(themes.iter().map(|Theme { surface, ground, .. }| {
        let inks = [surface[0], surface[1], surface[2], ground[0], ground[1], ground[3]];
        solid.repainted(|_, _, old| {
            "hgGtnN".chars().position(|it| ink(it) == old).map_or(old, |it| inks[it])
        })
    }));
    let kinds = kinds.iter().map(|kind| kind.crop(0, -1, 24, 10).outlined());
    kinds.flat_map(|kind| [0, 8, 16].map(|left| kind.crop(left, 0, 8, 10))).collect()
}

/// Frames of 32×32: the shield's bubble, the hopper's shadow, and the marks of a safe and a deadly landing.
pub(crate) fn auras() -> Vec<Picture> {
    let mut bubble = Picture::new(32, 32);
    bubble.oval(16, 16, 14, 14, [168, 236, 255, 230]);
    bubble.oval(16, 16, 13, 13, [77, 180, 240, 110]);
    bubble.oval(16, 15, 12, 12, [77, 180, 240, 40]);
    bubble.oval(10, 9, 2, 1, ink('w'));
    let mut shadow = Picture::new(32, 32);
    shadow.oval(16, 16, 6, 3, [43, 29, 58, 150]);
    let mark = |shape: fn(i32, i32) -> bool, letter| {
        let from_middle = |at: i32| (at - 16).max(15 - at);
        Picture::from_fn(32, 32, |x, y| {
            if shape(from_middle(x), from_middle(y)) { ink(letter) } else { CLEAR }
        })
        .outlined()
    };
    let brackets = mark(|x, y| x.max(y) == 8 && x.min(y) >= 5, 'w');
    vec![bubble, shadow, brackets, mark(|x, y| (x - y).abs() <= 1 && x.max(y) <= 4, 'r')]
}
