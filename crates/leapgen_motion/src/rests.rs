//! Time is fair: all that moves repeats on a beat, and the tape sets off from rests.

use leapgen_core::things::Role;
use leapgen_core::{Area, Chunk, Input, State, Status, Vec2};

use crate::figure::Figure;
use crate::replay::{play, play_chunk_from};
use crate::scene::OVERHANG;
use crate::{Body, Frontier, Level, ReplayError, ReplayFault, Run, Scene, finish};

/// Checks that a chunk's things stay with it, and that it keeps its beat.
pub(crate) fn check_things(chunk: &Chunk) -> Result<(), (ReplayFault, Area)> {
    let room = chunk.area().grown(OVERHANG);
    let strays = |sweep: &Area| !(room.contains(sweep.min) && room.contains(sweep.max));
    if let Some(sweep) = chunk.things.iter().map(|thing| thing.sweep()).find(strays) {
        return Err((ReplayFault::Stray, sweep));
    }
    let off_beat = |it: &Figure| it.period() > 0 && !chunk.beat.is_multiple_of(it.period());
    match Figure::all_in(chunk).find(off_beat) {
        Some(figure) => Err((ReplayFault::OffBeat, figure.sweep())),
        None => Ok(()),
    }
}

/// Whether a character in `state` can stay for ever: its floor lasts, and nothing comes its way.
pub(crate) fn is_safe(scene: Scene<'_>, body: Body, state: &State) -> bool {
    let lasts = |floor: Figure| {
        floor.period() == 0 && !floor.crumbles() && floor.role() != Some(Role::Spring)
    };
    let area = body.area(state.position);
    let disturbs = |figure: Figure| {
        let moves_it = figure.thing().is_some_and(|it| it.is_timed() || it.role == Role::Carrier);
        (moves_it || figure.role().is_some_and(Role::is_deadly)) && figure.sweep().overlaps(&area)
    };
    state.grounded
        && state.status == Status::Playing
        && state.platform.and_then(|id| scene.figure(id)).is_none_or(lasts)
        && !scene.chunks_at(area).flat_map(Figure::all_in).any(disturbs)
}

/// The places in `states`, which follow each other, at which a safe standstill ends.
pub(crate) fn rests_in(scene: Scene<'_>, body: Body, states: &[State]) -> Vec<usize> {
    let is_still = |at: usize| match at {
        0 => states[0].tick == 0 && states[0].velocity == Vec2::ZERO,
        _ => states.get(at).is_some_and(|state| state.is_still_since(&states[at - 1])),
    };
    let rests = (0..states.len()).filter(|&at| is_still(at) && !is_still(at + 1));
    rests.filter(|&at| is_safe(scene, body, &states[at])).collect()
}

impl Level {
    /// Comes to one of the proofs' [rests](leapgen_core::Proof::rests) `late` ticks late, waits there
    /// for the same tick of the beat, and plays the rest of the tape. Gives the state at the end.
    ///
    /// It speaks only for a character that can stand still. A jumper or a hopper cannot wait for one
    /// tick, so their generators leave a way on from every tick instead, which is not the tape's.
    pub fn replay_from_rest(&self, rest: &State, late: u32) -> Result<State, ReplayError> {
        let chunks: Vec<&Chunk> = self.chunks.iter().map(AsRef::as_ref).collect();
        let first = chunks.iter().rposition(|it| it.start.tick <= rest.tick).unwrap_or(0);
        let mut run = Run::resume(*rest, chunks.iter().copied());
        run.state.tick += u64::from(late);
        for (at, chunk) in chunks.iter().enumerate().skip(first) {
            let near =
                at.saturating_sub(Frontier::MEMORY)..chunks.len().min(at + 1 + Frontier::MEMORY);
            let (controller, scene) = (self.recipe.controller(), Scene::new(&chunks[near]));
            if at == first {
                let beat = chunks[first..].iter().map(|it| it.beat).fold(1, u32::max);
                let wait = vec![Input::NONE; ((beat - late % beat) % beat) as usize];
                finish(play(controller, scene, &mut run, &wait, |_| {}));
            }
            let done = rest.tick.saturating_sub(chunk.start.tick) as usize;
            finish(play_chunk_from(controller, scene, chunk, done, &mut run, |_| {}))?;
        }
        Ok(run.state)
    }
}
