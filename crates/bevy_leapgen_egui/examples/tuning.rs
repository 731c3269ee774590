//! A small game with the tuning panels.
//!
//! `tuning [GENERATOR] [TUNING]`: the generator is `pathfirst`, `jumper`, `hopper` or `terrain`.
//! The tuning is an asset path such as `tunings/pathfirst/mine.ron`, and is followed as it changes.

use bevy::prelude::*;
use bevy_leapgen::KnownGenerators;
use bevy_leapgen::prelude::*;
use bevy_leapgen_egui::LeapgenPanelsPlugin;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, LeapgenPlugin, PlaceholderPlugin))
        .add_plugins(LeapgenPanelsPlugin::default())
        .add_systems(Startup, start)
        .run()
}

fn start(mut commands: Commands, known: Res<KnownGenerators>, mut exit: MessageWriter<AppExit>) {
    let mut arguments = std::env::args().skip(1);
    let name = arguments.next().unwrap_or("pathfirst".into());
    let Some(generator) = known.iter().find(|generator| generator.name() == name) else {
        let names: Vec<_> = known.iter().map(|generator| generator.name()).collect();
        error!("there is no generator `{name}`; choose from {}", names.join(", "));
        exit.write(AppExit::error());
        return;
    };
    let files = arguments.fold(LevelFiles::default(), LevelFiles::tuning);
    let level = commands.spawn((Level::new(generator.clone()).with_seed(7), files)).id();
    let player = commands.spawn((Player, InLevel(level))).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
}
