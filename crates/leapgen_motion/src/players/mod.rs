//! Simulated players, which see a level, react late and mistime their presses.
//!
//! They are models, and have not been calibrated against people. That a player's timing is off by
//! a Gaussian follows Isaksen, Gopstein and Nealen, "Exploring Game Space Using Survival Analysis" (2015).

mod bot;
mod choice;
mod detour;
mod flight;
mod hands;
mod intention;
mod life;
mod navigator;
pub(crate) mod observer;
pub(crate) mod pilot;
mod route;
mod trial;

use std::sync::Arc;

use leapgen_core::{Chunk, DVec2, Error, ItemKind, seeded};

use crate::{Controller, Frontier, Level, Run, Scene};
use life::{End, Life};
use route::Route;

/// What lies more seconds ahead than this is judged again on the way.
const FURTHEST_JUDGED: f32 = 1.0;

/// How well a simulated player plays.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Skill {
    /// What it is called in reports.
    pub name: &'static str,
    /// The seconds from a mistake until it can be put right.
    pub reaction: f32,
    /// The standard deviation of the moment of a press or a release, in seconds.
    pub spread: f32,
    /// That of its judgment of when something will happen, as a share of the time until then.
    pub judgment: f32,
}

impl Skill {
    /// Slow and rough.
    pub const NOVICE: Self = Self { name: "novice", reaction: 0.38, spread: 0.06, judgment: 0.15 };
    /// The one that a plan's `deaths` speak of.
    pub const AVERAGE: Self =
        Self { name: "average", reaction: 0.28, spread: 0.045, judgment: 0.1 };
    /// Quick and exact.
    pub const EXPERT: Self = Self { name: "expert", reaction: 0.19, spread: 0.03, judgment: 0.05 };
    /// The three, from the worst to the best.
    pub const ALL: [Self; 3] = [Self::NOVICE, Self::AVERAGE, Self::EXPERT];

    /// The standard deviation of a press for a move that ends this many seconds later.
    fn spread_for(self, seconds: f32) -> f32 {
        libm::hypotf(self.spread, self.judgment * seconds.min(FURTHEST_JUDGED))
    }
}

/// One player's way through a level, over all its lives.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outing {
    /// Whether it got to the end.
    pub finished: bool,
    /// How long it played, in seconds.
    pub seconds: f64,
    /// How far along the level it got, in tiles.
    pub tiles: f64,
    /// Where the body's centre was at each death. A fall ends below the level.
    pub deaths: Vec<DVec2>,
    /// Where it found no way on, and gave up a life. That may be the model's fault, or the level's.
    pub stuck: Vec<DVec2>,
}

impl Outing {
    /// Whether it finished with at most this many lives.
    pub fn finished_within(&self, lives: usize) -> bool {
        self.finished && self.deaths.len() + self.stuck.len() < lives
    }
}

/// A proven level, ready to be played by simulated players.
///
/// ```
/// use leapgen_motion::players::{Playtest, Skill};
/// use leapgen_motion::{Level, finish};
///
/// fn deaths(level: &Level) -> Result<usize, leapgen_core::Error> {
///     let playtest = finish(Playtest::new(level))?;
///     Ok(finish(playtest.play(Skill::AVERAGE, 7)).deaths.len())
/// }
/// ```
pub struct Playtest<'a> {
    controller: &'a dyn Controller,
    chunks: Vec<&'a Chunk>,
    route: Route,
    /// The places on the route at which a life can start, in order.
    respawns: Vec<usize>,
}

impl<'a> Playtest<'a> {
    /// The lives after which a player gives up.
    pub const LIVES: usize = 30;

    /// Learns a level's route. It is an error if the level has no proof.
    pub async fn new(level: &'a Level) -> Result<Self, Error> {
        if level.chunks.is_empty() || !level.is_proven() {
            return Err(Error::invalid("", "a level without a proof has no route to be played"));
        }
        let chunks = level.chunks.iter().map(Arc::as_ref).collect();
        Ok(Self::from_chunk(level.recipe.controller(), chunks, 0).await)
    }

    /// The proven `chunks` from the one at `first` on, among those before it.
    #[doc(hidden)]
    pub async fn from_chunk(
        controller: &'a dyn Controller,
        chunks: Vec<&'a Chunk>,
        first: usize,
    ) -> Self {
        let mut run = Run::resume(chunks[first].start, chunks.iter().copied());
        let mut route = Route::starting(run.state);
        for at in first..chunks.len() {
            route.extend(controller, scene_of(&chunks, at), &mut run, &chunks[at].tape).await;
        }
        route.close();
        let respawns = respawns(&chunks[first..], &route);
        Self { controller, chunks, route, respawns }
    }

    /// Plays to the end, or until it is out of [lives](Self::LIVES). The same seed plays the same.
    pub async fn play(&self, skill: Skill, seed: u64) -> Outing {
        self.play_with(skill, seed, Self::LIVES).await
    }

    pub(crate) async fn play_with(&self, skill: Skill, seed: u64, lives: usize) -> Outing {
        let (mut outing, mut rng, mut furthest) = (Outing::default(), seeded(seed, "player"), 0);
        for _ in 0..lives {
            let from = self.respawns.iter().copied().rfind(|&at| at <= furthest).unwrap_or(0);
            let mut life = Life::new(self, skill, from);
            let end = life.live(&mut rng).await;
            let ticks = life.run.state.tick - self.route.states[from].tick;
            outing.seconds += ticks as f64 / f64::from(self.controller.tick_rate());
            furthest = furthest.max(life.navigator.furthest);
            match end {
                End::Died => outing.deaths.push(life.run.state.position),
                End::Stuck => outing.stuck.push(life.run.state.position),
                End::Finished => {
                    (outing.finished, furthest) = (true, self.route.inputs.len());
                    break;
                }
            }
        }
        outing.tiles = self.route.tiles_up_to(furthest);
        outing
    }

    /// How long the route is along the level, in tiles.
    pub(crate) fn tiles(&self) -> f64 {
        self.route.tiles_up_to(self.route.inputs.len())
    }

    /// What there is to meet about a place on the route.
    fn scene(&self, at: usize) -> Scene<'_> {
        let tick = self.route.states[at].tick;
        let after = self.chunks.partition_point(|chunk| chunk.start.tick <= tick);
        scene_of(&self.chunks, after.saturating_sub(1))
    }
}

/// The chunks among which a replay plays the one at `at`.
fn scene_of<'a>(chunks: &'a [&'a Chunk], at: usize) -> Scene<'a> {
    let near = at.saturating_sub(Frontier::MEMORY)..chunks.len().min(at + 1 + Frontier::MEMORY);
    Scene::new(&chunks[near])
}

/// Where a game puts a character back: by each checkpoint, and by the start of each chunk.
fn respawns(chunks: &[&Chunk], route: &Route) -> Vec<usize> {
    let mut found = Vec::new();
    for (at, chunk) in chunks.iter().enumerate() {
        let flags = chunk.items.iter().filter(|item| item.kind == ItemKind::Checkpoint);
        for place in flags.map(|flag| flag.position).chain([chunk.start.position]) {
            let states = chunks[at.saturating_sub(1)..=at].iter().flat_map(|it| it.respawns());
            // Among things, only the level's own start is sure to be safe.
            let is_safe = at == 0 || chunk.beat == 0 && chunk.things.is_empty();
            let nearest = states.chain(is_safe.then_some(&chunk.start)).min_by(|a, b| {
                a.position.distance_squared(place).total_cmp(&b.position.distance_squared(place))
            });
            found.extend(nearest.map(|state| (state.tick - route.states[0].tick) as usize));
        }
    }
    found.retain(|&at| at < route.inputs.len());
    found.sort_unstable();
    found
}
