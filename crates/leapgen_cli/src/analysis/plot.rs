//! The expressive range: a heat map of two metrics, and a histogram of each.

use image::RgbaImage;
use leapgen_core::{Area, DVec2, Error, Rgb};

use super::contact_sheet::ContactSheet;
use super::page::{CENTER, INK, LEFT, Page, RIGHT};
use super::{Measures, Metric, Subject, Summary};

const WIDTH: u32 = 1400;
const MARGIN: f64 = 40.0;
/// Where the charts end and the contact sheet begins.
const CHARTS_END: f64 = 640.0;
const BACKGROUND: Rgb = Rgb::hex(0xf1f2f7);
/// From few levels to many. Each is darker than the last, so that it reads in grey too.
const HEAT: [u32; 5] = [0xfde9a9, 0xf9a34a, 0xe0496a, 0x8a2a87, 0x2b1660];

pub(crate) fn plot(
    subject: &Subject,
    levels: &[Measures],
    across: Metric,
    up: Metric,
) -> Result<RgbaImage, Error> {
    let sheet = ContactSheet::new(subject, levels, [across, up], f64::from(WIDTH) - 2.0 * MARGIN)?;
    let mut page = Page::new(WIDTH, (CHARTS_END + sheet.height() + MARGIN / 2.0) as u32);
    page.text(&subject.title(levels.len()), DVec2::new(MARGIN, 44.0), LEFT, 28.0, INK);

    let frame = Area { min: DVec2::new(100.0, 100.0), max: DVec2::new(560.0, 560.0) };
    let (x, y) = (Axis::of(levels, across), Axis::of(levels, up));
    heat_map(&mut page, frame, levels, &x, &y);
    for (letter, level) in sheet.chosen() {
        if let Some((x, y)) = x.share(level).zip(y.share(level)) {
            page.badge(letter, place(frame, x, y));
        }
    }
    for (index, metric) in (0..).zip(Metric::all()) {
        let min =
            DVec2::new(700.0 + 350.0 * f64::from(index % 2), 100.0 + 178.0 * f64::from(index / 2));
        histogram(&mut page, Area { min, max: min + DVec2::new(300.0, 104.0) }, levels, metric);
    }
    sheet.draw(&mut page, DVec2::new(MARGIN, CHARTS_END));
    Ok(page.picture)
}

/// A range that holds a metric's values, and ends on round numbers.
struct Axis {
    metric: Metric,
    low: f64,
    step: f64,
    steps: u32,
}

impl Axis {
    fn of(levels: &[Measures], metric: Metric) -> Self {
        let (min, max) = Summary::of(levels, metric).map_or((0.0, 1.0), |it| (it.min, it.max));
        let least = if metric == Metric::Jumps { 1.0 } else { 0.001 };
        let rough = ((max - min) / 4.0).max(least);
        let power = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .map(|it| it * power)
            .into_iter()
            .find(|&it| it >= rough)
            .unwrap_or(10.0 * power);
        let low = (min / step + 1e-9).floor() * step;
        Self { metric, low, step, steps: (((max - low) / step - 1e-9).ceil() as u32).max(1) }
    }

    /// How far along the axis a level lies, from 0 to 1.
    fn share(&self, level: &Measures) -> Option<f64> {
        Some((level.get(self.metric)? - self.low) / (self.step * f64::from(self.steps)))
    }

    fn bin(&self, level: &Measures, bins: usize) -> Option<usize> {
        Some(((self.share(level)? * bins as f64 + 1e-9) as usize).min(bins - 1))
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10() - 1e-9).ceil().max(0.0) as usize;
        (0..=self.steps).map(move |at| {
            let value = self.low + self.step * f64::from(at);
            (f64::from(at) / f64::from(self.steps), format!("{value:.decimals$}"))
        })
    }

    fn draw_below(&self, page: &mut Page, frame: Area) {
        for (share, label) in self.ticks() {
            let at = place(frame, share, 0.0);
            page.rect(at - DVec2::X, at + DVec2::Y * 5.0, INK);
            page.text(&label, at + DVec2::Y * 22.0, CENTER, 15.0, INK);
        }
    }
}

/// The point at shares of a frame, from its bottom left.
fn place(frame: Area, x: f64, y: f64) -> DVec2 {
    frame.min + frame.size() * DVec2::new(x, 1.0 - y)
}

fn heat_map(page: &mut Page, frame: Area, levels: &[Measures], x: &Axis, y: &Axis) {
    let bins = (levels.len().isqrt() * 3 / 4).clamp(8, 40);
    let mut counts = vec![0_u32; bins * bins];
    for (column, row) in levels.iter().filter_map(|it| x.bin(it, bins).zip(y.bin(it, bins))) {
        counts[row * bins + column] += 1;
    }
    let most = counts.iter().copied().max().unwrap_or_default().max(1);
    page.rect(frame.min, frame.max, BACKGROUND);
    for (at, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
        let corner = |right, up| {
            place(
                frame,
                (at % bins + right) as f64 / bins as f64,
                (at / bins + up) as f64 / bins as f64,
            )
        };
        page.rect(corner(0, 1), corner(1, 0), heat(f64::from(count) / f64::from(most)));
    }

    x.draw_below(page, frame);
    page.text(&x.metric.label(), place(frame, 0.5, 0.0) + DVec2::Y * 50.0, CENTER, 18.0, INK);
    for (share, label) in y.ticks() {
        let at = place(frame, 0.0, share);
        page.rect(at - DVec2::new(5.0, 1.0), at, INK);
        page.text(&label, at + DVec2::new(-14.0, 5.0), RIGHT, 15.0, INK);
    }
    page.text(&y.metric.label(), DVec2::new(MARGIN, frame.min.y - 16.0), LEFT, 18.0, INK);

    let key = Area { min: frame.min.with_x(frame.max.x + 22.0), max: frame.max + DVec2::X * 38.0 };
    for step in (0..100).map(f64::from) {
        page.rect(
            place(key, 0.0, (step + 1.0) / 100.0),
            place(key, 1.0, step / 100.0),
            heat(step / 99.0),
        );
    }
    page.text("levels", key.min - DVec2::Y * 16.0, LEFT, 15.0, INK);
    for (share, count) in [(0.0, 0), (1.0, most)] {
        page.text(
            &count.to_string(),
            place(key, 1.4, share) + DVec2::Y * (12.0 * share),
            LEFT,
            15.0,
            INK,
        );
    }
}

fn heat(share: f64) -> Rgb {
    let at = share.clamp(0.0, 1.0) * (HEAT.len() - 1) as f64;
    let index = (at as usize).min(HEAT.len() - 2);
    let (from, to) = (Rgb::hex(HEAT[index]), Rgb::hex(HEAT[index + 1]));
    let mix = |from: u8, to: u8| {
        (f64::from(from) + (f64::from(to) - f64::from(from)) * (at - index as f64)) as u8
    };
    Rgb(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

fn histogram(page: &mut Page, frame: Area, levels: &[Measures], metric: Metric) {
    let axis = Axis::of(levels, metric);
    // Bins of whole numbers must hold equally many, or the bars would be jagged.
    let fits = |parts: &u32| metric != Metric::Jumps || axis.step % f64::from(*parts) == 0.0;
    let bins = (axis.steps * (1..=5).rfind(fits).unwrap_or(1)) as usize;
    let mut counts = vec![0_u32; bins];
    levels.iter().filter_map(|level| axis.bin(level, bins)).for_each(|bin| counts[bin] += 1);
    let most = f64::from(counts.iter().copied().max().unwrap_or_default().max(1));
    page.rect(frame.min, frame.max, BACKGROUND);
    for (bin, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
        let top =
            place(frame, bin as f64 / bins as f64, (0.94 * f64::from(count) / most).max(0.01));
        page.rect(
            top + DVec2::X,
            place(frame, (bin + 1) as f64 / bins as f64, 0.0),
            Rgb::hex(HEAT[3]),
        );
    }
    axis.draw_below(page, frame);
    let mean = Summary::of(levels, metric)
        .map_or("none".into(), |it| format!("mean {}", metric.show(it.mean)));
    page.text(&metric.label(), frame.min - DVec2::Y * 10.0, LEFT, 18.0, INK);
    page.text(&mean, place(frame, 1.0, 1.0) - DVec2::Y * 10.0, RIGHT, 15.0, INK);
}
