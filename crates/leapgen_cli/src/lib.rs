//! The leapgen command.
