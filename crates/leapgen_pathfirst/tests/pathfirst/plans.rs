//! Levels that follow a plan.

use leapgen_core::plan::{Grade, Landform, Plan, Section, Stage, Theme};
use leapgen_core::things::{Thing, Things};
use leapgen_core::{Chunk, IVec2, ItemKind, Settings, Tile};
use leapgen_motion::{Level, Platformer, ReplayFault, Run, Scene, Solver, finish};
use leapgen_pathfirst::PathFirst;

use crate::cases::*;

/// A short level that is all one section.
fn only(change: impl FnOnce(&mut Section)) -> PathFirst {
    let section = Section::new("all", 60.0, 0.7, [1.0, 0.0, 1.0]).with(change);
    config(|it| {
        (it.width, it.height, it.backtrack) = (90, 38, 0.0.into());
        it.things = Things::weighted([("walker", 1.0)]);
        it.plan = Plan::default().with(|it| it.sections = vec![section]);
    })
}

fn columns(stage: &Stage) -> std::ops::Range<i32> {
    stage.area.min.x as i32..stage.area.max.x as i32
}

fn column(chunk: &Chunk, x: i32) -> Vec<Tile> {
    (0..chunk.tiles.size().y).map(|y| chunk.tiles.get(IVec2::new(x, y))).collect()
}

/// Whether a fall down the column ends in death.
fn is_deadly(chunk: &Chunk, x: i32) -> bool {
    let tiles = column(chunk, x);
    tiles.contains(&Tile::Spikes) && tiles[1] != Tile::Spikes
        || !tiles.iter().skip(1).any(|it| it.is_floor())
}

#[test]
fn a_level_starts_with_room_to_breathe_and_shows_its_theme_before_it_is_a_danger() {
    let (recipe, mut shown) = (recipe(roomless(), Platformer::default()), 0);
    for seed in 0..8 {
        let chunk = &recipe.level(seed, 1).unwrap().chunks[0];
        let names: Vec<&str> = chunk.stages.iter().map(|it| it.name.as_str()).collect();
        assert_eq!((names[0], names[names.len() - 1]), ("breathe", "finale"));
        assert!(chunk.things.iter().all(|it| it.sweep().min.x > 14.0), "seed {seed}");
        for stage in chunk.stages.iter().filter(|it| it.safe) {
            let pits: Vec<i32> = columns(stage).filter(|&x| is_deadly(chunk, x)).collect();
            assert_eq!(pits, [0; 0], "seed {seed}, {}", stage.name);
        }
        let firsts = chunk.stages[0].theme.iter().filter_map(|kind| {
            chunk
                .things
                .iter()
                .filter(|it| it.name == *kind)
                .map(|it| it.position)
                .reduce(|a, b| if a.x < b.x { a } else { b })
        });
        for first in firsts {
            let stage = chunk.stages.iter().find(|it| it.area.contains(first)).unwrap();
            assert!(stage.safe, "seed {seed}: first met in {}", stage.name);
            shown += 1;
        }
    }
    assert!(shown >= 12, "{shown}");
}

#[test]
fn without_a_safe_section_the_same_level_has_pits() {
    let deadly = |safe: bool| {
        let chunk = chunk(
            &only(|it| (it.safe, it.intensity) = (safe, 1.0))
                .with(|it| it.things = Things::weighted([("ferry", 1.0)])),
            0,
        );
        (0..80).filter(|&x| is_deadly(&chunk, x)).count()
    };
    assert!(deadly(true) == 0 && deadly(false) > 10);
}

#[test]
fn an_ascent_and_stairs_gain_height_and_flat_ground_does_not() {
    let rise = |grade: Grade| {
        let config = only(|it| it.grades = vec![grade]).with(|it| it.width = 140);
        let recipe = recipe(config, Platformer::default());
        let rise = |seed| {
            let chunk = &recipe.level(seed, 1).unwrap().chunks[0];
            (chunk.proof.as_ref().unwrap().end.position.y - chunk.start.position.y).abs()
        };
        (0..5).map(rise).sum::<f64>() / 5.0
    };
    let [flat, ascent, stairs] = [Grade::Flat, Grade::Ascent, Grade::Stairs].map(rise);
    assert!(flat < 3.0 && ascent >= 6.0 && stairs >= 6.0, "{flat} {ascent} {stairs}");
}

/// The first of a few levels that has the landform as it was asked for.
fn with_landform(landform: Landform, leftward: bool, character: &Platformer) -> Level {
    let mut config = only(|it| it.landforms = vec![landform]);
    (config.start, config.goal) = match points([(4.0, 14.0), (86.0, 14.0)])[..] {
        [left, right] if leftward => (Some(right), Some(left)),
        [left, _] => (Some(left), None),
        _ => unreachable!(),
    };
    let recipe = recipe(config, character.clone());
    let mut levels = (0..8).map(|seed| recipe.level(seed, 1).unwrap());
    let found = levels.find(|it| it.chunks[0].stages[0].landform == landform);
    found.unwrap_or_else(|| panic!("no {landform:?}, leftward {leftward}, for {character:?}"))
}

#[test]
fn a_road_has_a_tape_to_a_treasure_that_the_route_misses_going_either_way() {
    let characters = [Platformer::default(), preset("character/floaty"), preset("character/tall")];
    for (landform, side) in [(Landform::HighRoad, 1.0), (Landform::LowRoad, -1.0)] {
        for (index, character) in characters.iter().enumerate() {
            let chunk = &with_landform(landform, index == 1, character).chunks[0];
            let (prize, route) =
                (chunk.branches[0].prize.unwrap(), &chunk.proof.as_ref().unwrap().path);
            assert!(
                chunk.items.iter().any(|it| it.kind == ItemKind::Treasure && it.position == prize)
            );
            let passing = route.iter().filter(|at| (at.x - prize.x).abs() < 1.0);
            assert!(
                passing.map(|at| (prize.y - at.y) * side).all(|apart| apart > 1.5),
                "{landform:?}"
            );
        }
    }
}

#[test]
fn the_proof_refuses_a_road_whose_treasure_is_out_of_its_way() {
    let level = with_landform(Landform::HighRoad, false, &Platformer::default());
    let mut chunk = Chunk::clone(&level.chunks[0]);
    let prize = chunk.branches[0].prize.as_mut().unwrap();
    chunk.items.iter_mut().find(|it| it.position == *prize).unwrap().position.y += 6.0;
    prize.y += 6.0;
    let error = Level::prove(level.recipe.clone(), level.seed, vec![chunk]).unwrap_err();
    assert_eq!((error.fault, error.branch), (ReplayFault::Missed, Some(0)));
}

#[test]
fn a_tunnel_is_lower_than_a_chamber_and_both_are_dark() {
    let air = [Landform::Tunnel, Landform::Chamber].map(|landform| {
        let chunk = &with_landform(landform, false, &Platformer::default()).chunks[0];
        let path = &chunk.proof.as_ref().unwrap().path;
        let inside = path.iter().filter(|at| (20.0..60.0).contains(&at.x));
        let room = |at: &leapgen_core::DVec2| {
            assert_eq!(chunk.palette(*at).name, "cave");
            let mut over = column(chunk, at.x as i32).into_iter().skip(at.y as usize + 1);
            over.position(|tile| tile == Tile::Solid).unwrap() as f64
        };
        inside.clone().map(room).sum::<f64>() / inside.count() as f64
    });
    assert!(air[0] < 7.0 && air[0] + 2.0 < air[1], "{air:?}");
}

#[test]
fn a_landform_that_has_no_room_gets_a_warning() {
    let config = only(|it| it.landforms = vec![Landform::HighRoad]).with(|it| {
        (it.height, it.width, it.plan.sections[0].length) = (9, 400, 20.0);
        it.endless = true;
    });
    let warnings = recipe(config, Platformer::default()).level(0, 1).unwrap().warnings().list();
    assert!(warnings.iter().any(|it| it.setting == "plan.sections[0].landforms"), "{warnings:?}");
}

#[test]
fn a_section_that_is_too_narrow_for_its_landform_is_open_and_gets_a_warning() {
    let config = only(|it| it.landforms = vec![Landform::Tunnel]).with(|it| {
        (it.width, it.plan.sections[0].length, it.endless) = (200, 4.0, true);
    });
    let level = recipe(config, Platformer::default()).level(0, 1).unwrap();
    let (stages, warnings) = (&level.chunks[0].stages, level.warnings().list());
    let narrow = Vec::from_iter(stages.iter().filter(|it| columns(it).len() < 12));
    assert!(
        narrow.len() > 10 && narrow.iter().all(|it| it.landform == Landform::Open),
        "{narrow:?}"
    );
    assert!(warnings.iter().any(|it| it.setting == "plan.sections[0].landforms"), "{warnings:?}");
}

#[test]
fn an_endless_run_goes_in_waves_with_their_own_kinds_and_colours() {
    let config = only(|it| it.others = 0.0).with(|it| {
        (it.endless, it.width, it.plan.in_order) = (true, 100, true);
        it.plan.sections[0].length = 100.0;
        it.plan.themes = vec![Theme::new(&["saw"], "desert"), Theme::new(&["ferry"], "snow")];
    });
    let level = recipe(config, Platformer::default()).level(0, 3).unwrap();
    for (chunk, (kind, palette)) in
        level.chunks.iter().zip([("saw", "desert"), ("ferry", "snow"), ("saw", "desert")])
    {
        // A hop that starts at the very end of a wave is still that wave's.
        let is_own = |it: &&Thing| it.position.x > chunk.area().min.x + 15.0;
        let things: Vec<_> = chunk.things.iter().filter(is_own).collect();
        assert!(!things.is_empty() && things.iter().all(|it| it.name == kind), "{kind}");
        assert_eq!(chunk.palette(chunk.area().center()).name, palette);
    }
}

#[test]
#[ignore = "a sweep"]
fn sweep_landforms_make_no_traps() {
    let (mut built, mut traps) = (std::collections::BTreeMap::<String, u32>::new(), Vec::new());
    for name in ["default", "heavy", "acrobat"] {
        let recipe = recipe(roomless(), preset::<Platformer>(&format!("character/{name}")));
        for seed in 0..20 {
            let level = recipe.level(seed, 1).unwrap();
            let (chunk, chunks) = (&level.chunks[0], [&*level.chunks[0]]);
            chunk
                .stages
                .iter()
                .for_each(|it| *built.entry(format!("{:?}", it.landform)).or_default() += 1);
            let solver = Solver::new(recipe.controller(), Scene::new(&chunks));
            let survey = finish(solver.survey(Run::new(chunk.start), chunk.exit));
            let found = survey.traps().into_iter().filter(|_| survey.complete);
            traps.extend(found.map(|it| (name, seed, it.state.position)));
            *built.entry("complete surveys".into()).or_default() += u32::from(survey.complete);
        }
    }
    println!("{built:?}");
    assert_eq!(traps, []);
}
