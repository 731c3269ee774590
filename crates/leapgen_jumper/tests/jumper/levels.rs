use std::time::Duration;

use leapgen_core::{Chunk, IVec2, Platform, PlatformKind, Settings};
use leapgen_jumper::{Jumper, Strategy};
use leapgen_motion::{Frontier, Level, Platformer, Recipe};

use crate::{CHUNKS, characters, chunks, climb, route, stock_climb};

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.collect();
    values.iter().sum::<f64>() / values.len() as f64
}

fn strides(route: &[Platform]) -> impl Iterator<Item = f64> {
    route.windows(2).map(|pair| (pair[1].x - pair[0].x).abs())
}

fn gaps(route: &[Platform]) -> impl Iterator<Item = f64> {
    route.windows(2).map(|pair| pair[1].y - pair[0].y)
}

#[test]
fn every_strategy_gives_every_character_a_proven_climb_inside_the_shaft() {
    climb_all(1, 20);
}

#[test]
#[ignore = "700 climbs of 500 platforms"]
fn sweep_every_strategy_gives_every_character_a_proven_climb_inside_the_shaft() {
    climb_all(10, 63);
}

fn climb_all(seeds: u64, chunks: u32) {
    let mut next_seed = 0..;
    for character in characters() {
        for &strategy in Strategy::ALL {
            for seed in next_seed.by_ref().take(seeds as usize) {
                let wrap = seed % 2 == 1;
                let jumper = Jumper::default().with(|it| (it.strategy, it.wrap) = (strategy, wrap));
                let level = climb(jumper, character.clone(), seed, chunks);
                let all: Vec<_> = level.chunks.iter().flat_map(|it| &it.platforms).collect();
                assert!(all.is_sorted_by_key(|it| it.y));
                for platform in all {
                    let half = f64::from(platform.width) / 2.0;
                    let right = platform.x + half + f64::from(platform.patrol.distance);
                    assert!(platform.x - half > -1e-6 && right < 14.0 + 1e-6, "{platform:?}");
                }
            }
        }
    }
}

#[test]
fn the_tape_lands_on_just_the_platforms_that_are_on_the_route() {
    for gap in [0.2, 0.6] {
        let jumper = Jumper::default().with(|it| it.gap = gap.into());
        let level = climb(jumper, Platformer::default(), 1, CHUNKS);
        let proofs = level.chunks.iter().flat_map(|chunk| &chunk.proof);
        let mut landed: Vec<_> = proofs.flat_map(|it| &it.landings).map(|it| it.platform).collect();
        landed.insert(0, level.chunks[0].start.platform);
        landed.dedup();
        let chunks = chunks(&level);
        let scene = leapgen_motion::Scene::new(&chunks);
        let on_route = scene.platforms_near(level.area()).filter(|(_, it)| it.on_route);
        assert_eq!(landed, on_route.map(|(id, _)| Some(id)).collect::<Vec<_>>());
    }
}

#[test]
fn a_climb_with_a_platform_out_of_place_has_no_proof() {
    let level = stock_climb(2);
    let drafts = || chunks(&level).into_iter().cloned().collect::<Vec<Chunk>>();
    assert!(Level::prove(level.recipe.clone(), 2, drafts()).is_ok());
    let mut broken = drafts();
    broken[9].platforms.iter_mut().find(|it| it.on_route).unwrap().y += 3.0;
    assert!(Level::prove(level.recipe.clone(), 2, broken).is_err());
}

#[test]
fn a_seed_gives_one_level_however_the_work_is_sliced() {
    let level = stock_climb(3);
    let recipe = Recipe::new(Jumper::default(), Platformer::default()).unwrap();
    let mut frontier = Frontier::new(3);
    for whole in &level.chunks {
        let (mut pending, mut slices) = (recipe.next_chunk(&frontier), 0..);
        let sliced = slices.find_map(|_| pending.advance(Duration::ZERO)).unwrap().unwrap();
        assert!(sliced == **whole && slices.start > 16);
        frontier.push(sliced.into());
    }
    assert_ne!(level.chunks[0], stock_climb(4).chunks[0]);
}

#[test]
fn a_climb_can_start_afresh_a_hundred_million_tiles_up() {
    let recipe = Recipe::new(Jumper::default(), Platformer::default()).unwrap();
    let mut frontier = Frontier::afresh(5, 4_000_000, IVec2::new(-30, 100_000_000));
    let mut drafts = Vec::new();
    for _ in 0..10 {
        drafts.push(recipe.next_chunk(&frontier).finish().unwrap());
        frontier.push(drafts[drafts.len() - 1].clone().into());
    }
    let end = drafts[9].proof.as_ref().unwrap().end.position;
    assert!(end.y > 100_000_200.0 && (-30.0..-16.0).contains(&end.x));
}

#[test]
fn a_lower_jump_gives_closer_platforms() {
    let gap = |height| {
        let character = Platformer::default().with(|it| it.jump_height = height);
        let jumper = Jumper::default().with(|it| (it.gap, it.spring) = (0.7.into(), 0.0.into()));
        mean(gaps(&route(&climb(jumper, character, 6, 20))))
    };
    assert!((gap(2.0) - 1.4).abs() < 0.05 && (gap(5.0) - 3.5).abs() < 0.1);
}

#[test]
fn the_default_climb_starts_gently_and_gets_hard() {
    let route = route(&climb(Jumper::default(), Platformer::default(), 7, 60));
    let (low, high) = (&route[1..41], &route[route.len() - 200..]);
    let width = |part: &[Platform]| mean(part.iter().map(|it| it.width.into()));
    assert!(width(low) > 2.7 && width(high) < 1.6);
    assert!(mean(gaps(high)) > mean(gaps(low)) + 0.5);
    assert!(mean(strides(high)) > mean(strides(low)));
    assert!(low[..3].iter().all(|it| it.kind == PlatformKind::Solid));
    for (kind, weight) in [
        (PlatformKind::Solid, 4.0),
        (PlatformKind::Moving, 4.0),
        (PlatformKind::Crumbling, 3.0),
        (PlatformKind::Spring, 0.7),
    ] {
        let share = mean(high.iter().map(|it| (it.kind == kind).into()));
        assert!(share > 0.5 * weight / 11.7, "{kind:?}: {share}");
    }
}

#[test]
fn no_platform_of_the_route_is_in_the_dead_zone_of_the_last() {
    for character in characters() {
        let jumper = Jumper::default().with(|it| it.moving = 0.0.into());
        let route = route(&climb(jumper, character, 8, 20));
        assert!(strides(&route).all(|stride| stride > 1.6 - 1e-6));
    }
}

#[test]
fn the_route_follows_the_distribution_that_the_panel_plots() {
    // This character reaches across the whole shaft, so no draw is cut or bridged.
    let swift = Platformer::default().with(|it| (it.gravity, it.run_speed) = (8.0, 16.0));
    for &strategy in Strategy::ALL.iter().filter(|&&it| it != Strategy::Gaussian) {
        let jumper = Jumper::default().with(|it| {
            (it.strategy, it.sigma, it.platform_width) = (strategy, 3.0.into(), 2.0.into());
            it.moving = 0.0.into();
        });
        let route = route(&climb(jumper.clone(), swift.clone(), 9, 100));
        for (from, to) in [(0.0, 1.0), (1.0, 2.5), (2.5, 5.0), (5.0, 12.0)] {
            let expected = mean(route.iter().map(|last| {
                let next = jumper.next_x(last.x, last.y).unwrap();
                let at = |step: u32| from + (to - from) * (f64::from(step) + 0.5) / 100.0;
                let both_sides = |by: f64| next.density(last.x - by) + next.density(last.x + by);
                let piles = next.piles().into_iter().flatten();
                let piles = piles.filter(|(x, _)| (from..to).contains(&(x - last.x).abs()));
                mean((0..100).map(at).map(both_sides)) * (to - from)
                    + piles.map(|it| it.1).sum::<f64>()
            }));
            let seen = mean(strides(&route).map(|stride| (from..to).contains(&stride).into()));
            assert!((seen - expected).abs() < 0.04, "{strategy:?} {from}: {seen}, not {expected}");
        }
    }
}

#[test]
fn a_draw_out_of_reach_is_bridged_and_not_drawn_again() {
    let jumper = Jumper::default().with(|it| {
        (it.strategy, it.width, it.moving) = (Strategy::Uniform, 60, 0.0.into());
    });
    let route = route(&climb(jumper, Platformer::default(), 10, 300));
    // Uniform draws turn round at two in three, and the legs between average half the room.
    let turns = route.windows(3).filter(|it| (it[1].x - it[0].x) * (it[2].x - it[1].x) < 0.0);
    let leg = strides(&route).sum::<f64>() / turns.count() as f64;
    assert!((leg - 29.0).abs() < 2.5, "{leg}");
}

#[test]
fn zones_change_with_height_and_come_round_again() {
    let level = stock_climb(11);
    let name = |y: f64| {
        let point = level.area().center().with_y(y);
        let chunk = level.chunks.iter().find(|chunk| chunk.area().contains(point)).unwrap();
        chunk.palette(point).name.as_str()
    };
    assert_eq!(
        [1.0, 119.5, 120.5, 250.0, 601.0].map(name),
        ["meadow", "meadow", "sky", "snow", "meadow"]
    );
}

#[test]
fn the_dead_zone_and_the_variation_of_gaps_ramp_with_height() {
    let jumper = Jumper::default().with(|it| {
        it.dead_zone = [(60.0, 0.0), (61.0, 2.5)].into();
        it.gap_variation = [(60.0, 0.0), (61.0, 0.15)].into();
        it.gap = 0.7.into();
        [it.moving, it.crumbling, it.spring] = [0.0; 3].map(Into::into);
    });
    let route = route(&climb(jumper, Platformer::default(), 1, 8));
    let (low, high) = route.split_at(route.partition_point(|it| it.y < 61.0));
    assert!(strides(low).any(|it| it < 1.0) && strides(high).all(|it| it > 2.49));
    let unevenness = |part| {
        let usual = mean(gaps(part));
        mean(gaps(part).map(|gap| (gap - usual).abs()))
    };
    assert!(unevenness(high) > 3.0 * unevenness(low) + 0.05);
}
