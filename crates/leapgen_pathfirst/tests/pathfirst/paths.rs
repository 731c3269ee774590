//! The route, and what its settings do to it.

use leapgen_core::{Chunk, IVec2, Input, ItemKind, Mark, Status, Tile};
use leapgen_motion::{Frontier, Level, Platformer, ReplayFault, Run, Scene, simulated_ticks};
use leapgen_pathfirst::{PathFirst, Region};

use crate::cases::*;
use crate::checks::{items, landings};

/// Without the checks, which these tests are not about.
fn quick(change: impl FnOnce(&mut PathFirst)) -> PathFirst {
    config(|it| {
        (it.slack, it.fix_traps) = (0.0.into(), false);
        change(it);
    })
}

fn total(config: &PathFirst, count: impl Fn(&Chunk) -> usize) -> usize {
    (0..8).map(|seed| count(&chunk(config, seed))).sum()
}

fn jumps(chunk: &Chunk) -> usize {
    chunk.tape.windows(2).filter(|pair| !pair[0].holds(0) && pair[1].holds(0)).count()
}

#[test]
fn a_level_starts_at_rest_on_the_left_and_ends_at_a_goal_on_the_right() {
    let mut heights = Vec::new();
    for seed in 0..12 {
        let level = recipe(PathFirst::default(), Platformer::default()).level(seed, 5).unwrap();
        let ([chunk], end) = (&level.chunks[..], level.replay().unwrap()) else {
            panic!("one chunk")
        };
        assert!(chunk.start.position.x < 4.0 && chunk.start.velocity.length() == 0.0);
        assert!(end.status == Status::Finished && end.position.x > 155.0);
        assert!(chunk.walls.left && chunk.walls.right && chunk.walls.top);
        heights.push(chunk.start.position.y as i32);
    }
    assert!(heights.iter().max().unwrap() - heights.iter().min().unwrap() >= 4, "{heights:?}");
}

#[test]
fn a_seed_always_gives_the_same_level_however_the_work_is_sliced() {
    let branched = config(|it| it.branches = 1);
    let mut work = recipe(branched.clone(), Platformer::default()).next_chunk(&Frontier::new(3));
    let mut slices = 0;
    let sliced = std::iter::repeat_with(|| work.advance(Default::default()))
        .inspect(|_| slices += 1)
        .flatten()
        .next();
    assert!(sliced.unwrap().unwrap() == chunk(&branched, 3) && slices > 500);
    assert_ne!(chunk(&branched, 3).tiles, chunk(&branched, 4).tiles);
}

#[test]
fn very_different_characters_each_get_levels_of_their_own() {
    let mut seen = vec![];
    for (name, character) in twenty_characters() {
        let level = recipe(config(|it| it.width = 100), character).level(1, 1);
        let level = level.unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(level.replay().unwrap().status, Status::Finished, "{name}");
        if !seen.contains(&level.chunks[0].tiles) {
            seen.push(level.chunks[0].tiles.clone());
        }
    }
    assert!(seen.len() >= 18, "{}", seen.len());
}

#[test]
fn no_level_can_be_walked() {
    for seed in 0..20 {
        let chunk = chunk(&quick(|_| {}), seed);
        let pits = (0..160).filter(|&x| chunk.tiles.get(IVec2::new(x, 0)) == Tile::Water).count();
        let mut run = Run::new(chunk.start);
        (0..1500)
            .for_each(|_| run.step(&Platformer::default(), Scene::new(&[&chunk]), Input::RIGHT));
        assert!(pits >= 8 && run.state.position.x < 80.0, "seed {seed}: {pits}");
    }
}

#[test]
fn a_replay_fails_once_a_floor_is_gone_or_the_way_is_walled_off() {
    let (recipe, whole) =
        (recipe(PathFirst::default(), Platformer::default()), chunk(&PathFirst::default(), 2));
    let column = landings(&whole)[3].position.x as i32;
    let fault = |tile| {
        let mut broken = whole.clone();
        broken.tiles.fill(IVec2::new(column - 1, 0), IVec2::new(4, 20), tile);
        Level::prove(recipe.clone(), 2, vec![broken]).err().map(|error| error.fault)
    };
    assert_eq!(fault(Tile::Empty), Some(ReplayFault::Died));
    assert!(fault(Tile::Solid).is_some());
    assert!(Level::prove(recipe, 2, vec![whole]).is_ok());
}

#[test]
fn what_the_body_sweeps_is_reserved_and_what_it_lands_on_is_walked() {
    let (chunk, body) = (
        chunk(&quick(|it| it.backtrack = 0.5.into()), 1),
        leapgen_motion::Controller::body(&Platformer::default()),
    );
    for cell in chunk.proof.as_ref().unwrap().path.iter().flat_map(|&at| body.area(at).cells()) {
        assert!(chunk.marks.get(cell) == Mark::Reserved || chunk.tiles.get(cell) == Tile::OneWay);
    }
    for state in landings(&chunk) {
        assert_eq!(chunk.marks.get(state.position.as_ivec2() - IVec2::Y), Mark::Walked);
    }
    assert!(
        chunk
            .marks
            .iter()
            .all(|(cell, mark)| mark != Mark::Reserved || chunk.tiles.get(cell) == Tile::Empty)
    );
}

#[test]
fn the_time_on_each_platform_is_within_its_bounds() {
    let config = quick(|it| {
        (it.min_platform_time, it.max_platform_time) = (0.6.into(), 0.9.into());
        (it.jump_chance, it.backtrack) = (1.0.into(), 0.3.into());
    });
    for chunk in (0..8).map(|seed| chunk(&config, seed)) {
        for landing in landings(&chunk) {
            let stay = chunk.tape[landing.tick as usize..].iter().position(|input| input.holds(0));
            assert!(stay.is_none_or(|ticks| (35..=54).contains(&ticks)), "{stay:?}");
        }
    }
}

#[test]
fn backtrack_turns_the_path_round() {
    let backward = |chunk: &Chunk| landings(chunk).iter().filter(|it| it.facing < 0).count();
    assert_eq!(total(&quick(|it| it.backtrack = 0.0.into()), backward), 0);
    assert!(total(&quick(|it| it.backtrack = 0.45.into()), backward) > 25);
}

#[test]
fn height_variance_sets_how_far_platforms_differ() {
    let climbed = |chunk: &Chunk| {
        landings(chunk)
            .windows(2)
            .map(|it| (it[1].position.y - it[0].position.y).abs() as usize)
            .sum()
    };
    let with = |variance: f32| {
        total(
            &quick(|it| (it.height_variance, it.backtrack) = (variance.into(), 0.0.into())),
            climbed,
        )
    };
    assert_eq!(with(0.0), 0);
    assert!(with(0.3) > 0 && with(1.5) > with(0.3) * 3 / 2);
}

#[test]
fn jump_chance_sets_how_often_the_path_walks_off_an_edge() {
    let drops = |chance: f32| {
        total(&quick(|it| it.jump_chance = chance.into()), |it| landings(it).len() - jumps(it))
    };
    assert_eq!(drops(1.0), 0);
    assert!(drops(0.3) > 40);
}

#[test]
fn difficulty_narrows_platforms_and_lengthens_jumps_along_its_curve() {
    let ramp = quick(|it| {
        (it.width, it.jump_length) = (400, 0.2.into());
        it.difficulty = [(190.0, 0.0), (210.0, 1.0)].into();
    });
    let (mut stays, mut flights) = ([vec![], vec![]], [vec![], vec![]]);
    for chunk in (0..4).map(|seed| chunk(&ramp, seed)) {
        for pair in landings(&chunk).windows(2) {
            let (half, ticks) =
                (usize::from(pair[0].position.x > 200.0), (pair[1].tick - pair[0].tick) as usize);
            if let Some(stay) =
                chunk.tape[pair[0].tick as usize..][..ticks].iter().position(|it| it.holds(0))
            {
                stays[half].push(stay);
                flights[half].push(ticks - stay);
            }
        }
    }
    let mean = |ticks: &Vec<usize>| ticks.iter().sum::<usize>() as f32 / ticks.len() as f32;
    assert!(mean(&stays[1]) < 0.6 * mean(&stays[0]));
    assert!(mean(&flights[1]) > 1.15 * mean(&flights[0]));
}

#[test]
fn a_region_has_its_own_path_settings() {
    let mut flat = Region::default();
    (flat.left, flat.right, flat.height_variance, flat.backtrack) =
        (40.0, 120.0, Some(0.0), Some(0.0));
    (flat.rhythm, flat.jump_chance) = (Some(0.0), Some(1.0));
    let config = quick(|it| it.regions = vec![flat]);
    let steps = |inside: bool| {
        total(&config, |chunk| {
            let here = landings(chunk)
                .windows(2)
                .filter(|it| (40.0..120.0).contains(&it[0].position.x) == inside);
            here.filter(|it| it[0].position.y != it[1].position.y).count()
        })
    };
    assert!(steps(true) == 0 && steps(false) > 20, "{} {}", steps(true), steps(false));
}

#[test]
fn endless_chunks_join_up_and_each_ends_standing_in_itself() {
    let level = recipe(preset("pathfirst/endless"), Platformer::default()).level(5, 12).unwrap();
    assert_eq!((level.chunks.len(), level.replay().unwrap().status), (12, Status::Playing));
    for chunk in &level.chunks {
        let end = chunk.proof.as_ref().unwrap().end;
        assert!(
            end.grounded
                && chunk.area().contains(end.position)
                && !chunk.last
                && !chunk.walls.right
        );
        assert_eq!(chunk.walls.left, chunk.index == 0);
    }
    let checkpoints =
        level.chunks.iter().flat_map(|chunk| items(chunk, ItemKind::Checkpoint)).count();
    assert!((15..=17).contains(&checkpoints), "{checkpoints} in 768 tiles");
}

#[test]
fn a_level_can_start_afresh_far_along() {
    for endless in [false, true] {
        let origin = IVec2::new(3_000_000, -40);
        let recipe = recipe(config(|it| it.endless = endless), Platformer::default());
        let chunk = recipe.next_chunk(&Frontier::afresh(1, 900, origin)).finish().unwrap();
        assert!(
            chunk.tiles.origin() == origin
                && chunk.index == 900
                && chunk.area().contains(chunk.start.position)
        );
    }
}

#[test]
fn the_reference_presets_simulate_under_four_ticks_for_each_on_the_tape() {
    let recipe = recipe(preset("pathfirst/reference"), preset::<Platformer>("character/reference"));
    let before = simulated_ticks();
    let tape: usize = (0..20).map(|seed| recipe.level(seed, 1).unwrap().tape().count()).sum();
    assert!(simulated_ticks() - before <= 4 * tape as u64);
}
