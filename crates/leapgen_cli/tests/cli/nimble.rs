//! The nimble character in generated levels. Its drops through planks are judged by the solver.

use leapgen_core::{Chunk, DVec2, IVec2, Input, Settings, Status, Tile};
use leapgen_motion::{Controller, Platformer, Recipe, Run, Scene, Solver, finish};

use crate::presets::{generators, presets};

#[derive(Debug, Default)]
struct Drops {
    planks: u32,
    refused: u32,
    traps: u32,
}

/// Drops from the middle of each run of planks, steering each way, and surveys each landing.
fn try_drops(dropper: &dyn Controller, hero: &dyn Controller, chunk: &Chunk, drops: &mut Drops) {
    let (chunks, body, mut floors) = ([chunk], hero.body(), Vec::new());
    let scene = Scene::new(&chunks);
    let planks: Vec<IVec2> =
        chunk.tiles.iter().filter(|it| it.1 == Tile::OneWay).map(|it| it.0).collect();
    for run in planks.chunk_by(|a, b| *a + IVec2::X == *b) {
        let start = body.standing(run[run.len() / 2].as_dvec2() + DVec2::new(0.5, 1.0));
        drops.planks += 1;
        for side in [0, 1, -1] {
            let mut run = Run::new(start);
            run.step(dropper, scene, Input::new(0, -1).with(Input::JUMP, true));
            if run.state.position.y >= start.position.y {
                drops.refused += 1;
                break;
            }
            while !run.state.grounded && run.state.status == Status::Playing {
                run.step(hero, scene, Input::new(side, 0));
            }
            let floor = (run.state.position / DVec2::new(4.0, 1.0)).floor();
            if run.state.status == Status::Playing && !floors.contains(&floor) {
                floors.push(floor);
                let is_trap = |budget| {
                    let survey = finish(
                        Solver::new(hero, scene).budget(budget).survey(run.clone(), chunk.exit),
                    );
                    !survey.leading_to(|place| place.deadly || place.at_goal)[0]
                };
                drops.traps += u32::from([3_000, 400_000].into_iter().all(is_trap));
            }
        }
    }
}

fn nimble() -> Platformer {
    let text = include_bytes!("../../../../assets/presets/character/nimble.ron");
    leapgen_io::read_config("nimble.ron", text, &Platformer::default()).unwrap()
}

#[test]
fn the_nimble_character_gets_each_generator_s_levels_as_asked() {
    for generator in generators() {
        let recipe = Recipe::new(generator, nimble()).unwrap();
        assert!((0..6).all(|seed| recipe.level(seed, 4).unwrap().warnings().gave_way() == 0));
    }
}

fn drop_everywhere(seeds: u64) {
    let [pathfirst, _, _, terrain] = generators();
    for like in [pathfirst, terrain] {
        let mut drops = Drops::default();
        for path in presets(like.name()) {
            let config = leapgen_io::read_config("preset", &std::fs::read(&path).unwrap(), &like);
            let recipe = Recipe::new(config.unwrap(), nimble()).unwrap();
            for seed in (0..seeds).filter(|_| !path.ends_with("paper.ron")) {
                let level = recipe.level(seed, 1).unwrap();
                try_drops(&nimble(), &nimble(), &level.chunks[0], &mut drops);
            }
        }
        println!("{}: {drops:?}", like.name());
        assert!(drops.traps == 0 && drops.refused * 10 < drops.planks);
    }
}

#[test]
fn no_drop_through_a_generated_plank_ends_in_a_trap() {
    drop_everywhere(2);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_drops() {
    drop_everywhere(50);
}

#[test]
fn a_drop_that_overrates_the_jump_is_found_to_be_a_trap() {
    let mut well = Chunk::new(IVec2::ZERO, IVec2::new(9, 12));
    well.tiles.fill(IVec2::ZERO, IVec2::new(9, 7), Tile::Solid);
    well.tiles.fill(IVec2::new(3, 1), IVec2::new(3, 5), Tile::Empty);
    well.tiles.fill(IVec2::new(3, 6), IVec2::new(3, 1), Tile::OneWay);
    let outcome = |jump_height: f32| {
        let mut drops = Drops::default();
        try_drops(&nimble().with(|it| it.jump_height = jump_height), &nimble(), &well, &mut drops);
        (drops.refused, drops.traps > 0)
    };
    assert_eq!([outcome(3.4), outcome(9.0)], [(1, false), (0, true)]);
}
