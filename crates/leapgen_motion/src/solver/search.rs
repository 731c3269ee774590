//! A best-first search in which each step holds one input for as long as it can.
//!
//! Such a *stretch* leaves a node every few ticks, from which other inputs are tried later. Two
//! queues order those tries. The *tidy* one gives no credit for a flight until it lands, and
//! charges for each change of input, so it tries plain jumps from the furthest ground first. When
//! that stalls, the *eager* one, which follows whatever is nearest to the exit, takes every other
//! turn; it is what gets a glider or a jetpack across.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::iter::{repeat_n, successors};

use leapgen_core::{Area, DVec2, Input, State, Status, Tape, mix_seed};

use super::moves::{fuss, repertoire};
use super::slack::Jump;
use super::{NoRoute, Solver};
use crate::{Event, Run, breathe};

/// Nodes a second. A person changes inputs no faster.
const DECISIONS: u32 = 15;
/// The furthest run between two nodes, in tiles.
const PACE: f64 = 0.75;
/// The longest stretch, in seconds.
const STRETCH: u32 = 4;
/// The seconds of play without a new best landing after which the eager queue joins in.
const PATIENCE: u64 = 40;
/// A flight with no more fuss than this is followed to its end, even where others have been.
const PLAIN: f32 = 1.6;
/// How far above the scene a flight is followed, in tiles.
const HEADROOM: f64 = 48.0;

/// What a search is after.
pub(super) trait Quest {
    /// Two places on the ground that are nearer than this, in tiles, count as one.
    const FOOTSTEP: f64;

    /// How far there is still to go, in tiles.
    fn distance(&self, position: DVec2) -> f32;

    /// Sees the state after each tick.
    fn judge(&mut self, state: &State) -> Verdict;
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Go,
    Stop,
    Arrived,
}

/// Plays a tick. False, and the character counts as dead, if it touched an enemy and lived.
pub(super) fn step(solver: Solver<'_>, run: &mut Run, input: Input) -> bool {
    let mut clean = true;
    run.step_with(solver.controller, solver.scene, input, &mut |event| {
        clean &= !matches!(event, Event::Stomped(_) | Event::Shielded(_));
    });
    if !clean {
        run.state.status = Status::Dead;
    }
    clean
}

#[derive(Clone, Copy)]
struct Node {
    /// Its `held` is the input all the way from the parent.
    state: State,
    parent: usize,
    /// Which of [`Search::runs`] holds what it has used up.
    run: usize,
    /// The node from which the first button of this flight was pressed.
    press: Option<usize>,
    /// The distance to go from where it last stood.
    anchor: f32,
    /// The cost of its changes of input since it last gained ground.
    fuss: f32,
    /// A bit for each input that has been tried from here.
    tried: u64,
}

/// A cost in 1/256 tiles, a node and an input. Of equal costs, the newest node comes first.
type Try = (Reverse<u32>, u32, Reverse<u8>);

pub(super) struct Search<'a, Q> {
    solver: Solver<'a>,
    pub(super) quest: Q,
    inputs: Vec<Input>,
    bounds: Area,
    /// Where something moves, and its period.
    patrols: Vec<(Area, u64)>,
    nodes: Vec<Node>,
    runs: Vec<Run>,
    seen: HashSet<u64>,
    tidy: BinaryHeap<Try>,
    eager: BinaryHeap<Try>,
    pub(super) ticks: u64,
    /// The grounded node that is nearest to the exit, and the tick at which it was found.
    best: (usize, u64),
}

impl<'a, Q: Quest> Search<'a, Q> {
    pub(super) fn new(solver: Solver<'a>, quest: Q, run: Run) -> Self {
        let (state, chunks) = (run.state, solver.scene.chunks());
        let own = solver.controller.body().area(state.position);
        let all = chunks.iter().fold(own, |all, chunk| all.union(&chunk.area())).grown(HEADROOM);
        let bounds = solver.bounds.map_or(all, |bounds| Area {
            min: bounds.min.max(all.min),
            max: bounds.max.min(all.max),
        });
        let movers = chunks.iter().flat_map(|chunk| {
            let items = chunk.items.iter().map(|it| (it.patrol, it.area(0)));
            items.chain(chunk.platforms.iter().map(|it| (it.patrol, it.area(0))))
        });
        let patrols = movers.filter(|(patrol, _)| patrol.period > 0).map(|(patrol, area)| {
            let home = area.moved(-patrol.offset(0.0));
            (patrol.sweep(home).grown(3.0), u64::from(patrol.period))
        });
        let anchor = quest.distance(state.position);
        let root = Node { state, parent: 0, run: 0, press: None, anchor, fuss: 0.0, tried: 0 };
        Self {
            solver,
            quest,
            inputs: repertoire(solver.controller, solver.scene, &run),
            bounds,
            patrols: patrols.collect(),
            nodes: vec![root],
            runs: vec![run],
            seen: HashSet::new(),
            tidy: BinaryHeap::new(),
            eager: BinaryHeap::new(),
            ticks: 0,
            best: (0, 0),
        }
    }

    pub(super) async fn finish(&mut self) -> Result<Tape, NoRoute> {
        let patience = PATIENCE * u64::from(self.solver.controller.tick_rate());
        self.offer(0, 0.0);
        let mut eager_ticks = 0;
        while self.ticks < self.solver.budget {
            let (before, stalled) = (self.ticks, self.ticks - self.best.1);
            let eager = stalled > patience + 2 * eager_ticks && !self.eager.is_empty();
            let queue = if eager { &mut self.eager } else { &mut self.tidy };
            let Some((_, from, Reverse(input))) = queue.pop() else { break };
            if let Some(end) = self.stretch(from as usize, input.into()).await {
                return Ok(self.inputs_between(0, end).into());
            }
            if self.best.1 > before {
                eager_ticks = 0;
            } else if eager {
                eager_ticks += self.ticks - before;
            }
        }
        let nearest = self.nodes[self.best.0].state.position;
        Err(NoRoute { nearest, out_of_budget: !self.tidy.is_empty(), ticks: self.ticks })
    }

    /// Holds an input from a node until it lands, dies, is stuck or comes where others have been.
    /// Gives the last node if it arrives.
    async fn stretch(&mut self, from: usize, choice: usize) -> Option<usize> {
        if self.nodes[from].tried >> choice & 1 == 1 {
            return None;
        }
        self.nodes[from].tried |= 1 << choice;
        let (start, mut input) = (self.nodes[from], self.inputs[choice]);
        let (rate, body) = (self.solver.controller.tick_rate(), self.solver.controller.body());
        let stride = u64::from(rate.div_ceil(DECISIONS));
        let mut run = self.run_at(from);
        let mut last = from;
        let mut next = Node { fuss: start.fuss + fuss(&start.state, input, 0), ..start };
        if input.buttons & !start.state.held.buttons != 0 {
            next.press = start.press.or(Some(from));
        }
        let lets_go = start.state.pressed(input, Input::JUMP);
        let (mut key, mut rose) = (self.key(&start.state), false);
        // The nodes to go on from, each with how much less it promises than it seems to.
        let mut fresh: Vec<(usize, f32)> = Vec::new();
        for left in (0..STRETCH * rate).rev() {
            let before = run.state;
            self.ticks += 1;
            let clean = step(self.solver, &mut run, input);
            let (state, area) = (run.state, body.area(run.state.position));
            let inside = self.bounds.contains(area.min) && self.bounds.contains(area.max);
            let verdict = if clean && inside { self.quest.judge(&state) } else { Verdict::Stop };
            if verdict == Verdict::Stop {
                break;
            }
            if before.grounded && !state.grounded && before.tick > self.nodes[last].state.tick {
                // The very edge allows the longest jump, but is not where a person would start one.
                last = self.add(last, &mut next, before, &run);
                if self.seen.insert(!self.key(&before)) {
                    fresh.push((last, 1.0));
                }
            }
            rose |= state.velocity.y > 0.0;
            let (landed, since) = (state.grounded && !before.grounded, self.nodes[last].state);
            let due = state.tick - since.tick >= stride
                || (state.position.x - since.position.x).abs() >= PACE;
            if !(due || landed || left == 0 || verdict == Verdict::Arrived) {
                continue;
            }
            let press = next.press.filter(|_| landed);
            last = self.add(last, &mut next, state, &run);
            if press.is_some_and(|press| !self.is_fair(press, last)) {
                break;
            }
            if verdict == Verdict::Arrived {
                return Some(last);
            }
            let (previous, new) = (key, self.key(&state));
            key = new;
            if self.seen.insert(key) || key == previous && left == 0 {
                fresh.push((last, 0.0));
                if state.grounded && next.anchor < self.nodes[self.best.0].anchor {
                    self.best = (last, self.ticks);
                }
            } else if key != previous && (state.grounded || next.fuss > PLAIN) {
                break;
            }
            let still = state.position == since.position && state.memory == since.memory;
            if still && state.grounded && input.x != 0 {
                // A person jumps before a wall, not after running into it.
                let near = |node: &Node| node.state.position.distance(state.position) < 1.2;
                fresh.iter_mut().filter(|it| near(&self.nodes[it.0])).for_each(|it| it.1 += 1.6);
                break;
            }
            if landed || left == 0 || still && self.phase(&state).is_none() {
                break;
            }
            if lets_go && rose && state.velocity.y <= 0.0 {
                input = input.with(Input::JUMP, false);
            }
            let onward = self.inputs.iter().position(|&known| known == input);
            self.nodes[last].tried |= onward.map_or(0, |choice| 1 << choice);
            breathe().await;
        }
        for (node, doubt) in fresh {
            self.offer(node, doubt);
        }
        breathe().await;
        None
    }

    /// Adds a node for `state`. `next` holds what the stretch's nodes inherit.
    fn add(&mut self, parent: usize, next: &mut Node, state: State, run: &Run) -> usize {
        if run.used.len() != self.runs[next.run].used.len() {
            next.run = self.runs.len();
            self.runs.push(run.clone());
        }
        if state.grounded {
            let anchor = self.quest.distance(state.position);
            // Capped, so that a long way round is not starved.
            next.fuss = if anchor < next.anchor - 0.05 { 0.0 } else { next.fuss.min(3.0) };
            (next.anchor, next.press) = (anchor, None);
        }
        self.nodes.push(Node { state, parent, tried: 0, ..*next });
        self.nodes.len() - 1
    }

    /// Queues the inputs that have not been tried from a node.
    fn offer(&mut self, index: usize, doubt: f32) {
        let node = &self.nodes[index];
        let distance = |x: f64| self.quest.distance(node.state.position + DVec2::X * x);
        let (here, slope) = (distance(0.0), distance(-0.25) - distance(0.25));
        let ahead = if (0.1..1.0).contains(&slope.abs()) { slope.signum() as i8 } else { 0 };
        for (choice, &input) in (0..).zip(&self.inputs) {
            if node.tried >> choice & 1 == 0 {
                let cost = node.fuss + doubt + fuss(&node.state, input, ahead);
                let entry =
                    |cost: f32| (Reverse((cost * 256.0) as u32), index as u32, Reverse(choice));
                self.tidy.push(entry(node.anchor + cost));
                self.eager.push(entry(here + cost * 0.25));
            }
        }
    }

    /// The same number for states that are too alike to try both.
    fn key(&self, state: &State) -> u64 {
        let across = if state.grounded { Q::FOOTSTEP } else { 0.5 };
        let speed = |speed: f32, unit: f32| ((speed.abs() / unit).ceil().copysign(speed)) as i64;
        // What a controller remembers is its own business, but "none left" always matters.
        let memory = state.memory.iter().fold(0, |bits, &slot| bits << 1 | i64::from(slot != 0.0));
        let parts = [
            (state.position.x / across).floor() as i64,
            (state.position.y * 2.0).floor() as i64,
            speed(state.velocity.x, 3.0) << 32 ^ speed(state.velocity.y, 6.0),
            memory << 16 | i64::from(state.held.buttons) << 1 | i64::from(state.grounded),
            self.phase(state).unwrap_or_default() as i64,
        ];
        parts.into_iter().fold(0, |key, part| mix_seed(key, part as u64))
    }

    /// How far through their trips the things that move nearby are. `None` where time does not matter.
    fn phase(&self, state: &State) -> Option<u64> {
        let near = self.patrols.iter().filter(|(area, _)| area.contains(state.position));
        near.map(|&(_, period)| state.tick % period * 12 / period).reduce(mix_seed)
    }

    fn run_at(&self, node: usize) -> Run {
        let Node { state, run, .. } = self.nodes[node];
        Run { state, ..self.runs[run].clone() }
    }

    fn inputs_between(&self, ancestor: usize, mut node: usize) -> Vec<Input> {
        let mut inputs = Vec::new();
        while node != ancestor {
            let Node { state, parent, .. } = &self.nodes[node];
            let ticks = state.tick - self.nodes[*parent].state.tick;
            inputs.extend(repeat_n(state.held, ticks as usize));
            node = *parent;
        }
        inputs.reverse();
        inputs
    }

    /// The node at which a run-up was fastest. Timing matters there: a jump from a halt on the
    /// very edge is as hard as the halt.
    fn last_fast_moment(&self, press: usize) -> usize {
        let lately = u64::from(self.solver.controller.tick_rate()) / 2;
        let state = |node: usize| &self.nodes[node].state;
        let parent = |&node: &usize| Some(self.nodes[node].parent).filter(|_| node != 0);
        let recent =
            |&it: &usize| state(it).grounded && state(press).tick - state(it).tick <= lately;
        let speed = |node: usize| state(node).velocity.x.abs();
        let run_up = successors(Some(press), parent).take_while(recent);
        run_up.fold(press, |best, node| if speed(node) > speed(best) { node } else { best })
    }

    /// Whether the jump from the node `press` to the node `end` has the slack that was asked for.
    fn is_fair(&mut self, press: usize, end: usize) -> bool {
        let shift = (self.solver.slack * self.solver.controller.tick_rate() as f32).round() as u64;
        if shift == 0 {
            return true;
        }
        let (take_off, press) = (self.nodes[press].state, self.last_fast_moment(press));
        let run_up = |from: usize| self.nodes[press].state.tick - self.nodes[from].state.tick;
        let mut from = press;
        while from != 0 && run_up(from) < shift {
            from = self.nodes[from].parent;
        }
        let Node { state: landing, anchor, .. } = self.nodes[end];
        let (inputs, press) = (self.inputs_between(from, end), run_up(from) as usize);
        let further = |state: &State| self.quest.distance(state.position) <= anchor;
        let jump = Jump { from: self.run_at(from), inputs, press, take_off, landing };
        jump.forgives(self.solver, shift as usize, further, &mut self.ticks)
    }
}
