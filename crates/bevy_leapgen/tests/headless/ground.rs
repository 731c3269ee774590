//! Slopes, ladders, belts and ice, for the game's own bodies.

use bevy_leapgen::bevy_rapier2d::prelude::*;
use bevy_leapgen::prelude::*;

use crate::arena::*;

fn both_ways(test: impl Fn(&mut Arena)) {
    for (mode, fps, side) in [(Mode::Leapgen, 60.0, 1.0), (Mode::Fixed, 144.0, -1.0)] {
        test(&mut Arena::new(mode, fps, side, |_| {}));
    }
}

fn lay(arena: &mut Arena, tiles: impl IntoIterator<Item = (i32, i32, Tile)>) {
    for (x, y, tile) in tiles {
        let cell = arena.cell(x, y);
        arena.set_tile(cell, tile);
    }
    arena.frames(2);
}

#[test]
fn a_slope_s_collider_is_the_ground_under_its_face() {
    let mut arena = Arena::new(Mode::Leapgen, 60.0, 1.0, |_| {});
    for &tile in Tile::ALL {
        let Some([left, right]) = tile.slope() else { continue };
        lay(&mut arena, [(3, 2, tile)]);
        for x in [0.2, 0.8] {
            let face = 2.0 + (left + (right - left) * f64::from(x)) as f32;
            let found = [-0.05, 0.05].map(|dy| arena.world(3.0 + x, face + dy));
            assert_eq!(found.map(|point| arena.found_at(point).len()), [1, 0], "{tile:?}");
        }
    }
}

#[test]
fn a_ball_rolls_up_a_hill_and_down_again_with_no_bump() {
    both_ways(|arena| {
        let hill = match arena.side > 0.0 {
            true => [Tile::GentleUpLow, Tile::GentleUpHigh, Tile::Solid, Tile::SlopeDown],
            false => [Tile::GentleDownLow, Tile::GentleDownHigh, Tile::Solid, Tile::SlopeUp],
        };
        lay(arena, (4..).zip(hill).map(|(x, tile)| (x, 1, tile)));
        let speed = Velocity::linear(arena.ahead(8.0, 0.0) * TILE);
        let ball = arena.spawn(2.0, 1.25, (RigidBody::Dynamic, Collider::ball(8.0), speed));
        let mut highest = 0.0_f32;
        arena.watch(4.0, |arena| highest = highest.max(arena.place_of(ball).y));
        assert!(arena.place_of(ball).x > 8.5, "{}", arena.place_of(ball));
        assert_near(highest, 2.35, 0.2);
    });
}

#[test]
fn a_belt_carries_a_crate_its_way_and_ice_lets_one_slide() {
    both_ways(|arena| {
        let belt = if arena.side > 0.0 { Tile::BeltRight } else { Tile::BeltLeft };
        lay(arena, (2..12).flat_map(|x| [(x, 0, belt), (-x, 0, Tile::Ice)]));
        let shove = Velocity::linear(arena.ahead(-3.0, 0.0) * TILE);
        let carried = arena.crate_at(3.0, 1.5, Velocity::zero());
        let (on_ice, on_ground) =
            (arena.crate_at(-3.0, 1.5, shove), arena.crate_at(-14.0, 1.5, shove));
        arena.seconds(2.0);
        let velocity = arena.app.world().get::<Velocity>(carried).unwrap().linear / TILE;
        assert_near(velocity.x, belt.belt(), 0.1);
        assert!(arena.place_of(on_ice).x < -7.0 && arena.place_of(on_ground).x > -15.5);
    });
}

#[test]
fn a_crate_passes_through_a_ladder_and_rests_on_its_top() {
    both_ways(|arena| {
        lay(arena, (1..5).map(|y| (3, y, Tile::Ladder)));
        let [within, on_top] = [2.5, 6.0].map(|y| arena.crate_at(3.5, y, ()));
        arena.seconds(1.5);
        assert_near(arena.place_of(within).y, 1.5, 0.03);
        assert_near(arena.place_of(on_top).y, 5.5, 0.03);
        lay(arena, [(3, 4, Tile::Empty)]);
        arena.seconds(1.5);
        assert_near(arena.place_of(on_top).y, 4.5, 0.03);
    });
}
