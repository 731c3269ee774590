//! A controller that the generator has never heard of, written against the public API alone.

use leapgen_core::{Input, State, Vec2, settings};
use leapgen_motion::{Body, Controller, Surroundings};

settings! {
    /// Hops low, and glides far on a second button.
    pub struct Glider {
        /// The running and flying speed.
        speed: f32 = 7.0, 1.0..=20.0, "tiles/s";
        /// The upward speed of a hop.
        hop: f32 = 13.0, 5.0..=30.0, "tiles/s";
        /// How fast it sinks with its wings open.
        sink: f32 = 1.5, 0.5..=10.0, "tiles/s";
    }
}

const GLIDE: usize = 1;
const GRAVITY: f32 = 32.0;

impl Controller for Glider {
    fn body(&self) -> Body {
        Body::new(0.8, 0.8)
    }

    fn buttons(&self) -> &[&'static str] {
        &["jump", "glide"]
    }

    fn step(&self, mut state: State, input: Input, world: &mut Surroundings<'_>) -> State {
        state.velocity.x = f32::from(input.x) * self.speed;
        if !state.grounded {
            let fastest = if input.holds(GLIDE) { self.sink } else { 20.0 };
            state.velocity.y = (state.velocity.y - GRAVITY * world.dt()).max(-fastest);
        } else if state.pressed(input, Input::JUMP) {
            state.velocity.y = self.hop;
        }
        let delta: Vec2 = state.velocity * world.dt();
        world.move_by(&mut state, delta);
        state
    }
}
