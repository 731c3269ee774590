//! Mapping where a character can get to, and where it would be stuck.

use leapgen_core::things::Thing;
use leapgen_core::{Area, DVec2, Input, State, Status, Vec2};

use super::Solver;
use super::floor::floor_under;
use super::search::{Quest, Search, Verdict};
use crate::Run;
use crate::shortlist::{Shortlist, forget_pickups};

/// The seconds of play that are spent on each tile of a floor.
const EFFORT: f64 = 6.0;

/// How many times that effort a floor gets before it is called a trap.
const SECOND_LOOK: f64 = 16.0;

/// How many times that effort a thing gets that moves or blinks, as it can be left at any moment.
const RIDING: f64 = 3.0;

/// How many floors get that second look while the goal has not been reached.
const FRONT: usize = 2;

type Enough<'a> = &'a (dyn Fn(&Place) -> bool + Sync);

/// The floors that a character can get to, and how they connect.
///
/// Every way that it lists was played. It tries plain moves first and stops early, so it may miss
/// a floor that only an intricate move reaches.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Survey {
    /// The floors, in the order in which they were found. The first is the start's.
    pub places: Vec<Place>,
    /// False if the budget ran out first.
    pub complete: bool,
}

/// An unbroken run of floor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Place {
    /// Its top edge: an area with no height, unless it runs over slopes or moves up and down.
    pub floor: Area,
    /// The character at rest on it.
    pub state: State,
    /// The places that one jump or fall from here reaches, as indices into [`Survey::places`].
    pub leads_to: Vec<usize>,
    /// Whether a jump or fall from here can kill.
    pub deadly: bool,
    /// Whether the goal can be reached from here without landing anywhere else.
    pub at_goal: bool,
}

impl Survey {
    /// The places from which the character can neither reach the goal nor die.
    pub fn traps(&self) -> Vec<&Place> {
        let free = self.leading_to(|place| place.deadly || place.at_goal);
        self.places.iter().zip(free).filter(|(_, free)| !free).map(|(place, _)| place).collect()
    }

    /// For each place, whether it is `wanted` or leads, by any number of others, to one that is.
    pub fn leading_to(&self, wanted: impl Fn(&Place) -> bool) -> Vec<bool> {
        let mut leads: Vec<bool> = self.places.iter().map(wanted).collect();
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (index, place) in self.places.iter().enumerate().rev() {
                if !leads[index] && place.leads_to.iter().any(|&to| leads.get(to) == Some(&true)) {
                    (leads[index], grew) = (true, true);
                }
            }
        }
        leads
    }

    /// The places that deserve a second look: traps, and those nearest to a goal that was missed.
    fn doubtful(&self, goal: Option<Area>) -> Vec<usize> {
        let free = self.leading_to(|place| place.deadly || place.at_goal);
        let mut doubtful: Vec<usize> = (0..free.len()).rev().filter(|&it| !free[it]).collect();
        if let Some(goal) = goal.filter(|_| !self.places.iter().any(|place| place.at_goal)) {
            let distance = |&index: &usize| self.places[index].floor.distance(goal.center());
            let mut nearest: Vec<usize> = (0..free.len()).collect();
            nearest.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            doubtful.extend(nearest.into_iter().take(FRONT));
        }
        doubtful
    }

    fn index_of(&mut self, floor: Area, mut state: State) -> usize {
        self.places.iter().position(|place| place.floor == floor).unwrap_or_else(|| {
            (state.velocity, state.held) = (Vec2::ZERO, Input::NONE);
            self.places.push(Place {
                floor,
                state,
                leads_to: Vec::new(),
                deadly: false,
                at_goal: false,
            });
            self.places.len() - 1
        })
    }
}

impl Solver<'_> {
    /// Finds the floors that `run`, which stands on one, can get to, and from which of them it
    /// can die or get its centre into `goal`. It takes about 350 ticks for each tile of floor.
    pub async fn survey(self, run: Run, goal: Area) -> Survey {
        self.survey_until(run, goal, &|_| false).await
    }

    /// The same, but it ends as soon as it has a place that is `enough`.
    #[doc(hidden)]
    pub async fn survey_until(self, mut run: Run, goal: Area, enough: Enough<'_>) -> Survey {
        let list = Shortlist::without_pickups(self.scene, None);
        forget_pickups(self.scene, &mut run, None);
        Solver { scene: self.scene.with_shortlist(&list), ..self }.explore(run, goal, enough).await
    }

    async fn explore(self, run: Run, goal: Area, enough: Enough<'_>) -> Survey {
        let mut survey = Survey::default();
        survey.index_of(floor_under(self.scene, self.controller.body(), &run.state), run.state);
        let (mut efforts, mut budget) = (Vec::new(), self.budget);
        let goal_in_scene = self.scene.chunks().iter().any(|chunk| chunk.area().overlaps(&goal));
        while budget > 0 && !survey.places.iter().any(enough) {
            let (index, effort) = if efforts.len() < survey.places.len() {
                efforts.push(EFFORT);
                (efforts.len() - 1, EFFORT)
            } else {
                let doubtful = survey.doubtful(goal_in_scene.then_some(goal));
                let Some(index) = doubtful.into_iter().find(|&it| efforts[it] == EFFORT) else {
                    survey.complete = true;
                    break;
                };
                efforts[index] *= SECOND_LOOK;
                (index, efforts[index])
            };
            let Place { floor, state, .. } = survey.places[index];
            let rides =
                state.platform.and_then(|id| self.scene.thing(id)).is_some_and(Thing::is_timed);
            let effort = effort * if rides { RIDING } else { 1.0 };
            let ticks = effort * f64::from(self.controller.tick_rate()) * (floor.size().x + 4.0);
            let solver = self.slack(0.0).budget(budget.min(ticks as u64));
            let quest = Explore { solver, goal, enough, survey: &mut survey, index };
            let mut search = Search::new(solver, quest, Run { state, ..run.clone() });
            if rides {
                search.wait_first().await;
            }
            // Exploring never arrives: what it finds goes into the survey.
            search.finish().await.ok();
            budget = budget.saturating_sub(search.ticks);
        }
        survey
    }
}

/// Goes everywhere from one place, and stops wherever it lands on another.
struct Explore<'a, 'b> {
    solver: Solver<'a>,
    goal: Area,
    enough: Enough<'b>,
    survey: &'b mut Survey,
    index: usize,
}

impl Quest for Explore<'_, '_> {
    const FOOTSTEP: f64 = 1.0;
    const EXPLORES: bool = true;

    fn distance(&self, _: DVec2) -> f32 {
        0.0
    }

    fn is_over(&self) -> bool {
        self.survey.places.iter().any(self.enough)
    }

    fn judge(&mut self, state: &State) -> Verdict {
        let (place, body) = (&mut self.survey.places[self.index], self.solver.controller.body());
        place.deadly |= state.status == Status::Dead;
        place.at_goal |= state.status == Status::Finished || self.goal.contains(state.position);
        if state.status != Status::Playing {
            return Verdict::Stop;
        }
        let feet = body.area(state.position).min.with_x(state.position.x);
        // Other floors may lie within the area of one that is not level.
        let walks_on = state.ground_ticks > 1 && state.platform == place.state.platform;
        let is_plain = place.floor.size().y == 0.0 || walks_on;
        if !state.grounded || is_plain && place.floor.grown(0.26).contains(feet) {
            return Verdict::Go;
        }
        let to = self.survey.index_of(floor_under(self.solver.scene, body, state), *state);
        let leads_to = &mut self.survey.places[self.index].leads_to;
        if to == self.index {
            return Verdict::Go;
        }
        if !leads_to.contains(&to) {
            leads_to.push(to);
        }
        Verdict::Stop
    }
}
