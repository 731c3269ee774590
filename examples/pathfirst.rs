//! Run to the flag. Arrows move and climb, and Space jumps.

use bevy::prelude::*;
use bevy_leapgen::motion;
use bevy_leapgen::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, PathFirstPlugin, PlaceholderPlugin))
        .add_systems(Startup, start)
        .add_systems(Update, next_level)
        .run();
}

fn start(mut commands: Commands) {
    let generator = PathFirst::adventure();
    let level = commands.spawn(Level::new(generator).with_seed(1)).id();
    let player = commands.spawn((Player, InLevel(level))).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
}

fn next_level(mut events: MessageReader<CharacterEvent>, mut level: Single<&mut Level>) {
    if events.read().any(|message| message.event == motion::Event::Finished) {
        level.seed += 1;
    }
}
