//! The solver among things and on the new ground: it waits, rides, bounces and climbs.

use leapgen_core::{Area, Chunk, IVec2, Input, Settings, Status, Tape, Tile};
use leapgen_motion::{Event, Platformer, Run, Scene, Solver, Survey, finish};

use crate::course::{Played, course, flat, play};
use crate::solving::{last_column, pit};
use crate::things::{BEAT, at, stock};

const SLACK: f32 = 0.05;

/// The solver's tape, played. `None` if it runs out of options.
fn cross(character: &Platformer, chunk: &Chunk) -> Option<Played> {
    let (chunks, exit) = ([chunk], last_column(chunk));
    let solver = Solver::new(character, Scene::new(&chunks)).slack(SLACK).strict(true);
    let route = finish(solver.route(Run::new(chunk.start), exit));
    let tape = route.inspect_err(|no| assert!(!no.out_of_budget, "{no}")).ok()?;
    let played = play(character, chunk, &tape.to_string());
    assert!(played.end.status == Status::Playing && exit.contains(played.end.position), "{tape}");
    Some(played)
}

fn with(mut chunk: Chunk, name: &str, x: f64, y: f64, phase: u32) -> Chunk {
    let mut thing = at(&stock(name), x, y);
    (thing.motion.phase, chunk.beat) = (phase, BEAT);
    thing.launch = if stock(name).bounce > 0.0 { 24.0 } else { 0.0 };
    chunk.things.push(thing);
    chunk
}

/// A cliff five tiles high, with `face` in the column before it.
fn cliff(face: char) -> Chunk {
    let rows = format!("-------{face}XXXX ").repeat(4);
    course(&format!("------------ {rows} S------{face}XXXX XXXXXXXXXXXX"))
}

fn survey(chunk: &Chunk) -> Survey {
    let (character, chunks) = (Platformer::default(), [chunk]);
    let solver = Solver::new(&character, Scene::new(&chunks));
    finish(solver.survey(Run::new(chunk.start), last_column(chunk)))
}

fn reaches_goal(chunk: &Chunk) -> bool {
    survey(chunk).leading_to(|place| place.at_goal)[0]
}

#[test]
fn it_rides_a_ferry_and_a_lift_whenever_they_come() {
    let character = Platformer::default();
    for (bare, name, x) in [(pit(9), "ferry", 5.5), (cliff('-'), "lift", 6.5)] {
        assert!(cross(&character, &bare).is_none() && !reaches_goal(&bare));
        for phase in (0..BEAT).step_by(80) {
            let chunk = with(bare.clone(), name, x, 0.75, phase);
            let played = cross(&character, &chunk).unwrap();
            assert!(played.states.iter().any(|it| it.platform.is_some()), "{name} {phase}");
            assert!(reaches_goal(&chunk), "{name} {phase}");
        }
    }
}

#[test]
fn it_bounces_off_a_spring_and_off_an_enemy_that_is_made_for_it() {
    for chunk in [with(cliff('-'), "spring", 7.0, 1.25, 0), with(pit(9), "flyer", 8.0, 0.5, 0)] {
        let events = cross(&Platformer::default(), &chunk).unwrap().events;
        assert!(events.iter().any(|it| matches!(it, Event::Bounced(_) | Event::Stomped(_))));
        assert!(reaches_goal(&chunk));
    }
}

#[test]
fn it_climbs_up_and_down_ladders_unless_the_character_cannot() {
    let free_standing = course(&format!(
        "------------ ---H======== {} S--H-------X XXXXXXXXXXXX",
        "---H-------X ".repeat(6)
    ));
    let mut cellar = course("S-------X XXXHXXXXX XXXHXXXXX XXXH----- XXXXXXXXX");
    cellar.walls.top = true;
    for chunk in [cliff('H'), free_standing, cellar] {
        let played = cross(&Platformer::default(), &chunk).unwrap();
        assert!(played.states.iter().any(|it| it.climbing) && reaches_goal(&chunk));
        assert!(cross(&Platformer::default().with(|it| it.climb_speed = 0.0), &chunk).is_none());
    }
}

#[test]
fn it_waits_for_a_beam_and_keeps_its_slack_clear_of_it() {
    let character = Platformer::default();
    let mut waits = 0;
    for phase in (0..120).step_by(10) {
        let chunk = with(flat(16), "beam", 8.0, 3.5, phase);
        let played = cross(&character, &chunk).unwrap();
        waits += usize::from(play(&character, &chunk, "100R").end.status == Status::Dead);
        let tape: Tape = played.states.iter().map(|it| it.held).collect();
        for shift in [3, 117] {
            let shifted = with(flat(16), "beam", 8.0, 3.5, phase + shift);
            assert_eq!(play(&character, &shifted, &tape.to_string()).end, played.end, "{phase}");
        }
    }
    assert!(waits >= 4);
    let mut always_on = with(flat(16), "beam", 8.0, 3.5, 0);
    always_on.things[0].motion.on = None;
    assert!(cross(&character, &always_on).is_none());
}

#[test]
fn it_waits_for_a_blinker_and_hurries_over_crumblers() {
    for (name, phase) in [("blinker", 130), ("blinker", 0), ("crumbler", 0)] {
        let chunk = with(with(pit(13), name, 8.0, 0.75, phase), name, 13.0, 0.75, phase);
        cross(&Platformer::default(), &chunk).unwrap();
    }
}

#[test]
fn a_tape_that_sets_off_at_the_last_moment_is_not_forgiven() {
    let (character, chunk) = (Platformer::default(), with(flat(16), "beam", 8.0, 3.5, 0));
    let tape = |wait: u32| format!("{wait} 100R").parse::<Tape>().unwrap();
    let lives = |wait: &u32| {
        play(&character, &chunk, &tape(*wait).to_string()).end.status == Status::Playing
    };
    let last = (20..240).take_while(lives).last().unwrap();
    let chunks = [&chunk];
    let solver = Solver::new(&character, Scene::new(&chunks)).slack(SLACK);
    let forgives = |wait| finish(solver.forgives(Run::new(chunk.start), &tape(wait)));
    assert_eq!([last, last - 2, last - 3].map(forgives), [false, false, true]);
}

#[test]
fn it_breaks_a_brick_that_is_in_its_way() {
    let shaft = |lid: char| {
        let mut chunk =
            course(&format!("-------- -------- XX{lid}{lid}{lid}XXX X-----XX XS----XX XXXXXXXX"));
        chunk.walls.left = true;
        cross(&Platformer::default(), &chunk)
    };
    assert!(shaft('b').unwrap().events.iter().any(|it| matches!(it, Event::Broke(_))));
    assert!(shaft('X').is_none());
}

#[test]
fn a_hill_is_walked_and_is_one_floor_with_the_ground_around_it() {
    let hill = course(
        r"----------------------
          --------/XX\\---------
          -==----/XXXXX\\-------
          S-----/XXXXXXXX\------
          XXXXXXXXXXXXXXXXXXXXXX",
    );
    let played = cross(&Platformer::default(), &hill).unwrap();
    assert!(played.states.iter().all(|it| it.grounded && it.held == Input::RIGHT));
    let floors: Vec<Area> = survey(&hill).places.iter().map(|place| place.floor).collect();
    let area = |x, y, width, height| Area::of_cells(IVec2::new(x, y), IVec2::new(width, height));
    assert_eq!(floors, [area(0, 1, 22, 3), area(1, 3, 2, 0)]);
}

#[test]
fn a_survey_rides_a_lift_to_its_top_with_no_goal_to_draw_it_on() {
    let character = Platformer::default();
    for phase in (0..BEAT).step_by(40) {
        let mut chunk = with(cliff('-'), "lift", 6.5, 0.75, phase);
        chunk.tiles.set(IVec2::ZERO, Tile::Spikes);
        chunk.start.position.x += 2.0;
        let (chunks, nowhere) = ([&chunk], Area::of_cells(IVec2::splat(-99), IVec2::ONE));
        let solver = Solver::new(&character, Scene::new(&chunks));
        let places = finish(solver.survey(Run::new(chunk.start), nowhere)).places;
        assert!(places.iter().any(|place| place.floor.min.y == 6.0), "{phase}");
    }
}
