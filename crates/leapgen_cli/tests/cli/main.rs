//! The command, run as a user runs it.

mod commands;
mod drawn_levels;
mod fuzz;
mod presets;
mod process;
mod ranges;
mod release;
mod skins;
mod slack;
