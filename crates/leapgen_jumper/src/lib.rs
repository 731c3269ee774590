//! The jumper generator of Leapgen.
