//! Checks of the settings against each other.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use leapgen_core::Error;

use crate::Terrain;
use crate::picture::Picture;

pub(crate) const MOST_PIECES: usize = 1024;
const MOST_DECORATIONS: usize = 256;
const MOST_BIOMES: usize = 64;

impl Terrain {
    pub(crate) fn check_tables(&self) -> Result<(), Error> {
        let pieces = self.names();
        let decorations: Vec<&str> = self.decorations.iter().map(|it| &*it.name).collect();
        let biomes: Vec<&str> = self.biomes.iter().map(|it| &*it.name).collect();
        check_names("pieces", &pieces, MOST_PIECES)?;
        check_names("decorations", &decorations, MOST_DECORATIONS)?;
        check_names("biomes", &biomes, MOST_BIOMES)?;
        if pieces.is_empty() {
            return Err(Error::invalid("pieces", "there must be at least one"));
        }
        self.pictures()?;
        let (by_piece, by_decoration) =
            ((pieces.len(), "pieces"), (decorations.len(), "decorations"));
        check_row("start", "it", &self.start, by_piece)?;
        check_matrix("transitions", &self.transitions, &pieces, by_piece)?;
        let check_emissions = |matrix: &[Vec<f32>]| match matrix {
            [] => Ok(()),
            _ => check_matrix("emissions", matrix, &pieces, by_decoration),
        };
        check_emissions(&self.emissions)?;
        for (index, biome) in self.biomes.iter().enumerate() {
            let next = match biome.next[..] {
                [] => Ok(()),
                _ => check_row("next", "it", &biome.next, (biomes.len(), "biomes")),
            };
            let checked = next.and_then(|()| check_emissions(&biome.emissions));
            checked.map_err(|error| error.within(format!("biomes[{index}]")))?;
        }
        for (index, decoration) in self.decorations.iter().enumerate() {
            let unknown = decoration.biomes.iter().find(|name| !biomes.contains(&name.as_str()));
            if let Some(name) = unknown.filter(|_| !biomes.is_empty()) {
                let error = Error::unknown("biome", name, biomes.iter().copied());
                return Err(error.within(format!("decorations[{index}].biomes")));
            }
        }
        self.check_successors()
    }

    fn check_successors(&self) -> Result<(), Error> {
        let forbidden = self.forbidden_pairs()?;
        for (from, (piece, row)) in self.pieces.iter().zip(&self.transitions).enumerate() {
            let limited = |to| to == from && piece.longest_run > 0;
            let legal =
                |to: usize| row[to] > 0.0 && !limited(to) && !forbidden.contains(&(from, to));
            if self.filter && !(0..row.len()).any(legal) {
                let cause = format!(
                    "`{}` has no legal successor: `forbidden` and its `longest_run` rule out \
                     every piece that its row allows",
                    piece.name
                );
                return Err(Error::invalid(format!("transitions[{from}]"), cause));
            }
        }
        Ok(())
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        self.pieces.iter().map(|piece| piece.name.as_str()).collect()
    }

    pub(crate) fn pictures(&self) -> Result<Vec<Picture>, Error> {
        let read = |(index, piece)| {
            Picture::read(piece).map_err(|error| error.within(format!("pieces[{index}]")))
        };
        self.pieces.iter().enumerate().map(read).collect()
    }

    pub(crate) fn forbidden_pairs(&self) -> Result<HashSet<(usize, usize)>, Error> {
        let indices: HashMap<&str, usize> = self.names().into_iter().zip(0..).collect();
        let find = |name: &String| {
            indices.get(&**name).copied().ok_or_else(|| Error::unknown("piece", name, self.names()))
        };
        let read = |pair: &[String]| match pair {
            [from, to] => Ok((find(from)?, find(to)?)),
            _ => Err(Error::invalid("", format!("expected two names, found {}", pair.len()))),
        };
        let pairs = self.forbidden.iter().enumerate();
        pairs
            .map(|(at, pair)| read(pair).map_err(|e| e.within(format!("forbidden[{at}]"))))
            .collect()
    }
}

fn check_names(list: &str, names: &[&str], most: usize) -> Result<(), Error> {
    if names.len() > most {
        return Err(Error::invalid(list, format!("{} is over the limit of {most}", names.len())));
    }
    let mut seen = HashSet::new();
    match names.iter().enumerate().find(|(_, name)| name.is_empty() || !seen.insert(**name)) {
        Some((at, &"")) => Err(Error::invalid(format!("{list}[{at}].name"), "it is empty")),
        Some((at, name)) => {
            Err(Error::invalid(format!("{list}[{at}].name"), format!("`{name}` is used twice")))
        }
        None => Ok(()),
    }
}

fn check_matrix(
    setting: &str,
    matrix: &[Vec<f32>],
    pieces: &[&str],
    columns: (usize, &str),
) -> Result<(), Error> {
    if matrix.len() != pieces.len() {
        let cause = format!("it has {} rows, but there are {} pieces", matrix.len(), pieces.len());
        return Err(Error::invalid(setting, cause));
    }
    matrix.iter().zip(pieces).enumerate().try_for_each(|(index, (row, name))| {
        let (setting, subject) = (format!("{setting}[{index}]"), format!("the row of `{name}`"));
        check_row(&setting, subject, row, columns)
    })
}

fn check_row(
    setting: &str,
    subject: impl Display,
    row: &[f32],
    (count, things): (usize, &str),
) -> Result<(), Error> {
    let cause = if row.len() != count {
        format!("{subject} has {} weights, but there are {count} {things}", row.len())
    } else if row.iter().all(|&weight| weight == 0.0) {
        format!("{subject} is all zeros: at least one weight must be above 0")
    } else {
        return Ok(());
    };
    Err(Error::invalid(setting, cause))
}
