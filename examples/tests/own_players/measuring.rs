//! What is measured of a player, and what is said of one that cannot be.

use std::sync::atomic::{AtomicU32, Ordering};

use bevy::prelude::*;
use bevy_leapgen::data::Input;
use bevy_leapgen::data::things::Role as Touch;
use bevy_leapgen::io::read_config;
use bevy_leapgen::prelude::*;
use bevy_leapgen::{Fit, OwnPlayer};
use bevy_rapier2d::prelude::*;

use super::cast::kinematic::hero::{Feel, Hero};
use super::cast::{self, Game, RATE, Role};
use super::stages::built;

fn fit(role: &Role) -> Fit {
    role.player.measure(role.tile_size).finish().unwrap()
}

/// The height and the reach of a running jump in a game, with no help from the measuring code.
fn running_jump(role: &Role) -> [f64; 2] {
    let mut game = built(role, &["-S", "XX"], |_| {});
    game.frames(Input::RIGHT, 64);
    let mut path = vec![game.place()];
    while path.len() < 6 || path[path.len() - 1].y > path[0].y + 0.05 {
        game.frames(Input::RIGHT.with(Input::JUMP, true), 1);
        path.push(game.place());
    }
    let start = path[path.iter().position(|it| it.y > path[0].y + 0.01).unwrap() - 1];
    let [.., earlier, before, _] = path[..] else { unreachable!() };
    let beyond = (before - earlier) * (before.y - start.y) / (earlier.y - before.y);
    [path.iter().map(|it| it.y - start.y).fold(0.0, f64::max), before.x + beyond.x - start.x]
}

#[test]
fn height_and_reach_are_fitted_within_five_percent_and_on_the_weak_side() {
    for role in cast::all() {
        let (fit, seen) = (fit(&role), running_jump(&role));
        let errors = [0, 1].map(|at| fit.measures[at].fitted / seen[at] - 1.0);
        println!(
            "{}: {seen:.2?} tiles, fitted to {:+.1?}%",
            role.name,
            errors.map(|it| it * 100.0)
        );
        assert!(
            errors.iter().all(|it| (-0.05..0.0).contains(it)),
            "{}: {seen:?}\n{fit}",
            role.name
        );
        assert_eq!(f64::from(fit.character.tick_rate), RATE);
        let preset = read_config("hero.ron", fit.preset().as_bytes(), &Platformer::default());
        assert_eq!(preset.unwrap(), fit.character);
    }
}

#[test]
fn the_body_is_measured_wherever_its_transform_is() {
    let lopsided = |mut commands: Commands, hero: Single<Entity, With<Hero>>| {
        let shape = (Vec2::new(4.0, 20.0), 0.0, Collider::cuboid(10.0, 20.0));
        commands.entity(*hero).insert(Collider::compound(vec![shape]));
    };
    let role = cast::kinematic("lopsided", default())
        .plus(move |app| _ = app.add_systems(PostStartup, lopsided));
    let Platformer { width, height, .. } = fit(&role).character;
    assert!(
        Vec2::new(width, height).distance(Vec2::new(20.0, 40.0) / 32.0) < 0.06,
        "{width} {height}"
    );
    Game::new(&role.rehearsed(), Level::new(cast::short()), RATE).fly(f64::MAX).unwrap();
}

/// A dash on the second button, a wall jump and ladders, on top of the example's moves.
fn acrobatics(
    (time, pad, mut dashing): (Res<Time>, Res<Pad>, Local<(f32, Input)>),
    hero: Single<(
        &mut Hero,
        &mut KinematicCharacterController,
        &KinematicCharacterControllerOutput,
        &Transform,
    )>,
    levels: Query<&LevelState>,
) {
    let (mut hero, mut controller, output, transform) = hero.into_inner();
    let pressed = |button| pad.0.holds(button) && !dashing.1.holds(button);
    let cell =
        |it: &LevelState| it.tile(it.to_level(transform.translation.truncate()).floor().as_ivec2());
    let blocked = output.desired_translation.x - output.effective_translation.x;
    let dash = if pressed(1) { 0.2 } else { dashing.0 - time.delta_secs() };
    if dash > 0.0 {
        hero.velocity = Vec2::X * 260.0;
        controller.translation = Some(Vec2::X * 700.0 * time.delta_secs());
    } else if pressed(Input::JUMP) && !output.grounded && blocked.abs() > 0.1 {
        hero.velocity = Vec2::new(-blocked.signum() * 420.0, 620.0);
    } else if pad.0.y > 0 && levels.iter().any(|it| cell(it) == Tile::Ladder) {
        hero.velocity = Vec2::ZERO;
        controller.translation = Some(Vec2::Y * 160.0 * time.delta_secs());
    }
    *dashing = (dash, pad.0);
}

#[derive(Resource, Default)]
struct Pad(Input);

#[test]
fn further_moves_are_found_where_there_are_any() {
    let plain = fit(&cast::usual()[0]).character;
    assert!(!plain.dash && !plain.wall_jump && !plain.double_jump && plain.climb_speed == 0.0);
    assert!(fit(&cast::all()[5]).character.double_jump);

    let setup = |app: &mut App| {
        cast::kinematic::hero::plugin(app);
        app.init_resource::<Pad>()
            .add_systems(PostUpdate, acrobatics.before(PhysicsSet::SyncBackend));
    };
    let press = |input: Input, world: &mut World| {
        world.insert_resource(Pad(input));
        cast::kinematic::press(input, world);
    };
    let fit = OwnPlayer::new::<Hero>(setup, press).measure(32.0).finish().unwrap();
    let Platformer { dash, wall_jump, double_jump, dash_speed, dash_time, climb_speed, .. } =
        fit.character;
    assert!(dash && wall_jump && !double_jump, "{fit}");
    let shares = [dash_speed * dash_time / (700.0 * 13.0 / 64.0 / 32.0), climb_speed / 5.0];
    assert!(shares.iter().all(|it| (0.95..1.0).contains(it)), "{shares:?}");
}

#[test]
fn kinds_that_the_player_cannot_use_are_left_out_with_a_warning() {
    let generator = cast::short().with(|it| {
        it.things.weights =
            ["spring", "ladder", "ice"].map(|name| (name.into(), 5.0.into())).into();
        it.thing_chance = 1.0.into();
    });
    let look = |role: &Role| {
        let mut game = Game::new(role, Level::new(generator.clone()), RATE);
        game.start().unwrap();
        let chunk = game.level_state().chunks().next().unwrap().clone();
        assert!(chunk.tiles.iter().all(|(_, tile)| !matches!(tile, Tile::Ladder | Tile::Ice)));
        let left_out = chunk.warnings.iter().filter(|it| it.cause.starts_with("left out"));
        (chunk.things.iter().any(|it| it.role == Touch::Spring), left_out.count())
    };
    assert_eq!(look(&cast::usual()[0]), (true, 2));
    assert_eq!(
        look(&Role::new::<Hero>("unthrowable", 32.0, cast::kinematic::hero::plugin)),
        (false, 3)
    );
}

#[test]
fn a_player_that_cannot_be_measured_is_told_what_was_seen() {
    static RUNS: AtomicU32 = AtomicU32::new(0);
    let feeling = |change: fn(&mut Feel)| {
        let mut feel = Feel::default();
        change(&mut feel);
        cast::kinematic("odd", feel)
    };
    let doing = |system: fn(&mut World)| {
        cast::kinematic("odd", default()).plus(move |app| _ = app.add_systems(Update, system))
    };
    fn hero(world: &mut World) -> EntityWorldMut<'_> {
        let hero = world.query_filtered::<Entity, With<Hero>>().single(world).unwrap();
        world.entity_mut(hero)
    }
    let jetpack = |world: &mut World| {
        if world.resource::<ButtonInput<KeyCode>>().pressed(KeyCode::Space) {
            hero(world).get_mut::<Hero>().unwrap().velocity.y = 200.0;
        }
    };
    let moody = |app: &mut App| {
        let speed = 260.0 + RUNS.fetch_add(1, Ordering::Relaxed) as f32 * 9.0;
        app.insert_resource(Feel { speed, ..default() });
    };
    let ghostly = |world: &mut World| {
        let groups = Some(CollisionGroups::new(Group::NONE, Group::NONE));
        hero(world).get_mut::<KinematicCharacterController>().unwrap().filter_groups = groups;
    };
    let cases = [
        (feeling(|it| it.speed = 0.0), "it never moves: with right held it went 0.00 tiles"),
        (feeling(|it| it.speed = -260.0), "it never moves: with right held it went -"),
        (feeling(|it| it.jump_speed = 90.0), "it never jumps: with jump held it rose 0.0"),
        (
            feeling(|it| it.gravity = 0.0),
            "it never lands: put 4 tiles over a floor, it did not fall",
        ),
        (doing(ghostly), "it fell through the floor"),
        (doing(jetpack), "it never lands: 6 s after a jump it was"),
        (cast::kinematic("moody", default()).plus(moody), "it differs from run to run"),
        (doing(|_| panic!("no window")), "it panicked in a headless app: no window"),
        (Role::new::<Hero>("absent", 32.0, |_| {}), "its set-up spawned nothing with `"),
    ];
    for (role, expected) in cases {
        let error = role.player.measure(32.0).finish().unwrap_err().to_string();
        assert!(error.starts_with("player: ") && error.contains(expected), "{error}");
    }
    let error = cast::usual()[0].player.measure(f32::NAN).finish().unwrap_err();
    assert_eq!(error.setting, "tile_size");
}

#[test]
fn a_level_reports_such_a_player_and_starts_once_it_is_mended() {
    let lame = cast::kinematic("lame", Feel { speed: 0.0, ..default() });
    let mut game = Game::new(&lame, Level::new(cast::short()), RATE);
    assert!(game.start().unwrap_err().contains("never moves"));
    assert_eq!(game.level_state().assurance(), None);
    game.app.insert_resource(Feel::default());
    game.app.world_mut().entity_mut(game.level).insert(cast::usual()[0].player.clone());
    game.fly(f64::MAX).unwrap();
}

#[test]
fn a_generator_with_moves_of_its_own_refuses_it() {
    for level in [Level::new(Jumper::default()), Level::new(Hopper::default())] {
        let error = Game::new(&cast::usual()[0], level, RATE).start().unwrap_err();
        assert!(error.contains("cannot take a player that the game moves"), "{error}");
    }
}

#[test]
fn a_player_may_load_its_sprite_as_it_is_spawned() {
    let dress = |mut commands: Commands,
                 assets: Res<AssetServer>,
                 mut atlases: ResMut<Assets<TextureAtlasLayout>>| {
        let layout = atlases.add(TextureAtlasLayout::from_grid(UVec2::splat(8), 2, 2, None, None));
        commands.spawn(Sprite::from_atlas_image(assets.load("hill.png"), layout.into()));
    };
    let [plain, ..] = cast::usual();
    let dressed = plain.clone().plus(move |app| _ = app.add_systems(Startup, dress));
    assert_eq!(fit(&dressed).character, fit(&plain).character);
}

#[test]
fn a_chosen_character_stays_until_the_player_is_measured_anew() {
    let (chosen, roles) = (Platformer::default().with(|it| it.jump_height = 2.5), cast::all());
    let mut game =
        Game::new(&roles[0], Level::new(cast::short()).with_character(chosen.clone()), RATE);
    game.start().unwrap();
    assert_eq!(game.settings().character.get(), Some(&chosen));
    game.app.world_mut().entity_mut(game.level).insert(roles[2].player.clone());
    game.start().unwrap();
    let built_for = game.level_state().recipe().unwrap().character().clone();
    assert_eq!(built_for.get(), Some(&fit(&roles[2]).character));
}
