//! Playing a level with a player that is only roughly known, by watching it and correcting.

use leapgen_core::{Chunk, Input, State, Status};

use super::intention::Intention;
use super::navigator::{Navigator, Next};
use super::observer::{Likeness, Observer};
use super::route::Route;
use super::trial::Sight;
use crate::shortlist::Shortlist;
use crate::{Controller, Run, Scene, finish};

/// How far off it expects the moment of a press to be, and the slack of its detours, in seconds.
const SPREAD: f32 = 0.02;
const SLACK: f32 = 0.05;
/// How long it lets a player find its feet, in seconds.
const SETTLING: f32 = 0.1;
/// A guest that stays put for this many seconds, where its model goes on, struggles for as long.
const STALL: f32 = 0.08;
/// How far its middle may be past the edge of a floor that it stands on, in tiles. It may be round.
const TOEHOLD: f64 = 0.05;

/// How much worse than nothing a death is, so that it would rather hold back than risk one. After
/// so many seconds of that, it takes the best chance that there is.
const DREAD: f32 = 2.0;
const CAUTION: f32 = 8.0;

/// Gives a guest its inputs. It plans with a model of the guest, along the level's proven route.
pub struct Pilot {
    observer: Observer,
    /// The ticks since it began.
    age: usize,
    /// The tick of the proof at the place where it began.
    start: u64,
    way: Option<Way>,
    plan: Intention,
    is_stuck: bool,
    has_arrived: bool,
    close_calls: u32,
}

/// The route through the chunks with these first and last indices.
struct Way {
    chunks: (u32, u32),
    route: Route,
    navigator: Navigator,
}

impl Pilot {
    /// A pilot for a guest in `state`, near where the proof is at the tick `start`.
    pub fn new(likeness: Likeness, state: State, start: u64) -> Self {
        let (observer, plan) = (Observer::new(likeness, state), Intention::default());
        Self {
            observer,
            age: 0,
            start,
            way: None,
            plan,
            is_stuck: false,
            has_arrived: false,
            close_calls: 0,
        }
    }

    /// Whether it has found no way on.
    pub fn is_stuck(&self) -> bool {
        self.is_stuck
    }

    /// Whether it is at the end of the last chunk, in a level that goes on.
    pub fn has_arrived(&self) -> bool {
        self.has_arrived
    }

    /// How often it has seen that a small error would be deadly, and found nothing better.
    pub fn close_calls(&self) -> u32 {
        self.close_calls
    }

    /// The tick of the proof at the farthest place where the guest has stood.
    pub fn reached(&self) -> u64 {
        self.way.as_ref().map_or(self.start, |way| way.route.states[way.navigator.furthest].tick)
    }

    /// The next input for a guest whose shadow is `seen`, among `chunks` that `proven` has finished.
    pub fn steer(&mut self, proven: &dyn Controller, chunks: &[&Chunk], seen: &Run) -> Input {
        let held = self.observer.sent.back().copied().unwrap_or_default();
        let ticks = seen.state.tick.saturating_sub(self.observer.belief.tick) as usize;
        if ticks == 0 || seen.state.status != Status::Playing {
            return if ticks == 0 { held } else { Input::NONE };
        }
        let (model, scene) = (self.observer.likeness.model.clone(), Scene::new(chunks));
        let run = self.observer.observe(scene, seen, ticks);
        self.age += ticks;
        self.plan.done += ticks;
        let is_settled = self.age as f32 > SETTLING * model.tick_rate() as f32;
        if is_settled && run.state.status == Status::Playing {
            self.follow_route(proven, chunks, &run);
            self.think(scene, &run);
        }
        let step = self.plan.step();
        let input = step.map_or(Input::NONE, |step| step.0);
        self.observer.sent.push_back(input);
        input
    }

    /// Learns the route anew when the chunks have changed, at a moment when no move is under way.
    fn follow_route(&mut self, proven: &dyn Controller, chunks: &[&Chunk], run: &Run) {
        let Some(span) = chunks.first().zip(chunks.last()).map(|it| (it.0.index, it.1.index))
        else {
            return;
        };
        let is_busy = !run.state.grounded || self.plan.is_aside;
        let keeps = |way: &Way| way.chunks == span || is_busy || way.navigator.is_on_detour();
        if self.way.as_ref().is_some_and(keeps) || chunks.iter().any(|it| it.proof.is_none()) {
            return;
        }
        let place = self.place();
        let own = chunks.iter().rposition(|it| it.start.tick <= place).unwrap_or(0);
        let own = &chunks[own.saturating_sub(1)..];
        let mut tape = Run::resume(own[0].start, chunks.iter().copied());
        let mut route = Route::starting(tape.state);
        for chunk in own {
            finish(route.extend(proven, Scene::new(chunks), &mut tape, &chunk.tape));
        }
        route.close();
        let at = place.saturating_sub(own[0].start.tick) as usize;
        let navigator = Navigator::new(at.min(route.inputs.len()), run.state.tick, SPREAD, SLACK);
        (self.way, self.plan) =
            (Some(Way { chunks: span, route, navigator }), Intention::default());
    }

    /// The tick of the proof at the place on the route where the guest is.
    fn place(&self) -> u64 {
        let Some(way) = &self.way else { return self.start };
        let step = self.plan.step();
        way.route.states[step.map_or(way.navigator.at, |it| it.1)].tick
    }

    /// Keeps the plan, corrects it, or makes another.
    fn think(&mut self, scene: Scene<'_>, run: &Run) {
        let (Some(Way { route, navigator, .. }), plan) = (&mut self.way, &mut self.plan) else {
            return;
        };
        let model = &*self.observer.likeness.model;
        let main = Sight { controller: model, scene, route, toehold: TOEHOLD };
        let is_stalled = self.observer.stalled > main.ticks(STALL);
        let is_over = plan.is_over(main, run);
        plan.has_flown |= !run.state.grounded;
        if !(is_stalled || is_over || plan.needs_a_look(main, run)) {
            return;
        }
        let list = Shortlist::new(scene);
        let main = Sight { scene: scene.with_shortlist(&list), ..main };
        if is_stalled {
            let at = plan.step().map_or(navigator.at, |it| it.1);
            // It hops over what has caught its feet, and pulls away from a wall that it hangs on.
            let State { grounded, facing, .. } = run.state;
            let free = if grounded {
                Input::new(facing, 0).with(Input::JUMP, true)
            } else {
                Input::new(-facing, 0)
            };
            let mut steps = vec![(free, at); main.ticks(STALL).max(1)];
            steps.push((Input::new(facing * i8::from(grounded), 0), at));
            // The model does not know that it hangs, and would only steer it back.
            let known = f32::from(grounded);
            (*plan, self.observer.stalled) = (Intention::new(main, run, steps, known), 0);
        } else if is_over {
            if let Some((_, at)) = plan.step() {
                let after = navigator.sight(main).route.after(at);
                navigator.reach(if plan.done < plan.steps.len() { at } else { after });
            }
            let next = finish(navigator.next(main, run));
            self.is_stuck = matches!(next, Next::Stuck);
            self.has_arrived = matches!(next, Next::Arrived);
            *plan = match next {
                Next::Move(mut steps) => {
                    // The shadow may have landed a tick before the guest knows that it has.
                    let (first, at) = steps[0];
                    if plan.has_flown && run.state.pressed(first, Input::JUMP) {
                        steps.insert(0, (first.with(Input::JUMP, false), at));
                    }
                    Intention::new(main, run, steps, 1.0)
                }
                Next::Aside(steps) => Intention::aside(main, run, steps),
                Next::Arrived | Next::Stuck => {
                    let halt = [main.halt(run).0, vec![Input::NONE; main.ticks(0.5)]].concat();
                    let at = navigator.place();
                    Intention::aside(main, run, halt.into_iter().map(|it| (it, at)).collect())
                }
            };
        }
        if plan.needs_a_look(main, run) {
            let dread = if navigator.idle(run) < main.ticks(CAUTION) { DREAD } else { 0.0 };
            self.close_calls += u32::from(plan.correct(navigator.sight(main), run, dread));
        }
    }
}
