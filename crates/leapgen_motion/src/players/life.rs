//! One life: choose a move, make it badly, see what came of it, and choose again.

use leapgen_core::{LevelRng, Status};

use super::hands::mistime;
use super::navigator::{Navigator, Next};
use super::trial::{Sight, Step};
use super::{Playtest, Skill};
use crate::shortlist::Shortlist;
use crate::{Run, breathe};

/// How long it takes a move to be when it chooses one, in seconds.
const USUAL_MOVE: f32 = 0.6;

pub(super) enum End {
    Finished,
    Died,
    Stuck,
}

pub(super) struct Life<'a> {
    playtest: &'a Playtest<'a>,
    skill: Skill,
    pub run: Run,
    pub navigator: Navigator,
}

impl<'a> Life<'a> {
    pub fn new(playtest: &'a Playtest<'a>, skill: Skill, at: usize) -> Self {
        let run = Run::resume(playtest.route.states[at], playtest.chunks.iter().copied());
        let (spread, slack) = (skill.spread_for(USUAL_MOVE), 2.0 * skill.spread);
        let navigator = Navigator::new(at, run.state.tick, spread, slack);
        Self { playtest, skill, run, navigator }
    }

    pub async fn live(&mut self, rng: &mut LevelRng) -> End {
        let Playtest { controller, ref route, .. } = *self.playtest;
        loop {
            let scene = self.playtest.scene(self.navigator.at);
            let list = Shortlist::new(scene);
            let scene = scene.with_shortlist(&list);
            let main = Sight { controller, scene, route, toehold: f64::INFINITY };
            let steps = match self.navigator.next(main, &self.run).await {
                Next::Move(steps) | Next::Aside(steps) => steps,
                Next::Arrived => return End::Finished,
                Next::Stuck => return End::Stuck,
            };
            let at =
                act(&mut self.run, (self.navigator.sight(main), self.skill), &steps, rng).await;
            self.navigator.reach(at);
            match self.run.state.status {
                Status::Playing => {}
                Status::Finished => return End::Finished,
                _ => return End::Died,
            }
        }
    }
}

/// Presses the keys until it lands, or sees what its first press has done. Gives the place on
/// the route that it means to be at then.
async fn act(
    run: &mut Run,
    (sight, skill): (Sight<'_>, Skill),
    steps: &[Step],
    rng: &mut LevelRng,
) -> usize {
    let Sight { controller, scene, route, .. } = sight;
    let rate = controller.tick_rate();
    let imminent = sight.ticks(2.0 * skill.spread_for(USUAL_MOVE));
    let played = mistime(steps, run.state.held, (skill, rate), rng);
    let first_change = |steps: &[Step]| steps.iter().position(|it| it.0 != run.state.held);
    let first = first_change(steps).into_iter().chain(first_change(&played)).min();
    let noticed = first.map_or(played.len(), |first| first + sight.ticks(skill.reaction));
    let (last, mut done) = (played[played.len() - 1], 0);
    loop {
        let (before, (input, at)) = (run.state, *played.get(done).unwrap_or(&last));
        run.step(controller, scene, input);
        done += 1;
        let state = run.state;
        // A press that is about to come is past changing.
        let mut coming = played.iter().skip(done).take(imminent);
        let is_overdue = steps.get(done).is_some_and(|it| it.0 != input);
        let is_committed = (state.grounded || is_overdue) && coming.any(|it| it.0 != input);
        let has_landed = state.grounded && (!before.grounded || done >= played.len());
        if state.status != Status::Playing || has_landed || done >= noticed && !is_committed {
            let end = route.inputs.len();
            let is_over = |next: usize| next >= end || !route.states[next].grounded;
            return match played.get(done) {
                Some(next) => next.1,
                None if state.grounded => route.after(at),
                None if at < end && !route.states[at].grounded && is_over(at + 1) => at + 1,
                None => at,
            };
        }
        if done.is_multiple_of(32) {
            breathe().await;
        }
    }
}
