//! Keeping track of where a player is on the route, and what it means to do next.

use leapgen_core::Input;

use super::choice::{Chooser, walk_to};
use super::detour::{self, Detour};
use super::trial::{Sight, Step};
use crate::Run;

/// It gives up after this many seconds without getting further.
const PERSEVERANCE: f32 = 60.0;
/// Or after this many ways of its own.
const DETOURS: u32 = 10;

/// A bouncer looks for a way of its own after this many bounces that show none.
const BOUNCES: usize = 3;

/// What a player does next.
pub(super) enum Next {
    /// A move along the route, or along a way of its own.
    Move(Vec<Step>),
    /// A walk to a better place to set off from.
    Aside(Vec<Step>),
    /// It is at the end of a route that has no goal.
    Arrived,
    Stuck,
}

pub(super) struct Navigator {
    /// Where it is on the level's route, or was when it left that.
    pub at: usize,
    /// The way of its own that it is on, and where on that.
    detour: Option<(Detour, usize)>,
    /// The furthest place on the route at which it has stood, and the clock then.
    pub furthest: usize,
    furthest_at: u64,
    /// The detours since then.
    detours: u32,
    /// How often it has stepped aside for the move that it is at.
    adjusted: usize,
    /// How far off it expects the moment of a press to be, and the slack that a detour needs, in seconds.
    spread: f32,
    slack: f32,
}

impl Navigator {
    pub fn new(at: usize, tick: u64, spread: f32, slack: f32) -> Self {
        let (furthest, furthest_at) = (at, tick);
        Self { at, detour: None, furthest, furthest_at, detours: 0, adjusted: 0, spread, slack }
    }

    /// The sight of the way that it is on.
    pub fn sight<'a>(&'a self, main: Sight<'a>) -> Sight<'a> {
        self.detour.as_ref().map_or(main, |(own, _)| Sight { route: &own.route, ..main })
    }

    /// Notes where on that way it means to be.
    pub fn reach(&mut self, at: usize) {
        *self.detour.as_mut().map_or(&mut self.at, |it| &mut it.1) = at;
    }

    pub fn place(&self) -> usize {
        self.detour.as_ref().map_or(self.at, |it| it.1)
    }

    /// The ticks since it last got further.
    pub fn idle(&self, run: &Run) -> usize {
        run.state.tick.saturating_sub(self.furthest_at) as usize
    }

    pub fn is_on_detour(&self) -> bool {
        self.detour.is_some()
    }

    pub async fn next(&mut self, main: Sight<'_>, run: &Run) -> Next {
        loop {
            let found = self.locate(main, run);
            let end = main.route.inputs.len();
            if self.at == end && !main.route.has_goal() {
                return Next::Arrived;
            }
            if self.idle(run) > main.ticks(PERSEVERANCE) {
                return Next::Stuck;
            }
            let detour = self.detour.take();
            let (next, leads_on) = match (&detour, found) {
                (Some((own, at)), _) => {
                    self.choose(Sight { route: &own.route, ..main }, run, *at).await
                }
                (None, Some(at)) => self.choose(main, run, at.min(end - 1)).await,
                (None, None) => (Next::Stuck, false),
            };
            self.detour = detour;
            if !leads_on && self.detours < DETOURS {
                self.detours += 1;
                let place = (self.at, found.is_some() && self.detour.is_none());
                if let Some(own) = detour::find(main, run, place, self.slack).await {
                    (self.detour, self.adjusted) = (Some((own, 0)), 0);
                    continue;
                }
            }
            return next;
        }
    }

    /// Works out where it is. Gives its place on the route, unless it stands off that.
    fn locate(&mut self, main: Sight<'_>, run: &Run) -> Option<usize> {
        let (scene, body, is_grounded) = (main.scene, main.controller.body(), run.state.grounded);
        if let Some((own, at)) = self.detour.take() {
            let found = if is_grounded { own.route.locate(scene, body, run, at) } else { Some(at) };
            match found.filter(|&it| at.max(it) < own.route.inputs.len()) {
                Some(at) => self.detour = Some((own, at)),
                None if found.is_some() => self.at = own.joins,
                None => {}
            }
        }
        let found = match is_grounded && self.detour.is_none() {
            true => main.route.locate(scene, body, run, self.at),
            false => Some(self.at),
        };
        self.at = found.unwrap_or(self.at);
        if is_grounded && found.is_some_and(|at| at > self.furthest) {
            (self.furthest, self.furthest_at) = (self.at, run.state.tick);
            (self.detours, self.adjusted) = (0, 0);
        }
        found
    }

    /// The next steps from a place on a route, and whether to take them without a look for another way.
    async fn choose(&mut self, sight: Sight<'_>, run: &Run, at: usize) -> (Next, bool) {
        let spread = self.spread * sight.controller.tick_rate() as f32;
        let choice = Chooser::new(sight, run, at, spread).choose().await;
        if choice.leads_on() || !run.state.grounded || sight.route.is_restless {
            // Whoever bounces on the spot may only have to wait.
            let is_halted = !choice.leads_on() && run.state.grounded && sight.scene.is_side_on();
            self.adjusted += usize::from(is_halted);
            let mut steps = sight.holding_on(run, choice.trial.steps);
            if steps.is_empty() {
                steps.push((Input::NONE, sight.route.inputs.len()));
            }
            return (Next::Move(steps), !is_halted || !self.adjusted.is_multiple_of(BOUNCES));
        }
        // It stands where the route does, and then goes back for the route's run-up.
        let start =
            sight.route.stays.get(sight.route.stay_at(at)).map_or(at, |it| it.ticks.start.min(at));
        let run_up = start.max(at.saturating_sub(sight.ticks(1.0)));
        for place in [at, run_up].into_iter().skip(self.adjusted) {
            self.adjusted += 1;
            if let Some(steps) = walk_to(sight, run, place).await {
                return (Next::Aside(steps), true);
            }
        }
        let steps = choice.trial.steps;
        (if steps.is_empty() { Next::Stuck } else { Next::Move(steps) }, false)
    }
}
