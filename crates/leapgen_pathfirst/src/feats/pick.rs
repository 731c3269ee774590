//! Which kinds the next hop gets.

use std::collections::BTreeMap;

use leapgen_core::{Chunk, DVec2, LevelRng};
use leapgen_motion::Usable;
use rand::RngExt;

use crate::choice::chance;
use crate::hop::Hop;
use crate::route::Context;

/// The farthest that the route goes without a rest, in tiles, where it has room for one.
const LONGEST_STRETCH: f64 = 22.0;
/// How far from the start of a level things begin, in tiles.
const SAFE_START: f64 = 6.0;
/// The room ahead that a hop with things needs, in tiles.
const ROOM: f64 = 18.0;
/// How much likelier a kind gets for each time that it is behind its share.
const CATCHING_UP: f32 = 4.0;

/// What the next hop is to be built round.
pub(crate) struct Wish<'a> {
    pub kind: Option<&'a Usable>,
    /// More hazards to set around it.
    pub extras: Vec<&'a Usable>,
    /// Whether it starts at a rest even with nothing timed.
    pub rests: bool,
}

/// What the weights have asked of a route so far, and what it has got.
#[derive(Clone, Default)]
pub(crate) struct Ledger<'a> {
    kinds: BTreeMap<&'a str, (f32, usize)>,
    /// How far along the last rest is.
    rested: Option<f64>,
}

impl<'a> Ledger<'a> {
    /// Takes in a hop that had `room` tiles ahead of it.
    pub fn note(&mut self, context: &Context<'a>, hop: &Hop, room: f64) {
        let place = hop.start.position;
        let room = if hop.room().is_some() { 0.0 } else { room };
        let asked = context.thing_chance(place, hop.distance, room);
        let weights = context.weights(place, hop.distance);
        let sum: f32 = weights.iter().map(|it| it.1).sum();
        for (name, weight) in weights {
            let (wanted, got) = self.kinds.entry(name).or_default();
            *wanted += asked * weight / sum;
            *got += usize::from(hop.props.as_ref().is_some_and(|it| it.kind == name));
        }
        if hop.rest().is_some() {
            self.rested = Some(hop.distance);
        }
    }

    /// `None` leaves the hop to the plain chain.
    pub fn wish(
        &self,
        context: &Context<'a>,
        (place, distance, room): (DVec2, f64, f64),
        rng: &mut LevelRng,
    ) -> Option<Wish<'a>> {
        let start = context.actor.bounds.min.x - context.corner.x;
        let rests = distance - self.rested.unwrap_or(start) > LONGEST_STRETCH && room > ROOM / 2.0;
        let (wanted, got) =
            self.kinds.values().fold((0.0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        let asked = context.thing_chance(place, distance, room);
        // A hop that found no room for its thing is made up for.
        if !chance(rng, asked * (1.0 + (wanted - got as f32).clamp(0.0, 1.0))) {
            return rests.then_some(Wish { kind: None, extras: Vec::new(), rests });
        }
        let weights = context.weights(place, distance);
        let fair = weights.iter().map(|&(name, weight)| {
            let (wanted, got) = self.kinds.get(name).copied().unwrap_or_default();
            (name, weight * libm::powf(CATCHING_UP, (wanted - got as f32).clamp(-3.0, 1.5)))
        });
        let kind = context.kinds.pick(fair, |_| true, rng);
        let count = (context.style(place, distance).extra_hazards + rng.random::<f32>()) as usize;
        let is_hazard = |it: &Usable| it.kind.ground.is_none() && it.thing.role.is_deadly();
        let extras = (0..count).filter_map(|_| context.kinds.pick(weights.clone(), is_hazard, rng));
        Some(Wish { kind, extras: extras.collect(), rests })
    }

    /// Tells the chunk, for its warnings.
    pub fn settle(&self, chunk: &mut Chunk) {
        for (name, &(wanted, got)) in &self.kinds {
            chunk.tally(&format!("things.weights[{name}]"), wanted.into(), got);
        }
    }
}

impl<'a> Context<'a> {
    fn thing_chance(&self, place: DVec2, distance: f64, room: f64) -> f32 {
        let is_early = distance < SAFE_START && self.actor.bounds.min.x == self.corner.x;
        let fits = room >= ROOM && !is_early && !self.weights(place, distance).is_empty();
        if fits { self.style(place, distance).thing_chance } else { 0.0 }
    }

    /// The kinds that the character can use and that have a weight at a place.
    fn weights(&self, place: DVec2, distance: f64) -> Vec<(&'a str, f32)> {
        let mut weights = self.config.weights_at(place - self.corner, distance);
        weights.retain(|&(name, weight)| weight > 0.0 && self.kinds.get(name).is_some());
        weights
    }
}
