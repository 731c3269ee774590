//! Maps of Tiled and LDtk. Each format is read into a [`Drawing`], which knows no meanings, and one
//! painter turns that into a level.
//!
//! The formats are read here, over libraries for XML, JSON and compression. The `tiled` crate reads
//! no JSON, unpacks layers without a bound, and needs a C compiler for zstd.

mod canvas;
mod drawing;
mod exports;
mod footprint;
mod labels;
mod layers;
mod ldtk;
mod meaning;
mod notes;
mod objects;
mod outline;
mod scalar;
mod shapes;
mod source;
mod stamps;
#[cfg(test)]
mod tests;
mod things;
mod tiled;

use drawing::Drawing;
use source::Source;

use super::{Editor, Read, split_level_name};
use crate::{FileError, Legend, TextLevel};

pub(super) fn read(
    editor: Editor,
    file: &str,
    bytes: &[u8],
    legend: &Legend,
    read: Read<'_>,
    all: bool,
) -> Result<Vec<(String, TextLevel)>, FileError> {
    let (path, choice) = split_level_name(file);
    let source = Source::new(path, read);
    let text = source.text(path, bytes)?;
    let paint = |name: String, drawing: Drawing| match layers::paint(&drawing, legend, &source) {
        Ok(level) => Ok((name, level)),
        Err(error) => Err(FileError::of_setting(&name, error)),
    };
    match editor {
        Editor::Tiled if choice.is_some() => {
            Err(FileError::invalid(file, "a map of Tiled is one level; leave out the `#`"))
        }
        Editor::Tiled => Ok(vec![paint(file.into(), tiled::read(&source, &text)?)?]),
        Editor::Ldtk => ldtk::read(&source, &text, choice, all, paint),
    }
}
