//! The stock character's forgiveness of near misses, and its drop through a plank.

use leapgen_core::{DVec2, IVec2, State, Tile, Vec2};

use super::Platformer;
use super::way_out::has_way_out;
use crate::Surroundings;
use crate::collision::FOOTING;
use crate::collision::mover::on_lattice;

/// The steps in which a near miss is mended, in tiles.
const STEP: f32 = 1.0 / 32.0;

/// `STEP`, twice that and so on, up to `most`.
fn steps(most: f32) -> impl Iterator<Item = f32> {
    (1..=(most / STEP).ceil() as u32).map(move |step| (step as f32 * STEP).min(most))
}

/// The state moved along an axis, if nothing is in the way.
fn moved(world: &Surroundings<'_>, mut state: State, axis: usize, distance: f32) -> Option<State> {
    let moved = world.sweep(&state, axis, distance);
    state.position = moved.to;
    (!moved.stopped).then_some(state)
}

impl Platformer {
    /// The tick's move, bent round a ceiling's corner that it would only graze.
    pub(super) fn past_corner(&self, state: &State, delta: Vec2, world: &Surroundings<'_>) -> Vec2 {
        if self.corner_slide == 0.0 || delta.y <= 0.0 {
            return delta;
        }
        let mut under = *state;
        under.position = world.sweep(state, 0, delta.x).to;
        let clears = |shift: f32| moved(world, moved(world, under, 0, shift)?, 1, delta.y);
        let ahead = f32::from(state.facing);
        let shifts = steps(self.corner_slide).flat_map(|shift| [ahead * shift, -ahead * shift]);
        let clear = clears(0.0).is_none().then(|| shifts.filter_map(clears).next());
        clear.flatten().map_or(delta, |it| delta.with_x((it.position.x - state.position.x) as f32))
    }

    /// Lifts a body in the air over a ledge that it would just hit, or at the `peak` of a jump
    /// on to a plank that it just failed to clear.
    pub(super) fn over_ledge(
        &self,
        state: &mut State,
        across: f32,
        peak: bool,
        world: &Surroundings<'_>,
    ) {
        if self.ledge_lift == 0.0 || state.grounded {
            return;
        }
        if moved(world, *state, 0, across).is_none() {
            let mut lifted = steps(self.ledge_lift).map_while(|lift| moved(world, *state, 1, lift));
            *state = lifted.find(|&it| moved(world, it, 0, across).is_some()).unwrap_or(*state);
        } else if peak && let Some(high) = moved(world, *state, 1, self.ledge_lift) {
            let down = world.sweep(&high, 1, -self.ledge_lift);
            // Not a free platform: the jumper lays those just out of reach of its route.
            if down.stopped && down.platform.is_none() && down.to.y > state.position.y {
                state.position = down.to;
            }
        }
    }

    /// Puts the feet under the plank that they stand on. False if they stand on anything else, or
    /// if what is below has no way out.
    pub(super) fn drops(&self, state: &mut State, world: &Surroundings<'_>) -> bool {
        let (body, scene) = (world.body, world.scene);
        let depth = on_lattice(body.gap() + f64::from(FOOTING));
        let below = state.position - DVec2::Y * depth;
        let feet = body.area(below);
        let row = feet.min.y.floor() as i32;
        let is_plank = |cell: &IVec2| cell.y == row && scene.tile(*cell) == Tile::OneWay;
        let on_top = body.area(state.position).min.y >= f64::from(row + 1);
        // The lowest jump that it is sure of, in whole rows.
        let jump = (self.jump_height - 0.1) as i32;
        let drops = on_top
            && world.fits(below)
            && feet.cells().find(is_plank).is_some_and(|it| has_way_out(scene, body, jump, it));
        if drops {
            state.position = below;
        }
        drops
    }
}
