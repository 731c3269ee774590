//! A white page that takes rectangles and text.

use ab_glyph::{Font, FontRef, ScaleFont, point};
use image::{Pixel, Rgba, RgbaImage};
use leapgen_core::{DVec2, Rgb};

pub(super) const INK: Rgb = Rgb::hex(0x1d1a2b);
pub(super) const PAPER: Rgb = Rgb::hex(0xffffff);

/// Where text stands, as the share of it that lies left of its place.
pub(super) const LEFT: f64 = 0.0;
pub(super) const CENTER: f64 = 0.5;
pub(super) const RIGHT: f64 = 1.0;

/// Places are in pixels, with y down.
pub(super) struct Page {
    pub(super) picture: RgbaImage,
    font: FontRef<'static>,
}

impl Page {
    pub(super) fn new(width: u32, height: u32) -> Self {
        let font = FontRef::try_from_slice(epaint_default_fonts::HACK_REGULAR)
            .expect("the font is built in");
        Self { picture: RgbaImage::from_pixel(width, height, Rgba([255; 4])), font }
    }

    pub(super) fn rect(&mut self, min: DVec2, max: DVec2, color: Rgb) {
        for cell in (leapgen_core::Area { min: min.round(), max: max.round() }).cells() {
            self.dab(cell.x.into(), cell.y.into(), color, 1.0);
        }
    }

    /// Writes text whose baseline is at `at`.
    pub(super) fn text(&mut self, text: &str, at: DVec2, align: f64, size: f32, color: Rgb) {
        let font = self.font.clone().into_scaled(size);
        let width: f32 = text.chars().map(|letter| font.h_advance(font.glyph_id(letter))).sum();
        let mut x = (at.x - align * f64::from(width)).round() as f32;
        for id in text.chars().map(|letter| font.glyph_id(letter)) {
            if let Some(outline) =
                font.outline_glyph(id.with_scale_and_position(size, point(x, at.y.round() as f32)))
            {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, cover| {
                    self.dab(
                        corner.x as i64 + i64::from(x),
                        corner.y as i64 + i64::from(y),
                        color,
                        cover,
                    )
                });
            }
            x += font.h_advance(id);
        }
    }

    /// A letter on a dark square around `at`, which ties a level to its place in the heat map.
    pub(super) fn badge(&mut self, letter: char, at: DVec2) {
        self.rect(at - 11.0, at + 11.0, PAPER);
        self.rect(at - 10.0, at + 10.0, INK);
        self.text(&letter.to_string(), at + DVec2::Y * 6.0, CENTER, 18.0, PAPER);
    }

    fn dab(&mut self, x: i64, y: i64, color: Rgb, cover: f32) {
        if let (Ok(x), Ok(y)) = (x.try_into(), y.try_into())
            && let Some(pixel) = self.picture.get_pixel_mut_checked(x, y)
        {
            pixel.blend(&Rgba([color.0, color.1, color.2, (cover * 255.0) as u8]));
            pixel[3] = 255;
        }
    }
}
