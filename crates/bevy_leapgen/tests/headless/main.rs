//! The plugins in a headless app, with real rapier.

mod acts;
mod arena;
mod autopilot;
mod bodies;
mod characters;
mod colliders;
mod controls;
mod edits;
mod files;
mod game;
mod guests;
mod retuning;
mod road;
mod snapshots;
mod streaming;
