//! The font, the logo, and the frames of panels, buttons and key caps.

use crate::ink::{CLEAR, OUTLINE, ink, rgb};
use crate::picture::{Picture, drawing};

const DRAWINGS: &str = include_str!("../drawings/font.txt");
const AROUND: [(i32, i32); 8] =
    [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)];

/// Cells of 8×12 from the space on: 112 plain, then 112 outlined.
pub(crate) fn font() -> Vec<Picture> {
    let groups = ["punctuation", "digits", "capitals", "brackets", "small", "signs"];
    let glyphs = groups.iter().flat_map(|group| drawing(DRAWINGS, group));
    let mut cells: Vec<_> = [Picture::new(1, 1)].into_iter().chain(glyphs).collect();
    cells.resize(112, Picture::new(1, 1));
    let plain: Vec<_> =
        cells.iter().map(|glyph| glyph.crop(-1, -1, 8, 12).repainted(|_, _, _| [255; 4])).collect();
    let outlined =
        plain.iter().map(|glyph| glyph.edged(OUTLINE, &AROUND).edged(OUTLINE, &[(0, -1)]));
    plain.iter().cloned().chain(outlined).collect()
}

/// The letters of the logo, 36×44 each, so that they can hop one after another.
pub(crate) fn logo() -> Vec<Picture> {
    let letter = |(index, small): (usize, &Picture)| {
        let blocky = Picture::from_fn(small.width * 3, 30, |x, y| small.get(x / 3, y / 3))
            .crop(-3, -3, 36, 44);
        // A pixel stays if most of its surroundings are filled, which rounds the corners and the stairs.
        let filled =
            |x, y| (0..25).filter(|i| blocky.has(x + i % 5 - 2, y + i / 5 - 2)).count() >= 13;
        let shape = Picture::from_fn(36, 44, |x, y| if filled(x, y) { OUTLINE } else { CLEAR });
        let [light, body, shade, side] =
            if index < 4 { ['l', 'y', 'o', 'O'] } else { ['l', 'h', 'g', 'G'] }.map(ink);
        let face = shape.repainted(|x, y, _| match y {
            _ if !shape.has(x, y - 1) => ink('w'),
            _ if !shape.has(x, y - 2) || !shape.has(x - 1, y) => light,
            ..=18 => body,
            19..=22 if (x + y) % 2 == 0 => body,
            _ => shade,
        });
        face.edged(side, &[(0, -1), (0, -2), (0, -3), (0, -4)]).edged(OUTLINE, &AROUND).outlined()
    };
    drawing(DRAWINGS, "logo").iter().enumerate().map(letter).collect()
}

/// Frames of 12×12 that stretch in nine slices: panel, button, chosen button, key cap.
pub(crate) fn frames() -> Vec<Picture> {
    let styles = [
        [0x8478b8, 0x3a2f5c, 0x2f2549],
        [0x7468a8, 0x554a88, 0x40366c],
        [0xfff3a8, 0xffd447, 0xe09a28],
        [0xffffff, 0xf4ece4, 0xa5a0b8],
    ];
    let frame = |[light, body, shade]: [u32; 3]| {
        let mut frame = Picture::new(12, 12);
        frame.rounded(1, 1, 10, 10, rgb(shade));
        frame.rounded(1, 1, 10, 8, rgb(light));
        frame.rect(1, 2, 10, 7, rgb(body));
        frame.outlined()
    };
    styles.map(frame).into()
}
