//! RON, taken apart one level at a time.
//!
//! A value is a slice of the file's text, so it always knows its line and column.

use std::fmt::{self, Display};
use std::path::Path;

use leapgen_core::Error;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::{FileError, limits};

/// A file's text.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) file: &'a str,
    pub(super) text: &'a str,
    /// See [`Decoded::guessed`](crate::encoding::Decoded::guessed).
    pub(super) guessed: bool,
    /// Where the files that it names are. `None` for text that is not from a disk.
    pub(super) folder: Option<Folder<'a>>,
}

/// Where a file is, and how the files that it names are read.
#[derive(Clone, Copy)]
pub(super) struct Folder<'a> {
    pub(super) path: &'a Path,
    pub(super) read: &'a dyn Fn(&Path) -> Result<Vec<u8>, FileError>,
}

impl<'a> Folder<'a> {
    pub(super) fn on_disk(path: &'a Path) -> Self {
        Self { path, read: &|path| crate::read_file(path) }
    }
}

/// A field of a group, or an entry of a map.
pub(super) struct Entry<'a> {
    pub(super) name: String,
    /// The name as it stands in the text.
    pub(super) key: &'a str,
    pub(super) value: &'a str,
}

impl<'a> Source<'a> {
    /// An error at `part`, which is a slice of the text.
    pub(super) fn error(&self, part: &str, error: Error) -> FileError {
        FileError::of_setting(self.file, error).at(self.text, self.offset(part))
    }

    pub(super) fn fault(&self, part: &str, cause: impl Display) -> FileError {
        self.error(part, Error::invalid("", cause))
    }

    /// The text from its first value on.
    pub(super) fn root(&self) -> Result<&'a str, FileError> {
        self.check_nesting()?;
        let root = self.parse(self.text, |ron| Ok(ron.remainder()), false)?;
        if root.is_empty() { Err(self.fault(root, "there are no settings here")) } else { Ok(root) }
    }

    /// The one value that `part` holds.
    pub(super) fn only(&self, part: &'a str) -> Result<&'a str, FileError> {
        self.plain(part).map(bare)
    }

    /// The fields of `(a: 1)` or `Name(a: 1)`, or the entries of `{"a": 1}`.
    pub(super) fn entries(&self, part: &'a str) -> Result<Vec<Entry<'a>>, FileError> {
        let (part, mut keys, mut values) = (unnamed(part), Vec::new(), Vec::new());
        let is_map = part.starts_with('{');
        let pairs = Pairs { is_map, keys: &mut keys, values: &mut values };
        let parsed = match is_map {
            true => self.parse(part, |ron| ron.deserialize_map(pairs), true),
            false => self.parse(part, |ron| ron.deserialize_struct("", &[], pairs), true),
        };
        if let Err(mut error) = parsed {
            if keys.len() > values.len() || error.cause == DECIMAL_COMMA {
                error.field =
                    keys.last().map(|key| key.trim_matches('"').into()).unwrap_or_default();
            }
            return Err(error);
        }
        let mut seen = std::collections::HashSet::new();
        let entry = |(key, value): (&'a str, &'a str)| {
            let name = if is_text(key) { self.text(key)? } else { key.to_owned() };
            match seen.insert(name.clone()) {
                true => Ok(Entry { name, key, value }),
                false => Err(self.fault(key, format!("`{name}` is given twice"))),
            }
        };
        keys.into_iter().zip(values).map(entry).collect()
    }

    /// The items of `[1, 2]`, `(1, 2)` or `Some(1)`.
    pub(super) fn items(&self, part: &'a str) -> Result<Vec<&'a str>, FileError> {
        match unnamed(part) {
            list if list.starts_with('[') => {
                self.parse(list, |ron| ron.deserialize_seq(Items), true)
            }
            tuple => self.parse(tuple, |ron| ron.deserialize_tuple(0, Items), true),
        }
    }

    /// Refuses `[0,5, 0,25]`: a list that has spaces after some commas, and none between digits.
    pub(super) fn check_commas(&self, items: &[&'a str]) -> Result<(), FileError> {
        let between =
            |pair: &[&str]| &self.text[self.offset(pair[0]) + pair[0].len()..self.offset(pair[1])];
        let is_digits =
            |item: &str| item.trim_start_matches('-').bytes().all(|it| it.is_ascii_digit());
        let tight = items
            .windows(2)
            .find(|pair| between(pair) == "," && pair.iter().all(|it| is_digits(it)));
        match tight.filter(|_| items.windows(2).any(|pair| between(pair) == ", ")) {
            Some(pair) => Err(self.fault(
                between(pair),
                format!("{DECIMAL_COMMA}, or put a space after every comma"),
            )),
            None => Ok(()),
        }
    }

    /// What stands between the quotes.
    pub(super) fn text(&self, part: &'a str) -> Result<String, FileError> {
        let text = match part.starts_with('\'') {
            true => self.plain::<char>(part)?.to_string(),
            false => self.plain::<String>(part)?,
        };
        // Western accents come one or two at a time. A longer run is another alphabet.
        let foreign = |run: &str| run.chars().count() > 2;
        if self.guessed && text.split(|letter: char| letter.is_ascii()).any(foreign) {
            return Err(
                self.fault(part, "this text is in an unknown code page; save the file as UTF-8")
            );
        }
        Ok(text)
    }

    pub(super) fn plain<T: Deserialize<'a>>(&self, part: &'a str) -> Result<T, FileError> {
        self.parse(part, |ron| T::deserialize(ron), true)
    }

    fn parse<T>(
        &self,
        part: &'a str,
        read: impl FnOnce(&mut ron::Deserializer<'a>) -> ron::Result<T>,
        to_the_end: bool,
    ) -> Result<T, FileError> {
        let mut ron = ron::Deserializer::from_str(part)
            .map_err(|error| self.syntax_error(part, &error.code))?;
        let read = read(&mut ron).and_then(|value| match to_the_end {
            true => ron.end().map(|()| value),
            false => Ok(value),
        });
        read.map_err(|code| self.syntax_error(ron.remainder(), &code))
    }

    /// Puts ron's error in a designer's words, by what stands around the place where it stopped.
    fn syntax_error(&self, rest: &str, code: &ron::Error) -> FileError {
        let (before, after) = self.text.split_at(self.offset(rest));
        let is_digit = |letter: char| letter.is_ascii_digit();
        let before = before.trim_end_matches(is_digit);
        let comma = if after.starts_with(',') {
            Some(&self.text[..self.offset(after)])
        } else {
            before.strip_suffix(',')
        };
        if let Some(whole) = comma.filter(|whole| whole.ends_with(is_digit))
            && self.text[whole.len() + 1..].starts_with(is_digit)
        {
            return self.fault(&self.text[whole.len()..], DECIMAL_COMMA);
        }
        let cause = match (code, after.trim_start_matches([' ', '\t', '\n']).chars().next()) {
            (ron::Error::ExpectedStringEnd, _) => "this text has no closing quote".to_owned(),
            (ron::Error::ExceededRecursionLimit, _) => too_deep(),
            (_, None) => "the text ends too early; is a closing bracket missing?".to_owned(),
            (_, Some('“' | '”' | '„' | '‘' | '’')) => {
                "use straight quotes: \"".to_owned()
            }
            (_, Some('#')) => "a comment starts with //, and a colour goes in quotes".to_owned(),
            (_, Some(odd)) if !odd.is_ascii_graphic() && !odd.is_alphanumeric() => {
                format!("unexpected character {odd:?} (U+{:04X})", u32::from(odd))
            }
            (ron::Error::TrailingCharacters, _) => "unexpected text after the end".to_owned(),
            (ron::Error::ExpectedIdentifier, _) => "expected the name of a field".to_owned(),
            (ron::Error::ExpectedMapColon, _) => "expected a colon after the name".to_owned(),
            (other, _) => {
                other.to_string().replacen("Expected", "expected", 1).replacen("Unex", "unex", 1)
            }
        };
        self.fault(after, cause)
    }

    /// ron looks ahead at each bracket, so deep nesting would cost time before its own limit acts.
    fn check_nesting(&self) -> Result<(), FileError> {
        let (mut depth, mut rest) = (0_usize, self.text);
        while let Some(at) = rest.find(['(', '[', '{', ')', ']', '}', '"', '/']) {
            let (found, after) = rest[at..].split_at(1);
            let past = |end: &str| after.split_once(end).map_or("", |(_, rest)| rest);
            rest = match found {
                "/" if after.starts_with('/') => past("\n"),
                "/" if after.starts_with('*') => past("*/"),
                "\"" => past_quote(after),
                _ => after,
            };
            match found {
                "(" | "[" | "{" if depth == limits::NESTING => {
                    return Err(self.fault(found, too_deep()));
                }
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        Ok(())
    }

    fn offset(&self, part: &str) -> usize {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        self.text.floor_char_boundary(offset)
    }
}

const DECIMAL_COMMA: &str = "this looks like a decimal comma; write a point, as in 1.5";

fn too_deep() -> String {
    format!("brackets are nested over {} deep", limits::NESTING)
}

fn past_quote(text: &str) -> &str {
    let mut escaped = false;
    let end = |letter| {
        !std::mem::replace(&mut escaped, false) && {
            escaped = letter == '\\';
            letter == '"'
        }
    };
    text.split_once(end).map_or("", |(_, rest)| rest)
}

/// Whether a value is in quotes.
pub(super) fn is_text(part: &str) -> bool {
    part.starts_with(['"', '\'']) || part.starts_with("r\"") || part.starts_with("r#")
}

/// `Name(…)` without its name. Anything else stays as it is.
pub(super) fn unnamed(part: &str) -> &str {
    let rest = part.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    Some(rest.trim_start()).filter(|rest| rest.starts_with('(')).unwrap_or(part)
}

fn bare(raw: &RawValue) -> &str {
    raw.trim().get_ron()
}

struct Items;

impl<'a> Visitor<'a> for Items {
    type Value = Vec<&'a str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose()).map(|item| item.map(bare)).collect()
    }
}

/// Fills its lists as it goes, so that an error can name the field that it is in.
struct Pairs<'a, 'b> {
    is_map: bool,
    keys: &'b mut Vec<&'a str>,
    values: &'b mut Vec<&'a str>,
}

impl<'a> Visitor<'a> for Pairs<'a, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a group of fields")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<(), A::Error> {
        loop {
            let key =
                if self.is_map { map.next_key()?.map(bare) } else { map.next_key_seed(Name)? };
            let Some(key) = key else { return Ok(()) };
            self.keys.push(key);
            self.values.push(bare(map.next_value()?));
        }
    }
}

struct Name;

impl<'a> DeserializeSeed<'a> for Name {
    type Value = &'a str;

    fn deserialize<D: Deserializer<'a>>(self, ron: D) -> Result<&'a str, D::Error> {
        ron.deserialize_identifier(self)
    }
}

impl<'a> Visitor<'a> for Name {
    type Value = &'a str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the name of a field")
    }

    fn visit_borrowed_str<E>(self, name: &'a str) -> Result<&'a str, E> {
        Ok(name)
    }
}
