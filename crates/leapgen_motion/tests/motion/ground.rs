//! Slopes, ladders, belts, ice and bricks.

use leapgen_core::{Chunk, DVec2, Input, Settings, Status, ThingId, Tile, seeded};
use leapgen_motion::{AnyCharacter, Contact, Controller, Event, Platformer, Run, Scene};
use rand::RngExt;

use crate::course::{course, play};

const HILLS: &str = r"
    ------------------------------------------------
    ------------------------------------------------
    ------------------------------------------------
    ------------------------------------------------
    -------/XX\-----------//XX\\-------/\-----------
    ------/XXXX\--------//XXXXXX\\----/XX\\---------
    -S---/XXXXXX\-----//XXXXXXXXXX\\-/XXXXX\--------
    XXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXXX";

fn hills() -> Chunk {
    let mut chunk = course(HILLS);
    (chunk.walls.left, chunk.walls.right) = (true, true);
    chunk
}

fn characters() -> Vec<Platformer> {
    let stock = Platformer::default;
    vec![
        stock(),
        stock().with(|it| (it.width, it.height) = (1.8, 2.2)),
        stock().with(|it| (it.width, it.run_speed) = (0.2, 1.3)),
        stock().with(|it| (it.run_speed, it.dash, it.wall_jump) = (30.0, true, true)),
        stock().with(|it| it.tick_rate = 12),
        stock().with(|it| (it.tick_rate, it.ledge_lift, it.corner_slide) = (240, 0.3, 0.3)),
    ]
}

/// How deep the body is in the ground.
fn depth(chunk: &Chunk, character: &dyn Controller, at: DVec2) -> f64 {
    let body = character.body().area(at);
    let depth = |cell: leapgen_core::IVec2| {
        let tile = chunk.tiles.get(cell);
        let [left, right] = tile.slope().or(tile.is_solid().then_some([1.0; 2]))?;
        let height = |x: f64| left + (right - left) * (x - f64::from(cell.x)).clamp(0.0, 1.0);
        Some(f64::from(cell.y) + height(body.min.x).max(height(body.max.x)) - body.min.y)
    };
    body.cells().filter_map(depth).fold(0.0, f64::max)
}

#[test]
fn slopes_are_walked_both_ways_at_full_speed_without_leaving_the_ground() {
    let chunk = hills();
    for character in characters() {
        for (from, input) in [(2.0, Input::RIGHT), (46.0, Input::LEFT)] {
            let mut run = Run::new(character.body().standing(DVec2::new(from, 1.0)));
            let mut highest: f64 = 0.0;
            while (run.state.position.x - from).abs() < 42.0 {
                let before = run.state;
                run.step(&character, Scene::new(&[&chunk]), input);
                let (state, moved) = (run.state, run.state.position.x - before.position.x);
                let wanted = f64::from(state.velocity.x) / f64::from(character.tick_rate);
                assert!(state.grounded && moved != 0.0, "{character:?}: {state:?}");
                assert!(
                    state.velocity.x.abs() >= before.velocity.x.abs(),
                    "{character:?}: {state:?}"
                );
                assert!((moved - wanted).abs() < 1e-3, "{character:?}: {state:?}");
                highest = highest.max(state.position.y - f64::from(character.height) / 2.0);
            }
            assert!((highest - 4.0).abs() < 0.02, "{character:?}: {highest}");
        }
    }
}

#[test]
fn no_input_gets_a_body_into_a_slope() {
    let chunk = hills();
    let stepping = Some(Contact::default().with(|it| it.autostep = 1.1));
    let tight = Some(Contact::default().with(|it| (it.offset, it.snap) = (0.0001, 0.0)));
    for (seed, character) in (0..).zip(characters()) {
        for contact in [None, stepping, tight] {
            let character = AnyCharacter::from(character.clone()).with_contact(contact);
            let (character, mut rng) = (character.controller().unwrap(), seeded(seed, "keys"));
            let mut run = Run::new(character.body().standing(DVec2::new(15.0, 1.0)));
            for _ in 0..1500 {
                let mut input = Input::new(rng.random_range(-1..=1), 0);
                input.buttons = rng.random_range(0..4) & rng.random_range(0..4);
                for _ in 0..rng.random_range(1..20) {
                    run.step(&*character, Scene::new(&[&chunk]), input);
                    let depth = depth(&chunk, &*character, run.state.position);
                    assert!(depth == 0.0, "{seed}, {contact:?}: {depth} deep at {:?}", run.state);
                }
            }
        }
    }
}

#[test]
fn a_character_stands_still_on_a_slope_unless_it_is_too_steep_for_it() {
    let chunk = hills();
    let stopped = play(&Platformer::default(), &chunk, "36R 60");
    assert!(stopped.end.position.y > 2.0 && stopped.states[60].position == stopped.end.position);
    let timid = Some(Contact::default().with(|it| it.max_slope = 30.0));
    let timid = AnyCharacter::default().with_contact(timid).controller().unwrap();
    assert!(play(&*timid, &chunk, "200R").rise(&chunk) < 0.1);
}

#[test]
fn a_slope_is_no_wall_to_jump_off() {
    let (chunk, kicker) = (hills(), Platformer::default().with(|it| it.wall_jump = true));
    for delay in 20..40 {
        let events = play(&kicker, &chunk, &format!("{delay}R {}", "1Ra 1R ".repeat(20))).events;
        assert!(!events.contains(&Event::Move("wall_jump")), "{delay}");
    }
}

const TOWER: &str = "----- --HXX --H-- --H-- --H-- S-H-- XXXXX";

#[test]
fn a_ladder_is_climbed_stood_on_and_climbed_down() {
    let (chunk, stock) = (course(TOWER), Platformer::default());
    let up = play(&stock, &chunk, "18RU 90U");
    assert!(up.end.grounded && !up.end.climbing && up.end.position.x == 2.5, "{:?}", up.end);
    assert_eq!(up.end.position.y, chunk.start.position.y + 5.0);
    assert!(up.events.contains(&Event::Move("climb")) && !up.events.contains(&Event::Jumped));
    let held = play(&stock, &chunk, "18RU 20U 60");
    assert!(held.end.climbing && held.end.position == held.states[40].position);
    assert!(play(&stock, &chunk, "18RU 10U 15a").rise(&chunk) > 3.5);
    let down = play(&stock, &chunk, "18RU 90U 90D").end;
    assert!(down.grounded && !down.climbing && down.position.y == chunk.start.position.y);
    assert_eq!(play(&stock.with(|it| it.climb_speed = 0.0), &chunk, "18RU 9U").rise(&chunk), 0.0);
}

#[test]
fn a_belt_carries_and_ice_lengthens_a_stop() {
    let end = |floor: &str, tape| {
        let chunk = course(&format!("{}S{} {}", "-".repeat(9), "-".repeat(20), floor.repeat(30)));
        play(&Platformer::default(), &chunk, tape).end.position.x - chunk.start.position.x
    };
    assert!((end(">", "60") - 3.0).abs() < 0.01 && (end("<", "60") + 3.0).abs() < 0.01);
    let skid = |floor| end(floor, "60R 90") - end(floor, "60R");
    assert!(skid("X") < 0.5 && skid("I") > 2.0);
}

#[test]
fn a_brick_breaks_from_below_and_only_from_below() {
    let (chunk, stock) = (course("--- --- bbb --- -S- XbX"), Platformer::default());
    let played = play(&stock, &chunk, "20a 40 20a 40");
    let broken: Vec<_> = played.events.iter().filter(|it| matches!(it, Event::Broke(_))).collect();
    assert_eq!(broken, [&Event::Broke(ThingId::Brick { chunk: 0, x: 1, y: 3 })]);
    assert!(played.rise(&chunk) > 3.0 && played.end.status == Status::Playing);
    assert_eq!(chunk.tiles.get(leapgen_core::IVec2::new(1, 3)), Tile::Brick);
}
