//! Finding a tape by running the real controller.

mod chunk;
mod compass;
mod errands;
mod floor;
mod moves;
mod search;
mod slack;
mod survey;
mod timing;
mod tree;
mod tries;
mod visited;

use leapgen_core::{Area, DVec2, State, Status, Tape, ThingId};

use crate::shortlist::{Shortlist, forget_pickups};
use crate::{Body, Controller, Platformer, Run, Scene};
use errands::{Leg, Used};
use search::{Quest, Search, Verdict};

pub(crate) use floor::floor_under;
pub use floor::leftmost_start;
pub use survey::{Place, Survey};

/// The seconds of play without progress after which a search ends that walls have made hopeless.
const AT_A_WALL: u64 = 600;
/// The same for a pit.
const AT_A_PIT: u64 = 3000;

/// Searches a side-on scene for inputs that get a character somewhere.
///
/// It knows the controller only by its buttons and by running it. It tries the plainest moves
/// first, so its tapes look like a person's. It waits, rides, climbs, bounces and fetches keys. It never spends
/// a shield, and stomps only an enemy whose kind has a `bounce`.
///
/// ```
/// use leapgen_core::{Area, Chunk, IVec2, Tile};
/// use leapgen_motion::{Controller, Platformer, Run, Scene, Solver, finish, leftmost_start};
///
/// let mut chunk = Chunk::new(IVec2::ZERO, IVec2::new(16, 6));
/// chunk.tiles.fill(IVec2::ZERO, IVec2::new(6, 1), Tile::Solid);
/// chunk.tiles.fill(IVec2::new(10, 0), IVec2::new(6, 2), Tile::Solid);
///
/// let (character, chunks) = (Platformer::default(), [&chunk]);
/// let start = leftmost_start(character.body(), &chunk).unwrap();
/// let exit = Area::of_cells(IVec2::new(15, 0), IVec2::new(1, 6));
/// let solver = Solver::new(&character, Scene::new(&chunks));
/// let tape = finish(solver.route(Run::new(start), exit))?;
/// assert!(tape.iter().any(|input| input.holds(0)));
/// # Ok::<(), leapgen_motion::NoRoute>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Solver<'a> {
    controller: &'a dyn Controller,
    scene: Scene<'a>,
    budget: u64,
    slack: f32,
    strict: bool,
    landing: bool,
    bounds: Option<Area>,
    foresight: f64,
    prize: Option<ThingId>,
    stock: Option<&'a Platformer>,
    watcher: Option<&'a (dyn Fn(&State) + Sync)>,
}

/// Why a [`Solver`] found no route.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "no route: it got as far as ({:.1}, {:.1}), then ran out of {} after {ticks} ticks",
    .nearest.x,
    .nearest.y,
    if *.out_of_budget { "budget" } else { "options" },
)]
#[non_exhaustive]
pub struct NoRoute {
    /// The body's centre where it stood nearest to the exit.
    pub nearest: DVec2,
    /// True if a larger budget may find a route. False if there was nothing left to try.
    pub out_of_budget: bool,
    /// The ticks that were simulated.
    pub ticks: u64,
}

impl<'a> Solver<'a> {
    /// A solver with a budget of a million ticks, which is under a second of work.
    pub fn new(controller: &'a dyn Controller, scene: Scene<'a>) -> Self {
        let (budget, slack, foresight, bounds, watcher) = (1_000_000, 0.0, 3.0, None, None);
        let (strict, landing, prize) = (false, true, None);
        Self {
            controller,
            scene,
            budget,
            slack,
            strict,
            landing,
            bounds,
            foresight,
            prize,
            stock: None,
            watcher,
        }
    }

    /// Gives up after simulating about this many ticks.
    pub fn budget(self, ticks: u64) -> Self {
        Self { budget: ticks, ..self }
    }

    /// Takes only jumps that pass a quick try this many seconds early and late. A few of them
    /// have less slack than that, unless the solver is [`strict`](Self::strict). In a chunk with a
    /// beat, it also keeps that long clear of whatever is deadly or about to vanish.
    pub fn slack(self, seconds: f32) -> Self {
        Self { slack: seconds, ..self }
    }

    /// Whether each jump must have all of the [`slack`](Self::slack), as
    /// [`Level::measure_slack`](crate::Level::measure_slack) defines it. The ticks that this takes
    /// are not counted against the budget.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Whether the character must stand in the exit, as by default, or may fly into it.
    pub fn landing(self, needed: bool) -> Self {
        Self { landing: needed, ..self }
    }

    /// Keeps the whole body inside an area, such as clear of where the next chunk will be.
    pub fn within(self, bounds: Area) -> Self {
        Self { bounds: Some(bounds), ..self }
    }

    /// How far from what is timed it will wait for it, in tiles: by default 3. A lift across a gap
    /// needs more, but more makes a search that fails slower.
    pub fn foresight(self, tiles: f32) -> Self {
        Self { foresight: tiles.into(), ..self }
    }

    /// Shows `watcher` each state that a search comes to alive. It does not change the search.
    pub fn watched_by(self, watcher: &'a (dyn Fn(&State) + Sync)) -> Self {
        Self { watcher: Some(watcher), ..self }
    }

    /// Tells it that its controller is this stock character, with no other contact or rules. It then
    /// gives up early [within](Self::within) bounds that have a pit which no flight can cross.
    #[doc(hidden)]
    pub fn knowing(self, stock: Option<&'a Platformer>) -> Self {
        Self { stock, ..self }
    }

    /// Has the route collect an item on its way.
    pub(crate) fn by_way_of(self, prize: ThingId) -> Self {
        Self { prize: Some(prize), ..self }
    }

    /// A tape of at least one tick that takes `run` to where the body's centre is in `exit`, or
    /// to a [`Goal`](leapgen_core::ItemKind::Goal) there.
    pub async fn route(self, mut run: Run, exit: Area) -> Result<Tape, NoRoute> {
        let list = Shortlist::without_pickups(self.scene, self.prize);
        forget_pickups(self.scene, &mut run, self.prize);
        Solver { scene: self.scene.with_shortlist(&list), ..self }.try_errands(run, exit).await
    }

    async fn try_errands(self, run: Run, exit: Area) -> Result<Tape, NoRoute> {
        let (lists, mut failed) = (self.errands(&run, exit).await, None::<NoRoute>);
        for (index, errands) in lists.iter().enumerate() {
            let left = self.budget.saturating_sub(failed.map_or(0, |it| it.ticks));
            let solver = self.budget(if index + 1 < lists.len() { left - left / 3 } else { left });
            let last = match solver.route_by(run.clone(), errands, exit).await {
                Ok(tape) => return Ok(tape),
                Err(no_route) => no_route,
            };
            failed = Some(failed.map_or(last, |first| NoRoute {
                out_of_budget: first.out_of_budget || last.out_of_budget,
                ticks: first.ticks + last.ticks,
                ..first
            }));
        }
        Err(failed.unwrap_or(NoRoute {
            nearest: run.state.position,
            out_of_budget: false,
            ticks: 0,
        }))
    }

    async fn route_by(self, run: Run, errands: &[ThingId], exit: Area) -> Result<Tape, NoRoute> {
        let (legs, sealed) = self.legs(&run, errands, exit).await;
        let Self { landing, prize, .. } = self;
        let quest = Arrive {
            legs,
            leg: 0,
            prize,
            lacks_prize: false,
            exit,
            landing,
            body: self.controller.body(),
        };
        let is_cut_off = self
            .stock
            .zip(self.bounds)
            .is_some_and(|(stock, bounds)| stock.is_cut_off(self.scene, bounds, &run.state, exit));
        let mut search = Search::new(self, quest, run);
        // No search can succeed, so it only goes on for long enough to say how far one gets.
        let patience = sealed.then_some(AT_A_WALL).or(is_cut_off.then_some(AT_A_PIT));
        patience.inspect(|&seconds| search.give_up_when_stalled(seconds));
        let found = search.finish().await;
        found.map_err(|it| NoRoute { out_of_budget: it.out_of_budget && patience.is_none(), ..it })
    }
}

struct Arrive {
    legs: Vec<Leg>,
    /// The one that the run in hand is on.
    leg: usize,
    prize: Option<ThingId>,
    lacks_prize: bool,
    exit: Area,
    landing: bool,
    body: Body,
}

impl Quest for Arrive {
    const FOOTSTEP: f64 = 0.25;
    const EXPLORES: bool = false;

    fn attend(&mut self, used: &Used) -> u64 {
        let is_done = |leg: &&Leg| leg.fetches.is_some_and(|id| used.contains_key(&id));
        self.leg = self.legs.iter().take_while(is_done).count();
        self.lacks_prize = self.prize.is_some_and(|id| !used.contains_key(&id));
        self.leg as u64
    }

    fn distance(&self, position: DVec2) -> f32 {
        let Leg { compass, beyond, .. } = &self.legs[self.leg];
        compass.distance(position) + beyond
    }

    fn judge(&mut self, state: &State) -> Verdict {
        match state.status {
            Status::Playing if self.lacks_prize => Verdict::Go,
            Status::Playing
                if (state.grounded || !self.landing) && self.exit.contains(state.position) =>
            {
                Verdict::Arrived
            }
            Status::Playing => Verdict::Go,
            Status::Finished if self.body.area(state.position).grown(1.0).overlaps(&self.exit) => {
                Verdict::Arrived
            }
            _ => Verdict::Stop,
        }
    }
}
