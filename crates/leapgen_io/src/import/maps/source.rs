//! The files of a map, and how much of each limit they have used.

use std::cell::Cell;
use std::path::{Component, Path};

use leapgen_core::{DVec2, Error, IVec2};
use serde::de::DeserializeOwned;

use super::Read;
use crate::encoding::decode;
use crate::{FileError, limits};

/// How far from its origin anything in a map may lie, in cells.
const FARTHEST: f64 = 1e7;

pub(super) struct Source<'a> {
    /// The path of the map.
    pub(super) file: &'a str,
    read: Read<'a>,
    files: Allowance,
    bytes: Allowance,
    elements: Allowance,
    cells: Allowance,
    pub(super) layer_cells: Allowance,
    pub(super) objects: Allowance,
    /// One large object or template can be used many times, at a few bytes each.
    pub(super) work: Allowance,
}

pub(super) struct Allowance {
    used: Cell<usize>,
    limit: usize,
    what: &'static str,
}

impl Allowance {
    pub(super) fn spend(&self, amount: usize) -> Result<(), Error> {
        self.used.set(self.used.get().saturating_add(amount));
        match self.used.get() <= self.limit {
            true => Ok(()),
            false => Err(over(self.limit, self.what)),
        }
    }
}

pub(super) fn over(limit: usize, what: &str) -> Error {
    Error::invalid("", format!("the map is over the limit of {limit} {what}"))
}

/// Refuses a place or a size that no map has, before it is turned into whole numbers.
pub(super) fn near(point: DVec2) -> Result<DVec2, Error> {
    match point.abs().cmple(DVec2::splat(FARTHEST)).all() {
        true => Ok(point),
        false => Err(Error::invalid("", format!("it lies or reaches beyond ±{FARTHEST} cells"))),
    }
}

impl<'a> Source<'a> {
    pub(super) fn new(file: &'a str, read: Read<'a>) -> Self {
        let allow = |limit, what| Allowance { used: Cell::new(0), limit, what };
        Self {
            file,
            read,
            files: allow(limits::MAP_FILES, "files"),
            bytes: allow(limits::MAP_BYTES, "bytes"),
            elements: allow(limits::MAP_ELEMENTS, "XML tags or JSON objects"),
            cells: allow(limits::MAP_CELLS, "cells"),
            layer_cells: allow(limits::MAP_LAYER_CELLS, "cells in all its layers"),
            objects: allow(limits::MAP_OBJECTS, "objects"),
            work: allow(limits::MAP_WORK, "steps to lay its tiles, shapes and properties"),
        }
    }

    /// The columns and rows of a level that spans `size`.
    pub(super) fn level_size(&self, size: DVec2) -> Result<IVec2, Error> {
        if size.min_element() < 1.0 {
            return Err(Error::invalid("", "the map has no cells"));
        }
        self.cells.spend(size.element_product() as usize)?;
        Ok(size.as_ivec2())
    }

    pub(super) fn text(&self, file: &str, bytes: &[u8]) -> Result<String, FileError> {
        let text = decode(file, bytes, limits::MAP_BYTES)?.text;
        if text.trim().is_empty() {
            return Err(FileError::invalid(file, "the file is empty"));
        }
        let opener = if is_xml(&text) { b'<' } else { b'{' };
        let elements = text.bytes().filter(|&byte| byte == opener).count();
        let spent = self.bytes.spend(bytes.len()).and_then(|()| self.elements.spend(elements));
        spent.map(|()| text).map_err(|error| FileError::of_setting(file, error))
    }

    /// The path and the text of the file that the `field` of the file `from` names.
    pub(super) fn open(
        &self,
        from: &str,
        field: &str,
        name: &str,
    ) -> Result<(String, String), FileError> {
        let refuse = |cause: String| FileError::of_setting(from, Error::invalid(field, cause));
        self.files.spend(1).map_err(|error| refuse(error.cause))?;
        let name = name.replace('\\', "/");
        let first = Path::new(&name).components().next();
        if matches!(first, None | Some(Component::RootDir)) || name.get(1..2) == Some(":") {
            return Err(refuse(format!("{name:?} is not a path from the map's own folder")));
        }
        let path = Path::new(from).parent().unwrap_or(Path::new("")).join(name);
        let bytes = (self.read)(&path)
            .map_err(|error| FileError { kind: error.kind, ..refuse(error.to_string()) })?;
        let path = path.display().to_string();
        let text = self.text(&path, &bytes)?;
        Ok((path, text))
    }
}

pub(super) fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

pub(super) fn json<T: DeserializeOwned>(file: &str, text: &str) -> Result<T, FileError> {
    serde_json::from_str(text).map_err(|error| FileError::of_json(file, text, &error))
}
