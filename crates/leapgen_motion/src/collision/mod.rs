//! The level as a controller sees it during one tick.
//!
//! A move is split into straight ones. `blocks` finds what is in the way of each, and `mover` has
//! rapier judge that, on the `stage` or by its kept `answers`. `ramps` and `ride` add slopes and
//! what carries a body, and `shortcuts` has the commonest moves in one step. The rest is for a game's
//! own colliders, and for its acts.

mod answers;
mod blocks;
mod jostle;
pub(crate) mod mover;
mod obstacle;
mod ramps;
mod ride;
mod scramble;
mod shortcuts;
mod stage;
mod unbury;

use std::cell::RefCell;
use std::collections::BTreeMap;

use leapgen_core::{State, ThingId, Vec2};

pub use jostle::Jostle;
pub use obstacle::Obstacle;

use crate::collision::mover::{Block, Move, Moved, on_lattice};
use crate::collision::shortcuts::Clearing;
use crate::{Body, Controller, Event, Scene};

/// The longest move in one tick, in tiles. It bounds the work that a wild velocity can cause.
pub(crate) const LONGEST_MOVE: f32 = 64.0;

/// The least distance at which a floor is felt, so that standing works with snapping off.
pub(crate) const FOOTING: f32 = 1.0 / 64.0;

/// The level as a [`Controller`](crate::Controller) sees it during one tick.
pub struct Surroundings<'a> {
    pub(crate) scene: Scene<'a>,
    pub(crate) used: &'a BTreeMap<ThingId, u64>,
    pub(crate) body: Body,
    /// The body's.
    gap: f64,
    pub(crate) dt: f32,
    pub(crate) report: &'a mut dyn FnMut(Event),
    pub(crate) hit_ceiling: bool,
    pub(crate) tilt: f32,
    pub(crate) grip: f32,
    /// The obstacle that is moving the body, and so is not in its way.
    pub(crate) passed: Option<usize>,
    pub(crate) clearing: Option<Clearing>,
}

/// What stopped a move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Touch {
    /// It ended on the ground.
    pub floor: bool,
    /// It hit something above.
    pub ceiling: bool,
    /// 1 if it hit a wall on the right, -1 on the left, or 0.
    pub wall: i8,
}

thread_local! {
    static BLOCKS: RefCell<Vec<Block>> = RefCell::default();
}

impl<'a> Surroundings<'a> {
    #[inline]
    pub(crate) fn new(
        controller: &dyn Controller,
        scene: Scene<'a>,
        used: &'a BTreeMap<ThingId, u64>,
        report: &'a mut dyn FnMut(Event),
    ) -> Self {
        let (body, dt) = (controller.body(), 1.0 / controller.tick_rate() as f32);
        Self {
            scene,
            used,
            body,
            gap: body.gap(),
            dt,
            report,
            hit_ceiling: false,
            tilt: 1.0,
            grip: 1.0,
            passed: None,
            clearing: None,
        }
    }

    /// How far the player tilts the stick to the side, up to 1. It is 1 for keys and for tapes.
    #[inline]
    pub fn tilt(&self) -> f32 {
        self.tilt
    }

    /// The length of a tick, in seconds.
    #[inline]
    pub fn dt(&self) -> f32 {
        self.dt
    }

    /// The tiles, items, platforms and things.
    #[inline]
    pub fn scene(&self) -> Scene<'a> {
        self.scene
    }

    /// Tells the game of a move, such as `"dash"`, for its sound and animation.
    pub fn announce(&mut self, name: &'static str) {
        (self.report)(Event::Move(name));
    }

    /// Moves the body by `delta` tiles, across and then up or down, as far as it can go.
    ///
    /// It walks up and down slopes. It sets the state's position, `grounded` and `platform`, and zeroes the velocity along an
    /// axis that was blocked.
    pub fn move_by(&mut self, state: &mut State, delta: Vec2) -> Touch {
        let tame = |length: f32| {
            if length.is_nan() { 0.0 } else { length.clamp(-LONGEST_MOVE, LONGEST_MOVE) }
        };
        let delta = delta.map(tame);
        let walking = state.grounded && delta.y <= 0.0;
        let quick = match walking {
            _ if !self.scene.obstacles.is_empty() => None,
            true => self.along_floor(state, delta),
            false => self.through_air(state, delta),
        };
        quick.unwrap_or_else(|| self.move_among_blocks(state, delta, walking))
    }

    #[inline(never)]
    fn move_among_blocks(&mut self, state: &mut State, delta: Vec2, walking: bool) -> Touch {
        let mut touch = Touch::default();
        let (before, on_obstacle) = (*state, walking && self.is_on_obstacle(state));
        let across = self.across(state, delta.x, walking, on_obstacle);
        state.position = across.to;
        if across.stopped {
            touch.wall = delta.x.signum() as i8;
            state.velocity.x = across.obstacle().map_or(0.0, |it| self.push(it, delta.x));
        }

        let mut snap = self.body.contact.snap.max(FOOTING);
        if on_obstacle || across.obstacle().is_some() {
            // It may have been lifted over the crest of a slope, or be going down a steep one.
            snap += (state.position.y - before.position.y) as f32;
            snap += if self.body.contact.snap > 0.0 { self.steepest_drop(delta.x) } else { 0.0 };
        }
        let snapped = (walking && -delta.y < snap).then(|| self.sweep(state, 1, -snap));
        let snapped = snapped.map(|moved| match moved.hit {
            None if !moved.stopped => self.down_slope(&before, state, snap).unwrap_or(moved),
            // A steep slope holds only what is wedged against it.
            Some(hit) if !self.is_walkable(hit.normal) => self.slide(state, -FOOTING),
            _ => moved,
        });
        let along = snapped.filter(|it| it.stopped).unwrap_or_else(|| self.slide(state, delta.y));
        state.position = along.to;
        if along.stopped {
            (touch.floor, touch.ceiling) = (delta.y <= 0.0, delta.y > 0.0);
            state.velocity.y = 0.0;
        }
        state.grounded = touch.floor;
        state.platform = along.platform;
        self.hit_ceiling |= touch.ceiling;
        touch
    }

    fn across(&self, state: &State, distance: f32, walking: bool, on_obstacle: bool) -> Moved {
        let moved = self.sweep(state, 0, distance);
        let meets_slope = moved.stopped
            && moved.obstacle().is_none()
            && (moved.hit.is_some() || self.is_on_slope(state));
        if meets_slope {
            return self.over_slope(state, distance).unwrap_or(moved);
        }
        if moved.hit.is_some() || moved.stopped && on_obstacle {
            let goal = state.position.x + on_lattice(distance.into());
            return self.climb(state, goal, moved, walking);
        }
        if moved.stopped && walking && self.body.contact.autostep > 0.0 {
            let stepped = self.sweep_level(state, 0, distance, true);
            let is_free = self.scene.obstacles.is_empty() || self.fits(stepped.to);
            if stepped.to.y > state.position.y + f64::from(FOOTING) && is_free {
                return stepped;
            }
        }
        moved
    }

    /// Pushes an obstacle that stopped a move of `distance`, and gives the speed that is left.
    fn push(&mut self, obstacle: usize, distance: f32) -> f32 {
        let most = self.scene.obstacles[obstacle].push_speed.max(0.0);
        if most == 0.0 {
            return 0.0;
        }
        let velocity = (distance / self.dt).clamp(-most, most);
        (self.report)(Event::Pushed { obstacle, velocity });
        velocity
    }

    /// Whether a wall is within `distance` tiles of the body: to the right, or if negative to the left.
    /// A slope that it can walk up is none.
    pub fn wall_within(&self, state: &State, distance: f32) -> bool {
        let moved = self.sweep(state, 0, distance.clamp(-LONGEST_MOVE, LONGEST_MOVE));
        moved.stopped && !moved.hit.is_some_and(|hit| self.is_walkable(hit.normal))
    }

    /// One straight move, as far as the level and the obstacles allow.
    #[inline]
    pub(crate) fn sweep(&self, state: &State, axis: usize, distance: f32) -> Moved {
        let moved = self.sweep_level(state, axis, distance, false);
        if self.scene.obstacles.is_empty() {
            return moved;
        }
        let step = Move { from: state.position, axis, distance: distance.into(), stepping: false };
        self.short_of_obstacles(step, moved)
    }

    pub(crate) fn sweep_level(
        &self,
        state: &State,
        axis: usize,
        distance: f32,
        stepping: bool,
    ) -> Moved {
        let distance = on_lattice(distance.into());
        let step = Move { from: state.position, axis, distance, stepping };
        if distance == 0.0 {
            return Moved::free(state.position);
        }
        BLOCKS.with_borrow_mut(|blocks| {
            blocks.clear();
            self.gather(step, state.tick, blocks);
            step.among(&self.body, blocks)
        })
    }
}
