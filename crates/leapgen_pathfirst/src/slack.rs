//! Jumps that are pressed early or late.

use leapgen_core::{Chunk, IVec2, Input, Item, ItemKind, State, Status};
use leapgen_motion::{Run, Scene, breathe};

use crate::canvas::cell_of;
use crate::hop::Hop;
use crate::trial::Actor;

/// A button that is held for some ticks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Press {
    pub button: usize,
    pub start: usize,
    pub ticks: usize,
}

impl Press {
    pub fn jump(ticks: usize) -> Self {
        Self { button: Input::JUMP, start: 0, ticks }
    }

    pub fn all_in(inputs: &[Input]) -> Vec<Self> {
        let mut presses = Vec::new();
        for (start, input) in inputs.iter().enumerate().filter(|(_, input)| input.buttons != 0) {
            for button in (0..Input::MAX_BUTTONS).filter(|&button| input.holds(button)) {
                if start == 0 || !inputs[start - 1].holds(button) {
                    let ticks = inputs[start..].iter().take_while(|it| it.holds(button)).count();
                    presses.push(Self { button, start, ticks });
                }
            }
        }
        presses
    }

    pub fn end(self) -> usize {
        self.start + self.ticks
    }

    pub fn holds(self, tick: usize) -> bool {
        (self.start..self.end()).contains(&tick)
    }

    /// The same press `by` ticks later, unless that is before the first tick.
    pub fn shifted(self, by: isize) -> Option<Self> {
        Some(Self { start: self.start.checked_add_signed(by)?, ..self })
    }

    /// The input at `tick` with this press replaced by `moved`. Past the end, the direction stays held.
    pub fn input_with(self, moved: Self, inputs: &[Input], tick: usize) -> Input {
        let last = || inputs.last().map_or(Input::NONE, |last| Input::new(last.x, 0));
        let input = inputs.get(tick).copied().unwrap_or_else(last);
        input.with(self.button, moved.holds(tick) || input.holds(self.button) && !self.holds(tick))
    }
}

/// One route's tape, played on the finished chunk.
struct Played<'a> {
    actor: Actor<'a>,
    previous: Option<&'a Chunk>,
    /// The chunk with only the items of the hop in hand, since each tick looks at all it has.
    stage: Chunk,
    /// The items that can change where a jump ends.
    decisive: Vec<&'a Item>,
    inputs: Vec<Input>,
    states: Vec<State>,
}

/// Whether every press of `hops` can be shifted by its hop's slack on the finished chunk, and land
/// on the very floor that was laid for it. That is more than the measure of slack asks, and
/// released levels depend on which drafts pass it.
pub(crate) async fn is_kept(
    actor: Actor<'_>,
    previous: Option<&Chunk>,
    chunk: &Chunk,
    hops: &[Hop],
) -> bool {
    let Some(first) = hops.first() else { return false };
    let inputs: Vec<Input> = hops.iter().flat_map(|hop| hop.inputs.iter().copied()).collect();
    let mut stage = Chunk::default();
    (stage.index, stage.tiles, stage.walls) = (chunk.index, chunk.tiles.clone(), chunk.walls);
    let decisive =
        chunk.items.iter().filter(|it| matches!(it.kind, ItemKind::Enemy | ItemKind::Goal));
    let mut run = Run::new(first.start);
    let (chunks, mut states) =
        (previous.into_iter().chain([&stage]).collect::<Vec<_>>(), vec![run.state]);
    for stride in inputs.chunks(32) {
        for &input in stride {
            run.step(actor.controller, Scene::new(&chunks), input);
            states.push(run.state);
        }
        breathe().await;
    }
    let mut played =
        Played { actor, previous, stage, decisive: decisive.collect(), inputs, states };
    let mut offset = 0;
    for hop in hops {
        for press in Press::all_in(&hop.inputs) {
            let press = Press { start: press.start + offset, ..press };
            if !played.forgives(press, hop).await {
                return false;
            }
        }
        offset += hop.inputs.len();
    }
    true
}

impl Played<'_> {
    async fn forgives(&mut self, press: Press, hop: &Hop) -> bool {
        let reach = hop.reach(self.actor.body);
        let reach = reach.grown(reach.size().x + 8.0);
        let near = self.decisive.iter().filter(|it| reach.contains(it.position));
        self.stage.items = near.map(|&it| it.clone()).collect();
        for shift in (1..=hop.slack as isize).flat_map(|by| [-by, by]) {
            if !self.lands(press, shift, hop).await {
                return false;
            }
        }
        true
    }

    async fn lands(&self, press: Press, shift: isize, hop: &Hop) -> bool {
        let Some(moved) = press.shifted(shift) else { return false };
        let first = press.start.min(moved.start);
        let chunks: Vec<&Chunk> = self.previous.into_iter().chain([&self.stage]).collect();
        let (scene, mut run) = (Scene::new(&chunks), Run::new(self.states[first]));
        for tick in first..first + 2 * hop.inputs.len() + 32 {
            if (tick - first).is_multiple_of(64) {
                breathe().await;
            }
            let input = press.input_with(moved, &self.inputs, tick);
            run.step(self.actor.controller, scene, input);
            if run.state.status != Status::Playing
                || run.state.ground_ticks == 1 && tick > moved.start
            {
                break;
            }
        }
        let (state, target) = (run.state, hop.floor);
        // It may hang over the edge: the floor need only reach the near side of the body.
        let reach = self.actor.half_width();
        let near =
            target.x.clamp(cell_of(state.position.x - reach), cell_of(state.position.x + reach));
        let mut between =
            (near.min(target.x)..=near.max(target.x)).map(|x| IVec2::new(x, target.y));
        state.status == Status::Finished
            || state.status == Status::Playing
                && state.ground_ticks == 1
                && self.actor.footing(&state).y == target.y
                && between.all(|cell| scene.tile(cell).is_floor())
    }
}
