//! Projects of LDtk.

mod level;
mod model;

use leapgen_core::Error;

use self::model::{Level, Project};
use super::drawing::Drawing;
use super::source::{Source, json};
use crate::FileError;

/// The most levels that a message lists.
const MOST_LISTED: usize = 40;

/// Hands `paint` the level of this `choice`, or else the only one or `all`, each with its full name.
pub(super) fn read<T>(
    source: &Source<'_>,
    text: &str,
    choice: Option<&str>,
    all: bool,
    paint: impl Fn(String, Drawing) -> Result<T, FileError>,
) -> Result<Vec<T>, FileError> {
    let file = source.file;
    let refuse =
        |field: &str, cause: String| FileError::of_setting(file, Error::invalid(field, cause));
    let project: Project = json(file, text)?;
    if project.json_version.is_none() {
        return Err(refuse(
            "jsonVersion",
            "it is missing, so this is not a project of LDtk".into(),
        ));
    }
    let has_worlds = project.worlds.len() > 1;
    let mut levels = Vec::from_iter(project.levels.iter().map(|it| (it.identifier.clone(), it)));
    for world in &project.worlds {
        let spent = source.work.spend(world.identifier.len().saturating_mul(world.levels.len()));
        spent.map_err(|error| refuse("worlds", error.cause))?;
        let prefix = if has_worlds { format!("{}/", world.identifier) } else { String::new() };
        levels.extend(world.levels.iter().map(|it| (format!("{prefix}{}", it.identifier), it)));
    }
    let fits = |(name, level): &&(String, &Level)| {
        choice.is_none_or(|it| {
            [name, &level.identifier].iter().any(|name| name.eq_ignore_ascii_case(it))
        })
    };
    let chosen: Vec<&(String, &Level)> = levels.iter().filter(fits).collect();
    let fault = match (chosen.len(), choice) {
        _ if levels.is_empty() => return Err(refuse("levels", "the project has none".into())),
        (0, Some(name)) => Some(format!("there is no level `{name}`")),
        (2.., Some(name)) => Some(format!("several levels are called `{name}`")),
        (2.., None) if !all => Some(format!("the project has {} levels", levels.len())),
        _ => None,
    };
    if let Some(fault) = fault {
        let names: Vec<&str> = levels.iter().take(MOST_LISTED).map(|it| &*it.0).collect();
        let (list, more) = (names.join(", "), if levels.len() > MOST_LISTED { ", …" } else { "" });
        return Err(refuse(
            "levels",
            format!("{fault}; choose one, as in `{file}#{}`, of {list}{more}", names[0]),
        ));
    }
    let definitions =
        level::Definitions::new(&project, source).map_err(|it| refuse("defs", it.cause))?;
    let read = |(name, level): &(String, &Level)| {
        let full = if levels.len() > 1 { format!("{file}#{name}") } else { file.into() };
        let drawing = match (&level.layer_instances, &level.external_rel_path) {
            (None, Some(path)) => {
                let (path, text) =
                    source.open(file, &format!("levels[{name}].externalRelPath"), path)?;
                let drawing = definitions.drawing(&json(&path, &text)?);
                drawing.map_err(|error| FileError::of_setting(&path, error))
            }
            _ => definitions.drawing(level).map_err(|error| FileError::of_setting(&full, error)),
        };
        paint(full, drawing?)
    };
    chosen.into_iter().map(read).collect()
}
