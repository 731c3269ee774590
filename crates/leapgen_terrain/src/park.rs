//! Bringing the character to a standstill.

use std::iter::repeat_n;

use leapgen_core::{Chunk, DVec2, IVec2, Input, State, Status, Tile};
use leapgen_motion::{Controller, Run, Scene, breathe};

/// The longest that it is steered, and the longest that it then takes to stop, in seconds.
const PATIENCE: u32 = 4;
/// How far from the spot it may stop, in tiles.
const NEAR: f64 = 0.5;
/// How much higher or lower it may stop, in tiles: by the foot of a slope, but not by a row.
const STEP: f64 = 0.9;
/// The longest skid that room is made for, in tiles.
const LONGEST_SKID: f64 = 24.0;

/// The inputs that take `run` along its floor, and end with it standing still at `x`.
pub(crate) async fn park(
    controller: &dyn Controller,
    scene: Scene<'_>,
    mut run: Run,
    x: f64,
) -> Option<Vec<Input>> {
    let (height, mut toward) = (run.state.position.y, None);
    let (mut least, mut best) = (NEAR, None);
    for held in 0..(PATIENCE * controller.tick_rate()) as usize {
        let (end, ticks) = settle(controller, scene, run.clone()).await;
        let (short, is_level) = (x - end.position.x, (end.position.y - height).abs() < STEP);
        let input = *toward.get_or_insert(Input::new(short.signum() as i8, 0));
        if let Some(ticks) = ticks.filter(|_| is_level && short.abs() < least) {
            (least, best) = (short.abs(), Some((input, held, ticks)));
        }
        if short * f64::from(input.x) <= 0.0 || run.state.status != Status::Playing {
            break;
        }
        run.step(controller, scene, input);
    }
    let (input, held, ticks) = best?;
    Some(repeat_n(input, held).chain(repeat_n(Input::NONE, ticks)).collect())
}

/// Lets go of everything. Gives the last state, and the ticks up to one that changed nothing.
async fn settle(
    controller: &dyn Controller,
    scene: Scene<'_>,
    mut run: Run,
) -> (State, Option<usize>) {
    for ticks in 1..=(PATIENCE * controller.tick_rate()) as usize {
        let before = run.state;
        run.step(controller, scene, Input::NONE);
        if run.state.status != Status::Playing {
            break;
        } else if run.state.is_still_since(&before) {
            return (run.state, Some(ticks));
        } else if ticks % 32 == 1 {
            breathe().await;
        }
    }
    (run.state, None)
}

/// How a character runs and stops.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gait {
    /// Its top speed, in tiles a second.
    pub(crate) speed: f64,
    /// How far it slides on from that speed, in tiles.
    pub(crate) skid: f64,
    /// Whether it ever comes to a standstill.
    pub(crate) stops: bool,
}

pub(crate) async fn gait(controller: &dyn Controller) -> Gait {
    let (corner, size) = (IVec2::new(-8, -1), IVec2::new(256, 1));
    let mut floor = Chunk::new(corner, size);
    floor.tiles.fill(corner, size, Tile::Solid);
    let (chunks, mut run) = ([&floor], Run::new(controller.body().standing(DVec2::ZERO)));
    let mut speed = 0.0;
    for _ in 0..2 * controller.tick_rate() {
        let before = run.state.position.x;
        run.step(controller, Scene::new(&chunks), Input::RIGHT);
        speed = (run.state.position.x - before) * f64::from(controller.tick_rate());
        breathe().await;
    }
    let from = run.state.position.x;
    let (end, ticks) = settle(controller, Scene::new(&chunks), run).await;
    let skid = ticks.map_or(0.0, |_| (end.position.x - from).clamp(0.0, LONGEST_SKID));
    Gait { speed, skid, stops: ticks.is_some() }
}
