//! A picture of a route, or of all that could be reached.

use std::sync::{Arc, Mutex};

use image::RgbaImage;
use leapgen_core::{Area, DVec2, Error, Rgb};
use leapgen_motion::{Run, finish};

use super::{Attempt, frame, marker};
use crate::PictureOptions;
use crate::picture::brush::{Brush, WHITE};
use crate::picture::{ROUTE, draw_level_with};

const REACHED: Rgb = Rgb::hex(0xffc400);
const AIM: Rgb = Rgb::hex(0x14a37f);
/// The ticks that are spent on what lies off the search's way.
const SURVEY: u64 = 3_000_000;

impl Attempt {
    /// A picture of the level with its route. With none, all that could be reached is yellow, the
    /// aim is green, and a cross marks where the search stopped.
    pub fn picture(&self, options: PictureOptions) -> Result<RgbaImage, Error> {
        let (mut level, controller) = (self.level.clone(), self.level.recipe.controller());
        let Some(chunk) = level.chunks.first_mut().map(Arc::make_mut) else {
            return draw_level_with(&level, options, &|_, _| {});
        };
        let reached = Mutex::new(self.reached.clone());
        if self.no_route.is_some() {
            let (course, mark) = (self.frame.course(chunk, controller.body()), marker(&reached));
            let chunks = [&course];
            let solver = self.frame.solver(controller, &chunks).watched_by(&mark).budget(SURVEY);
            finish(solver.survey(Run::new(chunk.start), chunk.exit));
        }
        let reached = reached.into_inner().unwrap_or_default();
        let highest = match &chunk.proof {
            Some(proof) => proof.reach.max.y,
            None => reached.iter().filter(|it| it.1).last().map_or(0.0, |it| f64::from(it.0.y + 1)),
        };
        frame::grow(chunk, Area { min: DVec2::ZERO, max: DVec2::Y * highest });
        let exit = chunk.exit;
        draw_level_with(&level, options, &|brush, window| {
            let Some(no_route) = self.no_route else { return };
            for cell in window.cells().filter(|&cell| reached.get(cell)).map(|it| it.as_dvec2()) {
                brush.faded(0.45).rect(cell.into(), (cell + 1.0).into(), REACHED);
            }
            if exit.overlaps(&window) {
                let (min, max) = (exit.min.max(window.min), exit.max.min(window.max));
                brush.faded(0.4).rect(min.into(), max.into(), AIM);
            }
            cross(brush, no_route.nearest);
        })
    }
}

fn cross(brush: &mut Brush<'_>, center: DVec2) {
    for (width, color) in [(0.4, WHITE), (0.22, ROUTE)] {
        for arm in [DVec2::new(0.55, 0.55), DVec2::new(0.55, -0.55)] {
            brush.line(&[(center - arm).into(), (center + arm).into()], width, color);
        }
    }
}
