//! The hopper generator of Leapgen.
