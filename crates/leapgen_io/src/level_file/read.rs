//! From JSON to a proven level.

use leapgen_core::{Chunk, Error, Status, Tape, Tunable};
use leapgen_motion::{
    AnyCharacter, AnyGenerator, Contact, Frontier, Generator, Level, Recipe, Run, Scene,
};
use serde::Deserialize;

use super::{FORMAT, LevelFile};
use crate::config::{as_stored, find_generator};
use crate::encoding::decode_text;
use crate::{DrawnLevel, FileError, FileErrorKind};

/// Reads a level that one of `generators` made, for a character of the same type as `character`,
/// and plays its tape on its tiles, platforms and things.
///
/// The error is [`FileErrorKind::Unfinished`] if the file is sound but the tape does not finish.
pub fn read_level(
    file: &str,
    bytes: &[u8],
    generators: &[AnyGenerator],
    character: &AnyCharacter,
) -> Result<Level, FileError> {
    let text = decode_text(file, bytes)?;
    let stored = parse(file, &text)?;
    let refuse = |error: Error| match stored.tile_offset(&text, &error.setting) {
        Some(offset) => FileError::of_setting(file, error).at(&text, offset),
        None => FileError::of_setting(file, error),
    };
    let recipe = stored.recipe(generators, character).map_err(refuse)?;
    let mut chunks = stored.rebuild(recipe.controller().body()).map_err(refuse)?;
    if chunks.iter().map(|chunk| chunk.tape.len()).ne(stored.chunks.iter().map(|it| it.ticks)) {
        share_out(&recipe, &stored.tape, &mut chunks);
    }
    Level::prove(recipe, stored.seed, chunks).map_err(|error| {
        let cause = match stored.tape.is_empty() && !stored.proven {
            true => "the level is raw: it was made without a proof, and has no tape".to_owned(),
            false => format!("the tape does not finish: {error}"),
        };
        FileError::new(FileErrorKind::Unfinished, file, cause)
    })
}

fn parse(file: &str, text: &str) -> Result<LevelFile, FileError> {
    /// Read first, since a newer format may differ in everything else.
    #[derive(Deserialize)]
    struct Header {
        format: u32,
    }
    if !text.trim_start().starts_with('{') {
        return Err(FileError::invalid(file, "this is not a level JSON, which starts with `{`"));
    }
    let broken = |error| FileError::of_json(file, text, &error);
    match serde_json::from_str::<Header>(text).map_err(broken)?.format {
        1..=FORMAT => serde_json::from_str(text).map_err(broken),
        0 => Err(FileError::of_setting(
            file,
            Error::invalid("format", format!("expected 1 to {FORMAT}")),
        )),
        newer => Err(FileError::newer(file, newer, FORMAT)),
    }
}

impl LevelFile {
    /// Where in the text a field such as `tiles[4][3]` is.
    fn tile_offset(&self, text: &str, field: &str) -> Option<usize> {
        let (row, column) = field.strip_prefix("tiles[")?.strip_suffix(']')?.split_once("][")?;
        let row = self.tiles.as_ref()?.get(row.parse::<usize>().ok()?)?;
        Some(text.find(&format!("\"{row}\""))? + 1 + column.parse::<usize>().ok()?)
    }

    fn recipe(&self, generators: &[AnyGenerator], like: &AnyCharacter) -> Result<Recipe, Error> {
        let generator = match self.generator == DrawnLevel::NAME {
            true => DrawnLevel::default().with_value(&self.config).map(AnyGenerator::from),
            false => find_generator(generators, &self.generator)?.with_value(&self.config),
        };
        let character = like.with_value(&self.character).map_err(|it| it.within("character"))?;
        let contact = self
            .contact
            .as_ref()
            .map(|value| Contact::default().with_value(value).map(|it| as_stored(it, value)));
        let contact = contact.transpose().map_err(|error| error.within("contact"))?;
        Recipe::new(generator.map_err(|it| it.within("config"))?, character.with_contact(contact))
    }
}

/// Shares out a tape whose length was edited: each chunk's part ends on reaching its exit.
fn share_out(recipe: &Recipe, tape: &Tape, chunks: &mut [Chunk]) {
    let (mut run, mut rest) = (Run::new(chunks[0].start), &tape[..]);
    for at in 0..chunks.len() {
        let mut ticks = rest.len();
        if at + 1 < chunks.len() {
            let near: Vec<&Chunk> =
                chunks[at.saturating_sub(Frontier::MEMORY)..=at + 1].iter().collect();
            let is_over = |&input| {
                run.step(recipe.controller(), Scene::new(&near), input);
                run.state.status != Status::Playing || chunks[at].exit.contains(run.state.position)
            };
            ticks = rest.iter().position(is_over).map_or(ticks, |last| last + 1);
        }
        let own;
        (own, rest) = rest.split_at(ticks);
        chunks[at].tape = own.to_vec().into();
    }
}
