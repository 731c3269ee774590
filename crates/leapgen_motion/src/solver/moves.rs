//! The inputs that a search tries, and how unnatural each change of input is.

use leapgen_core::{Area, Input, State, Tile};

use crate::{Controller, Run, Scene};

/// How near to the body a ladder must be for up and down to be tried, in tiles.
const LADDER_REACH: f64 = 0.25;

/// Every input worth trying: each direction with no button, one button, or jump and one other.
pub(super) struct Repertoire {
    /// There are at most 64.
    pub(super) inputs: Vec<Input>,
    /// Whether up and down are worth trying away from ladders too.
    steers_vertically: bool,
}

impl Repertoire {
    pub(super) fn new(controller: &dyn Controller, scene: Scene<'_>, run: &Run) -> Self {
        let buttons = controller.buttons().len().min(Input::MAX_BUTTONS);
        let jump = |input: Input| input.with(Input::JUMP, true);
        let steers_vertically = [1, -1].into_iter().any(|y| heeds(controller, scene, run, y));
        let mut inputs = Vec::new();
        for x in [1, -1, 0] {
            let plain = Input::new(x, 0);
            inputs.push(plain);
            inputs.extend((0..buttons).map(|button| plain.with(button, true)));
            inputs.extend((1..buttons).map(|button| jump(plain).with(button, true)));
            for vertical in [1, -1].map(|y| Input::new(x, y)) {
                inputs.push(vertical);
                inputs.extend(steers_vertically.then(|| jump(vertical)));
            }
        }
        Self { inputs, steers_vertically }
    }

    /// The inputs that are worth trying with the body at `body`, each after its place in the list.
    pub(super) fn at(&self, scene: Scene<'_>, body: Area) -> impl Iterator<Item = (u8, Input)> {
        let is_ladder = |cell| scene.tile(cell) == Tile::Ladder;
        let vertical = self.steers_vertically || body.grown(LADDER_REACH).cells().any(is_ladder);
        (0..).zip(self.inputs.iter().copied()).filter(move |(_, input)| vertical || input.y == 0)
    }
}

/// Whether holding up or down changes what the buttons do.
fn heeds(controller: &dyn Controller, scene: Scene<'_>, run: &Run, y: i8) -> bool {
    let after = |y| {
        let mut run = Run::new(run.state);
        for buttons in [1, u8::MAX] {
            let mut input = Input::new(0, y);
            input.buttons = buttons;
            run.step(controller, scene, input);
        }
        (run.state.position, run.state.velocity)
    };
    after(y) != after(0)
}

/// The cost of going on with `input`, as the tiles of progress that would be given up to avoid it.
/// `ahead` is the side on which the exit is nearer, or 0.
pub(super) fn fuss(state: &State, input: Input, ahead: i8) -> f32 {
    let held = state.held;
    let (pressed, released) = (input.buttons & !held.buttons, held.buttons & !input.buttons);
    let (jumps, others) = (pressed & 1 == 1, pressed > 1);
    let (turns, kept) = (input.x != held.x, input.buttons & held.buttons != 0);
    let wayward = [input.x == 0, input.x == -ahead].map(|it| it && ahead != 0);
    let costs = match state.grounded || state.climbing {
        true => [(turns, 0.3), (jumps, 0.5), (others, 3.0), (kept, 3.0), (input.x == 0, 1.0)],
        false => [(turns, 1.5), (jumps, 2.0), (others, 2.0), (released != 0, 1.0), (kept, 1.0)],
    };
    let clings = kept && !state.grounded && state.velocity.y <= 0.0;
    let steering = [(clings, 0.5), (wayward[0], 0.3), (wayward[1], 2.5), (input.y != held.y, 1.5)];
    costs.into_iter().chain(steering).filter(|cost| cost.0).map(|cost| cost.1).sum()
}
