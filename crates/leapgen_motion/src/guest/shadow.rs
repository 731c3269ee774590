//! A box that follows a guest through the level, so that the rules can be applied to it.

use leapgen_core::{Chunk, DVec2, Input, State, Vec2};

use super::Likeness;
use crate::collision::mover::on_lattice;
use crate::rests::is_safe;
use crate::solver::floor_under;
use crate::{Act, Body, Controller, Scene, Surroundings};

/// How far over a floor a guest counts as landed, and as still standing, in tiles.
const LANDING: f64 = 0.05;
const STANDING: f64 = 0.15;
/// How much more on a platform, whose collider is a tick or two behind the clock.
const RIDING: f64 = 0.1;
/// A guest that draws away from its floor at this share of its jump's speed has left it. One that
/// floats on a spring bobs more slowly.
const TAKE_OFF: f32 = 0.5;
/// How near to a ceiling a rising guest bumps it, in tiles.
const BUMP: f32 = 0.1;
/// A round or floating guest gets where a box does not. The box gives up this many tiles behind.
const LEASH: f64 = 0.5;

/// One tick of a guest, as a [`Controller`] that goes where the guest went.
pub struct Shadow {
    /// Its body, its tick rate and its rebound are taken from this.
    pub likeness: Likeness,
    /// Where the box was before the tick.
    pub was: DVec2,
    /// Where the centre of the guest's body was, and is.
    pub path: [DVec2; 2],
}

impl Controller for Shadow {
    fn body(&self) -> Body {
        self.likeness.model.body()
    }

    fn tick_rate(&self) -> u32 {
        self.likeness.model.tick_rate()
    }

    fn step(&self, before: State, _: Input, world: &mut Surroundings<'_>) -> State {
        let ([from, to], dt) = (self.path, f64::from(world.dt()));
        let (travel, carried) = (to - from, before.position - self.was);
        let mut state = self.on_floor(before, world).unwrap_or_else(|| {
            let mut state = before;
            state.grounded = false;
            let delta = (to - state.position).as_vec2();
            world.move_by(&mut state, delta);
            state
        });
        if state.position.distance(to) > LEASH {
            state.position = world.free_place_near(to.map(on_lattice));
            (state.grounded, state.platform) = (false, None);
        }
        if !state.grounded && before.velocity.y.max(travel.y as f32) > 0.0 {
            world.hit_ceiling |= world.sweep(&state, 1, BUMP).stopped;
        }
        let velocity = ((travel - carried) / dt).as_vec2();
        state.velocity = if state.grounded { velocity.with_y(0.0) } else { velocity };
        if velocity.x.abs() > 0.5 {
            state.facing = velocity.x.signum() as i8;
        }
        state
    }

    fn rebound(&self, state: State) -> State {
        self.likeness.model.rebound(state)
    }

    fn acted_on(&self, act: Act, before: &State, state: State) -> State {
        self.likeness.model.acted_on(act, before, state)
    }
}

impl Shadow {
    /// The box on the floor that the guest is on, if it is on one.
    fn on_floor(&self, before: State, world: &mut Surroundings<'_>) -> Option<State> {
        let ([from, to], mut state) = (self.path, before);
        let near = if before.grounded { STANDING } else { LANDING };
        let delta = to - DVec2::Y * (near + RIDING) - before.position;
        world.move_by(&mut state, Vec2::new(delta.x as f32, delta.y.min(0.0) as f32));
        let near = near + if state.platform.is_some() { RIDING } else { 0.0 };
        let jump = self.likeness.rises[1].last().map_or(0.0, |fastest| fastest[0]);
        let leaves = match before.grounded {
            true => {
                (to.y - from.y) - (state.position.y - self.was.y).max(0.0)
                    > f64::from(TAKE_OFF * jump * world.dt())
                    && to.y > state.position.y
            }
            false => to.y > from.y && state.platform.is_none(),
        };
        (state.grounded && !leaves && to.y - state.position.y <= near).then_some(state)
    }
}

/// A state of a proof, at rest and with all of the body over its floor. A tape may land on the
/// very edge, which only a box can stand on.
pub fn sure_footing(scene: Scene<'_>, body: Body, mut state: State) -> State {
    state.velocity = Vec2::ZERO;
    if state.grounded && state.platform.is_none() {
        let floor = floor_under(scene, body, &state);
        let half = (f64::from(body.size.x) / 2.0).min(floor.size().x / 2.0);
        let x = state.position.x.min(floor.max.x - half).max(floor.min.x + half);
        state.position.x = on_lattice(x);
    }
    state
}

/// The states from which a guest can set off for the last of these proven chunks, the best first:
/// a safe one a little before it, so that the join is played too, and then one at the join.
pub fn fresh_starts(controller: &dyn Controller, chunks: &[&Chunk]) -> Vec<State> {
    let [.., before, chunk] = chunks else { return chunks.iter().map(|it| it.start).collect() };
    let (scene, lead) = (Scene::new(chunks), u64::from(controller.tick_rate()));
    let all =
        chunks.iter().rev().take(3).flat_map(|it| [&it.start].into_iter().chain(it.respawns()));
    let safe: Vec<&State> = all.filter(|it| is_safe(scene, controller.body(), it)).collect();
    let latest = |by: u64| safe.iter().copied().filter(|it| it.tick <= by).max_by_key(|it| it.tick);
    let early = latest(chunk.start.tick.saturating_sub(lead)).unwrap_or(&before.start);
    let late = latest(chunk.start.tick).filter(|it| it.tick > early.tick).unwrap_or(&chunk.start);
    vec![*early, *late]
}
