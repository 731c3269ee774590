//! Small courses on which a character shows whether it can use a kind.

use leapgen_core::things::{Ground, Role, Thing, ThingKind};
use leapgen_core::{Chunk, DVec2, IVec2, Input, State, Status, Tile};

use crate::rules::throw_up;
use crate::{Controller, Run, Scene, breathe};

/// Half the width of a course, whose floor is at height 0.
const HALF: i32 = 96;
/// The longest that a character gets for one course, in seconds.
const PATIENCE: u32 = 12;
/// How often a launch is corrected, and by what share of the height it may then miss.
const CORRECTIONS: u32 = 8;
const TOLERANCE: f64 = 0.02;

struct Course<'a> {
    controller: &'a dyn Controller,
    chunk: Chunk,
}

/// Fits a thing to the character. The error says what the character did not do.
pub(super) async fn fit(
    controller: &dyn Controller,
    kind: &ThingKind,
    thing: &mut Thing,
) -> Result<(), &'static str> {
    if let Some(cause) = controller.refuses(kind) {
        return Err(cause);
    }
    let mut course = Course::new(controller);
    let (passed, fault) = match (kind.ground, kind.role) {
        (Some(Ground::Ladder), _) => {
            (course.climbs().await, "the character does not climb when up is held")
        }
        (Some(ground @ (Ground::Slope | Ground::GentleSlope)), _) => {
            (course.walks_up(ground).await, "the character does not walk up it")
        }
        (Some(Ground::Belt), _) => {
            (course.outruns_belt().await, "the character makes no headway against it")
        }
        (Some(Ground::Brick), _) => {
            (course.breaks_brick().await, "the character's jump does not reach it")
        }
        (Some(_), _) => return Ok(()),
        (None, Role::Spring | Role::Enemy) if kind.bounce > 0.0 => {
            let speed = course.launch_for(kind.bounce.into()).await;
            thing.launch = speed.unwrap_or_default();
            (speed.is_some(), "no upward speed throws the character that high")
        }
        (None, Role::Carrier) => {
            let height = course.height_from(thing.launch).await;
            (height > 0.0, "the character does not rise when it is thrown")
        }
        (None, _) => return Ok(()),
    };
    if passed { Ok(()) } else { Err(fault) }
}

impl<'a> Course<'a> {
    fn new(controller: &'a dyn Controller) -> Self {
        let mut chunk = Chunk::new(IVec2::new(-HALF, -1), IVec2::new(2 * HALF, 80));
        chunk.tiles.fill(IVec2::new(-HALF, -1), IVec2::new(2 * HALF, 1), Tile::Solid);
        chunk.start = controller.body().standing(DVec2::new(0.5, 0.0));
        Self { controller, chunk }
    }

    /// Whether holding an input from `start` comes to a run that `is_done`.
    async fn gets(
        &self,
        start: State,
        input: Input,
        mut is_done: impl FnMut(&Run) -> bool,
    ) -> bool {
        let mut run = Run::new(start);
        for tick in 0..PATIENCE * self.controller.tick_rate() {
            run.step(self.controller, Scene::new(&[&self.chunk]), input);
            if is_done(&run) || run.state.status != Status::Playing {
                return run.state.status == Status::Playing;
            } else if tick.is_multiple_of(64) {
                breathe().await;
            }
        }
        false
    }

    /// Whether the body stands `rows` over the floor.
    fn stands_at(&self, run: &Run, rows: i32) -> bool {
        run.state.grounded
            && run.state.position.y > self.chunk.start.position.y + f64::from(rows) - 0.05
    }

    async fn climbs(&mut self) -> bool {
        self.chunk.tiles.fill(IVec2::ZERO, IVec2::new(1, 4), Tile::Ladder);
        self.gets(self.chunk.start, Input::new(0, 1), |run| self.stands_at(run, 4)).await
    }

    async fn walks_up(&mut self, ground: Ground) -> bool {
        let (run, foot) =
            (if ground == Ground::Slope { 1 } else { 2 }, self.controller.body().cells().x + 1);
        for row in 0..2 {
            let (near, size) = (foot + row * run, IVec2::new(run, 1));
            for (left, tile) in [(near, Tile::SlopeUp), (1 - near - run, Tile::SlopeDown)] {
                self.chunk.tiles.fill(IVec2::new(left, row), size, tile);
            }
            for left in [near + run, 1 - near - run - HALF] {
                self.chunk.tiles.fill(IVec2::new(left, row), size.with_x(HALF), Tile::Solid);
            }
        }
        self.chunk.tiles.join_slopes();
        for input in [Input::RIGHT, Input::LEFT] {
            let mut walked = true;
            let is_up = |run: &Run| {
                walked &= run.state.grounded;
                self.stands_at(run, 2)
            };
            if !(self.gets(self.chunk.start, input, is_up).await && walked) {
                return false;
            }
        }
        true
    }

    async fn outruns_belt(&mut self) -> bool {
        self.chunk.tiles.fill(IVec2::new(-HALF, -1), IVec2::new(2 * HALF, 1), Tile::BeltLeft);
        self.gets(self.chunk.start, Input::RIGHT, |run| run.state.position.x > f64::from(PATIENCE))
            .await
    }

    async fn breaks_brick(&mut self) -> bool {
        let row = self.controller.body().cells().y + 1;
        self.chunk.tiles.set(IVec2::Y * row, Tile::Brick);
        let jump = Input::NONE.with(Input::JUMP, true);
        self.gets(self.chunk.start, jump, |run| !run.used.is_empty()).await
    }

    /// How high the character rises when it is thrown up at `speed`.
    async fn height_from(&self, speed: f32) -> f64 {
        let start = self.chunk.start;
        let thrown = throw_up(self.controller, &start, self.controller.rebound(start), speed);
        let mut highest = start.position.y;
        let has_peaked = |run: &Run| {
            let before = std::mem::replace(&mut highest, run.state.position.y);
            highest = highest.max(before);
            run.state.position.y <= before
        };
        self.gets(thrown, Input::NONE, has_peaked).await;
        highest - start.position.y
    }

    /// The upward speed that takes the character this high.
    async fn launch_for(&self, height: f64) -> Option<f32> {
        let mut speed = 8.0 * height.sqrt() as f32;
        for _ in 0..CORRECTIONS {
            let share = self.height_from(speed).await / height;
            if (share - 1.0).abs() <= TOLERANCE {
                return Some(speed);
            }
            speed /= share.clamp(0.1, 10.0).sqrt() as f32;
        }
        None
    }
}
