//! Moving the characters, with the step function that the proof used.

use bevy::prelude::*;
use leapgen_core::things::{Role, Thing};
use leapgen_core::{Chunk, DVec2, Input, ItemKind, Status, ThingId};
use leapgen_motion::{Controller, Event, Run, Scene};

use super::moves::Worn;
use super::nearby::{Nearby, Obstacles};
use super::{Autopilot, Character, CharacterEvent, Ghost, Guest, Intent, thing_of};
use crate::stream::Trail;
use crate::{Level, LevelMembers, LevelState};

/// The seconds after which a character that is crushed, and still alive, is let out.
const CRUSH_TIME: f32 = 0.25;

pub(super) fn step(
    mut commands: Commands,
    time: Res<Time<Fixed>>,
    mut levels: Query<(Entity, &Level, &mut LevelState, Option<&LevelMembers>)>,
    mut characters: Query<(&mut Character, &mut Intent, Has<Autopilot>, Has<Ghost>, Has<Guest>)>,
    obstacles: Obstacles,
    mut messages: MessageWriter<CharacterEvent>,
) {
    for (level, settings, state, members) in &mut levels {
        let state = state.into_inner();
        let Some(recipe) = state.recipe().cloned() else { continue };
        let rate = recipe.controller().tick_rate();
        for _ in 0..state.clock.beats(&time, rate) {
            // The clock stops while every player waits, so that the proof still holds for them.
            let (mut players, mut moving) = (false, false);
            for member in members.iter().flat_map(|members| members.iter()) {
                let Ok((character, mut intent, autopilot, ghost, guest)) =
                    characters.get_mut(member)
                else {
                    continue;
                };
                let (character, Some(feed)) = (character.into_inner(), &state.feed) else {
                    continue;
                };
                let Some(before) = character.state().copied() else { continue };
                players |= !ghost;
                let free = !settings.paused && (state.ready || ghost);
                if guest {
                    moving |= free && !character.waiting;
                    continue;
                }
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
                    let worn = character.worn.clone();
                    let controller = Worn::controller(&worn, &recipe);
                    let reach = (before.position, before.velocity.length() / rate as f32);
                    let nearby = match ghost {
                        true => Nearby::default(),
                        false => {
                            character.look_around((member, &obstacles), reach, controller, state)
                        }
                    };
                    let tilt = intent.tilt.filter(|_| !autopilot);
                    let events =
                        character.play(state, ghost, controller, &nearby, (tick, input, tilt));
                    let now = character.state().map(|state| state.position);
                    character.on_route &=
                        route.is_some_and(|route| (route.0, Some(route.1)) == (input, now));
                    for event in events.into_iter().filter(|_| !ghost) {
                        #[cfg(feature = "rapier")]
                        if let Event::Pushed { obstacle, velocity } = event {
                            let velocity =
                                state.space.step_to_world(DVec2::X * f64::from(velocity));
                            let push = crate::physics::push(nearby.entities[obstacle], velocity);
                            commands.queue(|world: &mut World| _ = push(world));
                        }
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
    /// Lends out its run, with the level's used things or a ghost's own, and the scene around `at`.
    pub(super) fn with_run<T>(
        &mut self,
        level: &mut LevelState,
        ghost: bool,
        at: DVec2,
        nearby: &Nearby,
        work: impl FnOnce(&mut Run, Scene<'_>) -> T,
    ) -> Option<T> {
        let (run, feed) = self.run.as_mut().zip(level.feed.as_ref())?;
        let chunks: Vec<&Chunk> = feed.around(at).collect();
        let mut trade = |run: &mut Run| {
            if !ghost {
                std::mem::swap(&mut level.used, &mut run.used);
            }
        };
        trade(run);
        run.shields = self.shields;
        let result = work(run, Scene::new(&chunks).with_obstacles(&nearby.obstacles));
        self.shields = run.shields;
        trade(run);
        Some(result)
    }

    /// Plays one tick, and gives what happened.
    pub(super) fn play(
        &mut self,
        level: &mut LevelState,
        ghost: bool,
        controller: &dyn Controller,
        nearby: &Nearby,
        (tick, input, tilt): (u64, Input, Option<f32>),
    ) -> Vec<Event> {
        let (seconds, mut events) = (1.0 / controller.tick_rate() as f32, Vec::new());
        let Some(before) = self.state().copied() else { return events };
        if before.status != Status::Playing {
            self.seconds_dead += if before.status == Status::Dead { seconds } else { 0.0 };
            self.ride = None;
            return events;
        }
        let body = controller.body().area(before.position);
        let stuck = std::mem::take(&mut self.unsettled)
            || self.crushed as f32 * seconds >= CRUSH_TIME
            || self.crushed == 0 && level.feed.as_ref().is_some_and(|feed| feed.is_edited(body));
        let was_crushed = self.crushed > 0;
        let played = self.with_run(level, ghost, before.position, nearby, |run, scene| {
            (run.state.tick, run.tilt) = (tick, tilt);
            let jostle = run.make_way(controller, scene);
            let shoved = run.state.position;
            if jostle.crushed && !was_crushed {
                events.push(Event::Crushed);
            }
            if stuck {
                run.unbury(controller, scene);
            }
            let freed = run.state.position;
            run.step_with(controller, scene, input, &mut |event| events.push(event));
            (jostle, shoved, freed)
        });
        let Some((jostle, shoved, freed)) = played else { return events };
        self.crushed = if jostle.crushed { self.crushed.saturating_add(1) } else { 0 };
        self.remember(nearby, jostle.mover, shoved - before.position, seconds);
        // Its past is carried along too, so that it is drawn on the lift and not behind it.
        self.trail.shift((shoved - before.position).extend(0.0));
        if freed != shoved {
            self.trail = Trail::new(freed.extend(0.0));
        }

        let Some((run, feed)) = self.run.as_mut().zip(level.feed.as_ref()) else { return events };
        let chunk = &feed.slots[feed.nearest(run.state.position)].made;
        if run.state.grounded && chunk.index > self.farthest {
            self.farthest = chunk.index;
            self.checkpoint = feed.start_of(chunk).unwrap_or(self.checkpoint);
            let oldest = feed.around(before.position).next().map_or(0, |chunk| chunk.index);
            run.used.retain(|id, _| id.chunk() >= oldest);
        }
        events
    }

    /// Brings the level's entities in line with an event, and words it for the game.
    pub(super) fn react(
        &mut self,
        commands: &mut Commands,
        (character, level): (Entity, Entity),
        state: &mut LevelState,
        event: Event,
    ) -> CharacterEvent {
        let mut point = self.state().map(|state| state.position).unwrap_or_default();
        let mut item = None;
        let mut thing = (event == Event::Died).then(|| self.killer(state)).flatten().cloned();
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
            thing = scene.thing(id).cloned();
            let area = area.or(thing.as_ref().map(|it| it.area(tick)));
            point = match id {
                ThingId::Brick { x, y, .. } => IVec2::new(x, y).as_dvec2() + 0.5,
                _ => area.map_or(point, |area| area.center()),
            };
            if item.as_ref().is_some_and(|item| item.kind == ItemKind::Checkpoint) {
                let landing = feed.respawn_near(point);
                self.checkpoint =
                    if landing.tick > self.checkpoint.tick { landing } else { self.checkpoint };
            }
            state.show(id).into_iter().for_each(|change| commands.queue(change));
        }
        CharacterEvent { character, level, event, position: state.to_world(point), item, thing }
    }

    /// A thing that it touches, and that can kill.
    fn killer<'a>(&self, level: &'a LevelState) -> Option<&'a Thing> {
        let (state, feed) = self.state().zip(level.feed.as_ref())?;
        let body = Worn::controller(&self.worn, &feed.source.recipe).body().area(state.position);
        let mut things = feed.around(state.position).flat_map(|chunk| {
            (0..).map(|index| ThingId::Thing { chunk: chunk.index, index }).zip(&chunk.things)
        });
        let found = things.find(|(id, thing)| {
            (thing.role.is_deadly() || thing.role == Role::Solid)
                && thing.presence(state.tick, level.used.get(id).copied()).is_there()
                && thing.hits(state.tick, body)
        });
        found.map(|(_, thing)| thing)
    }
}
