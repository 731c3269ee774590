//! Enemies.

use bevy::prelude::*;
use bevy_leapgen::data::things::{Movement, Presence, Role, Shape};

use super::{SIDE_ON, Seen, plain};
use crate::draw::{Canvas, Layer, Sheet};

/// For how long one that was stomped lies flat, in seconds.
const FLAT: f32 = 0.3;

pub(super) fn draw(canvas: &mut Canvas, it: &Seen) {
    let stomped = it.state.used.map(|tick| (tick, it.seconds_since(tick))).filter(|it| it.1 < FLAT);
    let (at, squash, alpha) = match stomped {
        Some((tick, seconds)) => {
            let at = it.home + it.thing.motion.offset(tick as f64).as_vec2() * it.unit;
            (at - Vec2::Y * it.size.y * 0.3, Vec2::new(1.3, 0.4), 2.0 - 2.0 * seconds / FLAT)
        }
        None if it.thing.motion.movement != Movement::Shot => (it.at, Vec2::ONE, it.alpha()),
        // A shot comes out of its barrel, and dwindles at the end of its way.
        None if it.state.presence.is_there() => {
            let left =
                if it.state.presence == Presence::Going { 1.0 - it.state.warning } else { 1.0 };
            (it.at, Vec2::splat(0.7 + (left * 2.0).min(0.3)), 1.0)
        }
        None => return,
    };
    let leftward = faces_left(it);
    let mut put = |sheet, frame, rise: f32, scale: Vec2, tint: Color| {
        let sprite =
            canvas.sprite(Layer::Items, sheet, frame, at + Vec2::Y * rise * scale * squash);
        sprite.scale(scale * squash).flip(leftward).tint(tint).alpha(alpha);
    };
    let (sheet, frame, rise) = match it.art {
        "walker" => (Sheet::Enemy, it.cycle(7.0, 4), 2.0),
        "spiky" => (Sheet::Spiky, it.cycle(6.0, 2), 0.0),
        "leaper" => (Sheet::Leaper, leaper_frame(it), 0.0),
        "flyer" => (Sheet::Flyer, it.cycle(12.0, 4), 0.0),
        "monster" => (Sheet::Monster, it.cycle(6.0, 2), 0.0),
        "cannon" => (Sheet::Cannon, 0, 0.0),
        _ => {
            let body = match (it.thing.role, it.thing.shape) {
                (Role::Spiked, Shape::Box) => plain::SPIKED_BLOB,
                (Role::Spiked, _) => plain::MACE,
                (_, Shape::Box) => plain::BLOB,
                _ => plain::BALL,
            };
            let breath = 1.0 + 0.08 * (it.seconds * 9.0).sin() as f32 - 0.25 * it.state.warning;
            let scale = it.size / SIDE_ON;
            put(
                Sheet::Plain,
                body,
                8.0 - 8.0 / breath,
                scale * Vec2::new(1.0, breath),
                it.colour(),
            );
            return put(
                Sheet::Plain,
                plain::EYES,
                0.0,
                Vec2::splat(scale.x.round().max(0.75)),
                Color::WHITE,
            );
        }
    };
    put(sheet, frame, rise, it.scale, Color::WHITE);
}

/// The way that it goes, or while it waits, the way that it will.
fn faces_left(it: &Seen) -> bool {
    let (motion, now) = (&it.thing.motion, it.state.tick);
    let step = f64::from(motion.period) / 32.0;
    let ahead = (1..=16).map(|steps| motion.offset(now + step * f64::from(steps)).x as f32);
    ahead.map(|x| x - it.state.offset.x).find(|moved| moved.abs() > 1e-3).is_none_or(|it| it < 0.0)
}

/// It crouches before it leaps.
fn leaper_frame(it: &Seen) -> usize {
    match it.heading().y {
        0.0 => usize::from(it.state.warning > 0.65),
        rise => 2 + usize::from(rise < 0.0),
    }
}
