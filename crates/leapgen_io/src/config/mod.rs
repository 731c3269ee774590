//! Settings as RON.

mod file;
mod locate;
mod read;
mod set;
mod syntax;
mod tuning;
mod write;

pub use file::ConfigFile;
pub use locate::{locate_error, locate_error_with};
pub use read::{read_config, read_config_with};
pub use set::set_field;
pub use tuning::{Tuning, read_tuning, read_tuning_with, write_tuning};
pub(crate) use tuning::{as_stored, find_generator};
pub use write::write_config;

/// The version that is written, and the newest that is read.
const VERSION: u32 = 1;
