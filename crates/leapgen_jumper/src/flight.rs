//! What the character can do, learned by bouncing it.

use std::ops::Range;

use leapgen_core::things::{Motion, Thing};
use leapgen_core::{
    Chunk, DVec2, Error, IVec2, Input, Platform, PlatformKind, State, Status, ThingId,
};
use leapgen_motion::{Controller, Run, Scene, breathe};

use crate::Jumper;

/// The longest bounce, in seconds. It bounds the work on every platform.
const LONGEST: u32 = 15;
/// The lowest and highest bounce, in tiles.
const HEIGHTS: std::ops::RangeInclusive<f64> = 0.2..=256.0;
/// From how high a character is dropped on to what throws it, in tiles.
const DROP: f64 = 0.125;
/// Wide enough that a bounce never wraps round.
const FIELD: i32 = 8192;

/// Ticks between chances to pause.
pub(crate) const STRIDE: usize = 64;

/// One bounce from a standstill, with a direction held throughout.
#[derive(Clone)]
pub(crate) struct Flight {
    /// The offset from the take-off, at each tick from 0.
    path: Vec<DVec2>,
    apex: usize,
}

impl Flight {
    async fn measure(controller: &dyn Controller, from: PlatformKind) -> Result<Self, String> {
        let mut field = Chunk::new(IVec2::ZERO, IVec2::new(FIELD, 1));
        field.platforms.push(Platform::new(from, DVec2::new(64.0, 0.5), 128.0));
        Self::follow(controller, &field, Run::new(standing_on_first_platform(controller, &field)))
            .await
    }

    /// The flight of a character that drops on to a spring, an enemy or a carrier.
    pub(crate) async fn thrown_by(
        controller: &dyn Controller,
        thing: &Thing,
    ) -> Result<Self, String> {
        let (mut field, mut still) = (Chunk::new(IVec2::ZERO, IVec2::new(FIELD, 1)), thing.clone());
        (still.motion, still.returns) = (Motion::default(), None);
        still.position = DVec2::new(64.0, 0.5 - f64::from(still.size.y) / 2.0);
        field.things.push(still);
        let mut run = Run::new(controller.body().standing(DVec2::new(64.0, 0.5 + DROP)));
        (run.state.grounded, run.state.ground_ticks) = (false, 0);
        for _ in 0..controller.tick_rate() {
            run.step(controller, Scene::new(&[&field]), Input::NONE);
            if run.state.velocity.y > 0.0 || run.state.carried > 0 {
                return Self::follow(controller, &field, run).await;
            }
        }
        Err("it does not throw a character that drops on to it".into())
    }

    async fn follow(
        controller: &dyn Controller,
        field: &Chunk,
        mut run: Run,
    ) -> Result<Self, String> {
        let (start, mut path, mut apex) = (run.state, vec![DVec2::ZERO], 0);
        for tick in 1..=(LONGEST * controller.tick_rate()) as usize {
            run.step(controller, Scene::new(&[field]), Input::RIGHT);
            let offset = run.state.position - start.position;
            path.push(offset);
            if offset.y > path[apex].y {
                apex = tick;
            } else if offset.y < 0.0
                || (apex > 0 && offset.y == 0.0)
                || run.state.status == Status::Dead
            {
                break;
            }
            if tick % STRIDE == 0 {
                breathe().await;
            }
        }
        let flight = Self { path, apex };
        if !HEIGHTS.contains(&flight.height()) {
            let (low, high) = HEIGHTS.into_inner();
            Err(format!("a bounce rises {:.2} tiles, outside {low} to {high}", flight.height()))
        } else if run.state.position.y > start.position.y && run.state.status == Status::Playing {
            Err(format!("a bounce lasts over {LONGEST} seconds"))
        } else {
            Ok(flight)
        }
    }

    pub(crate) fn height(&self) -> f64 {
        self.path[self.apex].y
    }

    /// The ticks from the apex on.
    pub(crate) fn descent(&self) -> Range<usize> {
        self.apex..self.path.len()
    }

    pub(crate) fn rise_at(&self, tick: usize) -> f64 {
        self.path[tick].y
    }

    /// The last tick at which the feet are `rise` or more above the take-off.
    pub(crate) fn ticks_to(&self, rise: f64) -> usize {
        self.apex + self.path[self.apex..].partition_point(|at| at.y >= rise).saturating_sub(1)
    }

    /// How far across it gets before it drops below `rise`, with `spare` ticks left unused.
    pub(crate) fn travel(&self, rise: f64, spare: usize) -> f64 {
        self.path[self.ticks_to(rise).saturating_sub(spare)].x.max(0.0)
    }
}

/// The character's bounces under one set of rules.
pub(crate) struct Abilities {
    pub(crate) plain: Flight,
    spring: Flight,
    /// False for a character that crouches first: the platform is gone before it jumps.
    pub(crate) escapes_crumbling: bool,
}

impl Abilities {
    pub(crate) async fn measure(
        controller: &dyn Controller,
        settings: &Jumper,
    ) -> Result<Self, Error> {
        let blame = |setting| move |cause| Error::impossible(setting, cause);
        let plain = Flight::measure(controller, PlatformKind::Solid).await;
        let plain = plain.map_err(blame("character.jump_height"))?;
        let spring = match settings.spring.max() > 0.0 {
            true => Flight::measure(controller, PlatformKind::Spring).await,
            false => Ok(plain.clone()),
        };
        let escapes_crumbling = plain.path[1].y > 0.0;
        Ok(Self { plain, spring: spring.map_err(blame("spring_height"))?, escapes_crumbling })
    }

    pub(crate) fn off(&self, kind: PlatformKind) -> &Flight {
        if kind == PlatformKind::Spring { &self.spring } else { &self.plain }
    }
}

pub(crate) fn standing_on_first_platform(controller: &dyn Controller, chunk: &Chunk) -> State {
    let floor = &chunk.platforms[0];
    let mut state = controller.body().standing(DVec2::new(floor.x, floor.y));
    state.platform = Some(ThingId::Platform { chunk: chunk.index, index: 0 });
    state
}
