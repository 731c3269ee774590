//! The hero and the ghost: frames, squash and stretch.

use bevy::prelude::*;
use bevy_leapgen::data::{State, Status};
use bevy_leapgen::motion::Platformer;
use bevy_leapgen::{Character, Ghost, Level};

use super::cycle;
use crate::draw::{Canvas, Layer, Particles, Sheet};
use crate::game::{Game, Run};

/// The frames of hero.png.
mod frame {
    pub const IDLE: usize = 0;
    pub const BLINK: usize = 2;
    pub const RUN: usize = 3;
    pub const JUMP: usize = 7;
    pub const FALL: usize = 8;
    pub const WALL: usize = 9;
    pub const DASH: usize = 10;
    pub const HURT: usize = 11;
    pub const CHEER: usize = 12;
    pub const BEHIND: usize = 13;
}

/// The body that the art was drawn for, in art pixels.
const BODY: Vec2 = Vec2::new(11.2, 14.4);
const GHOSTLY: Color = Color::srgba(0.75, 1.3, 1.6, 0.55);

#[derive(Component, Default)]
pub(crate) struct Pose {
    /// Above 0 it is tall and thin, and below 0 flat and wide. It springs back.
    pub(super) stretch: f32,
    /// The share of a somersault that is left to turn.
    pub(super) spin: f32,
    /// Seconds since it died or finished.
    ended: f32,
    /// Frames of the run cycle.
    stride: f32,
    altitude: f32,
}

fn side_frame(state: &State, moves: Option<&Platformer>, pose: &Pose, time: &Time) -> usize {
    let pushes_wall = state.held.x != 0 && state.velocity.x == 0.0 && state.velocity.y < 0.0;
    match moves {
        Some(moves) if moves.dash && state.velocity.x.abs() > moves.run_speed * 1.2 => frame::DASH,
        Some(moves) if moves.wall_jump && pushes_wall && !state.grounded => frame::WALL,
        _ if !state.grounded && state.velocity.y > 0.0 => frame::JUMP,
        _ if !state.grounded => frame::FALL,
        _ if state.velocity.x.abs() > 0.5 => frame::RUN + pose.stride as usize % 4,
        _ if cycle(time, 8.0, 28) == 0 => frame::BLINK,
        _ => frame::IDLE + cycle(time, 2.0, 2),
    }
}

pub(super) fn draw(
    level: Single<&Level>,
    mut characters: Query<(&Character, &Transform, &mut Pose, Has<Ghost>)>,
    (run, time): (Res<Run>, Res<Time>),
    (mut canvas, mut particles): (ResMut<Canvas>, ResMut<Particles>),
) {
    let (step, from_above) =
        (if level.paused { 0.0 } else { time.delta_secs() }, run.game == Game::Hopper);
    for (character, place, mut pose, ghost) in &mut characters {
        let Some(state) = character.state() else { continue };
        let stride = pose.stride + step * (6.0 + state.velocity.x.abs());
        let footfall = (stride / 2.0) as u32 != (pose.stride / 2.0) as u32
            && !ghost
            && state.status == Status::Playing;
        pose.stride = stride % 4.0;
        pose.stretch *= (-11.0 * step).exp();
        pose.spin = (pose.spin - step / 0.35).max(0.0);
        pose.ended = if state.status == Status::Playing { 0.0 } else { pose.ended + step };

        let (centre, facing) = (place.translation.truncate(), f32::from(state.facing));
        let (mut foot, mut scale, mut frame, mut turn);
        if from_above {
            let altitude = character.altitude();
            if state.status == Status::Playing {
                let shadow = canvas.sprite(Layer::Items, Sheet::Auras, 1, centre);
                shadow.scale(Vec2::splat(1.0 / (1.0 + altitude * 0.3))).alpha(if ghost {
                    0.3
                } else {
                    1.0
                });
            }
            foot = centre + Vec2::Y * (altitude * level.tile_size - 3.0);
            frame = frame::BEHIND
                + if altitude < 0.08 { 0 } else { 1 + usize::from(altitude < pose.altitude) };
            (scale, turn, pose.altitude) = (Vec2::ONE, -state.velocity.x * 0.025, altitude);
        } else {
            foot = centre - Vec2::Y * (character.size().y / 2.0 + 1.0);
            frame = side_frame(state, level.character.get(), &pose, &time);
            (scale, turn) = (
                character.size() / BODY,
                -facing * (1.0 - pose.spin).fract() * std::f32::consts::TAU,
            );
            scale = if scale.distance(Vec2::ONE) < 0.15 { Vec2::ONE } else { scale };
            let scuffs = (state.grounded && state.velocity.x.abs() > 4.0)
                || matches!(frame, frame::WALL | frame::DASH);
            if scuffs && footfall {
                particles.dust(
                    foot + Vec2::X * facing * if frame == frame::WALL { 5.0 } else { -4.0 },
                    1,
                    -8.0 * facing,
                );
            }
        }
        match state.status {
            Status::Dead if from_above => {
                (frame, turn, foot.y) = (frame::HURT, pose.ended * 9.0, foot.y - pose.ended * 12.0);
                scale *= (1.0 - pose.ended * 1.6).max(0.0);
            }
            Status::Dead => {
                (frame, foot.y) = (frame::HURT, foot.y + pose.ended * (230.0 - pose.ended * 420.0))
            }
            Status::Finished => {
                (frame, foot.y) = (frame::CHEER, foot.y + (pose.ended * 8.0).sin().abs() * 7.0)
            }
            _ => {}
        }
        let squash = Vec2::new(1.0 - pose.stretch * 0.8, 1.0 + pose.stretch);
        let mirrored = !from_above && (facing < 0.0) != (frame == frame::WALL);
        let layer = match state.status {
            Status::Dead if from_above && pose.ended > 0.1 => Layer::Scenery,
            Status::Dead => Layer::Effects,
            _ if ghost => Layer::Items,
            _ => Layer::Hero,
        };
        if frame == frame::DASH {
            for (behind, alpha) in [(16.0, 0.2), (8.0, 0.4)] {
                let echo =
                    canvas.sprite(layer, Sheet::Hero, frame, foot - Vec2::X * facing * behind);
                echo.scale(scale).stand().flip(mirrored).tint(GHOSTLY).alpha(alpha);
            }
        }
        let mut sheet = Sheet::Hero;
        if state.climbing && state.status == Status::Playing {
            // Hand over hand, at each rung.
            let rung = (state.position.x + state.position.y) * 1.5;
            (sheet, frame) = (Sheet::Climbing, rung.rem_euclid(2.0) as usize % 2);
        } else if state.carried > 0 && state.status == Status::Playing {
            let back = foot + Vec2::new(-6.0 * facing, 8.0) * scale;
            canvas.sprite(layer, Sheet::Rocket, 1 + cycle(&time, 20.0, 2), back);
            if step > 0.0 && !ghost {
                particles.dust(back - Vec2::Y * 16.0, 1, 14.0 * (pose.stride - 2.0));
            }
        }
        let sprite = canvas.sprite(layer, sheet, frame, foot).scale(scale * squash).stand();
        sprite.flip(mirrored).turn(turn).tint(if ghost { GHOSTLY } else { Color::WHITE });
        if character.shields > 0 && state.status != Status::Dead {
            canvas
                .sprite(Layer::Hero, Sheet::Auras, 0, foot + Vec2::Y * 11.0 * scale)
                .scale(scale * squash);
        }
    }
}
