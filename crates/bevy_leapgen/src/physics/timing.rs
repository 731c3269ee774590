//! Timing rapier, so that the budget can charge for colliders in advance.

use bevy::ecs::schedule::InternedScheduleLabel;
use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy_rapier2d::prelude::PhysicsSet;

use crate::LeapgenSystems;
use crate::stream::Costs;

pub(super) fn finish(app: &mut App, schedule: InternedScheduleLabel) {
    let (before, after) =
        (start.before(PhysicsSet::SyncBackend), stop.after(PhysicsSet::Writeback));
    app.init_resource::<Started>()
        .add_systems(schedule, (before.after(LeapgenSystems::Move), after).chain());
    app.world_mut().resource_mut::<Costs>().timed = true;
}

#[derive(Resource, Default)]
struct Started(Option<Instant>);

fn start(mut started: ResMut<Started>) {
    started.0 = Some(Instant::now());
}

fn stop(mut started: ResMut<Started>, mut costs: ResMut<Costs>) {
    if let Some(started) = started.0.take() {
        costs.learn(started.elapsed());
    }
}
