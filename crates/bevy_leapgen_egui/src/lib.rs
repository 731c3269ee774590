//! Panels that tune a [`Level`](bevy_leapgen::Level) while it is played.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_leapgen::prelude::*;
//! use bevy_leapgen_egui::LeapgenPanelsPlugin;
//!
//! App::new().add_plugins((DefaultPlugins, LeapgenPlugin, LeapgenPanelsPlugin::default())).run();
//! ```
//!
//! F1 or Tab opens and closes a panel on the left of the window. It finds the levels by itself,
//! and builds each control from what [`settings!`](bevy_leapgen::data::settings!) says of the
//! field, so a generator or controller of your own needs no UI code. The game steers it through
//! the [`Panels`] resource.
//!
//! The features `pathfirst`, `jumper`, `hopper` and `terrain` add each generator's pictures.

mod form;
mod header;
mod input;
mod notices;
mod panels;
mod pictures;
mod plugin;
mod presets;
mod saving;
mod session;
mod sheet;
mod side_panel;
mod tabs;
#[cfg(all(
    test,
    feature = "pathfirst",
    feature = "jumper",
    feature = "hopper",
    feature = "terrain"
))]
mod tests;
mod theme;
mod warnings;

pub use panels::Panels;
pub use plugin::LeapgenPanelsPlugin;

pub use bevy_egui;
