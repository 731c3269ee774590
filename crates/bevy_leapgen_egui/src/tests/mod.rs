//! The panels under a mouse and a keyboard, with no window.

mod controls;
mod directing;
mod files;
mod game;
mod input;
mod own_player;
mod planning;
mod screen;
mod tuning;
