//! Changing one field by its path.

use std::path::Path;

use leapgen_core::settings::{Kind, Value};
use leapgen_core::{Error, Tunable};

use super::read::{find_field, names_file};
use super::syntax::{Folder, Source, is_text};

/// The same settings with one field set to a value in RON. Text needs no quotes.
///
/// A `path` goes through groups, lists and maps: `regions[2].slack`, `loot[coin]` or `loot.coin`.
/// A group also takes the path of a `.ron` file, which is read from the current folder.
///
/// ```
/// # use leapgen_motion::Platformer;
/// let hero = leapgen_io::set_field(&Platformer::default(), "jump_height", "4")?;
/// assert_eq!(hero.jump_height, 4.0);
/// # Ok::<(), leapgen_core::Error>(())
/// ```
pub fn set_field<T: Tunable>(settings: &T, path: &str, value: &str) -> Result<T, Error> {
    let (mut whole, schema) = (settings.value(), Kind::Group(settings.schema()));
    let (mut slot, mut kind) = (&mut whole, &schema);
    for step in path.split(['.', '[', ']']).map(str::trim).filter(|step| !step.is_empty()) {
        (slot, kind) = enter(slot, kind, step).map_err(|error| match step == path {
            true => error,
            false => error.within(path),
        })?;
    }
    *slot = parse(value.trim(), kind).map_err(|error| error.within(path))?;
    settings.with_value(&whole)
}

fn enter<'v, 'k>(
    value: &'v mut Value,
    kind: &'k Kind,
    step: &str,
) -> Result<(&'v mut Value, &'k Kind), Error> {
    // Indexing makes an object of a null, and adds a key that is missing.
    let has_keys = value.is_object() || value.is_null();
    match kind {
        Kind::Optional(inner) => enter(value, inner, step),
        Kind::Group(fields) if has_keys => {
            find_field(fields, step).map(|field| (&mut value[step], &field.kind))
        }
        Kind::Map(inner) if has_keys => Ok((&mut value[step], inner)),
        Kind::List(inner) => {
            let count = value.as_array().map_or(0, Vec::len);
            let item = step.parse().ok().and_then(|index: usize| value.get_mut(index));
            let cause = format!("there is no item {step}: the list has {count}, counted from 0");
            item.map(|item| (item, &**inner)).ok_or_else(|| Error::invalid("", cause))
        }
        _ => Err(Error::invalid("", format!("there is no `{step}` inside a plain value"))),
    }
}

fn parse(text: &str, kind: &Kind) -> Result<Value, Error> {
    let is_option = text.starts_with("Some(") || text.eq_ignore_ascii_case("none");
    let source =
        Source { file: "", text, guessed: false, folder: Some(Folder::on_disk(Path::new(""))) };
    let value = match kind {
        Kind::Optional(inner) if !is_option => return parse(text, inner),
        // A shell eats quotes.
        Kind::Text | Kind::Color | Kind::Choice(_) if !is_text(text) => return Ok(text.into()),
        _ if text.is_empty() => return Err(Error::invalid("", "the value is missing")),
        Kind::Group(fields) if !is_text(text) && names_file(text, fields) => {
            source.named(text, text, fields)
        }
        _ => source.root().and_then(|root| source.value(source.only(root)?, kind)),
    };
    value.map_err(|error| match error.file.is_empty() {
        true => Error::invalid(error.field, error.cause),
        false => Error::invalid("", error),
    })
}
