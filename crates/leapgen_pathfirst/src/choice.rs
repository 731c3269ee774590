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
    /// A jump over a floor that goes on.
    Hurdle(&'a Move),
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
        let (leg, style) = (self.course.leg(self.met), &self.style);
        let heading = self.heading(leg);
        let onward = self.last.filter(|last| last.direction == heading);
        let turn =
            leg.is_none() && !self.pressed && onward.is_some() && chance(rng, style.backtrack);
        let special = !self.pressed && chance(rng, style.special_moves);
        let mut favourite = self.favourite(rng, onward, heading).filter(|_| !turn && !self.pressed);
        let mut best: Option<(f64, Intent)> = None;
        // Few hops pass a given point, and a miss costs a detour.
        let draws = if leg.is_some_and(|leg| self.is_close(leg)) { 4 * DRAWS } else { DRAWS };
        for draw in 0..draws {
            // The later draws leave the style, to find something that fits.
            let (early, free) = (draw < DRAWS / 4, draw >= DRAWS / 2);
            let direction = match leg {
                Some(_) if !early && !self.course.one_way && rng.random() => -heading,
                None if turn && early || free && self.is_cornered() => -heading,
                _ => heading,
            };
            let drawn = (special && early).then(|| self.draw_special(rng, direction)).flatten();
            let drawn = drawn.or_else(|| favourite.take()).or_else(|| {
                // A turn goes well over the platform before, or failing that well under it.
                let rise = match turn && early {
                    true if draw < DRAWS / 8 => self.context.moves.full().top(),
                    true => -self.context.actor.lane - rng.random_range(1..=3),
                    false => self.draw_rise(rng, leg, draw > 1),
                };
                self.draw(rng, direction, rise, free)
            });
            let Some((intent, cost)) = drawn.and_then(|it| Some((it, self.cost(&it, leg)?))) else {
                continue;
            };
            if cost <= 0.0 {
                return Some(intent);
            } else if best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, intent));
            }
            if draw == DRAWS / 2 - 1 && !self.pressed && best.is_some_and(|(least, _)| least < 0.2)
            {
                break;
            }
        }
        best.map(|(_, intent)| intent)
    }

    /// Up or down a steep line, the path keeps its direction for as long as it can, like stairs.
    fn heading(&self, leg: Option<Leg>) -> i8 {
        let Some(leg) = leg else { return 1 };
        let left = leg.to - self.state.position;
        match self.course.one_way || left.y.abs() > left.x.abs() {
            true if self.last.is_some() => self.state.facing,
            _ if left.x < 0.0 => -1,
            _ => 1,
        }
    }

    /// Whether a waypoint has led so near the right edge that the way on may have to start backwards.
    fn is_cornered(&self) -> bool {
        self.met > 0
            && self.state.position.x + self.hop_size().x + 3.0 > self.context.actor.bounds.max.x
    }

    /// The hop before once more, or a hurdle.
    fn favourite(
        &self,
        rng: &mut LevelRng,
        last: Option<Intent<'a>>,
        direction: i8,
    ) -> Option<Intent<'a>> {
        let plain = last.filter(|last| matches!(last.way, Way::Jump(_) | Way::Drop(_)));
        let hurdled = last.is_none_or(|last| matches!(last.way, Way::Hurdle(_)));
        if !hurdled && chance(rng, self.style.hurdles) {
            let (way, seconds) = (Way::Hurdle(self.context.moves.full()), self.seconds(rng));
            return Some(Intent { direction, seconds, way, rise: 0 });
        }
        plain.filter(|_| chance(rng, self.style.rhythm))
    }

    /// How many rows higher the next floor is. A path that is `steered` takes what its line needs.
    fn draw_rise(&self, rng: &mut LevelRng, leg: Option<Leg>, steered: bool) -> i32 {
        let (full, rows) = (self.context.moves.full(), &self.context.rows);
        let steer = leg.filter(|_| steered).map(|leg| leg.to.y - self.state.position.y);
        let variance = self.style.height_variance.max(if steer.is_some() { 1.3 } else { 0.0 });
        let spread = f64::from(variance) * full.apex.max(1.0);
        let rise = cell_of(rng.random_range(-spread..=spread) + 0.5);
        // Left to itself, a path would cling to the top or the bottom: the middle draws it back.
        let half = f64::from(self.course.highest - rows.start()).max(2.0) / 2.0;
        let below_middle =
            f64::from(rows.start() - self.context.actor.footing(&self.state).y) + half;
        let pull = steer
            .map_or(if leg.is_some() { 0.0 } else { 0.5 * below_middle / half }, |rise| rise / 6.0);
        let turned = pull * f64::from(rise) < 0.0 && chance(rng, pull.abs().min(0.8) as f32);
        (if turned { -rise } else { rise }).max(-DEEPEST).min(full.top())
    }

    /// A plain jump or a drop. A `free` one may be of any length, and brake in the air.
    fn draw(&self, rng: &mut LevelRng, direction: i8, rise: i32, free: bool) -> Option<Intent<'a>> {
        let (moves, style, seconds) = (self.context.moves, &self.style, self.seconds(rng));
        let may_fall = rise < 0 || style.height_variance > 0.0 && direction == self.state.facing;
        let descent = self
            .course
            .leg(self.met)
            .is_some_and(|leg| leg.is_steep() && leg.to.y < self.state.position.y);
        let jumps = if free { 0.7 } else { style.jump_chance }
            * if descent && rise < 0 { 0.4 } else { 1.0 };
        if may_fall && !chance(rng, jumps) {
            let how = if free { moves.drops.choose(rng)? } else { &moves.drops[0] };
            return Some(Intent {
                direction,
                seconds,
                way: Way::Drop(how),
                rise: -rise.abs().clamp(1, DEEPEST),
            });
        }
        let able = moves.jumps.iter().filter_map(|how| Some((how, how.reach(rise)?)));
        let share = match free {
            true => rng.random_range(-0.6..1.0),
            false => f64::from(style.jump_length) + rng.random_range(-0.2..0.2),
        };
        let wanted = moves.full().reach(rise)? * (0.4 + 0.6 * share);
        // A jump at a run looks better than one that brakes.
        let misfit = |(how, reach): &(&Move, f64)| {
            (reach - wanted).abs() + if how.brakes() && !free { wanted } else { 0.0 }
        };
        let (how, _) = able.min_by(|a, b| misfit(a).total_cmp(&misfit(b)))?;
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
            Way::Drop(how) | Way::Jump(how) | Way::Hurdle(how) | Way::Special(how) => {
                (how.reach(intent.rise)?, how.apex, Some(how))
            }
        };
        let landing = ledge + DVec2::new(ahead * reach, intent.rise.into());
        let floor = IVec2::new(cell_of(landing.x), here.y + intent.rise);
        let edge = actor.half_width() + if leg.is_some() { 1.0 } else { 5.0 };
        let fits = (actor.bounds.min.x + edge..actor.bounds.max.x - edge).contains(&landing.x);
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
            let high = (floor.y - self.course.highest).max(0) * i32::from(intent.rise >= 0);
            // A special move may go as high as it can without a bump.
            let special = matches!(intent.way, Way::Special(_) | Way::Climb(_));
            return Some(bump + if special { 0.0 } else { f64::from(high) });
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
    fn hop_size(&self) -> DVec2 {
        let full = self.context.moves.full();
        DVec2::new(full.reach(0).unwrap_or(1.0).max(2.0) + 3.0, full.apex.clamp(1.0, 4.0))
    }

    fn is_close(&self, leg: Leg) -> bool {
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

pub(crate) fn chance(rng: &mut LevelRng, probability: f32) -> bool {
    rng.random::<f32>() < probability
}
