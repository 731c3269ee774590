//! Judging an intent by the flights that were studied, which costs no simulation.
//! Only the intent that is chosen is played.

use leapgen_core::{DVec2, IVec2};

use crate::canvas::{Need, cell_of};
use crate::choice::{Intent, Situation, Way};
use crate::course::{End, Leg};
use crate::moves::Move;
use crate::route::Context;

impl Situation<'_, '_> {
    /// How badly an intent is expected to serve: 0 or less is good enough, and `None` will not do.
    pub fn cost(&self, intent: &Intent, leg: Option<Leg>) -> Option<f64> {
        let (Context { actor, moves, rows, .. }, canvas) = (self.context, self.canvas);
        let (here, ahead) = (actor.footing(&self.state), f64::from(intent.direction));
        let run = moves.speed * f64::from(intent.seconds);
        let mut ledge = self.state.position + DVec2::X * ahead * (run + 0.5);
        let hugs = self.context.hugs_edge && intent.direction > 0;
        if hugs {
            ledge.x = ledge.x.max(self.context.threshold(self.style.slack) + 0.5);
        }
        let (reach, apex, how) = match intent.way {
            Way::Climb(chimney) => {
                (f64::from(chimney.width + 4), f64::from(chimney.rise + 3), None)
            }
            Way::Drop(how) | Way::Jump(how) | Way::Hurdle(how) | Way::Special(how) => {
                (how.reach(intent.rise)?, how.apex, Some(how))
            }
        };
        let landing = ledge + DVec2::new(ahead * reach, intent.rise.into());
        let floor = IVec2::new(cell_of(landing.x), here.y + intent.rise);
        let edge = actor.half_width() + if leg.is_some() { 1.0 } else { 5.0 };
        let fits = (actor.bounds.min.x + if hugs { 0.0 } else { edge }..actor.bounds.max.x - edge)
            .contains(&landing.x);
        let onward = IVec2::X * i32::from(intent.direction);
        // A character whose jumps are shorter than a tile or two may have to land on the floor that it left.
        let short = self.pressed && intent.rise == 0 && reach < 3.0;
        let new =
            |cell| (short || !canvas.is_built(cell)) && canvas.can_floor(cell, actor.lane, false);
        let walkable = |x| canvas.can_floor(here.with_x(x), actor.lane, false);
        let (from, to) =
            (here.x.min(cell_of(ledge.x - ahead)), here.x.max(cell_of(ledge.x - ahead)));
        (fits
            && rows.contains(&floor.y)
            && new(floor)
            && new(floor + onward)
            && (from..=to).all(walkable))
        .then_some(())?;
        let caught = |how: &Move| {
            let at =
                |rise| Some(IVec2::new(cell_of(ledge.x + ahead * how.reach(rise)?), here.y + rise));
            (intent.rise + 1..=how.top()).filter_map(at).any(|cell| canvas.has(cell, Need::Floor))
        };
        (!how.is_some_and(caught)).then_some(())?;

        let bump =
            (ledge.y + apex + f64::from(actor.body.size.y) / 2.0 - actor.bounds.max.y).max(0.0);
        let Some(leg) = leg else {
            // A special move may go higher, unless it takes the room of the branches.
            let leeway = match (intent.way, self.context.config.branches) {
                (Way::Special(_) | Way::Climb(_), 0) => i32::MAX,
                (Way::Special(_) | Way::Climb(_), _) => 2,
                _ if intent.rise < 0 => i32::MAX,
                _ => 0,
            };
            let high = (floor.y - self.course.highest).saturating_sub(leeway).max(0);
            return Some(bump + f64::from(high));
        };
        if self.arrives(leg, ledge, landing, intent, how) {
            return Some(0.0);
        }
        Some(bump / 2.0 + self.straying(leg, landing, matches!(intent.way, Way::Hurdle(_))))
    }

    /// Whether a hop is expected to pass the end of its leg, or to land where it can walk to the goal.
    fn arrives(
        &self,
        leg: Leg,
        ledge: DVec2,
        landing: DVec2,
        intent: &Intent,
        how: Option<&Move>,
    ) -> bool {
        let ahead = f64::from(intent.direction);
        if self.met == self.course.points.len() {
            let left = leg.to - landing;
            return matches!(self.course.end, End::Goal(_))
                && left.y.abs() <= 1.0
                && (2.5..8.0).contains(&(left.x * ahead));
        }
        let near = |at: DVec2| at.distance(leg.to) < self.course.radius - 0.6;
        let flight = how.into_iter().flat_map(|how| {
            let end = how.trace.iter().rposition(|at| at.y >= f64::from(intent.rise)).unwrap_or(0);
            how.trace[..end].iter().step_by(end / 12 + 1)
        });
        near(Leg { from: self.state.position, to: ledge }.nearest(leg.to))
            || near(landing)
            || flight.map(|at| ledge + *at * DVec2::new(ahead, 1.0)).any(near)
    }

    /// The width and height of a usual hop.
    pub fn hop_size(&self) -> DVec2 {
        let full = self.context.moves.full();
        DVec2::new(full.reach(0).unwrap_or(1.0).max(2.0) + 3.0, full.apex.clamp(1.0, 4.0))
    }

    pub fn is_close(&self, leg: Leg) -> bool {
        ((leg.to - self.state.position) / self.hop_size()).length() < 1.6
    }

    /// How far a landing is off its leg, and short of good progress along it, in hops.
    /// A hop that is played `for_fun` need make no progress.
    fn straying(&self, leg: Leg, landing: DVec2, for_fun: bool) -> f64 {
        let hop = self.hop_size();
        let scaled = Leg { from: leg.from / hop, to: leg.to / hop };
        let off = scaled.nearest(landing / hop).distance(landing / hop);
        let left = |from: DVec2| scaled.to.distance(from / hop);
        // Far from the point, only the way along the line counts, so that stairs may swing wide.
        let along = |at: DVec2| scaled.to.distance(scaled.nearest(at / hop));
        let gain = match along(self.state.position) > 2.0 {
            true => along(self.state.position) - along(landing),
            false => left(self.state.position) - left(landing),
        };
        // Close to the point, every draw is looked at, in case one passes it.
        let close = if self.is_close(leg) { 0.2 } else { 0.0 };
        let wanted = if for_fun {
            -0.1
        } else if leg.is_steep() {
            0.45
        } else {
            0.3
        };
        (off - if leg.is_steep() { 1.0 } else { 0.6 }).max(0.0) + (wanted - gain).max(0.0) + close
    }
}
