//! Decorations.

use leapgen_core::{Palette, Rgb};

use super::brush::{Brush, WHITE, dark, light, mix};

const LEAF: Rgb = Rgb::hex(0x3f9b52);
const BARK: Rgb = Rgb::hex(0x6b4530);
const STONE: Rgb = Rgb::hex(0x9296a6);
const PETAL: Rgb = Rgb::hex(0xf2658f);

/// Draws a decoration from 0 to 1. A name that has no shape of its own gets a signpost.
pub(super) fn draw(brush: &mut Brush<'_>, name: &str, palette: &Palette) {
    let leaf = mix(LEAF, palette.surface, 0.25);
    let clumps = |brush: &mut Brush<'_>, clumps: [(f64, f64, f64, f64); 3]| {
        for ((x, y, wide, high), shade) in clumps.into_iter().zip([0.22, 0.12, 0.0]) {
            brush.oval((x, y), (wide, high), dark(leaf, shade));
        }
    };
    match name {
        "tree" => {
            brush.polygon(&[(0.38, 0.0), (0.45, 0.6), (0.55, 0.6), (0.62, 0.0)], BARK);
            clumps(brush, [(0.7, 0.56, 0.3, 0.2), (0.3, 0.57, 0.3, 0.2), (0.5, 0.76, 0.36, 0.24)]);
            brush.oval((0.4, 0.84), (0.13, 0.07), light(leaf, 0.25));
        }
        "pine" => {
            brush.rect((0.42, 0.0), (0.58, 0.2), BARK);
            for (foot, half, shade) in [(0.15, 0.5, 0.4), (0.38, 0.4, 0.3), (0.6, 0.28, 0.2)] {
                brush.polygon(
                    &[(0.5 - half, foot), (0.5, foot + 0.4), (0.5 + half, foot)],
                    dark(leaf, shade),
                );
            }
            brush.polygon(&[(0.38, 0.83), (0.5, 1.0), (0.62, 0.83)], palette.surface);
        }
        "cactus" => {
            brush.line(&[(0.18, 0.68), (0.18, 0.42), (0.5, 0.38)], 0.18, dark(LEAF, 0.15));
            brush.line(&[(0.82, 0.78), (0.82, 0.56), (0.5, 0.52)], 0.18, dark(LEAF, 0.15));
            brush.rounded((0.35, -0.05), (0.65, 0.98), 0.5, LEAF);
        }
        "shrub" => {
            clumps(brush, [(0.73, 0.22, 0.27, 0.3), (0.27, 0.22, 0.27, 0.3), (0.5, 0.36, 0.3, 0.4)])
        }
        "rock" => {
            brush.polygon(&[(0.08, 0.0), (0.2, 0.4), (0.5, 0.58), (0.8, 0.4), (0.94, 0.0)], STONE);
            brush.polygon(&[(0.55, 0.0), (0.5, 0.58), (0.8, 0.4), (0.94, 0.0)], dark(STONE, 0.25));
        }
        "flower" => {
            brush.line(&[(0.5, 0.0), (0.5, 0.5)], 0.08, dark(leaf, 0.2));
            for (x, y) in [(0.36, 0.55), (0.64, 0.55), (0.5, 0.69), (0.5, 0.41)] {
                brush.oval((x, y), (0.12, 0.12), PETAL);
            }
            brush.oval((0.5, 0.55), (0.08, 0.08), WHITE);
        }
        "grass" => {
            for (x, tip) in [(0.3, (0.15, 0.4)), (0.5, (0.5, 0.58)), (0.7, (0.86, 0.44))] {
                brush.polygon(&[(x - 0.11, 0.0), tip, (x + 0.11, 0.0)], dark(leaf, 0.1));
            }
        }
        "mushroom" => {
            brush.rect((0.4, 0.0), (0.6, 0.4), light(BARK, 0.85));
            brush.rounded((0.15, 0.32), (0.85, 0.7), 0.5, PETAL);
            brush.oval((0.38, 0.55), (0.08, 0.06), WHITE);
            brush.oval((0.65, 0.48), (0.06, 0.05), WHITE);
        }
        "crystal" => {
            for (x, lean, high, shade) in
                [(0.32, -0.18, 0.55, 0.3), (0.68, 0.18, 0.62, 0.2), (0.5, 0.0, 0.95, 0.0)]
            {
                let (top, shoulder) = (x + lean, 0.72 * high);
                let shard = [
                    (x - 0.1, 0.0),
                    (top - 0.14, shoulder),
                    (top, high),
                    (top + 0.14, shoulder),
                    (x + 0.1, 0.0),
                ];
                brush.polygon(&shard, dark(palette.accent, shade));
            }
        }
        _ => {
            brush.rect((0.44, 0.0), (0.56, 0.5), BARK);
            brush.rounded((0.15, 0.4), (0.85, 0.8), 0.2, palette.accent);
        }
    }
}
