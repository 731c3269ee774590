//! Tuning panels for bevy_leapgen.
