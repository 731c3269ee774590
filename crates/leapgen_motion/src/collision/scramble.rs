//! Moving among obstacles: up their slopes and ledges, and off what is too steep.
//!
//! Every move still follows one axis and is first played against the level alone. So a character
//! that touches no obstacle moves exactly as its proof does.

use leapgen_core::{DVec2, State, Vec2};

use crate::Surroundings;
use crate::collision::FOOTING;
use crate::collision::mover::{Hit, Move, Moved, lattice_above};

/// The surfaces that one move may slide along.
const SURFACES: usize = 4;

/// How much farther than it must a body moves out of a slope's way, in tiles.
const CLEARANCE: f32 = 1.0 / 1024.0;

/// A ledge this low is walked up even with autostep off, in tiles. A game's colliders are seldom
/// exactly level with the ground.
const LIP: f32 = 1.0 / 16.0;

/// A slope is still walked this many degrees over the limit, so that the limit itself is.
const LEEWAY: f32 = 0.5;

/// A rising body slides past an overhang that faces down less than this.
const OVERHANG: f32 = 0.5;

impl Surroundings<'_> {
    /// Cuts a move short at the first obstacle in its way.
    pub(crate) fn short_of_obstacles(&self, step: Move, moved: Moved) -> Moved {
        let length = (moved.to[step.axis] - step.from[step.axis]).abs();
        let mut direction = Vec2::ZERO;
        direction[step.axis] = step.distance.signum() as f32;
        let (mut free, mut first) = (length, None::<(f64, Hit)>);
        for (index, obstacle) in self.scene.obstacles.iter().enumerate() {
            let met = (length > 0.0 && self.passed != Some(index))
                .then(|| obstacle.cast(&self.body, step.from, direction, length));
            let Some(met) = met.flatten().filter(|met| met.distance < length) else { continue };
            free = free.min(met.distance.max(0.0));
            // In the corner between a floor and a steep slope, it is the floor that holds.
            let bias = if self.is_walkable(met.normal) { 2.0 * self.body.skin() } else { 0.0 };
            let rank = met.distance.max(0.0) - bias;
            if first.is_none_or(|(best, _)| rank < best) {
                first = Some((rank, Hit { obstacle: Some(index), normal: met.normal }));
            }
        }
        let Some((_, hit)) = first else { return moved };
        let to = step.from - direction.as_dvec2() * lattice_above(-free);
        Moved { to, stopped: true, platform: None, hit: Some(hit) }
    }

    pub(crate) fn is_walkable(&self, normal: Vec2) -> bool {
        normal.y >= libm::cosf((self.body.contact.max_slope + LEEWAY).to_radians())
    }

    /// Whether an obstacle, and not the level, is what the body stands on.
    pub(crate) fn is_on_obstacle(&self, state: &State) -> bool {
        !self.scene.obstacles.is_empty() && self.sweep(state, 1, -FOOTING).obstacle().is_some()
    }

    /// How much farther than usual a body that walks `distance` down a slope may have to drop.
    pub(crate) fn steepest_drop(&self, distance: f32) -> f32 {
        distance.abs() * libm::tanf(self.body.contact.max_slope.to_radians()).min(8.0)
    }

    /// Goes on with a move across that was stopped, over slopes and, on foot, over ledges.
    pub(crate) fn climb(&self, state: &State, goal: f64, mut moved: Moved, walking: bool) -> Moved {
        let mut at = *state;
        for _ in 0..SURFACES {
            at.position = moved.to;
            let left = (goal - at.position.x) as f32;
            match moved.hit.filter(|hit| self.is_walkable(hit.normal)) {
                Some(Hit { normal, .. }) => {
                    let rise = (left * normal.x / normal.y).abs() + CLEARANCE;
                    at.position = self.sweep(&at, 1, rise).to;
                    moved = self.sweep(&at, 0, left);
                }
                None if moved.stopped && walking => {
                    return self.step_up(at, left).unwrap_or(moved);
                }
                None => break,
            }
        }
        moved
    }

    fn step_up(&self, mut at: State, left: f32) -> Option<Moved> {
        let (contact, skin, floor) = (self.body.contact, self.body.skin() as f32, at.position.y);
        at.position = self.sweep(&at, 1, contact.autostep.max(LIP) + skin).to;
        let past_the_edge = left.abs().max(2.0 * skin);
        let room = if contact.autostep > 0.0 { contact.autostep_width + skin } else { 0.0 };
        if room > past_the_edge && self.sweep(&at, 0, room.copysign(left)).stopped {
            return None;
        }
        let across = self.sweep(&at, 0, past_the_edge.copysign(left));
        at.position = across.to;
        let down = self.sweep(&at, 1, (floor - at.position.y) as f32);
        let firm = down.stopped && down.hit.is_none_or(|hit| self.is_walkable(hit.normal));
        (!across.stopped && firm).then_some(Moved::free(down.to))
    }

    /// Moves up or down, sliding off whatever is too steep to stop it.
    pub(crate) fn slide(&self, state: &State, distance: f32) -> Moved {
        let (mut at, mut moved) = (*state, self.sweep(state, 1, distance));
        let slippery = |hit: &Hit| match distance > 0.0 {
            true => -hit.normal.y < OVERHANG,
            false => !self.is_walkable(hit.normal),
        };
        for _ in 0..SURFACES {
            let Some(Hit { normal, .. }) = moved.hit.filter(slippery) else { return moved };
            at.position = moved.to;
            let left = distance - (at.position.y - state.position.y) as f32;
            let away = left.abs() * (normal.y / normal.x).abs().min(8.0) + CLEARANCE;
            let aside = self.sweep(&at, 0, away.copysign(normal.x));
            at.position = aside.to;
            let next = self.sweep(&at, 1, left);
            // Wedged between two surfaces, it must be able to stand and jump out.
            if aside.stopped && (next.to.y - at.position.y).abs() < f64::from(CLEARANCE) {
                return moved;
            }
            moved = next;
        }
        Moved { stopped: moved.stopped && !moved.hit.is_some_and(|hit| slippery(&hit)), ..moved }
    }

    /// Moves the body by exactly `delta` if nothing is in its way, and leaves the rest of its
    /// state alone.
    pub(crate) fn shift(&self, state: &mut State, delta: DVec2) {
        for axis in if delta.y > 0.0 { [1, 0] } else { [0, 1] } {
            // Rounded up, or moves too small for the lattice would creep through walls.
            let distance = lattice_above(delta[axis].abs()).copysign(delta[axis]);
            let moved = self.sweep(state, axis, distance as f32);
            state.position[axis] =
                if moved.stopped { moved.to[axis] } else { state.position[axis] + delta[axis] };
        }
    }
}
