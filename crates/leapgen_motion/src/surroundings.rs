//! The level as a controller sees it during one tick.

use std::cell::RefCell;
use std::collections::BTreeMap;

use leapgen_core::{Area, DVec2, IVec2, Platform, State, ThingId, Tile, Vec2};

use crate::mover::{Block, Move, Moved, on_lattice};
use crate::{Body, Event, Scene};

/// The longest move in one tick, in tiles. It bounds the work that a wild velocity can cause.
const LONGEST_MOVE: f32 = 64.0;

/// The least distance at which a floor is felt, so that standing works with snapping off.
const FOOTING: f32 = 1.0 / 64.0;

/// The level as a [`Controller`](crate::Controller) sees it during one tick.
pub struct Surroundings<'a> {
    pub(crate) scene: Scene<'a>,
    pub(crate) used: &'a BTreeMap<ThingId, u64>,
    pub(crate) body: Body,
    pub(crate) dt: f32,
    pub(crate) report: &'a mut dyn FnMut(Event),
    pub(crate) hit_ceiling: bool,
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
    /// The length of a tick, in seconds.
    #[inline]
    pub fn dt(&self) -> f32 {
        self.dt
    }

    /// The tiles, items and platforms.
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
    /// It sets the state's position, `grounded` and `platform`, and zeroes the velocity along an
    /// axis that was blocked.
    pub fn move_by(&mut self, state: &mut State, delta: Vec2) -> Touch {
        let tame = |length: f32| {
            if length.is_nan() { 0.0 } else { length.clamp(-LONGEST_MOVE, LONGEST_MOVE) }
        };
        let delta = delta.map(tame);
        let walking = state.grounded && delta.y <= 0.0;
        let mut touch = Touch::default();

        let mut across = self.sweep(state, 0, delta.x, false);
        if across.stopped && walking && self.body.contact.autostep > 0.0 {
            let stepped = self.sweep(state, 0, delta.x, true);
            if stepped.to.y > state.position.y + f64::from(FOOTING) {
                across = stepped;
            }
        }
        state.position = across.to;
        if across.stopped {
            touch.wall = delta.x.signum() as i8;
            state.velocity.x = 0.0;
        }

        let snap = self.body.contact.snap.max(FOOTING);
        let snapped = (walking && -delta.y < snap).then(|| self.sweep(state, 1, -snap, false));
        let along = snapped
            .filter(|moved| moved.stopped)
            .unwrap_or_else(|| self.sweep(state, 1, delta.y, false));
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

    /// Whether a wall is within `distance` tiles of the body: to the right, or if negative to the left.
    pub fn wall_within(&self, state: &State, distance: f32) -> bool {
        self.sweep(state, 0, distance.clamp(-LONGEST_MOVE, LONGEST_MOVE), false).stopped
    }

    /// Takes the body along with the platform that it stands on.
    pub(crate) fn ride(&self, state: &mut State) {
        let Some(platform) = state.platform.and_then(|id| self.scene.platform(id)) else { return };
        let at = |tick: f64| on_lattice(platform.patrol.offset(tick).x);
        let carried = at(state.tick as f64) - at(state.tick as f64 - 1.0);
        state.position =
            self.sweep(state, 0, (carried as f32).clamp(-LONGEST_MOVE, LONGEST_MOVE), false).to;
    }

    fn sweep(&self, state: &State, axis: usize, distance: f32, stepping: bool) -> Moved {
        let distance = on_lattice(distance.into());
        let step = Move { from: state.position, axis, distance, stepping };
        if distance == 0.0 {
            return Moved { to: state.position, stopped: false, platform: None };
        }
        BLOCKS.with_borrow_mut(|blocks| {
            blocks.clear();
            self.gather(step, state.tick, blocks);
            step.among(&self.body, blocks, self.scene.obstacles)
        })
    }

    /// Finds the blocks in the way of a move. Neighbours in a row are merged.
    fn gather(&self, step: Move, tick: u64, blocks: &mut Vec<Block>) {
        let body = self.body.area(step.from);
        let (axis, mut lane) = (step.axis, body);
        if step.stepping {
            let contact = self.body.contact;
            lane = body.grown(
                step.distance.abs() + f64::from(contact.autostep + contact.autostep_width) + 1.0,
            );
        } else if step.distance > 0.0 {
            lane.min[axis] = body.max[axis];
            lane.max[axis] += step.distance + self.body.gap();
        } else {
            lane.max[axis] = body.min[axis];
            lane.min[axis] += step.distance - self.body.gap();
        }
        // A one-way floor catches only a falling body whose feet were above it.
        let catches = |top: f64| axis == 1 && step.distance < 0.0 && top <= body.min.y;

        for cell in lane.cells() {
            let (tile, area) = (self.scene.tile(cell), Area::of_cells(cell, IVec2::ONE));
            if !(tile.is_solid() || tile == Tile::OneWay && catches(area.max.y)) {
                continue;
            }
            match blocks.last_mut() {
                Some(last) if last.area.max == area.min + DVec2::Y => last.area.max = area.max,
                _ => blocks.push(Block { area, platform: None }),
            }
        }
        // Cut to the neighbourhood, since rapier is less exact on long shapes.
        let near = lane.grown(1.0);
        let mut add = |area: Area, platform| {
            let area = Area { min: area.min.max(near.min), max: area.max.min(near.max) };
            blocks.push(Block { area, platform });
        };
        for chunk in self.scene.chunks.iter().filter(|chunk| chunk.walls != Default::default()) {
            for wall in chunk.walls.blocks(chunk.area()).filter(|wall| wall.overlaps(&lane)) {
                add(wall, None);
            }
        }
        if axis == 1 && step.distance < 0.0 {
            let level = |platform: &Platform| catches(platform.y) && platform.y > lane.min.y;
            for (id, platform) in self.scene.platforms_near(lane).filter(|(_, it)| level(it)) {
                let area = platform.area(tick);
                if area.overlaps(&lane.union(&body)) && !self.used.contains_key(&id) {
                    add(area, Some(id));
                }
            }
        }
    }
}
