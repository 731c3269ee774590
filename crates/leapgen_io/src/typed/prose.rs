//! Telling titles and comments from rows of tiles.

use std::ops::Range;

use super::Line;
use super::letters::{Letters, definition};

/// The most skipped lines that get a warning each.
const LISTED: usize = 6;

/// A line without the separators and quotes of a spreadsheet.
pub(super) fn words(text: &str, separator: Option<char>) -> String {
    let is_frame = |it: char| separator.is_some_and(|separator| it == separator || it == '"');
    text.replace(is_frame, " ").trim().into()
}

/// Whether most of a line is words that are not made of tiles. A row with a typo is not.
pub(super) fn is_prose(text: &str, is_known: impl Fn(char) -> bool) -> bool {
    let is_word = |word: &&str| {
        let letters = || word.chars();
        let stutters = letters().zip(letters().skip(1)).zip(letters().skip(2));
        letters().filter(|&it| !is_known(it)).count() >= 2
            && !stutters.into_iter().any(|((a, b), c)| a == b && b == c && !a.is_numeric())
    };
    let words = || text.split(|it: char| !it.is_alphanumeric()).filter(is_word);
    // What frames a title, as in `=== Cave ===`, does not count against it.
    let marks = text.split_whitespace().filter(|it| it.contains(char::is_alphanumeric));
    let marks = marks.flat_map(str::chars).filter(|&it| is_known(it) || it.is_alphabetic());
    let is_long = |word: &str| word.len() >= 3 && word.contains(char::is_alphabetic);
    words().any(is_long) && 2 * words().flat_map(str::chars).count() > marks.count()
}

/// Whether a line says by its first sign that it is not a row.
fn is_marked(words: &str, letters: &Letters) -> bool {
    let is_unknown =
        |mark: &str| words.starts_with(mark) && !mark.chars().all(|it| letters.knows(it));
    ["```", ";", "sep="].into_iter().any(is_unknown)
        || words.starts_with("//") && is_prose(words, |it| letters.knows(it))
}

/// The lines from the first row to the last.
pub(super) fn grid_in(lines: &[Line], separator: Option<char>, letters: &Letters) -> Range<usize> {
    let margin = |lines: &mut dyn Iterator<Item = &Line>| {
        let texts = (1..).zip(lines.map(|line| words(line.text, separator)));
        let is_text = |(_, words): &(usize, String)| {
            is_marked(words, letters)
                || definition(words, letters).is_some()
                || is_prose(words, |it| letters.knows(it))
        };
        texts.filter(|(_, words)| !words.is_empty()).take_while(is_text).last().map_or(0, |it| it.0)
    };
    let start = margin(&mut lines.iter());
    start..lines.len() - margin(&mut lines[start..].iter().rev())
}

/// The rows without their comments, and a warning for each line that is skipped on a guess.
/// A comment among the rows is `None`.
pub(super) fn strip<'a>(
    lines: &[Line<'a>],
    separator: Option<char>,
    letters: &Letters,
) -> (Vec<(usize, Option<&'a str>)>, Vec<String>) {
    let (grid, knows) = (grid_in(lines, separator, letters), |it| letters.knows(it));
    let (mut rows, mut guessed) = (Vec::new(), Vec::new());
    for (at, line) in lines.iter().enumerate() {
        let words = words(line.text, separator);
        let is_hashed = words.starts_with('#') && !words.ends_with('#') && is_prose(&words, knows);
        if !grid.contains(&at) {
            let is_plain = words.is_empty() || is_hashed || definition(&words, letters).is_some();
            guessed.extend((!is_plain && !is_marked(&words, letters)).then_some(line));
        } else if is_hashed || is_marked(&words, letters) {
            guessed.extend(is_hashed.then_some(line));
            rows.push((line.number, None));
        } else {
            let remark = line.text.rsplit_once(" //").or(line.text.split_once(" ;"));
            let row = remark.filter(|it| separator.is_none() && is_prose(it.1, knows));
            rows.push((line.number, Some(row.map_or(line.text, |it| it.0))));
        }
    }
    let warning = |line: &&Line| {
        let start = String::from_iter(words(line.text, separator).chars().take(40));
        format!("line {} is skipped as a title or a remark: {start:?}", line.number)
    };
    let mut warnings: Vec<String> = guessed.iter().take(LISTED).map(warning).collect();
    let more = guessed.len().saturating_sub(LISTED);
    warnings.extend((more > 0).then(|| format!("so are {more} more lines")));
    (rows, warnings)
}
