//! Coloured shapes, so that a first try shows something.

mod ground;
mod stencils;
mod things;

use bevy::prelude::*;
use bevy::sprite::Sprite;
use bevy_camera::ClearColor;
use leapgen_core::{ItemKind, PlatformKind, Rgb};

use self::stencils::Stencils;
use crate::character::Guest;
use crate::{Character, Ghost, InLevel, LevelItem, LevelPart, LevelPlatform, LevelState, Spent};

/// Draws levels and characters as coloured shapes, and sets the clear colour to the sky's.
/// A character or a [`LevelThing`](crate::LevelThing) that has a `Sprite` of its own keeps it.
#[derive(Default)]
pub struct PlaceholderPlugin;

impl Plugin for PlaceholderPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Stencils>()
            .add_observer(ground::draw_block)
            .add_observer(draw_platform)
            .add_observer(draw_item)
            .add_observer(dim_spent)
            .add_systems(Update, (dress_characters, pose_characters, paint_sky).chain())
            .add_systems(Update, (things::dress_things, things::pose_things).chain());
    }

    // The game may add Bevy's images after this plugin.
    fn finish(&self, app: &mut App) {
        let stencils = Stencils::cut(app.world_mut());
        app.insert_resource(stencils);
    }
}

const GOLD: Color = Color::srgb(1.0, 0.8, 0.2);
const DANGER: Color = Color::srgb(0.85, 0.2, 0.25);

fn color(Rgb(red, green, blue): Rgb) -> Color {
    Color::srgb_u8(red, green, blue)
}

/// A bar of a colour between two points, for a child of what they are measured from.
fn line(fill: Color, [from, to]: [Vec2; 2], thickness: f32) -> (Sprite, Transform) {
    let middle = Transform::from_translation(from.midpoint(to).extend(0.01));
    let sprite = Sprite::from_color(fill, Vec2::new(from.distance(to), thickness));
    (sprite, middle.with_rotation(Quat::from_rotation_z((to - from).to_angle())))
}

fn draw_platform(
    added: On<Add, LevelPlatform>,
    mut commands: Commands,
    platforms: Query<(&LevelPlatform, &LevelPart)>,
) {
    let Ok((platform, part)) = platforms.get(added.entity) else { return };
    let fill = match platform.platform.kind {
        PlatformKind::Moving => Color::srgb(0.25, 0.4, 0.85),
        PlatformKind::Crumbling => color(part.palette().ground).with_alpha(0.6),
        PlatformKind::Spring => Color::srgb(0.9, 0.35, 0.7),
        _ => Color::srgb(0.25, 0.6, 0.3),
    };
    commands.entity(added.entity).insert(Sprite::from_color(fill, part.size()));
}

fn draw_item(
    added: On<Add, LevelItem>,
    mut commands: Commands,
    items: Query<(&LevelItem, &LevelPart, Has<Spent>)>,
) {
    let Ok((item, part, spent)) = items.get(added.entity) else { return };
    let (fill, share) = match item.item.kind {
        ItemKind::Coin => (GOLD, Vec2::splat(0.6)),
        ItemKind::Treasure | ItemKind::PowerUp => (GOLD, Vec2::splat(0.7)),
        ItemKind::Enemy | ItemKind::Boost { risky: true, .. } => (DANGER, Vec2::splat(0.9)),
        ItemKind::Boost { .. } => (Color::srgb(0.3, 0.5, 1.0), Vec2::splat(0.7)),
        ItemKind::Goal => (GOLD, Vec2::new(0.4, 1.0)),
        ItemKind::Checkpoint => (Color::WHITE, Vec2::new(0.15, 1.0)),
        _ => (color(part.palette().surface).with_alpha(0.35), Vec2::new(0.7, 1.0)),
    };
    let fill = if spent { fill.with_alpha(0.3) } else { fill };
    commands.entity(added.entity).insert(Sprite::from_color(fill, part.size() * share));
}

fn dim_spent(added: On<Add, Spent>, mut sprites: Query<&mut Sprite>) {
    if let Ok(mut sprite) = sprites.get_mut(added.entity) {
        sprite.color.set_alpha(0.3);
    }
}

/// On a character whose sprite is a placeholder.
#[derive(Component)]
struct StandIn;

fn dress_characters(
    mut commands: Commands,
    bare: Query<(Entity, Has<Ghost>), (With<Character>, Without<Sprite>, Without<Guest>)>,
) {
    for (entity, ghost) in &bare {
        let fill = Color::srgba(1.0, 0.45, 0.1, if ghost { 0.4 } else { 1.0 });
        commands.entity(entity).try_insert((StandIn, Sprite::from_color(fill, Vec2::ZERO)));
    }
}

fn pose_characters(mut characters: Query<(&Character, &mut Sprite), With<StandIn>>) {
    for (character, mut sprite) in &mut characters {
        // Seen from above, what is higher is nearer.
        sprite.custom_size = Some(character.size() * (1.0 + character.altitude() / 2.0));
    }
}

fn paint_sky(
    sky: Option<ResMut<ClearColor>>,
    characters: Query<(&Character, &InLevel)>,
    levels: Query<&LevelState>,
) {
    let palette = characters.iter().find_map(|(character, level)| {
        let at = character.state()?.position;
        Some(levels.get(level.0).ok()?.chunk_at(at)?.palette(at))
    });
    if let Some((mut sky, palette)) = sky.zip(palette) {
        sky.0 = color(palette.sky);
    }
}
