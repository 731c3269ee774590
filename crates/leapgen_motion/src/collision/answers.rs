//! rapier's answers to the moves that it has been asked, kept for when it is asked the same again.
//!
//! A question holds every number that rapier is given, to the bit, so a kept answer is the one that
//! it would give. What is kept therefore changes no result, and each thread can have its own.

use leapgen_core::Vec2;

use crate::Body;
use crate::collision::mover::{LATTICE, Move};
use crate::collision::stage::Seen;

/// The most blocks in a question that is kept.
const MOST_BLOCKS: usize = 2;
/// Five for the body and the move, and four for each block.
const WORDS: usize = 5 + 4 * MOST_BLOCKS;
/// The word that says how far to the side the first block is.
const ACROSS: usize = 5;
/// There are two answers in each row: 0.9 MB in all.
const ROWS: usize = 8192;

/// A question, and then the block that was hit, counted from 1. No question is all zeros.
type Entry = [u32; WORDS + 1];

pub(super) struct Question([u32; WORDS]);

impl Question {
    /// `None` if there are too many blocks. The move must not be a stepping one.
    #[inline(always)]
    pub(super) fn new(
        step: Move,
        body: &Body,
        blocks: impl ExactSizeIterator<Item = Seen>,
    ) -> Option<Self> {
        if blocks.len() > MOST_BLOCKS {
            return None;
        }
        let mut words = [0; WORDS];
        words[0] = (blocks.len() << 1 | step.axis) as u32;
        let bits = |a: Vec2, b: Vec2| [a.x, a.y, b.x, b.y].map(f32::to_bits);
        let lengths = Vec2::new(body.contact.offset, step.distance as f32);
        words[1..ACROSS].copy_from_slice(&bits(body.size, lengths));
        for (index, block) in blocks.enumerate() {
            words[0] |= u32::from(block.slant as u8) << (8 + 8 * index);
            words[ACROSS + 4 * index..][..4].copy_from_slice(&bits(block.offset, block.half));
        }
        Some(Self(words))
    }

    /// The places along one floor get rows side by side, so that they never push each other out.
    #[inline]
    fn row(&self) -> usize {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let term = |word: usize| u64::from(self.0[word]) << (2 * word);
        let sum = (0..WORDS).map(term).sum::<u64>() - term(ACROSS);
        let across = (f32::from_bits(self.0[ACROSS]) * LATTICE as f32) as i32;
        ((sum.wrapping_mul(ODD) >> 40) as usize).wrapping_add(across as usize) % ROWS
    }

    #[inline]
    fn is_in(&self, entry: &Entry) -> bool {
        (0..WORDS).fold(0, |differ, word| differ | self.0[word] ^ entry[word]) == 0
    }
}

pub(super) struct Answers(Vec<Entry>);

impl Default for Answers {
    fn default() -> Self {
        Self(vec![[0; WORDS + 1]; 2 * ROWS])
    }
}

impl Answers {
    /// The block that stops a move: as it was kept, or else as `ask` gives it.
    ///
    /// A new answer takes the second place of its row, and the first once it is asked for again. So
    /// landings, which seldom repeat, do not push out floors.
    #[inline]
    pub(super) fn get(
        &mut self,
        question: &Question,
        ask: impl FnOnce() -> Option<usize>,
    ) -> Option<usize> {
        let row = &mut self.0[2 * question.row()..][..2];
        if !question.is_in(&row[0]) {
            if !question.is_in(&row[1]) {
                let answer = ask();
                row[1][..WORDS].copy_from_slice(&question.0);
                row[1][WORDS] = answer.map_or(0, |block| block as u32 + 1);
                return answer;
            }
            row.swap(0, 1);
        }
        (row[0][WORDS] as usize).checked_sub(1)
    }
}
