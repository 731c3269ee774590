//! The standard types as settings.

use std::collections::BTreeMap;
use std::fmt::Display;

use serde_json::Map;

use super::{Kind, Range, Setting, Value};
use crate::Error;

pub(crate) fn expected(what: &str, found: &Value) -> Error {
    let found = match found {
        Value::Null => "nothing".to_owned(),
        Value::Object(_) => "a group of fields".to_owned(),
        Value::Array(items) => format!("a list of {}", items.len()),
        plain => plain.to_string(),
    };
    Error::invalid("", format!("expected {what}, found {found}"))
}

/// Joins the lines of a doc comment.
pub fn help_text(docs: &[&str]) -> String {
    docs.iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ")
}

/// The entries of an object, all of whose keys must be among `names`.
pub fn group_entries<'a>(
    value: &'a Value,
    names: &[&str],
) -> Result<&'a Map<String, Value>, Error> {
    let entries = value.as_object().ok_or_else(|| expected("a group of fields", value))?;
    match entries.keys().find(|key| !names.contains(&key.as_str())) {
        Some(key) => Err(Error::unknown("field", key, names.iter().copied())),
        None => Ok(entries),
    }
}

/// Which of `names` a value is, whatever its letter case.
pub fn choice_index(value: &Value, names: &[&str]) -> Result<usize, Error> {
    let one_of = || expected(&format!("one of {}", names.join(", ")), value);
    let name = value.as_str().ok_or_else(one_of)?;
    let plain = |name: &str| name.replace(['_', '-', ' '], "").to_lowercase();
    names
        .iter()
        .position(|known| plain(known) == plain(name))
        .ok_or_else(|| Error::unknown("choice", name, names.iter().copied()))
}

fn check_number(number: impl Display, value: f64, range: Option<&Range>) -> Result<(), Error> {
    // Compared as f32, so that the f32 nearest to a limit counts as that limit.
    let inside =
        |range: &Range| (*range.start() as f32..=*range.end() as f32).contains(&(value as f32));
    match range {
        _ if !value.is_finite() => {
            Err(Error::invalid("", format!("{number} is not a finite number")))
        }
        Some(range) if !inside(range) => Err(Error::invalid(
            "",
            format!("{number} is outside {} to {}", range.start(), range.end()),
        )),
        _ => Ok(()),
    }
}

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl Setting for $type {
            fn kind() -> Kind {
                Kind::Number
            }

            fn to_value(&self) -> Value {
                // Through text, so that 0.1_f32 is stored as 0.1. JSON has no NaN: that stays text.
                let text = self.to_string();
                let number = text.parse().ok().and_then(serde_json::Number::from_f64);
                number.map_or(Value::String(text), Value::Number)
            }

            fn from_value(value: &Value) -> Result<Self, Error> {
                let not_finite = || value.as_str()?.parse().ok().filter(|n: &f64| !n.is_finite());
                let number = value.as_f64().or_else(not_finite);
                number.map(|number| number as Self).ok_or_else(|| expected("a number", value))
            }

            fn check_range(&self, range: Option<&Range>) -> Result<(), Error> {
                check_number(self, f64::from(*self), range)
            }
        }
    )*};
}
floats!(f32, f64);

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Setting for $type {
            fn kind() -> Kind {
                Kind::Integer
            }

            fn to_value(&self) -> Value {
                (*self).into()
            }

            fn from_value(value: &Value) -> Result<Self, Error> {
                let whole = value.as_f64().filter(|number| number.fract() == 0.0);
                let whole = whole.ok_or_else(|| expected("a whole number", value))?;
                Self::try_from(whole as i64).map_err(|_| {
                    Error::invalid("", format!("{value} is too {}", if whole < 0.0 { "small" } else { "large" }))
                })
            }

            fn check_range(&self, range: Option<&Range>) -> Result<(), Error> {
                check_number(self, f64::from(*self), range)
            }
        }
    )*};
}
integers!(u32, i32);

impl Setting for bool {
    fn kind() -> Kind {
        Kind::Flag
    }

    fn to_value(&self) -> Value {
        (*self).into()
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        value.as_bool().ok_or_else(|| expected("true or false", value))
    }
}

impl Setting for String {
    fn kind() -> Kind {
        Kind::Text
    }

    fn to_value(&self) -> Value {
        self.as_str().into()
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        value.as_str().map(Self::from).ok_or_else(|| expected("text in quotes", value))
    }
}

impl<T: Setting> Setting for Option<T> {
    fn kind() -> Kind {
        Kind::Optional(Box::new(T::kind()))
    }

    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_value)
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        (!value.is_null()).then(|| T::from_value(value)).transpose()
    }

    fn check_range(&self, range: Option<&Range>) -> Result<(), Error> {
        self.as_ref().map_or(Ok(()), |inner| inner.check_range(range))
    }
}

fn at(index: impl Display) -> impl FnOnce(Error) -> Error {
    move |error| error.within(format_args!("[{index}]"))
}

impl<T: Setting> Setting for Vec<T> {
    fn kind() -> Kind {
        Kind::List(Box::new(T::kind()))
    }

    fn to_value(&self) -> Value {
        self.iter().map(T::to_value).collect()
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        let items = value.as_array().ok_or_else(|| expected("a list", value))?;
        items.iter().enumerate().map(|(i, item)| T::from_value(item).map_err(at(i))).collect()
    }

    fn check_range(&self, range: Option<&Range>) -> Result<(), Error> {
        self.iter().enumerate().try_for_each(|(i, item)| item.check_range(range).map_err(at(i)))
    }
}

impl<T: Setting> Setting for BTreeMap<String, T> {
    fn kind() -> Kind {
        Kind::Map(Box::new(T::kind()))
    }

    fn to_value(&self) -> Value {
        self.iter().map(|(name, item)| (name.as_str(), item.to_value())).collect()
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        let entries = value.as_object().ok_or_else(|| expected("a map of names", value))?;
        entries
            .iter()
            .map(|(name, item)| Ok((name.clone(), T::from_value(item).map_err(at(name))?)))
            .collect()
    }

    fn check_range(&self, range: Option<&Range>) -> Result<(), Error> {
        self.iter().try_for_each(|(name, item)| item.check_range(range).map_err(at(name)))
    }
}
