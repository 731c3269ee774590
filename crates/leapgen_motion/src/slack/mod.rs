//! The one measure of slack: by how much a jump may be mistimed.

mod played;
mod retry;
mod set_off;

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use leapgen_core::{Chunk, Error, Warning};

use crate::shortlist::Shortlist;
use crate::{Controller, Frontier, Job, Level, Run, Scene, finish};
use played::Jump;
pub(crate) use played::Played;
use set_off::Stretch;

/// The most shifts that are tried. Of more, each that is forgiven stands for the few before it.
const MOST_SHIFTS: usize = 24;

/// The fewest ticks that last `seconds`.
pub(crate) fn ticks(controller: &dyn Controller, seconds: f32) -> usize {
    (seconds * controller.tick_rate() as f32 - 1e-3).ceil().max(0.0) as usize
}

impl Level {
    /// The slack of the route's tightest jump, in seconds and up to `most`, found by playing it.
    ///
    /// A jump has a slack of `s` if each of its presses can come any number of ticks up to `s`
    /// early or late, and the character still gets alive to the floor that the tape lands on, or
    /// further: to one that the route comes to later, or one beyond the landing and no lower. The
    /// rest of the jump's inputs may stay where they are or move with the press, and the next jump
    /// does not help. A bounce or hop needs no press, so it can only be steered late.
    ///
    /// Where things keep a beat, setting off from a rest counts too: the tape, played that much
    /// early or late, must get alive to the floor of the next rest.
    pub fn measure_slack(&self, most: f32) -> f32 {
        let chunks: Vec<&Chunk> = self.chunks.iter().map(Arc::as_ref).collect();
        (0..chunks.len()).fold(most, |least, at| {
            let first = at.saturating_sub(Frontier::MEMORY);
            let near = &chunks[first..chunks.len().min(at + 2)];
            finish(tightest(self.recipe.controller(), near, at - first, 0.0..=least))
        })
    }
}

impl Job {
    /// The slack of the tightest jump of a draft's tape, as [`Level::measure_slack`] defines it.
    ///
    /// Each tick of `seconds` costs about a replay of the tape. The measure stops at its end, and
    /// takes its start on trust: give 0, or what the generator has already made sure of.
    pub async fn measure_slack(&self, draft: &Chunk, seconds: RangeInclusive<f32>) -> f32 {
        let chunks: Vec<&Chunk> = self.behind().chain([draft]).collect();
        tightest(self.controller(), &chunks, chunks.len() - 1, seconds).await
    }

    /// Holds a draft to a generator's settings `slack` and `strict_slack`, and gives it its
    /// `tightest_jump`, up to `slack`. A tighter jump is a warning or, if `strict`, [`Error::unlucky`].
    pub async fn check_slack(
        &self,
        draft: &mut Chunk,
        slack: f32,
        strict: bool,
    ) -> Result<(), Error> {
        if slack <= 0.0 {
            return Ok(());
        }
        let tightest = self.measure_slack(draft, 0.0..=slack).await;
        draft.tightest_jump = Some(tightest);
        if tightest < slack {
            let cause = format!("a jump forgives {tightest:.3} s, not {slack:.3}");
            if strict {
                return Err(Error::unlucky("slack", cause));
            }
            draft.warnings.push(Warning::new("slack", cause + "; strict_slack refuses such jumps"));
        }
        Ok(())
    }
}

/// The least slack of the jumps that start in the tape of `chunks[at]`.
async fn tightest(
    controller: &dyn Controller,
    chunks: &[&Chunk],
    at: usize,
    seconds: RangeInclusive<f32>,
) -> f32 {
    let (least, most) = (ticks(controller, *seconds.start()), ticks(controller, *seconds.end()));
    let own = chunks[at];
    // An early press may fall in the chunk before.
    let previous = chunks[..at].last().and_then(|it| Some((it, it.proof.as_ref()?)));
    let (start, run_up) = match previous.filter(|(_, proof)| proof.end == own.start) {
        Some((previous, proof)) => {
            let landing = proof.landings.iter().rfind(|it| it.tick + most as u64 <= own.start.tick);
            let start = *landing.unwrap_or(&previous.start);
            (start, &previous.tape[(start.tick - previous.start.tick) as usize..])
        }
        None => (own.start, &[][..]),
    };
    let onward = chunks[at..].iter().flat_map(|chunk| chunk.tape.iter());
    let inputs = run_up.iter().chain(onward).copied().collect();
    let run = Run::resume(start, chunks.iter().copied());
    let list = Shortlist::without_pickups(Scene::new(chunks), None);
    let played =
        Played::new(controller, Scene::new(chunks).with_shortlist(&list), run, inputs).await;
    let among = run_up.len()..run_up.len() + own.tape.len();
    let shift = played.first_unforgiven(among, own.beat, least + 1..=most).await;
    shift.map_or(*seconds.end(), |shift| (shift - 1) as f32 / controller.tick_rate() as f32)
}

impl Played<'_> {
    /// The first of `shifts` that is too much for a jump or a setting off at one of these indices.
    pub(crate) async fn first_unforgiven(
        &self,
        among: Range<usize>,
        beat: u32,
        shifts: RangeInclusive<usize>,
    ) -> Option<usize> {
        let jumps = self.jumps(among.clone());
        let stretches = if beat > 0 { self.stretches(among) } else { Vec::new() };
        let (last, stride) = (*shifts.end(), shifts.clone().count().div_ceil(MOST_SHIFTS).max(1));
        // Shift by shift, so that the search stops as soon as the tightest jump is known.
        for first in shifts.step_by(stride) {
            let longest = (first + stride - 1).min(last);
            if self.forgives_all(&jumps, &stretches, longest, beat).await {
                continue;
            }
            for shift in first..longest {
                if !self.forgives_all(&jumps, &stretches, shift, beat).await {
                    return Some(shift);
                }
            }
            return Some(longest);
        }
        None
    }

    async fn forgives_all(
        &self,
        jumps: &[Jump],
        stretches: &[Stretch],
        shift: usize,
        beat: u32,
    ) -> bool {
        let mut forgiven = true;
        for jump in jumps {
            forgiven = forgiven && self.forgives(jump, shift).await;
        }
        for stretch in stretches {
            forgiven = forgiven && self.forgives_setting_off(stretch, shift, beat).await;
        }
        forgiven
    }
}
