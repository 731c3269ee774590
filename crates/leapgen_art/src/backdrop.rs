//! Parallax layers, which tile from side to side.

use std::f32::consts::TAU;

use crate::ink::{CLEAR, Ink, ink, mix, rgb, scatter};
use crate::items;
use crate::picture::Picture;
use crate::theme::{Place, Theme};

pub(crate) const WIDTH: i32 = 512;
pub(crate) const HEIGHT: i32 = 160;

fn blank() -> Picture {
    Picture::new(WIDTH, HEIGHT).wrapping()
}

/// The sky, what hangs in it, and the far, middle and near land. The last row of land is one colour, to be drawn on down.
pub(crate) fn layers(theme: &Theme) -> Vec<Picture> {
    let [far, middle, near] = theme.distance;
    let haze = theme.sky[2];
    let land = match theme.place {
        Place::Meadow => {
            [peaks(far, haze, true), wooded(hills(middle, 84, 1), middle, 0, 14), bushes(near, 122)]
        }
        Place::Snow => [peaks(far, haze, true), firs(middle, 96, 1), firs(near, 128, 2)],
        Place::Desert => {
            [mesas(far, haze), hills(middle, 100, 2), wooded(hills(near, 128, 5), near, 3, 6)]
        }
        Place::Cave => {
            [columns(far, 60, 1), columns(middle, 100, 2), glowing(columns(near, 132, 3))]
        }
        Place::Sky => [isles(far), bushes(middle, 108), bushes(near, 134)],
        Place::Neutral => [peaks(far, haze, false), hills(middle, 92, 1), bushes(near, 126)],
    };
    [sky(theme), overhead(theme)].into_iter().chain(land).collect()
}

fn sky(theme: &Theme) -> Picture {
    Picture::from_fn(WIDTH, HEIGHT, |_, y| {
        // Neighbouring bands trade a line, which softens the step and still stretches to any width.
        let band =
            (y + [0, -2, 0, 0, 0, 0, 0, 0, 2, 0][(y % 10) as usize]).clamp(0, HEIGHT - 1) / 10;
        let share = (band as f32 / 6.0).min(2.0);
        if share < 1.0 {
            mix(theme.sky[0], theme.sky[1], share)
        } else {
            mix(theme.sky[1], theme.sky[2], share - 1.0)
        }
    })
}

pub(crate) fn cloud(size: i32, light: Ink, shade: Ink) -> Picture {
    let mut cloud = Picture::new(size * 7, size * 2 + 2);
    for (tenths, radius) in [(10, 5), (20, 9), (33, 13), (46, 9), (57, 6)] {
        let (x, radius) = (tenths * size / 10, radius * size / 10);
        cloud.oval(x, cloud.height - radius / 2, radius + 1, radius, shade);
        cloud.oval(x - 1, cloud.height - radius / 2 - 2, radius, radius - 1, light);
    }
    cloud.repainted(|_, y, ink| if y >= cloud.height - 2 { shade } else { ink })
}

fn overhead(theme: &Theme) -> Picture {
    let mut layer = blank();
    if theme.place == Place::Cave {
        for spike in 0..40 {
            let (x, length) = (spike * 13 + scatter(spike, 1, 8), 14 + scatter(spike, 2, 8).pow(2));
            (0..length).for_each(|y| {
                let half = (length - y) / 6 + (length - y).pow(2) / 500;
                layer.rect(x - half, y, half * 2 + 1, 1, theme.distance[1 + (spike % 2) as usize]);
            });
        }
        return layer;
    }
    if matches!(theme.place, Place::Snow | Place::Sky) {
        for star in 0..60 {
            let (x, y) = (
                scatter(star, 3, WIDTH),
                scatter(star, 4, if theme.place == Place::Snow { 120 } else { 50 }),
            );
            let (ink, reach) =
                ([255, 250, 240, 110 + scatter(star, 5, 140) as u8], i32::from(star % 9 == 0));
            layer.rect(x - reach, y, reach * 2 + 1, 1, ink);
            layer.rect(x, y - reach, 1, reach * 2 + 1, ink);
        }
    }
    if matches!(theme.place, Place::Snow | Place::Desert) {
        layer.oval(330, 56, 22, 22, [255, 250, 220, 40]);
        layer.oval(330, 56, 17, 17, [255, 250, 220, 80]);
        layer.oval(330, 56, 12, 12, rgb(0xfffbe0));
    }
    let light = mix(theme.sky[2], ink('w'), if theme.place == Place::Snow { 0.0 } else { 0.8 });
    let count = if matches!(theme.place, Place::Desert | Place::Snow) { 3 } else { 6 };
    for (x, y, size) in
        [(40, 72, 6), (210, 36, 7), (420, 84, 8), (120, 44, 11), (290, 70, 12), (450, 26, 6)]
            .into_iter()
            .take(count)
    {
        layer.stamp(&cloud(size, light, mix(light, theme.sky[1], 0.5)), x, y);
    }
    layer
}

/// A smooth height between about -1 and 1 that repeats over the layer's width.
fn swell(x: i32, seed: i32) -> f32 {
    let wave =
        |turns: i32| ((x * turns + scatter(seed, turns, WIDTH)) as f32 / WIDTH as f32 * TAU).sin();
    wave(2) * 0.5 + wave(3) * 0.4 + wave(5) * 0.25
}

fn hills(body: Ink, top: i32, seed: i32) -> Picture {
    let lit = mix(body, ink('l'), 0.3);
    let paint = |x, y: i32| match y - top - (swell(x, seed) * 14.0) as i32 {
        ..0 => CLEAR,
        0..=2 => lit,
        3..=6 if (x + y) % 2 == 0 => lit,
        _ => body,
    };
    Picture::from_fn(WIDTH, HEIGHT, paint).wrapping()
}

fn peaks(body: Ink, haze: Ink, snowy: bool) -> Picture {
    let mut layer = blank();
    for (summit, top) in [(150, 44), (400, 40), (60, 14), (250, 26), (330, 52), (470, 30)] {
        let (mut left, mut right, mut ridge) = (0_i32, 0, 0);
        for y in top..HEIGHT {
            left += [1, 1, 2, 0, 1][scatter(summit, y / 3, 5) as usize];
            right += [1, 1, 2, 0, 1][scatter(y / 3, summit, 5) as usize];
            ridge += scatter(summit + 1, y / 5, 3) - 1 + y % 3 / 2;
            for x in -left..=right {
                let capped = snowy && y < top + 14 + (x.rem_euclid(10) - 5).abs() + (44 - top) / 4;
                let rock = if capped { mix(body, ink('w'), 0.65) } else { mix(body, haze, 0.25) };
                let rock = if x > ridge { mix(rock, mix(body, ink('B'), 0.12), 0.7) } else { rock };
                layer.set(
                    summit + x,
                    y,
                    mix(rock, mix(body, haze, 0.55), ((y - 56) / 10).clamp(0, 6) as f32 / 6.0),
                );
            }
        }
    }
    layer.rect(0, HEIGHT - 30, WIDTH, 30, mix(body, haze, 0.55));
    layer
}

fn mesas(body: Ink, haze: Ink) -> Picture {
    let mut layer = blank();
    for (middle, top, mut half) in
        [(60, 44, 26), (118, 62, 5), (215, 70, 34), (350, 36, 16), (392, 56, 20), (462, 74, 4)]
    {
        for y in top..HEIGHT {
            half += if y > 92 { 2 } else { i32::from(scatter(middle, y, 6) == 0 || y < top + 2) };
            let rock = mix(body, haze, if y % 13 < 2 || y < top + 2 { 0.45 } else { 0.2 });
            layer.rect(middle - half, y, half * 2, 1, rock);
            layer.rect(middle + half / 3 + scatter(y / 6, middle, 3), y, half * 2 / 3, 1, body);
        }
    }
    layer.rect(0, 116, WIDTH, HEIGHT - 116, mix(body, haze, 0.3));
    layer
}

/// Stands silhouettes of a piece of scenery on the land's skyline.
fn wooded(land: Picture, body: Ink, scenery: usize, count: i32) -> Picture {
    let full = items::scenery().remove(scenery);
    let step = if scenery == 0 { 2 } else { 1 };
    let small = Picture::from_fn(full.width / step, full.height / step, |x, y| {
        full.get(x * step, y * step)
    });
    let shape = small.repainted(|_, _, leaf| mix(mix(body, ink('d'), 0.12), leaf, 0.1));
    let mut layer = blank();
    for index in 0..count {
        let x = index * WIDTH / count + scatter(index, count, 30);
        layer.stand(
            &shape,
            x,
            (0..HEIGHT).find(|&y| land.has(x, y)).unwrap_or(HEIGHT) + 2 + scatter(index, 2, 4),
        );
    }
    layer.stamp(&land, 0, 0);
    layer
}

fn bushes(body: Ink, top: i32) -> Picture {
    let mut layer = blank();
    for (row, shade) in [(0, mix(body, ink('w'), 0.12)), (14, body)] {
        for index in 0..32 {
            let (x, radius) =
                (index * 16 + scatter(index, row, 9), 9 + scatter(row + top, index, 7));
            let y = top + row + (swell(x, top) * 9.0) as i32;
            layer.oval(x, y, radius, radius - 1, mix(shade, ink('l'), 0.25));
            layer.oval(x + 1, y + 2, radius, radius - 1, shade);
            layer.rect(x - 16, y + 6, 32, (HEIGHT - y).max(0), shade);
        }
    }
    layer.rect(0, HEIGHT - 1, WIDTH, 1, body);
    layer
}

fn firs(body: Ink, top: i32, seed: i32) -> Picture {
    let mut layer = blank();
    for index in 0..64 / seed {
        let (x, height) =
            (index * 8 * seed + scatter(index, seed, 9), 12 * seed + scatter(seed, index, 16));
        let foot = top + (swell(x, seed) * 12.0) as i32;
        for y in 0..height {
            let half = y / 4 + y % 5 / 2;
            layer.rect(x - half, foot - height + y, half * 2 + 1, 1, body);
            layer.rect(
                x - half,
                foot - height + y,
                half * i32::from(y % 5 == 2),
                1,
                mix(body, ink('e'), 0.25),
            );
        }
        layer.rect(x - 16, foot, 32, HEIGHT - foot, body);
    }
    layer
}

fn columns(body: Ink, top: i32, seed: i32) -> Picture {
    let mut layer = blank();
    for index in 0..22 {
        let (x, tip) = (index * 23 + scatter(index, seed, 16), top - 40 + scatter(seed, index, 56));
        for y in tip..HEIGHT - 1 {
            let half = 1 + (y - tip) / 7 + (y - tip).pow(2) / 420 + scatter(y / 4, index, 2);
            layer.rect(x - half, y, half * 2, 1, body);
            layer.rect(x - half, y, 2 * i32::from(y < tip + 36), 1, mix(body, ink('b'), 0.1));
        }
    }
    layer.rect(0, HEIGHT - 8, WIDTH, 8, body);
    layer
}

fn glowing(mut layer: Picture) -> Picture {
    let crystal =
        items::raw("crystal")[0].repainted(|_, _, [red, green, blue, _]| [red, green, blue, 110]);
    (0..8).for_each(|index| {
        layer.stamp(&crystal, index * 64 + scatter(index, 8, 40), 126 + scatter(index, 9, 20))
    });
    layer
}

fn isles(body: Ink) -> Picture {
    let mut layer = blank();
    let lit = mix(body, ink('l'), 0.35);
    for (x, y, half) in [(70, 50, 30), (190, 76, 14), (300, 34, 20), (420, 66, 26)] {
        for dx in -half..=half {
            layer.rect(
                x + dx,
                y,
                1,
                3 + (half - i32::abs(dx)) * 3 / 4 + scatter(dx / 3, x, 6),
                body,
            );
        }
        for column in (-half / 2..=half / 2).step_by(6) {
            layer.rect(x + column, y - half / 2, 2, half / 2, body);
        }
        (0..5).for_each(|row| {
            layer.rect(
                x - half / 2 - 2 + row * 3,
                y - half / 2 - row,
                (half + 5 - row * 6).max(0),
                1,
                body,
            )
        });
        layer.rect(x - half, y, half * 2 + 1, 2, lit);
    }
    layer
}

/// The sea far below the hopping game, at two moments. It tiles both ways.
pub(crate) fn sea() -> Vec<Picture> {
    let moment = |phase: i32| {
        let mut sea = Picture::from_fn(128, 128, |x, y| {
            let wave = |a: i32, b: i32| ((x * a + y * b) as f32 / 128.0 * TAU).sin();
            rgb(if wave(1, 2) + wave(-1, 3) * 0.8 + wave(3, 1) * 0.4 > 0.55 {
                0x3c94dc
            } else {
                0x3688d4
            })
        })
        .wrapping();
        for index in 0..16 {
            let (x, y) = (
                index % 4 * 32 + scatter(index, 1, 24),
                index / 4 * 32 + 2 + scatter(index, 2, 26),
            );
            let (crest, foam) =
                ((index + phase) % 2, rgb(if index % 5 == 0 { 0xa8ecff } else { 0x62b8f0 }));
            sea.rect(x, y, 3 + crest, 1, foam);
            sea.rect(x - 2, y + 1, 2, 1, foam);
            sea.rect(x + 3 + crest, y + crest, 2, 1, foam);
        }
        sea
    };
    vec![moment(0), moment(1)]
}
