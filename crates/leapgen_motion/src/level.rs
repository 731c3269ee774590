//! A level that is all there.

use std::sync::Arc;

use leapgen_core::{Area, Chunk, Input, State, Warnings};

use crate::replay::{play_chunk, prove};
use crate::{Frontier, Recipe, ReplayError, Run, Scene, finish};

/// A run of chunks, with the settings and the seed that made them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Level {
    /// The generator and the character.
    pub recipe: Recipe,
    /// The seed.
    pub seed: u64,
    /// The chunks, in order.
    pub chunks: Vec<Arc<Chunk>>,
}

impl Level {
    /// A level of chunks from elsewhere, such as a file, if its tapes finish it.
    ///
    /// Only the first chunk's `start` is read. The chunks are numbered from 0 and given their proofs.
    pub fn prove(recipe: Recipe, seed: u64, drafts: Vec<Chunk>) -> Result<Self, ReplayError> {
        let mut chunks: Vec<Arc<Chunk>> = Vec::new();
        for (index, mut chunk) in (0..).zip(drafts) {
            chunk.index = index;
            if let Some(proof) = chunks.last().and_then(|previous| previous.proof.as_ref()) {
                chunk.start = proof.end;
            }
            let behind = &chunks[chunks.len().saturating_sub(Frontier::MEMORY)..];
            let behind: Vec<&Chunk> = behind.iter().map(Arc::as_ref).collect();
            finish(prove(recipe.controller(), &behind, &mut chunk))?;
            chunks.push(Arc::new(chunk));
        }
        let level = Self { recipe, seed, chunks };
        level.replay()?;
        Ok(level)
    }

    /// A level of chunks from elsewhere that has no proof, to look at only.
    pub fn unproven(recipe: Recipe, seed: u64, drafts: Vec<Chunk>) -> Self {
        let strip = |mut chunk: Chunk| {
            chunk.proof = None;
            Arc::new(chunk)
        };
        Self { recipe, seed, chunks: drafts.into_iter().map(strip).collect() }
    }

    /// Whether every chunk has a proof.
    pub fn is_proven(&self) -> bool {
        self.chunks.iter().all(|chunk| chunk.proof.is_some())
    }

    /// The rectangle that holds every chunk.
    pub fn area(&self) -> Area {
        self.chunks.iter().map(|chunk| chunk.area()).reduce(|a, b| a.union(&b)).unwrap_or_default()
    }

    /// The inputs from the start to the end.
    pub fn tape(&self) -> impl Iterator<Item = Input> + '_ {
        self.chunks.iter().flat_map(|chunk| chunk.tape.iter().copied())
    }

    /// The least time, in seconds, by which any jump may come early or late, where that is measured.
    pub fn tightest_jump(&self) -> Option<f32> {
        self.chunks.iter().filter_map(|chunk| chunk.tightest_jump).reduce(f32::min)
    }

    /// Where it is not as it was asked to be.
    pub fn warnings(&self) -> Warnings {
        self.chunks.iter().map(Arc::as_ref).collect()
    }

    /// Plays the whole tape from scratch, and every branch. It trusts nothing that the proofs
    /// say. Gives the state at the end.
    pub fn replay(&self) -> Result<State, ReplayError> {
        let chunks: Vec<&Chunk> = self.chunks.iter().map(Arc::as_ref).collect();
        let mut run = Run::new(chunks.first().map(|first| first.start).unwrap_or_default());
        for (at, chunk) in chunks.iter().enumerate() {
            let near =
                at.saturating_sub(Frontier::MEMORY)..chunks.len().min(at + 1 + Frontier::MEMORY);
            let scene = Scene::new(&chunks[near]);
            finish(play_chunk(self.recipe.controller(), scene, chunk, &mut run, |_| {}))?;
        }
        Ok(run.state)
    }
}
