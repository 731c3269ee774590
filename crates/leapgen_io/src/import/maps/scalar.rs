//! The values of properties.

use std::fmt;

use leapgen_core::DVec2;
use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// The value of a property.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Scalar {
    Flag(bool),
    Number(f64),
    Text(String),
    /// Those of a list of LDtk's points, in cells of their layer.
    Points(Vec<DVec2>),
    #[default]
    Other,
}

impl Scalar {
    pub(super) fn is_on(&self) -> bool {
        match self {
            Self::Flag(flag) => *flag,
            Self::Number(number) => *number != 0.0,
            Self::Text(text) => ["true", "yes", "1"].iter().any(|it| text.eq_ignore_ascii_case(it)),
            _ => false,
        }
    }
}

/// By hand, so that a large value that is of no use takes no memory.
impl<'a> Deserialize<'a> for Scalar {
    fn deserialize<D: Deserializer<'a>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'a> Visitor<'a> for AnyValue {
    type Value = Scalar;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Scalar, E> {
        Ok(Scalar::Other)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Scalar, E> {
        Ok(Scalar::Flag(flag))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Scalar, E> {
        Ok(Scalar::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Scalar, E> {
        Ok(Scalar::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Scalar, E> {
        Ok(Scalar::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Scalar, E> {
        Ok(Scalar::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<Scalar, A::Error> {
        let mut points = Vec::new();
        while let Some(value) = list.next_element()? {
            if let Scalar::Points(more) = value {
                points.extend(more);
            }
        }
        Ok(if points.is_empty() { Scalar::Other } else { Scalar::Points(points) })
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Scalar, A::Error> {
        let (mut x, mut y) = (Scalar::Other, Scalar::Other);
        while let Some(key) = map.next_key::<String>()? {
            match &*key {
                "cx" => x = map.next_value()?,
                "cy" => y = map.next_value()?,
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        Ok(match (x, y) {
            (Scalar::Number(x), Scalar::Number(y)) => Scalar::Points(vec![DVec2::new(x, y)]),
            _ => Scalar::Other,
        })
    }
}
