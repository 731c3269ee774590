//! The macros that define settings.

/// Defines structs of [`Settings`](crate::Settings).
///
/// Each field has a doc comment (its help text), a type and a default. Numbers, and curves and
/// lists of them, go on with a range and a unit.
///
/// With `struct Name named by function { … }`, a file may give a name in place of the fields. The
/// function takes that `&str`, and gives a `Result<Name, Error>`.
///
/// ```
/// use leapgen_core::{Curve, Settings, settings};
///
/// settings! {
///     /// Islands in the sky.
///     pub struct Islands {
///         /// The gap between two islands.
///         gap: Curve = 2.0.into(), 1.0..=8.0, "tiles";
///         /// Whether islands carry coins.
///         coins: bool = true;
///     }
/// }
///
/// let wide = Islands::default().with(|islands| islands.gap = 9.0.into());
/// assert_eq!(wide.validate().unwrap_err().to_string(), "gap: 9 is outside 1 to 8");
/// ```
#[macro_export]
macro_rules! settings {
    ($(
        $(#[$meta:meta])*
        $vis:vis struct $name:ident $(named by $stock:path)? {$(
            $(#[doc = $doc:expr])+
            $field:ident : $type:ty = $default:expr $(, $range:expr, $unit:literal)?;
        )*}
    )*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        $vis struct $name {$(
            $(#[doc = $doc])+
            $(
                #[doc = ""]
                #[doc = concat!("Range: `", stringify!($range), "` ", $unit)]
            )?
            pub $field: $type,
        )*}

        impl ::core::default::Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl $crate::Settings for $name {
            fn fields() -> ::std::vec::Vec<$crate::settings::Field> {
                let _default = <Self as ::core::default::Default>::default();
                ::std::vec![$($crate::settings::Field::new(
                    stringify!($field),
                    &[$($doc),+],
                    &_default.$field,
                    $crate::__limits!($($range, $unit)?),
                ),)*]
            }
        }

        impl $crate::settings::Setting for $name {
            fn kind() -> $crate::settings::Kind {
                $crate::settings::Kind::Group(<Self as $crate::Settings>::fields())
            }

            fn to_value(&self) -> $crate::settings::Value {
                let fields: ::std::vec::Vec<(&str, $crate::settings::Value)> = ::std::vec![$(
                    (stringify!($field), $crate::settings::Setting::to_value(&self.$field)),
                )*];
                fields.into_iter().collect()
            }

            fn from_value(
                value: &$crate::settings::Value,
            ) -> ::core::result::Result<Self, $crate::Error> {
                $(if let Some(name) = value.as_str() {
                    return $stock(name);
                })?
                let _entries = $crate::settings::group_entries(value, &[$(stringify!($field)),*])?;
                Ok(Self {$(
                    $field: match _entries.get(stringify!($field)) {
                        Some(value) => $crate::settings::Setting::from_value(value)
                            .map_err(|error| error.within(stringify!($field)))?,
                        None => $default,
                    },
                )*})
            }

            fn check_range(
                &self,
                _: Option<&$crate::settings::Range>,
            ) -> ::core::result::Result<(), $crate::Error> {
                $(
                    let limits: Option<($crate::settings::Range, &str)> =
                        $crate::__limits!($($range, $unit)?);
                    let range = limits.as_ref().map(|limits| &limits.0);
                    $crate::settings::Setting::check_range(&self.$field, range)
                        .map_err(|error| error.within(stringify!($field)))?;
                )*
                Ok(())
            }
        }
    )*};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __limits {
    () => {
        None
    };
    ($range:expr, $unit:literal) => {
        Some((f64::from(*$range.start())..=f64::from(*$range.end()), $unit))
    };
}

/// Defines enums of named choices, for use in [`settings!`](crate::settings!).
///
/// Files may spell a choice in any letter case.
///
/// ```
/// leapgen_core::choices! {
///     /// What lies at the bottom of a pit.
///     pub enum Pit {
///         /// Nothing at all.
///         Open,
///         /// Deadly water.
///         Water,
///     }
/// }
/// assert_eq!(Pit::ALL, [Pit::Open, Pit::Water]);
/// ```
#[macro_export]
macro_rules! choices {
    ($(
        $(#[$meta:meta])*
        $vis:vis enum $name:ident { $($(#[doc = $doc:expr])+ $choice:ident),+ $(,)? }
    )*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $vis enum $name { $($(#[doc = $doc])+ $choice,)+ }

        impl $name {
            /// Every choice, in the order of their definition.
            pub const ALL: &'static [Self] = &[$(Self::$choice),+];
        }

        impl $crate::settings::Setting for $name {
            fn kind() -> $crate::settings::Kind {
                $crate::settings::Kind::Choice(::std::vec![$(
                    (stringify!($choice), $crate::settings::help_text(&[$($doc),+])),
                )+])
            }

            fn to_value(&self) -> $crate::settings::Value {
                match self { $(Self::$choice => stringify!($choice),)+ }.into()
            }

            fn from_value(
                value: &$crate::settings::Value,
            ) -> ::core::result::Result<Self, $crate::Error> {
                Ok(Self::ALL[$crate::settings::choice_index(value, &[$(stringify!($choice)),+])?])
            }
        }
    )*};
}
