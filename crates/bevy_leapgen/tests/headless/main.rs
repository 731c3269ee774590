//! The plugins in a headless app, with real rapier.

mod autopilot;
mod characters;
mod files;
mod game;
mod guests;
mod retuning;
mod road;
mod streaming;
