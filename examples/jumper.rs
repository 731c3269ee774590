//! Climb for ever. Arrows steer, and the edges wrap round.

use bevy::prelude::*;
use bevy_leapgen::motion;
use bevy_leapgen::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, JumperPlugin, PlaceholderPlugin))
        .add_systems(Startup, start)
        .add_systems(Update, start_over)
        .run();
}

fn start(mut commands: Commands) {
    let generator = Jumper::adventure().with(|it| it.wrap = true);
    let level = commands.spawn(Level::new(generator).with_seed(1)).id();
    let player = commands.spawn((Player, InLevel(level))).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
}

fn start_over(mut events: MessageReader<CharacterEvent>, mut level: Single<&mut Level>) {
    if events.read().any(|message| message.event == motion::Event::Died) {
        level.seed += 1;
    }
}
