//! Where the jumper's next platform may lie: the density, over a histogram of real draws.

use bevy_egui::egui::{Slider, Stroke, Ui};
use bevy_leapgen::data::rand::distr::Distribution;
use bevy_leapgen::data::{Error, seeded};
use bevy_leapgen::jumper::{Jumper, NextPosition};
use bevy_leapgen::motion::breathe;
use egui_plot::{Bar, BarChart, Line, LineStyle, Span, VLine};

use super::study::Study;
use super::{Playing, plot};
use crate::theme::{AMBER, BLUE, FAINT, RED, TEXT};

const HEIGHT: f32 = 140.0;
const DRAWS: u32 = 20_000;
const BINS: usize = 72;

pub(super) struct Density {
    /// Where the last platform is, from 0 at the left to 1 at the right.
    across: f64,
    /// The height at which the curves are read. `None` is the player's.
    height: Option<f64>,
    study: Study<(NextPosition, f64, f64), Picture>,
}

impl Default for Density {
    fn default() -> Self {
        Self { across: 0.35, height: None, study: Study::default() }
    }
}

struct Picture {
    next: NextPosition,
    last: f64,
    /// The middle of each bin, and the density of the draws in it.
    bins: Vec<[f64; 2]>,
    curve: Vec<[f64; 2]>,
}

impl Density {
    pub(super) fn show(&mut self, ui: &mut Ui, jumper: &Jumper, playing: Playing) {
        let shaft = f64::from(jumper.width);
        let own = playing.player.map_or(0.0, |player| (player.y.max(0.0) / 10.0).floor() * 10.0);
        let mut height = self.height.unwrap_or(own);
        let half = f64::from(jumper.platform_width.at(height)) / 2.0;
        let last = half + self.across * (shaft - 2.0 * half);
        let next = jumper.next_x(last, height).map(|next| (next, last, shaft));
        let refused = next.clone().err().map(Err);
        let answer = next.ok().and_then(|question| self.study.ask(question, draw));
        if let Some(picture) = plot::answered(ui, answer.or(refused.as_ref()), HEIGHT) {
            picture.show(ui, shaft);
        }
        plot::legend(
            ui,
            [
                (AMBER, "density"),
                (BLUE, "20,000 draws"),
                (RED, "dead zone"),
                (TEXT, "last platform"),
            ],
        );
        ui.horizontal(|ui| {
            ui.spacing_mut().slider_width = 72.0;
            ui.label("Last x").on_hover_text("Where the last platform is. Only the picture moves.");
            ui.add(Slider::new(&mut self.across, 0.0..=1.0).show_value(false));
            ui.label("Height").on_hover_text("The height at which the curves are read, in tiles.");
            if ui.add(Slider::new(&mut height, 0.0..=own.max(1000.0)).integer()).changed() {
                self.height = Some(height);
            }
            let mut follows = self.height.is_none();
            if ui.checkbox(&mut follows, "Live").on_hover_text("At the player's height").changed() {
                self.height = (!follows).then_some(height);
            }
        });
    }
}

async fn draw((next, last, shaft): (NextPosition, f64, f64)) -> Result<Picture, Error> {
    // A margin shows the draws that a plain Gaussian puts outside the shaft.
    let (left, span) = (-shaft / 10.0, shaft * 1.2);
    let step = span / BINS as f64;
    let mut bins: Vec<_> = (0..BINS).map(|bin| [left + (bin as f64 + 0.5) * step, 0.0]).collect();
    let mut rng = seeded(0, "histogram");
    for draw in 0..DRAWS {
        let bin = (next.sample(&mut rng) - left) / step;
        if let Some(bin) = bins.get_mut(bin as usize).filter(|_| bin >= 0.0) {
            bin[1] += 1.0 / f64::from(DRAWS) / step;
        }
        if draw % 256 == 0 {
            breathe().await;
        }
    }
    let places = (0..=400).map(|at| left + span * f64::from(at) / 400.0);
    Ok(Picture { next, last, bins, curve: places.map(|x| [x, next.density(x)]).collect() })
}

impl Picture {
    fn show(&self, ui: &mut Ui, shaft: f64) {
        let step = self.bins[1][0] - self.bins[0][0];
        plot::fixed("density", HEIGHT).include_y(0.0).show_grid(false).show(ui, |plot| {
            if let Some(zone) = self.next.dead_zone() {
                plot.span(Span::new("", zone).fill(RED.gamma_multiply(0.18)).border(Stroke::NONE));
            }
            let bar = |&[x, y]: &[f64; 2]| {
                Bar::new(x, y).width(step * 0.85).fill(BLUE.gamma_multiply(0.7))
            };
            plot.bar_chart(BarChart::new("draws", self.bins.iter().map(bar).collect()));
            plot.line(Line::new("density", self.curve.clone()).color(AMBER).width(1.8));
            plot.vline(VLine::new("last", self.last).color(TEXT).style(LineStyle::dashed_dense()));
            for side in [0.0, shaft] {
                plot.vline(VLine::new("side", side).color(FAINT));
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use bevy_leapgen::jumper::Strategy;
    use bevy_leapgen::motion::finish;
    use bevy_leapgen::prelude::Settings;

    use super::*;

    #[test]
    fn the_histogram_and_the_density_agree_for_every_strategy() {
        for &strategy in Strategy::ALL {
            let jumper = Jumper::default().with(|it| it.strategy = strategy);
            let next = jumper.next_x(5.0, 300.0).unwrap();
            let Picture { bins, curve, .. } = finish(draw((next, 5.0, 14.0))).unwrap();
            let left_of_last = |points: &[[f64; 2]]| {
                let left = points.iter().filter(|point| point[0] < 5.02).map(|point| point[1]);
                left.sum::<f64>() * (points[1][0] - points[0][0])
            };
            let (drawn, expected) = (left_of_last(&bins), left_of_last(&curve));
            assert!(
                drawn > 0.2 && (drawn - expected).abs() < 0.05,
                "{strategy:?}: {drawn}, {expected}"
            );
        }
    }
}
