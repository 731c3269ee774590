//! The shapes and the friction of a level's colliders.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_rapier2d::prelude::*;

use crate::stream::Outline;

/// The corners of what stands in for an ellipse.
const CORNERS: u32 = 16;

/// A collider that fits a rectangle of this size, in a level of this scale.
pub(super) fn collider(outline: Outline, size: Vec2, scale: Vec2) -> Collider {
    let half = size / 2.0;
    let fitted = match outline {
        Outline::Box => None,
        Outline::Round if half.x == half.y => Some(Collider::ball(half.x)),
        Outline::Round => {
            let corner = |at| Vec2::from_angle(TAU * at as f32 / CORNERS as f32) * half;
            Collider::convex_polyline((0..CORNERS).map(corner).collect())
        }
        Outline::Slope([left, right]) => {
            let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, right as f32), (0.0, left as f32)];
            let mut corners: Vec<Vec2> = corners.map(|it| Vec2::from(it) * size - half).into();
            corners.dedup();
            corners.truncate(if left == 0.0 { 3 } else { 4 });
            Collider::convex_polyline(corners)
        }
    };
    let mut collider = fitted.unwrap_or_else(|| Collider::cuboid(half.x, half.y));
    collider.set_scale(scale, CORNERS);
    collider
}

/// A friction that gives a body this share of its own.
pub(super) fn friction(grip: f32) -> Friction {
    Friction { coefficient: grip, combine_rule: CoefficientCombineRule::Multiply }
}
