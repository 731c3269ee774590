//! The panel beside a player that the game moves itself.

use bevy::prelude::*;
use bevy_leapgen::OwnPlayer;
use bevy_leapgen::bevy_rapier2d::prelude::*;
use bevy_leapgen::data::Input;
use bevy_leapgen::io::ConfigFile;
use bevy_leapgen::prelude::*;

use super::game::{Game, short};

#[derive(Component)]
struct Hero;

fn spawn(app: &mut App) {
    let body =
        (RigidBody::Dynamic, Velocity::zero(), GravityScale(5.0), LockedAxes::ROTATION_LOCKED);
    let slick = Friction { coefficient: 0.0, combine_rule: CoefficientCombineRule::Min };
    app.world_mut().spawn((Hero, Transform::default(), Collider::ball(12.0), body, slick));
}

fn press(input: Input, world: &mut World) {
    for mut velocity in world.query_filtered::<&mut Velocity, With<Hero>>().iter_mut(world) {
        velocity.linear.x = 250.0 * f32::from(input.x);
        if input.holds(Input::JUMP) && velocity.linear.y.abs() < 0.5 {
            velocity.linear.y = 600.0;
        }
    }
}

#[test]
fn the_fit_is_shown_and_can_be_gone_back_to_and_saved() {
    let mut game = Game::start(short());
    assert!(game.shows("• proven") && !game.shows("The game's own player"));
    let level = game.scene.level;
    game.scene.app.world_mut().entity_mut(level).insert(OwnPlayer::new::<Hero>(spawn, press));
    game.settle();
    let fitted = game.state().fit().unwrap().character.clone();
    game.press("Character");
    game.until("the arcs are there", |game| game.places("measured").len() == 2);
    assert!(game.shows("• fitted") && game.shows("jump reach") && game.shows("Left out"));

    game.level_mut().tune_character(|it: &mut Platformer| it.jump_height = 2.5);
    game.settle();
    game.press("Back to the fit");
    game.settle();
    assert_eq!(game.jump_height(), fitted.jump_height);

    game.press("Files");
    game.press("Character preset");
    game.press("Save");
    let path = game.scene.assets.path().join("presets/character/my level.ron");
    assert_eq!(ConfigFile::new(path).load(&Platformer::default()).unwrap(), fitted);
}
