//! Setting deadly things round a way that is already flown.

use leapgen_core::things::Thing;
use leapgen_core::{Area, DVec2, LevelRng, Platform, ThingId};
use leapgen_motion::{Scene, Usable, breathe};
use rand::RngExt;
use rand::seq::SliceRandom;

use crate::draft::{Draft, tidy};
use crate::pilot::Hop;

/// How many places are drawn for one guard, how many of those that have room are timed, and how
/// many phases each gets.
const PLACES: usize = 48;
const TIMED_PLACES: usize = 3;
const PHASES: usize = 16;
/// The room that is left round the body as it passes a guard, in tiles.
const CLEARANCE: f64 = 0.2;
/// How far a guard's sweep reaches into the body on its ledge, in tiles.
const BITE: f64 = 0.3;
/// How far from the body on its ledge a guard that stands still may be, in tiles.
const BESIDE: f64 = 2.0;

impl Draft<'_> {
    /// Gives each ledge of `way` a guard. Together they miss the tape by the slack, and leave a
    /// window to a player who has been waiting. `tick` is that of the tape's take-off.
    pub(crate) async fn post_guards(
        &mut self,
        guard: &Usable,
        way: &[ThingId],
        tape: &Hop,
        tick: u64,
        rng: &mut LevelRng,
    ) -> bool {
        let Some(waited) = self.traverse(self.waiting(tick), way, 0, 0).await else { return false };
        let period = guard.thing.motion.period.max(1) as usize;
        // Whether a take-off that is so many ticks late gets past all guards so far.
        let mut passes = vec![true; period];
        let mut haunts = self.haunts();
        for &id in &way[..way.len() - 1] {
            let Some(ledge) = Scene::new(&self.chunks()).platform(id).copied() else {
                return false;
            };
            let mut posted = None;
            for thing in self.places_for(guard, &ledge, tape, &haunts, rng) {
                posted = self.time(thing, [tape, &waited], &mut passes, rng).await;
                if posted.is_some() {
                    break;
                }
            }
            let Some(thing) = posted else { return false };
            haunts.push(thing.sweep());
            self.chunk.things.push(thing);
        }
        true
    }

    /// Places from which a guard sweeps over the tape's landing on a ledge or, if it never moves,
    /// is beside it. So no ledge that is unsafe looks like a place to respawn.
    fn places_for(
        &self,
        guard: &Usable,
        ledge: &Platform,
        tape: &Hop,
        haunts: &[Area],
        rng: &mut LevelRng,
    ) -> Vec<Thing> {
        let body = self.job.controller().body();
        let standing = body.standing(DVec2::Y * ledge.y).position.y;
        let landing = tape.path.iter().find(|at| (at.y - standing).abs() < 1e-6);
        let Some((landing, goal)) = landing.zip(self.chunk.platforms.last()) else {
            return Vec::new();
        };
        let (landing, floor) = (body.area(*landing), ledge.area(0));
        let (size, is_timed) = (guard.thing.sweep().size(), guard.thing.is_timed());
        let mut between = |low: f64, high: f64| low + (high - low) * rng.random::<f64>();

        let place = |_| {
            let reach = if is_timed { -BITE } else { BESIDE };
            let highest = (goal.y - size.y - 0.01).min(landing.max.y + reach);
            let corner = match guard.kind.stands {
                true => DVec2::new(between(floor.min.x, floor.max.x - size.x), ledge.y),
                false => DVec2::new(
                    between(landing.min.x - size.x - reach, landing.max.x + reach),
                    between(if highest > ledge.y { ledge.y } else { highest - 1.0 }, highest),
                ),
            };
            let mut thing = guard.thing.clone();
            thing.motion.mirrored = between(-1.0, 1.0) < 0.0;
            thing.position = (corner - thing.sweep().min).map(tidy);
            let sweep = thing.sweep();
            let is_placed = match is_timed {
                true => sweep.overlaps(&landing),
                false => {
                    !sweep.overlaps(&self.column(landing.grown(CLEARANCE), &self.abilities.plain))
                }
            };
            let has_room = sweep.max.y <= goal.y && !haunts.iter().any(|it| it.overlaps(&sweep));
            (is_placed && has_room && self.is_in_sight(sweep, ledge.y)).then_some(thing)
        };
        (0..PLACES).filter_map(place).take(TIMED_PLACES).collect()
    }

    /// Gives a guard a phase, and narrows `passes` to the take-offs that get past it too.
    async fn time(
        &self,
        mut thing: Thing,
        [tape, waited]: [&Hop; 2],
        passes: &mut Vec<bool>,
        rng: &mut LevelRng,
    ) -> Option<Thing> {
        let (period, slack) = (passes.len(), self.slack(self.top().platform.y));
        let on_tape = self.misses(&thing, tape).await;
        if thing.is_timed() && !on_tape.contains(&false) {
            return None;
        }
        let after_wait = self.misses(&thing, waited).await;
        let forgives = |&phase: &usize| {
            (0..=2 * slack).all(|shift| on_tape[(phase + shift + period - slack % period) % period])
        };
        let mut phases: Vec<usize> = (0..period).filter(forgives).collect();
        phases.shuffle(rng);
        for phase in phases.into_iter().take(PHASES) {
            let left: Vec<bool> = (0..period)
                .map(|late| passes[late] && after_wait[(phase + late) % period])
                .collect();
            let twice = left.repeat(2);
            let longest = twice.split(|passes| !passes).map(<[bool]>::len).max();
            if longest >= Some(self.window(period as u32) as usize) {
                (thing.motion.phase, *passes) = (phase as u32, left);
                return Some(thing);
            }
        }
        None
    }

    /// For each phase that a thing could have, whether it then misses a hop.
    async fn misses(&self, thing: &Thing, hop: &Hop) -> Vec<bool> {
        let (body, sweep) = (self.job.controller().body(), thing.sweep());
        let first = hop.end.tick - hop.inputs.len() as u64;
        let bodies = (first..).zip(hop.path.iter().map(|&at| body.area(at).grown(CLEARANCE)));
        let near: Vec<(u64, Area)> = bodies.filter(|(_, area)| area.overlaps(&sweep)).collect();
        let mut misses = Vec::new();
        for phase in 0..u64::from(thing.motion.period.max(1)) {
            misses.push(!near.iter().any(|&(tick, area)| thing.hits(tick + phase, area)));
            if phase % 16 == 0 {
                breathe().await;
            }
        }
        misses
    }
}
