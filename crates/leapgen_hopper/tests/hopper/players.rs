//! Models of people, who take their own way and whose timing is off.

use leapgen_core::{IVec2, Input, Status, seeded};
use leapgen_motion::{Level, Run, Scene};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::track::{boosts, cell, chunks, hopper, recipe};

/// Plays a level by taps that are up to `error` ticks early or late, and never brakes. With
/// `wander` it takes any way that it sees, and otherwise goes straight where it can.
/// Gives the seconds until it fell, or `None` if it got through.
fn play(level: &Level, error: i32, wander: bool) -> Option<u64> {
    let (chunks, rng) = (chunks(level), &mut seeded(level.seed, "player"));
    let (scene, boosts, hopper) = (Scene::new(&chunks), boosts(&chunks), hopper(&level.recipe));
    let boost = |at| boosts.iter().find(|it| it.0 == at);
    let end = level.area().max.y as i32 - 1;
    // Each hop: the row where it starts, its leap, and where its tap begins.
    let (mut plan, mut at) = (Vec::new(), cell(chunks[0].start.position));
    while at.y < end {
        let hop = |x| (1..4).map(|y| IVec2::new(x, y)).find(|to| scene.tile(at + to).is_floor());
        let fine = |to: &IVec2| {
            to.as_vec2().length() <= hopper.max_hop.at(at.y.into()) + 1e-3
                && boost(at + to).is_none_or(|it| !it.2)
        };
        let ways: Vec<_> = [0, -1, 1].into_iter().filter_map(hop).filter(fine).collect();
        let thrown = boost(at).map(|it| it.1);
        let leap =
            thrown.or(if wander { ways.choose(rng) } else { ways.first() }.copied()).unwrap();
        if thrown.is_none() {
            let off = rng.random_range(-error..=error) + rng.random_range(-error..=error);
            let late = f64::from(hopper.speed.at(at.y.into())) * f64::from(off) / 120.0;
            plan.push((at.y, leap, f64::from(at.y) + 0.85 + late));
        }
        at += leap;
    }
    let (mut run, mut next) = (Run::new(chunks[0].start), 0);
    while run.state.position.y < f64::from(end) {
        let y = run.state.position.y;
        let wide = |it: &(i32, IVec2, f64)| it.1.y > 2 && (0.5..3.0).contains(&(y - it.0 as f64));
        let up = plan[next.max(2) - 2..].iter().take(4).any(wide);
        let tap = plan.get(next).filter(|it| it.2 <= y && run.state.held.x == 0);
        next += usize::from(tap.is_some());
        let input = Input::new(tap.map_or(0, |it| it.1.x as i8), up.into());
        let near = (y as usize / hopper.length as usize).max(1) - 1;
        let scene = Scene::new(&chunks[near..chunks.len().min(near + 3)]);
        run.step(level.recipe.controller(), scene, input);
        if run.state.status == Status::Dead {
            return Some(run.state.tick / 60);
        }
    }
    None
}

#[test]
fn a_player_who_takes_any_other_way_gets_through_too() {
    let recipe = recipe(|_| {});
    for seed in 0..30 {
        assert_eq!(play(&recipe.level(seed, 160).unwrap(), 0, true), None, "seed {seed}");
    }
}

#[test]
fn the_game_is_gentle_at_first_and_hard_after_a_few_minutes() {
    let recipe = recipe(|_| {});
    let levels: Vec<_> = (0..41).map(|seed| recipe.level(seed, 160).unwrap()).collect();
    let median = |error| {
        let lives = levels.iter().map(|level| play(level, error, false).unwrap_or(u64::MAX));
        let mut lives: Vec<_> = lives.collect();
        lives.sort_unstable();
        lives[lives.len() / 2]
    };
    // Taps that are off by 0.1 s and by 0.07 s, as standard deviations.
    let [clumsy, fair] = [15, 10].map(median);
    assert!((90..240).contains(&clumsy) && (200..420).contains(&fair), "{clumsy} {fair}");
}
