//! Leapgen's files: configs, saved tunings, level JSON, text levels, pictures and map exports.
//!
//! Readers take a file's name and bytes, so that they serve any source of assets. They know no
//! generator or character of their own: pass the ones that a file may hold.
//!
//! ```
//! use leapgen_io::{read_config, write_config};
//! use leapgen_motion::Platformer;
//!
//! let hero = read_config("hero.ron", b"(jump_height: 4)", &Platformer::default())?;
//! assert_eq!(hero.jump_height, 4.0);
//! assert_eq!(read_config("hero.ron", write_config(&hero).as_bytes(), &hero)?, hero);
//!
//! let error = read_config("hero.ron", b"(\n  gravty: 30,\n)", &hero).unwrap_err();
//! assert_eq!(error.to_string(), "hero.ron:2:3: unknown field `gravty`; did you mean `gravity`?");
//! # Ok::<(), leapgen_io::FileError>(())
//! ```

// LDtk's long objects take `json!` past the usual limit.
#![recursion_limit = "256"]

mod config;
mod disk;
mod encoding;
mod error;
#[cfg(feature = "pictures")]
mod export;
mod import;
mod json_layout;
mod legend;
mod level_file;
pub mod limits;
#[cfg(feature = "pictures")]
mod picture;
mod prover;
mod room;
mod symbols;
mod text_level;
mod typed;
mod words;

pub use config::{
    ConfigFile, Tuning, locate_error, locate_error_with, read_config, read_config_with,
    read_tuning, read_tuning_with, set_field, write_config, write_tuning,
};
pub use disk::{read_file, write_atomically};
pub use error::{FileError, FileErrorKind};
#[cfg(feature = "pictures")]
pub use export::{Export, export_ldtk, export_tiled, export_tmx};
pub use import::{read_drawn_level, read_drawn_levels, split_level_name};
pub use legend::{Legend, read_legend};
pub use level_file::{read_level, write_level};
#[cfg(feature = "pictures")]
pub use picture::{PictureOptions, draw_level, write_png};
pub use prover::{Aim, Attempt, DrawnLevel};
pub use text_level::{TextLevel, write_text_level};
pub use typed::read_text_level;
