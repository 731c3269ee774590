//! Config files, level files and exports for Leapgen.
