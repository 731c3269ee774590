//! Shaping a flight so that it comes off even if the pilot's picture of the player is a little wrong.

use leapgen_core::{DVec2, Input, Status, Vec2};

use super::trial::{DOOMED, ONWARD, SAFE, Sight, Steering, Step, Way};
use crate::{Act, Run, finish};

/// Where else the player is taken to be, in tiles, and how much each counts.
const DOUBTS: [(DVec2, f32); 9] = [
    (DVec2::ZERO, 0.48),
    (DVec2::new(0.12, 0.0), 0.1),
    (DVec2::new(-0.12, 0.0), 0.1),
    (DVec2::new(0.0, -0.1), 0.08),
    (DVec2::new(0.0, 0.1), 0.08),
    (DVec2::new(0.3, 0.0), 0.05),
    (DVec2::new(-0.3, 0.0), 0.05),
    (DVec2::new(0.0, -0.25), 0.04),
    // This leaves the time to press again, if the guest takes no notice.
    (DVec2::new(0.55, 0.0), 0.02),
];
/// How many of them, from the first, are so small that they must not be deadly.
const SMALL: usize = 5;
/// What a landing is worth that leaves the middle of the body past the floor's edge.
const BRINK: f32 = 0.8;
/// Being further back would be on the floor still, so it falls sooner: this much faster for each tile.
const SLIP: f32 = 14.0;
/// Prospects that differ by less than this are the same.
const GRAIN: f32 = 0.005;
/// For how long a correction is held, or after how long it starts, in seconds.
const SPANS: [f32; 9] = [0.0, 0.016, 0.033, 0.05, 0.08, 0.13, 0.2, 0.3, 0.45];
/// By how much a take-off or a press is moved, and for how long a jump that is added is held, in seconds.
const SHIFTS: [f32; 4] = [0.016, 0.033, 0.065, 0.13];
const HOLDS: [f32; 3] = [0.05, 0.15, 0.5];
/// For how long an escape is held, in seconds.
const ESCAPES: [f32; 3] = [0.15, 0.4, 0.9];
/// How many corrections are made on top of each other.
const ROUNDS: usize = 2;
/// How long a flight may outlast its steps, in seconds.
const OVERTIME: f32 = 3.0;

/// A player in the air, about to be or in danger, and the floor that it is making for.
pub(super) struct Flight<'a> {
    sight: Sight<'a>,
    run: &'a Run,
    /// The place on the route at which the steps end, and the first that counts as getting on.
    end: usize,
    goal: usize,
    /// How much worse than nothing a death is.
    dread: f32,
}

impl<'a> Flight<'a> {
    /// The flight that `steps` are meant to be.
    pub fn new(sight: Sight<'a>, run: &'a Run, steps: &[Step], dread: f32) -> Self {
        let (route, last) = (sight.route, sight.route.inputs.len());
        let end = steps.last().map_or(0, |it| it.1.min(last));
        let goal = route.stays.get(route.stay_at(end)).map_or(last, |stay| stay.ticks.start);
        Self { sight, run, end, goal, dread }
    }

    /// Changes the steps if their prospect has fallen below `known`, and gives their prospect, up to 1.
    pub fn correct(&self, steps: &mut Vec<Step>, known: f32) -> f32 {
        let mut best = self.prospect(steps, f32::MIN);
        if best > known - GRAIN {
            return best;
        }
        for _ in 0..ROUNDS {
            let before = best;
            for other in self.corrections(steps) {
                let prospect = self.prospect(&other, best + GRAIN);
                if prospect > best + GRAIN {
                    (best, *steps) = (prospect, other);
                }
                if best > 1.0 - GRAIN {
                    return best;
                }
            }
            if best == before {
                break;
            }
        }
        best
    }

    /// Whether the steps are deadly for a player that is only a little off.
    pub fn is_close_call(&self, steps: &[Step]) -> bool {
        DOUBTS[..SMALL].iter().any(|doubt| self.worth(doubt.0, steps) <= 0.0)
    }

    /// The steps with another take-off, another direction at the start or the end of the flight,
    /// or jump pressed or released at another moment.
    fn corrections(&self, steps: &[Step]) -> Vec<Vec<Step>> {
        let (sight, mut run, mut all) = (self.sight, self.run.clone(), Vec::new());
        let stays = |step: &&Step| {
            run.step(sight.controller, sight.scene, step.0);
            self.run.state.grounded && run.state.grounded
        };
        let (start, mut steps) = (steps.iter().take_while(stays).count(), steps.to_vec());
        let last = steps.last().map_or(Input::NONE, |it| it.0);
        steps.resize(steps.len().max(start + sight.ticks(0.6)), (last, self.end));
        let changed = |change: &dyn Fn(usize, Input) -> Input| -> Vec<Step> {
            steps.iter().enumerate().map(|(at, step)| (change(at, step.0), step.1)).collect()
        };
        for shift in
            SHIFTS.map(|it| sight.ticks(it)).into_iter().filter(|_| self.run.state.grounded)
        {
            let early = start.saturating_sub(shift);
            let walk = steps[start.saturating_sub(1)];
            all.push([&steps[..early], &steps[start..]].concat());
            all.push(
                [&steps[..start], &vec![walk; shift.min(8 * start)], &steps[start..]].concat(),
            );
            for held in HOLDS.map(|it| early..early + sight.ticks(it)) {
                all.push(changed(&|at, input| input.with(Input::JUMP, held.contains(&at))));
            }
        }
        let holds = |at: usize| steps[at.min(steps.len() - 1)].0.holds(Input::JUMP);
        for shift in SHIFTS.map(|it| sight.ticks(it)) {
            all.push(changed(&|at, input| input.with(Input::JUMP, holds(at + shift))));
            all.push(changed(&|at, input| {
                input.with(Input::JUMP, holds(at.saturating_sub(shift)))
            }));
        }
        for turn in SPANS.map(|it| start + sight.ticks(it)) {
            for side in [0, 1, -1] {
                for part in [start..turn, turn..usize::MAX] {
                    let steer = |at: usize, mut input: Input| {
                        input.x = if part.contains(&at) { side } else { input.x };
                        input
                    };
                    all.push(changed(&steer));
                }
            }
            all.push(changed(&|at, input| {
                input.with(Input::JUMP, if at < start { holds(at) } else { at < turn })
            }));
        }
        all.extend(self.escapes().into_iter().filter(|_| self.run.state.grounded));
        let mut distinct = vec![steps];
        for other in all {
            if !distinct.contains(&other) {
                distinct.push(other);
            }
        }
        distinct.split_off(1)
    }

    /// Ways to get clear of what is coming, on foot or by a jump.
    fn escapes(&self) -> Vec<Vec<Step>> {
        let ways = [0, 1, -1].into_iter().flat_map(|side| [false, true].map(|jumps| (side, jumps)));
        let held = |input: Input, seconds: f32| vec![(input, self.end); self.sight.ticks(seconds)];
        ways.flat_map(|(side, jumps)| {
            let input = Input::new(side, 0).with(Input::JUMP, jumps);
            ESCAPES.map(|seconds| [held(input, seconds), held(Input::NONE, 0.2)].concat())
        })
        .collect()
    }

    /// What the steps are worth over all doubts. It gives up once that cannot be `needed`.
    fn prospect(&self, steps: &[Step], needed: f32) -> f32 {
        let mut prospect = 1.0;
        for (offset, weight) in DOUBTS {
            prospect -= weight * (ONWARD - self.worth(offset, steps));
            if prospect < needed {
                break;
            }
        }
        prospect
    }

    fn worth(&self, mut offset: DVec2, steps: &[Step]) -> f32 {
        let (sight, last) = (self.sight, steps.last().map_or(Input::NONE, |it| it.0));
        let (Sight { controller, scene, route, .. }, mut run) = (sight, self.run.clone());
        let mut has_flown = !run.state.grounded;
        let first = if has_flown { std::mem::take(&mut offset) } else { offset.with_y(0.0) };
        run.act(controller, scene, Act::MoveBy(first), &mut |_| {});
        for tick in 0..steps.len() + sight.ticks(OVERTIME) {
            let (input, at) = steps.get(tick).copied().unwrap_or((last, self.end));
            run.step(controller, scene, input);
            if !run.state.grounded && !std::mem::replace(&mut has_flown, true) {
                // An edge is where it is, so whoever walks off one has lost the first offset.
                let velocity = run.state.velocity;
                let doubt = match offset.x as f32 {
                    _ if velocity.y > 0.0 => Act::MoveBy(offset.with_x(0.0)),
                    back if back * velocity.x < 0.0 => {
                        Act::AddVelocity(Vec2::NEG_Y * SLIP * back.abs())
                    }
                    _ => Act::MoveBy(offset),
                };
                run.act(controller, scene, doubt, &mut |_| {});
            }
            // A bump in the floor before the jump does not end it.
            let is_early =
                at < self.end && route.states[at].grounded || !has_flown && tick < steps.len();
            match run.state.status {
                Status::Playing if !run.state.grounded || is_early => {}
                Status::Playing => return self.worth_of_landing(run),
                Status::Finished => return ONWARD,
                _ => return -self.dread,
            }
        }
        DOOMED
    }

    fn worth_of_landing(&self, mut run: Run) -> f32 {
        let (sight, route) = (self.sight, self.sight.route);
        let found = route.locate(sight.scene, sight.controller.body(), &run, self.end);
        match (found.filter(|&at| at >= self.goal), sight.is_out_of_harm(&run)) {
            (Some(_), true) => ONWARD,
            (Some(at), false) => {
                let most = if sight.has_toehold(&run.state) { ONWARD } else { BRINK };
                // A jump does not count on the tick of a landing.
                run.step(sight.controller, sight.scene, run.state.held.with(Input::JUMP, false));
                let way = Way { steering: Steering::Homing, ..Way::default() };
                finish(sight.try_out(run, at, way)).worth.clamp(DOOMED, most)
            }
            (None, true) => SAFE,
            (None, false) => DOOMED / 2.0,
        }
    }
}
