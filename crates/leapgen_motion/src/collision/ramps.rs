//! Walking up and down tiles that slope, by moves that each follow one axis.

use leapgen_core::{Area, State};

use crate::Surroundings;
use crate::collision::mover::Moved;

impl Surroundings<'_> {
    /// Whether the body's feet are in or on a cell that slopes.
    pub(crate) fn is_on_slope(&self, state: &State) -> bool {
        let (body, gap) = (self.body.area(state.position), self.body.gap());
        let soles = Area {
            min: body.min.with_y(body.min.y - 2.0 * gap),
            max: body.max.with_y(body.min.y + gap),
        };
        soles.cells().any(|cell| self.scene.tile(cell).slope().is_some())
    }

    /// Takes a move across that a slope stopped over it: up, across and down again. `None` if
    /// the slope is too steep for this character.
    pub(crate) fn over_slope(&self, state: &State, distance: f32) -> Option<Moved> {
        let mut at = *state;
        at.position = self.sweep(&at, 1, self.rise_over(distance)).to;
        let across = self.sweep(&at, 0, distance);
        at.position = across.to;
        let down = self.sweep(&at, 1, (state.position.y - at.position.y) as f32);
        let holds = down.hit.is_none_or(|hit| self.is_walkable(hit.normal));
        holds.then_some(Moved { to: down.to, ..across })
    }

    /// The floor under a body that has walked from `before` down a slope faster than it snaps.
    pub(crate) fn down_slope(&self, before: &State, state: &State, snap: f32) -> Option<Moved> {
        let walked = (state.position.x - before.position.x) as f32;
        let down = self.sweep(state, 1, -snap - self.rise_over(walked));
        let is_slope = match down.hit {
            Some(hit) => hit.obstacle.is_none() && self.is_walkable(hit.normal),
            None => self.is_on_slope(before),
        };
        (down.stopped && is_slope).then_some(down)
    }

    /// A little more than the steepest tile rises over a distance.
    fn rise_over(&self, distance: f32) -> f32 {
        distance.abs() + 2.0 * self.body.gap() as f32
    }
}
