//! Levels that a designer drew: maps of Tiled and LDtk, and text.

#[cfg(feature = "maps")]
mod maps;

use std::path::Path;

use crate::encoding::decode;
use crate::{FileError, Legend, TextLevel, limits, read_text_level};

type Read<'a> = &'a dyn Fn(&Path) -> Result<Vec<u8>, FileError>;

#[derive(Clone, Copy)]
enum Editor {
    Tiled,
    Ldtk,
}

/// Reads a level that is seen from the side: a map of Tiled (`.tmx`, `.tmj`), a project of LDtk
/// (`.ldtk`), either as `.json`, or else text, as [`read_text_level`] does. Maps need the feature `maps`.
///
/// `file` may end in `#Name` to choose one level of a project; `bytes` are those of the path that
/// [`split_level_name`] gives. `read` gives the bytes of the tilesets, templates and levels that a map
/// keeps in other files. Their paths start with the folder of `file`, and may hold `..`.
///
/// Show the level's [`warnings`](TextLevel::warnings): they tell what was left out or guessed.
pub fn read_drawn_level(
    file: &str,
    bytes: &[u8],
    legend: &Legend,
    read: &dyn Fn(&Path) -> Result<Vec<u8>, FileError>,
) -> Result<TextLevel, FileError> {
    let level = read_levels(file, bytes, legend, read, false)?.pop();
    level.map(|(_, level)| level).ok_or_else(|| FileError::invalid(file, "there are no levels"))
}

/// As [`read_drawn_level`], but where `file` chooses no level of a project, it reads them all.
/// Each comes with the `file` that would choose it.
pub fn read_drawn_levels(
    file: &str,
    bytes: &[u8],
    legend: &Legend,
    read: &dyn Fn(&Path) -> Result<Vec<u8>, FileError>,
) -> Result<Vec<(String, TextLevel)>, FileError> {
    read_levels(file, bytes, legend, read, true)
}

/// The path of a project, and the level that is chosen after a `#`. Any other `#` is part of the path.
///
/// ```
/// use leapgen_io::split_level_name;
///
/// assert_eq!(split_level_name("maps/world.ldtk#Cave"), ("maps/world.ldtk", Some("Cave")));
/// assert_eq!(split_level_name("maps/#1.tmx"), ("maps/#1.tmx", None));
/// ```
pub fn split_level_name(file: &str) -> (&str, Option<&str>) {
    match file.rsplit_once('#') {
        Some((path, name)) if matches!(&*ending(path), "ldtk" | "json") => (path, Some(name)),
        _ => (file, None),
    }
}

fn read_levels(
    file: &str,
    bytes: &[u8],
    legend: &Legend,
    read: Read<'_>,
    all: bool,
) -> Result<Vec<(String, TextLevel)>, FileError> {
    match editor_of(split_level_name(file).0, bytes)? {
        Some(editor) => maps::read(editor, file, bytes, legend, read, all),
        None => Ok(vec![(file.into(), read_text_level(file, bytes, legend)?)]),
    }
}

fn editor_of(path: &str, bytes: &[u8]) -> Result<Option<Editor>, FileError> {
    Ok(match &*ending(path) {
        "tmx" | "tmj" => Some(Editor::Tiled),
        "ldtk" => Some(Editor::Ldtk),
        "json" | "xml" => {
            let text = decode(path, bytes, limits::MAP_BYTES)?.text;
            let is_tiled = text.contains("tilewidth") && text.contains("orientation");
            let ldtk = text.contains("\"jsonVersion\"").then_some(Editor::Ldtk);
            ldtk.or(is_tiled.then_some(Editor::Tiled))
        }
        _ => None,
    })
}

fn ending(path: &str) -> String {
    Path::new(path).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

#[cfg(not(feature = "maps"))]
mod maps {
    use super::*;

    pub(super) fn read(
        _: Editor,
        file: &str,
        _: &[u8],
        _: &Legend,
        _: Read<'_>,
        _: bool,
    ) -> Result<Vec<(String, TextLevel)>, FileError> {
        Err(FileError::invalid(
            file,
            "reading maps of Tiled and LDtk needs the cargo feature `maps`",
        ))
    }
}
