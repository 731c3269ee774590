//! What the physics engines share.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::{LevelState, Outline};

/// The ground must be there this many tiles around a body's centre.
const FOOTING: f64 = 4.0;

/// On a thing whose collider Leapgen has disabled, and not the game.
#[derive(Component)]
pub(crate) struct Off;

/// On a body that Leapgen has disabled, and not the game.
#[derive(Component)]
pub(crate) struct Held;

/// Whether the ground around a body is yet to be spawned.
pub(crate) fn lacks_ground(level: &LevelState, body: &GlobalTransform) -> bool {
    let point = level.to_level(body.translation().truncate());
    level.feed.as_ref().is_none_or(|feed| !feed.has_ground(point, FOOTING))
}

impl Outline {
    /// The corners of what stands in for an ellipse.
    pub(crate) const CORNERS: u32 = 16;

    /// Its corners in a rectangle of this size, anticlockwise about the rectangle's centre.
    pub(crate) fn corners(self, size: Vec2) -> Vec<Vec2> {
        let [left, right] = match self {
            Self::Box => [1.0; 2],
            Self::Slope(heights) => heights,
            Self::Round => {
                let corner = |at| Vec2::from_angle(TAU * at as f32 / Self::CORNERS as f32);
                return (0..Self::CORNERS).map(|at| corner(at) * size / 2.0).collect();
            }
        };
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, right as f32), (0.0, left as f32)];
        let mut corners: Vec<Vec2> = corners.map(|it| (Vec2::from(it) - 0.5) * size).into();
        corners.dedup();
        corners.truncate(if left == 0.0 { 3 } else { 4 });
        corners
    }
}
