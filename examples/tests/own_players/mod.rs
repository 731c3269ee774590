//! Levels for the players that games already have.

mod avian;
mod cast;
mod measuring;
mod playing;
mod rehearsing;
mod stages;
mod sweeps;
