//! Items and platforms, drawn where their entities are.

use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;
use bevy_leapgen::data::{ItemKind, PlatformKind};
use bevy_leapgen::{LevelItem, LevelPart, LevelPlatform, LevelState, Spent};

use super::{cycle, variant};
use crate::draw::{Canvas, Layer, Look, Sheet, Theme, View};
use crate::game::{Game, Run};

/// The names of the frames of scenery.png.
const SCENERY: [&str; 10] = [
    "tree",
    "pine",
    "snowy pine",
    "cactus",
    "shrub",
    "rock",
    "flower",
    "grass",
    "mushroom",
    "crystal",
];

/// Where an entity is in this frame, if that is in view. Its `GlobalTransform` is a frame old.
fn seen_at(entity: Entity, transforms: &TransformHelper, view: &View) -> Option<Vec2> {
    let at = transforms.compute_global_transform(entity).ok()?.translation().truncate();
    view.area().inflate(140.0).contains(at).then_some(at)
}

pub(super) fn draw_platforms(
    platforms: Query<(Entity, &LevelPlatform, &LevelPart)>,
    (transforms, view): (TransformHelper, Res<View>),
    mut canvas: ResMut<Canvas>,
) {
    for (entity, thing, part) in &platforms {
        let Some(at) = seen_at(entity, &transforms, &view) else { continue };
        let (theme, tint) = Look::of(part.palette()).surface;
        let (first, tint) = match thing.platform.kind {
            PlatformKind::Moving => (0, Color::WHITE),
            PlatformKind::Crumbling => (3, Color::WHITE),
            PlatformKind::Spring => (6, Color::WHITE),
            _ => (9 + 3 * theme as usize, tint),
        };
        let top = at + Vec2::Y * part.size().y / 2.0;
        canvas.slices((Sheet::Platforms, first), top, part.size().x, tint);
    }
}

pub(super) fn draw_items(
    (level, items): (Single<&LevelState>, Query<(Entity, &LevelItem, &LevelPart, Has<Spent>)>),
    (transforms, view, run, time): (TransformHelper, Res<View>, Res<Run>, Res<Time>),
    mut canvas: ResMut<Canvas>,
) {
    let mut seen: Vec<_> = items
        .iter()
        .filter_map(|thing| Some((seen_at(thing.0, &transforms, &view)?, thing)))
        .collect();
    // A steady order, so that things that overlap do not swap places.
    seen.sort_by_key(|(_, thing)| thing.1.id);
    for (mut at, (_, LevelItem { item, .. }, part, spent)) in seen {
        let (foot, cell) = (at - Vec2::Y * part.size().y / 2.0, item.position.floor().as_ivec2());
        let frame = |rate, frames| {
            (cycle(&time, rate, frames) + (cell.x + cell.y).rem_euclid(frames as i32) as usize)
                % frames
        };
        if run.game == Game::Hopper && matches!(item.kind, ItemKind::Coin | ItemKind::Treasure) {
            canvas.sprite(Layer::Ground, Sheet::Auras, 1, at).scale(Vec2::splat(0.6)).alpha(0.6);
            at.y += item.altitude * part.tile_size + 6.0;
        }
        match item.kind {
            ItemKind::Coin => drop(canvas.sprite(
                Layer::Items,
                Sheet::Coin,
                [0, 0, 0, 1, 2, 3][frame(10.0, 6)],
                at,
            )),
            ItemKind::Treasure => {
                let bob = (time.elapsed_secs_wrapped() * 3.0).sin() * 1.5;
                canvas.sprite(Layer::Items, Sheet::Gem, frame(9.0, 9).min(3), at + Vec2::Y * bob);
            }
            ItemKind::PowerUp if !spent => {
                canvas.sprite(Layer::Items, Sheet::Box, usize::from(frame(7.0, 8) == 0), at);
            }
            ItemKind::Enemy => {
                let tick = level.tick() as f64;
                let leftward = item.patrol.offset(tick + 0.5).x <= item.patrol.offset(tick).x;
                canvas
                    .sprite(Layer::Items, Sheet::Enemy, frame(7.0, 4), foot - Vec2::Y)
                    .stand()
                    .flip(leftward);
            }
            ItemKind::Goal => {
                canvas.sprite(Layer::Items, Sheet::Flags, frame(7.0, 4), foot).stand();
            }
            ItemKind::Checkpoint => {
                canvas
                    .sprite(
                        Layer::Items,
                        Sheet::Flags,
                        if spent { 5 + frame(7.0, 4) } else { 4 },
                        foot,
                    )
                    .stand();
            }
            ItemKind::Boost { leap, risky } => {
                let frame =
                    usize::from(leap.x != 0) * 4 + usize::from(risky) * 2 + cycle(&time, 4.0, 2);
                canvas.sprite(Layer::Ground, Sheet::Boost, frame, at).flip(leap.x < 0);
            }
            ItemKind::Decoration => {
                let snowy =
                    item.name == "pine" && Look::of(part.palette()).surface.0 == Theme::Snow;
                let named = SCENERY.iter().position(|name| *name == item.name);
                // A name of a designer's own gets a stand-in of about its size.
                let frame = named.unwrap_or(if item.size.y > 1.5 {
                    0
                } else {
                    4 + item.name.bytes().map(usize::from).sum::<usize>() % 4
                });
                let quad =
                    canvas.sprite(Layer::Scenery, Sheet::Scenery, frame + usize::from(snowy), foot);
                quad.stand().flip(frame >= 3 && variant(cell, 2) == 0);
            }
            _ => {}
        }
    }
    for &coin in &run.pulled {
        canvas.sprite(Layer::Effects, Sheet::Coin, cycle(&time, 20.0, 4), coin);
    }
}
