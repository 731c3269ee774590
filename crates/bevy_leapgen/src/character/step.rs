//! Moving the characters, with the step function that the proof used.

use std::collections::BTreeMap;

use bevy::prelude::*;
use leapgen_core::{Chunk, Input, ItemKind, Status, ThingId};
use leapgen_motion::{Event, Obstacle, Scene};

use super::{Autopilot, Character, CharacterEvent, Ghost, Intent, thing_of};
#[cfg(feature = "rapier")]
use crate::physics::Obstacles;
use crate::stream::{Feed, stays_when_used};
use crate::{Level, LevelMembers, LevelState, Spent};

pub(super) fn step(
    mut commands: Commands,
    time: Res<Time<Fixed>>,
    mut levels: Query<(Entity, &Level, &mut LevelState, Option<&LevelMembers>)>,
    mut characters: Query<(&mut Character, &mut Intent, Has<Autopilot>, Has<Ghost>)>,
    #[cfg(feature = "rapier")] obstacles: Obstacles,
    mut messages: MessageWriter<CharacterEvent>,
) {
    for (level, settings, state, members) in &mut levels {
        let state = state.into_inner();
        let Some(rate) = state.recipe().map(|recipe| recipe.controller().tick_rate()) else {
            continue;
        };
        for _ in 0..state.clock.beats(&time, rate) {
            // The clock stops while every player waits, so that the proof still holds for them.
            let (mut players, mut moving) = (false, false);
            for member in members.iter().flat_map(|members| members.iter()) {
                let Ok((character, mut intent, autopilot, ghost)) = characters.get_mut(member)
                else {
                    continue;
                };
                let (character, Some(feed)) = (character.into_inner(), &state.feed) else {
                    continue;
                };
                let Some(before) = character.state().copied() else { continue };
                players |= !ghost;
                let free = !settings.paused && (state.ready || ghost);
                let tick = if ghost { before.tick } else { state.clock.tick };
                let route = feed.route_at(tick).filter(|_| tick == before.tick);
                let asked = intent.take(before.held);
                character.waiting &= !(autopilot || free && asked != Input::NONE);
                let input = match (autopilot, before.status) {
                    _ if !free || character.waiting => None,
                    (true, Status::Playing) if tick == before.tick => route.map(|route| route.0),
                    (true, _) => Some(Input::NONE),
                    (false, _) => Some(asked),
                };
                if let Some(input) = input {
                    moving |= !ghost;
                    #[cfg(feature = "rapier")]
                    let obstacles =
                        if ghost { Vec::new() } else { obstacles.near(member, &before, state) };
                    #[cfg(not(feature = "rapier"))]
                    let obstacles = Vec::new();
                    let used = (!ghost).then_some(&mut state.used);
                    let events = character.play(feed, used, &obstacles, tick, input);
                    let now = character.state().map(|state| state.position);
                    character.on_route &=
                        route.is_some_and(|route| (route.0, Some(route.1)) == (input, now));
                    for event in events.into_iter().filter(|_| !ghost) {
                        messages.write(character.react(
                            &mut commands,
                            (member, level),
                            state,
                            event,
                        ));
                    }
                }
                let now = character.state().copied().unwrap_or(before);
                character.trail.push(now.position.extend(now.altitude.into()));
            }
            state.clock.end_beat(moving || !players && state.ready && !settings.paused);
        }
    }
}

impl Character {
    /// Plays one tick, with the level's used things, or a ghost with its own.
    fn play(
        &mut self,
        feed: &Feed,
        mut used: Option<&mut BTreeMap<ThingId, u64>>,
        obstacles: &[Obstacle],
        tick: u64,
        input: Input,
    ) -> Vec<Event> {
        let (controller, mut events) = (feed.source.recipe.controller(), Vec::new());
        let Some(run) = &mut self.run else { return events };
        if run.state.status == Status::Dead {
            self.seconds_dead += 1.0 / controller.tick_rate() as f32;
        }
        if run.state.status != Status::Playing {
            return events;
        }
        let chunks: Vec<&Chunk> = feed.around(run.state.position).collect();
        let mut trade =
            |own: &mut BTreeMap<ThingId, u64>| used.as_mut().map(|used| std::mem::swap(*used, own));
        trade(&mut run.used);
        (run.state.tick, run.shields) = (tick, self.shields);
        run.step_with(
            controller,
            Scene::new(&chunks).with_obstacles(obstacles),
            input,
            &mut |event| events.push(event),
        );
        self.shields = run.shields;
        let shared = trade(&mut run.used).is_some();

        let chunk = &feed.slots[feed.nearest(run.state.position)].chunk;
        if run.state.grounded && chunk.index > self.farthest {
            self.farthest = chunk.index;
            self.checkpoint = feed.start_of(chunk).unwrap_or(self.checkpoint);
            if !shared {
                run.used.retain(|id, _| id.chunk() >= chunks[0].index);
            }
        }
        events
    }

    /// Brings the level's entities in line with an event, and words it for the game.
    fn react(
        &mut self,
        commands: &mut Commands,
        (character, level): (Entity, Entity),
        state: &LevelState,
        event: Event,
    ) -> CharacterEvent {
        let mut point = self.state().map(|state| state.position).unwrap_or_default();
        let mut item = None;
        if let Some((id, feed)) = thing_of(event).zip(state.feed.as_ref())
            && let Some(slot) = feed.slot(id.chunk())
        {
            let chunks = [&*slot.chunk];
            let (scene, tick) = (Scene::new(&chunks), state.clock.tick);
            item = scene.item(id).cloned();
            let area = item
                .as_ref()
                .map(|it| it.area(tick))
                .or(scene.platform(id).map(|it| it.area(tick)));
            point = area.map_or(point, |area| area.center());
            let kind = item.as_ref().map(|item| item.kind);
            if kind == Some(ItemKind::Checkpoint) {
                let landing = feed.landing_near(point);
                self.checkpoint =
                    if landing.tick > self.checkpoint.tick { landing } else { self.checkpoint };
            }
            match state.entity(id) {
                Some(entity) if kind.is_some_and(stays_when_used) => {
                    _ = commands.entity(entity).try_insert(Spent)
                }
                Some(entity) => commands.entity(entity).try_despawn(),
                None => {}
            }
        }
        CharacterEvent { character, level, event, position: state.to_world(point), item }
    }
}
