//! Finding the line that gave a setting, in a config or in a file that it names.

use std::path::Path;

use leapgen_core::Error;

use super::read::open;
use super::syntax::{Folder, Source, is_text};
use crate::FileError;

/// Gives an error about a setting, such as one from `Recipe::new`, its place in a config or tuning.
///
/// `None` if the file does not give that setting. [`ConfigFile::locate`](super::ConfigFile::locate)
/// also looks in the files that it names.
pub fn locate_error(file: &str, bytes: &[u8], error: &Error) -> Option<FileError> {
    locate_in(None, file, bytes, error)
}

/// Like [`locate_error`], with other files as in [`read_config_with`](super::read_config_with).
pub fn locate_error_with(
    file: &str,
    bytes: &[u8],
    error: &Error,
    read: &dyn Fn(&Path) -> Result<Vec<u8>, FileError>,
) -> Option<FileError> {
    locate_in(Path::new(file).parent().map(|path| Folder { path, read }), file, bytes, error)
}

pub(super) fn locate_in(
    folder: Option<Folder>,
    file: &str,
    bytes: &[u8],
    error: &Error,
) -> Option<FileError> {
    let located = open(folder, file, bytes, |source, root, _| {
        let paths = [&error.setting, &format!("config.{}", error.setting)];
        let own = error.setting.strip_prefix("character.");
        let paths = paths.into_iter().map(String::as_str).chain(own);
        Ok(paths.map(|path| source.locate(root, path, error)).find(|(_, is_given)| *is_given))
    });
    located.ok().flatten().map(|(error, _)| error)
}

impl<'a> Source<'a> {
    /// The error at the innermost value on a `path` such as `regions[2].slack`, and whether that is
    /// the setting itself, or the item of a list or map that leaves it out.
    pub(super) fn locate(&self, group: &'a str, path: &str, error: &Error) -> (FileError, bool) {
        let (mut part, mut rest) = (group, path);
        while let Some(inner) = self.enter(part, rest) {
            (part, rest) = inner;
        }
        let name = (is_text(part) && !rest.is_empty()).then(|| self.text(part).ok()).flatten();
        let elsewhere = name.and_then(|name| {
            self.open_named(part, &name, |file, root, _| Ok(file.locate(root, rest, error))).ok()?
        });
        let is_item = path[..path.len() - rest.len()].ends_with(']') && rest.starts_with('.');
        let is_given = !path.is_empty() && rest.is_empty() || is_item;
        elsewhere.unwrap_or_else(|| (self.error(part, error.clone()), is_given))
    }

    /// The value at the first step of a path, and the rest of the path.
    fn enter<'p>(&self, part: &'a str, path: &'p str) -> Option<(&'a str, &'p str)> {
        let step = |name: &str| {
            let plain = path.trim_start_matches('.').strip_prefix(name);
            let rest =
                plain.or_else(|| path.strip_prefix('[')?.strip_prefix(name)?.strip_prefix(']'));
            rest.filter(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
        };
        match self.entries(part) {
            _ if path.is_empty() => None,
            Ok(entries) => entries.iter().find_map(|entry| Some((entry.value, step(&entry.name)?))),
            Err(_) => {
                let (index, rest) = path.strip_prefix('[')?.split_once(']')?;
                Some((*self.items(part).ok()?.get(index.parse::<usize>().ok()?)?, rest))
            }
        }
    }
}
