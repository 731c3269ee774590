//! Playing a tape to see that it finishes.

use leapgen_core::{Area, Chunk, DVec2, Input, Proof, Status, ThingId, View};

use crate::rests::{check_things, is_safe, rests_in};
use crate::scene::OVERHANG;
use crate::shortlist::Shortlist;
use crate::{Controller, Run, Scene, breathe};

/// Ticks between chances to pause.
const STRIDE: usize = 32;

/// Where and how a tape failed.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "{}{fault} at ({:.1}, {:.1}), on tick {tick} in chunk {chunk}",
    .branch.map(|index| format!("on branch {index}, ")).unwrap_or_default(),
    .position.x,
    .position.y,
)]
#[non_exhaustive]
pub struct ReplayError {
    /// What went wrong.
    pub fault: ReplayFault,
    /// The index of the chunk whose tape it was.
    pub chunk: u32,
    /// The branch whose tape it was, if not the main route's.
    pub branch: Option<usize>,
    /// The level's clock.
    pub tick: u64,
    /// Where the character was.
    pub position: DVec2,
}

/// The ways in which a tape fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReplayFault {
    /// There is no tape to play.
    #[error("there is no tape")]
    NoTape,
    /// The character starts inside something solid.
    #[error("the character starts inside a wall")]
    Buried,
    /// It fell, or touched something deadly.
    #[error("the character died")]
    Died,
    /// The tape ran out before the goal or the chunk's exit.
    #[error("the tape ended short of the goal")]
    Short,
    /// A later chunk got in the way of this one's tape.
    #[error("the next chunk is in the tape's way")]
    Disturbed,
    /// The period of something that moves does not divide the chunk's beat.
    #[error("something that moves is off the beat")]
    OffBeat,
    /// A thing goes more than a tile outside its chunk.
    #[error("a thing leaves its chunk")]
    Stray,
    /// A branch came back without its prize.
    #[error("the tape missed its prize")]
    Missed,
}

fn error(fault: ReplayFault, chunk: &Chunk, run: &Run) -> ReplayError {
    let (tick, position) = (run.state.tick, run.state.position);
    ReplayError { fault, chunk: chunk.index, branch: None, tick, position }
}

pub(crate) async fn play(
    controller: &dyn Controller,
    scene: Scene<'_>,
    run: &mut Run,
    inputs: &[Input],
    mut each_tick: impl FnMut(&Run),
) {
    let list = scene.shortlist.is_none().then(|| Shortlist::new(scene));
    let scene = list.as_ref().map_or(scene, |list| scene.with_shortlist(list));
    for stride in inputs.chunks(STRIDE) {
        for &input in stride {
            if run.state.status != Status::Playing {
                return;
            }
            run.step(controller, scene, input);
            each_tick(run);
        }
        breathe().await;
    }
}

fn judge(run: &Run, arrived: bool) -> Result<(), ReplayFault> {
    match run.state.status {
        Status::Dead => Err(ReplayFault::Died),
        _ if arrived => Ok(()),
        _ => Err(ReplayFault::Short),
    }
}

pub(crate) fn has_collected(scene: Scene<'_>, run: &Run, place: DVec2) -> bool {
    let mut near = scene.items_near(Area { min: place, max: place });
    near.any(|(id, item)| item.position == place && run.used.contains_key(&id))
}

/// Takes `run` through a chunk by its tape, and tries each branch on the way.
/// Gives the path of each branch.
pub(crate) async fn play_chunk(
    controller: &dyn Controller,
    scene: Scene<'_>,
    chunk: &Chunk,
    run: &mut Run,
    mut each_tick: impl FnMut(&Run),
) -> Result<Vec<Vec<DVec2>>, ReplayError> {
    if let Err((fault, place)) = check_things(chunk) {
        return Err(ReplayError { position: place.center(), ..error(fault, chunk, run) });
    }
    if chunk.tape.is_empty() {
        return Err(error(ReplayFault::NoTape, chunk, run));
    }
    let body = controller.body().area(run.state.position);
    if chunk.view == View::Side && body.cells().any(|cell| scene.tile(cell).is_solid()) {
        return Err(error(ReplayFault::Buried, chunk, run));
    }
    let list = Shortlist::new(scene);
    let scene = scene.with_shortlist(&list);
    let mut forks: Vec<_> = chunk.branches.iter().enumerate().collect();
    forks.sort_by_key(|(_, branch)| branch.fork);
    let (mut paths, mut played) = (vec![Vec::new(); forks.len()], 0);
    for (index, branch) in forks {
        let fork = chunk.tape.len().min(branch.fork as usize);
        play(controller, scene, run, &chunk.tape[played..fork], &mut each_tick).await;
        judge(run, true).map_err(|fault| error(fault, chunk, run))?;
        played = fork;
        let mut side = run.clone();
        play(controller, scene, &mut side, &branch.tape, |run| {
            paths[index].push(run.state.position)
        })
        .await;
        let missed = branch.prize.filter(|&at| !has_collected(scene, &side, at));
        judge(&side, side.state.grounded && branch.exit.contains(side.state.position))
            .and(missed.map_or(Ok(()), |_| Err(ReplayFault::Missed)))
            .map_err(|fault| ReplayError { branch: Some(index), ..error(fault, chunk, &side) })?;
    }
    play_chunk_from(controller, scene, chunk, played, run, each_tick).await.map(|()| paths)
}

/// Takes `run` through a chunk by what is left of its tape after `played` ticks.
pub(crate) async fn play_chunk_from(
    controller: &dyn Controller,
    scene: Scene<'_>,
    chunk: &Chunk,
    played: usize,
    run: &mut Run,
    each_tick: impl FnMut(&Run),
) -> Result<(), ReplayError> {
    play(controller, scene, run, chunk.tape.get(played..).unwrap_or_default(), each_tick).await;
    let arrived = match chunk.last {
        true => run.state.status == Status::Finished,
        false => run.state.status == Status::Playing && chunk.exit.contains(run.state.position),
    };
    judge(run, arrived).map_err(|fault| error(fault, chunk, run))
}

/// Replays a chunk's tape from scratch among the chunks `behind` it, and gives it its proof.
pub(crate) async fn prove(
    controller: &dyn Controller,
    behind: &[&Chunk],
    chunk: &mut Chunk,
) -> Result<(), ReplayError> {
    let mut run = Run::resume(chunk.start, behind.iter().copied());
    let mut proof = Proof::default();
    proof.path.reserve(chunk.tape.len());
    let mut reach = Area { min: chunk.start.position, max: chunk.start.position };
    let chunks: Vec<&Chunk> = behind.iter().copied().chain([&*chunk]).collect();
    let (scene, has_rests) = (Scene::new(&chunks), chunk.beat > 0 || !chunk.things.is_empty());
    let (mut states, mut reused) = (vec![chunk.start], Vec::new());
    let paths = play_chunk(controller, scene, chunk, &mut run, |Run { state, used, .. }| {
        proof.path.push(state.position);
        reach = reach.union(&Area { min: state.position, max: state.position });
        if state.ground_ticks == 1 && state.status == Status::Playing {
            proof.landings.push(*state);
        }
        if has_rests {
            states.push(*state);
            let things = used.range(ThingId::Thing { chunk: 0, index: 0 }..);
            reused.extend(things.filter(|it| *it.1 == state.tick).map(|(&id, &tick)| (tick, id)));
        }
    })
    .await?;
    let body = controller.body();
    if has_rests {
        proof.rests = rests_in(scene, body, &states).into_iter().map(|at| states[at]).collect();
        let stands_still = proof.rests.iter().any(|rest| rest.tick > 0);
        if !stands_still {
            proof.rests.extend(proof.landings.iter().filter(|it| is_safe(scene, body, it)));
        }
    }
    proof.reach = body.area(reach.min).union(&body.area(reach.max));
    proof.end = run.state;
    let own = run.used.iter().filter(|(_, tick)| **tick > chunk.start.tick);
    // A thing that comes back may have been used before, too.
    reused.retain(|(tick, id)| run.used.get(id) != Some(tick));
    proof.used = reused.into_iter().chain(own.map(|(&id, &tick)| (tick, id))).collect();
    chunk.proof = Some(proof);
    for (branch, path) in chunk.branches.iter_mut().zip(paths) {
        branch.path = path;
    }
    Ok(())
}

/// Checks that the tapes of the chunks `behind` still end as they did, now that `chunk` is there.
/// Only what came near it is played again.
pub(crate) async fn check_undisturbed(
    controller: &dyn Controller,
    behind: &[&Chunk],
    chunk: &Chunk,
) -> Result<(), ReplayError> {
    let (body, near) = (controller.body(), chunk.area().grown(OVERHANG + 0.25));
    let chunks: Vec<&Chunk> = behind.iter().copied().chain([chunk]).collect();
    let comes_near = |&at: &DVec2| body.area(at).overlaps(&near);
    for &earlier in behind {
        if earlier.branches.iter().any(|branch| branch.path.iter().any(comes_near)) {
            let mut run = Run::resume(earlier.start, behind.iter().copied());
            let played =
                play_chunk(controller, Scene::new(&chunks), earlier, &mut run, |_| {}).await;
            played.map_err(|error| ReplayError { fault: ReplayFault::Disturbed, ..error })?;
        }
        let Some(proof) = earlier.proof.as_ref().filter(|it| it.reach.overlaps(&near)) else {
            continue;
        };
        let Some(first) = proof.path.iter().position(comes_near) else {
            continue;
        };
        let landing =
            proof.landings.iter().rfind(|it| it.tick <= earlier.start.tick + first as u64);
        let mut run = Run::resume(*landing.unwrap_or(&earlier.start), behind.iter().copied());
        let rest = &earlier.tape[(run.state.tick - earlier.start.tick) as usize..];
        play(controller, Scene::new(&chunks), &mut run, rest, |_| {}).await;
        if run.state != proof.end {
            return Err(error(ReplayFault::Disturbed, earlier, &run));
        }
    }
    Ok(())
}
