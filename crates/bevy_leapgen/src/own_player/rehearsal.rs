//! Having the game's player play a chunk, before anyone else does.

use std::sync::Arc;

use bevy::log::debug;
use leapgen_core::{Chunk, Error, State, Status};
use leapgen_motion::guest::{Rehearse, fresh_starts};
use leapgen_motion::{Pending, Recipe};

use super::Cast;
use super::studio::Studio;
use crate::Autopilot;

/// The player gets this many times as long as the proof took, and these seconds more.
const PATIENCE: (u64, u64) = (3, 20);
/// So many drafts of a chunk are also thrown away for a close call, which another run may not survive.
const FUSSY: u32 = 8;

pub(super) fn of(cast: Cast) -> Rehearse {
    Arc::new(move |recipe, chunks, failed| {
        Pending::new(rehearse(cast.clone(), recipe, chunks, failed < FUSSY))
    })
}

async fn rehearse(
    cast: Cast,
    recipe: Recipe,
    chunks: Vec<Arc<Chunk>>,
    is_fussy: bool,
) -> Result<(), Error> {
    let starts = {
        let chunks: Vec<&Chunk> = chunks.iter().map(Arc::as_ref).collect();
        fresh_starts(recipe.controller(), &chunks)
    };
    let mut outcome = Ok(());
    for (at, &start) in starts.iter().enumerate() {
        let Some((reached, error)) = play(&cast, &recipe, &chunks, start, is_fussy).await? else {
            return Ok(());
        };
        outcome = Err(error);
        // What goes wrong before the next start is not this chunk's fault, and no other would mend it.
        if starts.get(at + 1).is_none_or(|next| reached >= next.tick) {
            break;
        }
    }
    outcome
}

/// Plays from `start` to the end. If that fails, gives the tick of the proof that it got to, and why.
async fn play(
    cast: &Cast,
    recipe: &Recipe,
    chunks: &[Arc<Chunk>],
    start: State,
    is_fussy: bool,
) -> Result<Option<(u64, Error)>, Error> {
    let mut studio = Studio::open(&cast.player, cast.fit.physique.tile_size).await?;
    studio.player()?.insert(Autopilot);
    studio.show((cast, recipe.character()), chunks.to_vec(), start).await?;
    let end = chunks.last().map_or(0, |it| it.start.tick + it.tape.len() as u64);
    let (rate, own_rate) = (u64::from(recipe.controller().tick_rate()), u64::from(studio.rate));
    let seconds = PATIENCE.0 * end.saturating_sub(start.tick) / rate + PATIENCE.1;
    let (mut how, mut reached) = ("ran out of time", start.tick);
    for _ in 0..seconds * own_rate {
        studio.frame().await?;
        let (status, guest) = (studio.state()?.status, studio.guest()?);
        let Some(pilot) = &guest.pilot else { continue };
        reached = pilot.reached();
        match status {
            _ if is_fussy && pilot.close_calls() > 0 => how = "came within a hair of dying",
            Status::Finished => return Ok(None),
            Status::Dead => how = "died",
            _ if pilot.has_arrived() => return Ok(None),
            _ if pilot.is_stuck() => how = "found no way on",
            _ => continue,
        }
        break;
    }
    let place = studio.state()?.position;
    let cause = format!("in a rehearsal it {how} at ({:.1}, {:.1})", place.x, place.y);
    debug!("chunk {}: {cause}", chunks.last().map_or(0, |it| it.index));
    Ok(Some((reached, Error::unlucky("player", cause))))
}
