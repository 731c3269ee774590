//! A camera that keeps a character in view.

use bevy::prelude::*;
use bevy_camera::{Projection, ScalingMode};
use leapgen_core::DVec2;

use crate::{Character, InLevel, LeapgenSystems, LevelState};

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, follow.in_set(LeapgenSystems::Camera));
}

/// Makes a 2D camera follow something that is [`InLevel`], through moves of the origin too.
#[derive(Component, Clone, Debug)]
#[require(Transform)]
#[non_exhaustive]
pub struct FollowCamera {
    /// What it follows.
    pub target: Entity,
    /// The least number of tiles in view, across and up. `None` leaves the projection alone.
    pub tiles_in_view: Option<f32>,
    /// How quickly it catches up, per second.
    pub stiffness: f32,
    aim: Option<DVec2>,
}

impl FollowCamera {
    /// A camera that follows `target` and shows 20 tiles.
    pub fn new(target: Entity) -> Self {
        Self { target, tiles_in_view: Some(20.0), stiffness: 6.0, aim: None }
    }
}

/// A target that is this many tiles away was moved there, and is not chased.
const CUT: f64 = 30.0;

fn follow(
    time: Res<Time>,
    mut cameras: Query<(&mut FollowCamera, &mut Transform, Option<&mut Projection>)>,
    targets: Query<(&Transform, &InLevel, Option<&Character>), Without<FollowCamera>>,
    levels: Query<&LevelState>,
) {
    for (mut camera, mut transform, projection) in &mut cameras {
        let Ok((target, level, character)) = targets.get(camera.target) else { continue };
        let Ok(state) = levels.get(level.0) else { continue };
        let at = state.to_level(target.translation.truncate());
        let mut goal = at;
        let Some(chunk) = state.chunk_at(goal) else { continue };
        // The lowest that it may look, so that a deadly fall ends on the edge of the screen.
        let lowest = character.and_then(|it| fall_line(state, it)).and_then(|line| {
            let Projection::Orthographic(view) = projection.as_deref()? else { return None };
            let least = camera.tiles_in_view.unwrap_or(0.0) * view.scale;
            Some((line, line + f64::from(least.max(view.area.height() / state.space.unit())) / 2.0))
        });
        if let Some((tiles, mut projection)) = camera.tiles_in_view.zip(projection)
            && let Projection::Orthographic(view) = &*projection
        {
            let side = tiles * state.space.unit();
            // Keep the void under the level out of sight, and centre a level that fits across.
            let (area, half) = (chunk.area(), f64::from(tiles) / 2.0);
            let bottom = state.chunks().map(|it| it.area().min.y).fold(area.min.y, f64::min);
            goal.y = goal.y.max(bottom + half);
            if state.chunks().all(|it| it.area().min.x == area.min.x) && area.size().x < 2.0 * half
            {
                goal.x = area.center().x;
            }
            if !matches!(view.scaling_mode, ScalingMode::AutoMin { min_height, .. } if min_height == side)
            {
                let scaling_mode = ScalingMode::AutoMin { min_width: side, min_height: side };
                *projection = Projection::Orthographic(bevy_camera::OrthographicProjection {
                    scaling_mode,
                    ..view.clone()
                });
            }
        }
        goal.y = lowest.map_or(goal.y, |(_, lowest)| goal.y.max(lowest));
        let blend = 1.0 - f64::from(-camera.stiffness * time.delta_secs()).exp();
        let mut aim = camera
            .aim
            .filter(|aim| aim.distance(goal) < CUT)
            .map_or(goal, |aim| aim.lerp(goal, blend));
        if let Some((line, lowest)) = lowest {
            // It may lag behind a climb, but by no more than there is left to fall.
            aim.y = aim.y.max(lowest - (at.y - line).max(0.0));
        }
        camera.aim = Some(aim);
        transform.translation = state.to_world(aim).extend(transform.translation.z);
    }
}

/// The height below which a climbing character dies.
#[cfg(feature = "jumper")]
fn fall_line(level: &LevelState, character: &Character) -> Option<f64> {
    let jumper = level.recipe()?.generator().get::<leapgen_jumper::Jumper>()?;
    character.state().map(|state| jumper.fall_line(state))
}

#[cfg(not(feature = "jumper"))]
fn fall_line(_: &LevelState, _: &Character) -> Option<f64> {
    None
}
