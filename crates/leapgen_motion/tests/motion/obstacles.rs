//! Colliders that are not part of the level.

use leapgen_core::{DVec2, Input, Settings, State, Tape, Vec2, seeded};
use leapgen_motion::{Act, Controller, Obstacle, Platformer, Run, Scene};
use rand::RngExt;
use rapier2d::parry::query::intersection_test;
use rapier2d::prelude::{Cuboid, Pose, SharedShape};

use crate::course::*;

/// The states of a character that starts at x = 100 on a long floor, whose top is at y = 1.
fn walk(obstacles: &[Obstacle], tape: &str) -> Vec<State> {
    let (floor, hero) = (flat(200), Platformer::default());
    let (chunks, mut run) = ([&floor], Run::new(hero.body().standing(DVec2::new(100.0, 1.0))));
    let scene = Scene::new(&chunks).with_obstacles(obstacles);
    let step = |&input: &Input| {
        assert!(!run.make_way(&hero, scene).crushed, "{:?}", run.state);
        run.step(&hero, scene, input);
        run.state
    };
    tape.parse::<Tape>().unwrap().iter().map(step).collect()
}

fn in_pixels(shape: SharedShape, x: f64, y: f64, angle: f32) -> Obstacle {
    let mut obstacle = Obstacle::new(shape, DVec2::new(x, y), angle);
    obstacle.unit = 32.0;
    obstacle
}

#[test]
fn a_game_s_own_colliders_block_and_can_be_walked_on() {
    let end = |shape, x, y, angle, tape| {
        *walk(&[Obstacle::new(shape, DVec2::new(x, y), angle)], tape).last().unwrap()
    };
    let door = end(SharedShape::cuboid(0.5, 2.0), 106.0, 3.0, 0.0, "90R");
    assert!((door.position.x - 105.14).abs() < 0.002);
    let ramp = end(SharedShape::cuboid(10.0, 0.5), 106.0, 1.0, 0.3, "80R");
    assert!(ramp.grounded && ramp.position.y > 2.5, "{ramp:?}");
    let deck = end(SharedShape::cuboid(12.0, 0.5), 115.0, 1.5, 0.0, "30Ra 120R");
    assert!(deck.grounded && deck.position.y > 2.4 && deck.position.x > 120.0, "{deck:?}");
}

#[test]
fn a_hill_is_crossed_at_full_speed_on_foot_whatever_it_is_made_of() {
    for degrees in [1.0, 2.5, 5.0, 12.0, 20.0, 26.565, 33.0, 40.0, 44.0, 45.0_f32] {
        let height = 160.0 * degrees.to_radians().tan();
        let outline =
            [(-200.0, 0.0), (-40.0, height), (40.0, height), (200.0, 0.0)].map(Vec2::from);
        let shapes = [
            SharedShape::convex_polyline_unmodified(outline.into_iter().rev().collect()).unwrap(),
            SharedShape::polyline(outline.to_vec(), None),
            SharedShape::trimesh(outline.to_vec(), vec![[0, 2, 1], [0, 3, 2]]).unwrap(),
            SharedShape::heightfield(vec![0.0, 0.5, 1.0, 1.0, 0.5, 0.0], Vec2::new(400.0, height)),
        ];
        for (kind, shape) in shapes.into_iter().enumerate() {
            for (side, tape) in [(1.0, "130R"), (-1.0, "130L")] {
                let states = walk(&[in_pixels(shape.clone(), 100.0 + side * 9.0, 1.0, 0.0)], tape);
                let top = states.iter().map(|state| state.position.y).fold(0.0, f64::max);
                assert!((top - 1.459 - f64::from(height) / 32.0).abs() < 0.02, "{kind} {degrees}");
                for pair in states[10..].windows(2) {
                    let speed = (pair[1].position.x - pair[0].position.x) * 60.0 * side;
                    assert!(
                        pair[1].grounded && (speed - 8.5).abs() < 0.05,
                        "{kind} {degrees} {pair:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_long_slope_at_the_limit_is_climbed_from_any_approach() {
    for (seed, side) in (0..200).zip([1.0, -1.0].into_iter().cycle()) {
        let mut rng = seeded(seed, "slope");
        let top = Vec2::new(side, 1.0) * rng.random_range(500.0..6000.0);
        let shape = SharedShape::triangle(Vec2::ZERO, top.with_y(0.0), top);
        let foot = 100.0 + f64::from(side) * rng.random_range(1.5..2.5);
        let states =
            walk(&[in_pixels(shape, foot, 1.0, 0.0)], if side > 0.0 { "100R" } else { "100L" });
        let is_running = |state: &State| state.grounded && state.velocity.x.abs() == 8.5;
        assert!(
            states[10..].iter().all(is_running),
            "seed {seed}: {:?}",
            states[10..].iter().find(|it| !is_running(it))
        );
    }
}

#[test]
fn it_stands_still_on_a_gentle_slope_and_slides_off_a_steep_one() {
    for side in [1.0, -1.0] {
        let after = |degrees: f32, tape: &str| {
            let slope = Obstacle::new(
                SharedShape::cuboid(9.0, 0.5),
                DVec2::new(100.0 + 2.0 * f64::from(side), 1.0),
                side * degrees.to_radians(),
            );
            walk(&[slope], &tape.replace('F', if side > 0.0 { "R" } else { "L" }))
        };
        let gentle = after(40.0, "40F 200");
        assert!(gentle[60].position.y > 3.0 && gentle[60].position == gentle[239].position);
        let steep = after(60.0, &"20Fa 3F ".repeat(12));
        assert!(steep.iter().all(|state| state.position.y < 5.0));
        assert!(steep.iter().all(|state| !state.grounded || state.position.y < 1.46));
    }
}

#[test]
fn it_can_stand_and_jump_in_a_wedge_between_two_steep_slopes() {
    let side = |x: f64, angle| {
        Obstacle::new(
            SharedShape::segment(Vec2::Y * -2.0, Vec2::Y * 2.0),
            DVec2::new(100.0 + x, 7.0),
            angle,
        )
    };
    let (obstacles, floor, hero) =
        ([side(-1.0, 0.5), side(1.0, -0.5)], flat(200), Platformer::default());
    let (chunks, mut run) = ([&floor], Run::default());
    let scene = Scene::new(&chunks).with_obstacles(&obstacles);
    run.act(&hero, scene, Act::Teleport(DVec2::new(100.6, 9.5)), &mut |_| {});
    let played = play_in(&hero, scene, run, "90 20a");
    assert!(
        played.states[89].grounded && played.end.position.y > played.states[89].position.y + 3.0
    );
}

#[test]
fn random_play_among_random_obstacles_never_enters_one() {
    for seed in 0..150 {
        let mut rng = seeded(seed, "obstacles");
        let obstacle = |index: i32| {
            let size = Vec2::new(rng.random_range(2.0..90.0), rng.random_range(2.0..30.0));
            let shape = match index % 4 {
                0 => SharedShape::ball(size.y),
                1 => SharedShape::round_cuboid(size.x, size.y, 4.0),
                _ => SharedShape::cuboid(size.x, size.y),
            };
            let x = 100.0 + rng.random_range(4.0..10.0) * f64::from(index % 3 * 2 - 1).signum();
            let angle = if rng.random_bool(0.3) { 0.0 } else { rng.random_range(-3.0..3.0) };
            in_pixels(shape, x, rng.random_range(0.0..6.0), angle)
        };
        let obstacles: Vec<Obstacle> = (0..10).map(obstacle).collect();
        let tape: String = (0..40)
            .map(|_| {
                format!(
                    "{}{} ",
                    rng.random_range(1..40),
                    ["R", "L", "Ra", "La", "a"][rng.random_range(0..5)]
                )
            })
            .collect();
        let body = Cuboid::new(Platformer::default().body().size * 16.0);
        for state in walk(&obstacles, &tape) {
            for it in &obstacles {
                let pose = Pose::new(((it.position - state.position) * 32.0).as_vec2(), it.angle);
                let inner = Cuboid::new(body.half_extents - 0.3);
                let inside = intersection_test(&Pose::IDENTITY, &inner, &pose, &*it.shape).unwrap();
                assert!(!inside, "seed {seed}: {state:?}");
            }
        }
    }
}

#[test]
fn obstacles_that_move_at_random_never_shove_it_into_the_level() {
    let (room, hero) =
        (course("XXXXXXXX X------X X---X--X X-==---X XS---X-X XXXXXXXX"), Platformer::default());
    let (chunks, mut crushes) = ([&room], 0);
    for seed in 0..40 {
        let (mut rng, mut run) = (seeded(seed, "movers"), Run::new(room.start));
        let shapes = [
            SharedShape::cuboid(40.0, 3.0),
            SharedShape::ball(20.0),
            SharedShape::cuboid(16.0, 16.0),
        ];
        let mut obstacles = shapes.map(|shape| in_pixels(shape, 4.0, 3.0, 0.0));
        let rates: [f64; 9] = std::array::from_fn(|_| rng.random_range(-0.08..0.08));
        for tick in 0..600 {
            for (it, rates) in obstacles.iter_mut().zip(rates.chunks(3)) {
                let [x, y, turn] = [0, 1, 2].map(|at| (rates[at] * f64::from(tick)).sin());
                it.before = (it.position, it.angle);
                (it.position, it.angle) = (DVec2::new(4.0 + 4.0 * x, 3.0 + 3.0 * y), turn as f32);
            }
            let scene = Scene::new(&chunks).with_obstacles(&obstacles);
            crushes += u32::from(run.make_way(&hero, scene).crushed);
            run.step(
                &hero,
                scene,
                Input::new((tick / 40 % 3 - 1) as i8, 0).with(0, tick % 50 < 30),
            );
            let mut cells = hero.body().area(run.state.position).cells();
            assert!(
                cells.all(|it| room.tiles.contains(it) && !room.tiles.get(it).is_solid()),
                "seed {seed}"
            );
        }
    }
    assert!(crushes > 0);
}

#[test]
fn a_floor_of_voxels_is_run_over_and_its_wall_blocks() {
    let cells: Vec<_> =
        (-8..8).map(|x| (x, 0).into()).chain([(7, 1).into(), (-8, 1).into()]).collect();
    let floor = in_pixels(SharedShape::voxels(Vec2::splat(32.0), &cells), 100.0, 0.03, 0.0);
    for (tape, wall) in [("90R", 106.641), ("90L", 93.359)] {
        let states = walk(std::slice::from_ref(&floor), tape);
        assert!(states[10..45].iter().all(|it| it.grounded && it.velocity.x.abs() == 8.5));
        assert!(states[89].position.distance(DVec2::new(wall, 1.489)) < 0.005, "{:?}", states[89]);
    }
}

#[test]
fn a_turning_plank_carries_what_stands_on_its_end() {
    let (floor, hero) = (flat(200), Platformer::default());
    let (chunks, mut run) = ([&floor], Run::new(hero.body().standing(DVec2::new(104.0, 6.25))));
    let mut plank = Obstacle::new(SharedShape::cuboid(5.0, 0.25), DVec2::new(100.0, 6.0), 0.0);
    for tick in 1..=240 {
        (plank.before.1, plank.angle) =
            (plank.angle, 0.5 * (tick as f32 / 240.0 * std::f32::consts::TAU).sin());
        let obstacles = [plank.clone()];
        let scene = Scene::new(&chunks).with_obstacles(&obstacles);
        assert_eq!(run.make_way(&hero, scene).mover, Some(0));
        run.step(&hero, scene, Input::NONE);
        assert!(run.state.grounded);
    }
    assert!(run.state.position.distance(DVec2::new(104.0, 6.71)) < 0.15, "{:?}", run.state);
}

#[test]
fn a_teleport_does_not_give_back_a_double_jump() {
    let (floor, hero) = (flat(20), Platformer::default().with(|it| it.double_jump = true));
    let chunks = [&floor];
    let scene = Scene::new(&chunks);
    let jumps_after = |tape| {
        let mut run = Run::new(play(&hero, &floor, tape).end);
        run.act(&hero, scene, Act::Teleport(DVec2::new(5.0, 20.0)), &mut |_| {});
        play_in(&hero, scene, run, "1 1a").end.velocity.y > 0.0
    };
    assert!(jumps_after("5a 5") && !jumps_after("5a 5 5a"));
}
