//! Two kinds of thing that `own_kinds.ron` adds. They are placed and proven like the stock ones,
//! and all that is left for Rust is their art. Arrows move, and Space jumps.

use bevy::prelude::*;
use bevy_leapgen::io::read_config;
use bevy_leapgen::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, PathFirstPlugin, PlaceholderPlugin))
        .add_systems(Startup, start)
        .add_observer(draw)
        .run();
}

fn start(mut commands: Commands) -> Result {
    let config = include_bytes!("own_kinds.ron");
    let generator = read_config("own_kinds.ron", config, &PathFirst::default())?;
    let level = commands.spawn(Level::new(generator).with_seed(1)).id();
    let player = commands.spawn((Player, InLevel(level))).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
    Ok(())
}

/// Leapgen moves the entity, and hides it while the thing is gone.
fn draw(
    added: On<Add, LevelThing>,
    things: Query<(&LevelThing, &LevelPart)>,
    mut commands: Commands,
) -> Result {
    let (LevelThing { thing, .. }, part) = things.get(added.entity)?;
    // The stock spring keeps its placeholder.
    let Some(tint) = thing.properties.get("tint") else { return Ok(()) };
    let (tint, size) = (Srgba::hex(tint)?, part.size());
    let (marks, mark, rise) = match thing.name.as_str() {
        "cloud" => (tint, Vec2::new(0.22, 1.0), -0.4),
        _ => (Srgba::BLACK, Vec2::new(0.14, 1.0), 0.0),
    };
    let mut entity = commands.entity(added.entity);
    entity.insert(Sprite::from_color(tint, size));
    for x in [-0.3, 0.0, 0.3] {
        let at = Transform::from_translation((size * Vec2::new(x, rise)).extend(0.01));
        entity.with_child((Sprite::from_color(marks, size * mark), at));
    }
    Ok(())
}
