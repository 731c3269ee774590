//! Boosts and prizes.

use std::collections::HashSet;

use leapgen_core::{IVec2, ItemKind, Settings, Status};
use leapgen_hopper::{Pattern, Special};
use leapgen_motion::{Run, Scene};

use crate::dead_ends::reached;
use crate::track::{boosts, cell, chunks, recipe};

pub fn pattern(picture: &str, place: Special) -> Pattern {
    Pattern::default().with(|it| {
        it.picture = picture.split(' ').map(String::from).collect();
        (it.place, it.probability) = (place, 1.0.into());
    })
}

#[test]
fn the_stock_boosts_cross_real_gaps_both_ways_and_risky_ones_are_rare() {
    let level = recipe(|_| {}).level(1, 300).unwrap();
    let chunks = chunks(&level);
    let is_tile = |cell| Scene::new(&chunks).tile(cell).is_floor();
    let (risky, plain): (Vec<_>, Vec<_>) = boosts(&chunks).into_iter().partition(|it| it.2);
    for &(at, leap, _) in &plain {
        assert_eq!([0, 1, 2, 3].map(|n| is_tile(at + leap / 3 * n)), [true, false, false, true]);
    }
    let leaps: HashSet<_> = plain.iter().map(|it| it.1.to_array()).collect();
    assert_eq!(leaps, [[0, 3], [3, 3], [-3, 3]].into());
    assert!(plain.iter().any(|one| plain.iter().any(|next| next.0 == one.0 + one.1)), "no chain");
    assert!(risky.iter().all(|&(at, leap, _)| !is_tile(at + leap)));
    assert!(risky.len() > 5 && risky.len() * 5 < plain.len(), "{} {}", risky.len(), plain.len());
}

#[test]
fn riding_any_boost_collects_its_arc_and_only_a_risky_one_drowns() {
    let level = recipe(|_| {}).level(2, 200).unwrap();
    for chunk in chunks(&level) {
        for (at, leap, risky) in boosts(&[chunk]) {
            let mut run = Run::new(leapgen_core::State::at_rest(at.as_dvec2() + 0.5));
            let scene = [chunk];
            while run.state.tick == 0 || !run.state.grounded && run.state.status != Status::Dead {
                run.step(level.recipe.controller(), Scene::new(&scene), Default::default());
            }
            assert_eq!(run.state.status == Status::Dead, risky);
            assert_eq!(cell(run.state.position), at + leap);
            let taken: Vec<_> =
                run.used.keys().flat_map(|&id| Scene::new(&scene).item(id)).collect();
            assert!(taken.iter().filter(|item| item.altitude > 0.0).count() >= 3);
            assert!(!risky || taken.iter().any(|item| item.kind == ItemKind::Treasure));
        }
    }
}

#[test]
fn a_designers_pattern_is_placed_at_every_match_on_a_route_and_nowhere_else() {
    for mirror in [false, true] {
        let own = pattern(".x -S", Special::Treasure).with(|it| it.mirror = mirror);
        let recipe = recipe(|it| (it.patterns, it.max_hop) = (vec![own], 1.5.into()));
        let level = recipe.level(3, 20).unwrap();
        let reached = reached(&chunks(&level), &1.5.into());
        for chunk in &chunks(&level)[1..] {
            let is_tile = |cell| chunk.tiles.get(cell).is_floor();
            let fits = |&at: &IVec2| {
                let edge = !is_tile(at - IVec2::X) || mirror && !is_tile(at + IVec2::X);
                reached.contains(&at) && is_tile(at + IVec2::Y) && edge
            };
            let placed = chunk.items.iter().filter(|item| item.kind == ItemKind::Treasure);
            let placed: HashSet<_> = placed.map(|item| cell(item.position)).collect();
            assert_eq!(placed, chunk.area().cells().filter(fits).collect());
        }
    }
}

#[test]
fn a_picture_that_is_its_own_mirror_image_gets_one_chance() {
    let placed = |probability: f32| {
        let own = pattern("S", Special::Coins).with(|it| it.probability = probability.into());
        let recipe = recipe(|it| (it.patterns, it.coin_trails) = (vec![own], 0.0.into()));
        recipe.level(1, 100).unwrap().chunks.iter().map(|it| it.items.len() as f32).sum::<f32>()
    };
    assert_eq!(placed(0.0), 0.0);
    assert!((placed(0.3) / placed(1.0) - 0.3).abs() < 0.03);
}

#[test]
fn a_risky_boost_is_never_placed_on_the_only_way() {
    let risky = |width| {
        let patterns = vec![pattern("O. .S", Special::RiskyBoost)];
        let level = recipe(|it| (it.width, it.patterns) = (width, patterns)).level(1, 30).unwrap();
        boosts(&chunks(&level)).len()
    };
    assert_eq!(risky(1), 0);
    assert!(risky(7) > 100);
}
