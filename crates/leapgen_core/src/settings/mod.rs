//! Settings that describe themselves.
//!
//! [`settings!`](crate::settings!) states each field's name, default, range, unit and help once.
//! Validation, config files, the command line and the panels all read them from there.

mod macros;
mod values;

pub use serde_json::Value;
pub(crate) use values::expected;
#[doc(hidden)]
pub use values::{choice_index, group_entries, help_text};

use crate::Error;

/// The values that a number may take.
pub type Range = std::ops::RangeInclusive<f64>;

/// The shape of a setting, and of its [`Value`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// `true` or `false`.
    Flag,
    /// A whole number.
    Integer,
    /// Any number.
    Number,
    /// A string.
    Text,
    /// A string of the form `#rrggbb`.
    Color,
    /// A number, or an array of `[distance, value]` arrays.
    Curve,
    /// One of these names, each with its help text, as a string.
    Choice(Vec<(&'static str, String)>),
    /// An array.
    List(Box<Kind>),
    /// An object whose keys are a designer's own names.
    Map(Box<Kind>),
    /// Null, or a value.
    Optional(Box<Kind>),
    /// An object with these fields.
    Group(Vec<Field>),
}

impl Kind {
    /// The kind of the values that are inside any lists, maps and options.
    pub fn innermost(&self) -> &Self {
        match self {
            Self::List(inner) | Self::Map(inner) | Self::Optional(inner) => inner.innermost(),
            _ => self,
        }
    }
}

/// What is known of one field of a [`Settings`] struct.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The name in code, in files and on the command line.
    pub name: &'static str,
    /// The field's doc comment, on one line.
    pub help: String,
    /// Such as `tiles/s`. Empty where there is none.
    pub unit: &'static str,
    /// The range of the number, or of each number in a curve, list, map or option.
    pub range: Option<Range>,
    /// The field's shape.
    pub kind: Kind,
    /// The value that the field takes when it is left out.
    pub default: Value,
}

impl Field {
    #[doc(hidden)]
    pub fn new<T: Setting>(
        name: &'static str,
        docs: &[&str],
        default: &T,
        limits: Option<(Range, &'static str)>,
    ) -> Self {
        let (range, unit) = limits.unzip();
        let (help, unit) = (help_text(docs), unit.unwrap_or_default());
        Self { name, help, unit, range, kind: T::kind(), default: default.to_value() }
    }
}

/// A type that a field of a [`Settings`] struct can have.
///
/// Numbers, `bool`, `String`, [`Curve`](crate::Curve), [`Rgb`](crate::Rgb), `Vec`, `Option` and
/// `BTreeMap<String, _>` are settings, as is whatever [`settings!`](crate::settings!) and
/// [`choices!`](crate::choices!) define.
pub trait Setting: Sized {
    /// The shape of the value.
    fn kind() -> Kind;

    /// The value as plain data.
    fn to_value(&self) -> Value;

    /// Reads plain data. Omitted fields take their defaults; ranges are not checked.
    fn from_value(value: &Value) -> Result<Self, Error>;

    /// Checks that every number is finite and in `range`.
    fn check_range(&self, _range: Option<&Range>) -> Result<(), Error> {
        Ok(())
    }
}

/// A struct of settings, as defined by [`settings!`](crate::settings!).
pub trait Settings: Setting + Default + Clone + PartialEq + Send + Sync + 'static {
    /// The fields, in the order of their definition.
    fn fields() -> Vec<Field>;

    /// Checks every field against its range.
    fn validate(&self) -> Result<(), Error> {
        self.check_range(None)
    }

    /// Changes some fields: `Platformer::default().with(|c| c.jump_height = 4.0)`.
    #[must_use]
    fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }
}

/// Settings whose type need not be known: what files, the command line and panels work on.
pub trait Tunable: Sized {
    /// The fields.
    fn schema(&self) -> Vec<Field>;

    /// Every field's value, as an object.
    fn value(&self) -> Value;

    /// Settings of the same type, read from `value` and checked against their ranges.
    fn with_value(&self, value: &Value) -> Result<Self, Error>;
}

impl<S: Settings> Tunable for S {
    fn schema(&self) -> Vec<Field> {
        S::fields()
    }

    fn value(&self) -> Value {
        self.to_value()
    }

    fn with_value(&self, value: &Value) -> Result<Self, Error> {
        let settings = S::from_value(value)?;
        settings.validate()?;
        Ok(settings)
    }
}

#[cfg(test)]
mod tests;
