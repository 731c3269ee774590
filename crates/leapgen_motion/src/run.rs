//! The rules of a level: one character's way through it, tick by tick.

use std::cell::Cell;
use std::collections::BTreeMap;

use leapgen_core::{Chunk, DVec2, Input, State, Status, ThingId};

use crate::rules::{Referee, throw_up, touches_hazard};
use crate::{Controller, Scene, Surroundings};

/// How far below the lowest chunk a fall ends, in tiles.
const FALL_DEPTH: f64 = 1.0;

thread_local! {
    static TICKS: Cell<u64> = const { Cell::new(0) };
}

/// How many ticks this thread has simulated, for whatever purpose.
pub fn simulated_ticks() -> u64 {
    TICKS.get()
}

/// Something that happened to a character during a tick.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// It left the ground going up.
    Jumped,
    /// It came down, at this many tiles a second.
    Landed(f32),
    /// The controller announced a move. The stock ones are `double_jump`, `wall_jump`, `dash`,
    /// `drop`, and `climb` and `let_go` on a ladder.
    Move(&'static str),
    /// It touched a coin, treasure, checkpoint, pickup, key or carrier, or bumped the box of a power-up.
    Collected(ThingId),
    /// It came down on an enemy.
    Stomped(ThingId),
    /// An enemy cost it a shield instead of its life, and is gone.
    Shielded(ThingId),
    /// It landed on a crumbling platform, which is gone, or on a thing that now starts to crumble.
    Crumbled(ThingId),
    /// It fell, or touched something deadly.
    Died,
    /// It reached the goal.
    Finished,
    /// It walked into an obstacle that can be pushed.
    Pushed {
        /// The obstacle's place in the scene's list.
        obstacle: usize,
        /// How fast that should now go to the right, in tiles a second.
        velocity: f32,
    },
    /// It was squeezed against something. A thing kills it so; from an obstacle it lives, unless the game kills it.
    Crushed,
    /// A spring threw it up.
    Bounced(ThingId),
    /// It broke a brick from below.
    Broke(ThingId),
    /// It came up to a door with all of its keys, and the door is gone.
    Opened(ThingId),
}

/// A character on its way through a level.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// The character.
    pub state: State,
    /// What has been collected, stomped, crumbled, broken or opened, each with its tick. A thing that comes
    /// back stays in it: ask its [`presence`](leapgen_core::things::Thing::presence).
    pub used: BTreeMap<ThingId, u64>,
    /// How many touches of an enemy it will survive.
    pub shields: u32,
    /// The ticks for which its input is still ignored.
    pub stunned: u32,
    /// How far the stick is tilted to the side, up to 1. `None` for keys and for tapes.
    pub tilt: Option<f32>,
}

impl Run {
    /// A run from `state`, with nothing used.
    #[inline]
    pub fn new(state: State) -> Self {
        Self { state, ..Self::default() }
    }

    /// A run that takes up the route at `state`: a chunk's start, or one of its proof's landings
    /// or its end. What the tapes of `chunks` had used by then is used.
    pub fn resume<'a>(state: State, chunks: impl IntoIterator<Item = &'a Chunk>) -> Self {
        let used = chunks.into_iter().flat_map(|chunk| &chunk.proof).flat_map(|proof| &proof.used);
        let used = used.filter(|(tick, _)| *tick <= state.tick).map(|&(tick, id)| (id, tick));
        Self { used: used.collect(), ..Self::new(state) }
    }

    /// Plays one tick. Nothing happens once the character is dead or has finished.
    #[inline]
    pub fn step(&mut self, controller: &dyn Controller, scene: Scene<'_>, input: Input) {
        self.step_with(controller, scene, input, &mut |_| {});
    }

    /// Plays one tick, and tells `report` what happens.
    pub fn step_with(
        &mut self,
        controller: &dyn Controller,
        scene: Scene<'_>,
        input: Input,
        report: &mut dyn FnMut(Event),
    ) {
        if self.state.status != Status::Playing {
            return;
        }
        TICKS.set(TICKS.get() + 1);
        let input = if self.stunned > 0 { Input::NONE } else { input };
        self.stunned = self.stunned.saturating_sub(1);
        let mut world = Surroundings::new(controller, scene, &self.used, report);
        world.tilt = self.tilt.filter(|tilt| (0.0..1.0).contains(tilt)).unwrap_or(1.0);
        let state = &mut self.state;
        let State { position, velocity, grounded, ground_ticks, air_ticks, .. } = *state;
        let carried_from = (state.carried > 0).then_some(*state);
        state.tick = state.tick.wrapping_add(1);
        if input.x != 0 {
            state.facing = input.x.signum();
        }
        world.ride(state);
        if let Some(before) = &carried_from {
            *state = throw_up(controller, before, *state, state.carried_at);
            state.carried -= 1;
        }
        *state = controller.step(*state, input, &mut world);
        let Surroundings { body, hit_ceiling, clearing, .. } = world;

        state.held = input;
        (state.ground_ticks, state.air_ticks) = match state.grounded {
            true => (ground_ticks.saturating_add(1), 0),
            false => (0, air_ticks.saturating_add(1)),
        };
        if state.grounded && !grounded {
            report(Event::Landed(-velocity.y));
        } else if grounded
            && !state.grounded
            && !state.climbing
            && (state.velocity.y > 0.0 || state.altitude > 0.0)
        {
            report(Event::Jumped);
        }

        let area = body.area(state.position);
        let fell = area.max.y < scene.bottom() - FALL_DEPTH || !state.position.is_finite();
        let clearing = clearing.filter(|it| it.holds(area));
        if clearing.is_none_or(|it| it.is_busy) || hit_ceiling || state.platform.is_some() {
            let mut referee = Referee { run: self, controller, scene, report };
            referee.tread();
            if hit_ceiling {
                referee.bump(area.moved(DVec2::Y * 2.0 * body.gap()));
            }
            referee.touch(area, body.area(position).min.y);
        }
        let is_hurt = fell || clearing.is_none() && touches_hazard(scene, area);
        if self.state.status == Status::Playing && is_hurt {
            self.state.status = Status::Dead;
        }
        match self.state.status {
            Status::Dead => report(Event::Died),
            Status::Finished => report(Event::Finished),
            _ => {}
        }
    }
}
