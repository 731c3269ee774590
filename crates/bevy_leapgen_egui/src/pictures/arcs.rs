//! The character's jumps, found by playing them with its own controller.

use bevy_egui::egui::{Color32, Ui};
use bevy_leapgen::data::{Chunk, DVec2, Error, IVec2, Input, Status, Tile, View};
use bevy_leapgen::motion::{AnyCharacter, Controller, Run, Scene, breathe};
use egui_plot::{Line, Points};

use super::study::Study;
use super::{Playing, plot};
use crate::theme::{self, AMBER, BLUE, FAINT, GREEN, RED, TEXT};

const HEIGHT: f32 = 150.0;
/// How far the floor reaches each way, in tiles.
const FLOOR: i32 = 4096;
/// The longest run-up or flight, in seconds. A jetpack would never come down.
const LONGEST: u32 = 40;
/// How long a tap holds jump, in seconds.
const TAP: f32 = 0.05;

/// One way to jump.
struct Manner {
    name: &'static str,
    color: Color32,
    runs_up: bool,
    /// The direction that is held in the air.
    steer: i8,
    holds_jump: bool,
}

const MANNERS: [Manner; 5] = [
    Manner { name: "running", color: BLUE, runs_up: true, steer: 1, holds_jump: true },
    Manner { name: "stalling", color: AMBER, runs_up: true, steer: 0, holds_jump: true },
    Manner { name: "turnaround", color: RED, runs_up: true, steer: -1, holds_jump: true },
    Manner { name: "standing", color: GREEN, runs_up: false, steer: 1, holds_jump: true },
    Manner { name: "tapped", color: FAINT, runs_up: true, steer: 1, holds_jump: false },
];

/// The body's place after each tick, from where it took off.
type Flight = Vec<[f64; 2]>;

#[derive(Default)]
pub(crate) struct Arcs(Study<AnyCharacter, (Vec<Flight>, u32)>);

impl Arcs {
    pub(crate) fn show(&mut self, ui: &mut Ui, character: &AnyCharacter, playing: Playing) {
        if playing.state.chunks().next().is_some_and(|chunk| chunk.view == View::Above) {
            theme::hint(ui, "A level seen from above has its movement on the Level tab.");
        }
        let answer = self.0.ask(character.clone(), fly_all);
        let Some((flights, tick_rate)) = plot::answered(ui, answer, HEIGHT + 38.0) else { return };
        let measured = playing.state.fit().map_or(&[][..], |fit| &fit.jumps);
        plot::fixed("arcs", HEIGHT).data_aspect(1.0).show(ui, |plot| {
            for (manner, flight) in MANNERS.iter().zip(flights).rev() {
                plot.line(Line::new(manner.name, flight.clone()).color(manner.color).width(2.0));
            }
            for (_, places) in measured {
                let places: Vec<[f64; 2]> = places.iter().map(DVec2::to_array).collect();
                plot.points(Points::new("", places).color(TEXT).radius(1.2));
            }
        });
        let dots = (!measured.is_empty()).then_some((TEXT, "measured"));
        plot::legend(ui, MANNERS.iter().map(|manner| (manner.color, manner.name)).chain(dots));
        let running = &flights[0];
        let high = running.iter().map(|point| point[1]).fold(0.0, f64::max);
        let (long, ticks) = (running[running.len() - 1][0], running.len() - 1);
        let seconds = ticks as f64 / f64::from(*tick_rate);
        let facts = format!("{high:.1} tiles high and {long:.1} long, and takes {seconds:.2} s");
        theme::hint(ui, format!("A running jump is {facts}."));
    }
}

async fn fly_all(character: AnyCharacter) -> Result<(Vec<Flight>, u32), Error> {
    let controller = character.controller()?;
    let (origin, size) = (IVec2::new(-FLOOR, -1), IVec2::new(2 * FLOOR, 1));
    let mut floor = Chunk::new(origin, size);
    floor.tiles.fill(origin, size, Tile::Solid);
    let mut flights = Vec::new();
    for manner in &MANNERS {
        flights.push(fly(&*controller, Scene::new(&[&floor]), manner).await);
    }
    Ok((flights, controller.tick_rate()))
}

async fn fly(controller: &dyn Controller, scene: Scene<'_>, manner: &Manner) -> Flight {
    let mut run = Run::new(controller.body().standing(DVec2::ZERO));
    let most = LONGEST * controller.tick_rate();
    for _ in 0..if manner.runs_up { most } else { 0 } {
        let speed = run.state.velocity.x;
        run.step(controller, scene, Input::RIGHT);
        if speed > 0.0 && run.state.velocity.x <= speed {
            break;
        }
        breathe().await;
    }
    let (start, mut flight) = (run.state.position, vec![[0.0, 0.0]]);
    let mut flown = false;
    for tick in 0..most {
        let is_tap = (tick as f32 + 0.5) / (controller.tick_rate() as f32) < TAP;
        let input =
            Input::new(manner.steer, 0).with(Input::JUMP, manner.holds_jump || tick == 0 || is_tap);
        run.step(controller, scene, input);
        flight.push((run.state.position - start).to_array());
        flown |= !run.state.grounded;
        // A controller may crouch before it leaves the ground, or never leave it.
        let over = run.state.grounded && (flown || tick > controller.tick_rate() / 2);
        if over || run.state.status != Status::Playing {
            break;
        }
        breathe().await;
    }
    flight
}

#[cfg(test)]
mod tests {
    use bevy_leapgen::motion::finish;
    use bevy_leapgen::prelude::{Platformer, Settings};

    use super::*;

    #[test]
    fn the_arcs_follow_the_character_and_differ_as_their_names_say() {
        for height in [2.0, 6.0] {
            let character = Platformer::default().with(|it| it.jump_height = height);
            let (flights, _) = finish(fly_all(character.into())).unwrap();
            let top = |of: usize| flights[of].iter().map(|point| point[1]).fold(0.0, f64::max);
            let end = |of: usize| flights[of].last().unwrap()[0];
            assert!((top(0) - f64::from(height)).abs() < 0.1, "{} for {height}", top(0));
            assert!(end(0) > end(3) && end(3) > end(1) && end(1) > 0.0 && end(2) < 0.0);
            assert!(top(4) < top(0) * 0.6);
        }
    }
}
