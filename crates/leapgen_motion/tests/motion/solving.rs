//! The solver finds tapes that replay, for any controller, and says no when there is none.

use leapgen_core::{
    Area, Chunk, Error, IVec2, Input, Patrol, Platform, PlatformKind, Settings, State, Status,
    Tape, Tile, Vec2, rand::RngExt, settings,
};
use leapgen_motion::{
    Body, Controller, Event, Generator, Job, NoRoute, Platformer, Recipe, Run, Scene, Solver,
    Surroundings, Survey, finish, simulated_ticks,
};

use crate::course::{course, play};

const HURDLES: &str = "
    ----------------------------------------------------------
    ---------------------------------------=====--------------
    --------------XXXX----------------------------------------
    --------------XXXX---------------XXX----------------------
    S-----X-------XXXX---------------XXX---------------^^-----
    XXXXXXXXXXXXXXXXXXXXXXXX---XXXXXXXXX----------XXXXXXXXXXXX";

pub fn last_column(chunk: &Chunk) -> Area {
    let size = chunk.tiles.size();
    Area::of_cells(IVec2::new(size.x - 1, 0), IVec2::new(1, size.y + 1))
}

/// Solves, and checks the tape by playing it.
fn solve(controller: &dyn Controller, chunk: &Chunk, slack: f32) -> Result<Tape, NoRoute> {
    let (chunks, exit) = ([chunk], last_column(chunk));
    let solver = Solver::new(controller, Scene::new(&chunks)).slack(slack);
    let tape = finish(solver.route(Run::new(chunk.start), exit))?;
    let played = play(controller, chunk, &tape.to_string());
    assert!(played.end.grounded && exit.contains(played.end.position), "{tape}");
    assert!(!played.events.iter().any(|it| matches!(it, Event::Stomped(_) | Event::Died)));
    Ok(tape)
}

pub fn pit(width: usize) -> Chunk {
    course(&format!("S{} XXXX{}XXXX", "-".repeat(width + 7), "-".repeat(width)))
}

#[test]
fn a_plain_course_gets_a_plain_tape_for_little_work() {
    let before = simulated_ticks();
    let tape = solve(&Platformer::default(), &course(HURDLES), 0.05).unwrap();
    let work = simulated_ticks() - before;
    assert!(tape.iter().all(|input| input.x == 1), "{tape}");
    assert!(tape.chunk_by(Input::eq).count() <= 15, "{tape}");
    assert!(work < 8 * tape.len() as u64, "{work} ticks for {tape}");
}

#[test]
fn knowing_the_stock_character_ends_the_search_at_a_wide_pit_and_changes_no_route() {
    let character = Platformer::default();
    let route = |pit: usize, stock| {
        let sky = format!("{} ", "-".repeat(pit + 104)).repeat(4);
        let (ground, air) = ("X".repeat(100), "-".repeat(pit));
        let chunk = course(&format!("{sky} S{} {ground}{air}XXXX", "-".repeat(pit + 103)));
        let chunks = [&chunk];
        let solver = Solver::new(&character, Scene::new(&chunks)).within(chunk.area());
        finish(
            solver.budget(300_000).knowing(stock).route(Run::new(chunk.start), last_column(&chunk)),
        )
    };
    assert_eq!(route(6, Some(&character)).unwrap(), route(6, None).unwrap());
    let [early, late] = [Some(&character), None].map(|stock| route(30, stock).unwrap_err());
    assert!(!early.out_of_budget && early.ticks < late.ticks, "{early}; {late}");
    assert!(early.nearest.distance(late.nearest) < 0.5, "{early}; {late}");
}

#[test]
fn a_survey_that_ends_early_has_the_first_places_of_a_whole_one() {
    let (character, chunk) = (Platformer::default(), course(HURDLES));
    let (chunks, run, goal) = ([&chunk], Run::new(chunk.start), last_column(&chunk));
    let solver = Solver::new(&character, Scene::new(&chunks));
    let whole = finish(solver.survey(run.clone(), goal));
    let part = finish(solver.survey_until(run, goal, &|place| place.deadly));
    assert!(part.places.iter().any(|it| it.deadly) && part.places.len() < whole.places.len());
    assert!(part.places.iter().zip(&whole.places).all(|(a, b)| a.state == b.state));
}

#[test]
fn with_no_route_it_says_how_far_it_got_and_what_ran_out() {
    let (character, chunk) = (Platformer::default(), pit(12));
    let no = solve(&character, &chunk, 0.0).unwrap_err();
    assert!(!no.out_of_budget && (3.5..4.5).contains(&no.nearest.x), "{no}");
    assert!(no.to_string().contains("ran out of options"));

    let chunks = [&chunk];
    let hurried = Solver::new(&character, Scene::new(&chunks)).budget(200);
    let no = finish(hurried.route(Run::new(chunk.start), last_column(&chunk))).unwrap_err();
    assert!(no.out_of_budget && no.ticks < 500, "{no}");
}

#[test]
fn slack_refuses_a_jump_that_needs_perfect_timing() {
    let character = Platformer::default().with(|it| it.coyote_time = 0.0);
    // A jump carries the body 6.5 tiles, and each 0.05 s either way takes 0.85 from that.
    let widest = |slack| (1..).take_while(|&it| solve(&character, &pit(it), slack).is_ok()).count();
    assert_eq!((widest(0.0), widest(0.05), widest(0.2)), (6, 5, 3));
}

#[test]
fn each_extra_move_opens_a_course_that_the_plain_character_cannot_finish() {
    let shaft = course(&format!("X------- {} XS--XXXX XXXXXXXX", "X---XXXX ".repeat(9)));
    let plain = Platformer::default();
    for (character, chunk) in [
        (plain.clone().with(|it| it.double_jump = true), pit(10)),
        (plain.clone().with(|it| it.dash = true), pit(10)),
        (plain.clone().with(|it| it.wall_jump = true), shaft),
    ] {
        assert!(!solve(&plain, &chunk, 0.0).unwrap_err().out_of_budget);
        solve(&character, &chunk, 0.05).unwrap();
    }
}

/// Its second button thrusts, and its first does nothing.
struct Jetpack;

impl Controller for Jetpack {
    fn body(&self) -> Body {
        Body::new(0.7, 0.9)
    }

    fn buttons(&self) -> &[&'static str] {
        &["wave", "thrust"]
    }

    fn step(&self, mut state: State, input: Input, world: &mut Surroundings<'_>) -> State {
        let lift = if input.holds(1) { 30.0 } else { -30.0 };
        let rise = (state.velocity.y + lift * world.dt()).clamp(-10.0, 6.0);
        state.velocity = Vec2::new(f32::from(input.x) * 6.0, rise);
        let delta = state.velocity * world.dt();
        world.move_by(&mut state, delta);
        state
    }
}

#[test]
fn a_jetpack_is_flown_through_a_slalom() {
    let chunk = course(
        "XXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXX
         X--------------X-------------X------
         X--------------X-------------X------
         X-------X------X------X------X------
         X-------X------X------X------X------
         X-------X-------------X-------------
         XS------X-------------X-------------
         XXX^^^^^X^^^^^^^^^^^^^X^^^^^^^^^^XXX",
    );
    solve(&Jetpack, &chunk, 0.0).unwrap();
}

#[test]
fn it_goes_the_long_way_round() {
    let chunk = course(
        "XXXXXXXXXXXXXXXX
         X---------------
         X---------------
         X---XXXXXXXXXXXX
         X-------------XX
         XX------------XX
         XXX---------S-XX
         XXXXXXXXXXXXXXXX",
    );
    assert!(solve(&Platformer::default(), &chunk, 0.05).unwrap().contains(&Input::LEFT));
}

#[test]
fn it_dodges_enemies_and_never_bounces_off_one() {
    let mut guarded = course("S-----E--------- XXXXXXXXXXXXXXXX");
    guarded.items[0].patrol = Patrol::new(4.0, 120, 0);
    solve(&Platformer::default(), &guarded, 0.05).unwrap();
    let stepping_stone = course("S-------E--------- XXXX----------XXXX");
    assert!(solve(&Platformer::default(), &stepping_stone, 0.0).is_err());
}

#[test]
fn it_waits_for_a_moving_platform() {
    let mut chunk = pit(24);
    let mut ferry = Platform::new(PlatformKind::Moving, (6.0, 1.0).into(), 3.0);
    ferry.patrol = Patrol::new(20.0, 600, 200);
    chunk.platforms.push(ferry);
    assert!(solve(&Platformer::default(), &chunk, 0.0).unwrap().len() > 500);
}

fn survey(picture: &str) -> Survey {
    let (character, mut chunk) = (Platformer::default(), course(picture));
    (chunk.walls.left, chunk.walls.right) = (true, true);
    let chunks = [&chunk];
    let solver = Solver::new(&character, Scene::new(&chunks));
    finish(solver.survey(Run::new(chunk.start), last_column(&chunk)))
}

#[test]
fn a_survey_lists_a_sealed_pit_but_not_a_shallow_or_a_deadly_one() {
    let found = survey(
        "S-----------------------
         XXX---XXXX---XXXX---XXXX
         XXX---XXXX---XXXX---XXXX
         XXXXXXXXXX---XXXX---XXXX
         XXXXXXXXXX---XXXX---XXXX
         XXXXXXXXXX---XXXX--^XXXX
         XXXXXXXXXXXXXXXXXXXXXXXX",
    );
    let traps: Vec<Area> = found.traps().iter().map(|place| place.floor).collect();
    assert_eq!(traps, [Area::of_cells(IVec2::new(10, 1), IVec2::new(3, 0))]);
    assert!(found.complete && found.places.len() == 7);
    assert_eq!(found.leading_to(|place| place.at_goal).iter().filter(|it| !**it).count(), 2);
}

settings! {
    /// Islands with pits between them.
    struct Islands {
        /// The widest pit.
        pit: i32 = 4, 1..=30, "tiles";
    }
}

impl Generator for Islands {
    const NAME: &'static str = "islands";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        let (mut chunk, mut rng) =
            (job.blank(IVec2::new(self.pit + 8, 8), IVec2::X), job.rng("pit"));
        for x in [0, self.pit + 4] {
            let corner = chunk.tiles.origin() + IVec2::X * x;
            chunk.tiles.fill(corner, IVec2::new(4, rng.random_range(1..4)), Tile::Solid);
        }
        job.solve(&mut chunk).await?;
        Ok(chunk)
    }
}

#[test]
fn one_line_proves_a_generator_of_ones_own() {
    let recipe = |pit| Recipe::new(Islands { pit }, Platformer::default()).unwrap();
    let level = recipe(4).level(1, 30).unwrap();
    assert_eq!(level.replay().unwrap().status, Status::Playing);
    assert!(level.replay().unwrap().position.x > 355.0);
    assert!(recipe(20).level(1, 1).unwrap_err().cause.contains("no route"));
}
