//! Bevy plugins that build platformer levels for a game's own character, prove that it can finish
//! them, and stream them in without a frame spike.
//!
//! Add [`LeapgenPlugin`], or one generator's plugin. Spawn a [`Level`], and a [`Character`] that is
//! [`InLevel`] it.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_leapgen::prelude::*;
//!
//! fn start(mut commands: Commands) {
//!     let level = commands.spawn(Level::new(Terrain::default()).with_seed(7)).id();
//!     commands.spawn((Autopilot, InLevel(level)));
//! }
//!
//! App::new().add_plugins((MinimalPlugins, TerrainPlugin)).add_systems(Startup, start).run();
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | draw a level | observers of [`LevelBlock`], [`LevelTile`], [`LevelPlatform`], [`LevelItem`] and [`LevelThing`] |
//! | play it | `Player`, [`Intent`], [`Autopilot`], [`CharacterEvent`], [`FollowCamera`] |
//! | push it, hurt it, dig in it and save it | [`Character::act`], [`Character::moves`], [`LevelState::set_tile`], [`Snapshot`] |
//! | change it while it runs | [`Level::tune`], [`LevelFiles`], [`LevelState`] |
//! | play a map or a text level that you drew | [`LevelFiles::drawn`] |
//! | control what it costs | [`Budget`], [`Streaming`] |
//! | keep the player that your game already has | [`OwnPlayer`] |
//! | bring your own character or generator | [`motion::Controller`], [`motion::Generator`], [`data::settings!`] |
//! | pause, or order your systems | [`Level::paused`], [`LeapgenSystems`] |
//!
//! # Features
//!
//! All but `avian` are on by default.
//!
//! | feature | what it adds |
//! | --- | --- |
//! | `pathfirst`, `jumper`, `hopper`, `terrain` | that generator and its plugin |
//! | `rapier` | colliders on level entities, and the game's own colliders as obstacles |
//! | `avian` | avian2d's colliders instead, in an app that has its plugins |
//! | `leafwing` | `Player`, with keyboard and gamepad |
//! | `placeholder` | `PlaceholderPlugin`, which draws coloured shapes |
//! | `maps` | maps of Tiled and LDtk, as levels and as rooms |

#[cfg(feature = "avian")]
mod avian;
mod camera;
mod character;
mod drawn;
mod files;
#[cfg(feature = "leafwing")]
mod input;
mod level;
mod own_player;
mod parts;
#[cfg(feature = "rapier")]
mod physics;
#[cfg(feature = "placeholder")]
mod placeholder;
mod plugins;
mod snapshot;
mod stream;
mod thing;

pub use camera::FollowCamera;
pub use character::{
    Autopilot, Character, CharacterEvent, CharacterPlaced, Ghost, Intent, Placement,
};
pub use files::LevelFiles;
#[cfg(feature = "leafwing")]
pub use input::{Action, Player};
pub use level::{Focus, InLevel, InputCaptured, Level, LevelMembers, OnChange, Streaming};
pub use own_player::{Assurance, Fit, Measure, OwnPlayer};
pub use parts::{LevelBlock, LevelChunk, LevelItem, LevelPart, LevelPlatform, LevelTile, Spent};
#[cfg(feature = "rapier")]
pub use physics::LevelHooks;
#[cfg(feature = "placeholder")]
pub use placeholder::PlaceholderPlugin;
#[cfg(feature = "hopper")]
pub use plugins::HopperPlugin;
#[cfg(feature = "jumper")]
pub use plugins::JumperPlugin;
#[cfg(feature = "pathfirst")]
pub use plugins::PathFirstPlugin;
use plugins::Stage;
#[cfg(feature = "terrain")]
pub use plugins::TerrainPlugin;
pub use plugins::{GeneratorPlugin, KnownGenerators, LeapgenPlugin, LeapgenSystems};
pub use snapshot::Snapshot;
pub use stream::{
    Budget, BudgetMode, ChunkReady, ChunkRemoved, GenerationFailed, LevelStarted, LevelState,
    OriginMoved,
};
pub use thing::{AlwaysShown, LevelThing, ThingState};

#[cfg(feature = "avian")]
pub use avian2d;
#[cfg(feature = "rapier")]
pub use bevy_rapier2d;
#[cfg(feature = "leafwing")]
pub use leafwing_input_manager;
pub use leapgen_core as data;
#[cfg(feature = "hopper")]
pub use leapgen_hopper as hopper;
pub use leapgen_io as io;
#[cfg(feature = "jumper")]
pub use leapgen_jumper as jumper;
pub use leapgen_motion as motion;
#[cfg(feature = "pathfirst")]
pub use leapgen_pathfirst as pathfirst;
#[cfg(feature = "terrain")]
pub use leapgen_terrain as terrain;

/// What most games need.
pub mod prelude {
    pub use leapgen_core::{ItemKind, PlatformKind, Settings, Tile};
    pub use leapgen_io::DrawnLevel;
    pub use leapgen_motion::Platformer;
    #[cfg(feature = "hopper")]
    pub use {crate::HopperPlugin, leapgen_hopper::Hopper};
    #[cfg(feature = "jumper")]
    pub use {crate::JumperPlugin, leapgen_jumper::Jumper};
    #[cfg(feature = "pathfirst")]
    pub use {crate::PathFirstPlugin, leapgen_pathfirst::PathFirst};
    #[cfg(feature = "terrain")]
    pub use {crate::TerrainPlugin, leapgen_terrain::Terrain};

    #[cfg(feature = "placeholder")]
    pub use crate::PlaceholderPlugin;
    #[cfg(feature = "leafwing")]
    pub use crate::Player;
    pub use crate::{
        Autopilot, Budget, Character, CharacterEvent, Focus, FollowCamera, InLevel, LeapgenPlugin,
        Level, LevelBlock, LevelFiles, LevelItem, LevelPart, LevelPlatform, LevelState, LevelThing,
        LevelTile,
    };
}
