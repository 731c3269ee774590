//! The levels at the edges of the expressive range, side by side.

use image::{RgbaImage, imageops};
use leapgen_core::{DVec2, Error};
use leapgen_io::{PictureOptions, draw_level};
use leapgen_motion::Level;

use super::page::{INK, LEFT, Page};
use super::{Measures, Metric, Subject};

/// How much of a long level is shown, in tiles: along a wide one, and up a tall one.
const SHOWN: DVec2 = DVec2::new(165.0, 42.0);
const CAPTION: f64 = 32.0;
const GAP: f64 = 16.0;
const HIGHEST: f64 = 680.0;

pub(super) struct ContactSheet<'a> {
    prints: Vec<Print<'a>>,
    columns: usize,
    cell: DVec2,
}

struct Print<'a> {
    level: &'a Measures,
    reason: String,
    name: String,
    picture: RgbaImage,
}

impl<'a> ContactSheet<'a> {
    pub(super) fn new(
        subject: &Subject,
        levels: &'a [Measures],
        axes: [Metric; 2],
        width: f64,
    ) -> Result<Self, Error> {
        let mut sheet = Self { prints: Vec::new(), columns: 1, cell: DVec2::ZERO };
        for (level, reason) in choose(levels, axes) {
            let whole = subject.level(level.seed)?;
            let size = whole.area().size();
            let (shown, columns) = match size.x >= size.y {
                true => {
                    (size.with_x(size.x.min(SHOWN.x)), if size.x > SHOWN.x / 2.0 { 1 } else { 2 })
                }
                false => (size.with_y(size.y.min(SHOWN.y.max(3.0 * size.x))), 6),
            };
            // The first level sets the columns.
            sheet.columns = if sheet.prints.is_empty() { columns } else { sheet.columns };
            let room = DVec2::new((width + GAP) / sheet.columns as f64 - GAP, HIGHEST);
            let picture = thumbnail(whole, shown, (room / shown).min_element())?;
            sheet.cell =
                sheet.cell.max(DVec2::new(room.x, f64::from(picture.height()) + CAPTION) + GAP);
            sheet.prints.push(Print { level, reason, name: subject.name(level.seed), picture });
        }
        Ok(sheet)
    }

    pub(super) fn height(&self) -> f64 {
        self.prints.len().div_ceil(self.columns) as f64 * self.cell.y
    }

    pub(super) fn chosen(&self) -> impl Iterator<Item = (char, &Measures)> {
        ('A'..).zip(self.prints.iter().map(|print| print.level))
    }

    pub(super) fn draw(&self, page: &mut Page, corner: DVec2) {
        for ((at, print), letter) in self.prints.iter().enumerate().zip('A'..) {
            let at = corner
                + self.cell * DVec2::new((at % self.columns) as f64, (at / self.columns) as f64);
            page.badge(letter, at + DVec2::new(10.0, 14.0));
            page.text(&print.reason, at + DVec2::new(28.0, 12.0), LEFT, 15.0, INK);
            page.text(&print.name, at + DVec2::new(28.0, 27.0), LEFT, 15.0, INK);
            imageops::overlay(
                &mut page.picture,
                &print.picture,
                at.x as i64,
                (at.y + CAPTION) as i64,
            );
        }
    }
}

/// The lowest and highest level by each axis and by one more metric. None comes twice.
fn choose(levels: &[Measures], axes: [Metric; 2]) -> Vec<(&Measures, String)> {
    let third = [Metric::Density, Metric::Jumps, Metric::Linearity]
        .into_iter()
        .find(|it| !axes.contains(it));
    let mut chosen: Vec<(&Measures, String)> = Vec::new();
    for metric in axes.into_iter().chain(third) {
        for (sign, word) in [(1.0, "low"), (-1.0, "high")] {
            let free =
                levels.iter().filter(|level| chosen.iter().all(|it| it.0.seed != level.seed));
            let keyed = free.filter_map(|level| Some((sign * level.get(metric)?, level)));
            let extreme = keyed.min_by(|a, b| a.0.total_cmp(&b.0));
            chosen.extend(
                extreme.map(|(_, level)| {
                    (level, format!("{word} {}", metric.name().replace('_', " ")))
                }),
            );
        }
    }
    chosen
}

/// The bottom left `shown` tiles of a level, at `scale` pixels a tile.
fn thumbnail(mut level: Level, shown: DVec2, scale: f64) -> Result<RgbaImage, Error> {
    let end = level.area().min + shown;
    level.chunks.retain(|chunk| chunk.area().min.cmplt(end).all());
    let mut options = PictureOptions::default();
    let drawn = (2.0 * scale).clamp(1.0, 32.0).ceil();
    (options.scale, options.fold) = (Some(drawn as u32), false);
    let picture = draw_level(&level, options)?;
    let cut = (shown * drawn).as_uvec2().min(picture.dimensions().into());
    let start = imageops::crop_imm(&picture, 0, picture.height() - cut.y, cut.x, cut.y).to_image();
    let size = (cut.as_dvec2() * scale / drawn).max(DVec2::ONE).as_uvec2();
    Ok(imageops::resize(&start, size.x, size.y, imageops::FilterType::Triangle))
}
