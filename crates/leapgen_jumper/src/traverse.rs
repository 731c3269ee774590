//! Steering the character through a passage, at the tape's tick and at others.

use leapgen_core::things::{Role, Thing};
use leapgen_core::{Area, DVec2, Input, State, Status, ThingId};
use leapgen_motion::{Event, Run, Scene, breathe};

use crate::draft::Draft;
use crate::flight::{Flight, STRIDE};
use crate::pilot::{Hop, Manner};
use crate::repertoire::is_ride;

/// How far from its near end a wide foothold is aimed at, in tiles.
const INSET: f64 = 1.25;
/// A ride is left only with this share of the bounce to spare.
const HEADROOM: f64 = 0.15;
/// The most beats that a player bounces on the spot, and the fewest bounces, before a take-off suits.
const PATIENCE: (u32, u32) = (2, 4);
/// How many take-offs across a window are flown.
const SAMPLES: u64 = 6;

/// How far from the middle of a foothold of this width the pilot may aim.
pub(crate) fn inner(width: f64) -> f64 {
    (width / 2.0 - INSET).max(0.0)
}

fn area_of(scene: Scene<'_>, id: ThingId, tick: u64) -> Option<Area> {
    scene.thing(id).map(|it| it.area(tick)).or_else(|| Some(scene.platform(id)?.area(tick)))
}

impl Draft<'_> {
    /// Finds a hop that meets each foothold of `way` in turn, and nothing else.
    pub(crate) async fn traverse(
        &self,
        from: State,
        way: &[ThingId],
        warm_ups: usize,
        idle: usize,
    ) -> Option<Hop> {
        let legs: Vec<ThingId> =
            std::iter::repeat_n(from.platform?, warm_ups).chain(way.iter().copied()).collect();
        for manner in Manner::all(idle) {
            if let Some(hop) = self.follow(from, &legs, manner).await {
                return Some(hop);
            }
        }
        None
    }

    async fn follow(&self, from: State, legs: &[ThingId], manner: Manner) -> Option<Hop> {
        let chunks = self.chunks();
        let (scene, controller) = (Scene::new(&chunks), self.job.controller());
        let (mut run, mut at) = (Run::new(from), from.platform?);
        let mut hop = Hop::starting(from);
        for (leg, &target) in legs.iter().enumerate() {
            let thrown = scene.thing(at).and_then(|it| self.repertoire.throw(it));
            let flight = thrown.unwrap_or(&self.abilities.plain);
            let patience = run.state.tick + u64::from(PATIENCE.0 * self.chunk.beat);
            loop {
                let (mut area, is_in_reach) = self.foresee(scene, &run.state, flight, target)?;
                if !is_in_reach && scene.thing(at).is_some_and(is_ride) {
                    area = self.foresee(scene, &run.state, flight, at)?.0;
                }
                let leeway = if leg + 1 == legs.len() { 0.0 } else { inner(area.size().x) };
                let middle = area.center().x;
                let aim = middle + self.across(middle, run.state.position.x).clamp(-leeway, leeway);

                hop.take_off = hop.inputs.len();
                let (mut met, longest) = (None, 3 * flight.ticks_to(0.0) + 2);
                for tick in 0..longest {
                    if tick % STRIDE == 0 {
                        breathe().await;
                    }
                    let input = self.steer(&run.state, aim, manner, (area.size().x / 6.0).min(0.2));
                    run.step_with(controller, scene, input, &mut |event| match event {
                        Event::Bounced(id) | Event::Stomped(id) => met = Some(id),
                        Event::Collected(id) if id == target => met = Some(id),
                        _ => {}
                    });
                    hop.push(input, run.state);
                    if run.state.status != Status::Playing || run.state.position.y < from.position.y
                    {
                        return None;
                    }
                    met = met.or(run.state.platform.filter(|_| run.state.ground_ticks == 1));
                    if met.is_some() {
                        break;
                    }
                }
                match met? {
                    id if id == target => break,
                    id if id == at
                        && scene.thing(at).is_some_and(is_ride)
                        && run.state.tick < patience => {}
                    _ => return None,
                }
            }
            at = target;
        }
        self.stands_squarely(&hop.end, scene.platform(at)?).then_some(hop)
    }

    /// Where a foothold is when a flight from `state` comes down to it, and whether that is in reach.
    fn foresee(
        &self,
        scene: Scene<'_>,
        state: &State,
        flight: &Flight,
        id: ThingId,
    ) -> Option<(Area, bool)> {
        let feet = self.job.controller().body().area(state.position).min.y;
        let area = |ticks: usize| area_of(scene, id, state.tick + ticks as u64);
        let is_down =
            |&ticks: &usize| area(ticks).is_some_and(|it| feet + flight.rise_at(ticks) <= it.max.y);
        let area = area(flight.descent().find(is_down).unwrap_or(flight.ticks_to(0.0)))?;
        let rise = area.max.y - feet;
        let reach = flight.travel(rise, self.slack(feet)) + area.size().x / 4.0;
        let is_near = self.across(state.position.x, area.center().x).abs() <= reach;
        Some((area, is_near && rise <= (1.0 - HEADROOM) * flight.height()))
    }

    /// A player who has been bouncing in the middle of the route's top, and lands there at `tick`.
    pub(crate) fn waiting(&self, tick: u64) -> State {
        let top = self.top();
        let mut state = self.job.controller().body().standing(DVec2::new(top.x(), top.platform.y));
        (state.tick, state.platform) = (tick, top.landing.platform);
        state
    }

    /// For how many ticks in a row a take-off must suit. Bounces come at a fixed pace, so a
    /// narrower window could be missed by every one of them.
    pub(crate) fn window(&self, period: u32) -> u32 {
        let (bounce, period) = (self.abilities.plain.ticks_to(0.0).max(1) as u32, period.max(1));
        let bounces = (PATIENCE.0 * self.chunk.beat / bounce).max(PATIENCE.1);
        let mut phases: Vec<u32> = (0..bounces).map(|at| at * bounce % period).collect();
        phases.push(period);
        phases.sort_unstable();
        phases.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(period)
    }

    /// Whether a waiting player gets over stones of this kind from a whole window round `tick`.
    pub(crate) async fn can_be_timed(&self, stone: &Thing, way: &[ThingId], tick: u64) -> bool {
        let window = u64::from(self.window(stone.motion.period));
        let first = tick + u64::from(stone.motion.period) - window / 2;
        for sample in 0..if stone.is_timed() { SAMPLES } else { 1 } {
            let state = self.waiting(first + window * sample / (SAMPLES - 1));
            if self.traverse(state, way, 0, 0).await.is_none() {
                return false;
            }
        }
        true
    }

    /// Whether a carrier's flight ends on its deck, from the lowest touch and from the highest.
    pub(crate) async fn always_lands(&self, way: &[ThingId]) -> bool {
        let (chunks, controller) = (self.chunks(), self.job.controller());
        let (scene, body) = (Scene::new(&chunks), controller.body());
        let carrier = scene.thing(way[0]).filter(|it| it.role == Role::Carrier);
        let Some((carrier, flight)) = carrier.and_then(|it| Some((it, self.repertoire.throw(it)?)))
        else {
            return false;
        };
        let sweep = carrier.sweep();
        for feet in [sweep.min.y - f64::from(body.size.y), sweep.max.y] {
            let mut run = Run::new(body.standing(sweep.center().with_y(feet)));
            (run.state.carried, run.state.carried_at) = (carrier.carries, carrier.launch);
            run.used.insert(way[0], Thing::REMOVED);
            for tick in 0..2 * flight.ticks_to(0.0) {
                run.step(controller, scene, Input::NONE);
                if run.state.grounded {
                    break;
                } else if tick % STRIDE == 0 {
                    breathe().await;
                }
            }
            if run.state.status != Status::Playing || run.state.platform != way.last().copied() {
                return false;
            }
        }
        true
    }
}
