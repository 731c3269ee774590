//! A best-first search in which each step holds one input for as long as it can.
//!
//! Such a *stretch* leaves a node every few ticks, from which other inputs are tried later. Two
//! queues order those tries. The *tidy* one gives no credit for a flight until it lands, and
//! charges for each change of input, so it tries plain jumps from the furthest ground first. When
//! that stalls, the *eager* one, which follows whatever is nearest to the exit, takes every other
//! turn; it is what gets a glider or a jetpack across.
//!
//! Costs are in tiles: the progress that would be given up to avoid something.

use std::collections::{BTreeMap, BinaryHeap};

use leapgen_core::{Area, DVec2, Input, State, Status, Tape};

use super::errands::Used;
use super::moves::{Repertoire, fuss};
use super::slack::{Jump, has_full_slack};
use super::timing::Leeway;
use super::tree::{Node, Tree};
use super::tries::Try;
use super::visited::Visited;
use super::{NoRoute, Solver};
use crate::slack::ticks;
use crate::{Event, Run, breathe};

/// Nodes a second. A person changes inputs no faster.
const DECISIONS: u32 = 15;
/// The furthest run between two nodes, in tiles.
const PACE: f64 = 0.75;
/// The longest stretch, in seconds.
const STRETCH: u32 = 4;
/// The most ground that one stretch gives up, in tiles.
const RETREAT: f32 = 3.0;
/// The seconds of play without a new best landing after which the eager queue joins in.
const PATIENCE: u64 = 30;
/// A flight with no more fuss than this is followed to its end, even where others have been.
const PLAIN: f32 = 1.6;
/// The most fuss that is kept on the ground, so that a long way round is not starved.
const MOST_FUSS: f32 = 5.0;
/// The cost of each node on the ground that is no nearer to the exit.
const DAWDLING: f32 = 0.05;
/// How far outside the scene a flight is followed, in tiles.
const HEADROOM: f64 = 48.0;

/// What a search is after.
pub(super) trait Quest {
    /// Two places on the ground that are nearer than this, in tiles, count as one.
    const FOOTSTEP: f64;

    /// Whether it is after everywhere that can be reached, and not after a tape that looks good.
    /// It then walks for free, and jumps from the edges first.
    const EXPLORES: bool;

    /// Turns to a run that has used these things. Gives how many of its errands are done.
    fn attend(&mut self, _used: &Used) -> u64 {
        0
    }

    /// How far there is still to go, in tiles.
    fn distance(&self, position: DVec2) -> f32;

    /// Whether it has learned all that it is after, without arriving anywhere.
    fn is_over(&self) -> bool {
        false
    }

    /// Sees the state after each tick.
    fn judge(&mut self, state: &State) -> Verdict;
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Go,
    Stop,
    Arrived,
}

/// Plays a tick, and tells whether something threw the character up. `None`, and it counts as
/// dead, if it lived through touching an enemy that is not made to be bounced off.
pub(super) fn step(solver: Solver<'_>, run: &mut Run, input: Input) -> Option<bool> {
    let (mut clean, mut bounced) = (true, false);
    let throws = |id| solver.scene.thing(id).is_some_and(|thing| thing.launch > 0.0);
    run.step_with(solver.controller, solver.scene, input, &mut |event| match event {
        Event::Stomped(id) | Event::Bounced(id) if throws(id) => bounced = true,
        Event::Stomped(_) | Event::Shielded(_) => clean = false,
        _ => {}
    });
    if !clean {
        run.state.status = Status::Dead;
    }
    clean.then_some(bounced)
}

pub(super) struct Search<'a, Q> {
    solver: Solver<'a>,
    quest: Q,
    repertoire: Repertoire,
    leeway: Leeway<'a>,
    bounds: Area,
    tree: Tree,
    visited: Visited,
    tidy: BinaryHeap<Try>,
    eager: BinaryHeap<Try>,
    /// The ticks that have been spent in going on from each whole distance to the exit.
    effort: BTreeMap<u32, u64>,
    pub(super) ticks: u64,
    /// The grounded node that is nearest to the exit, and the tick at which it was found.
    best: (usize, u64),
    /// The most ticks that may pass without a new one.
    longest_stall: u64,
}

impl<'a, Q: Quest> Search<'a, Q> {
    pub(super) fn new(solver: Solver<'a>, mut quest: Q, run: Run) -> Self {
        quest.attend(&run.used);
        let (state, chunks) = (run.state, solver.scene.chunks());
        let own = solver.controller.body().area(state.position);
        let all = chunks.iter().fold(own, |all, chunk| all.union(&chunk.area())).grown(HEADROOM);
        let bounds = solver.bounds.map_or(all, |bounds| Area {
            min: bounds.min.max(all.min),
            max: bounds.max.min(all.max),
        });
        let anchor = quest.distance(state.position);
        let ahead = ahead(&quest, state.position, anchor).unwrap_or(0);
        Self {
            solver,
            quest,
            repertoire: Repertoire::new(solver.controller, solver.scene, &run),
            leeway: Leeway::new(solver),
            bounds,
            tree: Tree::new(Node { state, anchor, ahead, ..Node::default() }, run),
            visited: Visited::new(solver.scene, Q::FOOTSTEP, solver.foresight),
            tidy: BinaryHeap::new(),
            eager: BinaryHeap::new(),
            effort: BTreeMap::new(),
            ticks: 0,
            best: (0, 0),
            longest_stall: u64::MAX,
        }
    }

    pub(super) fn give_up_when_stalled(&mut self, seconds: u64) {
        self.longest_stall = seconds * u64::from(self.solver.controller.tick_rate());
    }

    /// Stands still from the start before all else, which leaves a node at each moment of a ride.
    pub(super) async fn wait_first(&mut self) {
        if let Some(choice) = self.repertoire.inputs.iter().position(|&it| it == Input::NONE) {
            self.stretch(0, choice).await;
        }
    }

    pub(super) async fn finish(&mut self) -> Result<Tape, NoRoute> {
        let rate = self.solver.controller.tick_rate();
        self.offer(0, 0.0);
        let mut eager_ticks = 0;
        while self.ticks < self.solver.budget && self.ticks - self.best.1 < self.longest_stall {
            breathe().await;
            let (before, stalled) = (self.ticks, self.ticks - self.best.1);
            let eager =
                stalled > PATIENCE * u64::from(rate) + 2 * eager_ticks && !self.eager.is_empty();
            let queue = if eager { &mut self.eager } else { &mut self.tidy };
            let Some(next) = queue.pop() else { break };
            let (from, choice) = (next.node(), next.choice());
            if self.tree[from].tried >> choice & 1 == 1 {
                continue;
            }
            // The furthest ground may be a bad place, such as the foot of a wall. Work that starts
            // there makes it dearer, so that effort falls off by half for every two tiles back.
            let place = self.tree[from].anchor as u32;
            let effort = self.effort.get(&place).map_or(0, |ticks| ticks / u64::from(2 * rate));
            let regret = (effort + 1).saturating_pow(2).ilog2() as u8;
            if regret > next.regret() && !eager {
                queue.push(next.regretted(regret));
                continue;
            }
            if let Some(end) = self.stretch(from, choice).await {
                return Ok(self.tree.inputs_between(0, end).into());
            }
            if self.quest.is_over() {
                break;
            }
            let spent = self.ticks - before;
            *self.effort.entry(place).or_default() += spent;
            eager_ticks =
                if self.best.1 > before { 0 } else { eager_ticks + spent * u64::from(eager) };
        }
        let nearest = self.tree[self.best.0].state.position;
        Err(NoRoute { nearest, out_of_budget: !self.tidy.is_empty(), ticks: self.ticks })
    }

    /// Holds an input from a node until it lands, dies, is stuck or comes where others have been.
    /// Gives the last node if it arrives.
    async fn stretch(&mut self, from: usize, choice: usize) -> Option<usize> {
        self.tree[from].tried |= 1 << choice;
        let (start, mut input) = (self.tree[from], self.repertoire.inputs[choice]);
        if self.solver.strict && self.presses_again_too_soon(from, input) {
            return None;
        }
        let (rate, body) = (self.solver.controller.tick_rate(), self.solver.controller.body());
        let stride = u64::from(rate.div_ceil(DECISIONS));
        let (mut run, mut last, known) = (self.tree.run_at(from), from, self.tree.len());
        // What the stretch's nodes inherit.
        let mut next = Node { fuss: start.fuss + fuss(&start.state, input, start.ahead), ..start };
        if input.buttons & !start.state.held.buttons != 0 {
            next.press = start.press.or(Some(from));
        }
        let lets_go = start.state.pressed(input, Input::JUMP);
        let (mut key, mut rose) = (self.key(&start.state, &run), false);
        // The nodes to go on from, each with how much less it promises than it seems to.
        let mut fresh: Vec<(usize, f32)> = Vec::new();
        for left in (0..STRETCH * rate).rev() {
            let before = run.state;
            self.ticks += 1;
            let stepped = step(self.solver, &mut run, input);
            self.quest.attend(&run.used);
            let (clean, bounced) =
                (stepped.is_some() && self.leeway.holds(&run), stepped == Some(true));
            let (state, area) = (run.state, body.area(run.state.position));
            let inside = self.bounds.contains(area.min) && self.bounds.contains(area.max);
            let verdict = if clean && inside { self.quest.judge(&state) } else { Verdict::Stop };
            if verdict == Verdict::Stop {
                if before.grounded {
                    self.doubt_near(&mut fresh, state.position);
                }
                break;
            }
            self.solver.watcher.inspect(|watcher| watcher(&state));
            if before.grounded && !state.grounded && before.tick > self.tree[last].state.tick {
                // The very edge allows the longest jump, but is not where a person would start one.
                last = self.add(last, &mut next, before, &run);
                self.mark_tried(last, input);
                let edge = !self.key(&before, &run);
                if self.visited.insert(edge) {
                    fresh.push((last, f32::from(!Q::EXPLORES)));
                }
            }
            rose |= state.velocity.y > 0.0;
            let (landed, since) = (state.grounded && !before.grounded, self.tree[last].state);
            let due = state.tick - since.tick >= stride
                || (state.position.x - since.position.x).abs() >= PACE;
            if !(due || landed || bounced || left == 0 || verdict == Verdict::Arrived) {
                continue;
            }
            if last == from && self.is_idle_press(from, &state) {
                break;
            }
            let press = next.press.filter(|_| landed);
            if bounced || state.climbing {
                self.credit(&mut next, &state);
            }
            last = self.add(last, &mut next, state, &run);
            if let Some(press) = press
                && !self.is_fair(press, last).await
            {
                fresh.iter_mut().for_each(|(_, doubt)| *doubt += 0.5);
                break;
            }
            if verdict == Verdict::Arrived {
                return Some(last);
            }
            let previous = std::mem::replace(&mut key, self.key(&state, &run));
            if self.visited.insert(key) || key == previous && left == 0 {
                fresh.push((last, f32::from(Q::EXPLORES && state.grounded)));
                if state.grounded && next.anchor < self.tree[self.best.0].anchor {
                    self.best = (last, self.ticks);
                }
            } else if key != previous && (state.grounded || next.fuss > PLAIN) {
                break;
            }
            let retreated = next.anchor > start.anchor + RETREAT && key != previous;
            if landed || left == 0 || retreated {
                break;
            }
            if lets_go && rose && state.velocity.y <= 0.0 {
                input = input.with(Input::JUMP, false);
            }
            self.mark_tried(last, input);
            let still = state.position == since.position && state.memory == since.memory;
            if still && state.grounded && input.x != 0 {
                self.doubt_near(&mut fresh, state.position);
                break;
            }
            if still && self.visited.phase(&state).is_none() {
                break;
            }
            breathe().await;
        }
        // Most stretches of a long search find nothing new, and would fill the memory.
        self.tree.truncate(fresh.last().map_or(known, |(node, _)| node + 2));
        for (node, doubt) in fresh {
            self.offer(node, doubt);
        }
        None
    }

    /// A place is new again after each errand.
    fn key(&mut self, state: &State, run: &Run) -> u64 {
        self.visited.key(state, run) ^ self.quest.attend(&run.used)
    }

    /// Whether a press in the air would run into the one before if it came early. It can never have
    /// the slack, and its flight would pass for that of a later press, which can.
    fn presses_again_too_soon(&self, from: usize, input: Input) -> bool {
        let (state, slack) =
            (&self.tree[from].state, ticks(self.solver.controller, self.solver.slack));
        let pressed = input.buttons & !state.held.buttons;
        let mut recent =
            self.tree.lineage(from).take_while(|&it| self.tree.ticks_between(it, from) <= slack);
        !state.grounded && recent.any(|it| self.tree[it].state.held.buttons & pressed != 0)
    }

    /// A person jumps well before a wall or an enemy, not on running into it.
    fn doubt_near(&self, fresh: &mut [(usize, f32)], obstacle: DVec2) {
        let near = |node: usize| self.tree[node].state.position.distance(obstacle) < 1.2;
        let extra = if Q::EXPLORES { -0.5 } else { 1.6 };
        fresh.iter_mut().filter(|(node, _)| near(*node)).for_each(|(_, doubt)| *doubt += extra);
    }

    /// Whether holding more buttons in the air has come to the same as going on without them.
    fn is_idle_press(&self, from: usize, state: &State) -> bool {
        let motion = |it: &State| (it.tick, it.position, it.velocity, it.held.x, it.grounded);
        self.tree.first_child(from).is_some_and(|Node { state: without, .. }| {
            let more = state.held.buttons & !without.held.buttons != 0;
            more && !self.tree[from].state.grounded && motion(state) == motion(without)
        })
    }

    fn mark_tried(&mut self, node: usize, input: Input) {
        let choice = self.repertoire.inputs.iter().position(|&known| known == input);
        self.tree[node].tried |= choice.map_or(0, |choice| 1 << choice);
    }

    /// Counts the progress to a bounce or a rung, from which a flight starts anew.
    fn credit(&self, next: &mut Node, state: &State) {
        let anchor = self.quest.distance(state.position);
        next.fuss = (next.fuss - (next.anchor - anchor).max(0.0)).max(0.0);
        next.anchor = anchor;
    }

    fn add(&mut self, parent: usize, next: &mut Node, state: State, run: &Run) -> usize {
        if state.grounded {
            let anchor = self.quest.distance(state.position);
            let gain = next.anchor - anchor;
            if Q::EXPLORES || state.ground_ticks == 1 && gain > 1.0 {
                next.fuss = 0.0;
            } else {
                let change = if gain > 0.05 { -gain / 2.0 } else { DAWDLING };
                next.fuss = (next.fuss + change).clamp(0.0, MOST_FUSS);
            }
            next.ahead = ahead(&self.quest, state.position, anchor).unwrap_or(next.ahead);
            (next.anchor, next.press) = (anchor, None);
        }
        self.tree.push(Node { state, parent, tried: 0, ..*next }, run)
    }

    /// Queues the inputs that have not been tried from a node.
    fn offer(&mut self, index: usize, doubt: f32) {
        self.quest.attend(self.tree.used_at(index));
        let node = &self.tree[index];
        let here = self.quest.distance(node.state.position);
        let body = self.solver.controller.body().area(node.state.position);
        for (choice, input) in self.repertoire.at(self.solver.scene, body) {
            if node.tried >> choice & 1 == 0 {
                let cost = node.fuss + doubt + fuss(&node.state, input, node.ahead);
                let entry = |cost| Try::new(cost, index, choice);
                self.tidy.push(entry(node.anchor + cost));
                self.eager.push(entry(here + cost * 0.25));
            }
        }
    }

    /// Whether the jump from the node `press` to the node `end` has the slack that was asked for.
    async fn is_fair(&mut self, press: usize, end: usize) -> bool {
        let anchor = self.tree[end].anchor;
        let further = |state: &State| self.quest.distance(state.position) <= anchor;
        let jump = Jump::of(self.solver, &self.tree, press, end);
        jump.is_none_or(|jump| jump.forgives(further, &mut self.ticks))
            && (!self.solver.strict || has_full_slack(self.solver, &self.tree, press, end).await)
    }
}

/// The side on which the next column is nearer to the exit than `here`.
fn ahead(quest: &impl Quest, position: DVec2, here: f32) -> Option<i8> {
    let nearer = |side: &i8| quest.distance(position + DVec2::X * f64::from(*side)) < here - 0.5;
    [1, -1].into_iter().find(nearer)
}
