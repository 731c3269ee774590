//! A character of your own, with levels built for it, an autopilot and a tuning panel.
//!
//! The autopilot flies until you press Enter. Arrows move, Space hops, and X glides.

use bevy::prelude::*;
use bevy_leapgen::data::{Input, State, settings};
use bevy_leapgen::motion::{self, Body, Controller, Surroundings};
use bevy_leapgen::prelude::*;
use bevy_leapgen_egui::LeapgenPanelsPlugin;

settings! {
    /// Hops low, and glides far on a second button.
    pub struct Glider {
        /// The running and flying speed.
        speed: f32 = 7.0, 1.0..=20.0, "tiles/s";
        /// The upward speed of a hop.
        hop: f32 = 13.0, 5.0..=30.0, "tiles/s";
        /// How fast it sinks with its wings open.
        sink: f32 = 1.5, 0.5..=10.0, "tiles/s";
    }
}

const GLIDE: usize = 1;
const GRAVITY: f32 = 32.0;
const FASTEST_FALL: f32 = 20.0;

impl Controller for Glider {
    fn body(&self) -> Body {
        Body::new(0.8, 0.8)
    }

    // The generator tries each button, to find out what it does.
    fn buttons(&self) -> &[&'static str] {
        &["jump", "glide"]
    }

    fn step(&self, mut state: State, input: Input, world: &mut Surroundings<'_>) -> State {
        state.velocity.x = f32::from(input.x) * self.speed;
        if !state.grounded {
            let fastest = if input.holds(GLIDE) { self.sink } else { FASTEST_FALL };
            state.velocity.y = (state.velocity.y - GRAVITY * world.dt()).max(-fastest);
        } else if state.pressed(input, Input::JUMP) {
            state.velocity.y = self.hop;
        }
        let delta = state.velocity * world.dt();
        world.move_by(&mut state, delta);
        state
    }
}

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, PathFirstPlugin, PlaceholderPlugin))
        .add_plugins(LeapgenPanelsPlugin::default())
        .add_systems(Startup, start)
        .add_systems(Update, (take_over, next_level))
        .run();
}

fn start(mut commands: Commands) {
    let level = Level::new(PathFirst::default()).with_character(Glider::default());
    let level = commands.spawn(level).id();
    let player = commands.spawn((Player, Autopilot, InLevel(level))).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
}

fn take_over(
    mut commands: Commands,
    keys: Res<ButtonInput<KeyCode>>,
    player: Single<Entity, With<Player>>,
) {
    if keys.just_pressed(KeyCode::Enter) {
        commands.entity(*player).remove::<Autopilot>();
    }
}

fn next_level(mut events: MessageReader<CharacterEvent>, mut level: Single<&mut Level>) {
    if events.read().any(|message| message.event == motion::Event::Finished) {
        level.seed += 1;
    }
}
