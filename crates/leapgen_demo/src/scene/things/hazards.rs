//! Things that kill at a touch.

use bevy::prelude::*;
use bevy_leapgen::data::things::{Movement, Presence, Shape};

use super::{FROM_ABOVE, SIDE_ON, Seen, gear, plain};
use crate::draw::{Canvas, DARK, Layer, Sheet, WHITE};

/// The width and height of a spike, and the pixels from one flame of a bar to the next.
const SPIKE: f32 = 8.0;
const FLAME: f32 = 8.0;

pub(super) fn draw(canvas: &mut Canvas, it: &Seen) {
    match (it.art, it.thing.shape) {
        ("saw", _) => _ = it.sprite(canvas, Sheet::Saw, it.cycle(24.0, 4)),
        ("pendulum", _) => _ = it.sprite(canvas, Sheet::Pendulum, 0),
        ("roller", _) => {
            let turned = (it.state.offset.x * 10.0).rem_euclid(4.0) as usize % 4;
            it.sprite(canvas, Sheet::Roller, turned).scale(Vec2::splat(SIDE_ON / FROM_ABOVE));
        }
        ("crusher", _) => crusher(canvas, it),
        ("pop_spikes", _) => spikes(canvas, it),
        ("beam", _) => beam(canvas, it),
        (_, Shape::Bar) => bar(canvas, it),
        (_, Shape::Round) => stand_in(canvas, it, plain::MACE),
        _ => stand_in(canvas, it, plain::BOX),
    }
}

fn stand_in(canvas: &mut Canvas, it: &Seen, frame: usize) {
    if it.state.presence == Presence::Gone && it.thing.motion.movement != Movement::Shot {
        canvas
            .fill(Layer::Scenery, Rect::from_center_size(it.at, it.size), it.colour())
            .alpha(0.15);
    }
    if frame == plain::BOX {
        // Teeth along its top and bottom, which tell it from a block.
        for tooth in 0..(it.size.x / SPIKE).round().max(1.0) as u32 {
            let x = (tooth as f32 + 0.5 - (it.size.x / SPIKE).round().max(1.0) / 2.0) * SPIKE;
            for (side, turn) in [(1.0, 0.0), (-1.0, std::f32::consts::PI)] {
                let at = it.at + Vec2::new(x, side * (it.size.y / 2.0 + 3.0));
                canvas
                    .sprite(Layer::Scenery, Sheet::Gear, gear::SPIKE, at)
                    .turn(turn)
                    .alpha(it.alpha());
            }
        }
    }
    it.stand_in(canvas, frame);
    if it.blinks() && it.state.presence != Presence::Going {
        canvas.sprite(Layer::Items, Sheet::Gear, gear::ALARM, it.at);
    }
}

/// It wakes and trembles before it drops.
fn crusher(canvas: &mut Canvas, it: &Seen) {
    let is_down = it.path().last().is_some_and(|end| end.distance(it.at) < 0.5);
    let frame =
        if it.heading().y < 0.0 || is_down { 2 } else { usize::from(it.state.warning > 0.0) };
    canvas
        .sprite(Layer::Items, Sheet::Crusher, frame, it.at + it.rattle())
        .scale(it.scale)
        .alpha(it.alpha());
}

/// Their tips peep out and rattle before they strike.
fn spikes(canvas: &mut Canvas, it: &Seen) {
    let (out, shake) = match it.state.presence {
        Presence::Gone => (0.0, Vec2::ZERO),
        Presence::Coming => (4.0 + it.state.warning.round(), it.rattle()),
        _ => (SPIKE + 1.0, Vec2::ZERO),
    };
    let count = (it.size.x / SPIKE).round().max(1.0);
    let scale = it.size / Vec2::new(count, 1.0) / SPIKE;
    for spike in 0..count as u32 {
        let foot = it.at + Vec2::new((spike as f32 + 0.5) * it.size.x / count, 0.0) - it.size / 2.0;
        // The top rows of a frame's drawing, from its outline down.
        let mut put = |frame, top: f32, rows: f32, foot: Vec2, tint| {
            let corner = Sheet::Gear.rect(frame).min + Vec2::new(4.0, top);
            let source = Rect::from_corners(corner, corner + Vec2::new(SPIKE, rows));
            let area = Rect::from_center_size(foot, source.size() * scale);
            canvas.part(Layer::Items, Sheet::Gear, source, area).stand().tint(tint);
        };
        let is_lit = it.state.presence == Presence::Coming && it.blinks();
        put(gear::SPIKE, 7.0, out, foot + shake + Vec2::Y, Color::WHITE);
        put(
            gear::PLATE,
            13.0,
            3.0,
            foot - Vec2::Y,
            if is_lit { Color::srgb(2.0, 0.5, 0.5) } else { Color::WHITE },
        );
    }
}

/// A thread of light flickers between its ends before it fires.
fn beam(canvas: &mut Canvas, it: &Seen) {
    let along = if it.size.y >= it.size.x { Vec2::Y } else { Vec2::X };
    let ends = [-1.0, 1.0].map(|side| it.at + along * it.size * side / 2.0);
    let (width, colour) = (it.size.min_element(), it.colour());
    let throb = [0.0, 2.0][it.cycle(20.0, 2)];
    let layers = match it.state.presence {
        Presence::Gone => vec![(1.0, DARK.with_alpha(0.2))],
        Presence::Coming if it.blinks() => vec![(3.0, colour.with_alpha(0.5)), (1.0, WHITE)],
        Presence::Coming => vec![(1.0, colour)],
        _ => vec![
            (width + 2.0 + throb, colour.with_alpha(0.35)),
            (width, colour),
            (width / 3.0 + throb, WHITE),
        ],
    };
    layers.into_iter().for_each(|(width, colour)| canvas.line(Layer::Items, ends, width, colour));
    let frame = gear::EMITTER + usize::from(it.state.presence.is_there() || it.blinks());
    for (end, way) in ends.into_iter().zip([along, -along]) {
        canvas.sprite(Layer::Items, Sheet::Gear, frame, end + way).turn(Vec2::Y.angle_to(way));
    }
}

fn bar(canvas: &mut Canvas, it: &Seen) {
    let thickness = it.size.min_element();
    let count = (it.home.distance(it.at) / thickness.max(FLAME / 2.0)).round().max(1.0);
    for bead in 0..=count as usize {
        let at = it.home.lerp(it.at, bead as f32 / count);
        let sprite = match it.art {
            "fire_bar" => canvas
                .sprite(
                    Layer::Items,
                    Sheet::Gear,
                    gear::FLAMES + (it.cycle(14.0, 4) + bead) % 4,
                    at,
                )
                .scale(Vec2::splat(thickness / FLAME)),
            _ => canvas
                .sprite(Layer::Items, Sheet::Plain, plain::MACE, at)
                .scale(Vec2::splat(thickness / SIDE_ON))
                .tint(it.colour()),
        };
        sprite.alpha(it.alpha());
    }
    canvas.sprite(Layer::Items, Sheet::Gear, gear::PIVOT, it.home);
}
