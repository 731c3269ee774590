//! Opens and closes the tuning panels.

use bevy::prelude::*;

pub(super) fn plugin(_app: &mut App) {}

#[derive(Resource, Default)]
pub(crate) struct Tuning {
    pub open: bool,
    /// The window's physical pixels that the panels cover, at the left and at the right.
    pub covered: [f32; 2],
}
