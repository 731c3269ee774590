//! A config on disk.

use std::path::{Path, PathBuf};

use leapgen_core::{Error, Tunable};
use leapgen_motion::{AnyCharacter, AnyGenerator};

use super::locate::locate_in;
use super::read::config_in;
use super::syntax::Folder;
use super::tuning::tuning_in;
use super::{Tuning, write_config, write_tuning};
use crate::{FileError, FileErrorKind, read_file, write_atomically};

/// The path of a config or tuning, with what was last seen there, so that saving never silently
/// overwrites a change that was made outside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigFile {
    path: PathBuf,
    seen: Option<Vec<u8>>,
}

impl ConfigFile {
    /// A file that has not been looked at, and need not exist.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), seen: None }
    }

    /// Where the file is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Reads the file as [`read_config`](super::read_config) does, and any that it names, such as
    /// `skin: "cave.ron"`, from its own folder. A file that fails to load does not count as seen.
    pub fn load<T: Tunable>(&mut self, like: &T) -> Result<T, FileError> {
        self.load_with(|folder, file, bytes| config_in(folder, file, bytes, like))
    }

    /// Like [`locate_error`](super::locate_error), but the place may be in a file that this one
    /// names, such as a kit.
    pub fn locate(&self, error: &Error) -> Option<FileError> {
        let bytes = read_file(&self.path).ok()?;
        locate_in(
            self.path.parent().map(Folder::on_disk),
            &self.path.display().to_string(),
            &bytes,
            error,
        )
    }

    /// Writes the settings atomically.
    ///
    /// The error is [`FileErrorKind::ChangedOutside`] if the file differs from what was last
    /// loaded or saved, or exists and was never loaded.
    pub fn save<T: Tunable>(&mut self, settings: &T) -> Result<(), FileError> {
        self.save_text(write_config(settings))
    }

    /// Writes the settings atomically, whatever is there.
    pub fn overwrite<T: Tunable>(&mut self, settings: &T) -> Result<(), FileError> {
        self.write(write_config(settings))
    }

    /// Like [`load`](Self::load), through [`read_tuning`](super::read_tuning).
    pub fn load_tuning(
        &mut self,
        generators: &[AnyGenerator],
        character: &AnyCharacter,
    ) -> Result<Tuning, FileError> {
        self.load_with(|folder, file, bytes| tuning_in(folder, file, bytes, generators, character))
    }

    /// Like [`save`](Self::save), for a tuning.
    pub fn save_tuning(&mut self, tuning: &Tuning) -> Result<(), FileError> {
        self.save_text(write_tuning(tuning))
    }

    /// Like [`overwrite`](Self::overwrite), for a tuning.
    pub fn overwrite_tuning(&mut self, tuning: &Tuning) -> Result<(), FileError> {
        self.write(write_tuning(tuning))
    }

    fn load_with<T>(
        &mut self,
        read: impl FnOnce(Option<Folder>, &str, &[u8]) -> Result<T, FileError>,
    ) -> Result<T, FileError> {
        let bytes = read_file(&self.path)?;
        let loaded = read(
            self.path.parent().map(Folder::on_disk),
            &self.path.display().to_string(),
            &bytes,
        )?;
        self.seen = Some(bytes);
        Ok(loaded)
    }

    fn save_text(&mut self, text: String) -> Result<(), FileError> {
        let cause = match read_file(&self.path) {
            Err(error) if error.kind == FileErrorKind::NotFound => return self.write(text),
            Err(error) => return Err(error),
            Ok(bytes) if self.seen.as_ref() == Some(&bytes) => return self.write(text),
            Ok(_) if self.seen.is_none() => "the file exists and was never loaded",
            Ok(_) => "the file was changed outside",
        };
        let cause = format!("{cause}; load it, or overwrite it");
        Err(FileError::new(FileErrorKind::ChangedOutside, self.path.display().to_string(), cause))
    }

    fn write(&mut self, text: String) -> Result<(), FileError> {
        write_atomically(&self.path, &text)?;
        self.seen = Some(text.into_bytes());
        Ok(())
    }
}
