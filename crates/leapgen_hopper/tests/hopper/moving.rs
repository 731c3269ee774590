//! The movement, on tracks drawn by hand.

use leapgen_core::{Chunk, Input, State, Status};
use leapgen_motion::{Event, Recipe, Run, Scene};

use crate::track::{cell, drawn, hopper, recipe, with_boost};

const UP: Input = Input::new(0, 1);
const DOWN: Input = Input::new(0, -1);

/// Plays until the hopper falls, which it must at the end of the track. Gives its landings.
fn play(recipe: &Recipe, track: &Chunk, keys: impl Fn(&State) -> Input) -> Vec<(i32, i32)> {
    let (mut run, mut landings) = (Run::new(track.start), Vec::new());
    while run.state.status == Status::Playing {
        run.step(recipe.controller(), Scene::new(&[track]), keys(&run.state));
        if run.state.grounded {
            landings.push(cell(run.state.position).into());
        }
    }
    landings
}

fn at_speed(speed: f32) -> Recipe {
    recipe(|hopper| hopper.speed = speed.into())
}

/// Holds right for a third of a row, from `y` on.
fn tap_at(y: f64) -> impl Fn(&State) -> Input {
    move |state| if (y..y + 0.33).contains(&state.position.y) { Input::RIGHT } else { Input::NONE }
}

#[test]
fn a_gap_of_one_is_cleared_at_any_speed_and_a_gap_of_three_at_none() {
    for speed in [0.5, 2.3, 4.4, 8.0, 15.0] {
        for keys in [DOWN, Input::NONE, UP] {
            let landings = play(&at_speed(speed), &drawn("S X - X X - - - X"), |_| keys);
            assert_eq!(landings, [(0, 1), (0, 3), (0, 4)], "{speed} {keys:?}");
        }
    }
}

#[test]
fn a_gap_of_two_is_cleared_only_at_speed_or_from_a_boost() {
    let track = drawn("S X X X - - X");
    let clears = |speed, track: &Chunk, keys| play(&at_speed(speed), track, |_| keys).len() == 4;
    assert!(!clears(2.3, &track, Input::NONE));
    assert!(clears(2.3, &track, UP));
    assert!(clears(5.0, &track, Input::NONE));
    assert!(!clears(5.0, &track, DOWN));
    assert!(clears(2.3, &with_boost(track, (0, 3), (0, 3), false), DOWN));
}

#[test]
fn a_wide_gap_can_be_cleared_from_a_crawl_at_its_edge() {
    let keys = |state: &State| if state.position.y < 2.5 { DOWN } else { UP };
    assert_eq!(play(&at_speed(0.5), &drawn("S X X - - X"), keys).last(), Some(&(0, 5)));
}

#[test]
fn the_gaps_are_settings() {
    let strider = recipe(|hopper| (hopper.movement.gap, hopper.movement.fast_gap) = (3, 3));
    assert_eq!(play(&strider, &drawn("S - - - X - - - - X"), |_| UP), [(0, 4)]);
}

#[test]
fn a_tap_of_up_to_a_fifth_of_a_second_moves_one_lane_at_any_speed() {
    let track = drawn(&format!("S---- {}", "XXXXX ".repeat(12)));
    for (speed, ticks) in [(1.0, 1), (1.0, 12), (5.0, 1), (5.0, 12), (12.0, 12)] {
        let keys = |state: &State| Input::new((40..40 + ticks).contains(&state.tick).into(), 0);
        assert_eq!(play(&at_speed(speed), &track, keys).last(), Some(&(1, 12)), "{speed} {ticks}");
    }
}

#[test]
fn a_held_key_hops_diagonally_and_stops_at_the_side() {
    let landings = play(&at_speed(2.3), &drawn("S--- XXXX XXXX XXXX XXXX XXXX"), |_| Input::RIGHT);
    assert_eq!(landings, [(1, 1), (2, 2), (3, 3), (3, 4), (3, 5)]);
}

#[test]
fn steering_cannot_cross_a_gap_of_three_either() {
    let mashing = |state: &State| Input::new((state.tick % 2) as i8, 1);
    assert_eq!(play(&at_speed(1.0), &drawn("S---- ----X ----X ----X"), mashing), []);
}

#[test]
fn a_turn_may_come_anywhere_in_a_window_of_over_a_row() {
    let (recipe, track) = (at_speed(3.0), drawn("S- X- -- X- -X"));
    let works = |y| play(&recipe, &track, tap_at(y)).len() == 3;
    // The hop to make is from 3.5 to 4.5.
    assert!((33..=47).all(|tenths| works(f64::from(tenths) / 10.0)));
    assert!(!works(3.0) && !works(4.9));
}

#[test]
fn forgiveness_catches_a_turn_that_comes_too_early() {
    let (track, strict) = (drawn("S- X- -- X- -X"), recipe(|it| it.movement.forgiveness = 0.0));
    assert_eq!(play(&recipe(|_| {}), &track, tap_at(3.28)).len(), 3);
    assert_eq!(play(&strict, &track, tap_at(3.28)).len(), 1);
}

#[test]
fn no_key_takes_the_hopper_off_an_ordinary_boost() {
    let track = drawn("-S--- XXXXX ----- ----- ---X- ----- ----- -X---");
    let mut track = with_boost(track, (3, 4), (-2, 3), false);
    for x in 0..5 {
        track = with_boost(track, (x, 1), (3 - x, 3), false);
    }
    for period in 1..20 {
        let keys = |state: &State| Input::new((state.tick / period % 3) as i8 - 1, 1);
        assert_eq!(play(&at_speed(3.0), &track, keys)[1..], [(3, 4), (1, 7)], "{period}");
    }
}

#[test]
fn a_tap_at_the_end_of_a_boost_counts_for_the_next_hop() {
    let track = with_boost(drawn("S- X- -- -- X- -X"), (0, 1), (0, 3), false);
    assert_eq!(play(&at_speed(3.0), &track, tap_at(4.1)), [(0, 1), (0, 4), (1, 5)]);
}

#[test]
fn a_risky_boost_drowns_a_player_who_does_not_steer() {
    let track = with_boost(drawn("--S- --X- ---- ---- -X--"), (2, 1), (-2, 3), true);
    assert_eq!(play(&at_speed(3.0), &track, |_| Input::NONE), [(2, 1)]);
    assert_eq!(play(&at_speed(3.0), &track, tap_at(3.9)), [(2, 1), (1, 4)]);
}

#[test]
fn hops_boosts_and_falls_are_reported() {
    let (recipe, track) = (at_speed(3.0), with_boost(drawn("S X - - X"), (0, 1), (0, 3), false));
    let (mut run, mut events) = (Run::new(track.start), Vec::new());
    for _ in 0..300 {
        run.step_with(recipe.controller(), Scene::new(&[&track]), Input::NONE, &mut |event| {
            events.push(if let Event::Landed(_) = event { Event::Landed(0.0) } else { event });
        });
    }
    let (up, down) = (Event::Jumped, Event::Landed(0.0));
    assert_eq!(events, [up, down, Event::Move("boost"), up, down, up, Event::Died]);
}

#[test]
fn the_marker_shows_where_each_hop_ends_and_the_height_never_jumps() {
    let recipe = recipe(|_| {});
    let level = recipe.level(3, 70).unwrap();
    let chunks = crate::track::chunks(&level);
    let (scene, mut run, mut marked) = (Scene::new(&chunks), Run::new(chunks[0].start), None);
    for input in level.tape() {
        let before = run.state.altitude;
        run.step(recipe.controller(), scene, input);
        assert!((run.state.altitude - before).abs() < 0.35 && run.state.altitude >= 0.0);
        let landing = hopper(&recipe).landing(&run.state, scene);
        if run.state.grounded {
            assert_eq!(marked.take(), Some(cell(run.state.position)));
        } else if landing.safe {
            assert_eq!(*marked.get_or_insert(cell(landing.position)), cell(landing.position));
        }
    }
}

#[test]
fn the_marker_warns_of_a_fall() {
    let (recipe, track) = (at_speed(3.0), drawn("S - - X"));
    let landing = hopper(&recipe).landing(&track.start, Scene::new(&[&track]));
    assert_eq!((cell(landing.position).y, landing.safe), (2, false));
}
