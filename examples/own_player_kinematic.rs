//! Levels for a game's own player: one on rapier's character controller. Arrows move, and Space jumps.
//! The panel has the fit on its Character tab.

#[path = "players/kinematic.rs"]
pub(crate) mod hero;

use bevy::prelude::*;
use bevy_leapgen::prelude::*;
use bevy_leapgen::{OwnPlayer, data::Input};
use bevy_leapgen_egui::LeapgenPanelsPlugin;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, hero::plugin))
        .add_plugins((LeapgenPlugin, PlaceholderPlugin, LeapgenPanelsPlugin::default()))
        .add_systems(PostStartup, start)
        .run();
}

fn start(mut commands: Commands, hero: Single<Entity, With<hero::Hero>>) {
    let player = OwnPlayer::new::<hero::Hero>(hero::plugin, press).with_velocity(throw);
    let level = commands.spawn((Level::new(Terrain::adventure()), player.rehearsed())).id();
    commands.entity(*hero).insert(InLevel(level));
    commands.spawn((Camera2d, FollowCamera::new(*hero)));
}

pub(crate) fn press(input: Input, world: &mut World) {
    let mut keys = world.resource_mut::<ButtonInput<KeyCode>>();
    let held = [input.x < 0, input.x > 0, input.holds(Input::JUMP)];
    for (key, down) in
        [KeyCode::ArrowLeft, KeyCode::ArrowRight, KeyCode::Space].into_iter().zip(held)
    {
        if down { keys.press(key) } else { keys.release(key) }
    }
}

pub(crate) fn throw(velocity: Vec2, hero: &mut EntityWorldMut) {
    hero.entry().and_modify(|mut hero: Mut<hero::Hero>| hero.velocity = velocity);
}
