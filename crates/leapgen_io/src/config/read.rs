//! From RON to settings, led by their schema.

use std::path::{Path, PathBuf};

use leapgen_core::rooms::Room;
use leapgen_core::settings::{Field, Kind, Setting, Value};
use leapgen_core::{Error, Settings, Tunable};

use super::VERSION;
use super::syntax::{Entry, Folder, Source, is_text, unnamed};
use crate::encoding::decode;
use crate::room::room_of;
use crate::{FileError, Legend, limits, read_drawn_level, split_level_name};

/// Reads settings of the same type as `like`, and checks their ranges.
///
/// Omitted fields take their defaults, not the values of `like`. `file` is the name for errors.
/// It reads no other file: for a config that names one, use [`ConfigFile`](super::ConfigFile).
pub fn read_config<T: Tunable>(file: &str, bytes: &[u8], like: &T) -> Result<T, FileError> {
    config_in(None, file, bytes, like)
}

/// Like [`read_config`], for a config that may name other files. `read` gives the bytes at a
/// path, which starts with the folder of `file`.
pub fn read_config_with<T: Tunable>(
    file: &str,
    bytes: &[u8],
    like: &T,
    read: &dyn Fn(&Path) -> Result<Vec<u8>, FileError>,
) -> Result<T, FileError> {
    config_in(Path::new(file).parent().map(|path| Folder { path, read }), file, bytes, like)
}

pub(super) fn config_in<T: Tunable>(
    folder: Option<Folder>,
    file: &str,
    bytes: &[u8],
    like: &T,
) -> Result<T, FileError> {
    open(folder, file, bytes, |source, root, entries| source.settings(root, &entries, like))
}

/// Decodes a file, checks its version, and hands `read` its other fields.
pub(super) fn open<T>(
    folder: Option<Folder>,
    file: &str,
    bytes: &[u8],
    read: impl for<'a> FnOnce(Source<'a>, &'a str, Vec<Entry<'a>>) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let decoded = decode(file, bytes, limits::TEXT_BYTES)?;
    let source = Source { file, text: &decoded.text, guessed: decoded.guessed, folder };
    let root = source.root()?;
    if !unnamed(root).starts_with('(') {
        return Err(source.fault(root, "expected settings in brackets: (version: 1, name: value)"));
    }
    read(source, root, source.versioned_entries(root)?)
}

impl<'a> Source<'a> {
    fn versioned_entries(&self, part: &'a str) -> Result<Vec<Entry<'a>>, FileError> {
        let mut entries = self.entries(part)?;
        if let Some(at) = entries.iter().position(|entry| entry.name == "version") {
            self.check_version(entries.remove(at).value)?;
        }
        Ok(entries)
    }

    fn check_version(&self, part: &'a str) -> Result<(), FileError> {
        match self.value(part, &Kind::Number)?.as_f64() {
            Some(version) if version == f64::from(VERSION) => Ok(()),
            Some(version) if version > f64::from(VERSION) => {
                let place = self.fault(part, "").place;
                Err(FileError { place, ..FileError::newer(self.file, version, VERSION) })
            }
            _ => Err(self.error(part, Error::invalid("version", format!("expected {VERSION}")))),
        }
    }

    /// The settings that the `entries` of `group` give.
    pub(super) fn settings<T: Tunable>(
        &self,
        group: &'a str,
        entries: &[Entry<'a>],
        like: &T,
    ) -> Result<T, FileError> {
        like.with_value(&self.fields(entries, &like.schema())?)
            .map_err(|error| self.locate(group, &error.setting, &error).0)
    }

    fn fields(&self, entries: &[Entry<'a>], fields: &[Field]) -> Result<Value, FileError> {
        let read = |entry: &Entry<'a>| {
            let field = find_field(fields, &entry.name).map_err(|it| self.error(entry.key, it))?;
            let value = self.value(entry.value, &field.kind).map_err(within(field.name))?;
            Ok((field.name, over_default(value, &field.default, &field.kind)))
        };
        entries.iter().map(read).collect()
    }

    /// A value as plain data. Whether it is of the right type is left to the settings to say.
    pub(super) fn value(&self, part: &'a str, kind: &Kind) -> Result<Value, FileError> {
        if let Kind::Optional(inner) = kind {
            return match part {
                _ if part.eq_ignore_ascii_case("none") => Ok(Value::Null),
                _ if part.starts_with("Some") && unnamed(part) != part => {
                    match self.items(part)?[..] {
                        [only] => self.value(only, inner),
                        _ => Err(self.fault(part, "`Some` takes one value")),
                    }
                }
                _ => self.value(part, inner),
            };
        }
        match (unnamed(part).chars().next(), kind) {
            (Some('(' | '{'), Kind::Group(fields)) => {
                match fields.iter().any(|it| it.name == "version") {
                    true => self.fields(&self.entries(part)?, fields),
                    // A file that is pasted in brings its version along.
                    false => self.fields(&self.versioned_entries(part)?, fields),
                }
            }
            (Some('(' | '{'), Kind::Map(inner)) => {
                let read = |Entry { name, value, .. }| {
                    let value = self.value(value, inner).map_err(within(format!("[{name}]")))?;
                    Ok((name, value))
                };
                self.entries(part)?.into_iter().map(read).collect()
            }
            (Some('(' | '['), Kind::List(inner)) => self.list(part, inner),
            (Some('(' | '['), Kind::Curve) => self.list(part, &Kind::List(Box::new(Kind::Number))),
            (Some('(' | '[' | '{'), _) => {
                Err(self.fault(part, format!("expected {}, found brackets", describe(kind))))
            }
            (_, Kind::Group(fields)) if is_text(part) => {
                self.named(part, &self.text(part)?, fields)
            }
            _ if is_text(part) => self.text(part).map(Value::from),
            _ => Ok(self.word(part, kind)),
        }
    }

    /// The group in a file, for a `name` that ends in `.ron`, or that of a room's drawing. Any other is left to the settings.
    pub(super) fn named(
        &self,
        part: &'a str,
        name: &str,
        fields: &[Field],
    ) -> Result<Value, FileError> {
        if !is_config(name) && names_file(name, fields) {
            return self.room(part, name);
        }
        let group =
            self.open_named(part, name, |file, _, entries| file.fields(&entries, fields))?;
        Ok(group.unwrap_or_else(|| name.into()))
    }

    /// Hands `read` the file with this `name`, if it is a file's.
    pub(super) fn open_named<T>(
        &self,
        part: &'a str,
        name: &str,
        read: impl for<'b> FnOnce(Source<'b>, &'b str, Vec<Entry<'b>>) -> Result<T, FileError>,
    ) -> Result<Option<T>, FileError> {
        if !is_config(name) {
            return Ok(None);
        }
        let (folder, path) = self.path_of(part, name)?;
        let bytes = (folder.read)(&path).map_err(|error| self.fault(part, error))?;
        // Each file holds a group inside the last one's, so there can be no circle.
        let folder = path.parent().map(|path| Folder { path, ..folder });
        open(folder, &path.display().to_string(), &bytes, read).map(Some)
    }

    fn room(&self, part: &'a str, name: &str) -> Result<Value, FileError> {
        let (folder, path) = self.path_of(part, name)?;
        let file = path.display().to_string();
        let bytes = (folder.read)(Path::new(split_level_name(&file).0));
        let bytes = bytes.map_err(|error| self.fault(part, error))?;
        let level = read_drawn_level(&file, &bytes, &Legend::default(), folder.read)?;
        Ok(room_of(&level).map_err(|cause| FileError::invalid(&file, cause))?.to_value())
    }

    fn path_of(&self, part: &'a str, name: &str) -> Result<(Folder<'a>, PathBuf), FileError> {
        let cause = "only a config that is opened as a file can name another; paste its text here";
        let folder = self.folder.ok_or_else(|| self.fault(part, cause))?;
        Ok((folder, folder.path.join(name.replace('\\', "/"))))
    }

    fn list(&self, part: &'a str, inner: &Kind) -> Result<Value, FileError> {
        let read = |(index, item)| {
            self.value(item, inner).map_err(|error| within(format!("[{index}]"))(error))
        };
        let items = self.items(part)?;
        self.check_commas(&items)?;
        items.into_iter().enumerate().map(read).collect()
    }

    /// A number, a flag or a name. JSON has no NaN, so that stays text, which settings refuse.
    fn word(&self, part: &'a str, kind: &Kind) -> Value {
        let read = match kind {
            Kind::Text | Kind::Choice(_) => None,
            Kind::Flag => part.to_lowercase().parse::<bool>().ok().map(Value::from),
            _ => (part.parse::<i64>().ok().map(Value::from)).or_else(|| {
                let number = part.parse().ok().or_else(|| self.plain::<f64>(part).ok())?;
                serde_json::Number::from_f64(number).map(Value::Number)
            }),
        };
        read.unwrap_or_else(|| part.into())
    }
}

/// Whether `name` is the path of a file that can hold a group with these fields.
pub(super) fn names_file(name: &str, fields: &[Field]) -> bool {
    is_config(name) || name.contains('.') && !name.ends_with(')') && fields == Room::fields()
}

fn is_config(name: &str) -> bool {
    name.to_lowercase().ends_with(".ron")
}

pub(super) fn find_field<'f>(fields: &'f [Field], name: &str) -> Result<&'f Field, Error> {
    let unknown = || Error::unknown("field", name, fields.iter().map(|field| field.name));
    fields.iter().find(|field| field.name == name).ok_or_else(unknown)
}

/// Puts the name of the enclosing setting in front of an error's field.
pub(super) fn within(parent: impl std::fmt::Display) -> impl FnOnce(FileError) -> FileError {
    move |error| FileError {
        field: Error::invalid(&error.field, "").within(parent).setting,
        ..error
    }
}

/// What a group leaves out is taken from the default of its field, which is what files show, and
/// can differ from the default of its type.
fn over_default(mut value: Value, default: &Value, kind: &Kind) -> Value {
    if let (Kind::Group(_), Some(given), Some(default)) =
        (kind, value.as_object_mut(), default.as_object())
    {
        for (name, default) in default {
            given.entry(name).or_insert_with(|| default.clone());
        }
    }
    value
}

fn describe(kind: &Kind) -> &'static str {
    match kind {
        Kind::Flag => "true or false",
        Kind::Integer => "a whole number",
        Kind::Number => "a number",
        Kind::Color => "a colour such as \"#5fb84e\"",
        Kind::Curve => "a number or [(distance, value), …]",
        Kind::Choice(_) => "the name of a choice",
        Kind::List(_) => "a list in [ ]",
        Kind::Map(_) => "a map in { }",
        Kind::Group(_) => "a group of fields in ( )",
        _ => "text in quotes",
    }
}
