//! From lines, or the rows of a spreadsheet, to a rectangle of symbols.

use std::borrow::Cow;
use std::collections::BTreeSet;

use leapgen_core::{IVec2, Tile};

use super::prose::{is_prose, words};
use super::{Fault, Line};
use crate::{Legend, limits};

/// The rows that hold anything. Each may be shorter than the rectangle.
pub(super) struct Rows<'a> {
    pub(super) size: IVec2,
    /// The columns of the file before the first one.
    pub(super) indent: usize,
    /// From the top, each with the rows over it and the number of its line.
    rows: Vec<(usize, usize, Cow<'a, str>)>,
}

/// What stands between the cells, if most lines are a spreadsheet's.
pub(super) fn separator(lines: &[Line], legend: &Legend) -> Option<char> {
    let is_known = |symbol| legend.translate(symbol).is_some();
    let divides = |&separator: &char| {
        let has = |line: &Line| line.text.trim().contains(separator);
        if is_known(separator) || !lines.iter().any(has) {
            return false;
        }
        let rows = lines.iter().filter(|line| {
            !line.text.trim().is_empty() && !is_prose(&words(line.text, Some(separator)), is_known)
        });
        let is_split = |line: &Line| {
            let (all, wide) = cells(line.text, separator)
                .fold((0, 0), |(all, wide), it| (all + 1, wide + it.chars().skip(1).count()));
            all > 1 && wide < all
        };
        rows.map(|line| if is_split(line) { 1 } else { -1 }).sum::<i64>() > 0
    };
    ['\t', ';', ','].into_iter().find(divides)
}

fn cells(text: &str, separator: char) -> impl Iterator<Item = &str> {
    text.split(separator).map(str::trim).map(|cell| {
        cell.strip_prefix('"').and_then(|it| it.strip_suffix('"')).map_or(cell, str::trim)
    })
}

impl<'a> Rows<'a> {
    /// `None` if there are none. A line of `None` is a comment.
    pub(super) fn of(
        lines: &[(usize, Option<&'a str>)],
        separator: Option<char>,
        legend: &Legend,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Self>, Fault> {
        let (indent, rows) = match separator {
            Some(separator) => (0, of_sheet(lines, separator)?),
            None => of_text(lines, legend, warnings),
        };
        let Some(&(above, number, _)) = rows.last() else { return Ok(None) };
        let width = rows.iter().map(|row| row.2.chars().count()).max().unwrap_or_default();
        if width.saturating_mul(above + 1) > limits::CELLS {
            let cause = format!("the level is over the limit of {} cells", limits::CELLS);
            return Err(((number, 1), cause));
        }
        // A row that was trimmed would not end in air.
        let mut short = rows.iter().filter(|(.., row)| {
            row.ends_with(|it| is_written_air(it, legend)) && row.chars().count() < width
        });
        warnings.extend(short.next().map(|(_, number, row)| {
            let count = row.chars().count();
            format!("line {number} has {count} tiles, but another has {width}; the rest is air")
        }));
        Ok(Some(Self { size: IVec2::new(width as i32, above as i32 + 1), indent, rows }))
    }

    /// Each row from the top, after its height and the number of its line.
    pub(super) fn iter(&self) -> impl Iterator<Item = (i32, usize, &str)> {
        self.rows
            .iter()
            .map(|(above, number, row)| (self.size.y - 1 - *above as i32, *number, &**row))
    }

    pub(super) fn symbols(&self) -> BTreeSet<char> {
        let mut symbols = BTreeSet::new();
        self.rows.iter().flat_map(|row| row.2.chars()).for_each(|it| _ = symbols.insert(it));
        symbols
    }
}

fn is_written_air(symbol: char, legend: &Legend) -> bool {
    !symbol.is_whitespace() && legend.read(symbol) == Some(Tile::Empty.symbol())
}

fn of_sheet<'a>(
    lines: &[(usize, Option<&str>)],
    separator: char,
) -> Result<Vec<(usize, usize, Cow<'a, str>)>, Fault> {
    let mut rows = Vec::new();
    let lines = lines.iter().filter_map(|&(number, text)| Some((number, text?)));
    let lines = lines.filter(|(_, text)| text.contains(separator) || !text.trim().is_empty());
    for (above, (number, text)) in lines.enumerate() {
        let symbol = |(column, cell): (usize, &str)| match cell {
            "" => Ok(' '),
            _ => cell.parse::<char>().map_err(|_| {
                let cell = String::from_iter(cell.chars().take(40));
                ((number, column), format!("a cell holds one symbol, but this one has {cell:?}"))
            }),
        };
        let row: String =
            (1..).zip(cells(text, separator)).map(symbol).collect::<Result<_, _>>()?;
        let row = row.trim_end();
        rows.extend((!row.is_empty()).then(|| (above, number, row.to_owned().into())));
    }
    Ok(rows)
}

/// The common indent, and the rows without it.
fn of_text<'a>(
    lines: &[(usize, Option<&'a str>)],
    legend: &Legend,
    warnings: &mut Vec<String>,
) -> (usize, Vec<(usize, usize, Cow<'a, str>)>) {
    let is_padding = |symbol: char| symbol.is_whitespace() && legend.translate(symbol).is_none();
    let (mut rows, mut comments) = (Vec::<(usize, usize, &str)>::new(), 0);
    for &(number, text) in lines {
        match text.map(|text| text.trim_end_matches(is_padding)) {
            Some("") => {}
            Some(text) => rows.push((number - comments, number, text)),
            None => comments += 1,
        }
    }
    let indents = rows.iter().map(|row| row.2.chars().take_while(|&it| is_padding(it)).count());
    let (indent, top) = (indents.min().unwrap_or_default(), rows.first().map_or(0, |row| row.0));
    for (above, _, text) in &mut rows {
        *above -= top;
        *text = text.char_indices().nth(indent).map_or("", |(at, _)| &text[at..]);
    }
    // In `- - X`, the spaces are not air, since air is written out.
    let is_spaced = rows.iter().all(|row| row.2.chars().skip(1).step_by(2).all(is_padding))
        && rows.iter().any(|row| row.2.contains(|it| is_written_air(it, legend)));
    let tiles = |text: &'a str| match is_spaced {
        true => Cow::Owned(text.chars().step_by(2).collect()),
        false => Cow::Borrowed(text),
    };
    let mut rows: Vec<_> = rows.into_iter().map(|row| (row.0, row.1, tiles(row.2))).collect();

    // Where every row is written in full, a row of air would be too.
    let width = rows.first().map(|row| row.2.chars().count());
    if rows.iter().all(|row| Some(row.2.chars().count()) == width && !row.2.contains(is_padding)) {
        let steps = || rows.windows(2).map(|pair| (pair[1].0 - pair[0].0, pair[1].1));
        let gap = steps().find(|it| it.0 > 1).filter(|_| steps().any(|it| it.0 != 2));
        warnings.extend(gap.map(|(_, number)| {
            format!(
                "the blank line over line {number} is not a row; write its air out to make it one"
            )
        }));
        rows.iter_mut().enumerate().for_each(|(above, row)| row.0 = above);
    }
    (indent, rows)
}
