//! A player that is a dynamic body of bevy_rapier, in pixels. It knows nothing of Leapgen.

use bevy::prelude::*;
use bevy_rapier2d::prelude::*;

const COYOTE_TIME: f32 = 0.1;

pub fn plugin(app: &mut App) {
    app.add_plugins(RapierPhysicsPlugin::<NoUserData>::pixels_per_meter(32.0))
        .init_resource::<Feel>()
        .add_systems(Startup, spawn)
        .add_systems(Update, walk);
}

#[derive(Resource, Clone, Copy)]
pub struct Feel {
    pub size: Vec2,
    pub speed: f32,
    /// How quickly it nears that speed, per second.
    pub response: f32,
    pub gravity_scale: f32,
    pub jump_speed: f32,
    pub air_jumps: u32,
}

impl Default for Feel {
    fn default() -> Self {
        let size = Vec2::new(22.0, 30.0);
        Self {
            size,
            speed: 250.0,
            response: 14.0,
            gravity_scale: 4.5,
            jump_speed: 570.0,
            air_jumps: 0,
        }
    }
}

#[derive(Component, Default)]
pub struct Hero {
    seconds_in_air: f32,
    air_jumps: u32,
}

fn spawn(mut commands: Commands, feel: Res<Feel>) {
    commands.spawn((
        Hero::default(),
        Sprite::from_color(Color::srgb(0.95, 0.35, 0.2), feel.size),
        Transform::from_xyz(0.0, 0.0, 1.0),
        RigidBody::Dynamic,
        Collider::capsule_y((feel.size.y - feel.size.x) / 2.0, feel.size.x / 2.0),
        Friction { coefficient: 0.0, combine_rule: CoefficientCombineRule::Min },
        (Velocity::zero(), GravityScale(feel.gravity_scale), LockedAxes::ROTATION_LOCKED),
    ));
}

fn walk(
    (time, keys, feel): (Res<Time>, Res<ButtonInput<KeyCode>>, Res<Feel>),
    rapier: ReadRapierContext,
    hero: Single<(Entity, &mut Hero, &Transform, &mut Velocity, &mut GravityScale)>,
) -> Result {
    let (entity, mut hero, transform, mut velocity, mut gravity) = hero.into_inner();
    let (rapier, velocity) = (rapier.single()?, &mut velocity.linear);
    let filter = QueryFilter::default().exclude_sensors().exclude_rigid_body(entity);
    let grounded = [-0.4, 0.0, 0.4].into_iter().any(|foot| {
        let from = transform.translation.truncate() + Vec2::X * foot * feel.size.x;
        rapier.cast_ray(from, Vec2::NEG_Y, feel.size.y / 2.0 + 3.0, true, filter).is_some()
    });
    hero.seconds_in_air += time.delta_secs();
    if grounded && velocity.y < feel.jump_speed / 2.0 {
        (hero.seconds_in_air, hero.air_jumps) = (0.0, feel.air_jumps);
    }

    let side =
        f32::from(keys.pressed(KeyCode::ArrowRight)) - f32::from(keys.pressed(KeyCode::ArrowLeft));
    velocity.x.smooth_nudge(&(side * feel.speed), feel.response, time.delta_secs());
    let on_foot = hero.seconds_in_air < COYOTE_TIME;
    if keys.just_pressed(KeyCode::Space) && (on_foot || hero.air_jumps > 0) {
        hero.air_jumps -= u32::from(!on_foot);
        (velocity.y, hero.seconds_in_air) = (feel.jump_speed, COYOTE_TIME);
    }
    let is_rising = velocity.y > 0.0 && keys.pressed(KeyCode::Space);
    gravity.0 = feel.gravity_scale * if is_rising { 1.0 } else { 1.8 };
    Ok(())
}
