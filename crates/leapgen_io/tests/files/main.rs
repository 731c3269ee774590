//! Every kind of file, through the public API.

mod configs;
mod fixtures;
#[cfg(feature = "maps")]
mod import;
mod islands;
mod kits;
mod levels;
#[cfg(feature = "pictures")]
mod maps;
#[cfg(feature = "pictures")]
mod pictures;
mod saving;
mod text_levels;
mod things;
mod yard;
