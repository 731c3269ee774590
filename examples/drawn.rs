//! Play a map from Tiled. Open `examples/assets/hill.tmx` there: each save is proven and played.

use bevy::prelude::*;
use bevy_leapgen::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LeapgenPlugin, PlaceholderPlugin))
        .add_systems(Startup, start)
        .run();
}

fn start(mut commands: Commands) {
    let files = LevelFiles::default().drawn("hill.tmx");
    let level = commands.spawn((Level::new(DrawnLevel::default()), files)).id();
    let player = commands.spawn((Player, InLevel(level))).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
}
