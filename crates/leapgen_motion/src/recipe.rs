//! The one way from settings to proven chunks.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use leapgen_core::{Chunk, Error};

use crate::advice::Case;
use crate::guest::{Lacks, Rehearse};
use crate::pending::catch_panic;
use crate::{AnyCharacter, AnyGenerator, Controller, Frontier, Level, Pending, ladder};

/// A generator and a character whose settings are valid. It makes proven levels; clones are cheap.
#[derive(Clone)]
pub struct Recipe(pub(crate) Arc<Parts>);

pub(crate) struct Parts {
    generator: AnyGenerator,
    character: AnyCharacter,
    controller: Arc<dyn Controller>,
    pub(crate) studies: Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>,
    begun: AtomicBool,
    rehearsal: Option<Rehearse>,
}

impl Recipe {
    /// Checks the settings. The error names the first one that is wrong.
    pub fn new(
        generator: impl Into<AnyGenerator>,
        character: impl Into<AnyCharacter>,
    ) -> Result<Self, Error> {
        let (generator, character) = (generator.into(), character.into());
        let controller = catch_panic(|| generator.0.adopt(character.controller()?))?;
        let (studies, begun) = Default::default();
        Ok(Self(Arc::new(Parts {
            generator,
            character,
            controller,
            studies,
            begun,
            rehearsal: None,
        })))
    }

    /// The same settings for a player that a game moves itself, which the character stands in for.
    #[doc(hidden)]
    pub fn for_guest(&self, lacks: Lacks, rehearsal: Option<Rehearse>) -> Result<Self, Error> {
        let (generator, character) = (self.generator().clone(), self.character().clone());
        let own = character.controller()?;
        if !Arc::ptr_eq(&own, &generator.0.wrap(own.clone())) {
            let name = generator.name();
            let cause = format!(
                "`{name}` moves its character by rules of its own, so it cannot take a player that the game moves"
            );
            return Err(Error::invalid("player", cause));
        }
        let (controller, (studies, begun)) = (lacks.taken_from(own), Default::default());
        Ok(Self(Arc::new(Parts { generator, character, controller, studies, begun, rehearsal })))
    }

    /// Like [`new`](Self::new), but an error has [advice](Error::advice) that gives a level with
    /// this seed. Finding it takes some trials, where `new` simulates nothing.
    pub fn new_or_advice(
        generator: impl Into<AnyGenerator>,
        character: impl Into<AnyCharacter>,
        seed: u64,
    ) -> Pending<Self> {
        let (generator, character) = (generator.into(), character.into());
        Pending::new(async move {
            let frontier = &Frontier::new(seed);
            let case = Case { generator: &generator, character: &character, frontier };
            match Self::new(generator.clone(), character.clone()) {
                Err(error) => Err(case.advise(error).await),
                made => made,
            }
        })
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
    ///
    /// Settings are refused at a first chunk or not at all. A later chunk that cannot be made as
    /// asked [gives way](Chunk::gave_way), at worst to a plain one. Only a panic ends a run.
    pub fn next_chunk(&self, frontier: &Frontier) -> Pending<Chunk> {
        let (recipe, frontier) = (self.clone(), frontier.clone());
        Pending::new(async move {
            let (generator, character) = (recipe.generator(), recipe.character());
            match ladder::descend(&recipe, &frontier).await {
                // Advice is found without the game's player, so it says nothing of that.
                Err(error) if error.setting != "player" => {
                    Err(Case { generator, character, frontier: &frontier }.advise(error).await)
                }
                made => made,
            }
        })
    }

    pub(crate) fn rehearsal(&self) -> Option<&Rehearse> {
        self.0.rehearsal.as_ref()
    }

    /// Whether the generator has made any chunk with these settings.
    pub(crate) fn has_begun(&self) -> bool {
        self.0.begun.load(Ordering::Relaxed)
    }

    pub(crate) fn begin(&self) {
        self.0.begun.store(true, Ordering::Relaxed);
    }
}

impl fmt::Debug for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Recipe").field(self.generator()).field(self.character()).finish()
    }
}
