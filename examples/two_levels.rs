//! Two levels at once, under one budget. Play the climb on the left, and race the autopilot.

use bevy::prelude::*;
use bevy_leapgen::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, JumperPlugin, PlaceholderPlugin))
        .add_systems(Startup, start)
        .add_systems(Update, scroll)
        .run();
}

fn start(mut commands: Commands) {
    commands.spawn(Camera2d);
    let level = || Level::new(Jumper::default()).with_seed(3);
    let left = commands.spawn((level(), Transform::from_xyz(-520.0, -300.0, 0.0))).id();
    let right = commands.spawn((level(), Transform::from_xyz(70.0, -300.0, 0.0))).id();
    commands.spawn((Player, InLevel(left)));
    commands.spawn((Autopilot, InLevel(right)));
}

/// The camera stays still, and each level slides to keep its own character in view.
fn scroll(
    characters: Query<(&Transform, &InLevel), With<Character>>,
    mut levels: Query<&mut Transform, (With<Level>, Without<Character>)>,
) {
    for (character, level) in &characters {
        if let Ok(mut level) = levels.get_mut(level.0) {
            let y = character.translation.y;
            level.translation.y -= y - y.clamp(-280.0, 80.0);
        }
    }
}
