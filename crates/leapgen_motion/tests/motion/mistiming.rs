//! The measure of slack, on jumps whose room can be worked out by hand.

use leapgen_core::{Chunk, Error, IVec2, Item, ItemKind, Settings, settings};
use leapgen_motion::{Generator, Job, Level, Platformer, Recipe, Run, Scene, Solver, finish};

use crate::course::{course, course_at};

settings! {
    struct Drawn {}
}

impl Generator for Drawn {
    const NAME: &'static str = "drawn";

    async fn chunk(&self, _: &Job) -> Result<Chunk, Error> {
        Err(Error::invalid("", "its levels are drawn by hand"))
    }
}

fn unforgiving() -> Platformer {
    Platformer::default().with(|it| (it.coyote_time, it.jump_buffer) = (0.0, 0.0))
}

/// The slack of some chunks with their tapes, in ticks.
fn slack(character: Platformer, chunks: impl IntoIterator<Item = (Chunk, String)>) -> u32 {
    let taped = |(mut chunk, tape): (Chunk, String)| {
        (chunk.tape, chunk.exit) = (tape.parse().unwrap(), chunk.area().grown(9.0));
        chunk
    };
    let recipe = Recipe::new(Drawn {}, character).unwrap();
    let level = Level::prove(recipe, 0, chunks.into_iter().map(taped).collect()).unwrap();
    (level.measure_slack(0.5) * 60.0).round() as u32
}

#[test]
fn a_jump_forgives_the_time_to_the_nearer_end_of_its_window_in_both_directions() {
    for (row, way) in [("S-----------------------", 'R'), ("-----------------------S", 'L')] {
        let pit = course(&format!("{row} XXXXXXXXXX----XXXXXXXXXX"));
        let at = |run: u32| (pit.clone(), format!("{run}{way} 24{way}a 30{way}"));
        // The last tick on the ground is the 72nd, and a jump from before the 55th falls short.
        let slacks = [55, 56, 63, 71, 72].map(|run| slack(unforgiving(), [at(run)]));
        assert_eq!(slacks, [0, 1, 8, 1, 0], "{way}");
    }
}

#[test]
fn a_landing_further_on_counts_and_a_fall_short_does_not() {
    let at =
        |picture, run: u32| slack(unforgiving(), [(course(picture), format!("{run}R 24Ra 40R"))]);
    let stone = "------------------ S----------------- XXXXXX--XX--------";
    let and_step = "----------XXXXXXXX S---------XXXXXXXX XXXXXX--XXXXXXXXXX";
    let over_a_floor = "S----------------- XXXXXX--XX-------- XXXXXXXXXXXXXXXXXX";
    let on_stone = |picture| slack(unforgiving(), [(course(picture), "28R 24Ra 18R".into())]);
    assert!(at(and_step, 28) > on_stone(stone));
    assert_eq!(on_stone(over_a_floor), on_stone(stone));
}

#[test]
fn a_press_that_comes_too_early_to_count_does_not_pass_the_enemy() {
    let floor = course("S--------E---------- XXXXXXXXXXXXXXXXXXXX");
    // The second jump starts on the tick that the first lands, so only the buffer forgives it.
    let twice = |character| slack(character, [(floor.clone(), "8R 24Ra 18R 24Ra 30R".into())]);
    assert_eq!(twice(unforgiving()), 0);
    assert_eq!(twice(unforgiving().with(|it| it.jump_buffer = 0.05)), 3);
}

#[test]
fn an_early_press_is_tried_in_the_chunk_before() {
    let first = course("S--------- XXXXXXXXXX");
    let second = course_at(IVec2::X * 10, "-------------- ----XXXXXXXXXX");
    assert_eq!(slack(unforgiving(), [(first, "61R".into()), (second, "24Ra 30R".into())]), 61 - 55);
}

#[test]
fn a_press_in_the_air_is_measured_too() {
    let pit = course(&format!("S{} XXXXXX{}XXXXXXXX", "-".repeat(21), "-".repeat(8)));
    let character = Platformer::default().with(|it| it.double_jump = true);
    let after =
        |wait: u32| slack(character.clone(), [(pit.clone(), format!("36R 24Ra {wait}R 24Ra 30R"))]);
    // The first press is the same each time. The second comes ever nearer to the fall's end.
    assert!(after(12) > 4 && after(23) < 2, "{} {}", after(12), after(23));
}

#[test]
fn a_strict_solver_refuses_the_tight_jumps_that_its_quick_try_lets_through() {
    let tightest = |strict| {
        let solved = |x| {
            let mut ledge =
                course("S--------------------- XXXX------------------ XXXXXXXXXXXXXXXXXXXXXX");
            ledge.items.push(Item::standing(ItemKind::Enemy, IVec2::new(x, 1)));
            ledge.items.push(Item::standing(ItemKind::Enemy, IVec2::new(x + 6, 1)));
            let (character, chunks) = (Platformer::default(), [&ledge]);
            let solver = Solver::new(&character, Scene::new(&chunks)).slack(0.15).strict(strict);
            let exit = ledge.area().moved((20.0, 0.0).into());
            let tape = finish(solver.route(Run::new(ledge.start), exit)).unwrap();
            slack(character.clone(), [(ledge.clone(), tape.to_string())])
        };
        (6..11).map(solved).min().unwrap()
    };
    assert!(tightest(false) < 9 && tightest(true) >= 9, "{} {}", tightest(false), tightest(true));
}
