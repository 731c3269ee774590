//! One life: choose a move, make it badly, see what came of it, and choose again.

use leapgen_core::{Input, LevelRng, Status};

use super::choice::{Chooser, walk_to};
use super::detour::{self, Detour};
use super::hands::mistime;
use super::trial::{Sight, Step};
use super::{Playtest, Skill};
use crate::shortlist::Shortlist;
use crate::{Run, breathe};

/// It gives up after this many seconds without getting further.
const PERSEVERANCE: f32 = 60.0;
/// Or after this many ways of its own.
const DETOURS: u32 = 10;

/// How long it takes a move to be when it chooses one, in seconds.
const USUAL_MOVE: f32 = 0.6;

/// A bouncer looks for a way of its own after this many bounces that show none.
const BOUNCES: usize = 3;

pub(super) enum End {
    Finished,
    Died,
    Stuck,
}

pub(super) struct Life<'a> {
    playtest: &'a Playtest<'a>,
    skill: Skill,
    pub run: Run,
    /// Where it is on the level's route, or was when it left that.
    at: usize,
    /// The furthest place on the route at which it has stood, and the clock then.
    pub furthest: usize,
    furthest_at: u64,
    /// The detours since then.
    detours: u32,
    /// How often it has stepped aside for the move that it is at.
    adjusted: usize,
}

impl<'a> Life<'a> {
    pub fn new(playtest: &'a Playtest<'a>, skill: Skill, at: usize) -> Self {
        let run = Run::resume(playtest.route.states[at], playtest.chunks.iter().copied());
        let (furthest, furthest_at) = (at, run.state.tick);
        Self { playtest, skill, run, at, furthest, furthest_at, detours: 0, adjusted: 0 }
    }

    pub async fn live(&mut self, rng: &mut LevelRng) -> End {
        let Playtest { controller, route, .. } = self.playtest;
        let (controller, body) = (*controller, controller.body());
        let mut detour: Option<(Detour, usize)> = None;
        loop {
            let scene = self.playtest.scene(self.at);
            let list = Shortlist::new(scene);
            let main = Sight { controller, scene: scene.with_shortlist(&list), route };
            let is_grounded = self.run.state.grounded;
            if let Some((own, at)) = detour.take() {
                let found = if is_grounded {
                    own.route.locate(scene, body, &self.run, at)
                } else {
                    Some(at)
                };
                match found.filter(|&it| at.max(it) < own.route.inputs.len()) {
                    Some(at) => detour = Some((own, at)),
                    None if found.is_some() => self.at = own.joins,
                    None => {}
                }
            }
            let found = match is_grounded && detour.is_none() {
                true => route.locate(scene, body, &self.run, self.at),
                false => Some(self.at),
            };
            self.arrive(found);
            if self.at == route.inputs.len() && !route.has_goal() {
                return End::Finished;
            }
            if self.run.state.tick - self.furthest_at > main.ticks(PERSEVERANCE) as u64 {
                return End::Stuck;
            }
            let (sight, at) = match &detour {
                Some((own, at)) => (Sight { route: &own.route, ..main }, Some(*at)),
                None => (main, found.map(|it| it.min(route.inputs.len() - 1))),
            };
            let (steps, leads_on) = self.choose(sight, at).await;
            if !leads_on && self.detours < DETOURS {
                self.detours += 1;
                let place = (self.at, found.is_some() && detour.is_none());
                if let Some(own) =
                    detour::find(main, &self.run, place, 2.0 * self.skill.spread).await
                {
                    (detour, self.adjusted) = (Some((own, 0)), 0);
                    continue;
                }
            }
            if steps.is_empty() {
                return End::Stuck;
            }
            let at = self.act(sight, &steps, rng).await;
            *detour.as_mut().map_or(&mut self.at, |it| &mut it.1) = at;
            match self.run.state.status {
                Status::Playing => {}
                Status::Finished => return End::Finished,
                _ => return End::Died,
            }
        }
    }

    fn arrive(&mut self, found: Option<usize>) {
        self.at = found.unwrap_or(self.at);
        if self.run.state.grounded && found.is_some_and(|at| at > self.furthest) {
            (self.furthest, self.furthest_at) = (self.at, self.run.state.tick);
            (self.detours, self.adjusted) = (0, 0);
        }
    }

    /// The next steps from a place on a route, and whether to take them without a look for another way.
    async fn choose(&mut self, sight: Sight<'_>, at: Option<usize>) -> (Vec<Step>, bool) {
        let Some(at) = at else { return (Vec::new(), false) };
        let spread = self.skill.spread_for(USUAL_MOVE) * sight.controller.tick_rate() as f32;
        let choice = Chooser::new(sight, &self.run, at, spread).choose().await;
        if choice.leads_on() || !self.run.state.grounded || sight.route.is_restless {
            // Whoever bounces on the spot may only have to wait.
            let is_halted =
                !choice.leads_on() && self.run.state.grounded && sight.scene.is_side_on();
            self.adjusted += usize::from(is_halted);
            let mut steps = sight.holding_on(&self.run, choice.trial.steps);
            if steps.is_empty() {
                steps.push((Input::NONE, sight.route.inputs.len()));
            }
            return (steps, !is_halted || !self.adjusted.is_multiple_of(BOUNCES));
        }
        // It stands where the route does, and then goes back for the route's run-up.
        let start =
            sight.route.stays.get(sight.route.stay_at(at)).map_or(at, |it| it.ticks.start.min(at));
        let run_up = start.max(at.saturating_sub(sight.ticks(1.0)));
        for place in [at, run_up].into_iter().skip(self.adjusted) {
            self.adjusted += 1;
            if let Some(steps) = walk_to(sight, &self.run, place).await {
                return (steps, true);
            }
        }
        (choice.trial.steps, false)
    }

    /// Presses the keys until it lands, or sees what its first press has done. Gives the place on
    /// the route that it means to be at then.
    async fn act(&mut self, sight: Sight<'_>, steps: &[Step], rng: &mut LevelRng) -> usize {
        let Sight { controller, scene, route } = sight;
        let rate = controller.tick_rate();
        let imminent = sight.ticks(2.0 * self.skill.spread_for(USUAL_MOVE));
        let played = mistime(steps, self.run.state.held, (self.skill, rate), rng);
        let first_change = |steps: &[Step]| steps.iter().position(|it| it.0 != self.run.state.held);
        let first = first_change(steps).into_iter().chain(first_change(&played)).min();
        let noticed = first.map_or(played.len(), |first| first + sight.ticks(self.skill.reaction));
        let (last, mut done) = (played[played.len() - 1], 0);
        loop {
            let (before, (input, at)) = (self.run.state, *played.get(done).unwrap_or(&last));
            self.run.step(controller, scene, input);
            done += 1;
            let state = self.run.state;
            // A press that is about to come is past changing.
            let mut coming = played.iter().skip(done).take(imminent);
            let is_overdue = steps.get(done).is_some_and(|it| it.0 != input);
            let is_committed = (state.grounded || is_overdue) && coming.any(|it| it.0 != input);
            let has_landed = state.grounded && (!before.grounded || done >= played.len());
            if state.status != Status::Playing || has_landed || done >= noticed && !is_committed {
                let end = route.inputs.len();
                let is_over =
                    |next: usize| state.grounded || next >= end || !route.states[next].grounded;
                return match played.get(done) {
                    Some(next) => next.1,
                    None if route.cue(at.min(end - 1)) == end
                        && state.grounded
                        && !route.has_goal() =>
                    {
                        end
                    }
                    None if at < end && !route.states[at].grounded && is_over(at + 1) => at + 1,
                    None => at,
                };
            }
            if done.is_multiple_of(32) {
                breathe().await;
            }
        }
    }
}
