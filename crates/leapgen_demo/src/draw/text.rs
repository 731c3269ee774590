//! Text in the demo's pixel font, and the frames that it stands in.

use bevy::prelude::*;
use image::RgbaImage;

use super::{Canvas, Layer, Sheet};

pub(crate) const WHITE: Color = Color::srgb_u8(0xff, 0xfa, 0xf0);
pub(crate) const GOLD: Color = Color::srgb_u8(0xff, 0xd4, 0x47);
pub(crate) const PALE: Color = Color::srgb_u8(0xc4, 0xbc, 0xe8);
pub(crate) const DARK: Color = Color::srgb_u8(0x2b, 0x1d, 0x3a);

/// The sheet holds this many plain glyphs, and then the same with an outline.
const GLYPHS: usize = 112;

/// How to write a line.
#[derive(Clone, Copy)]
pub(crate) struct Pen {
    colour: Color,
    size: f32,
    /// The share of the line that lies left of its position.
    align: f32,
    layer: Layer,
}

impl Pen {
    /// Centred on the screen layer, and outlined unless it is [`DARK`].
    pub const fn new(colour: Color) -> Self {
        Self { colour, size: 1.0, align: 0.5, layer: Layer::Screen }
    }

    pub const fn big(self) -> Self {
        Self { size: 2.0, ..self }
    }

    pub const fn left(self) -> Self {
        Self { align: 0.0, ..self }
    }

    pub const fn right(self) -> Self {
        Self { align: 1.0, ..self }
    }

    pub const fn in_world(self) -> Self {
        Self { layer: Layer::Effects, ..self }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Frame {
    Panel,
    Button,
    Chosen,
    KeyCap,
}

fn glyph(letter: char) -> usize {
    match letter {
        ' '..='~' => letter as usize - 32,
        '←' => 95,
        '→' => 96,
        '↑' => 97,
        '↓' => 98,
        _ => glyph('?'),
    }
}

pub(super) fn measure_glyphs(font: &RgbaImage) -> Vec<f32> {
    let width = |index| {
        let cell = Sheet::Font.rect(index).as_urect();
        let inked =
            |x: &u32| (cell.min.y..cell.max.y).any(|y| font.get_pixel(cell.min.x + x, y)[3] > 0);
        (0..cell.width()).rfind(inked).unwrap_or(3) as f32
    };
    (0..GLYPHS).map(width).collect()
}

impl Canvas {
    fn advance(&self, letter: char) -> f32 {
        self.sheets.glyph_widths.get(glyph(letter)).unwrap_or(&0.0) + 1.0
    }

    pub fn text_width(&self, text: &str) -> f32 {
        text.chars().map(|letter| self.advance(letter)).sum::<f32>() - 1.0
    }

    /// `at` is level with the middle of the capitals.
    pub fn text(&mut self, text: &str, at: Vec2, pen: Pen) {
        let first = if pen.colour == DARK { 0 } else { GLYPHS };
        let mut x = at.x - (self.text_width(text) * pen.size * pen.align).floor();
        for letter in text.chars() {
            if letter != ' ' {
                let centre = Vec2::new(x + 3.0 * pen.size, at.y + pen.size);
                let quad = self.sprite(pen.layer, Sheet::Font, first + glyph(letter), centre);
                quad.scale(Vec2::splat(pen.size)).tint(pen.colour);
            }
            x += self.advance(letter) * pen.size;
        }
    }

    /// Breaks text between words into lines no wider than `width`.
    pub fn wrap(&self, text: &str, width: f32) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if self.text_width(&format!("{line} {word}")) <= width => {
                    *line = format!("{line} {word}")
                }
                _ => lines.push(word.into()),
            }
        }
        lines
    }

    pub fn frame(&mut self, frame: Frame, area: Rect) {
        let slice = |rect: Rect, column: usize, row: usize| {
            let cuts = [rect.min, rect.min + 4.0, rect.max - 4.0, rect.max];
            Rect::new(cuts[column].x, cuts[row].y, cuts[column + 1].x, cuts[row + 1].y)
        };
        let (source, area) = (
            Sheet::Frames.rect(frame as usize),
            Rect::from_corners(area.min.floor(), area.max.floor()),
        );
        for (column, row) in (0..9).map(|index| (index % 3, index / 3)) {
            self.part(
                Layer::Screen,
                Sheet::Frames,
                slice(source, column, row),
                slice(area, column, row),
            );
        }
    }

    pub fn key_cap_width(&self, name: &str) -> f32 {
        (self.text_width(name) + 8.0).max(13.0)
    }

    /// `at` is the middle of its left edge.
    pub fn key_cap(&mut self, name: &str, at: Vec2) {
        let (at, width) = (at.floor(), self.key_cap_width(name));
        self.frame(Frame::KeyCap, Rect::new(at.x, at.y - 7.0, at.x + width, at.y + 8.0));
        self.text(name, Vec2::new(at.x + (width / 2.0).floor(), at.y), Pen::new(DARK));
    }
}
