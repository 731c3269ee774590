use bevy::prelude::*;
use bevy_leapgen::data::{Input, Status, ThingId};
use bevy_leapgen::motion::Event;
use bevy_leapgen::prelude::*;

use crate::game::*;
use crate::road::Road;

#[test]
fn a_character_is_drawn_evenly_whatever_the_frame_and_fixed_rates() {
    for (fps, fixed) in [(144.0, 64.0), (144.0, 60.0), (50.0, 20.0), (75.0, 240.0)] {
        let app = app(fps, Budget::count(500), |app| {
            _ = app.insert_resource(Time::<Fixed>::from_hz(fixed))
        });
        let mut game = Game::start(app, Level::new(Road::default()), Autopilot);
        game.fly(|game| game.state().tick > 40);
        for _ in 0..200 {
            let before = game.translation().x;
            game.frames(1);
            let speed = (game.translation().x - before) / 32.0 * fps as f32;
            assert!((speed - 8.5).abs() < 0.05, "{speed} at {fps} fps and {fixed} Hz");
        }
    }
}

#[test]
fn a_coin_is_reported_and_despawned() {
    let mut game = Game::new(Level::new(Road::default()), Autopilot);
    let id = ThingId::Item { chunk: 0, index: 0 };
    let coin = game.level_state().entity(id).unwrap();
    game.until(|game| game.level_state().is_used(id));
    let message = game.messages::<CharacterEvent>().pop().unwrap();
    assert_eq!(
        (message.event, message.position),
        (Event::Collected(id), Vec2::new(5.5, 1.5) * 32.0)
    );
    assert!(game.app.world().get_entity(coin).is_err());
}

#[test]
fn a_death_leads_back_to_the_route_with_its_enemies_and_waits_for_the_player() {
    let mut game =
        Game::new(Level::new(Road::default().with(|it| it.enemy = true)), Character::default());
    let enemy = ThingId::Item { chunk: 1, index: 3 };
    game.hero().get_mut::<Character>().unwrap().shields = 1;
    for x in [28.2, 30.0] {
        game.hold(Input::RIGHT);
        game.until(|game| game.state().position.x > x - 0.4);
        game.hold(Input::NONE.with(Input::JUMP, true));
        game.frames(70);
    }
    assert!(game.level_state().entity(enemy).is_none() && game.character().shields == 0);

    game.hold(Input::NONE);
    game.hero().get_mut::<Transform>().unwrap().translation.y = -100.0;
    game.until(|game| game.state().status == Status::Dead);
    game.frames(100);
    assert_eq!(game.state(), game.level_state().chunks().nth(1).unwrap().start);
    assert!(game.character().is_waiting() && game.level_state().entity(enemy).is_some());
    game.hold(Input::RIGHT);
    game.frames(30);
    assert!(game.state().position.x > 21.0);
}
