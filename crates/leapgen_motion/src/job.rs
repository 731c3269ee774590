//! What a generator is given to draft one chunk.

use std::any::{Any, TypeId};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use leapgen_core::plan::{Plan, Script};
use leapgen_core::things::Things;
use leapgen_core::{Chunk, Error, IVec2, LevelRng, mix_seed, seeded};

use crate::{Controller, Kinds, Recipe, Run};

/// The growing end of a level: all that is needed to make its next chunk.
#[derive(Clone, Debug)]
pub struct Frontier {
    seed: u64,
    index: u32,
    origin: IVec2,
    pub(crate) behind: Vec<Arc<Chunk>>,
}

impl Frontier {
    /// How many chunks before its own a tape is proven among, and a generator can see.
    pub const MEMORY: usize = 4;

    /// The start of the level that has this seed.
    pub fn new(seed: u64) -> Self {
        Self::afresh(seed, 0, IVec2::ZERO)
    }

    /// A new start part of the way along: the next chunk is a first one, but has this index and
    /// origin, and so the difficulty of that distance.
    pub fn afresh(seed: u64, index: u32, origin: IVec2) -> Self {
        Self { seed, index, origin, behind: Vec::new() }
    }

    /// Moves on past a chunk.
    pub fn push(&mut self, chunk: Arc<Chunk>) {
        self.index = chunk.index.saturating_add(1);
        if self.behind.len() == Self::MEMORY {
            self.behind.remove(0);
        }
        self.behind.push(chunk);
    }

    /// The index of the next chunk.
    pub fn index(&self) -> u32 {
        self.index
    }

    /// Whether the level has had its last chunk.
    pub fn is_end(&self) -> bool {
        self.behind.last().is_some_and(|chunk| chunk.last)
    }
}

/// What a [`Generator`](crate::Generator) is given to draft one chunk.
pub struct Job {
    pub(crate) recipe: Recipe,
    pub(crate) frontier: Frontier,
    pub(crate) attempt: u32,
    /// Whether the settings in hand are eased ones.
    pub(crate) conceding: bool,
    /// What the plan's intensities are multiplied by, to meet its `deaths`.
    pub(crate) heat: f32,
    seen: Mutex<Seen>,
}

/// What the drafts so far have shown of the generator, also those that failed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seen {
    /// In which it joins chunks on, or zero.
    pub direction: IVec2,
    /// Whether this chunk is meant to end the level.
    pub is_last: bool,
    pub study_failed: bool,
}

impl Job {
    pub(crate) fn new(recipe: &Recipe, frontier: Frontier) -> Self {
        Self {
            recipe: recipe.clone(),
            frontier,
            attempt: 0,
            conceding: false,
            heat: 1.0,
            seen: Mutex::default(),
        }
    }

    /// The job that would follow if `chunk` were kept.
    pub(crate) fn after(&self, chunk: Arc<Chunk>) -> Self {
        let mut next = Self::new(&self.recipe, self.frontier.clone());
        next.frontier.push(chunk);
        next.seen().direction = self.seen().direction;
        next
    }

    pub(crate) fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The level's seed.
    pub fn seed(&self) -> u64 {
        self.frontier.seed
    }

    /// The index of the chunk.
    pub fn index(&self) -> u32 {
        self.frontier.index
    }

    /// How many drafts of this chunk have failed. Play safer as it grows.
    pub fn attempt(&self) -> u32 {
        self.attempt
    }

    /// Whether this chunk is giving way, or one of the last few did. Cut long searches short then,
    /// so that the player does not catch up.
    pub fn in_haste(&self) -> bool {
        self.conceding || self.behind().any(|chunk| chunk.gave_way.is_some())
    }

    /// Random numbers for one purpose, which differ with the seed, the chunk and the attempt.
    pub fn rng(&self, purpose: &str) -> LevelRng {
        let salt = u64::from(self.attempt) << 32 | u64::from(self.index());
        seeded(mix_seed(self.seed(), salt), purpose)
    }

    /// The stages of `plan` over `span`, in tiles along the level. A level that `has_goal` is all of
    /// `span`. `kinds` must have been tried with the [plan's](Plan::kinds).
    ///
    /// An intensity may be well over 1 where the plan asks for many `deaths`.
    pub fn script(
        &self,
        plan: &Plan,
        (things, kinds): (&Things, &Kinds),
        span: Range<f64>,
        has_goal: bool,
    ) -> Script {
        let is_usable = |name: &str| kinds.get(name).is_some();
        Script::new(plan, (things, is_usable), self.seed(), span, has_goal).heated(self.heat)
    }

    /// The controller that must be able to finish the chunk.
    pub fn controller(&self) -> &dyn Controller {
        self.recipe.controller()
    }

    /// The chunk before this one. `None` asks for a first chunk, with a place to start, even
    /// when the index is not 0.
    pub fn previous(&self) -> Option<&Chunk> {
        self.behind().next_back()
    }

    /// The last few chunks, oldest first.
    pub fn behind(&self) -> impl DoubleEndedIterator<Item = &Chunk> {
        self.frontier.behind.iter().map(Arc::as_ref)
    }

    /// An empty chunk of `size` cells that joins the one before: on its right for the `direction`
    /// [`IVec2::X`], on top of it for [`IVec2::Y`]. It has its index, and unless it is a first
    /// chunk, its `start`. Its origin tells the distance for curves.
    pub fn blank(&self, size: IVec2, direction: IVec2) -> Chunk {
        let origin = self.previous().map_or(self.frontier.origin, |previous| {
            let step = IVec2::select(direction.cmplt(IVec2::ZERO), size, previous.tiles.size());
            previous.tiles.origin() + step * direction
        });
        self.seen().direction = direction;
        let mut chunk = Chunk::new(origin, size);
        self.join(&mut chunk);
        chunk
    }

    /// A run at the start of `chunk`, with what the chunks behind have used.
    pub fn run(&self, chunk: &Chunk) -> Run {
        Run::resume(chunk.start, self.behind())
    }

    /// Works out a `T` once for these settings and this character, and keeps it for every chunk
    /// and seed. Use it to learn what the character can do.
    pub async fn study<T: Any + Send + Sync>(
        &self,
        work: impl Future<Output = Result<T, Error>>,
    ) -> Result<Arc<T>, Error> {
        let studies = || self.recipe.0.studies.lock().unwrap_or_else(PoisonError::into_inner);
        let known = studies().get(&TypeId::of::<T>()).cloned();
        if let Some(known) = known.and_then(|known| known.downcast().ok()) {
            return Ok(known);
        }
        let failed = |_: &Error| self.seen().study_failed = true;
        let learned = Arc::new(work.await.inspect_err(failed)?);
        studies().insert(TypeId::of::<T>(), learned.clone());
        Ok(learned)
    }

    /// Gives a chunk its index, and has its tape start where the one before ends.
    pub(crate) fn join(&self, chunk: &mut Chunk) {
        chunk.index = self.index();
        if let Some(proof) = self.previous().and_then(|previous| previous.proof.as_ref()) {
            chunk.start = proof.end;
        }
    }
}
