//! A theme's tiles. docs/demo.md gives the layout of the sheet.

use crate::ink::{CLEAR, Ink, OUTLINE, ink, mix, scatter};
use crate::items;
use crate::picture::Picture;
use crate::theme::{Place, Theme};

/// The bits of a ground tile's number, set for each side that is open to the air.
pub(crate) const TOP: usize = 1;
pub(crate) const RIGHT: usize = 2;
pub(crate) const BOTTOM: usize = 4;
pub(crate) const LEFT: usize = 8;

/// A cap is drawn this far above its tile, so that blades and drifts stand over the edge.
pub(crate) const CAP_RISE: i32 = 4;

type Stones = &'static [[i32; 4]];

/// Left, top, width and height. No stone crosses a tile's border, so any two tiles join.
const COBBLES: [Stones; 3] = [
    &[
        [0, 0, 7, 5],
        [8, 0, 7, 7],
        [0, 6, 5, 4],
        [6, 8, 5, 7],
        [12, 8, 4, 4],
        [0, 11, 5, 4],
        [12, 13, 3, 3],
    ],
    &[
        [0, 0, 4, 6],
        [5, 0, 6, 4],
        [12, 0, 4, 5],
        [5, 5, 6, 5],
        [0, 7, 4, 3],
        [12, 6, 3, 5],
        [1, 11, 7, 4],
        [9, 12, 6, 4],
    ],
    &[
        [1, 0, 8, 7],
        [10, 0, 5, 4],
        [10, 5, 6, 5],
        [0, 8, 4, 7],
        [5, 8, 4, 3],
        [5, 12, 4, 3],
        [10, 11, 5, 4],
    ],
];
const BRICKS: [Stones; 3] = [
    &[[0, 0, 15, 7], [0, 8, 7, 7], [8, 8, 7, 7]],
    &[[0, 0, 7, 7], [8, 0, 7, 7], [0, 8, 15, 7]],
    &[[0, 0, 10, 7], [11, 0, 4, 7], [0, 8, 4, 7], [5, 8, 10, 7]],
];
const STRATA: [Stones; 3] = [
    &[[0, 0, 10, 4], [11, 0, 5, 4], [0, 5, 5, 5], [6, 5, 9, 5], [0, 11, 15, 4]],
    &[[0, 0, 15, 4], [0, 5, 9, 5], [10, 5, 5, 5], [0, 11, 6, 4], [7, 11, 8, 4]],
    &[[0, 0, 6, 4], [7, 0, 8, 4], [0, 5, 15, 5], [0, 11, 10, 4], [11, 11, 4, 4]],
];

pub(crate) fn frames(theme: &Theme) -> Vec<Picture> {
    let mut frames: Vec<_> = (0..48).map(|index| ground(theme, index % 16, index / 16)).collect();
    frames.extend((0..12).map(|index| cap(theme, index & 1 != 0, index & 2 != 0, index / 4)));
    frames.extend([(15, 0), (15, 15), (0, 15), (0, 0)].map(|corner| inner_corner(theme, corner)));
    frames.extend((0..4).map(|index| plank(theme, index & 1 != 0, index & 2 != 0)));
    frames.extend((0..4).map(|phase| water(theme, Some(phase))));
    frames.push(water(theme, None));
    frames.push(items::raw("spikes")[0].grounded(16, 16).outlined());
    frames.extend((0..3).map(|variant| shallow(theme, variant)));
    frames.extend(items::raw("buried").iter().map(|thing| {
        let mut tile = Picture::from_fn(16, 16, |_, _| theme.ground[4]);
        tile.stamp(&thing.repainted(|_, _, ink| mix(ink, theme.ground[4], 0.55)), 2, 3);
        tile
    }));
    frames
}

/// How far a point lies inside the tile from its open sides, with the corners between them rounded.
pub(crate) fn depth(open: usize, x: i32, y: i32) -> i32 {
    let from = |side, distance: i32| if open & side != 0 { distance } else { 99 };
    let (across, down) =
        (from(LEFT, x).min(from(RIGHT, 15 - x)), from(TOP, y).min(from(BOTTOM, 15 - y)));
    across.min(down).min(across + down - 2)
}

fn stones(theme: &Theme, variant: usize) -> Stones {
    match theme.place {
        Place::Sky | Place::Neutral => BRICKS[variant],
        Place::Desert => STRATA[variant],
        _ => COBBLES[variant],
    }
}

/// Ground one tile in from an edge, between the lit stones and the dark.
fn shallow(theme: &Theme, variant: usize) -> Picture {
    let mut tile = Picture::from_fn(16, 16, |_, _| theme.ground[4]);
    for (index, &[x, y, width, height]) in stones(theme, variant).iter().enumerate() {
        let body = mix(theme.ground[3], theme.ground[4], [0.0, 0.25, 0.5][(index + variant) % 3]);
        tile.rounded(x, y, width, height, body);
        tile.rect(x + 1, y, width - 2, 1, mix(body, theme.ground[2], 0.35));
    }
    tile
}

/// Stones, lit by the `depth` of each point under the open air.
pub(crate) fn stonework(theme: &Theme, variant: usize, depth: impl Fn(i32, i32) -> i32) -> Picture {
    let shades = theme.ground;
    let mut tile = Picture::from_fn(16, 16, |x, y| {
        shades[if depth(x, y) < 11 + scatter(x / 2, y / 2, 3) { 3 } else { 4 }]
    });
    for (index, &[x, y, width, height]) in stones(theme, variant).iter().enumerate() {
        // Stones fade with depth, which leaves the eye on the edges that matter to a player.
        let shade = match depth(x + width / 2, y + height / 2) {
            ..=7 => 1,
            8..=15 => 2,
            _ if (index + variant) % 3 == 1 => 3,
            _ => continue,
        };
        let body = if shade == 3 { mix(shades[3], shades[4], 0.35) } else { shades[shade] };
        tile.rounded(x, y, width, height, body);
        if shade < 3 {
            tile.rect(x + 1, y, width - 2, 1, shades[shade - 1]);
            tile.rect(x + 1, y + height - 1, width - 2, 1, shades[shade + 1]);
        }
    }
    tile
}

fn ground(theme: &Theme, open: usize, variant: usize) -> Picture {
    let tile = stonework(theme, variant, |x, y| depth(open, x, y));
    tile.repainted(|x, y, ink| match depth(open, x, y) {
        ..0 => CLEAR,
        0 => OUTLINE,
        1 if open & BOTTOM != 0 && y > 12 => theme.ground[3],
        _ => ink,
    })
}

fn inner_corner(theme: &Theme, (corner_x, corner_y): (i32, i32)) -> Picture {
    let mut tile =
        Picture::from_fn(16, 16, |x, y| match (x - corner_x).abs() + (y - corner_y).abs() {
            0 => OUTLINE,
            1..=8 => theme.ground[3],
            _ => CLEAR,
        });
    let (x, y) = (corner_x.clamp(1, 10), corner_y.clamp(1, 11));
    tile.rounded(x, y, 5, 4, theme.ground[2]);
    tile.rect(x + 1, y, 3, 1, theme.ground[1]);
    tile
}

/// The ink of a cap in column `x`, `y` pixels under the surface and `depth` from the open air.
pub(crate) fn turf(theme: &Theme, variant: usize, (x, y): (i32, i32), depth: i32) -> Ink {
    let hem: &[u8; 16] = match theme.place {
        Place::Meadow => b"5676545665456765",
        Place::Cave => b"3447743345433643",
        Place::Desert => b"5556666555444455",
        Place::Snow => b"5677765556788765",
        Place::Sky | Place::Neutral => b"4444444444444444",
    };
    let [light, body, shade, line] = theme.surface;
    let hem = i32::from(hem[(x as usize + variant * 5) % 16] - b'0');
    match depth {
        ..0 => CLEAR,
        _ if y > hem + 1 => CLEAR,
        0 => OUTLINE,
        _ if y == hem + 1 => line,
        _ if y == hem => shade,
        1 => light,
        2 if scatter(x / 2, variant as i32, 2) == 0 => light,
        _ => body,
    }
}

fn cap(theme: &Theme, left: bool, right: bool, variant: usize) -> Picture {
    let open = TOP | if left { LEFT } else { 0 } | if right { RIGHT } else { 0 };
    let [_, body, shade, _] = theme.surface;
    let mut cap = Picture::from_fn(16, 16, |x, row| {
        turf(theme, variant, (x, row - CAP_RISE), depth(open, x, row - CAP_RISE))
    });
    if matches!(theme.place, Place::Meadow | Place::Cave) {
        for &(x, height) in [&[(4, 2), (6, 3)][..], &[(11, 2)], &[]][variant] {
            cap.rect(x, CAP_RISE - height, 1, height, if height > 2 { body } else { shade });
        }
    }
    cap
}

fn plank(theme: &Theme, left: bool, right: bool) -> Picture {
    let [light, body, shade] = theme.plank;
    let (start, end) = (if left { 1 } else { -1 }, if right { 15 } else { 17 });
    let mut plank = Picture::new(16, 16);
    plank.rect(start, 1, end - start, 4, body);
    plank.rect(start, 1, end - start, 1, light);
    plank.rect(start, 4, end - start, 1, shade);
    plank.rect(7, 2, 1, 2, shade);
    plank.rect(3, 2, 2, 1, light);
    for (_, x) in [(left, 3), (right, 11)].into_iter().filter(|(end, _)| *end) {
        plank.rect(x, 5, 2, 3, shade);
    }
    plank.outlined()
}

/// The surface at one of four moments, or the depths.
fn water(theme: &Theme, phase: Option<i32>) -> Picture {
    let [foam, body, deep] = theme.water;
    Picture::from_fn(16, 16, |x, y| {
        let Some(phase) = phase else {
            return if [(3, 1), (11, 3)].contains(&(y, x / 4)) {
                mix(deep, body, 0.4)
            } else {
                deep
            };
        };
        match y - i32::from(b"3333444555544433"[((x + phase * 4) % 16) as usize] - b'0') {
            ..0 => CLEAR,
            0 => foam,
            1 => mix(foam, body, 0.6),
            2..=6 | 8 => body,
            _ => deep,
        }
    })
}

/// Three floating tiles of the hopping game, 24×32, seen from above and behind.
pub(crate) fn islands(theme: &Theme) -> Vec<Picture> {
    let [light, body, shade, line] = theme.surface;
    let island = |variant: i32| {
        let mut island = Picture::new(24, 32);
        for x in 1..23 {
            let length = 4 + (11 - i32::abs(x - 11)).min(7) * 2 / 3 + scatter(x / 3, variant, 3);
            island.rect(x, 19, 1, length, theme.ground[1 + (x / 8) as usize]);
            island.rect(x, 17 + length, 1, 2, theme.ground[3 + (x / 14) as usize]);
            island.rect(x, 19, 1, 3 + scatter(x / 2, variant, 2), line);
        }
        island.rounded(1, 3, 22, 19, shade);
        island.rounded(1, 1, 22, 19, light);
        island.rounded(2, 2, 21, 18, body);
        for tuft in 0..4 {
            let (x, y) = (
                3 + tuft % 2 * 9 + scatter(tuft, variant, 6),
                4 + tuft / 2 * 8 + scatter(variant, tuft, 5),
            );
            let ink = if tuft == variant { light } else { mix(body, shade, 0.6) };
            [(0, 0), (1, 1), (2, 0)]
                .into_iter()
                .for_each(|(dx, dy)| island.set(x + dx, y + dy, ink));
        }
        if variant == 2 {
            let petal = if theme.place == Place::Meadow { ink('w') } else { shade };
            [(4, 3), (3, 4), (5, 4), (4, 5)]
                .into_iter()
                .for_each(|(x, y)| island.set(x + 13, y + 1, petal));
            island.set(17, 5, if theme.place == Place::Meadow { ink('p') } else { light });
        }
        island.outlined()
    };
    (0..3).map(island).collect()
}
