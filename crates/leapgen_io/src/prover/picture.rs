//! A picture of a route, or of all that could be reached.

use std::sync::{Arc, Mutex};

use image::RgbaImage;
use leapgen_core::{Area, Chunk, DVec2, Error, Grid, Rgb};
use leapgen_motion::{Run, finish, simulated_ticks};

use super::{Attempt, Reached, frame};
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
        let mut level = self.level.clone();
        let Some(chunk) = level.chunks.first_mut().map(Arc::make_mut) else {
            return draw_level_with(&level, options, &|_, _| {});
        };
        let reached = if self.no_route.is_some() { self.explore(chunk) } else { Grid::default() };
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

    /// The cells that the search came to, and those that can be reached from its floors.
    fn explore(&self, chunk: &Chunk) -> Grid<bool> {
        let (controller, reached) =
            (self.level.recipe.controller(), Mutex::new(self.reached.clone()));
        let (course, mark) =
            (self.frame.course(chunk, controller.body()), Reached::marker(&reached));
        let chunks = [&course];
        // Time need not be told apart as finely as for a route.
        let solver = self.frame.solver(controller, &chunks).foresight(3.0).watched_by(&mark);
        let (end, mut floors) = (simulated_ticks() + SURVEY, Vec::<Area>::new());
        for &state in self.reached.stands.iter().rev() {
            let left = end.saturating_sub(simulated_ticks());
            let feet = controller.body().area(state.position).grown(0.25);
            if left > 0 && !floors.iter().any(|floor| floor.grown(0.01).overlaps(&feet)) {
                let survey = finish(solver.budget(left).survey(Run::new(state), chunk.exit));
                floors.extend(survey.places.iter().map(|place| place.floor));
            }
        }
        reached.lock().map(|it| it.cells.clone()).unwrap_or_default()
    }
}

fn cross(brush: &mut Brush<'_>, center: DVec2) {
    for (width, color) in [(0.4, WHITE), (0.22, ROUTE)] {
        for arm in [DVec2::new(0.55, 0.55), DVec2::new(0.55, -0.55)] {
            brush.line(&[(center - arm).into(), (center + arm).into()], width, color);
        }
    }
}
