//! What a player gets who does not follow the tape.

use std::collections::BTreeSet;

use leapgen_core::{Chunk, DVec2, IVec2, Input, Platform, PlatformKind, Settings, ThingId};
use leapgen_jumper::Jumper;
use leapgen_motion::{Level, Platformer, Run, Scene};

use crate::{characters, chunks, climb, route, stock_climb};

/// The run just as the branch forks.
fn at_fork(chunk: &Chunk, fork: u32) -> Run {
    let mut landings = chunk.proof.iter().flat_map(|it| &it.landings).chain([&chunk.start]);
    Run::new(*landings.find(|it| it.tick == chunk.start.tick + u64::from(fork)).unwrap())
}

/// How many items the tapes and branches leave, with no pickup counted after a crumbling platform.
fn uncollected(level: &Level) -> usize {
    let (chunks, mut collected) = (chunks(level), BTreeSet::<ThingId>::new());
    let scene = Scene::new(&chunks);
    for chunk in &level.chunks {
        let detours = chunk.branches.iter().map(|it| (it.fork, &it.tape));
        for (fork, tape) in detours.chain([(0, &chunk.tape)]) {
            let (mut run, mut one_chance) = (at_fork(chunk, fork), false);
            for &input in tape.iter() {
                if let Some(under) = run.state.platform.and_then(|id| scene.platform(id)) {
                    one_chance = under.kind == PlatformKind::Crumbling;
                }
                run.used.retain(|id, _| matches!(id, ThingId::Platform { .. }));
                run.step(level.recipe.controller(), scene, input);
                if !one_chance {
                    collected.extend(run.used.keys());
                }
            }
        }
    }
    scene.items_near(level.area()).filter(|(id, _)| !collected.contains(id)).count()
}

#[test]
fn every_coin_and_treasure_is_collected_from_a_platform_that_lasts() {
    for (seed, character) in (0..).zip(characters()) {
        let rich = Jumper::default().with(|it| (it.coins, it.treasure) = (0.8.into(), 0.5.into()));
        let mut level = climb(rich, character, seed, 20);
        assert!(level.chunks.iter().map(|chunk| chunk.items.len()).sum::<usize>() > 20);
        assert_eq!(uncollected(&level), 0, "character {seed}");

        let chunk = level.chunks.iter_mut().find(|chunk| !chunk.items.is_empty()).unwrap();
        std::sync::Arc::make_mut(chunk).items[0].position.x = -5.0;
        assert_eq!(uncollected(&level), 1);
    }
}

/// How many crumbling platforms there are, and how many leave no way on once they are gone.
fn crumbling_and_stranding(level: &Level) -> (usize, usize) {
    let chunks = chunks(level);
    let scene = Scene::new(&chunks);
    let all = scene.platforms_near(level.area());
    let crumbling: Vec<_> = all.filter(|(_, it)| it.kind == PlatformKind::Crumbling).collect();
    let stranding = crumbling.iter().filter(|(id, gone)| {
        let chunk = chunks[id.chunk() as usize];
        !chunk.branches.iter().any(|branch| {
            let mut run = at_fork(chunk, branch.fork);
            run.used.extend(crumbling.iter().map(|(id, _)| (*id, 0)));
            let height = |run: &Run| Some(scene.platform(run.state.platform?)?.y);
            let before = height(&run);
            branch.tape.iter().for_each(|&it| run.step(level.recipe.controller(), scene, it));
            before.is_some_and(|y| y < gone.y) && height(&run).is_some_and(|y| y > gone.y)
        })
    });
    (crumbling.len(), stranding.count())
}

#[test]
fn with_every_crumbling_platform_gone_there_is_still_a_way_up() {
    for (seed, character) in (0..).zip(characters()) {
        let jumper = Jumper::default().with(|it| it.crumbling = 20.0.into());
        let (crumbling, stranding) = crumbling_and_stranding(&climb(jumper, character, seed, 20));
        assert!(crumbling > 0 && stranding == 0, "character {seed}: {stranding} of {crumbling}");
    }
    let mut bare = stock_climb(1);
    for chunk in &mut bare.chunks {
        std::sync::Arc::make_mut(chunk)
            .platforms
            .iter_mut()
            .filter(|it| !it.on_route)
            .for_each(|it| it.x = -9.0);
    }
    let (crumbling, stranding) = crumbling_and_stranding(&bare);
    assert!(crumbling > 0 && stranding == crumbling);
}

/// The hops that a player misses who starts at rest in the middle and steers `late` ticks late.
fn misses(level: &Level, late: usize) -> usize {
    let controller = level.recipe.controller();
    let missed = |pair: &&[Platform]| {
        let mut chunk = Chunk::new(IVec2::new(0, pair[0].y as i32 - 1), IVec2::new(14, 16));
        chunk.platforms = pair.to_vec();
        let mut run = Run::new(controller.body().standing(DVec2::new(pair[0].x, pair[0].y)));
        run.state.platform = Some(ThingId::Platform { chunk: 0, index: 0 });
        for tick in 0..200 {
            let ahead = pair[1].x - run.state.position.x;
            let steer = if tick < late || ahead.abs() < 0.5 { 0.0 } else { ahead.signum() };
            run.step(controller, Scene::new(&[&chunk]), Input::new(steer as i8, 0));
            if run.state.grounded {
                break;
            }
        }
        run.state.platform != Some(ThingId::Platform { chunk: 0, index: 1 })
    };
    route(level).windows(2).filter(missed).count()
}

#[test]
fn a_player_who_steers_late_by_the_slack_makes_every_hop() {
    let jumper = Jumper::default().with(|it| it.slack = 0.15.into());
    let level = climb(jumper, Platformer::default(), 2, 100);
    assert_eq!(misses(&level, 9), 0);
    assert!(misses(&level, 18) > 100);
}
