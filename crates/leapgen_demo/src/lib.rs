//! Four games built on bevy_leapgen.
