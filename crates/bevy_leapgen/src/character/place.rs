//! Putting characters on the route.
//!
//! A character is only ever put into a state that the proof passed through, with the clock, the
//! enemies, the platforms and the bricks as the proof had them. So it can always finish from there.

use bevy::prelude::*;
use leapgen_core::things::{Role, Thing};
use leapgen_core::{ItemKind, State, Status, ThingId};
use leapgen_motion::{Run, Scene};

use super::{Autopilot, Character, CharacterPlaced, Ghost, Guest, Intent, Placement};
use crate::stream::{Feed, Trail};
use crate::{InLevel, LevelStarted, LevelState};

pub(super) fn place(
    mut commands: Commands,
    (time, fixed): (Res<Time<Virtual>>, Res<Time<Fixed>>),
    mut started: MessageReader<LevelStarted>,
    mut levels: Query<&mut LevelState>,
    mut characters: Query<(
        Entity,
        Ref<InLevel>,
        &mut Character,
        &mut Intent,
        Has<Autopilot>,
        Has<Ghost>,
    )>,
    guests: Query<(), With<Guest>>,
    mut placed: MessageWriter<CharacterPlaced>,
) {
    let started: Vec<&LevelStarted> = started.read().collect();
    let players: Vec<_> = characters
        .iter()
        .filter(|(.., ghost)| !ghost)
        .map(|(_, level, character, ..)| (level.0, character.state().map(|state| state.position)))
        .collect();
    // A level has one clock, and so one place on its tape, for all of its autopilots.
    let mut leaders: Vec<(Entity, State)> = characters
        .iter()
        .filter(|(entity, level, character, _, autopilot, ghost)| {
            *autopilot
                && !guests.contains(*entity)
                && !ghost
                && character.on_route
                && started.iter().all(|it| it.level != level.0)
        })
        .filter_map(|(_, level, character, ..)| Some((level.0, *character.state()?)))
        .filter(|(_, state)| state.status == Status::Playing)
        .collect();
    for (entity, level, mut character, mut intent, autopilot, ghost) in &mut characters {
        let Ok(mut state) = levels.get_mut(level.0) else { continue };
        // A guest's pilot needs no place on the tape.
        let autopilot = autopilot && !guests.contains(entity);
        let Some(feed) = state.feed.as_ref().filter(|_| state.restored.is_none() || ghost) else {
            continue;
        };
        if time.is_paused() || state.clock.is_paused(&fixed) {
            // A press in a menu is not kept for when the game goes on.
            intent.take(default());
        }
        let mut company = players.iter().filter(|player| player.0 == level.0);
        let alone = company.clone().count() <= 1;
        let start = started.iter().rfind(|message| message.level == level.0);
        let newcomer = character.restored_in.take() != Some(level.0) && level.is_changed();
        let at = character.state().filter(|_| !newcomer).map(|state| state.position);
        let overdue = character.respawn_after.is_some_and(|delay| character.seconds_dead > delay);
        let playing = character.state().is_some_and(|state| state.status == Status::Playing);

        let (placement, spot) = match (at, start) {
            (_, Some(start)) if start.from_start => (Placement::Start, feed.start()),
            (Some(at), Some(_)) => (Placement::Retuned, feed.respawn_near(at)),
            (None, _) => {
                let lead = company
                    .find_map(|player| player.1)
                    .filter(|_| !level.is_changed() || ghost || !alone);
                (
                    Placement::Start,
                    lead.map_or_else(|| feed.start(), |lead| feed.respawn_near(lead)),
                )
            }
            (Some(at), _) if character.respawn_now || overdue => {
                let spot = match feed.remembers(character.farthest) {
                    true if feed.is_intact(&character.checkpoint) => character.checkpoint,
                    true => feed.respawn_near(character.checkpoint.position),
                    false => feed.respawn_near(at),
                };
                (Placement::Respawn, spot)
            }
            (Some(at), _)
                if autopilot
                    && playing
                    && !character.on_route
                    && feed.slots[0].chunk.proof.is_some() =>
            {
                (Placement::Rejoined, feed.respawn_near(at))
            }
            _ => continue,
        };

        let leads = autopilot && !ghost;
        let follows = leads && !alone && placement != Placement::Respawn;
        let leader = leaders.iter().find(|leader| follows && leader.0 == level.0).map(|it| it.1);
        let spot = leader.unwrap_or(spot);
        if leads && leader.is_none() {
            leaders.insert(0, (level.0, spot));
        }
        let proven = Run::resume(spot, feed.around(spot.position));
        character.checkpoint = spot;
        character.farthest = feed.slots[feed.nearest(spot.position)].chunk.index;
        character.size = feed.source.recipe.controller().body().size * state.space.unit();
        if !ghost && (alone || autopilot) {
            state.clock.set(spot.tick);
            rewind(&mut commands, &mut state, &proven);
        } else if !ghost {
            hand_keys(&mut state, &proven);
        }
        character.run = Some(if ghost { proven } else { Run::new(spot) });
        character.trail = Trail::new(spot.position.extend(spot.altitude.into()));
        character.waiting = placement != Placement::Start && spot.velocity != Vec2::ZERO;
        (character.on_route, character.drawn_at) = (true, None);
        (character.worn, character.ride, character.crushed) = (None, None, 0);
        (character.seconds_dead, character.respawn_now) = (0.0, false);
        intent.take(default());
        placed.write(CharacterPlaced { character: entity, level: level.0, placement });
    }
}

/// In company nothing is rewound, but the keys that the proof had here may be out of reach.
fn hand_keys(state: &mut LevelState, proven: &Run) {
    let Some(feed) = &state.feed else { return };
    let is_key = |id: &&ThingId| feed.thing(**id).is_some_and(|it| it.role == Role::Key);
    for &id in proven.used.keys().filter(is_key) {
        state.used.entry(id).or_insert(state.clock.tick);
    }
}

/// Makes enemies, platforms, bricks, keys, doors and the like what they were at this point of
/// the proof. Pickups stay as they are.
fn rewind(commands: &mut Commands, state: &mut LevelState, proven: &Run) {
    let Some(feed) = &state.feed else { return };
    let changes_the_route = |feed: &Feed, id: ThingId| {
        feed.slot(id.chunk()).is_some_and(|slot| {
            Scene::new(&[&slot.chunk]).item(id).is_none_or(|item| item.kind == ItemKind::Enemy)
                && feed.thing(id).is_none_or(|thing| thing.role != Role::Pickup)
        })
    };
    let first_near = feed.around(proven.state.position).next().map_or(0, |chunk| chunk.index);
    let back = |id: &ThingId| {
        id.chunk() >= first_near && !proven.used.contains_key(id) && changes_the_route(feed, *id)
    };
    let back: Vec<ThingId> = state.used.keys().copied().filter(back).collect();
    let gone: Vec<_> = proven.used.iter().filter(|(id, _)| changes_the_route(feed, **id)).collect();
    for (&id, &tick) in gone {
        state.used.insert(id, tick);
        state.show(id).into_iter().for_each(|change| commands.queue(change));
    }
    for id in back {
        state.used.remove(&id);
        state.show(id).into_iter().for_each(|change| commands.queue(change));
    }
    // A thing would be there again until the clock had caught up with its use.
    for (id, tick) in &mut state.used {
        if matches!(id, ThingId::Thing { .. }) && *tick != Thing::REMOVED {
            *tick = proven.state.tick.min(*tick);
        }
    }
}
