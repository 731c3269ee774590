//! A player on bevy_rapier's `KinematicCharacterController`, in pixels. It knows nothing of Leapgen.

use bevy::prelude::*;
use bevy_rapier2d::prelude::*;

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
    pub acceleration: f32,
    pub gravity: f32,
    pub jump_speed: f32,
}

impl Default for Feel {
    fn default() -> Self {
        let size = Vec2::new(22.0, 30.0);
        Self { size, speed: 260.0, acceleration: 2400.0, gravity: 1700.0, jump_speed: 620.0 }
    }
}

#[derive(Component, Default)]
pub struct Hero {
    pub velocity: Vec2,
}

fn spawn(mut commands: Commands, feel: Res<Feel>) {
    commands.spawn((
        Hero::default(),
        Sprite::from_color(Color::srgb(0.95, 0.35, 0.2), feel.size),
        Transform::from_xyz(0.0, 0.0, 1.0),
        RigidBody::KinematicPositionBased,
        Collider::cuboid(feel.size.x / 2.0, feel.size.y / 2.0),
        KinematicCharacterController::default(),
    ));
}

fn walk(
    (time, keys, feel): (Res<Time>, Res<ButtonInput<KeyCode>>, Res<Feel>),
    hero: Single<(
        &mut Hero,
        &mut KinematicCharacterController,
        Option<&KinematicCharacterControllerOutput>,
    )>,
) {
    let (mut hero, mut controller, output) = hero.into_inner();
    let (velocity, dt) = (&mut hero.velocity, time.delta_secs());
    let grounded = output.is_some_and(|it| it.grounded);
    let bumped = output.is_some_and(|it| {
        it.desired_translation.y > 0.0
            && it.effective_translation.y < it.desired_translation.y / 2.0
    });
    if grounded && velocity.y < 0.0 || bumped {
        velocity.y = 0.0;
    }

    let side =
        f32::from(keys.pressed(KeyCode::ArrowRight)) - f32::from(keys.pressed(KeyCode::ArrowLeft));
    let most = feel.acceleration * dt;
    velocity.x += (side * feel.speed - velocity.x).clamp(-most, most);
    if grounded && keys.just_pressed(KeyCode::Space) {
        velocity.y = feel.jump_speed;
    } else if velocity.y > 0.0 && keys.just_released(KeyCode::Space) {
        velocity.y /= 2.0;
    }
    velocity.y = (velocity.y - feel.gravity * dt).max(-1.5 * feel.jump_speed);
    controller.translation = Some(*velocity * dt);
}
