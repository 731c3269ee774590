//! The command, run as a user runs it.

mod commands;
mod fuzz;
mod presets;
mod process;
