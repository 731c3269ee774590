//! What a game's own collider near the character costs a frame.

use bevy::prelude::*;
use bevy_leapgen::bevy_rapier2d::prelude::Collider;
use bevy_leapgen::data::Input;
use bevy_leapgen::prelude::*;

use crate::game::Game;
use crate::measure::{Summary, bench_app, time_frame};
use crate::road::Road;

/// The frames of a character that runs to and fro on a floor of so many pieces, laid over the road.
fn run_on(pieces: i32) -> Vec<f64> {
    let level = Level::new(Road::default().with(|it| it.width = 200));
    let mut game = Game::start(bench_app(Budget::default()), level, Character::default());
    let piece = |at: i32| {
        let cell = Vec2::new((at % 200) as f32 + 0.5, 0.53 - (at / 200) as f32);
        (cell * 32.0, 0.0, Collider::cuboid(16.0, 16.0))
    };
    let floor = Collider::compound((0..pieces).map(piece).collect());
    game.app.world_mut().spawn((floor, Transform::IDENTITY));
    game.until_ready();
    game.frames(60);
    let frame = |frame: i32| {
        game.hold(if frame / 60 % 2 == 0 { Input::RIGHT } else { Input::LEFT });
        time_frame(&mut game.app)
    };
    let times = (0..1200).map(frame).collect();
    assert!(game.state().position.y > 1.48, "it is not on the collider");
    times
}

pub fn colliders() {
    println!("\nRunning on a compound collider, in ms a frame\n\n{}", Summary::HEADER);
    let [small, large] = [20, 20_000].map(|pieces| Summary::of_runs(|| run_on(pieces)));
    println!("| 20 pieces | {small}\n| 20,000 pieces | {large}");
    println!("\nThe median frame costs {:.2}× as much on the large one.", large.p50 / small.p50);
}
