//! A theme's slopes, ladders, bricks, ice and belts. docs/demo.md gives the layout of the sheet.

use crate::ink::{CLEAR, OUTLINE, ink, mix, rgb};
use crate::machines::drawn;
use crate::picture::Picture;
use crate::theme::{Place, Theme};
use crate::tiles::{LEFT, RIGHT, TOP, depth, stonework, turf};

/// The height in pixels of each slope that rises to the right, at its left and right edges.
const SLOPES: [(i32, i32); 3] = [(0, 16), (0, 8), (8, 16)];

pub(crate) fn frames(theme: &Theme) -> Vec<Picture> {
    let ends = || (0..4).map(|index| [0, LEFT, RIGHT, LEFT | RIGHT][index]);
    let mut frames: Vec<_> = SLOPES.iter().flat_map(|&slope| slope_ground(theme, slope)).collect();
    frames.extend(SLOPES.iter().flat_map(|&slope| slope_cap(theme, slope)));
    frames.extend([ladder(theme, false), ladder(theme, true), brick(theme), brick_piece(theme)]);
    frames.extend((0..4).flat_map(|phase| ends().map(move |open| belt(theme, open, phase))));
    frames.extend([TOP, 0].into_iter().flat_map(|top| ends().map(move |it| ice(theme, it | top))));
    frames
}

/// How far a pixel lies under a slope's face. Rows from 16 on are the cell below.
fn under((left, right): (i32, i32), x: i32, y: i32) -> i32 {
    y - 15 + left + x * (right - left) / 16
}

/// The slope's cell, and what it lights of the one below.
fn slope_ground(theme: &Theme, slope: (i32, i32)) -> [Picture; 2] {
    [0, 16].map(|top| {
        let depth = |x, y| under(slope, x, y + top);
        stonework(theme, top as usize / 16, depth).repainted(|x, y, ink| match depth(x, y) {
            ..0 => CLEAR,
            20.. if top > 0 => CLEAR,
            _ => ink,
        })
    })
}

fn slope_cap(theme: &Theme, slope: (i32, i32)) -> [Picture; 2] {
    [0, 16].map(|top| {
        Picture::from_fn(16, 16, |x, y| {
            let depth = under(slope, x, y + top);
            turf(theme, 0, (x, depth), depth)
        })
    })
}

/// Its top is a plank, which can be stood on.
fn ladder(theme: &Theme, top: bool) -> Picture {
    let [light, body, shade] = theme.plank;
    let mut ladder = Picture::new(16, 18);
    for y in [4, 12] {
        ladder.rect(4, y, 8, 1, light);
        ladder.rect(4, y + 1, 8, 1, shade);
    }
    for x in [2, 12] {
        ladder.rect(x, i32::from(top) * 2, 1, 18, light);
        ladder.rect(x + 1, i32::from(top) * 2, 1, 18, body);
    }
    if top {
        ladder.rect(1, 2, 14, 4, shade);
        ladder.rect(1, 2, 14, 3, body);
        ladder.rect(1, 2, 14, 1, light);
    }
    ladder.outlined().crop(0, 1, 16, 16)
}

/// From light to dark. They stand out from the theme's ground, which does not break.
fn brick_inks(theme: &Theme) -> [crate::ink::Ink; 3] {
    let inks = match theme.place {
        Place::Meadow | Place::Neutral => [0xffb078, 0xe0683c, 0x9c3c34],
        Place::Cave => [0xf0a0c8, 0xc05c98, 0x783870],
        Place::Sky => [0xffc0b0, 0xf08080, 0xb04c6c],
        Place::Desert => [0xfff4c0, 0xf0c060, 0xb07c38],
        Place::Snow => [0xf4b8a0, 0xc8706c, 0x84445c],
    };
    inks.map(rgb)
}

fn brick(theme: &Theme) -> Picture {
    let [light, body, shade] = brick_inks(theme);
    let mut brick = Picture::new(16, 16);
    brick.rect(1, 1, 14, 14, shade);
    for (x, y, width) in
        [(1, 1, 6), (8, 1, 7), (1, 6, 3), (5, 6, 6), (12, 6, 3), (1, 11, 7), (9, 11, 6)]
    {
        brick.rect(x, y, width, 4 - y / 11, body);
        brick.rect(x, y, width, 1, light);
    }
    [(8, 7), (7, 8), (8, 9), (12, 3), (13, 4)]
        .into_iter()
        .for_each(|(x, y)| brick.set(x, y, shade));
    brick.outlined()
}

fn brick_piece(theme: &Theme) -> Picture {
    let inks = brick_inks(theme);
    let piece = drawn("brick piece")[0].repainted(|_, _, old| {
        "tnN".chars().position(|it| ink(it) == old).map_or(old, |it| inks[it])
    });
    piece.centred(16, 16).outlined()
}

/// One that runs to the right, moved on by two pixels in each phase.
fn belt(theme: &Theme, open: usize, phase: i32) -> Picture {
    let casing = |letter| mix(ink(letter), theme.ground[2], 0.25);
    Picture::from_fn(16, 16, |x, y| {
        let (along, roller) = (x - phase * 2, (x - 8, y - 10));
        let spoke = [(0, -1), (1, 0), (0, 1), (-1, 0)][phase as usize];
        match (depth(open | TOP, x, y), y) {
            (..0, _) => CLEAR,
            (0, _) | (_, 6 | 15) => OUTLINE,
            (_, 1..=5) if (along + (y - 3).abs()).rem_euclid(8) < 3 => {
                ink(if y == 1 { 'l' } else { 'y' })
            }
            (_, 1) => ink('S'),
            (_, 2..=5) => ink('z'),
            _ if roller == spoke || roller == (spoke.0 * 2, spoke.1 * 2) || roller == (0, 0) => {
                OUTLINE
            }
            _ if roller.0.pow(2) + roller.1.pow(2) <= 6 => ink('e'),
            _ if roller.0.pow(2) + roller.1.pow(2) <= 12 => casing('z'),
            (_, 7) => casing('s'),
            _ => casing('S'),
        }
    })
}

fn ice(theme: &Theme, open: usize) -> Picture {
    let tinted = |letter| mix(ink(letter), theme.water[1], 0.2);
    Picture::from_fn(16, 16, |x, y| match depth(open, x, y) {
        ..0 => CLEAR,
        0 => OUTLINE,
        1 => ink('w'),
        _ if y == 15 => tinted('B'),
        _ if matches!(x + y, 9 | 10 | 13) && y < 10 || x + y == 22 && y < 12 && x < 14 => ink('w'),
        _ if y + (x + y) % 2 > 11 => mix(tinted('i'), ink('b'), 0.6),
        _ => tinted('i'),
    })
}
