//! The tape: the route that a good player would take, and the keys for it.

use leapgen_core::{Chunk, Error, IVec2, Input, State, Status, Tape};
use leapgen_motion::{Controller, Run, Scene, breathe};

use crate::Hopper;
use crate::floor::{Floor, is_pause};
use crate::hop::Hop;

/// What a route is worth: prizes count for it, and turns and the outer lanes against it.
const PRIZE: f32 = 3.0;
const BOOST: f32 = 5.0;
const TURN: f32 = -1.0;
const OFF_CENTRE: f32 = -0.05;

/// A tap lasts for this much of a row.
const TAP: f64 = 0.3;

/// Above this speed, in tiles a second, the pilot brakes for a run of quick turns.
const BRISK: f32 = 3.5;

/// One hop of the route.
#[derive(Clone, Copy, Default)]
pub(crate) struct Leg {
    leap: IVec2,
    boosted: bool,
}

impl Leg {
    fn side(self) -> i8 {
        if self.boosted { 0 } else { self.leap.x as i8 }
    }
}

/// The best route from a tile to the last row, on a floor that is `columns` wide.
pub(crate) async fn route(floor: &Floor, columns: i32, start: IVec2) -> Vec<Leg> {
    let slot = |cell: IVec2| (cell.y * columns + cell.x) as usize;
    let mut best = vec![(0.0, None); floor.rows.len() * columns as usize];
    for y in (start.y..=floor.last()).rev() {
        let row = floor.row(y);
        for from in row.tiles.iter().map(|x| IVec2::new(x, y)) {
            let worth = |leap: IVec2| best[slot(from + leap)].0;
            let mut way: Option<(f32, Leg)> = None;
            match row.leap(from.x) {
                _ if row.risky.has(from.x) => {}
                Some(leap) => way = Some((worth(leap) + BOOST, Leg { leap, boosted: true })),
                None => {
                    for to in [0, -1, 1].into_iter().filter_map(|side| floor.hop(from, side)) {
                        let leap = to - from;
                        let worth = worth(leap) + TURN * leap.x.abs() as f32;
                        if way.is_none_or(|(most, _)| worth > most) {
                            way = Some((worth, Leg { leap, boosted: false }));
                        }
                    }
                }
            }
            let own = PRIZE * f32::from(row.taken.has(from.x))
                + OFF_CENTRE * (from.x - floor.width / 2).abs() as f32;
            best[slot(from)] = (own + way.map_or(0.0, |way| way.0), way.map(|way| way.1));
        }
        if is_pause(y) {
            breathe().await;
        }
    }
    let (mut legs, mut at) = (Vec::with_capacity(floor.rows.len()), start);
    while let Some(leg) = best[slot(at)].1 {
        legs.push(leg);
        at += leg.leap;
    }
    legs
}

/// Plays the route on `chunk` with the real step function, and keeps the inputs and the landings.
pub(crate) async fn record(
    hopper: &Hopper,
    controller: &dyn Controller,
    chunk: &Chunk,
    legs: &[Leg],
) -> Result<(Tape, Vec<State>), Error> {
    let (chunks, mut run) = ([chunk], Run::new(chunk.start));
    let mut tape = Vec::with_capacity(32 * legs.len());
    let mut landings = Vec::with_capacity(legs.len());
    for (index, leg) in legs.iter().enumerate() {
        let hop = Hop::read(&run.state);
        let throttle = throttle(hopper, &legs[index..], run.state.position.y);
        // This ends, since the hopper never stops, and lands or falls within a few rows.
        loop {
            let tapping = run.state.grounded || hop.along(run.state.position.y) < TAP;
            let input = Input::new(if tapping { leg.side() } else { 0 }, throttle);
            run.step(controller, Scene::new(&chunks), input);
            tape.push(input);
            if tape.len().is_multiple_of(32) {
                breathe().await;
            }
            if run.state.grounded || run.state.status != Status::Playing {
                break;
            }
        }
        if !run.state.grounded || Hop::read(&run.state).from != hop.from + leg.leap {
            let cause = format!("the hopper missed the hop from {} by {}", hop.from, leg.leap);
            return Err(Error::unlucky("movement", cause));
        }
        landings.push(run.state);
    }
    Ok((tape.into(), landings))
}

/// Speeds up one hop before a wide gap, and brakes for a slalom.
fn throttle(hopper: &Hopper, ahead: &[Leg], y: f64) -> i8 {
    let wide = |leg: &Leg| !leg.boosted && leg.leap.y > hopper.movement.rows(false);
    let sharp = |leg: &&Leg| leg.side() != 0 && leg.leap.y == 1;
    if ahead.iter().take(2).any(wide) {
        1
    } else if ahead.iter().take(3).take_while(sharp).count() >= 2 && hopper.speed.at(y) > BRISK {
        -1
    } else {
        0
    }
}
