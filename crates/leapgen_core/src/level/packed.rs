//! Short and exact serde forms of a chunk's bulky parts.

use glam::{DVec2, IVec2};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Grid, Palette};
use crate::settings::{Setting, Value};

/// The most cells of a grid, and points of a path, that are read.
const LONGEST: usize = 1 << 24;

/// Whole numbers as text, with `7*3` for three sevens.
fn to_runs(numbers: &[i64]) -> String {
    let run = |run: &[i64]| match run.len() {
        1 => run[0].to_string(),
        count => format!("{}*{count}", run[0]),
    };
    numbers.chunk_by(i64::eq).map(run).collect::<Vec<_>>().join(" ")
}

fn from_runs<E: de::Error>(text: &str) -> Result<Vec<i64>, E> {
    let mut numbers = Vec::new();
    for run in text.split_whitespace() {
        let (number, count) = run.split_once('*').unwrap_or((run, "1"));
        let count = count.parse().ok().filter(|&count: &usize| count <= LONGEST - numbers.len());
        let Some((number, count)) = number.parse().ok().zip(count) else {
            return Err(E::custom(format!("`{run}` is not a number, or is repeated too often")));
        };
        numbers.resize(numbers.len() + count, number);
    }
    Ok(numbers)
}

#[derive(Serialize, Deserialize)]
struct PackedGrid<T> {
    origin: IVec2,
    size: IVec2,
    values: Vec<T>,
    /// Each cell's place in `values`, row by row from the bottom.
    cells: String,
}

impl<T: Copy + Default + PartialEq + Serialize> Serialize for Grid<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut values = Vec::new();
        let place = |(_, value)| {
            let known = values.iter().position(|it| *it == value);
            known.unwrap_or_else(|| {
                values.push(value);
                values.len() - 1
            }) as i64
        };
        let cells = to_runs(&self.iter().map(place).collect::<Vec<_>>());
        PackedGrid { origin: self.origin(), size: self.size(), values, cells }.serialize(serializer)
    }
}

impl<'de, T: Copy + Default + Deserialize<'de>> Deserialize<'de> for Grid<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let PackedGrid::<T> { origin, size, values, cells } =
            PackedGrid::deserialize(deserializer)?;
        let (cells, wide) = (from_runs(&cells)?, size.as_i64vec2());
        if !(0..=LONGEST as i64).contains(&wide.max_element())
            || size.min_element() < 0
            || wide.element_product() != cells.len() as i64
        {
            return Err(de::Error::custom(format!("{} cells do not fill {size}", cells.len())));
        }
        let mut grid = Self::new(origin, size);
        for (cell, place) in grid.area().cells().zip(cells) {
            let value = usize::try_from(place).ok().and_then(|place| values.get(place));
            grid.set(cell, *value.ok_or_else(|| de::Error::custom(format!("no value {place}")))?);
        }
        Ok(grid)
    }
}

/// A path, as the changes of its steps along each axis. They are taken between the numbers' bits,
/// so nothing is rounded, and they are mostly 0.
pub(super) mod path {
    use super::*;

    pub(in super::super) fn serialize<S: Serializer>(
        path: &[DVec2],
        to: S,
    ) -> Result<S::Ok, S::Error> {
        let axis = |axis: usize| {
            let bits = || path.iter().map(|point| point[axis].to_bits() as i64);
            let zeros = bits().map(i64::trailing_zeros).min().unwrap_or(0).min(63);
            let (mut last, mut step) = (0_i64, 0_i64);
            let change = |bits: i64| {
                let (now, before) = (bits >> zeros, step);
                (step, last) = (now.wrapping_sub(last), now);
                step.wrapping_sub(before)
            };
            (zeros, to_runs(&bits().map(change).collect::<Vec<_>>()))
        };
        [0, 1].map(axis).serialize(to)
    }

    pub(in super::super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Vec<DVec2>, D::Error> {
        let [xs, ys] = <[(u32, String); 2]>::deserialize(from)?.map(|(zeros, text)| {
            let (mut last, mut step) = (0_i64, 0_i64);
            from_runs::<D::Error>(&text).map(|changes| {
                changes.into_iter().map(move |change| {
                    step = step.wrapping_add(change);
                    last = last.wrapping_add(step);
                    f64::from_bits(last.wrapping_shl(zeros) as u64)
                })
            })
        });
        Ok(xs?.zip(ys?).map(DVec2::from).collect())
    }
}

/// A palette, as its settings.
pub(super) mod palette {
    use super::*;

    pub(in super::super) fn serialize<S: Serializer>(
        palette: &Palette,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        palette.to_value().serialize(to)
    }

    pub(in super::super) fn deserialize<'de, D: Deserializer<'de>>(
        from: D,
    ) -> Result<Palette, D::Error> {
        Palette::from_value(&Value::deserialize(from)?).map_err(de::Error::custom)
    }
}
