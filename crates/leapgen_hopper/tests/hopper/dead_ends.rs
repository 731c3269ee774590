//! A graph search that knows nothing of how segments are made.

use std::collections::{HashMap, HashSet};

use leapgen_core::{Chunk, Curve, IVec2};
use leapgen_hopper::{Hopper, Style};
use leapgen_motion::{Frontier, Platformer, Recipe, Scene};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::track::{boosts, cell, chunks, drawn, grow, recipe, with_boost};

/// The tiles from which the last row cannot be reached without touching a risky boost.
pub fn dead_ends(chunks: &[&Chunk], max_hop: &Curve) -> Vec<IVec2> {
    let cells = chunks.iter().flat_map(|chunk| chunk.tiles.iter());
    let tiles: Vec<IVec2> = cells.filter(|(_, tile)| tile.is_floor()).map(|it| it.0).collect();
    let floor: HashSet<IVec2> = tiles.iter().copied().collect();
    let boosts: HashMap<_, _> = boosts(chunks).into_iter().map(|it| (it.0, (it.1, it.2))).collect();
    let end = chunks.last().unwrap().area().max.y as i32 - 1;
    let (mut good, mut stuck) = (HashSet::new(), Vec::new());
    for &tile in tiles.iter().rev() {
        let longest = max_hop.at(tile.y.into()) + 1e-3;
        // The hopper comes down on the first tile of the lane that it steers for.
        let hop =
            |side| (1..9).map(|y| IVec2::new(side, y)).find(|to| floor.contains(&(tile + to)));
        let fine = |to: IVec2| to.as_vec2().length() <= longest && good.contains(&(tile + to));
        let leads_on = match boosts.get(&tile) {
            Some((_, true)) => continue,
            Some((leap, false)) => good.contains(&(tile + leap)),
            None => tile.y == end || (-1..=1).filter_map(hop).any(fine),
        };
        if leads_on {
            good.insert(tile);
        } else {
            stuck.push(tile);
        }
    }
    stuck
}

/// The tiles that can be reached from the start, by the same hops.
pub fn reached(chunks: &[&Chunk], max_hop: &Curve) -> HashSet<IVec2> {
    let (scene, boosts) = (Scene::new(chunks), boosts(chunks));
    let (mut open, mut seen) = (vec![cell(chunks[0].start.position)], HashSet::new());
    while let Some(tile) = open.pop() {
        if !seen.insert(tile) {
            continue;
        }
        let hop = |x| (1..9).map(|y| IVec2::new(x, y)).find(|to| scene.tile(tile + to).is_floor());
        let near = |to: &IVec2| to.as_vec2().length() <= max_hop.at(tile.y.into()) + 1e-3;
        match boosts.iter().find(|it| it.0 == tile) {
            Some(&(_, leap, risky)) => open.extend((!risky).then_some(tile + leap)),
            None => open.extend((-1..=1).filter_map(hop).filter(near).map(|to| tile + to)),
        }
    }
    seen
}

#[test]
fn no_prize_or_boost_is_out_of_reach() {
    let recipe = recipe(|_| {});
    for seed in 0..10 {
        let level = recipe.level(seed, 80).unwrap();
        let reached = reached(&chunks(&level), &Hopper::default().max_hop);
        let items = level.chunks.iter().flat_map(|chunk| &chunk.items);
        let on_tiles: Vec<_> = items.filter(|it| it.altitude == 0.0).collect();
        assert!(on_tiles.len() > 200);
        assert!(on_tiles.iter().all(|item| reached.contains(&cell(item.position))), "seed {seed}");
    }
}

#[test]
fn the_search_finds_each_kind_of_dead_end() {
    let count = |chunk: Chunk, max_hop: f32| dead_ends(&[&chunk], &max_hop.into()).len();
    assert_eq!(count(drawn("X-- -X- X--"), 1.5), 0);
    assert_eq!(count(drawn("X-X X-- X--"), 1.5), 1);
    assert_eq!((count(drawn("X - X"), 1.5), count(drawn("X - X"), 2.0)), (1, 0));
    assert_eq!(count(with_boost(drawn("X X - X"), (0, 0), (0, 2), false), 2.0), 1);
    assert_eq!(count(with_boost(drawn("X X X X"), (0, 1), (0, 2), true), 2.0), 1);
}

fn any_track() -> impl Strategy<Value = Hopper> {
    let sizes = (1..=12_u32, 2..=24_u32, 1..=9_u32);
    let ramp = |low, high| (low..=high, low..=high).prop_map(|(a, b)| [(0.0, a), (60.0, b)]);
    let curves = (ramp(1.0_f32, 3.0), ramp(0.0, 0.7), ramp(1.0, 4.0), ramp(0.0, 1.0));
    let weights = [0.0..9.0_f32, 0.0..9.0, 0.01..9.0, 0.0..9.0, 0.0..9.0];
    (prop::sample::select(Style::ALL), sizes, curves, weights, 0.0..=1.0_f32).prop_map(
        |(style, sizes, curves, weights, probability)| {
            let mut it = Hopper::default();
            (it.style, (it.width, it.length, it.launch_pad)) = (style, sizes);
            (it.max_hop, it.density) = (curves.0.into(), curves.1.into());
            (it.paths, it.gaps) = (curves.2.into(), curves.3.into());
            let walk = &mut it.walk;
            [walk.west, walk.north_west, walk.north, walk.north_east, walk.east] = weights;
            it.patterns.iter_mut().for_each(|pattern| pattern.probability = probability.into());
            it
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_tile_is_a_dead_end_at_any_size_or_setting(hopper in any_track(), seed: u64) {
        let level = Recipe::new(hopper.clone(), Platformer::default())?.level(seed, 8)?;
        prop_assert_eq!(dead_ends(&chunks(&level), &hopper.max_hop), []);
    }
}

#[test]
fn an_hour_of_track_has_no_dead_end() {
    let level = recipe(|_| {}).level(11, 1500).unwrap();
    assert!(level.replay().unwrap().tick > 3600 * 60);
    assert_eq!(dead_ends(&chunks(&level), &Hopper::default().max_hop), []);
}

#[test]
fn a_track_that_is_retuned_on_the_way_has_no_dead_end_and_takes_its_new_width() {
    for seed in 0..20 {
        let (mut frontier, mut track) = (Frontier::new(seed), Vec::new());
        for width in [12, 2, 9, 1] {
            let recipe = recipe(|it| (it.width, it.max_hop) = (width, 2.0.into()));
            track.extend(grow(&recipe, &mut frontier, 3));
            assert_eq!(track.last().unwrap().tiles.size().x, width as i32);
        }
        assert_eq!(dead_ends(&track.iter().collect::<Vec<_>>(), &2.0.into()), []);
    }
}
