//! Where a search has been.

use std::sync::Mutex;

use leapgen_core::{Grid, IVec2, State};

use super::frame::{Frame, WALLED_ROWS};

#[derive(Clone, Debug, Default)]
pub(super) struct Reached {
    /// The cells that the body's centre came to.
    pub(super) cells: Grid<bool>,
    /// The character on each stretch of ground that it came to, in that order.
    pub(super) stands: Vec<State>,
    stood: Grid<bool>,
}

impl Reached {
    pub(super) fn new(frame: &Frame) -> Self {
        let cells = Grid::new(IVec2::ZERO, frame.size + IVec2::Y * WALLED_ROWS);
        Self { stood: cells.clone(), cells, stands: Vec::new() }
    }

    /// A watcher for a solver.
    pub(super) fn marker(shared: &Mutex<Self>) -> impl Fn(&State) + Sync {
        move |state| _ = shared.lock().map(|mut reached| reached.mark(state))
    }

    fn mark(&mut self, state: &State) {
        let cell = state.position.floor().as_ivec2();
        self.cells.set(cell, true);
        if state.grounded && state.platform.is_none() && self.stood.contains(cell) {
            let is_new = (-1..=1).all(|x| !self.stood.get(cell + IVec2::X * x));
            self.stands.extend(is_new.then_some(*state));
            self.stood.set(cell, true);
        }
    }
}
