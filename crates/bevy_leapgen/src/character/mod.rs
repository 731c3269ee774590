//! The stock character: what it is asked to do, how it moves, and where it is drawn.

mod act;
mod draw;
mod guest;
mod intent;
mod moves;
mod nearby;
mod place;
mod save;
mod step;

use bevy::prelude::*;
use leapgen_core::things::Thing;
use leapgen_core::{DVec2, Item, State, ThingId};
use leapgen_motion::{Act, AnyCharacter, Event, Run};

pub(crate) use guest::Guest;
pub use intent::Intent;
#[cfg(feature = "rapier")]
pub(crate) use nearby::Nearby;
pub(crate) use save::SavedCharacter;
#[cfg(any(feature = "rapier", feature = "avian"))]
pub(crate) use {guest::PASSABLE, nearby::LEAP};

use crate::snapshot::put_back_rebuilt;
use crate::stream::Trail;
use crate::{Focus, LeapgenSystems, Stage};

pub(crate) fn plugin(app: &mut App) {
    app.add_plugins(guest::plugin)
        .add_message::<CharacterEvent>()
        .add_message::<CharacterPlaced>()
        .add_systems(
            PreUpdate,
            (act::act::<()>, place::place, put_back_rebuilt).chain().in_set(Stage::Place),
        )
        .add_systems(
            FixedUpdate,
            (act::act::<Without<Guest>>, step::step).chain().in_set(LeapgenSystems::Move),
        )
        .add_systems(
            RunFixedMainLoop,
            (act::act::<Without<Guest>>, draw::draw).chain().in_set(LeapgenSystems::Interpolate),
        );
}

/// The most acts that are kept for a character whose level is not there yet.
const WAITING_ACTS: usize = 256;

/// A character that the level's controller moves. It also needs [`InLevel`](crate::InLevel).
///
/// It starts at the level's start and obeys its [`Intent`]. Its `Transform` is the centre of its
/// body in the world, so give it no parent. Change the translation by less than a tile to nudge it,
/// and by more to teleport it.
///
/// A level's [`OwnPlayer`](crate::OwnPlayer) has one too, which follows where the game moves it.
#[derive(Component, Clone, Debug)]
#[require(Focus, Intent, bevy_camera::visibility::Visibility)]
#[non_exhaustive]
pub struct Character {
    /// The seconds from a death to the respawn. With `None` it stays dead until [`respawn`](Self::respawn).
    pub respawn_after: Option<f32>,
    /// How many touches of an enemy it will survive.
    pub shields: u32,
    /// What it moves by, in place of [`Level::character`](crate::Level::character). The level is
    /// not rebuilt, and so not proven for it. An [`Autopilot`] keeps to the level's.
    pub moves: Option<AnyCharacter>,
    /// How fast it pushes rapier's dynamic bodies, in tiles a second. At 0 they block it.
    pub push_speed: f32,
    run: Option<Run>,
    acts: Vec<Act>,
    /// The level in which a snapshot has just put it, which it may have only just joined.
    restored_in: Option<Entity>,
    worn: Option<moves::Worn>,
    /// Whether it may be inside something that was not there when it was put down.
    unsettled: bool,
    /// The ticks for which it has been crushed.
    crushed: u32,
    /// The place and angle of each of the game's colliders that was near on its last tick.
    seen: Vec<(Entity, (DVec2, f32))>,
    pub(crate) ride: Option<nearby::Ride>,
    /// Where on the route it respawns.
    checkpoint: State,
    /// The index of the farthest chunk that it has stood in.
    farthest: u32,
    /// Whether it has done just what the tape does since it was placed.
    on_route: bool,
    waiting: bool,
    seconds_dead: f32,
    respawn_now: bool,
    trail: Trail,
    altitude: f32,
    size: Vec2,
    /// The translation that it was last given, to tell when the game has moved it.
    pub(crate) drawn_at: Option<Vec2>,
}

// Its moves are trait objects, but a controller keeps no state that a panic could leave half changed.
impl std::panic::UnwindSafe for Character {}
impl std::panic::RefUnwindSafe for Character {}

impl Default for Character {
    fn default() -> Self {
        Self {
            respawn_after: Some(0.7),
            shields: 0,
            moves: None,
            push_speed: 0.0,
            run: None,
            acts: Vec::new(),
            restored_in: None,
            worn: None,
            unsettled: false,
            crushed: 0,
            seen: Vec::new(),
            ride: None,
            checkpoint: State::default(),
            farthest: 0,
            on_route: false,
            waiting: false,
            seconds_dead: 0.0,
            respawn_now: false,
            trail: Trail::default(),
            altitude: 0.0,
            size: Vec2::ZERO,
            drawn_at: None,
        }
    }
}

impl Character {
    /// Its state after the last tick, in level coordinates. `None` until the level is there.
    pub fn state(&self) -> Option<&State> {
        self.run.as_ref().map(|run| &run.state)
    }

    /// The width and height of its body, in world units.
    pub fn size(&self) -> Vec2 {
        self.size
    }

    /// Its height over the floor of a level that is seen from above, in tiles, smoothed for drawing.
    pub fn altitude(&self) -> f32 {
        self.altitude
    }

    /// Whether it was put down in mid-stride, and waits for the first input before it goes on.
    pub fn is_waiting(&self) -> bool {
        self.waiting
    }

    /// Sends it back to the last checkpoint that it passed, or to the start of the farthest chunk.
    pub fn respawn(&mut self) {
        self.respawn_now = true;
    }

    /// Pushes, moves, stuns or kills it, before its next tick. Acts are carried out in order.
    pub fn act(&mut self, act: Act) {
        if !act.is_finite() {
            return error!("{act:?} is not finite, and is ignored");
        }
        if self.run.is_none() && self.acts.len() == WAITING_ACTS {
            self.acts.remove(0);
        }
        self.acts.push(act);
    }

    /// Whether its input is ignored, after an [`Act::Stun`].
    pub fn is_stunned(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.stunned > 0)
    }

    /// Has it join its level as a newcomer does.
    pub(crate) fn start_over(&mut self) {
        self.run = None;
    }
}

/// Makes a [`Character`] play the level's tape, by inputs alone.
///
/// A character that has left the route is first put on the nearest landing or rest. An
/// [`OwnPlayer`](crate::OwnPlayer) is flown by a pilot that watches it and corrects.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Character)]
pub struct Autopilot;

/// An [`Autopilot`] that touches nothing, to show the way.
///
/// It starts at the landing nearest to the player and keeps a clock of its own.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Autopilot)]
pub struct Ghost;

/// Something happened to a [`Character`] that is not a [`Ghost`].
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct CharacterEvent {
    /// The character.
    pub character: Entity,
    /// Its level.
    pub level: Entity,
    /// What happened.
    pub event: Event,
    /// Where, in the world: at the thing concerned, or else at the character.
    pub position: Vec2,
    /// The item concerned, if any.
    pub item: Option<Item>,
    /// The thing of a kit that it took, stomped, crumbled or bounced off, or that killed it.
    pub thing: Option<Thing>,
}

/// A [`Character`] was put somewhere, rather than moving there.
#[derive(Message, Clone, Debug)]
#[non_exhaustive]
pub struct CharacterPlaced {
    /// The character.
    pub character: Entity,
    /// Its level.
    pub level: Entity,
    /// Why.
    pub placement: Placement,
}

/// Why a [`Character`] was put somewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Placement {
    /// It or its level is new.
    Start,
    /// It died, or was sent back.
    Respawn,
    /// The level was rebuilt around it.
    Retuned,
    /// It is on autopilot and was off the route.
    Rejoined,
    /// The game put it somewhere, by its translation or an [`Act`].
    Teleported,
    /// A [`Snapshot`](crate::Snapshot) was restored.
    Restored,
}

/// The thing that an event is about.
fn thing_of(event: Event) -> Option<ThingId> {
    match event {
        Event::Collected(id)
        | Event::Stomped(id)
        | Event::Shielded(id)
        | Event::Crumbled(id)
        | Event::Bounced(id)
        | Event::Opened(id)
        | Event::Broke(id) => Some(id),
        _ => None,
    }
}
