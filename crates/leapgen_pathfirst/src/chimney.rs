//! Climbing between two walls, for characters that can jump off them.

use leapgen_core::{DVec2, IVec2, Input};

use crate::canvas::{Canvas, Claim, Need, cell_of};
use crate::hop::Hop;
use crate::moves::Move;
use crate::trial::{Actor, Trial};

/// The most jumps off the walls of one chimney.
const MOST_KICKS: usize = 4;

/// A cliff that is too high for a plain jump, and a wall that hangs across from it.
#[derive(Clone, Copy)]
pub(crate) struct Chimney {
    /// The columns between the two.
    pub width: i32,
    /// The rows from the floor to the top of the cliff.
    pub rise: i32,
    /// For how many ticks each jump is held.
    hold: usize,
}

/// The chimneys that the character is seen to climb.
pub(crate) async fn study(actor: Actor<'_>, full: &Move, slack: usize) -> Vec<Chimney> {
    let (mut found, body) = (Vec::new(), actor.body);
    let mut canvas = Canvas::new(IVec2::ZERO, IVec2::new(96, 4 * full.top() + 16) + body.cells());
    let actor = Actor { bounds: canvas.area(), ..actor };
    let start = body.standing(DVec2::new(4.5 + actor.half_width(), 1.0));
    for (wider, higher) in (1..=3).flat_map(|wider| (2..=4).map(move |higher| (wider, higher))) {
        let (width, rise) = (body.cells().x + wider, cell_of(full.apex) + higher);
        let chimney = Chimney { width, rise, hold: full.presses[0].ticks * 3 / 4 };
        let mut trial = Trial::new(actor, &mut canvas, start, true);
        if trial.climb(chimney, 1, 4, slack).await.is_some() {
            found.push(chimney);
        }
    }
    found
}

impl Trial<'_> {
    /// Builds a chimney `approach` columns ahead, and climbs it.
    pub async fn climb(
        &mut self,
        chimney: Chimney,
        direction: i8,
        approach: i32,
        slack: usize,
    ) -> Option<Hop> {
        let (here, ahead) = (self.actor.footing(&self.state()), IVec2::X * i32::from(direction));
        let hanging = here + ahead * (approach + self.actor.body.cells().x);
        let cliff = hanging + ahead * (chimney.width + 1);
        let top = cliff + IVec2::Y * chimney.rise;
        let door = IVec2::Y * (self.actor.body.cells().y + 2);
        self.lay(here.y, here.x, (cliff - ahead).x)?;
        self.lay(top.y, top.x, top.x)?;
        let face = Claim::new(Need::Wall, cliff, top - IVec2::Y);
        let opposite = Claim::new(Need::Wall, hanging + door, hanging.with_y(top.y + 1));
        face.cells().chain(opposite.cells()).all(|cell| self.canvas.is_free(cell)).then_some(())?;
        self.claim(Claim::new(Need::Wall, cliff, top));
        self.claim(opposite);

        let middle = f64::from(hanging.x + cliff.x + 1) / 2.0;
        self.walk_to(middle, direction).await?;
        let walk = self.inputs.len();
        self.kick_up(chimney, direction, top.y, slack).await?;
        self.lay(top.y, top.x, self.actor.footing(&self.state()).x)?;
        self.settle(walk, direction, slack).await
    }

    /// Jumps, and jumps again from each wall that it meets, until it comes down on `row`.
    async fn kick_up(
        &mut self,
        chimney: Chimney,
        direction: i8,
        row: i32,
        slack: usize,
    ) -> Option<()> {
        let (mut toward, rows) = (direction, row..=row);
        for kick in 0..=MOST_KICKS {
            // The ticks at the wall with the button up: enough for the next press to come early.
            let mut waited = 0;
            for tick in 0.. {
                (tick < 8 * chimney.hold + 4 * slack + 16).then_some(())?;
                // The turn comes last, so that a late press still finds the wall.
                if kick > 0 && tick == slack {
                    toward = -toward;
                }
                let from = self.state();
                let at_wall = tick > slack + 1 && self.pace() == 0.0;
                let over = toward == direction && self.actor.feet(&from) > f64::from(row + 1);
                let spent = tick >= chimney.hold && (at_wall || tick >= chimney.hold * 4 / 3);
                let input = Input::new(toward, 0).with(Input::JUMP, !spent);
                let to = self.fly(from, input, over.then_some(&rows)).await?;
                self.record(input, to);
                if to.grounded {
                    return (self.actor.footing(&to).y == row && kick > 0).then_some(());
                }
                waited = if at_wall && spent { waited + 1 } else { 0 };
                if waited > slack {
                    break;
                }
            }
        }
        None
    }
}
