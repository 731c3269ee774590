//! The rapier world of a game that brings none: a tile is a metre, and it keeps real time.

use bevy::prelude::*;
use bevy_rapier2d::plugin::RapierContextInitialization;
use bevy_rapier2d::prelude::*;

use crate::{LevelState, Stage};

/// The longest step, in seconds. Only frames slower than this slow the bodies down.
const LONGEST_STEP: f32 = 1.0 / 15.0;

pub(super) fn finish(app: &mut App) {
    // The plugin's type depends on the game's hooks, but this resource is always there.
    if app.world().contains_resource::<RapierContextInitialization>() {
        return;
    }
    if !app.world().contains_resource::<TimestepMode>() {
        let mode = TimestepMode::Variable { max_dt: LONGEST_STEP, time_scale: 1.0, substeps: 1 };
        app.insert_resource(mode);
    }
    app.add_plugins(RapierPhysicsPlugin::<NoUserData>::default())
        .add_systems(PreUpdate, fit_scale.in_set(Stage::Settle).before(super::align::catch_up));
}

/// Follows the first level's tiles, and leaves alone whatever the game has set itself.
fn fit_scale(
    levels: Query<(Entity, &LevelState)>,
    mut contexts: Query<
        (&mut RapierContextSimulation, &mut RapierConfiguration),
        With<DefaultRapierContext>,
    >,
    mut fitted: Local<Option<(Entity, f32)>>,
) {
    let running = levels.iter().filter(|(_, state)| state.feed.is_some());
    let first = running.min_by_key(|(level, _)| fitted.is_none_or(|it| it.0 != *level));
    let Some((level, unit)) = first.map(|(level, state)| (level, state.space.unit())) else {
        return;
    };
    let old = fitted.map_or(1.0, |fitted| fitted.1);
    if !unit.is_normal() || fitted.replace((level, unit)) == Some((level, unit)) {
        return;
    }
    for (mut simulation, mut configuration) in &mut contexts {
        if simulation.integration_parameters.length_unit == old {
            simulation.integration_parameters.length_unit = unit;
        }
        if configuration.gravity == RapierConfiguration::new(old).gravity {
            configuration.gravity = RapierConfiguration::new(unit).gravity;
        }
    }
}
