//! Taking up new settings. The old level runs on until the new one is proven.

use std::collections::VecDeque;
use std::sync::Arc;

use bevy::prelude::*;
use leapgen_core::{Chunk, Concession, DVec2, Error, ErrorKind, Settings};
use leapgen_io::DrawnLevel;
use leapgen_motion::{AnyCharacter, AnyGenerator, Frontier, Recipe, Run, Scene, breathe};

use super::feed::{Feed, Slot, Source};
use super::trash::Trash;
use super::worker::Work;
use super::{Budget, GenerationFailed, LevelStarted, LevelState};
use crate::drawn::Drawing;
use crate::own_player::Cast;
use crate::snapshot::fingerprint;
use crate::{Level, OnChange, Snapshot};

/// All the settings that decide what a level's entities are.
#[derive(Clone, PartialEq)]
pub(super) struct Order {
    generator: AnyGenerator,
    character: AnyCharacter,
    drawing: Option<Drawing>,
    cast: Option<Cast>,
    seed: u64,
    pub(super) restarts: u32,
    /// The bits, so that NaN equals itself and is refused only once.
    tile_size: u32,
    tile_entities: bool,
    /// The other streaming settings need no rebuild, but bad ones are refused like any others.
    streaming: Result<(), Error>,
}

impl Order {
    pub(super) fn rehearses(&self) -> bool {
        self.cast.as_ref().is_some_and(|cast| cast.player.rehearse)
    }
}

/// The first chunks under new settings.
pub(super) struct Rebuilt {
    feed: Feed,
    /// Whether the old chunks before the new ones stay.
    joins: bool,
    from_start: bool,
    /// The snapshot that they were made for.
    restored: Option<Snapshot>,
}

/// Where a level that goes on from the player's place is rebuilt.
struct Here {
    point: DVec2,
    /// The index of the chunk that the player is in.
    index: u32,
    /// The last chunks before that one, if they may stay.
    behind: Vec<Arc<Chunk>>,
    /// A new start a chunk before it.
    afresh: Frontier,
}

impl Here {
    fn new(feed: &Feed, point: DVec2, keep_behind: bool) -> Self {
        let at = feed.nearest(point);
        let before = &feed.slots[at.saturating_sub(1)].chunk;
        let kept = if keep_behind { Frontier::MEMORY } else { 0 };
        let behind =
            feed.slots.range(at.saturating_sub(kept)..at).map(|slot| slot.made.clone()).collect();
        let afresh = Frontier::afresh(feed.seed, before.index, before.tiles.origin());
        Self { point, index: feed.slots[at].chunk.index, behind, afresh }
    }
}

pub(super) fn start(budget: Res<Budget>, mut levels: Query<(&mut Level, &mut LevelState)>) {
    for (mut level, mut state) in &mut levels {
        // Files that are on their way would overwrite a snapshot's settings.
        let waits = state.awaiting_files || state.casting.is_pending();
        let restoring = if waits { None } else { state.restoring.take() };
        if let Some(restoring) = &restoring {
            let restarts = level.restarts.wrapping_add(1);
            restoring.configure(&mut level, &state, restarts);
        }
        let contact = state.contact.or(level.character.contact());
        let order = Order {
            generator: level.generator.clone(),
            character: level.character.clone().with_contact(contact),
            drawing: level
                .drawing
                .clone()
                .filter(|_| level.generator.get::<DrawnLevel>().is_some()),
            cast: state.casting.cast.clone(),
            seed: level.seed,
            restarts: level.restarts,
            tile_size: level.tile_size.to_bits(),
            tile_entities: level.streaming.tile_entities,
            streaming: level.streaming.validate().map_err(|error| error.within("streaming")),
        };
        if order.streaming.is_ok() {
            state.streaming.clone_from(&level.streaming);
        }
        if waits {
            continue;
        }
        // Stored even when equal, so that the next frame's comparison is one of pointers.
        if state.ordered.replace(order.clone()).is_some_and(|ordered| ordered == order) {
            continue;
        }
        (state.rebuild, state.error) = (None, None);
        if state.running.as_ref() != Some(&order) {
            let snapshot = restoring.map(|it| it.snapshot);
            let rehearses = order.rehearses();
            let work = rebuild(&level, &state, order, snapshot);
            state.rebuild = Some(Work::start_for(&budget, rehearses, work));
        }
    }
}

fn rebuild(
    level: &Level,
    state: &LevelState,
    order: Order,
    snapshot: Option<Snapshot>,
) -> impl Future<Output = Result<Rebuilt, Error>> + use<> {
    let fits = |recipe: &Recipe| {
        *recipe.generator() == order.generator && *recipe.character() == order.character
    };
    let stored = level
        .stored
        .clone()
        .filter(|it| it.seed == order.seed && *it.recipe.generator() == order.generator);
    // Reusing the recipe keeps what it has learned of the character.
    let is_for_same_player = state.running.as_ref().is_some_and(|it| it.cast == order.cast);
    let recipe = state.recipe().filter(|recipe| fits(recipe) && is_for_same_player).cloned();
    let start = level.start;
    let stored_fits = stored.as_ref().is_some_and(|stored| fits(&stored.recipe));
    let stored = stored.filter(|stored| {
        stored.recipe.character().clone().with_contact(None)
            == order.character.clone().with_contact(None)
    });
    // A restart needs no new search.
    let is_solved =
        recipe.is_some() && state.running.as_ref().is_some_and(|it| it.drawing == order.drawing);
    let solved = state.feed.as_ref().filter(|_| is_solved).and_then(|it| it.source.stored.clone());
    let here = state.feed.as_ref().zip(state.running.as_ref()).and_then(|(feed, old)| {
        let goes_on = level.on_change == OnChange::FromHereOn
            && stored.is_none()
            && (old.seed, old.restarts, old.generator.name())
                == (order.seed, order.restarts, order.generator.name());
        // What is behind was proven for the old character alone, and could trap a new one.
        let keep_behind = Order { generator: order.generator.clone(), ..old.clone() } == order;
        Some(Here::new(feed, state.focuses.first().filter(|_| goes_on)?.0, keep_behind))
    });
    async move {
        order.streaming?;
        let tile_size = f32::from_bits(order.tile_size);
        if !(tile_size.is_finite() && tile_size > 0.0) {
            return Err(Error::invalid(
                "tile_size",
                format!("{tile_size} is not a number above 0"),
            ));
        }
        let recipe = match recipe {
            Some(recipe) => recipe,
            None => {
                let plain =
                    Recipe::new_or_advice(order.generator, order.character, order.seed).await?;
                order.cast.map_or(Ok(plain.clone()), |cast| cast.recipe(&plain))?
            }
        };
        let stored = match stored {
            Some(stored) if !stored_fits => Some(prove_again(&recipe, &stored)?),
            stored => stored,
        };
        let stored = match (&order.drawing, solved) {
            (Some(_), Some(solved)) => Some(solved),
            (Some(drawing), None) => Some(drawing.prove(&recipe).await?),
            (None, _) => stored.map(|level| level.chunks.into()),
        };
        let source = Source { recipe, stored, tile_entities: order.tile_entities, start };
        let empty = |frontier| Feed::new(source.clone(), order.seed, frontier);
        let rebuilt = |feed, joins, from_start| Rebuilt { feed, joins, from_start, restored: None };
        if let Some(snapshot) = snapshot {
            let feed = grow_again(empty(Frontier::new(order.seed)), &snapshot).await?;
            return Ok(Rebuilt { restored: Some(snapshot), ..rebuilt(feed, false, false) });
        }
        let Some(here) = here else {
            let (first, all) = (source.first(), start.map_or(0, |_| Frontier::MEMORY as u32));
            let frontier = Frontier::afresh(order.seed, first, IVec2::ZERO);
            let feed = fill(empty(frontier), first + all, None).await?;
            return Ok(rebuilt(feed, false, true));
        };
        if still_played(&source.recipe, &here.behind).await {
            let mut joined = Frontier::new(order.seed);
            here.behind.iter().for_each(|chunk| joined.push(chunk.clone()));
            match fill(empty(joined), here.index, Some(here.point)).await {
                Ok(feed)
                    if here.behind.iter().all(|old| walls_agree(old, &feed.slots[0].chunk))
                        && feed.slots[0].chunk.gave_way != Some(Concession::Plain) =>
                {
                    return Ok(rebuilt(feed, true, false));
                }
                Err(error) if error.kind == ErrorKind::Panicked => return Err(error),
                // The new settings do not fit on to the old chunks.
                _ => {}
            }
        }
        let mut feed = fill(empty(here.afresh), here.index, Some(here.point)).await?;
        // A new start part of the way along is not one that the seed alone gives.
        feed.since += 1;
        Ok(rebuilt(feed, false, false))
    }
}

/// Whether the last of these chunks' tapes ends as it did. A generator's settings can change how
/// the character moves, as the hopper's speed does, and the player may be put on that tape.
async fn still_played(recipe: &Recipe, behind: &[Arc<Chunk>]) -> bool {
    let Some((last, proof)) = behind.last().and_then(|it| Some((it, it.proof.as_ref()?))) else {
        return false;
    };
    let chunks: Vec<&Chunk> = behind.iter().map(Arc::as_ref).collect();
    let mut run = Run::resume(last.start, chunks.iter().copied());
    for inputs in last.tape.chunks(32) {
        inputs.iter().for_each(|&input| run.step(recipe.controller(), Scene::new(&chunks), input));
        breathe().await;
    }
    run.state == proof.end
}

/// Side walls reach far above their chunk, so chunks that are stacked must have the same ones.
fn walls_agree(old: &Chunk, new: &Chunk) -> bool {
    let sides = |chunk: &Chunk| (chunk.tiles.size().x, chunk.walls.left, chunk.walls.right);
    old.tiles.origin().x != new.tiles.origin().x || sides(old) == sides(new)
}

/// A stored level whose player has other settings for rapier needs a new proof.
fn prove_again(
    recipe: &Recipe,
    stored: &leapgen_motion::Level,
) -> Result<leapgen_motion::Level, Error> {
    let drafts = stored.chunks.iter().map(|chunk| (**chunk).clone()).collect();
    leapgen_motion::Level::prove(recipe.clone(), stored.seed, drafts).map_err(|fault| {
        Error::impossible(
            "character",
            format!("with the player's KinematicCharacterController, {fault}"),
        )
    })
}

/// Makes the chunks that a snapshot was taken in, from those that it holds.
async fn grow_again(mut feed: Feed, Snapshot(saved): &Snapshot) -> Result<Feed, Error> {
    (feed.first, feed.since) = (saved.first, saved.since);
    for chunk in &saved.chunks {
        let slot = feed.source.plan(chunk.clone(), None).await;
        feed.push(slot);
    }
    let feed = fill(feed, saved.front, None).await?;
    match feed.slot(saved.front).is_some_and(|it| fingerprint(&it.made) == saved.fingerprint) {
        true => Ok(feed),
        false => Err(Error::impossible(
            "snapshot",
            format!(
                "chunk {} is not the one that was saved; the generator, the controller or the \
                 level's file has changed",
                saved.front
            ),
        )),
    }
}

/// Generates through the chunk after `index`, so that play can start at once.
async fn fill(mut feed: Feed, index: u32, near: Option<DVec2>) -> Result<Feed, Error> {
    while feed.slots.is_empty()
        || feed.frontier.index() <= index + 1 && feed.source.has_more(&feed.frontier)
    {
        let slot = feed.source.clone().next(feed.frontier.clone(), near).await?;
        feed.push(slot);
    }
    Ok(feed)
}

pub(super) fn take_in(
    mut commands: Commands,
    mut levels: Query<(Entity, &mut LevelState), With<Level>>,
    mut trash: ResMut<Trash>,
    mut started: MessageWriter<LevelStarted>,
    mut failed: MessageWriter<GenerationFailed>,
) {
    for (level, state) in &mut levels {
        let state = state.into_inner();
        let mut error = None;
        if let Some(feed) = &mut state.feed {
            match Work::take(&mut feed.next) {
                Some(Ok(slot)) => feed.push(slot),
                Some(Err(cause)) => (feed.failed, error) = (true, Some(cause)),
                None => {}
            }
        }
        match Work::take(&mut state.rebuild) {
            Some(Ok(rebuilt)) => {
                started.write(LevelStarted { level, from_start: rebuilt.from_start });
                for slot in swap(state, rebuilt) {
                    trash.discard_stale(&mut commands, level, slot);
                }
                error = None;
            }
            Some(Err(cause)) => error = Some(cause),
            None => {}
        }
        if let Some(error) = error {
            warn!("level {level}: {error}");
            state.error = Some(error.clone());
            failed.write(GenerationFailed { level, error });
        }
    }
}

/// Puts the new chunks in, and gives the old ones that they replace.
fn swap(
    state: &mut LevelState,
    Rebuilt { mut feed, joins, restored, .. }: Rebuilt,
) -> VecDeque<Slot> {
    let (mut old, began, edits) =
        state.feed.take().map(|old| (old.slots, old.first, old.edits)).unwrap_or_default();
    if joins {
        feed.first = began;
    }
    let first = feed.slots[0].chunk.index;
    // A slow rebuild can find that the chunks it joins on to have been forgotten.
    let kept = old.iter().position(|slot| joins && slot.chunk.index == first).unwrap_or(0);
    let stale = old.split_off(kept);
    state.used.retain(|id, _| kept > 0 && id.chunk() < first);
    feed.edits.extend(edits.into_iter().filter(|(edit, _)| kept > 0 && edit.0 < first));
    state.restored = restored;
    old.append(&mut feed.slots);
    feed.slots = old;
    state.running.clone_from(&state.ordered);
    state.space.tile_size =
        state.running.as_ref().map_or(1.0, |order| f32::from_bits(order.tile_size));
    state.clock.set(feed.start().tick);
    (state.feed, state.error, state.ready) = (Some(feed), None, false);
    stale
}
