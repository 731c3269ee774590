//! Things and rests on a map or over the game, and a kind by itself.

use std::f64::consts::TAU;

use bevy_egui::egui::{Color32, Shape as Drawn, Stroke, Ui, vec2};
use bevy_leapgen::data::things::{Movement, Shape, Thing, ThingKind};
use bevy_leapgen::data::{Area, Chunk, DVec2, Rgb};

use super::sketch::Sketch;
use crate::theme::{BLUE, GREEN, RED, WELL};

/// The points of a thing's way, and of a round outline.
const WAY: u32 = 48;
const ROUND: u32 = 16;

/// The height of a kind's picture, and the ticks in a second of it.
const PREVIEW: f32 = 84.0;
const RATE: u32 = 60;

pub(crate) fn color(Rgb(red, green, blue): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

impl Sketch {
    fn near<'a>(&self, chunk: &'a Chunk) -> impl Iterator<Item = &'a Thing> {
        chunk.things.iter().filter(|thing| thing.sweep().overlaps(&self.seen))
    }

    /// A chunk's things where they are at a tick.
    pub(super) fn things(&self, chunk: &Chunk, tick: u64) {
        self.near(chunk).for_each(|thing| self.thing(thing, tick));
    }

    /// The way of each thing that moves, and the rests.
    pub(super) fn ways(&self, chunk: &Chunk, width: f32) {
        self.near(chunk).for_each(|thing| self.way(thing, width));
        let rests = chunk.proof.iter().flat_map(|proof| &proof.rests).map(|rest| rest.position);
        for rest in rests.filter(|&rest| self.seen.contains(rest)) {
            self.painter.circle(
                self.to_screen(rest),
                1.5 + width * 1.5,
                GREEN,
                Stroke::new(1.0, WELL),
            );
        }
    }

    /// The name of a thing that ever comes to a point.
    pub(super) fn name_at(chunk: &Chunk, point: DVec2) -> Option<&str> {
        let mut things = chunk.things.iter();
        things.find(|thing| thing.sweep().grown(0.3).contains(point)).map(|thing| &*thing.name)
    }

    fn thing(&self, thing: &Thing, tick: u64) {
        let strength = if thing.presence(tick, None).is_there() { 1.0 } else { 0.25 };
        let (center, half) = (thing.center(tick as f64), thing.size.as_dvec2() / 2.0);
        let corners: Vec<DVec2> = match thing.shape {
            Shape::Round => (0..ROUND)
                .map(|at| {
                    center + DVec2::from_angle(-TAU * f64::from(at) / f64::from(ROUND)) * half
                })
                .collect(),
            Shape::Bar => {
                let side =
                    (center - thing.position).normalize_or_zero().perp() * half.min_element();
                vec![thing.position + side, center + side, center - side, thing.position - side]
            }
            _ => {
                let Area { min, max } = Area::around(center, thing.size);
                vec![min, min.with_y(max.y), max, min.with_x(max.x)]
            }
        };
        let rim = if thing.role.is_deadly() { RED } else { Color32::TRANSPARENT };
        self.painter.add(Drawn::convex_polygon(
            corners.into_iter().map(|corner| self.to_screen(corner)).collect(),
            color(thing.color).gamma_multiply(strength),
            Stroke::new((self.scale() as f32 / 6.0).min(1.0), rim.gamma_multiply(strength)),
        ));
    }

    fn way(&self, thing: &Thing, width: f32) {
        let motion = &thing.motion;
        let ticks = match motion.movement {
            Movement::Still => return,
            Movement::Shot => motion.on.unwrap_or(motion.period).saturating_sub(1),
            _ => motion.period,
        };
        let tick =
            |at: u32| f64::from(ticks) * f64::from(at) / f64::from(WAY) - f64::from(motion.phase);
        let points: Vec<_> = (0..=WAY).map(|at| self.to_screen(thing.center(tick(at)))).collect();
        let stroke = Stroke::new(width, if thing.role.is_deadly() { RED } else { BLUE });
        // Legs, since a line that turns back on itself gets spikes.
        for leg in points.windows(2).filter(|leg| leg[0] != leg[1]) {
            self.painter.line_segment([leg[0], leg[1]], stroke);
        }
    }
}

/// A kind as it moves, on a grid of tiles. Ground has no picture.
pub(crate) fn preview(ui: &mut Ui, kind: &ThingKind) {
    if kind.ground.is_some() {
        return;
    }
    let thing = kind.thing("", RATE, (kind.period * RATE as f32) as u32);
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), PREVIEW));
    let sweep = thing.sweep().grown(0.5);
    let scale = (DVec2::new(rect.width().into(), PREVIEW.into()) / sweep.size()).min_element();
    ui.painter().rect_filled(rect, 3.0, WELL);
    let sketch = Sketch::upright(ui.painter(), rect, sweep.center(), scale.clamp(1.0, 24.0));
    for cell in sweep.cells().filter(|_| scale >= 5.0) {
        sketch.painter.circle_filled(sketch.to_screen(cell.as_dvec2() + 0.5), 0.7, Color32::GRAY);
    }
    sketch.way(&thing, 1.0);
    sketch.thing(&thing, (ui.input(|input| input.time) * f64::from(RATE)) as u64);
}
