//! Run over endless terrain. Arrows move and climb, and Space jumps.

use bevy::prelude::*;
use bevy_leapgen::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, TerrainPlugin, PlaceholderPlugin))
        .add_systems(Startup, start)
        .add_systems(Update, count_coins)
        .run();
}

fn start(mut commands: Commands) {
    let generator = Terrain::adventure().with(|it| it.arc_coins = 0.8.into());
    let level = commands.spawn(Level::new(generator).with_seed(1)).id();
    let player = commands.spawn((Player, InLevel(level))).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
}

fn count_coins(mut events: MessageReader<CharacterEvent>, mut coins: Local<u32>) {
    for item in events.read().filter_map(|message| message.item.as_ref()) {
        if item.kind == ItemKind::Coin {
            *coins += 1;
            info!("{} coins", *coins);
        }
    }
}
