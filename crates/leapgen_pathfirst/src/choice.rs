//! The Markov chain: from where the character stands and what it did last, to what it does next.
//!
//! Draws are judged on the flights that were studied, which costs no simulation. Only the one
//! that is chosen is played.

use leapgen_core::{DVec2, IVec2, LevelRng, State};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::canvas::{Canvas, Need, cell_of};
use crate::chimney::Chimney;
use crate::course::{Course, End, Leg};
use crate::moves::{DEEPEST, Move};
use crate::route::Context;
use crate::style::Style;

/// How many intents are drawn for one hop, at most.
const DRAWS: usize = 32;
/// The longest special move, in tiles, so that a player can see where it lands.
const LONGEST_SPECIAL: f64 = 14.0;

#[derive(Clone, Copy)]
pub(crate) enum Way<'a> {
    Drop(&'a Move),
    Jump(&'a Move),
    Special(&'a Move),
    Climb(Chimney),
}

/// What the next hop is meant to be.
#[derive(Clone, Copy)]
pub(crate) struct Intent<'a> {
    pub direction: i8,
    /// The time on the platform.
    pub seconds: f32,
    pub way: Way<'a>,
    pub rise: i32,
}

/// All that the next hop depends on.
pub(crate) struct Situation<'a, 'b> {
    pub context: &'b Context<'a>,
    pub canvas: &'b Canvas,
    pub course: &'b Course,
    pub met: usize,
    pub state: State,
    pub style: Style,
    pub last: Option<Intent<'a>>,
    /// Whether hops have failed here, so that the style matters less than getting on.
    pub pressed: bool,
}

impl<'a> Situation<'a, '_> {
    pub fn choose(&self, rng: &mut LevelRng) -> Option<Intent<'a>> {
        let leg = self.course.leg(self.met);
        let target = leg.map_or(self.context.actor.bounds.max.x, |leg| leg.to.x);
        let heading = if target < self.state.position.x { -1 } else { 1 };
        let onward = self.last.filter(|last| last.direction == heading);
        let turn =
            leg.is_none() && !self.pressed && onward.is_some() && chance(rng, self.style.backtrack);
        let special = !self.pressed && chance(rng, self.style.special_moves);
        let repeat = onward.filter(|last| matches!(last.way, Way::Jump(_) | Way::Drop(_)));
        let mut repeat = repeat.filter(|_| !turn && chance(rng, self.style.rhythm));
        let mut best: Option<(f64, Intent)> = None;
        for draw in 0..DRAWS {
            let (early, free) = (draw < DRAWS / 4, draw >= DRAWS / 2 || leg.is_some() && draw >= 4);
            let direction = match leg {
                Some(_) if free => {
                    if rng.random() {
                        1
                    } else {
                        -1
                    }
                }
                _ if turn && early => -heading,
                _ => heading,
            };
            let drawn = (special && early).then(|| self.draw_special(rng, direction)).flatten();
            let drawn = drawn.or_else(|| repeat.take());
            let Some(intent) = drawn.or_else(|| self.draw(rng, direction, turn && early, free))
            else {
                continue;
            };
            match self.cost(&intent, leg) {
                Some(cost) if cost <= 0.0 => return Some(intent),
                Some(cost) if best.is_none_or(|(least, _)| cost < least) => {
                    best = Some((cost, intent))
                }
                _ => {}
            }
        }
        best.map(|(_, intent)| intent)
    }

    /// A plain jump or a drop. A `free` draw may leave the style to find something that fits.
    fn draw(
        &self,
        rng: &mut LevelRng,
        direction: i8,
        turning: bool,
        free: bool,
    ) -> Option<Intent<'a>> {
        let (moves, style) = (self.context.moves, &self.style);
        let (full, seconds) = (moves.full(), self.seconds(rng));
        let steered = free && self.course.leg(self.met).is_some();
        let variance = if steered { style.height_variance.max(1.3) } else { style.height_variance };
        let spread = f64::from(variance) * full.apex.max(1.0);
        let mut rise = cell_of(rng.random_range(-spread..=spread) + 0.5).max(-DEEPEST);
        if turning {
            // Anything less would lead back onto the platform before.
            rise = full.top();
        }
        if !turning
            && spread >= 0.5
            && !chance(
                rng,
                style
                    .jump_chance
                    .clamp(0.0, 1.0)
                    .max(if free { 0.5 } else { 0.0 })
                    .min(if steered { 0.75 } else { 1.0 }),
            )
        {
            let (how, rise) =
                (if free { moves.drops.choose(rng)? } else { &moves.drops[0] }, -rise.abs().max(1));
            return Some(Intent {
                direction,
                seconds,
                way: Way::Drop(how),
                rise: rise.max(-DEEPEST),
            });
        }
        let rise = rise.min(full.top());
        let able = || moves.jumps.iter().filter_map(|how| Some((how, how.reach(rise)?)));
        let share = if free {
            rng.random()
        } else {
            f64::from(style.jump_length) + rng.random_range(-0.2..0.2)
        };
        let wanted = full.reach(rise)? * (0.4 + 0.6 * share);
        // A jump at a run looks better than one that brakes in the air.
        let misfit = |(how, reach): &(&Move, f64)| {
            (reach - wanted).abs() + if how.steer < usize::MAX && !free { wanted } else { 0.0 }
        };
        let (how, _) = able().min_by(|a, b| misfit(a).total_cmp(&misfit(b)))?;
        Some(Intent { direction, seconds, way: Way::Jump(how), rise })
    }

    /// A move that goes where no plain jump does.
    fn draw_special(&self, rng: &mut LevelRng, direction: i8) -> Option<Intent<'a>> {
        let (moves, seconds) = (self.context.moves, self.seconds(rng));
        if (moves.specials.is_empty() || chance(rng, 0.4))
            && let Some(&chimney) = moves.chimneys.choose(rng)
        {
            return Some(Intent {
                direction,
                seconds,
                way: Way::Climb(chimney),
                rise: chimney.rise,
            });
        }
        let full = moves.full();
        let longest = LONGEST_SPECIAL.max(full.reach(0)? * 2.0);
        let drawn = (0..3).filter_map(|_| {
            let how = moves.specials.choose(rng)?;
            let rise = rng.random_range(-2..=how.top());
            let reach = how.reach(rise).filter(|&reach| reach <= longest)?;
            let gain = full.reach(rise).map_or(5.0, |plain| reach - plain);
            (gain > 1.0).then_some((gain, how, rise))
        });
        let (_, how, rise) = drawn.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Intent { direction, seconds, way: Way::Special(how), rise })
    }

    /// Short stays are the likelier, which sets the long ones off.
    fn seconds(&self, rng: &mut LevelRng) -> f32 {
        let share: f32 = rng.random();
        self.style.least_time
            + (self.style.most_time - self.style.least_time) * share * share.sqrt()
    }

    /// How badly an intent is expected to serve: 0 or less is good enough, and `None` will not do.
    fn cost(&self, intent: &Intent, leg: Option<Leg>) -> Option<f64> {
        let (Context { actor, moves, rows, .. }, canvas) = (self.context, self.canvas);
        let (here, ahead) = (actor.footing(&self.state), f64::from(intent.direction));
        let run = moves.speed * f64::from(intent.seconds);
        let ledge = self.state.position + DVec2::X * ahead * (run + 0.5);
        let (reach, apex, how) = match intent.way {
            Way::Climb(chimney) => {
                (f64::from(chimney.width + 4), f64::from(chimney.rise + 3), None)
            }
            Way::Drop(how) | Way::Jump(how) | Way::Special(how) => {
                (how.reach(intent.rise)?, how.apex, Some(how))
            }
        };
        let landing = ledge + DVec2::new(ahead * reach, intent.rise.into());
        let floor = IVec2::new(cell_of(landing.x), here.y + intent.rise);
        let edge = actor.half_width() + if leg.is_some() { 1.5 } else { 5.0 };
        let fits = (actor.bounds.min.x + edge..actor.bounds.max.x - edge).contains(&landing.x);
        let onward = IVec2::X * i32::from(intent.direction);
        let new = |cell| !canvas.is_built(cell) && canvas.can_floor(cell, actor.lane, false);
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
            let high = (floor.y - self.course.highest).max(0) * i32::from(intent.rise >= 0);
            // The sky's the limit for a special move, as long as it does not bump.
            let special = matches!(intent.way, Way::Special(_) | Way::Climb(_));
            return Some(bump + if special { 0.0 } else { f64::from(high) });
        };
        if self.arrives(leg, ledge, landing, intent, how) {
            return Some(0.0);
        }
        Some(bump / 2.0 + self.straying(leg, landing))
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

    /// How far a landing is off its leg, and short of good progress along it, in hops.
    fn straying(&self, leg: Leg, landing: DVec2) -> f64 {
        let full = self.context.moves.full();
        let hop =
            DVec2::new(full.reach(0).unwrap_or(1.0).max(2.0) + 3.0, full.apex.clamp(1.0, 4.0));
        let scaled = Leg { from: leg.from / hop, to: leg.to / hop };
        let off = scaled.nearest(landing / hop).distance(landing / hop);
        let left = |from: DVec2| scaled.to.distance(from / hop);
        let gain = left(self.state.position) - left(landing);
        // Close to the point, every draw is looked at, in case one passes it.
        let close = if left(self.state.position) < 1.5 { 0.01 } else { 0.0 };
        let wanted = if leg.is_steep() { 0.55 } else { 0.3 };
        (off - 0.6).max(0.0) + (wanted - gain).max(0.0) + close
    }
}

pub(crate) fn chance(rng: &mut LevelRng, probability: f32) -> bool {
    rng.random::<f32>() < probability
}
