//! The shapes and the friction of a level's colliders.

use bevy::prelude::*;
use bevy_rapier2d::prelude::*;

use crate::stream::Outline;

/// A collider that fits a rectangle of this size, in a level of this scale.
pub(super) fn collider(outline: Outline, size: Vec2, scale: Vec2) -> Collider {
    let half = size / 2.0;
    let fitted = match outline {
        Outline::Box => None,
        Outline::Round if half.x == half.y => Some(Collider::ball(half.x)),
        outline => Collider::convex_polyline(outline.corners(size)),
    };
    let mut collider = fitted.unwrap_or_else(|| Collider::cuboid(half.x, half.y));
    collider.set_scale(scale, Outline::CORNERS);
    collider
}

/// A friction that gives a body this share of its own.
pub(super) fn friction(grip: f32) -> Friction {
    Friction { coefficient: grip, combine_rule: CoefficientCombineRule::Multiply }
}
