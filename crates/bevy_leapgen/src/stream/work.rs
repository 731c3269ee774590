//! Spending one frame's budget, on the most urgent work first.

use bevy::diagnostic::{DiagnosticMeasurement, DiagnosticsStore};
use bevy::platform::time::Instant;
use bevy::prelude::*;

use super::budget::Purse;
use super::spawn::spawn_chunk;
use super::trash::{self, Trash};
use super::worker::Work;
use super::{Budget, Costs, LevelState};

pub(super) fn spend(world: &mut World, levels: &mut QueryState<(Entity, &mut LevelState)>) {
    let speed = world.resource::<Time<Virtual>>().effective_speed_f64();
    world.resource_mut::<Costs>().keep_pace(speed);
    let mut purse = Purse::new(world.resource(), world.resource());
    let mut queue = Vec::new();
    for (level, state) in levels.iter(world) {
        for slot in state.feed.iter().flat_map(|feed| &feed.slots) {
            let unfinished =
                slot.missing().1 > 0 || !slot.live.as_ref().is_some_and(|live| live.announced);
            queue.extend(
                slot.wanted
                    .filter(|_| unfinished)
                    .map(|distance| (distance, level, slot.chunk.index)),
            );
        }
    }
    queue.sort_by(|a, b| a.0.total_cmp(&b.0));

    trash::clear_the_way(world, &mut purse);
    if world.resource::<Trash>().is_overflowing() {
        trash::empty(world, &mut purse);
    }
    for &(_, level, index) in &queue {
        spawn_chunk(world, &mut purse, level, index, false);
    }
    // What a player is waiting for is generated before any scenery.
    generate(world, levels, &mut purse, true);
    for &(_, level, index) in &queue {
        spawn_chunk(world, &mut purse, level, index, true);
    }
    trash::empty(world, &mut purse);
    generate(world, levels, &mut purse, false);

    let charged = purse.close(&mut world.resource_mut::<Costs>());
    let slots = levels.iter(world).flat_map(|(_, state)| &state.feed).flat_map(|feed| &feed.slots);
    let waiting: usize =
        slots.filter(|slot| slot.wanted.is_some()).map(|slot| slot.missing().1).sum();
    let waiting = waiting + world.resource::<Trash>().len();
    let readings = [(Budget::QUEUE_LENGTH, waiting as f64), (Budget::TIME_SPENT, charged * 1e3)];
    let mut store = world.resource_mut::<DiagnosticsStore>();
    for (path, value) in readings {
        if let Some(diagnostic) = store.get_mut(&path) {
            diagnostic.add_measurement(DiagnosticMeasurement { time: Instant::now(), value });
        }
    }
}

/// Advances the work that has no worker thread.
fn generate(
    world: &mut World,
    levels: &mut QueryState<(Entity, &mut LevelState)>,
    purse: &mut Purse,
    urgent_only: bool,
) {
    fn advance<T: Send + 'static>(work: &mut Option<Work<T>>, purse: &mut Purse) {
        while let Some(work) = work.as_mut().filter(|work| work.needs_slices() && purse.take_step())
        {
            work.slice();
        }
    }
    for (_, mut state) in levels.iter_mut(world) {
        advance(&mut state.casting.work, purse);
        advance(&mut state.rebuild, purse);
        if !(urgent_only && state.ready)
            && let Some(feed) = &mut state.feed
        {
            advance(&mut feed.next, purse);
        }
    }
}
