//! Levels for a player that the game already has: measuring it, and rehearsing chunks with it.
//!
//! How that player then plays a level is in `character::guest`.

mod blanks;
mod casting;
mod courses;
mod fit;
mod fitting;
mod moves;
mod rehearsal;
mod studio;
mod trace;

use std::any::TypeId;
use std::fmt;
use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::Input;
use leapgen_motion::Pending;

pub use casting::Assurance;
pub(crate) use casting::{Cast, Casting};
pub(crate) use fit::Physique;
pub use fit::{Fit, Measure};
pub(crate) use studio::Headless;

use crate::Stage;

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, (casting::measure, casting::adopt).chain().in_set(Stage::Cast));
}

/// Put this beside a [`Level`](crate::Level) to have it built for a player that the game moves itself.
///
/// Leapgen runs that player in a headless world, and makes its [`Fit`] the level's character,
/// unless the game has chosen one. The
/// entity with the player's marker that is [`InLevel`](crate::InLevel) then gets a
/// [`Character`](crate::Character), and with it the level's start, rules and events.
/// Insert a new one when the player's movement changes.
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_leapgen::{OwnPlayer, data::Input, prelude::*};
/// # #[derive(Component)] struct Hero;
/// # fn hero_plugin(_: &mut App) {}
/// fn press(input: Input, world: &mut World) {
///     let mut keys = world.resource_mut::<ButtonInput<KeyCode>>();
///     let (left, right, jump) = (input.x < 0, input.x > 0, input.holds(Input::JUMP));
///     for (key, down) in [(KeyCode::KeyA, left), (KeyCode::KeyD, right), (KeyCode::Space, jump)] {
///         if down { keys.press(key) } else { keys.release(key) }
///     }
/// }
///
/// fn start(mut commands: Commands, hero: Single<Entity, With<Hero>>) {
///     let player = OwnPlayer::new::<Hero>(hero_plugin, press).rehearsed();
///     let level = commands.spawn((Level::new(PathFirst::default()), player)).id();
///     commands.entity(*hero).insert(InLevel(level));
/// }
/// ```
#[derive(Component, Clone)]
#[non_exhaustive]
pub struct OwnPlayer {
    /// Whether the player itself plays each chunk before it is handed out.
    pub rehearse: bool,
    marker: (TypeId, &'static str),
    setup: Arc<dyn Fn(&mut App) + Send + Sync>,
    pub(crate) press: Arc<dyn Fn(Input, &mut World) + Send + Sync>,
    pub(crate) set_velocity: Option<Arc<dyn Fn(Vec2, &mut EntityWorldMut) + Send + Sync>>,
}

impl OwnPlayer {
    /// The player that has the component `M`.
    ///
    /// `setup` adds its physics and its movement, and spawns it. It is given apps that have time,
    /// transforms, input, assets and blank images, and nothing that draws. `press` does to the game's input what
    /// a person would, and is called before each frame that Leapgen plays.
    pub fn new<M: Component>(
        setup: impl Fn(&mut App) + Send + Sync + 'static,
        press: impl Fn(Input, &mut World) + Send + Sync + 'static,
    ) -> Self {
        let marker = (TypeId::of::<M>(), std::any::type_name::<M>());
        let (setup, press) = (Arc::new(setup), Arc::new(press));
        Self { rehearse: false, marker, setup, press, set_velocity: None }
    }

    /// Turns [`rehearse`](Self::rehearse) on.
    #[must_use]
    pub fn rehearsed(self) -> Self {
        Self { rehearse: true, ..self }
    }

    /// Says how to set its velocity, in world units a second, for a player that is no dynamic body.
    /// Without it such a player does not bounce, and gets no springs.
    #[must_use]
    pub fn with_velocity(
        self,
        set: impl Fn(Vec2, &mut EntityWorldMut) + Send + Sync + 'static,
    ) -> Self {
        Self { set_velocity: Some(Arc::new(set)), ..self }
    }

    /// The work of measuring it among tiles of this many world units. A level does this by itself.
    ///
    /// Beside a running app, do not advance it on one of Bevy's task pools, which it can hang.
    pub fn measure(&self, tile_size: f32) -> Pending<Fit> {
        Pending::new(fitting::measure(self.clone(), tile_size))
    }

    /// Whether both are clones of one, and so have one fit.
    fn moves_as(&self, other: &Self) -> bool {
        let setter = |it: &Self| it.set_velocity.as_ref().map(|it| Arc::as_ptr(it).cast::<()>());
        Arc::ptr_eq(&self.setup, &other.setup) && setter(self) == setter(other)
    }

    fn is(&self, entity: EntityRef) -> bool {
        entity.contains_type_id(self.marker.0)
    }
}

impl fmt::Debug for OwnPlayer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("OwnPlayer");
        fields.field("marker", &self.marker.1).field("rehearse", &self.rehearse).finish()
    }
}
