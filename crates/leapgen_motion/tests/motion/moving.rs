use leapgen_core::{DVec2, IVec2, Input, Patrol, Platform, PlatformKind, Settings, Tape, seeded};
use leapgen_motion::{AnyCharacter, Contact, Controller, Event, Platformer};
use rand::RngExt;

use crate::course::*;

fn hero() -> Platformer {
    Platformer::default()
}

#[test]
fn a_run_on_flat_ground_never_stalls() {
    let played = play(&hero(), &flat(450), "3000R");
    for pair in played.states[20..].windows(2) {
        assert!((pair[1].position.x - pair[0].position.x - 8.5 / 60.0).abs() < 1e-3);
        assert!(pair[1].grounded && pair[1].position.y == pair[0].position.y);
    }
}

#[test]
fn random_tapes_replay_to_the_bit_a_million_tiles_away_and_never_enter_a_wall() {
    let picture =
        "XXXXXXXXXXXXXXXX X--------------X X---X-----==---X X-------X------X X-==----X---XX-X
                   X----X---------X XS--XX--X----X-X XXXXXXXXXXXXXXXX";
    let far = IVec2::new(1_000_000, -70_000);
    let (here, there) = (course(picture), course_at(far, picture));
    let hero = hero().with(|it| (it.double_jump, it.wall_jump, it.dash) = (true, true, true));
    for seed in 0..60 {
        let mut rng = seeded(seed, "tape");
        let mut tape = Tape::default();
        while tape.len() < 900 {
            let input = Input::new(rng.random_range(-1..=1), 0)
                .with(0, rng.random())
                .with(1, rng.random_bool(0.1));
            tape.extend(std::iter::repeat_n(input, rng.random_range(1..30)));
        }
        let (a, b) =
            (play(&hero, &here, &tape.to_string()), play(&hero, &there, &tape.to_string()));
        for (a, b) in a.states.iter().zip(&b.states) {
            assert_eq!((a.position + far.as_dvec2(), a.velocity), (b.position, b.velocity));
            assert!(
                !hero.body().area(a.position).cells().any(|cell| here.tiles.get(cell).is_solid())
            );
        }
    }
}

#[test]
fn a_held_jump_is_as_high_as_its_setting_at_any_tick_rate_and_a_tap_is_lower() {
    let floor = flat(3);
    for rate in [30, 60, 144] {
        let hero = hero().with(|it| it.tick_rate = rate);
        assert!((play(&hero, &floor, "200a").rise(&floor) - 3.4).abs() < 0.02);
        assert!((1.0..1.8).contains(&play(&hero, &floor, "1a 200").rise(&floor)));
    }
}

#[test]
fn falling_is_quicker_than_rising() {
    let played = play(&hero(), &flat(3), "80a");
    let ticks =
        |sign: f32| played.states.iter().filter(|state| state.velocity.y * sign > 0.0).count();
    assert!(ticks(-1.0) + 2 < ticks(1.0));
}

#[test]
fn a_jump_works_just_after_an_edge_but_not_later() {
    let ledge = course(&format!("S----- XX---- {}", "------ ".repeat(20)));
    let edge =
        play(&hero(), &ledge, "40R").states.iter().position(|state| !state.grounded).unwrap();
    let jumps =
        |late: usize| play(&hero(), &ledge, &format!("{}R 1Ra", edge + late)).end.velocity.y > 0.0;
    assert!(jumps(6) && !jumps(7));
}

#[test]
fn a_press_just_before_a_landing_jumps_on_it() {
    let floor = flat(3);
    let air =
        play(&hero(), &floor, "1a 80").states.iter().position(|state| state.grounded).unwrap();
    let jumps = |early: usize| {
        let played = play(&hero(), &floor, &format!("1a {} 20a", air - early));
        played.events.iter().filter(|event| **event == Event::Jumped).count()
    };
    assert_eq!((jumps(5), jumps(10)), (2, 1));
}

#[test]
fn a_plank_is_passed_from_below_and_holds_from_above() {
    let planks = course("--- === --- -S- XXX");
    let end = play(&hero(), &planks, "90a").end;
    assert!(end.grounded && end.position.y == planks.start.position.y + 3.0);
    let ceiling = course("--- XXX --- -S- XXX");
    assert_eq!(play(&hero(), &ceiling, "90a").end.position, ceiling.start.position);
}

#[test]
fn a_moving_platform_carries_what_stands_on_it() {
    let mut chunk = course("S------- -------- --------");
    let mut lift = Platform::new(PlatformKind::Moving, DVec2::new(0.5, 2.0), 1.0);
    lift.patrol = Patrol::new(5.0, 200, 0);
    chunk.platforms.push(lift);
    let end = play(&hero(), &chunk, "100").end;
    assert!(end.grounded && (end.position.x - 5.5).abs() < 0.1);
}

#[test]
fn each_extra_move_goes_where_the_plain_character_cannot() {
    let floor = flat(40);
    let twice = |hero: &Platformer| play(hero, &floor, "22a 1 60a").rise(&floor);
    assert!(twice(&hero()) < 3.5 && twice(&hero().with(|it| it.double_jump = true)) > 6.0);

    let far = |hero: &Platformer| play(hero, &floor, "20Ra 1Rb 15R 1Rb 10R").end.position.x;
    assert!((2.0..3.0).contains(&(far(&hero().with(|it| it.dash = true)) - far(&hero()))));

    let shaft = course(&format!("{} X-SX XXXX", "X--X ".repeat(14)));
    let climb = |hero: &Platformer| play(hero, &shaft, "18Ra 1R 18La 1L 18Ra 1R 18La").rise(&shaft);
    assert!(climb(&hero()) < 3.5 && climb(&hero().with(|it| it.wall_jump = true)) > 9.0);
}

#[test]
fn autostep_walks_up_a_ledge_and_snap_walks_down_it_in_both_directions() {
    let step = course("--------------------- ------XXX-S-XXX------ XXXXXXXXXXXXXXXXXXXXX");
    let contact = Contact::default().with(|it| (it.autostep, it.snap) = (1.1, 1.1));
    let walk = |contact, tape| {
        let climber = AnyCharacter::default().with_contact(Some(contact)).controller().unwrap();
        let played = play(&*climber, &step, tape);
        assert!(played.states.iter().all(|state| state.grounded));
        played.end.position.x - 10.5
    };
    assert!(walk(Contact::default(), "60R") < 1.2 && walk(contact, "60R") > 7.0);
    assert_eq!(walk(contact, "60L"), -walk(contact, "60R"));
    assert!(walk(contact.with(|it| it.autostep_left = false), "60L") > -1.2);
}
