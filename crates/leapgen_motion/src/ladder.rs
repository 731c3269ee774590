//! What is tried for one chunk, in order: as asked, with fewer extras, easier, and plain.

use std::sync::Arc;

use leapgen_core::{Chunk, Concession, Error, ErrorKind};

use crate::guest::rehearse;
use crate::replay::{check_undisturbed, prove};
use crate::{AnyGenerator, Frontier, Job, Recipe, breathe, heat, plain};

/// How many drafts of a chunk may fail before it gives way.
const ATTEMPTS: u32 = 24;
/// How many drafts each step of giving way gets.
const EASED_ATTEMPTS: u32 = 8;
/// After a plain chunk, only one attempt in so many is made, and fewer after each further one.
/// A generator that stays stuck must not let the player catch up.
const HASTE: usize = 4;

/// The chunk at a frontier. Only a first chunk is refused.
pub(crate) async fn descend(recipe: &Recipe, frontier: &Frontier) -> Result<Chunk, Error> {
    let mut job = Job::new(recipe, frontier.clone());
    let why = match generate(&mut job).await {
        Err(why) if why.kind != ErrorKind::Panicked && job.previous().is_some() => why,
        result => return result.map_err(|why| refusal(why, job.index())),
    };
    // New settings may be joined on to an old run. This is their start, where they can be refused.
    if !recipe.has_begun() {
        let first = generate(&mut Job::new(recipe, Frontier::new(job.seed()))).await;
        first.map_err(|why| refusal(why, 0))?;
    }
    let chunk = async { checked(&job, plain::lay(&job).await?).await.ok() };
    let mut chunk = Arc::new(chunk.await.ok_or_else(|| refusal(why.clone(), job.index()))?);
    // There is nothing left to draw instead, so this one stays even if it is not rehearsed.
    _ = rehearse(&job, &mut chunk).await;
    let mut chunk = Arc::unwrap_or_clone(chunk);
    chunk.give_way(Concession::Plain, &why.setting, &why.cause);
    Ok(chunk)
}

fn refusal(mut error: Error, chunk: u32) -> Error {
    if error.kind == ErrorKind::Unlucky {
        error.kind = ErrorKind::Impossible;
    }
    error.cause = format!("{} (chunk {chunk})", error.cause);
    error
}

/// The generator's chunk, at the first step that has one. The error is why it is not as asked.
async fn generate(job: &mut Job) -> Result<Chunk, Error> {
    let asked = job.recipe.generator().clone();
    let stride = (HASTE * job.behind().rev().take_while(|it| plain::is_ours(it)).count()).max(1);
    let why = match first_sound(job, &asked, (0..ATTEMPTS).step_by(stride)).await {
        Err(why) if matches!(why.kind, ErrorKind::Unlucky | ErrorKind::Impossible) => why,
        result => return heat::meet(job, &asked, result?).await,
    };
    if job.seen().study_failed {
        // A study under eased settings would be kept for the asked ones.
        return Err(why);
    }
    for (done, step) in (0..).zip([Concession::FewerExtras, Concession::Easier]) {
        let Some(eased) = asked.0.concede(step) else { continue };
        job.conceding = true;
        let first = ATTEMPTS + done * EASED_ATTEMPTS;
        match first_sound(job, &eased, (first..first + EASED_ATTEMPTS).step_by(stride)).await {
            Ok(mut chunk) => {
                chunk.give_way(step, &why.setting, &why.cause);
                return Ok(chunk);
            }
            Err(error) if error.kind == ErrorKind::Panicked => return Err(error),
            Err(_) => {}
        }
    }
    Err(why)
}

/// The first of these attempts that is proven, and that another chunk can follow.
pub(crate) async fn first_sound(
    job: &mut Job,
    generator: &AnyGenerator,
    attempts: impl Iterator<Item = u32>,
) -> Result<Chunk, Error> {
    // Asking the generator for the next chunk is dear, so only one draft gets that second chance.
    let mut may_ask = !job.conceding;
    let mut why = Error::unlucky("", "the chunk ends where no other can follow");
    let mut unplayed = None;
    for attempt in attempts {
        job.attempt = attempt;
        match draft(job, generator).await {
            // Drafts may differ only in their looks, and a rehearsal is dear.
            Ok(chunk) if unplayed.as_ref() == Some(&chunk.tape) => {}
            Ok(chunk) => {
                let mut chunk = Arc::new(chunk);
                if leads_on(job, &chunk, &mut may_ask).await {
                    match rehearse(job, &mut chunk).await {
                        Ok(()) => {
                            job.recipe.begin();
                            return Ok(Arc::unwrap_or_clone(chunk));
                        }
                        Err(error) if error.kind == ErrorKind::Unlucky => {
                            (why, unplayed) = (error, Some(chunk.tape.clone()))
                        }
                        Err(error) => return Err(error),
                    }
                }
            }
            Err(error) if error.kind == ErrorKind::Unlucky => why = error,
            Err(error) => return Err(error),
        }
        breathe().await;
    }
    Err(why)
}

/// Whether the level ends with `chunk`, or a plain chunk can follow it, or else the generator's next.
async fn leads_on(job: &Job, chunk: &Arc<Chunk>, may_ask: &mut bool) -> bool {
    let mut next = job.after(chunk.clone());
    if chunk.last || chunk.proof.is_none() || plain::can_start(&next).await {
        return true;
    }
    for attempt in (0..ATTEMPTS).take(if std::mem::take(may_ask) { usize::MAX } else { 0 }) {
        next.attempt = attempt;
        match draft(&next, job.recipe.generator()).await {
            Err(error) if error.kind == ErrorKind::Unlucky => breathe().await,
            result => return result.is_ok(),
        }
    }
    false
}

async fn draft(job: &Job, generator: &AnyGenerator) -> Result<Chunk, Error> {
    let chunk = generator.0.draft(job).await?;
    job.seen().is_last |= chunk.last;
    checked(job, chunk).await
}

/// Joins a draft on to the chunks behind, and proves it.
async fn checked(job: &Job, mut chunk: Chunk) -> Result<Chunk, Error> {
    job.join(&mut chunk);
    chunk.proof = None;
    if job.behind().any(|earlier| earlier.area().overlaps(&chunk.area())) {
        return Err(Error::invalid("", "the generator made a chunk that overlaps an earlier one"));
    }
    if job.recipe.generator().0.wants_proof() {
        let behind: Vec<&Chunk> = job.behind().collect();
        let failed = |fault| Error::unlucky("", format!("the proof failed: {fault}"));
        check_undisturbed(job.controller(), &behind, &chunk).await.map_err(failed)?;
        prove(job.controller(), &behind, &mut chunk).await.map_err(failed)?;
    }
    Ok(chunk)
}
