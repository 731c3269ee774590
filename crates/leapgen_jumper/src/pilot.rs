//! Steering the character from one platform onto another.

use leapgen_core::{DVec2, Input, Platform, State, Status, ThingId};
use leapgen_motion::{Run, Scene, breathe};

use crate::draft::Draft;
use crate::flight::STRIDE;

/// How far ahead the pilot looks to know when to brake, in seconds: for a tight character, a
/// loose one, and one on ice.
const FORESIGHTS: [f64; 3] = [0.07, 0.2, 0.5];
/// The same for one that can hardly steer in the air, and may not use the ground to do it.
const FAR_SIGHT: f64 = 0.9;
/// The most bounces on the spot, to shed speed or wait for a platform.
const WARM_UPS: usize = 2;
/// Slower than this, in tiles a second, a character drifts too little to matter.
const AT_REST: f32 = 0.5;

/// One way to steer.
#[derive(Clone, Copy)]
pub(crate) struct Manner {
    foresight: f64,
    /// The ticks after each landing in which no key is held. A player who is late by as many loses nothing.
    idle: u32,
}

impl Manner {
    pub(crate) fn all(idle: usize) -> impl Iterator<Item = Self> {
        let foresights = FORESIGHTS.into_iter().chain((idle > 0).then_some(FAR_SIGHT));
        foresights.map(move |foresight| Self { foresight, idle: idle as u32 })
    }
}

/// A proven way from one landing to the next platform.
pub(crate) struct Hop {
    pub(crate) from: Option<ThingId>,
    pub(crate) inputs: Vec<Input>,
    /// The body's centre at the start and after each tick.
    pub(crate) path: Vec<DVec2>,
    /// Where in the path the last bounce starts.
    pub(crate) take_off: usize,
    pub(crate) end: State,
}

impl Hop {
    pub(crate) fn starting(from: State) -> Self {
        let (inputs, mut path) = (Vec::with_capacity(STRIDE), Vec::with_capacity(STRIDE));
        path.push(from.position);
        Self { from: from.platform, inputs, path, take_off: 0, end: from }
    }

    /// Adds a tick, with the state after it.
    pub(crate) fn push(&mut self, input: Input, state: State) {
        self.inputs.push(input);
        self.path.push(state.position);
        self.end = state;
    }

    /// Whether it lands again on the platform that it starts from.
    pub(crate) fn warms_up(&self) -> bool {
        self.take_off > 0
    }
}

impl Draft<'_> {
    /// Finds a hop that lands squarely on `target`, and on nothing else on the way. It does not
    /// steer in the first `idle` ticks of a bounce.
    pub(crate) async fn hop(&self, from: State, target: ThingId, idle: usize) -> Option<Hop> {
        let chunks = self.chunks();
        let scene = Scene::new(&chunks);
        let is_top = scene.platform(target)?.y > self.top().platform.y;
        for warm_ups in 0..=WARM_UPS {
            for manner in Manner::all(idle) {
                // Nothing lies above the top yet, so it would be a dead end to skid off it.
                if let Some(hop) = self.fly(scene, from, target, warm_ups, manner).await
                    && (!is_top || self.can_stay(hop.end, target, idle).await)
                {
                    return Some(hop);
                }
            }
        }
        None
    }

    /// Whether the character can shed its speed by bouncing on the platform that it is on.
    pub(crate) async fn can_stay(&self, mut state: State, platform: ThingId, idle: usize) -> bool {
        let chunks = self.chunks();
        let scene = Scene::new(&chunks);
        'bounces: for _ in 0..WARM_UPS {
            if state.velocity.x.abs() < AT_REST {
                break;
            }
            for manner in Manner::all(idle) {
                if let Some(bounce) = self.fly(scene, state, platform, 0, manner).await {
                    state = bounce.end;
                    continue 'bounces;
                }
            }
            return false;
        }
        true
    }

    async fn fly(
        &self,
        scene: Scene<'_>,
        from: State,
        target: ThingId,
        warm_ups: usize,
        manner: Manner,
    ) -> Option<Hop> {
        let (home, goal) = (scene.platform(from.platform?)?, scene.platform(target)?);
        let flight = self.abilities.off(home.kind);
        let (mut run, mut hop) = (Run::new(from), Hop::starting(from));
        for bounce in 0..=warm_ups {
            hop.take_off = hop.inputs.len();
            let x_at_landing = |platform: &Platform| {
                let ticks = flight.ticks_to(platform.y - home.y) as u64 + 1;
                platform.area(run.state.tick + ticks).center().x
            };
            let mut aim = x_at_landing(goal);
            if bounce < warm_ups {
                let (middle, inset) = (x_at_landing(home), f64::from(home.width) * 0.3);
                aim = middle + self.across(middle, aim).clamp(-inset, inset);
            }
            let close_enough = f64::from(goal.width.min(home.width) / 6.0).min(0.2);

            for tick in 0..2 * flight.ticks_to(0.0) + 2 {
                if tick % STRIDE == 0 {
                    breathe().await;
                }
                let input = self.steer(&run.state, aim, manner, close_enough);
                run.step(self.job.controller(), scene, input);
                hop.push(input, run.state);
                if run.state.status != Status::Playing || run.state.position.y < from.position.y {
                    return None;
                }
                if run.state.ground_ticks == 1 {
                    break;
                }
            }
            let end = run.state;
            if end.platform == Some(target) {
                return self.stands_squarely(&end, goal).then_some(hop);
            } else if end.platform != from.platform {
                return None;
            }
        }
        None
    }

    /// The key that brings the character to within `close_enough` of `aim`, and stops it there.
    pub(crate) fn steer(
        &self,
        state: &State,
        aim: f64,
        manner: Manner,
        close_enough: f64,
    ) -> Input {
        // A throw is no landing, and counts as long in the air.
        if state.air_ticks < manner.idle {
            return Input::NONE;
        }
        let miss =
            self.across(state.position.x, aim) - f64::from(state.velocity.x) * manner.foresight;
        Input::new(i8::from(miss > close_enough) - i8::from(miss < -close_enough), 0)
    }

    /// Whether half of the body is on the platform, or half of the platform under the body.
    pub(crate) fn stands_squarely(&self, state: &State, platform: &Platform) -> bool {
        let wider = platform.width.max(self.job.controller().body().size.x);
        (state.position.x - platform.area(state.tick).center().x).abs() <= f64::from(wider) / 2.0
    }
}
