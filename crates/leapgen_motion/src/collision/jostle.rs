//! What obstacles that move do to a character: they carry it, shove it and crush it.

use leapgen_core::{DVec2, State, Status, Vec2};

use crate::collision::obstacle::Meeting;
use crate::collision::{FOOTING, LONGEST_MOVE};
use crate::{Controller, Obstacle, Run, Scene, Surroundings};

/// A body is crushed when something is this share of its shorter side deep in it.
const CRUSH: f64 = 0.15;

/// How often a body is moved out of one obstacle and into the next before it is left there.
const PASSES: usize = 4;

/// The most that a loose obstacle moves a body in one pass, in tiles.
const NUDGE: f64 = 0.03;

/// What [`Run::make_way`] found.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Jostle {
    /// The obstacle that carried or shoved the character, by its place in the scene's list.
    pub mover: Option<usize>,
    /// Whether it is squeezed against something, with no room to give way.
    pub crushed: bool,
}

impl Run {
    /// Lets the scene's obstacles carry and shove the character, by as much as each has moved
    /// since [`Obstacle::before`]. Call it before each step.
    pub fn make_way(&mut self, controller: &dyn Controller, scene: Scene<'_>) -> Jostle {
        let mut jostle = Jostle::default();
        if scene.obstacles.is_empty() || self.state.status != Status::Playing || !scene.is_side_on()
        {
            return jostle;
        }
        let (state, quiet) = (&mut self.state, &mut |_| {});
        let mut world = Surroundings::new(controller, scene, &self.used, quiet);
        let (body, start) = (world.body, state.position);
        let side = f64::from(body.size.min_element());

        let carrier = world.carrier(state);
        if let Some((index, travel)) = carrier {
            world.shove(state, index, travel);
            jostle.mover = Some(index);
        }
        for (index, obstacle) in scene.obstacles.iter().enumerate() {
            let passive = obstacle.loose || carrier.is_some_and(|it| it.0 == index);
            let travel = obstacle.travel(start);
            if passive || travel == DVec2::ZERO {
                continue;
            }
            // Seen from the obstacle, it is the body that moves. A thin one cannot skip over it.
            let closing = state.position - start - travel;
            let (direction, length) = (closing.normalize_or_zero().as_vec2(), closing.length());
            let met = obstacle.earlier().cast(&body, start, direction, length);
            if let Some(Meeting { distance, normal }) = met.filter(|it| it.distance < length) {
                let depth = (length - distance.max(0.0)) * f64::from(-normal.dot(direction));
                jostle.crushed |= world.yield_to(state, index, normal, depth) > side / 2.0;
                jostle.mover = jostle.mover.or(Some(index));
            }
        }
        jostle.crushed |= world.separate(state) > CRUSH * side;
        jostle
    }
}

impl Surroundings<'_> {
    /// The obstacle that the body stood on, and how far that has taken its feet. Of several, the
    /// stillest holds it, and the level itself is stiller than any.
    fn carrier(&self, state: &State) -> Option<(usize, DVec2)> {
        if !state.grounded || self.sweep_level(state, 1, -FOOTING, false).stopped {
            return None;
        }
        let feet = state.position - DVec2::Y * f64::from(self.body.size.y) / 2.0;
        let holds = |obstacle: &Obstacle| {
            let met = obstacle.earlier().cast(&self.body, state.position, -Vec2::Y, FOOTING.into());
            met.is_some_and(|met| met.distance < FOOTING.into())
        };
        let under = self.scene.obstacles.iter().enumerate().filter(|(_, it)| holds(it));
        under
            .map(|(index, obstacle)| (index, obstacle.travel(feet)))
            .min_by(|a, b| a.1.length_squared().total_cmp(&b.1.length_squared()))
    }

    /// Moves the body, as far as anything but the obstacle that does it allows.
    fn shove(&mut self, state: &mut State, obstacle: usize, delta: DVec2) {
        if delta.is_finite() {
            self.passed = Some(obstacle);
            self.shift(state, delta.clamp_length_max(LONGEST_MOVE.into()));
            self.passed = None;
        }
    }

    /// Moves the body `depth` away from a surface, and gives how much of that there was no room for.
    fn yield_to(&mut self, state: &mut State, obstacle: usize, normal: Vec2, depth: f64) -> f64 {
        // Straight up from a floor, or it would creep down each slope that lifts it.
        let way = if self.is_walkable(normal) { Vec2::Y / normal.y } else { normal };
        let from = state.position;
        self.shove(state, obstacle, way.as_dvec2() * depth);
        depth - (state.position - from).dot(normal.as_dvec2())
    }

    /// Moves the body out of the obstacles that touch it, and gives how deep it still is in one
    /// that does not give way.
    fn separate(&mut self, state: &mut State) -> f64 {
        let (obstacles, skin) = (self.scene.obstacles, self.body.skin());
        let mut deepest: f64 = 0.0;
        for _ in 0..PASSES {
            let from = state.position;
            deepest = 0.0;
            for (index, obstacle) in obstacles.iter().enumerate() {
                // rapier lets a dynamic body sink a little into the character's own collider.
                let limit = if obstacle.loose { -2.0 * skin } else { skin / 2.0 };
                let met = obstacle.touch(&self.body, state.position);
                let Some(Meeting { distance, normal }) = met.filter(|it| it.distance < limit)
                else {
                    continue;
                };
                if obstacle.loose {
                    self.yield_to(state, index, normal, (skin - distance).min(NUDGE));
                } else {
                    deepest =
                        deepest.max(self.yield_to(state, index, normal, skin - distance) - skin);
                }
            }
            if state.position == from {
                break;
            }
        }
        deepest
    }
}
