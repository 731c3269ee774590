//! A player of bevy-tnua on avian, in metres. It knows nothing of Leapgen.

use avian2d::prelude::*;
use bevy::prelude::*;
use bevy_tnua::builtins::{TnuaBuiltinJumpConfig, TnuaBuiltinWalkConfig};
use bevy_tnua::prelude::*;
use bevy_tnua_avian2d::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        PhysicsPlugins::default(),
        TnuaControllerPlugin::<Moves>::new(FixedUpdate),
        TnuaAvian2dPlugin::new(FixedUpdate),
    ))
    .init_resource::<Feel>()
    .add_systems(Startup, spawn)
    .add_systems(Update, walk.in_set(TnuaUserControlsSystems));
}

#[derive(Resource, Clone, Copy)]
pub struct Feel {
    pub size: Vec2,
    pub speed: f32,
    pub acceleration: f32,
    pub jump_height: f32,
    /// What is added to gravity during a jump.
    pub weight: f32,
}

impl Default for Feel {
    fn default() -> Self {
        let size = Vec2::new(0.7, 0.95);
        Self { size, speed: 8.0, acceleration: 60.0, jump_height: 3.5, weight: 30.0 }
    }
}

#[derive(TnuaScheme)]
#[scheme(basis = TnuaBuiltinWalk)]
enum Moves {
    Jump(TnuaBuiltinJump),
}

#[derive(Component)]
pub struct Hero;

fn spawn(mut commands: Commands, feel: Res<Feel>, mut configs: ResMut<Assets<MovesConfig>>) {
    let config = MovesConfig {
        basis: TnuaBuiltinWalkConfig {
            speed: feel.speed,
            acceleration: feel.acceleration,
            air_acceleration: 0.6 * feel.acceleration,
            float_height: feel.size.y / 2.0 + 0.1,
            cling_distance: 0.25,
            free_fall_extra_gravity: feel.weight,
            max_slope: 1.0,
            ..default()
        },
        jump: TnuaBuiltinJumpConfig {
            height: feel.jump_height,
            takeoff_extra_gravity: feel.weight,
            fall_extra_gravity: feel.weight,
            ..default()
        },
    };
    commands.spawn((
        Hero,
        Sprite::from_color(Color::srgb(0.95, 0.35, 0.2), feel.size),
        Transform::from_xyz(0.0, 0.0, 1.0),
        RigidBody::Dynamic,
        Collider::capsule(feel.size.x / 2.0, feel.size.y - feel.size.x - 0.1),
        Friction::ZERO.with_combine_rule(CoefficientCombine::Min),
        LockedAxes::ROTATION_LOCKED,
        TnuaController::<Moves>::default(),
        TnuaConfig::<Moves>(configs.add(config)),
        TnuaAvian2dSensorShape(Collider::rectangle(0.9 * feel.size.x, 0.0)),
    ));
}

fn walk(keys: Res<ButtonInput<KeyCode>>, mut controller: Single<&mut TnuaController<Moves>>) {
    let side =
        f32::from(keys.pressed(KeyCode::ArrowRight)) - f32::from(keys.pressed(KeyCode::ArrowLeft));
    controller.initiate_action_feeding();
    controller.basis = TnuaBuiltinWalk { desired_motion: Vec3::X * side, ..default() };
    if keys.pressed(KeyCode::Space) {
        controller.action(Moves::Jump(default()));
    }
}
