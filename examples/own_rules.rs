//! A game's own rules: a bat that hurts, a crate, a lift, bombs, a double-jump pickup and a save file.
//!
//! Arrows move, Space jumps, B drops a bomb, F5 saves and F9 loads.

use bevy::input::common_conditions::input_just_pressed;
use bevy::prelude::*;
use bevy_leapgen::bevy_rapier2d::prelude::*;
use bevy_leapgen::data::{Area, DVec2};
use bevy_leapgen::motion::{Act, Event};
use bevy_leapgen::prelude::*;
use bevy_leapgen::{LevelStarted, Snapshot};
use serde::{Deserialize, Serialize};

const TILE: f32 = 32.0;
const HEARTS: usize = 3;
const SAVE_FILE: &str = "own_rules.save.ron";

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, TerrainPlugin, PlaceholderPlugin))
        .insert_resource(Own { hearts: HEARTS, ..default() })
        .add_systems(Startup, start)
        .add_systems(Update, (furnish, lift, bat, pickup, bombs, hurt))
        .add_systems(Update, save.pipe(complain).run_if(input_just_pressed(KeyCode::F5)))
        .add_systems(Update, load.pipe(complain).run_if(input_just_pressed(KeyCode::F9)))
        .run();
}

/// What the game saves beside the snapshot: health, seconds of double jump, and each [`Prop`].
#[derive(Resource, Default, Serialize, Deserialize)]
struct Own {
    hearts: usize,
    wings: f32,
    places: [DVec2; 2],
}

#[derive(Component)]
struct Heart(usize);
#[derive(Component)]
struct Prop(usize);
#[derive(Component)]
struct Bat;
#[derive(Component)]
struct Wings;
#[derive(Component)]
struct Lift(DVec2);
#[derive(Component)]
struct Bomb(Timer);

fn shape(color: Srgba, tiles: Vec2, at: Vec2) -> impl Bundle {
    (Sprite::from_color(color, tiles * TILE), Transform::from_translation(at.extend(0.5)))
}

fn start(mut commands: Commands) {
    let level = commands.spawn(Level::new(Terrain::default()).with_seed(3)).id();
    let mut character = Character::default();
    character.push_speed = 3.0;
    let player = commands.spawn((Player, character, InLevel(level))).id();
    for heart in 0..HEARTS {
        let at = Vec2::new(heart as f32 * 9.0 - 9.0, 23.0);
        commands.spawn((Heart(heart), shape(Srgba::RED, Vec2::splat(0.2), at), ChildOf(player)));
    }
    commands.spawn((Camera2d, FollowCamera::new(player)));
}

fn furnish(
    mut commands: Commands,
    mut started: MessageReader<LevelStarted>,
    state: Single<&LevelState>,
) {
    for level in started.read().filter(|it| it.from_start).map(|it| InLevel(it.level)) {
        let home = state.chunks().next().map(|first| first.start.position).unwrap_or_default();
        let at = |x, y| state.to_world(home + DVec2::new(x, y));
        let body = (RigidBody::Dynamic, Collider::cuboid(16.0, 16.0), GravityScale(4.0));
        let look = shape(Srgba::rgb(0.8, 0.55, 0.2), Vec2::ONE, at(3.0, 1.0));
        commands.spawn((level, Prop(0), body, look));
        let body = (RigidBody::KinematicPositionBased, Collider::cuboid(40.0, 8.0));
        let look = shape(Srgba::rgb(0.3, 0.35, 0.5), Vec2::new(2.5, 0.5), at(8.0, 0.0));
        commands.spawn((level, Lift(home + DVec2::new(8.5, 0.35)), body, look));
        commands.spawn((level, Wings, shape(Srgba::WHITE, Vec2::new(0.9, 0.4), at(8.5, 7.3))));
        let look = shape(Srgba::rgb(0.5, 0.2, 0.7), Vec2::splat(0.7), at(30.0, 8.0));
        commands.spawn((level, Prop(1), Bat, look));
    }
}

/// It follows the level's clock, so a load puts it back too.
fn lift(mut lifts: Query<(&Lift, &mut Transform)>, state: Single<&LevelState>) {
    for (lift, mut transform) in &mut lifts {
        let rise = 3.0 - 3.0 * (state.tick() as f64 / 60.0).cos();
        transform.translation = state.to_world(lift.0 + DVec2::Y * rise).extend(0.5);
    }
}

fn bat(
    (time, mut own): (Res<Time>, ResMut<Own>),
    mut bat: Single<&mut Transform, With<Bat>>,
    mut hero: Single<(&mut Character, &Transform), Without<Bat>>,
) {
    let toward = (hero.1.translation - bat.translation).truncate();
    bat.translation += (toward.normalize_or_zero() * 2.0 * TILE * time.delta_secs()).extend(0.0);
    if toward.length() < 0.7 * TILE && !hero.0.is_stunned() && own.hearts > 0 {
        own.hearts -= 1;
        hero.0.act(Act::SetVelocity(Vec2::new(16.0 * toward.x.signum(), 10.0)));
        hero.0.act(if own.hearts == 0 { Act::Kill } else { Act::Stun(0.5) });
        bat.translation += Vec3::new(-2.0 * toward.x.signum(), 6.0, 0.0) * TILE;
    }
}

fn pickup(
    (time, mut own): (Res<Time>, ResMut<Own>),
    mut wings: Single<(&Transform, &mut Visibility), With<Wings>>,
    mut hero: Single<(&mut Character, &Transform)>,
) {
    let touched = wings.0.translation.distance(hero.1.translation) < TILE;
    own.wings = if touched { 15.0 } else { own.wings - time.delta_secs() };
    *wings.1 = if own.wings > 0.0 { Visibility::Hidden } else { Visibility::Inherited };
    let winged = || Platformer::default().with(|it| it.double_jump = true).into();
    hero.0.moves = (own.wings > 0.0).then(winged);
}

fn bombs(
    (mut commands, time, keys): (Commands, Res<Time>, Res<ButtonInput<KeyCode>>),
    mut bombs: Query<(Entity, &mut Bomb, &Transform)>,
    mut hero: Single<(&mut Character, &Transform, &InLevel)>,
    mut state: Single<&mut LevelState>,
) {
    if keys.just_pressed(KeyCode::KeyB) {
        let look = shape(Srgba::BLACK, Vec2::splat(0.5), hero.1.translation.truncate());
        let fuse = Bomb(Timer::from_seconds(1.2, TimerMode::Once));
        commands.spawn((fuse, look, *hero.2, RigidBody::Dynamic, Collider::cuboid(8.0, 8.0)));
    }
    for (entity, mut bomb, transform) in &mut bombs {
        if bomb.0.tick(time.delta()).is_finished() {
            let center = state.to_level(transform.translation.truncate());
            let cells = Area::around(center, Vec2::splat(5.0)).cells();
            for cell in cells.filter(|cell| (cell.as_dvec2() + 0.5).distance(center) < 2.3) {
                state.set_tile(cell, Tile::Empty);
            }
            let away = (hero.1.translation - transform.translation).truncate() / TILE;
            if away.length() < 3.0 {
                hero.0.act(Act::AddVelocity((away + Vec2::Y).normalize_or_zero() * 20.0));
            }
            commands.entity(entity).despawn();
        }
    }
}

fn hurt(
    (mut events, mut own): (MessageReader<CharacterEvent>, ResMut<Own>),
    mut hero: Single<&mut Character>,
    mut hearts: Query<(&Heart, &mut Sprite)>,
) {
    for message in events.read() {
        match message.event {
            Event::Crushed => hero.act(Act::Kill),
            Event::Died => own.hearts = HEARTS,
            _ => {}
        }
    }
    for (heart, mut sprite) in &mut hearts {
        sprite.color.set_alpha(if heart.0 < own.hearts { 1.0 } else { 0.2 });
    }
}

fn save(world: &mut World) -> Result {
    let (level, state) = world.query::<(Entity, &LevelState)>().single(world)?;
    let (snapshot, zero) = (Snapshot::take(world, level), state.to_level(Vec2::ZERO));
    let mut places = [DVec2::ZERO; 2];
    for (prop, at) in world.query::<(&Prop, &Transform)>().iter(world) {
        places[prop.0] = zero + (at.translation.truncate() / TILE).as_dvec2();
    }
    let saved = (snapshot.ok_or("too early")?, Own { places, ..*world.resource() });
    Ok(std::fs::write(SAVE_FILE, ron::to_string(&saved)?)?)
}

fn load(world: &mut World) -> Result {
    let (snapshot, own): (Snapshot, Own) = ron::from_str(&std::fs::read_to_string(SAVE_FILE)?)?;
    let (level, state) = world.query::<(Entity, &LevelState)>().single(world)?;
    let places = own.places.map(|place| state.to_world(place));
    for (prop, mut at) in world.query::<(&Prop, &mut Transform)>().iter_mut(world) {
        *at = Transform::from_translation(places[prop.0].extend(0.5));
    }
    world.insert_resource(own);
    Ok(snapshot.restore(world, level)?)
}

fn complain(In(result): In<Result>) {
    result.unwrap_or_else(|error| error!("{SAVE_FILE}: {error}"));
}
