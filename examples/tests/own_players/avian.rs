//! A level beside avian's bodies.

use avian2d::prelude::*;
use bevy::prelude::*;
use bevy_leapgen::data::{DVec2, Input};
use bevy_leapgen::prelude::*;

use super::cast::{self, Game};
use super::stages::{built, thing};

fn crate_at(game: &mut Game, x: f64, y: f64) -> Entity {
    let place =
        Transform::from_translation(game.level_state().to_world(DVec2::new(x, y)).extend(0.0));
    game.app
        .world_mut()
        .spawn((RigidBody::Dynamic, Collider::rectangle(0.8, 0.8), place, InLevel(game.level)))
        .id()
}

fn place(game: &Game, body: Entity) -> DVec2 {
    game.level_state().to_level(game.app.world().get::<Position>(body).unwrap().0)
}

#[test]
fn parts_have_the_colliders_of_the_physics_that_the_game_has() {
    let counts = |role: &cast::Role| {
        let mut game = built(role, &["-S-o-^-/XX==-", "X"], |_| {});
        let world = game.app.world_mut();
        let avian = world.query_filtered::<&Collider, With<LevelPart>>().iter(world).count();
        let mut rapier =
            world.query_filtered::<&bevy_rapier2d::prelude::Collider, With<LevelPart>>();
        let has_rapier = world.contains_resource::<bevy_rapier2d::prelude::TimestepMode>();
        (avian, rapier.iter(world).count(), has_rapier)
    };
    let [rapier, _, avian] = cast::usual().map(|it| counts(&it));
    assert!(rapier.1 >= 6);
    assert_eq!((rapier.0, rapier.2, avian), (0, true, (rapier.1, 0, false)));
}

#[test]
fn crates_rest_on_ground_and_planks_ride_ferries_and_fall_when_a_platform_goes() {
    let things = [thing("ferry", 20.5, 4.0), thing("blinker", 40.5, 4.0)];
    let ferry = things[0].clone();
    let mut game = built(&cast::usual()[2], &["------------===-", "-", "-S-----o-", "X"], |it| {
        it.things.extend(things)
    });
    let bodies = [(7.5, 3.0), (13.5, 5.0), (20.5, 4.4), (20.5, 5.2), (40.5, 4.4)]
        .map(|(x, y)| crate_at(&mut game, x, y));
    game.frames(Input::NONE, 112);
    let carried = ferry.motion.offset(game.level_state().tick() as f64).x;
    assert!(carried > 5.0);
    for (body, (x, y)) in bodies.into_iter().zip([
        (7.5, 1.4),
        (13.5, 4.4),
        (20.5 + carried, 4.4),
        (20.5 + carried, 5.2),
    ]) {
        assert!(
            place(&game, body).distance(DVec2::new(x, y)) < 0.2,
            "{} for {x}, {y}",
            place(&game, body)
        );
    }
    game.frames(Input::NONE, 200);
    assert!(place(&game, bodies[4]).y < 1.5);
    for x in 12..15 {
        game.app
            .world_mut()
            .get_mut::<LevelState>(game.level)
            .unwrap()
            .set_tile(IVec2::new(x, 3), Tile::Empty);
    }
    game.frames(Input::NONE, 100);
    assert!(place(&game, bodies[1]).y < 1.5);
}

#[test]
fn a_body_waits_for_its_ground() {
    let mut game = Game::new(&cast::usual()[2], Level::new(cast::short()), 64.0);
    game.app.insert_resource(Budget::count(1));
    let body = crate_at(&mut game, 3.0, 15.0);
    game.frames(Input::NONE, 64);
    assert!(!game.level_state().is_ready() && place(&game, body).y == 15.0);
    game.app.insert_resource(Budget::count(100_000));
    game.start().unwrap();
    game.frames(Input::NONE, 200);
    assert!((1.0..14.0).contains(&place(&game, body).y));
}
