//! The one way from settings to proven chunks.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex};

use leapgen_core::{Chunk, Error, ErrorKind};

use crate::pending::catch_panic;
use crate::replay::{check_undisturbed, prove};
use crate::{AnyCharacter, AnyGenerator, Controller, Frontier, Job, Level, Pending, breathe};

/// How many drafts of one chunk may fail before the settings are blamed.
const ATTEMPTS: u32 = 24;

/// A generator and a character whose settings are valid. It makes proven levels; clones are cheap.
#[derive(Clone)]
pub struct Recipe(pub(crate) Arc<Parts>);

pub(crate) struct Parts {
    generator: AnyGenerator,
    character: AnyCharacter,
    controller: Arc<dyn Controller>,
    pub(crate) studies: Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>,
}

impl Recipe {
    /// Checks the settings. The error names the first one that is wrong.
    pub fn new(
        generator: impl Into<AnyGenerator>,
        character: impl Into<AnyCharacter>,
    ) -> Result<Self, Error> {
        let (generator, character) = (generator.into(), character.into());
        let controller = catch_panic(|| generator.0.adopt(character.controller()?))?;
        Ok(Self(Arc::new(Parts { generator, character, controller, studies: Mutex::default() })))
    }

    /// The generator's settings.
    pub fn generator(&self) -> &AnyGenerator {
        &self.0.generator
    }

    /// The character's settings.
    pub fn character(&self) -> &AnyCharacter {
        &self.0.character
    }

    /// The controller that plays the levels: the character, under the generator's rules.
    pub fn controller(&self) -> &dyn Controller {
        &*self.0.controller
    }

    /// The controller by which another character would play the levels, with no proof that it can.
    pub fn controller_for(&self, character: &AnyCharacter) -> Result<Arc<dyn Controller>, Error> {
        let controller = catch_panic(|| Ok(self.generator().0.wrap(character.controller()?)))?;
        match (controller.tick_rate(), self.controller().tick_rate()) {
            (own, level) if own == level => Ok(controller),
            (own, level) => Err(Error::invalid(
                "character.tick_rate",
                format!("{own} is not the {level} at which the level's clock ticks"),
            )),
        }
    }

    /// The first `chunks` chunks of the level with this seed, or fewer if it ends before.
    pub fn level(&self, seed: u64, chunks: u32) -> Result<Level, Error> {
        let mut frontier = Frontier::new(seed);
        let mut level = Level { recipe: self.clone(), seed, chunks: Vec::new() };
        while frontier.index() < chunks && !frontier.is_end() {
            let chunk = Arc::new(self.next_chunk(&frontier).finish()?);
            frontier.push(chunk.clone());
            level.chunks.push(chunk);
        }
        Ok(level)
    }

    /// The work of making and proving the chunk at a frontier.
    pub fn next_chunk(&self, frontier: &Frontier) -> Pending<Chunk> {
        let mut job = Job { recipe: self.clone(), frontier: frontier.clone(), attempt: 0 };
        Pending::new(async move {
            loop {
                let error = match attempt(&job).await {
                    Err(error) if error.kind == ErrorKind::Unlucky => error,
                    result => return result,
                };
                job.attempt += 1;
                if job.attempt == ATTEMPTS {
                    let cause =
                        format!("{} (chunk {}, {ATTEMPTS} attempts)", error.cause, job.index());
                    return Err(Error::impossible(error.setting, cause));
                }
                breathe().await;
            }
        })
    }
}

async fn attempt(job: &Job) -> Result<Chunk, Error> {
    let generator = &job.recipe.generator().0;
    let mut chunk = generator.draft(job).await?;
    job.join(&mut chunk);
    chunk.proof = None;
    if job.behind().any(|earlier| earlier.area().overlaps(&chunk.area())) {
        return Err(Error::invalid("", "the generator made a chunk that overlaps an earlier one"));
    }
    if generator.wants_proof() {
        let behind: Vec<&Chunk> = job.behind().collect();
        let failed = |fault| Error::unlucky("", format!("the proof failed: {fault}"));
        check_undisturbed(job.controller(), &behind, &chunk).await.map_err(failed)?;
        prove(job.controller(), &behind, &mut chunk).await.map_err(failed)?;
    }
    Ok(chunk)
}

impl fmt::Debug for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Recipe").field(self.generator()).field(self.character()).finish()
    }
}
