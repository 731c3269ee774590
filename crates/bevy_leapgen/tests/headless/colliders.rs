//! The character among the game's own colliders.

use bevy::prelude::*;
use bevy_leapgen::bevy_rapier2d::prelude::*;
use bevy_leapgen::data::{Input, Status};
use bevy_leapgen::motion::Event;
use bevy_leapgen::prelude::*;

use crate::arena::*;
use crate::game::*;

/// The gap between the character's centre and a floor that it stands on.
const HALF: f32 = STANDING - 1.0;

#[test]
fn it_rides_a_lift_in_any_direction_and_is_drawn_on_it() {
    everywhere(|arena| {
        let lift = arena.slab(0.0, 12.0, Vec2::new(3.0, 0.5));
        arena.seconds(0.1);
        arena.put(0.0, 12.8);
        arena.seconds(0.3);
        for (x, y) in [(0.0, 0.25), (0.0, 12.0), (0.0, -15.0), (6.0, 0.0), (-3.0, 4.0), (3.0, -4.0)]
        {
            arena.drift(lift, x, y);
            arena.watch(0.5, |arena| {
                let over = arena.place_of(arena.hero) - arena.place_of(lift);
                assert!(arena.state().grounded, "at {x}, {y}");
                assert!(over.distance(Vec2::new(0.0, 0.25 + HALF)) < 0.02, "{over} at {x}, {y}");
            });
        }
        arena.run(1);
        arena.seconds(0.15);
        assert!(arena.place_of(arena.hero).x - arena.place_of(lift).x > 0.4);
        assert!(!arena.log().contains(&Event::Crushed));
    });
}

#[test]
fn a_lift_picks_it_up_from_the_ground_and_sets_it_down_again() {
    everywhere(|arena| {
        let velocity = Velocity::linear(Vec2::Y * 4.0 * TILE);
        let lift = arena.slab(0.0, 0.0, Vec2::new(3.0, 0.2));
        arena
            .app
            .world_mut()
            .entity_mut(lift)
            .insert((RigidBody::KinematicVelocityBased, velocity));
        arena.seconds(1.0);
        assert_near(arena.place_of(arena.hero).y - arena.place_of(lift).y, 0.1 + HALF, 0.02);
        assert!(arena.at().y > 4.0);
        arena.app.world_mut().entity_mut(lift).insert(Velocity::linear(-velocity.linear));
        arena.seconds(1.2);
        assert_eq!((arena.log(), arena.state().grounded), (&[][..], true));
        assert_near(arena.at().y, STANDING, 0.001);
    });
}

#[test]
fn a_thin_fast_wall_shoves_it_and_a_crush_is_reported_once() {
    everywhere(|arena| {
        let cell = arena.cell(8, 1);
        arena.set_tile(cell, Tile::Solid);
        let wall = arena.slab(-2.0, 2.0, Vec2::new(0.1, 2.0));
        arena.seconds(0.1);
        arena.drift(wall, 20.0, 0.0);
        arena.seconds(0.4);
        assert_near(arena.place_of(arena.hero).x - arena.place_of(wall).x, 0.41, 0.02);
        assert!(!arena.log().contains(&Event::Crushed));
        arena.app.insert_resource(Log::default());
        arena.drift(wall, 2.0, 0.0);
        arena.seconds(1.8);
        assert_eq!((arena.log(), arena.state().status), (&[Event::Crushed][..], Status::Playing));
    });
}

#[test]
fn a_press_from_above_crushes_it_and_it_comes_out_beside() {
    everywhere(|arena| {
        let press = arena.slab(1.0, 4.0, Vec2::splat(4.0));
        arena.seconds(0.1);
        arena.drift(press, 0.0, -2.0);
        arena.seconds(0.45);
        arena.drift(press, 0.0, 0.0);
        arena.seconds(0.6);
        assert_eq!(arena.log().iter().filter(|it| **it == Event::Crushed).count(), 1);
        assert!(arena.at().distance(Vec2::new(-1.4, STANDING)) < 0.1, "{}", arena.at());
    });
}

#[test]
fn it_pushes_a_crate_only_if_it_is_set_to() {
    everywhere(|arena| {
        let loads = [arena.crate_at(2.0, 1.5, ()), arena.crate_at(-2.0, 1.5, Velocity::zero())];
        arena.run(1);
        arena.seconds(0.6);
        assert_near(arena.at().x, 1.14, 0.02);
        assert_near(arena.place_of(loads[0]).x, 2.0, 0.02);
        arena.character_mut().push_speed = 3.0;
        arena.seconds(1.0);
        assert_near(arena.place_of(loads[0]).x, 4.8, 0.4);
        arena.put(-1.0, STANDING);
        arena.run(-1);
        arena.seconds(1.0);
        assert_near(arena.place_of(loads[1]).x, -4.7, 0.4);
        assert_near(arena.place_of(loads[1]).y, 1.5, 0.02);
    });
}

#[test]
fn a_crate_that_falls_on_it_neither_crushes_nor_traps_it() {
    everywhere(|arena| {
        arena.crate_at(-0.2, 3.0, ());
        arena.seconds(1.2);
        arena.run(1);
        arena.seconds(0.5);
        assert!(arena.at().x > 3.0 && !arena.log().contains(&Event::Crushed));
    });
}

#[test]
fn every_kind_of_shape_stops_it_at_its_surface() {
    let square = || Collider::cuboid(16.0, 16.0);
    let corners =
        [(-16.0, -60.0), (16.0, -60.0), (16.0, 60.0), (-16.0, 60.0)].map(Vec2::from).to_vec();
    let shapes = [
        Collider::round_cuboid(12.0, 60.0, 4.0),
        Collider::capsule_y(60.0, 16.0),
        Collider::ball(16.0),
        Collider::round_convex_hull(&corners.iter().map(|it| *it * 0.5).collect::<Vec<_>>(), 8.0)
            .unwrap(),
        Collider::compound(
            (-10_000..10_000).map(|y| (Vec2::Y * 32.0 * y as f32, 0.0, square())).collect(),
        ),
        Collider::polyline(corners.clone(), Some(vec![[0, 1], [1, 2], [2, 3], [3, 0]])),
        Collider::trimesh(corners, vec![[0, 1, 2], [0, 2, 3]]).unwrap(),
    ];
    for (shape, side) in shapes.iter().flat_map(|shape| [(shape, 1.0), (shape, -1.0)]) {
        let mut arena = Arena::new(Mode::Leapgen, 60.0, side, |_| {});
        arena.spawn(4.0, STANDING, shape.clone());
        arena.run(1);
        arena.seconds(1.0);
        assert!(arena.at().distance(Vec2::new(4.0 - 0.859, STANDING)) < 0.005, "{}", arena.at());
    }
}

#[test]
fn slopes_are_climbed_up_to_the_controller_s_limit_in_both_directions() {
    let cases = [
        (None, 45.0, true),
        (None, 50.0, false),
        (None, 75.0, false),
        (Some(60.0), 58.0, true),
        (Some(20.0), 30.0_f32, false),
    ];
    for (limit, degrees, climbs) in cases {
        for (fps, side) in [(30.0, 1.0), (30.0, -1.0), (240.0, 1.0), (240.0, -1.0)] {
            let mut arena = Arena::new(Mode::Fixed, fps, side, |_| {});
            if let Some(limit) = limit {
                let max_slope_climb_angle = f32::to_radians(limit);
                arena
                    .hero()
                    .insert(KinematicCharacterController { max_slope_climb_angle, ..default() });
                arena.until_ready();
                arena.put(0.0, STANDING);
            }
            let top = arena.ahead(20.0, 20.0 * degrees.to_radians().tan()) * TILE;
            arena.spawn(2.0, 1.0, Collider::triangle(Vec2::ZERO, top.with_y(0.0), top));
            arena.run(1);
            arena.seconds(1.0);
            assert!(arena.state().grounded);
            assert_eq!((arena.at().y > 5.0, arena.at().x < 1.7), (climbs, !climbs), "{degrees}°");
        }
    }
}

#[test]
fn autostep_goes_up_tiles_and_colliders_in_both_directions() {
    everywhere(|arena| {
        let step = CharacterAutostep { max_height: CharacterLength::Absolute(36.0), ..default() };
        arena.hero().insert(KinematicCharacterController { autostep: Some(step), ..default() });
        arena.until_ready();
        arena.put(0.0, STANDING);
        for (x, y) in [(2, 1), (3, 1), (4, 1)] {
            let cell = arena.cell(x, y);
            arena.set_tile(cell, Tile::Solid);
        }
        arena.slab(6.5, 2.5, Vec2::new(3.0, 1.0));
        arena.slab(8.5, 3.75, Vec2::new(1.0, 1.5));
        arena.run(1);
        arena.seconds(1.6);
        assert!(arena.at().distance(Vec2::new(7.64, 3.0 + HALF)) < 0.02, "{}", arena.at());
    });
}

#[test]
fn a_level_in_another_context_has_its_colliders_there_and_meets_only_that_one_s() {
    let mut arena = Arena::new(Mode::Variable, 60.0, 1.0, |_| {});
    let context = (RapierContextSimulation::default(), RapierConfiguration::new(TILE));
    let link = RapierContextEntityLink(arena.app.world_mut().spawn(context).id());
    let level = arena.level;
    arena.app.world_mut().entity_mut(level).insert(link);
    arena.frames(3);
    arena.spawn(2.0, 2.0, Collider::cuboid(16.0, 64.0));
    arena.spawn(120.0, 2.0, (Collider::cuboid(16.0, 64.0), link));
    let loads = [arena.crate_at(-3.0, 2.0, link), arena.crate_at(-6.0, 2.0, ())];
    arena.run(1);
    arena.seconds(1.5);
    assert!((arena.place_of(loads[0]).y - 1.5).abs() < 0.02 && arena.place_of(loads[1]).y < 0.0);
    arena.seconds(14.0);
    assert_near(arena.at().x, 119.14, 0.02);
    let world = arena.app.world_mut();
    let mut links = world.query_filtered::<&RapierContextEntityLink, With<LevelBlock>>();
    assert!(links.iter(world).count() >= 2 && links.iter(world).all(|it| *it == link));

    // A link to what is no context is warned of, and the game goes on.
    let hero = arena.hero;
    arena.app.world_mut().entity_mut(level).insert(RapierContextEntityLink(hero));
    arena.settings().restart();
    arena.hold(Input::RIGHT);
    arena.seconds(1.0);
    assert!(arena.state().grounded && arena.state().position.x < 12.0);
}

#[test]
fn the_autopilot_ends_as_its_proof_does_beside_colliders_that_it_never_touches() {
    for mode in Mode::ALL {
        let app = app(144.0, Budget::count(500), |app| mode.add_to(app));
        let mut game =
            Game::start(app, Level::new(PathFirst::default().with(|it| it.width = 50)), Autopilot);
        run_systems_in_turn(&mut game.app);
        game.until_ready();
        let chunk = game.level_state().chunks().next().unwrap().clone();
        for (cell, _) in chunk.tiles.iter().filter(|(_, tile)| tile.is_solid()) {
            let at = Transform::from_translation(((cell.as_vec2() + 0.5) * TILE).extend(0.0));
            game.app.world_mut().spawn((Collider::ball(15.0), at));
        }
        game.fly(|_| false);
        assert_eq!(game.state(), chunk.proof.as_ref().unwrap().end);
    }
}
