//! Choosing the next move: the one that is likeliest to come off with this player's timing.

use leapgen_core::{Input, State, Status};

use super::route::Gait;
use super::trial::{Buttons, ONWARD, Sight, Steering, Step, TARDY, Trial, Way, lag};
use crate::{Run, breathe};

/// A move with this prospect is taken without a look at others.
const GOOD: f32 = 0.94;
/// The prospect of a move that comes off, and has not been tried at other moments.
const UNTRIED: f32 = 0.6;
/// The moments that are tried lie this many standard deviations of the player's timing apart.
const GRAIN: f32 = 1.25;
/// How many of them are tried to each side of the route's own.
const SIDE: i32 = 4;
/// How long it waits for a way to open where nothing keeps a period, in seconds.
const PATIENCE: f32 = 4.0;
/// How long before a move it starts to think about it, in seconds.
const NEAR: f32 = 0.7;
/// For how long a turn in the air is held, in seconds.
const TURNS: [f32; 7] = [0.05, 0.1, 0.17, 0.25, 0.35, 0.5, 9.0];

/// A move, and its worth over all the ways in which it may be mistimed.
#[derive(Default)]
pub(super) struct Choice {
    pub trial: Trial,
    prospect: f32,
}

impl Choice {
    pub fn leads_on(&self) -> bool {
        self.trial.worth == ONWARD
    }

    /// Takes the other if it is better. Gives whether it is now good enough.
    fn weigh(&mut self, other: Self) -> bool {
        let rank = |it: &Self| (it.leads_on(), it.prospect);
        if self.trial.steps.is_empty() || rank(&other) > rank(self) {
            *self = other;
        }
        self.leads_on() && self.prospect >= GOOD
    }
}

/// A player that is about to move.
pub(super) struct Chooser<'a> {
    sight: Sight<'a>,
    run: &'a Run,
    at: usize,
    /// The ticks between the moments that are tried, or 0 for a player whose timing is perfect.
    grain: i32,
    /// The character after each tick of standing still from now on, and the inputs for that.
    waited: Vec<Run>,
    waiting: Vec<Input>,
}

/// One move at a row of moments.
#[derive(Clone, Copy)]
enum Timing {
    /// It starts further along the floor.
    Along(Way),
    /// It starts after a wait of this many ticks, and more.
    After(i32, Way),
}

impl<'a> Chooser<'a> {
    /// `spread` is in ticks.
    pub fn new(sight: Sight<'a>, run: &'a Run, at: usize, spread: f32) -> Self {
        let grain = (GRAIN * spread).ceil() as i32;
        Self { sight, run, at, grain, waited: Vec::new(), waiting: Vec::new() }
    }

    pub async fn choose(mut self) -> Choice {
        match self.run.state.grounded && !self.sight.route.is_restless {
            true => self.on_foot().await,
            false => self.in_flight().await,
        }
    }

    async fn on_foot(&mut self) -> Choice {
        let Sight { route, scene, controller, .. } = self.sight;
        let waits = route.gait(self.at) == Gait::Wait;
        let from = if waits { route.cue(self.at) } else { self.at };
        let period = route.period(scene, controller, from);
        let behind = lag(&self.run.state, &route.states[from], period.max(1));
        let due = match behind <= self.sight.ticks(TARDY) as u64 {
            true => self.sight.halt(self.run).0.len().min(from - self.at) as i32,
            false => (period - behind) as i32,
        };
        let due =
            if route.states[self.at] == self.run.state { (from - self.at) as i32 } else { due };
        let homing = Way { steering: Steering::Homing, ..Way::default() };
        let ways = [Way::default(), homing, Way { buttons: Buttons::Full, ..homing }];
        let mut best = Choice::default();
        for way in ways {
            let timing = if waits { Timing::After(due, way) } else { Timing::Along(way) };
            if best.weigh(self.centred(timing).await) {
                return best;
            }
        }
        if period > 0 || !best.leads_on() {
            let longest =
                if period > 0 { period as i32 } else { self.sight.ticks(PATIENCE) as i32 };
            best.weigh(self.opening(homing, longest).await);
        }
        best
    }

    /// A move at the best of the moments about the route's own.
    async fn centred(&mut self, timing: Timing) -> Choice {
        let own = self.try_at(timing, 0).await;
        if let Some(steps) = self.stroll(&own) {
            return Choice { trial: Trial { steps, ..own }, prospect: ONWARD };
        }
        let mut row = vec![None; 2 * SIDE as usize + 1];
        if own.worth == ONWARD {
            for side in [-2, 2].into_iter().take(2 * self.grain as usize) {
                row[(SIDE + side) as usize] =
                    Some(self.try_at(timing, side * self.grain).await.worth);
            }
            if row.iter().flatten().all(|&worth| worth == ONWARD) {
                return Choice { trial: own, prospect: ONWARD };
            }
        }
        row[SIDE as usize] = Some(own.worth);
        let mut worths = Vec::new();
        for (side, known) in (-SIDE..).zip(row) {
            worths.push(match known {
                Some(worth) => worth,
                None => self.try_at(timing, side * self.grain.max(1)).await.worth,
            });
        }
        self.best_of(timing, -SIDE, &worths).await
    }

    /// The first part of a long walk up to a move. Trying moments for it can wait until it is near.
    fn stroll(&self, trial: &Trial) -> Option<Vec<Step>> {
        let (route, near) = (self.sight.route, self.sight.ticks(NEAR));
        let walk = trial.steps.chunk_by(|a, b| a.0 == b.0).next()?;
        let is_plain =
            route.gait(self.at) == Gait::Walk && walk[walk.len() - 1].1 < route.cue(self.at);
        let is_long = walk.len() > 2 * near && route.cue(self.at) < route.inputs.len();
        (trial.worth == ONWARD && is_plain && is_long).then(|| walk[..walk.len() - near].to_vec())
    }

    /// The first wide opening, or else the widest, in a wait of up to `longest` ticks.
    async fn opening(&mut self, way: Way, longest: i32) -> Choice {
        let (timing, mut worths) = (Timing::After(0, way), Vec::new());
        let grain = self.grain.max(1);
        while worths.len() as i32 * grain <= longest + SIDE * grain
            && !worths.ends_with(&[ONWARD; 5])
        {
            let at = worths.len() as i32 * grain;
            // Where the last look failed, the next may be further on.
            let skips = worths.len() % 2 == 1 && worths.last().is_some_and(|&it| it < ONWARD);
            worths.push(if skips {
                worths[worths.len() - 1]
            } else {
                self.try_at(timing, at).await.worth
            });
        }
        self.best_of(timing, 0, &worths).await
    }

    /// The move at the moment with the best prospect. `worths` start `first` grains from the route's own.
    async fn best_of(&mut self, timing: Timing, first: i32, worths: &[f32]) -> Choice {
        let grain = self.grain.max(1);
        let (halves, prospect) = likeliest(worths, -2 * first);
        let mut trial = self.try_at(timing, first * grain + halves * grain / 2).await;
        if trial.worth < worths[halves as usize / 2] {
            trial = self.try_at(timing, (first + halves / 2) * grain).await;
        }
        Choice { trial, prospect }
    }

    async fn try_at(&mut self, timing: Timing, shift: i32) -> Trial {
        let (sight, at) = (self.sight, self.at);
        let (wait, way) = match timing {
            Timing::Along(way) => {
                return sight.try_out(self.run.clone(), at, Way { shift, ..way }).await;
            }
            Timing::After(wait, way) => ((wait + shift).max(0) as usize, way),
        };
        if self.waited.is_empty() {
            (self.waited, self.waiting) = (vec![self.run.clone()], sight.halt(self.run).0);
        }
        while self.waited.len() <= wait {
            let done = self.waited.len() - 1;
            self.waiting.resize(self.waiting.len().max(done + 1), Input::NONE);
            let mut run = self.waited[done].clone();
            run.step(sight.controller, sight.scene, self.waiting[done]);
            self.waited.push(run);
            breathe().await;
        }
        let run = self.waited[wait].clone();
        if run.state.status != Status::Playing || !run.state.grounded {
            return Trial::default();
        }
        let from = if sight.route.gait(at) == Gait::Wait { sight.route.cue(at) } else { at };
        let mut trial = sight.try_out(run, from, way).await;
        trial.steps.splice(0..0, self.waiting[..wait].iter().map(|&input| (input, at)));
        trial
    }

    /// Holds towards where the route comes down, for the likeliest time, and lets go.
    async fn aimed(&mut self) -> Choice {
        let (sight, grain) = (self.sight, self.grain as usize);
        let side = (sight.route.landing(self.at).x - self.run.state.position.x).signum() as i8;
        let held = |ticks| Way { steering: Steering::Held(side, ticks, Some(0)), ..Way::default() };
        let mut worths = Vec::new();
        while grain > 0 && !matches!(worths[..], [.., ONWARD, last] if last < ONWARD) {
            let ticks = worths.len() * grain;
            let trial = sight.try_out(self.run.clone(), self.at, held(ticks)).await;
            worths.push(trial.worth);
            if trial.steps.len() <= ticks || ticks > sight.ticks(PATIENCE) {
                break;
            }
        }
        if !worths.contains(&ONWARD) {
            return Choice::default();
        }
        let (halves, prospect) = likeliest(&worths, 0);
        let way = held(halves as usize * grain / 2);
        Choice { trial: sight.try_out(self.run.clone(), self.at, way).await, prospect }
    }

    /// Goes on as the route does if that will do, and else looks for a turn or a press that saves it.
    async fn in_flight(&mut self) -> Choice {
        let (sight, mut best) = (self.sight, Choice::default());
        // A bouncer's tape lands anywhere on a platform, and a player makes for the middle.
        if sight.route.is_restless && sight.scene.is_side_on() && best.weigh(self.aimed().await) {
            return best;
        }
        for steering in [Steering::Taped, Steering::Homing] {
            let trial =
                sight.try_out(self.run.clone(), self.at, Way { steering, ..Way::default() }).await;
            best.weigh(Choice { prospect: trial.worth * UNTRIED, trial });
            if best.leads_on() {
                return best;
            }
        }
        let count = if sight.scene.is_side_on() { sight.controller.buttons().len() } else { 0 };
        let full = (self.run.state.velocity.y > 0.0 && count > 0).then_some(Buttons::Full);
        let turns = [(1, None), (-1, None), (0, None), (1, Some(0)), (-1, Some(0))];
        for buttons in
            [Buttons::Taped].into_iter().chain(full).chain((0..count).map(Buttons::Press))
        {
            for (side, then) in turns {
                let mut trials: Vec<Trial> = Vec::new();
                for seconds in TURNS {
                    let ticks = sight.ticks(seconds).max(1);
                    let way =
                        Way { shift: 0, steering: Steering::Held(side, ticks, then), buttons };
                    trials.push(sight.try_out(self.run.clone(), self.at, way).await);
                    if trials[trials.len() - 1].steps.len() <= ticks {
                        break;
                    }
                }
                let (halves, prospect) =
                    likeliest(&Vec::from_iter(trials.iter().map(|it| it.worth)), 0);
                if best.weigh(Choice { trial: trials.swap_remove(halves as usize / 2), prospect }) {
                    return best;
                }
            }
            if best.leads_on() {
                break;
            }
        }
        best
    }
}

/// Where in a row of moments to aim, in halves of their distance, and the worth to expect there.
/// Of like places it takes the nearest to `own`.
fn likeliest(worths: &[f32], own: i32) -> (i32, f32) {
    let last = worths.len() as i32 - 1;
    let worth = |at: i32| worths[at.clamp(0, last) as usize];
    let prospect = |halves: i32| {
        let weight = |at: i32| libm::expf(-((2 * at - halves) as f32 * GRAIN / 2.0).powi(2) / 2.0);
        let near = (halves - 3).div_euclid(2)..=(halves + 4) / 2;
        near.clone().map(|at| weight(at) * worth(at)).sum::<f32>() / near.map(weight).sum::<f32>()
    };
    let rank = |halves: i32| {
        let leads_on = worth(halves / 2).min(worth((halves + 1) / 2)) == ONWARD;
        (leads_on, (prospect(halves) * 500.0).round() as i32, -(halves - own).abs())
    };
    let best = (0..=2 * last).max_by_key(|&halves| rank(halves)).unwrap_or(0);
    (best, prospect(best))
}

/// The steps that take a character to a standstill as near to the route at `at` as is safe, if that is nearer.
pub(super) async fn walk_to(sight: Sight<'_>, run: &Run, at: usize) -> Option<Vec<Step>> {
    let off =
        |run: &Run| sight.route.across(sight.scene, at, run.state.tick) - run.state.position.x;
    let (input, mut walker) = (Input::new(off(run).signum() as i8, 0), run.clone());
    let (mut best, mut least) = (None, off(run).abs() - 0.05);
    for walked in 0..sight.ticks(4.0) {
        let (halt, halted) = sight.halt(&walker);
        let State { grounded, status, platform, .. } = halted.state;
        let can_stay = || platform.is_some() || sight.is_out_of_harm(&halted);
        if grounded && status == Status::Playing && off(&halted).abs() < least && can_stay() {
            least = off(&halted).abs();
            best = Some([vec![input; walked], halt, vec![Input::NONE]].concat());
        }
        walker.step(sight.controller, sight.scene, input);
        let is_past = off(&halted) * f64::from(input.x) < 0.0;
        if is_past || !walker.state.grounded || walker.state.status != Status::Playing {
            break;
        }
        breathe().await;
    }
    best.map(|inputs| inputs.into_iter().map(|input| (input, at)).collect())
}
