//! The plugins in a headless app, with real rapier.

mod acts;
mod adventures;
mod arena;
mod autopilot;
mod bodies;
mod characters;
mod colliders;
mod controls;
mod drawn;
mod edits;
mod fair;
mod files;
mod game;
mod ground;
mod guests;
mod retuning;
mod road;
mod snapshots;
mod streaming;
mod things;
