//! What a character is to Leapgen: a body and a step function.

use leapgen_core::things::ThingKind;
use leapgen_core::{Area, DVec2, Error, IVec2, Input, State, Vec2, settings};

use crate::collision::mover::{lattice_above, on_lattice};
use crate::{Act, Surroundings};

/// Moves a character one tick.
///
/// The game, the generators and the proof all call this one function, and learn what the
/// character can do only by calling it. It must depend on nothing but its arguments and its own
/// settings: keep timers in [`State::memory`].
pub trait Controller: Send + Sync + 'static {
    /// The box that collides.
    fn body(&self) -> Body;

    /// The state one tick later.
    ///
    /// Move with [`Surroundings::move_by`]. The clock, the facing, the held input and the counts
    /// of ticks on the ground and in the air are kept for you.
    fn step(&self, state: State, input: Input, world: &mut Surroundings<'_>) -> State;

    /// Ticks a second.
    fn tick_rate(&self) -> u32 {
        60
    }

    /// The names of the buttons, at most eight. The first is the one that leaves the ground.
    fn buttons(&self) -> &[&'static str] {
        &["jump"]
    }

    /// The state after stomping an enemy.
    fn rebound(&self, mut state: State) -> State {
        state.velocity.y = state.velocity.y.abs();
        state
    }

    /// The state after the game has done something to the character. The act is already carried
    /// out in `state`: bring what you keep in [`State::memory`] in line with it.
    fn acted_on(&self, _act: Act, _before: &State, state: State) -> State {
        state
    }

    /// Why it cannot use a kind of thing, where trying it would not show that.
    #[doc(hidden)]
    fn refuses(&self, _kind: &ThingKind) -> Option<&'static str> {
        None
    }

    /// Checks the settings against each other. Their ranges are already checked.
    fn check(&self) -> Result<(), Error> {
        Ok(())
    }
}

settings! {
    /// The settings of rapier's `KinematicCharacterController`.
    #[derive(Copy)]
    pub struct Contact {
        /// The gap that is kept between the body and what it touches.
        offset: f32 = 0.009, 0.0001..=0.25, "tiles";
        /// The highest ledge that is walked up without a jump. 0 turns it off.
        autostep: f32 = 0.0, 0.0..=4.0, "tiles";
        /// The room that there must be on top of such a ledge.
        autostep_width: f32 = 0.25, 0.0..=4.0, "tiles";
        /// The deepest drop that is walked down without leaving the ground. 0 turns it off.
        snap: f32 = 0.2, 0.0..=4.0, "tiles";
        /// The steepest slope of a game's own collider that is walked up. A steeper one is slid down.
        max_slope: f32 = 45.0, 0.0..=89.0, "°";
        /// Whether ledges of tiles are stepped up going left too. In a file that leaves it out, it is off.
        autostep_left: bool = true;
    }
}

/// The box that collides.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// Its width and height, in tiles.
    pub size: Vec2,
    /// How it meets the ground.
    pub contact: Contact,
}

impl Body {
    /// A box of this size, in tiles, rounded to 1/2048 of a tile.
    #[inline]
    pub fn new(width: f32, height: f32) -> Self {
        let side = |length: f32| 2.0 * on_lattice(f64::from(length) / 2.0) as f32;
        Self { size: Vec2::new(side(width), side(height)), contact: Contact::default() }
    }

    /// What it covers with its centre at `position`.
    #[inline]
    pub fn area(&self, position: DVec2) -> Area {
        Area::around(position, self.size)
    }

    /// The gap between the body at rest and the floor or wall that it rests against.
    #[inline]
    pub fn gap(&self) -> f64 {
        lattice_above(self.contact.offset.into())
    }

    /// The columns and rows of free cells that it needs.
    pub fn cells(&self) -> IVec2 {
        (self.size.as_dvec2() + self.gap()).ceil().as_ivec2()
    }

    /// The state of this body at rest, with the middle of its feet on the point `floor`.
    pub fn standing(&self, floor: DVec2) -> State {
        let y = lattice_above(floor.y) + self.gap() + f64::from(self.size.y) / 2.0;
        State::at_rest(DVec2::new(on_lattice(floor.x), y))
    }
}
