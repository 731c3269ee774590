//! Bringing the character to a standstill.

use std::iter::repeat_n;

use leapgen_core::{Input, State, Status};

use crate::{Controller, Run, Scene, breathe};

/// The longest that it is steered, and the longest that it then takes to stop, in seconds.
const PATIENCE: u32 = 4;
/// How far from the spot it may stop, in tiles.
const NEAR: f64 = 0.5;
/// How far from the spot most characters stop after a second try, in tiles.
pub(super) const EXACT: f64 = 0.02;
/// How much higher or lower it may stop, in tiles: by the foot of a slope, but not by a row.
const STEP: f64 = 0.9;

/// The inputs that take `run` along its floor, and end with it standing still at `x`. Coming to a
/// stop from a run is coarse, so one more tap may follow.
pub async fn park(
    controller: &dyn Controller,
    scene: Scene<'_>,
    mut run: Run,
    x: f64,
) -> Option<Vec<Input>> {
    let mut tape = park_once(controller, scene, run.clone(), x).await?;
    tape.iter().for_each(|&input| run.step(controller, scene, input));
    if (run.state.position.x - x).abs() > EXACT {
        tape.extend(park_once(controller, scene, run, x).await?);
    }
    Some(tape)
}

/// The same with one press of a direction.
pub(super) async fn park_once(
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
pub(super) async fn settle(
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
