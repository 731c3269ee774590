//! The rules of a level: one character's way through it, tick by tick.

use std::cell::Cell;
use std::collections::BTreeMap;

use leapgen_core::{
    Area, Chunk, DVec2, IVec2, Input, Item, ItemKind, PlatformKind, State, Status, ThingId,
};

use crate::{Controller, Scene, Surroundings};

/// How far below the lowest chunk a fall ends, in tiles.
const FALL_DEPTH: f64 = 1.0;

/// How far above or below a character seen from above an item is still touched, in tiles.
const ALTITUDE_REACH: f32 = 0.9;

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
    /// The controller announced a move. The stock ones are `double_jump`, `wall_jump`, `dash` and `drop`.
    Move(&'static str),
    /// It touched a coin, treasure or checkpoint, or bumped the box of a power-up.
    Collected(ThingId),
    /// It came down on an enemy.
    Stomped(ThingId),
    /// An enemy cost it a shield instead of its life, and is gone.
    Shielded(ThingId),
    /// It landed on a crumbling platform, which is gone.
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
    /// An obstacle squeezed it against something. It lives, unless the game kills it.
    Crushed,
}

/// A character on its way through a level.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// The character.
    pub state: State,
    /// What has been collected, stomped or crumbled, each with its tick.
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
        let before = self.state;
        if before.status != Status::Playing {
            return;
        }
        TICKS.set(TICKS.get() + 1);
        let input = if self.stunned > 0 { Input::NONE } else { input };
        self.stunned = self.stunned.saturating_sub(1);
        let mut world = Surroundings::new(controller, scene, &self.used, report);
        world.tilt = self.tilt.filter(|tilt| (0.0..1.0).contains(tilt)).unwrap_or(1.0);
        let body = world.body;
        let mut state = before;
        state.tick = before.tick.wrapping_add(1);
        if input.x != 0 {
            state.facing = input.x.signum();
        }
        world.ride(&mut state);
        state = controller.step(state, input, &mut world);
        let hit_ceiling = world.hit_ceiling;

        state.held = input;
        (state.ground_ticks, state.air_ticks) = match state.grounded {
            true => (before.ground_ticks.saturating_add(1), 0),
            false => (0, before.air_ticks.saturating_add(1)),
        };
        if state.grounded && !before.grounded {
            report(Event::Landed(-before.velocity.y));
        } else if before.grounded
            && !state.grounded
            && (state.velocity.y > 0.0 || state.altitude > 0.0)
        {
            report(Event::Jumped);
        }
        self.state = state;

        let area = body.area(state.position);
        self.crumble(scene, report);
        if hit_ceiling {
            self.bump(scene, area.moved(DVec2::Y * 2.0 * body.gap()), report);
        }
        self.touch_items(controller, scene, area, body.area(before.position).min.y, report);
        let fell = area.max.y < scene.bottom() - FALL_DEPTH || !state.position.is_finite();
        if self.state.status == Status::Playing && (fell || touches_hazard(scene, area)) {
            self.state.status = Status::Dead;
        }
        match self.state.status {
            Status::Dead => report(Event::Died),
            Status::Finished => report(Event::Finished),
            _ => {}
        }
    }

    /// Uses a thing up. False if it already was.
    fn take(&mut self, id: ThingId) -> bool {
        let fresh = !self.used.contains_key(&id);
        if fresh {
            self.used.insert(id, self.state.tick);
        }
        fresh
    }

    fn crumble(&mut self, scene: Scene<'_>, report: &mut dyn FnMut(Event)) {
        if let Some(id) = self.state.platform
            && scene.platform(id).is_some_and(|it| it.kind == PlatformKind::Crumbling)
            && self.take(id)
        {
            report(Event::Crumbled(id));
        }
    }

    fn bump(&mut self, scene: Scene<'_>, head: Area, report: &mut dyn FnMut(Event)) {
        for (id, item) in scene.items_near(head) {
            if item.kind == ItemKind::PowerUp && item.area(0).overlaps(&head) && self.take(id) {
                report(Event::Collected(id));
            }
        }
    }

    fn touch_items(
        &mut self,
        controller: &dyn Controller,
        scene: Scene<'_>,
        body: Area,
        feet_before: f64,
        report: &mut dyn FnMut(Event),
    ) {
        let State { tick, altitude, .. } = self.state;
        let (x, reach) = (body.center().x, body.size().x);
        let touches = |item: &Item| {
            // Most items are far away, and this spares working out their patrols.
            (item.position.x - x).abs()
                < reach + f64::from(item.size.x + item.patrol.distance.abs())
                && (item.altitude - altitude).abs() <= ALTITUDE_REACH
                && item.area(tick).overlaps(&body)
        };
        let touch = |(id, item): (ThingId, &Item)| match item.kind {
            ItemKind::Coin | ItemKind::Treasure | ItemKind::Checkpoint if self.take(id) => {
                report(Event::Collected(id));
            }
            ItemKind::Goal => self.state.status = Status::Finished,
            ItemKind::Enemy if !self.used.contains_key(&id) => {
                if body.min.y < feet_before && feet_before >= item.position.y {
                    self.take(id);
                    self.state = controller.rebound(self.state);
                    self.state.grounded = false;
                    report(Event::Stomped(id));
                } else if self.shields > 0 {
                    self.take(id);
                    self.shields -= 1;
                    report(Event::Shielded(id));
                } else {
                    self.state.status = Status::Dead;
                }
            }
            _ => {}
        };
        match scene.shortlist.and_then(|list| list.near(body)) {
            Some(items) => items.filter(|(_, item)| touches(item)).for_each(touch),
            None => scene.items_near(body).filter(|(_, item)| touches(item)).for_each(touch),
        }
    }
}

/// A hazard fills the lower half of its cell, less a margin at each side that forgives a graze.
fn touches_hazard(scene: Scene<'_>, body: Area) -> bool {
    body.cells().filter(|&cell| scene.tile(cell).is_hazard()).any(|cell| {
        let Area { min, .. } = Area::of_cells(cell, IVec2::ONE);
        Area { min: min + DVec2::new(0.125, 0.0), max: min + DVec2::new(0.875, 0.5) }
            .overlaps(&body)
    })
}
