//! Character controllers on rapier, replay and a route solver for Leapgen.
