//! Setting hazards around a hop that has been played, as Cloudberry Kingdom does (Fisher, 2012):
//! each gets a place in the way, and a phase at which it misses.

use leapgen_core::things::{Movement, Thing};
use leapgen_core::{Area, DVec2, IVec2};
use leapgen_motion::Usable;
use rand::RngExt;

use super::{Feat, fence, tidy};
use crate::canvas::{Claim, Need};

/// How far a hazard keeps from the body, in tiles, however early or late that comes.
const BERTH: f64 = 0.15;
/// How far it keeps from where the hop rests and ends, at all times.
const CLEARANCE: f64 = 0.6;
/// For how long it must miss besides the slack, in seconds, so that a person finds the moment too.
const WINDOW: f32 = 0.15;
/// The places that are tried for a hazard that joins another kind's hop.
const PLACES: usize = 8;

impl Feat<'_, '_> {
    /// A thing of the kind that faces the route, with its sweep around about `center`.
    pub(super) fn fitted(&self, usable: &Usable, center: DVec2) -> Thing {
        let mut thing = usable.thing.clone();
        let onward = thing.motion.range().center().x * self.ahead() > 0.0;
        thing.motion.mirrored = onward && thing.motion.movement == Movement::Shot;
        let sweep = thing.sweep();
        let foot = tidy(center - DVec2::Y * sweep.size().y / 2.0);
        thing.position = foot - sweep.center().with_y(sweep.min.y);
        thing
    }

    /// Adds one more hazard somewhere along the hop, if a place and a phase are found for it.
    pub(super) fn add_hazard(&mut self, usable: &Usable) {
        let Some(rest) = self.props.rest.filter(|&rest| rest < self.trial.inputs.len()) else {
            return;
        };
        let (actor, height) = (self.trial.actor, usable.thing.sweep().size().y);
        for _ in 0..PLACES {
            let state = self.trial.states[self.rng.random_range(rest..self.trial.inputs.len())];
            let under = |down: i32| actor.footing(&state) - IVec2::Y * down;
            let floor = (0..=height.ceil() as i32 + 2)
                .map(under)
                .find(|&it| self.trial.canvas.has(it, Need::Floor));
            let lowest = floor.map_or(f64::MIN, |floor| f64::from(floor.y + 1) + height / 2.0);
            let y = match usable.kind.stands {
                true => lowest,
                false => (state.position.y + height * self.rng.random_range(-0.3..0.4)).max(lowest),
            };
            let thing = self.fitted(usable, state.position.with_y(y));
            let Claim { min, max, .. } = fence(&thing);
            let is_floor = |x| self.trial.canvas.has(min.with_x(x) - IVec2::Y, Need::Floor);
            let is_held = !usable.kind.stands || floor.is_some() && (min.x..=max.x).all(is_floor);
            let is_apart = |other: &Thing| {
                let (own, its) = (thing.sweep(), other.sweep());
                let lanes = f64::from(thing.size.x + other.size.x) / 2.0 + CLEARANCE;
                let may_cross =
                    other.role.is_deadly() && (own.center().x - its.center().x).abs() > lanes;
                may_cross || !own.overlaps(&its)
            };
            let apart = self.trial.canvas.things().iter().all(is_apart);
            if is_held && apart && self.time(vec![thing]).is_some() {
                return;
            }
        }
    }

    /// Adds things that keep one phase, the one that misses the hop by the most. They must be in
    /// the way at some other phase, or on the floor.
    pub(super) fn time(&mut self, mut team: Vec<Thing>) -> Option<()> {
        let sweep = team.iter().map(Thing::sweep).reduce(|a, b| a.union(&b))?;
        let (body, start) = (self.trial.actor.body, self.props.rest.unwrap_or(self.props.lead));
        let is_clear = |at: usize| {
            !body.area(self.trial.states[at].position).grown(CLEARANCE).overlaps(&sweep)
        };
        let fits = team.iter().all(|thing| self.has_room(fence(thing)));
        (fits && is_clear(start) && is_clear(self.trial.inputs.len())).then_some(())?;

        let (passes, period) = (self.passes(sweep), team[0].motion.period);
        let (phase, window) = team[0].motion.widest_window(|phase| {
            let hits =
                |it: &Thing| passes.iter().any(|pass| it.hits(pass.0 + u64::from(phase), pass.1));
            !team.iter().any(hits)
        })?;
        let on_floor = self.trial.canvas.is_built(fence(&team[0]).min - IVec2::Y);
        let is_fair = window as usize >= self.trial.actor.ticks(WINDOW);
        (period == 0 || is_fair && (window < period || on_floor)).then_some(())?;
        team.iter_mut().for_each(|thing| thing.motion.phase = phase);
        self.trial.canvas.things().extend(team);
        Some(())
    }

    /// Each tick at which the body may be in `sweep`, with what it covers then: on the tape, after
    /// a mistimed jump, and after setting off early or late.
    fn passes(&self, sweep: Area) -> Vec<(u64, Area)> {
        let slack = self.slack as u64;
        let shifted = self.trial.states.iter().flat_map(|state| {
            [state.tick.saturating_sub(slack), state.tick + slack].map(|it| (it, state.position))
        });
        let all = self.trial.trail.iter().flatten().copied().chain(shifted);
        let areas = all.map(|(tick, at)| (tick, self.trial.actor.body.area(at).grown(BERTH)));
        areas.filter(|(_, area)| area.overlaps(&sweep)).collect()
    }
}
