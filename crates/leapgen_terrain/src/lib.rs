//! The terrain generator of Leapgen.
