//! The pathfirst generator of Leapgen.
