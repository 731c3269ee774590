//! What holds a thing up and shows where it goes: rails, chains, pivots and barrels.

use bevy::prelude::*;
use bevy_leapgen::data::things::{Movement, Presence, Role, Shape};

use super::{SIDE_ON, Seen, gear};
use crate::draw::{Canvas, DARK, Layer, Sheet};

const STEEL: Color = Color::srgb_u8(0xa5, 0xb0, 0xc8);
/// The pixels from one link of a chain to the next.
const LINK: f32 = 3.5;

pub(super) fn draw_behind(canvas: &mut Canvas, it: &Seen) {
    let walks = matches!(it.thing.role, Role::Enemy | Role::Spiked);
    match it.thing.motion.movement {
        Movement::Shuttle if it.art == "crusher" => {
            let top = Vec2::Y * it.size.y / 2.0;
            let mount = it.home + top + Vec2::Y * 7.0;
            for side in [-8.0, 8.0].map(|x| Vec2::X * x * it.scale) {
                chain(canvas, it.at + top + side, mount + side);
                canvas.sprite(Layer::Scenery, Sheet::Gear, gear::PIVOT, mount + side);
            }
        }
        Movement::Shuttle if !walks => rail(canvas, it),
        Movement::Orbit | Movement::Swing => {
            dots(canvas, it);
            if it.thing.shape != Shape::Bar {
                chain(canvas, it.at, it.home);
            }
            canvas.sprite(Layer::Scenery, Sheet::Gear, gear::PIVOT, it.home);
        }
        Movement::Shot => barrel(canvas, it),
        _ => {}
    }
}

fn rail(canvas: &mut Canvas, it: &Seen) {
    let layer =
        if it.from_above && !it.thing.role.is_floor() { Layer::Ground } else { Layer::Scenery };
    for (width, colour) in [(3.0, DARK), (1.0, STEEL)] {
        for leg in it.path().zip(it.path().skip(1)) {
            canvas.line(layer, leg.into(), width, colour);
        }
    }
    it.path().for_each(|point| _ = canvas.sprite(layer, Sheet::Gear, gear::KNOB, point));
}

fn chain(canvas: &mut Canvas, from: Vec2, to: Vec2) {
    let way = (to - from).normalize_or_zero();
    // Those that are seen edge on lie over the flat ones.
    for kind in [0, 1] {
        for link in (kind..(from.distance(to) / LINK).ceil() as usize).step_by(2) {
            let at = from + way * LINK * link as f32;
            canvas.sprite(Layer::Scenery, Sheet::Gear, gear::LINKS + kind, at).turn(way.to_angle());
        }
    }
}

/// Marks the circle or the arc that it goes along.
fn dots(canvas: &mut Canvas, it: &Seen) {
    let motion = &it.thing.motion;
    let radius = motion.radius * it.unit;
    let reach =
        if motion.movement == Movement::Swing { motion.angle } else { std::f32::consts::PI };
    let count = (reach * radius / 8.0).ceil().max(1.0) as i32;
    for dot in -count..=count {
        let at = it.home
            + Vec2::from_angle(reach * dot as f32 / count as f32).rotate(Vec2::NEG_Y) * radius;
        canvas.fill(Layer::Scenery, Rect::from_center_size(at, Vec2::splat(3.0)), DARK).alpha(0.25);
        canvas.fill(Layer::Scenery, Rect::from_center_size(at, Vec2::ONE), Color::WHITE).alpha(0.8);
    }
}

/// It swells and glows before a shot, and kicks back after it.
fn barrel(canvas: &mut Canvas, it: &Seen) {
    let aim = it.path().nth(1).map_or(Vec2::X, |point| (point - it.home).normalize_or(Vec2::X));
    let since = (it.thing.motion.elapsed(it.state.tick) * it.tick_length) as f32;
    let kick = (1.0 - since / 0.25).max(0.0) * 3.0;
    let warning = if it.state.presence == Presence::Coming { it.state.warning } else { 0.0 };
    let size = (it.size.y / SIDE_ON / 0.75).max(1.0);
    let glow = if warning > 0.0 && it.blinks() { Color::srgb(2.2, 0.9, 0.8) } else { Color::WHITE };
    // In front of the shot, which comes out of it.
    canvas
        .sprite(Layer::Hero, Sheet::Cannon, 1, it.home + Vec2::Y - aim * kick)
        .scale(Vec2::new(1.0 - 0.15 * warning, 1.0 + 0.25 * warning) * size)
        .flip(aim.x < 0.0)
        .turn((aim * aim.x.signum()).to_angle())
        .tint(glow);
    canvas
        .sprite(Layer::Hero, Sheet::Cannon, 2, it.home - (aim * 2.0 + Vec2::Y * 2.0) * size)
        .scale(Vec2::splat(size));
    if warning > 0.0 {
        canvas.sprite(Layer::Hero, Sheet::Gear, gear::ALARM, it.home + Vec2::Y * 16.0 * size);
    }
}
