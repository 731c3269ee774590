//! A character that the game moves itself.
//!
//! Its [`Character`] is a shadow: `follow` takes that where the game's player went and applies the
//! rules to it. What they do to the shadow, `obey` does to the player.

mod body;
mod follow;
mod obey;
mod piloting;
mod platforms;

use bevy::prelude::*;
use leapgen_core::{DVec2, Input};
use leapgen_motion::guest::{Likeness, Pilot};

#[cfg(any(feature = "rapier", feature = "avian"))]
pub(crate) use body::PASSABLE;

#[cfg(doc)]
use super::Character;
use crate::own_player::Physique;
use crate::stream::move_parts;
use crate::{LeapgenSystems, OwnPlayer, Stage};

/// How far over the floor a guest is put when it is thrown, in tiles, so that it does not land again.
const LIFT: f64 = 0.1;

pub(super) fn plugin(app: &mut App) {
    let piloting = piloting::pilot.after(bevy::input::InputSystems);
    #[cfg(feature = "leafwing")]
    let piloting =
        piloting.after(leafwing_input_manager::plugin::InputManagerSystem::ManualControl);
    let any = any_with_component::<Guest>;
    app.add_systems(PreUpdate, follow::follow.in_set(Stage::Follow).run_if(any))
        .add_systems(
            PreUpdate,
            (obey::obey, platforms::open_planks, piloting)
                .chain()
                .in_set(Stage::Guests)
                .run_if(any.or_else(any_with_component::<platforms::Open>)),
        )
        .add_systems(
            RunFixedMainLoop,
            platforms::carry.in_set(LeapgenSystems::Interpolate).after(move_parts).run_if(any),
        )
        .add_systems(PostUpdate, obey::pin.in_set(Stage::Guests).run_if(any));
}

/// On the entity of a level's [`OwnPlayer`].
#[derive(Component)]
pub(crate) struct Guest {
    player: OwnPlayer,
    /// What was measured of it. `None` until it is in its level.
    known: Option<(Physique, Likeness)>,
    /// The centre of its body in level coordinates, and the level's clock, when it was last followed.
    at: DVec2,
    tick: u64,
    /// The position and velocity that its shadow was left with. Any change is an act.
    left: (DVec2, Vec2),
    /// How far across its controller has failed to take it since, which is made up as walls allow.
    pub(crate) lost: f64,
    /// The move and the velocity that it is yet to be given.
    shove: DVec2,
    throw: Option<Vec2>,
    /// The velocity of a spring that it has just been thrown by, and how often to throw it again.
    sprung: Option<(Vec2, u32)>,
    /// Where in the world it is held, if it is.
    held: Option<Vec2>,
    /// The level's clock as it was last drawn.
    drawn: f64,
    pub(crate) pilot: Option<Pilot>,
    /// The input that it gets while it is measured.
    pub(crate) script: Option<Input>,
    /// Whether Leapgen may have left something pressed.
    is_pressed: bool,
}

impl Guest {
    pub(crate) fn new(player: OwnPlayer) -> Self {
        Self {
            player,
            known: None,
            at: DVec2::ZERO,
            tick: 0,
            left: default(),
            lost: 0.0,
            shove: DVec2::ZERO,
            throw: None,
            sprung: None,
            held: None,
            drawn: 0.0,
            pilot: None,
            script: None,
            is_pressed: false,
        }
    }

    /// Throws it off something that it is `sunk` tiles into.
    pub(crate) fn bounce(&mut self, velocity: Vec2, sunk: f64) {
        (self.throw, self.shove) = (Some(velocity), DVec2::Y * (sunk.max(0.0) + LIFT));
    }
}
