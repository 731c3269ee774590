//! Shapes, in coordinates of the caller's choosing with y up.

use leapgen_core::{Area, DVec2, Rgb};
use tiny_skia::{
    FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, Transform,
};

pub(crate) const INK: Rgb = Rgb::hex(0x1d1a2b);
pub(crate) const WHITE: Rgb = Rgb::hex(0xffffff);

type Point = (f64, f64);

/// `share` of the way from one colour to another.
pub(crate) fn mix(from: Rgb, to: Rgb, share: f64) -> Rgb {
    let channel =
        |from: u8, to: u8| (f64::from(from) * (1.0 - share) + f64::from(to) * share).round() as u8;
    Rgb(channel(from.0, to.0), channel(from.1, to.1), channel(from.2, to.2))
}

pub(crate) fn dark(color: Rgb, share: f64) -> Rgb {
    mix(color, INK, share)
}

pub(crate) fn light(color: Rgb, share: f64) -> Rgb {
    mix(color, WHITE, share)
}

/// Draws on a pixmap. It maps to pixels in `f64`, so that far-off chunks stay sharp.
pub(crate) struct Brush<'a> {
    pixmap: &'a mut Pixmap,
    origin: DVec2,
    scale: DVec2,
    opacity: f64,
    /// How much the picture will be widened when it is shown.
    stretch: f32,
}

impl<'a> Brush<'a> {
    /// A brush for which `window` fills the pixmap.
    pub(crate) fn over(pixmap: &'a mut Pixmap, window: Area) -> Self {
        let scale = DVec2::new(pixmap.width().into(), -f64::from(pixmap.height())) / window.size();
        Self {
            pixmap,
            origin: -window.min.with_y(window.max.y) * scale,
            scale,
            opacity: 1.0,
            stretch: 1.0,
        }
    }

    /// A brush for which `area` runs from 0 to 1.
    pub(crate) fn inside(&mut self, area: Area) -> Brush<'_> {
        let (origin, scale) = (self.origin + area.min * self.scale, self.scale * area.size());
        Brush { pixmap: self.pixmap, origin, scale, ..*self }
    }

    pub(crate) fn faded(&mut self, opacity: f64) -> Brush<'_> {
        Brush { pixmap: self.pixmap, opacity: self.opacity * opacity, ..*self }
    }

    /// A brush for which 0 to 1 becomes 0 to `size`, for a square that is shown at that size.
    pub(crate) fn stretched(&mut self, size: DVec2) -> Brush<'_> {
        Brush {
            pixmap: self.pixmap,
            scale: self.scale / size,
            stretch: (size.x / size.y) as f32,
            ..*self
        }
    }

    /// A rectangle on whole pixels, so that neighbours leave no seam.
    pub(crate) fn rect(&mut self, min: Point, max: Point, color: Rgb) {
        let ((left, bottom), (right, top)) = (self.pixel(min), self.pixel(max));
        if let Some(rect) =
            Rect::from_ltrb(left.round(), top.round(), right.round(), bottom.round())
            && rect.width() * rect.height() > 0.0
        {
            let paint = Paint { anti_alias: false, ..self.paint(color) };
            self.pixmap.fill_rect(rect, &paint, Transform::identity(), None);
        }
    }

    /// A rectangle whose corners are rounded by a share of its shorter side.
    pub(crate) fn rounded(&mut self, min: Point, max: Point, share: f32, color: Rgb) {
        let ((left, bottom), (right, top)) = (self.pixel(min), self.pixel(max));
        let radius = share * ((right - left) * self.stretch).min(bottom - top);
        let inset = radius / self.stretch;
        let mut path = PathBuilder::new();
        path.move_to(left + inset, top);
        for (from, corner, to) in [
            ((right - inset, top), (right, top), (right, top + radius)),
            ((right, bottom - radius), (right, bottom), (right - inset, bottom)),
            ((left + inset, bottom), (left, bottom), (left, bottom - radius)),
            ((left, top + radius), (left, top), (left + inset, top)),
        ] {
            path.line_to(from.0, from.1);
            path.quad_to(corner.0, corner.1, to.0, to.1);
        }
        self.fill(path.finish(), color);
    }

    pub(crate) fn oval(&mut self, (x, y): Point, (wide, high): Point, color: Rgb) {
        let ((left, bottom), (right, top)) =
            (self.pixel((x - wide, y - high)), self.pixel((x + wide, y + high)));
        self.fill(
            Rect::from_ltrb(left, top, right, bottom).and_then(PathBuilder::from_oval),
            color,
        );
    }

    pub(crate) fn polygon(&mut self, points: &[Point], color: Rgb) {
        self.fill(self.path(points), color);
    }

    pub(crate) fn line(&mut self, points: &[Point], width: f64, color: Rgb) {
        let width = (width * self.scale.abs().min_element()).max(0.8) as f32;
        let stroke = Stroke {
            width,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        if let Some(path) = self.path(points) {
            let paint = self.paint(color);
            self.pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
        }
    }

    fn fill(&mut self, path: Option<Path>, color: Rgb) {
        if let Some(path) = path {
            let paint = self.paint(color);
            self.pixmap.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
        }
    }

    fn path(&self, points: &[Point]) -> Option<Path> {
        let mut path = PathBuilder::new();
        for (x, y) in points.iter().map(|&point| self.pixel(point)) {
            if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
        }
        path.finish()
    }

    fn pixel(&self, point: Point) -> (f32, f32) {
        (self.origin + DVec2::from(point) * self.scale).as_vec2().into()
    }

    fn paint(&self, color: Rgb) -> Paint<'static> {
        let mut paint = Paint::default();
        paint.set_color_rgba8(color.0, color.1, color.2, (self.opacity * 255.0) as u8);
        paint
    }
}
