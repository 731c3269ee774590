//! A game that pushes, moves, stuns and kills its character.

use bevy::prelude::*;
use bevy_leapgen::bevy_rapier2d::prelude::*;
use bevy_leapgen::data::{DVec2, Input, Status};
use bevy_leapgen::motion::{Act, Event};
use bevy_leapgen::prelude::*;
use bevy_leapgen::{Intent, LevelStarted};

use crate::arena::*;
use crate::game::*;

const JUMP: Input = Input::NONE.with(Input::JUMP, true);

fn highest(arena: &mut Arena, seconds: f64) -> f32 {
    let mut highest: f32 = 0.0;
    arena.watch(seconds, |arena| highest = highest.max(arena.at().y - STANDING));
    highest
}

#[test]
fn a_throw_goes_as_high_as_its_speed_says_and_gives_no_jump_on_top() {
    everywhere(|arena| {
        let velocity = arena.ahead(6.0, 12.0);
        arena.act(Act::SetVelocity(velocity));
        arena.act(Act::AddVelocity(velocity));
        arena.hero().get_mut::<Intent>().unwrap().tap(JUMP);
        assert_near(highest(arena, 1.2), 24.0 * 24.0 / (2.0 * 48.0), 0.05);
        assert_near(arena.at().x, 1.0, 0.1);
    });
}

#[test]
fn a_stun_takes_the_controls_for_its_time_and_a_kill_is_a_death() {
    everywhere(|arena| {
        arena.act(Act::Stun(0.5));
        arena.run(1);
        arena.seconds(0.45);
        assert!(arena.character().is_stunned() && arena.at().x == 0.0);
        arena.seconds(0.3);
        assert!(!arena.character().is_stunned() && arena.at().x > 1.0);
        arena.act(Act::Kill);
        arena.act(Act::Kill);
        arena.seconds(0.1);
        assert_eq!((arena.state().status, arena.log()), (Status::Dead, &[Event::Died][..]));
        arena.seconds(0.8);
        assert_eq!(arena.state().status, Status::Playing);
    });
}

#[test]
fn a_portal_keeps_the_stride_and_wind_stops_at_a_wall() {
    everywhere(|arena| {
        arena.hold(JUMP);
        arena.seconds(0.1);
        let exit = arena.point(-20.0, arena.at().y + 1.0);
        arena.act(Act::MoveTo(exit));
        assert_near(highest(arena, 1.0), 4.4, 0.05);

        let (wall, gust) = (arena.cell(-18, 1), arena.ahead(1e-5, 0.0).as_dvec2());
        arena.set_tile(wall, Tile::Solid);
        arena.act(Act::MoveBy(gust * 1e6));
        (0..3000).for_each(|_| arena.act(Act::MoveBy(gust)));
        arena.frames(1);
        assert_near(arena.at().x, -18.359, 0.001);
    });
}

#[test]
fn a_character_that_is_nudged_each_frame_still_runs_jumps_and_falls() {
    fn blow(mut hero: Single<&mut Transform, With<Character>>, wind: Option<Res<Wind>>) {
        hero.translation.x += wind.map_or(0.0, |wind| wind.0);
    }
    #[derive(Resource)]
    struct Wind(f32);
    let schedules: [fn(&mut App); 3] = [
        |app| _ = app.add_systems(Update, blow),
        |app| _ = app.add_systems(FixedPreUpdate, blow),
        |app| _ = app.add_systems(FixedPostUpdate, blow),
    ];
    for (index, schedule) in schedules.into_iter().enumerate() {
        for (fps, side) in RATES.into_iter().flat_map(|fps| [(fps, 1.0), (fps, -1.0)]) {
            let mut arena = Arena::new(Mode::Leapgen, fps, side, schedule);
            arena.app.insert_resource(Wind(0.01 * side));
            arena.seconds(2.0);
            let gusts = if index == 0 { 2.0 * fps as f32 } else { 128.0 };
            assert_near(arena.at().x * TILE, 0.01 * gusts, 0.0005 * gusts);
            arena.hold(Input::new(side as i8, 0).with(Input::JUMP, true));
            assert_near(highest(&mut arena, 1.0), 3.4, 0.05);
            assert!(arena.state().grounded && arena.at().x > 7.0 && arena.mishaps().lifts == 1);
        }
    }
}

#[test]
fn rapier_writing_back_to_the_character_s_own_body_does_not_move_it() {
    everywhere(|arena| {
        arena.hero().insert((RigidBody::KinematicPositionBased, Collider::cuboid(11.0, 14.0)));
        arena.run(1);
        arena.seconds(0.5);
        let mut last = arena.place_of(arena.hero).x;
        arena.watch(1.0, |arena| {
            let now = arena.place_of(arena.hero).x;
            assert_near((now - last) * arena.fps as f32, 8.5, 0.05);
            last = now;
        });
    });
}

#[test]
fn a_teleport_gives_no_jump_in_mid_air_and_comes_out_of_the_ground() {
    everywhere(|arena| {
        let high = arena.world(3.0, 7.0).extend(1.0);
        arena.hero().get_mut::<Transform>().unwrap().translation = high;
        arena.hold(JUMP);
        assert!(highest(arena, 0.8) <= 7.0 - STANDING && arena.state().grounded);

        for cell in (4..8).flat_map(|x| (1..6).map(move |y| (x, y))) {
            let cell = arena.cell(cell.0, cell.1);
            arena.set_tile(cell, Tile::Solid);
        }
        // Into a wall, into its top, and into the road, under which there is only the void.
        for (into, out) in [
            ((4.6, 1.5), (3.64, STANDING)),
            ((6.0, 5.2), (6.0, 5.0 + STANDING)),
            ((0.0, 0.1), (0.0, STANDING)),
        ] {
            let inside = arena.world(into.0, into.1).extend(1.0);
            arena.hero().get_mut::<Transform>().unwrap().translation = inside;
            arena.seconds(0.3);
            assert!(arena.at().distance(out.into()) < 0.01, "{} from {into:?}", arena.at());
        }
    });
}

#[test]
fn a_teleport_into_a_chunk_that_is_not_made_yet_waits_and_then_comes_out_of_its_ground() {
    let mut arena = Arena::new(Mode::Leapgen, 30.0, 1.0, |_| {});
    arena.put(900.0, 0.6);
    arena.seconds(2.0);
    assert!(arena.at().distance(Vec2::new(900.0, STANDING)) < 0.01 && arena.mishaps().deaths == 0);
}

#[test]
fn two_characters_have_their_own_moves_and_the_level_is_not_rebuilt() {
    let mut arena = Arena::new(Mode::Leapgen, 60.0, 1.0, |_| {});
    let (level, first) = (arena.level, arena.hero);
    let second = arena.app.world_mut().spawn((Character::default(), InLevel(level))).id();
    let double_jump = |arena: &mut Arena| {
        arena.seconds(1.0);
        arena.hold(JUMP);
        arena.seconds(0.37);
        arena.hold(Input::NONE);
        arena.hold(JUMP);
        let highest = highest(arena, 0.6);
        arena.hold(Input::NONE);
        highest
    };
    arena.messages::<LevelStarted>();
    let giant = Platformer::default().with(|it| (it.double_jump, it.height) = (true, 1.9));
    arena.character_mut().moves = Some(giant.into());
    arena.frames(2);
    assert_near(arena.at().y, STANDING + 0.5, 0.001);
    assert_near(arena.character().size().y, 1.9 * TILE, 0.1);
    assert!(double_jump(&mut arena) > 6.5);
    arena.hero = second;
    assert!(double_jump(&mut arena) < 3.5);

    arena.hero = first;
    arena.act(Act::Kill);
    arena.seconds(1.0);
    assert!(double_jump(&mut arena) > 6.5);
    // Another tick rate is refused, and leaves the level's moves.
    let hasty = Platformer::default().with(|it| (it.double_jump, it.tick_rate) = (true, 120));
    for moves in [Some(hasty.into()), None] {
        arena.character_mut().moves = moves;
        assert_near(double_jump(&mut arena), 3.4, 0.05);
    }
    assert!(arena.messages::<LevelStarted>().is_empty() && !arena.level_state().is_rebuilding());
}

#[test]
fn acts_that_are_not_finite_or_are_huge_break_no_generator_s_character() {
    for level in endless_levels() {
        let mut game = Game::new(level, Character::default());
        let before = game.state().position;
        for act in [Act::MoveTo(DVec2::NAN), Act::SetVelocity(Vec2::INFINITY), Act::Stun(f32::NAN)]
        {
            game.act(act);
        }
        game.frames(2);
        assert!(game.state().position.distance(before) < 1.0);
        let huge = [Act::AddVelocity(Vec2::MAX), Act::MoveBy(DVec2::MIN), Act::MoveTo(DVec2::MIN)];
        for act in huge.into_iter().chain([Act::Stun(f32::MAX), Act::Stun(-1.0), Act::Kill]) {
            game.act(act);
            game.frames(2);
            assert!(game.state().position.is_finite(), "{act:?}");
        }
        game.character_mut().respawn();
        game.hero().insert(Autopilot);
        game.frames(200);
        assert_eq!(game.state().status, Status::Playing);
    }
}

#[test]
fn a_portal_takes_the_hopper_s_hop_and_the_jumper_s_fall_line_along() {
    let [_, jumper, hopper, _] = endless_levels();
    let mut game = Game::new(hopper, Character::default());
    game.until(|game| game.state().altitude > 0.3);
    let (before, ahead) = (game.state(), DVec2::new(1.0, 3.0));
    game.act(Act::MoveTo(before.position + ahead));
    game.frames(3);
    assert!(game.state().position.distance(before.position + ahead) < 0.4);
    assert_eq!(game.state().position.x, before.position.x + 1.0);

    let mut game = Game::new(jumper, Character::default());
    game.frames(100);
    game.settings().paused = true;
    let line = |game: &Game| Jumper::default().fall_line(&game.state());
    let before = line(&game);
    game.act(Act::MoveTo(game.state().position + DVec2::Y * 20.0));
    game.frames(1);
    assert!((line(&game) - before - 20.0).abs() < 1e-3);
    game.act(Act::MoveBy(DVec2::Y * -0.1));
    game.frames(1);
    assert!((line(&game) - before - 20.0).abs() < 1e-3);
}
