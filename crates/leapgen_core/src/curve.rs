//! Settings that ramp with distance.

use crate::Error;
use crate::settings::{Kind, Range, Setting, Value, expected};

/// A plain number, or straight lines through points of (distance in tiles, value).
///
/// Before the first point and after the last, the curve is flat.
///
/// ```
/// # use leapgen_core::Curve;
/// let gap = Curve::from([(0.0, 2.0), (100.0, 4.0)]);
/// assert_eq!((gap.at(50.0), gap.at(900.0)), (3.0, 4.0));
/// assert_eq!(Curve::from(2.5).at(50.0), 2.5);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(Vec<(f32, f32)>);

impl Curve {
    /// The value at `distance` tiles from the start of the level.
    pub fn at(&self, distance: f64) -> f32 {
        let distance = distance as f32;
        let next = self.0.partition_point(|point| point.0 <= distance);
        match (self.0[..next].last(), self.0.get(next)) {
            (Some(from), Some(to)) => {
                from.1 + (to.1 - from.1) * (distance - from.0) / (to.0 - from.0)
            }
            (Some(only), None) | (None, Some(only)) => only.1,
            (None, None) => 0.0,
        }
    }

    /// The points, nearest first. A plain number is one point.
    pub fn points(&self) -> &[(f32, f32)] {
        &self.0
    }

    /// The lowest value anywhere.
    pub fn min(&self) -> f32 {
        self.0.iter().map(|point| point.1).fold(f32::INFINITY, f32::min)
    }

    /// The highest value anywhere.
    pub fn max(&self) -> f32 {
        self.0.iter().map(|point| point.1).fold(f32::NEG_INFINITY, f32::max)
    }
}

impl From<f32> for Curve {
    fn from(value: f32) -> Self {
        Self(vec![(0.0, value)])
    }
}

impl From<Vec<(f32, f32)>> for Curve {
    fn from(points: Vec<(f32, f32)>) -> Self {
        Self(points)
    }
}

impl<const N: usize> From<[(f32, f32); N]> for Curve {
    fn from(points: [(f32, f32); N]) -> Self {
        Self(points.into())
    }
}

impl Setting for Curve {
    fn kind() -> Kind {
        Kind::Curve
    }

    fn to_value(&self) -> Value {
        match self.0[..] {
            [(0.0, value)] => value.to_value(),
            _ => self.0.iter().map(|&(at, value)| vec![at, value].to_value()).collect(),
        }
    }

    fn from_value(value: &Value) -> Result<Self, Error> {
        if !value.is_array() {
            return f32::from_value(value).map(Self::from);
        }
        let pair = |point: &Vec<f32>| match point[..] {
            [at, value] => Ok((at, value)),
            _ => Err(expected("points of (distance, value)", &point.to_value())),
        };
        Vec::from_value(value)?.iter().map(pair).collect::<Result<_, _>>().map(Self)
    }

    fn check_range(&self, range: Option<&Range>) -> Result<(), Error> {
        if self.0.is_empty() {
            return Err(Error::invalid("", "a curve needs at least one point"));
        }
        for (at, value) in &self.0 {
            at.check_range(None)?;
            value.check_range(range)?;
        }
        match self.0.windows(2).find(|pair| pair[0].0 >= pair[1].0) {
            Some(pair) => Err(Error::invalid(
                "",
                format!("distances must rise, but {} follows {}", pair[1].0, pair[0].0),
            )),
            None => Ok(()),
        }
    }
}
