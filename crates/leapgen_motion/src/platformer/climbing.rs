//! The stock character on a ladder.

use leapgen_core::{Area, DVec2, IVec2, Input, State, Tile, Vec2};

use super::{Platformer, approach, slot};
use crate::Surroundings;
use crate::collision::FOOTING;
use crate::collision::mover::on_lattice;

/// How fast it moves to the side on a ladder, as a share of its climbing speed.
pub(super) const SIDEWAYS: f32 = 0.6;

/// The lowest cell of a ladder that the middle of the body is over, down to `depth` under its feet.
fn rung(world: &Surroundings<'_>, state: &State, depth: f64) -> Option<IVec2> {
    let (body, x) = (world.body.area(state.position), state.position.x);
    let spine = Area { min: DVec2::new(x, body.min.y - depth), max: body.max.with_x(x + 1e-6) };
    spine.cells().find(|&cell| world.tile(cell) == Tile::Ladder)
}

impl Platformer {
    /// Takes hold of a ladder, or goes on climbing. False if this tick is not spent on one.
    pub(super) fn climbs(
        &self,
        state: &mut State,
        input: Input,
        world: &mut Surroundings<'_>,
    ) -> bool {
        if !state.climbing && (input.y == 0 || !self.takes_hold(state, input, world)) {
            return false;
        }
        let Some(cell) = rung(world, state, world.body.gap()) else {
            state.climbing = false;
            return false;
        };
        state.memory[slot::JUMPED..=slot::DASH].fill(0.0);
        state.memory[slot::DASH_REST] = 0.0;
        if state.memory[slot::BUFFER] > 0.0 {
            // A jump off a ladder is one from the ground.
            (state.climbing, state.air_ticks) = (false, 0);
            world.announce("let_go");
            return false;
        }
        state.velocity =
            Vec2::new(f32::from(input.x) * SIDEWAYS, input.y.into()) * self.climb_speed;
        let mut delta = state.velocity * world.dt();
        if input.x == 0 && input.y != 0 {
            let middle = (f64::from(cell.x) + 0.5 - state.position.x) as f32;
            delta.x = approach(0.0, middle, self.climb_speed * world.dt());
        }
        state.grounded = false;
        let touch = world.move_by(state, delta);
        if input.y > 0 && rung(world, state, 0.0).is_none() {
            // Over the top rung, it stands on that.
            world.move_by(state, Vec2::NEG_Y * (delta.y + FOOTING));
        }
        state.climbing = !touch.floor && !state.grounded;
        true
    }

    fn takes_hold(&self, state: &mut State, input: Input, world: &mut Surroundings<'_>) -> bool {
        let leaps = state.velocity.y > self.climb_speed || state.memory[slot::BUFFER] > 0.0;
        if self.climb_speed == 0.0 || leaps || state.carried > 0 {
            return false;
        }
        if input.y < 0 && state.grounded {
            // Down from the top: the feet go under the rung that they stand on.
            let depth = on_lattice(world.body.gap() + f64::from(FOOTING));
            let below = state.position - DVec2::Y * depth;
            let feet = world.body.area(below).min.y;
            let is_under = |cell: IVec2| f64::from(cell.y) < feet;
            state.climbing = rung(world, state, depth).is_some_and(is_under) && world.fits(below);
            state.position = if state.climbing { below } else { state.position };
        } else {
            state.climbing = rung(world, state, 0.0).is_some();
        }
        if state.climbing {
            world.announce("climb");
        }
        state.climbing
    }
}
