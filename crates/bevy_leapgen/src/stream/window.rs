//! Which chunks should be generated, spawned and remembered, and whether play can go on.

use bevy::prelude::*;
use bevy::transform::helper::TransformHelper;
use leapgen_core::DVec2;
use leapgen_motion::Frontier;

use super::feed::Feed;
use super::rebuild::Order;
use super::trash::Trash;
use super::worker::Work;
use super::{Budget, LevelState};
use crate::{Character, CharacterPlaced, Focus, Ghost, InLevel};

/// How much farther than it is spawned a chunk is despawned, and generated, in tiles.
const SLACK: f64 = 12.0;
/// The ground must be there this many tiles around a focus...
const FOOTING: f64 = 6.0;
/// ...and as far as it goes in the longest frame that Bevy simulates, in seconds.
const LONGEST_FRAME: f64 = 0.25;
/// A focus that seems faster than this, in tiles a second, was teleported.
const TOP_SPEED: f64 = 500.0;

pub(super) fn track_focuses(
    time: Res<Time>,
    mut levels: Query<&mut LevelState>,
    mut focuses: Query<(Entity, &InLevel, &mut Focus, Option<&Character>, Has<Ghost>)>,
    transforms: TransformHelper,
    mut placed: MessageReader<CharacterPlaced>,
) {
    // Being put somewhere is not speed.
    for message in placed.read() {
        if let Ok((_, _, mut focus, ..)) = focuses.get_mut(message.character) {
            focus.last = None;
        }
    }
    for mut state in &mut levels {
        state.focuses.clear();
    }
    let mut focuses: Vec<_> = focuses.iter_mut().collect();
    focuses.sort_by_key(|(.., ghost)| *ghost);
    for (entity, level, mut focus, character, ghost) in focuses {
        let Ok(mut state) = levels.get_mut(level.0) else { continue };
        // A ghost counts only where there is nothing else to follow.
        if ghost && !state.focuses.is_empty() {
            continue;
        }
        let point = match character {
            Some(character) => character.state().map(|state| state.position),
            None => transforms
                .compute_global_transform(entity)
                .ok()
                .map(|at| state.to_level(at.translation().truncate())),
        };
        let Some(point) = point.filter(|point| point.is_finite() && state.feed.is_some()) else {
            continue;
        };
        let dt = time.delta_secs_f64();
        let speed = focus.last.replace(point).map(|last| last.distance(point) / dt);
        // Slow to fall, so that the window does not shrink at each wall or wait.
        focus.speed =
            (focus.speed * (-dt).exp()).max(speed.filter(|&it| it < TOP_SPEED).unwrap_or(0.0));
        state.focuses.push((point, focus.speed));
    }
}

/// The focuses, or the level's start where there is none.
fn viewpoints(focuses: &[(DVec2, f64)], feed: &Feed) -> Vec<(DVec2, f64, usize)> {
    let start = focuses.is_empty().then(|| (feed.start().position, 0.0));
    focuses
        .iter()
        .copied()
        .chain(start)
        .map(|(point, speed)| (point, speed, feed.nearest(point)))
        .collect()
}

pub(super) fn choose(
    budget: Res<Budget>,
    mut trash: ResMut<Trash>,
    mut levels: Query<(Entity, &mut LevelState)>,
) {
    for (entity, state) in &mut levels {
        let LevelState { feed: Some(feed), focuses, used, streaming, running, .. } =
            state.into_inner()
        else {
            continue;
        };
        let views = viewpoints(focuses, feed);
        let radius = f64::from(streaming.radius).max(FOOTING);
        let look_ahead = f64::from(streaming.look_ahead).max(LONGEST_FRAME);
        // How far a chunk is outside the window of the focus that it is least outside of.
        let beyond = |feed: &Feed, at: usize| {
            let outside = |&(point, speed, own): &(DVec2, f64, usize)| {
                let lead = speed * if at >= own { look_ahead } else { LONGEST_FRAME };
                if at == own {
                    0.0
                } else {
                    feed.slots[at].chunk.area().distance(point) - radius - lead
                }
            };
            views.iter().map(outside).fold(f64::INFINITY, f64::min)
        };
        let distance = |feed: &Feed, at: usize| {
            views
                .iter()
                .map(|view| feed.slots[at].chunk.area().distance(view.0))
                .fold(f64::INFINITY, f64::min)
        };
        for at in 0..feed.slots.len() {
            let limit = if feed.slots[at].live.is_some() { SLACK } else { 0.0 };
            feed.slots[at].wanted = (beyond(feed, at) <= limit).then(|| distance(feed, at));
            let slot = &mut feed.slots[at];
            if slot.wanted.is_none() {
                trash.discard(entity, slot);
            }
        }

        let last = feed.slots.len() - 1;
        let short = beyond(feed, last) <= SLACK || views.iter().any(|view| view.2 + 1 >= last);
        if short && feed.next.is_none() && !feed.failed && feed.source.has_more(&feed.frontier) {
            let work = feed.source.clone().next(feed.frontier.clone(), None);
            let rehearses = running.as_ref().is_some_and(Order::rehearses);
            feed.next = Some(Work::start_for(&budget, rehearses, work));
        }

        let needed =
            views.iter().any(|view| view.2 <= Frontier::MEMORY) || feed.slots[0].wanted.is_some();
        if !needed && distance(feed, 0) > f64::from(streaming.memory) {
            feed.slots.pop_front();
            let first = feed.slots[0].chunk.index;
            used.retain(|id, _| id.chunk() >= first);
            feed.edits.retain(|edit, _| edit.0 >= first);
        }
    }
}

pub(super) fn judge_readiness(mut levels: Query<&mut LevelState>) {
    for mut state in &mut levels {
        let ready = state.feed.as_ref().is_some_and(|feed| {
            let mut views = viewpoints(&state.focuses, feed).into_iter();
            views.all(|(point, speed, _)| feed.has_ground(point, FOOTING + speed * LONGEST_FRAME))
        });
        state.ready = ready;
    }
}
