//! Playing one jump again, early or late.

use leapgen_core::{Input, State, Status, View};

use super::played::{Jump, Played, STRIDE, rises};
use crate::breathe;
use crate::solver::floor_under;

/// What a player who mistimes a jump does with the rest of its inputs.
#[derive(Clone, Copy)]
enum Rest {
    Stays,
    Moves,
}

impl Played<'_> {
    /// Whether a jump still lands when it comes `shift` ticks late and, if it is pressed, early.
    pub(crate) async fn forgives(&self, jump: &Jump, shift: usize) -> bool {
        if !self.lands(jump, jump.start + shift).await {
            return false;
        }
        match jump.start.checked_sub(shift) {
            _ if jump.press.is_none() => true,
            Some(early) => self.lands(jump, early).await,
            // Nobody presses before the level has begun.
            None => self.states[0].tick == 0,
        }
    }

    async fn lands(&self, jump: &Jump, moved: usize) -> bool {
        // The likelier comes first.
        let rests = match jump.press {
            Some(_) => [Rest::Stays, Rest::Moves],
            None => [Rest::Moves, Rest::Stays],
        };
        self.lands_if(jump, moved, rests[0]).await || self.lands_if(jump, moved, rests[1]).await
    }

    async fn lands_if(&self, jump: &Jump, moved: usize, rest: Rest) -> bool {
        let (first, due) = (jump.start.min(moved), jump.landing + moved - jump.start);
        let (mut run, mut has_jumped) = (self.run_at(first), false);
        for tick in first..due + self.controller.tick_rate() as usize {
            if (tick - first).is_multiple_of(STRIDE) {
                breathe().await;
            }
            let before = run.state;
            run.step(self.controller, self.scene, self.input(jump, moved, rest, tick));
            let state = &run.state;
            has_jumped |= (tick >= moved || jump.press.is_none()) && rises(&before, state);
            if state.status != Status::Playing {
                return state.status == Status::Finished;
            }
            // A press that did nothing has not got past what the jump was for until it is due.
            if state.grounded && (has_jumped || tick >= due) {
                let arrived = self.has_arrived(jump, state);
                // It may yet walk on to the route, but a bounce would be the next jump.
                if arrived || jump.press.is_none() {
                    return arrived;
                }
            }
        }
        false
    }

    /// The input at a tick, with the jump `moved` to another. After its end, the direction stays held.
    fn input(&self, jump: &Jump, moved: usize, rest: Rest, tick: usize) -> Input {
        let bare = |input: Input| Input::new(input.x, input.y);
        let taped = |at: usize| match at < jump.landing {
            true => self.inputs[at],
            false => bare(self.inputs[jump.landing - 1]),
        };
        match (jump.press, rest) {
            (None, _) if tick < moved => Input::new(0, self.inputs[jump.start].y),
            (None, Rest::Stays) => taped(tick),
            (Some((button, ticks)), Rest::Stays) => {
                let holds = |start: usize| (start..start + ticks).contains(&tick);
                let other = taped(tick).holds(button) && !holds(jump.start);
                taped(tick).with(button, holds(moved) || other)
            }
            (_, Rest::Moves) if tick < moved => self.states[jump.start].held,
            (_, Rest::Moves) => taped(jump.start + tick - moved),
        }
    }

    /// Whether it stands where the jump lands, or further on.
    fn has_arrived(&self, jump: &Jump, state: &State) -> bool {
        let (from, goal) = (&self.states[jump.start], &self.states[jump.landing]);
        let past = state.position - goal.position;
        if self.scene.chunks().iter().any(|chunk| chunk.view == View::Above) {
            return past.y > -0.5;
        }
        let floor = floor_under(self.scene, self.controller.body(), state);
        let is_at = |index| self.floor_at(index) == Some(floor);
        let (on_route, as_high) = (self.comes_to(floor, jump.landing), past.y > -0.01);
        let beyond = past.x * (goal.position.x - from.position.x) > 0.0;
        match is_at(jump.start) {
            _ if goal.grounded && is_at(jump.landing) => true,
            true => on_route && beyond,
            false => on_route || as_high && (beyond || jump.press.is_none()),
        }
    }
}
