//! Bevy plugins that generate platformer levels.
