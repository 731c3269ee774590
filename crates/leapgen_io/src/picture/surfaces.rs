//! Slopes, ladders, belts, ice and bricks, each from 0 to 1.

use leapgen_core::{Palette, Rgb};

use super::brush::{Brush, INK, WHITE, dark, light};
use super::ground::Exposure;

const BRICK: Rgb = Rgb::hex(0xc8653f);
const ICE: Rgb = Rgb::hex(0x8fdcf0);
const RUBBER: Rgb = Rgb::hex(0x3a3d4f);
const ARROW: Rgb = Rgb::hex(0xffcf33);

/// Ground that is `heights` high at the left and right edges.
pub(super) fn slope(brush: &mut Brush<'_>, heights: [f64; 2], palette: &Palette) {
    let [left, right] = heights;
    brush.polygon(&[(0.0, 0.0), (0.0, left), (1.0, right), (1.0, 0.0)], palette.ground);
    turf(brush, heights, palette);
}

/// The part of a slope's turf that is in this cell. Some of it is in the cell under the slope.
pub(super) fn turf(brush: &mut Brush<'_>, [left, right]: [f64; 2], palette: &Palette) {
    const STEPS: u8 = 24;
    let band = |depth: &dyn Fn(f64) -> f64| -> Vec<(f64, f64)> {
        let point = |x: f64, depth: f64| (x, (left + (right - left) * x - depth).clamp(0.0, 1.0));
        let xs = || (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
        xs().map(|x| point(x, 0.0)).chain(xs().rev().map(|x| point(x, depth(x)))).collect()
    };
    let tuft = |x: f64| 0.25 + 0.13 * (1.0 - (2.0 * (3.0 * x).fract() - 1.0).powi(2)).sqrt();
    brush.faded(0.35).polygon(&band(&|_| 0.44), dark(palette.ground, 0.7));
    brush.polygon(&band(&tuft), palette.surface);
    brush.polygon(&band(&|_| 0.08), light(palette.surface, 0.35));
}

pub(super) fn ladder(brush: &mut Brush<'_>, exposure: Exposure, palette: &Palette) {
    let (wood, edge) = (palette.accent, dark(palette.accent, 0.55));
    for y in [0.18, 0.68] {
        brush.rect((0.2, y - 0.06), (0.8, y + 0.14), edge);
        brush.rect((0.2, y), (0.8, y + 0.14), light(wood, 0.2));
    }
    for x in [0.12, 0.69] {
        brush.rect((x, 0.0), (x + 0.19, 1.0), edge);
        brush.rect((x, 0.0), (x + 0.125, 1.0), wood);
    }
    if exposure.depth == 0 {
        brush.rect((0.0, 0.8), (1.0, 1.0), edge);
        brush.rect((0.0, 0.87), (1.0, 1.0), light(wood, 0.3));
    }
}

/// A belt that runs towards the sign of `speed`.
pub(super) fn belt(brush: &mut Brush<'_>, speed: f32) {
    brush.rect((0.0, 0.0), (1.0, 1.0), light(RUBBER, 0.25));
    brush.rect((0.0, 0.0), (1.0, 0.07), RUBBER);
    for x in [0.25, 0.75] {
        brush.oval((x, 0.27), (0.19, 0.19), light(RUBBER, 0.7));
        brush.oval((x, 0.27), (0.07, 0.07), INK);
    }
    brush.rect((0.0, 0.48), (1.0, 1.0), RUBBER);
    brush.rect((0.0, 0.94), (1.0, 1.0), light(RUBBER, 0.45));
    for x in [0.25, 0.75] {
        chevron(brush, (x, 0.72), 0.13, speed);
    }
}

/// An arrow head that points towards the sign of `speed`.
pub(super) fn chevron(brush: &mut Brush<'_>, (x, y): (f64, f64), half: f64, speed: f32) {
    let tip = 0.7 * half * f64::from(speed.signum());
    brush.line(&[(x - tip, y + half), (x + tip, y), (x - tip, y - half)], 0.1, ARROW);
}

pub(super) fn ice(brush: &mut Brush<'_>, exposure: Exposure) {
    brush.rect((0.0, 0.0), (1.0, 1.0), dark(ICE, 0.3));
    brush.rect((0.0, 0.07), (0.94, 1.0), dark(ICE, 0.06));
    brush.faded(0.6).polygon(&[(0.1, 0.2), (0.55, 0.8), (0.75, 0.8), (0.3, 0.2)], WHITE);
    brush.faded(0.45).line(&[(0.5, 0.22), (0.8, 0.62)], 0.06, WHITE);
    if exposure.depth == 0 {
        brush.rect((0.0, 0.86), (1.0, 1.0), WHITE);
        brush.rect((0.0, 0.95), (1.0, 1.0), dark(ICE, 0.3));
    }
}

pub(super) fn brick(brush: &mut Brush<'_>) {
    brush.rect((0.0, 0.0), (1.0, 1.0), dark(BRICK, 0.6));
    let stones = [
        (0.0, 0.44, 0.56),
        (0.5, 0.94, 0.56),
        (0.0, 0.19, 0.06),
        (0.25, 0.69, 0.06),
        (0.75, 1.0, 0.06),
    ];
    for (left, right, foot) in stones {
        brush.rect((left, foot), (right, foot + 0.44), BRICK);
        brush.rect((left, foot + 0.37), (right, foot + 0.44), light(BRICK, 0.3));
    }
}
