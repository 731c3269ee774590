//! The courses that show a game's player's body, its further moves, and the ground that it can use.

use leapgen_core::{Error, Input, Tile, Vec2};

use super::courses::{Basics, Block, CLIFF, FLOOR, JUMP, LONGEST, Subject};
use super::trace::Trace;

/// The walls of a shaft stand this far to each side of its middle, in tiles.
const SHAFT: i32 = 3;
/// The longest coyote time that is looked for, in seconds.
const COYOTE: f64 = 0.2;

fn wall(x: i32, height: f64) -> Block {
    ([x, 0], [2, 2 * height as i32 + 8], Tile::Solid)
}

/// A second press of jump, at the top of a jump.
pub(super) struct SecondJump {
    /// How much higher it then got, and how far back, in tiles.
    pub(super) gain: f64,
    pub(super) retreat: f64,
}

impl Subject {
    /// How far its body reaches to the left and to the right of its `Transform`, and what jump
    /// does against a wall.
    pub(super) async fn sides(&mut self, height: f64) -> Result<([f64; 2], SecondJump), Error> {
        let mut sides = [0.0; 2];
        for (side, input) in sides.iter_mut().zip([Input::LEFT, Input::RIGHT]) {
            self.stand(&[FLOOR, wall(-SHAFT - 2, height), wall(SHAFT, height)], 0.0).await?;
            let is_there = |it: &Trace| it.is_still() && it.travel().x.abs() > 0.1;
            let walk = self.hold(input, LONGEST, is_there).await?;
            *side = f64::from(SHAFT) - walk.end().x.abs();
        }
        Ok((sides, self.second_jump(1).await?))
    }

    pub(super) async fn second_jump(&mut self, steer: i8) -> Result<SecondJump, Error> {
        let (steering, jumping) =
            (Input::new(steer, 0), Input::new(steer, 0).with(Input::JUMP, true));
        self.hold(jumping, LONGEST / 2.0, Trace::has_peaked).await?;
        self.hold(steering, 0.04, |_| false).await?;
        let moment = (0.1 * self.rate()) as usize;
        let is_over = |it: &Trace| it.ticks() > moment && it.step().y <= 0.0;
        let second = self.hold(jumping, LONGEST, is_over).await?;
        let retreat = second.path.iter().map(|it| second.path[0].x - it.x).fold(0.0, f64::max);
        Ok(SecondJump { gain: second.rise(), retreat })
    }

    /// How far its body reaches over its `Transform`, if a ceiling can be found that stops its jump.
    pub(super) async fn head(&mut self, height: f64) -> Result<Option<f64>, Error> {
        let first = (self.feet + height).floor() as i32;
        for row in [first + 1, first, first + 2] {
            self.stand(&[FLOOR, ([-4, row], [8, 2], Tile::Solid)], 0.0).await?;
            let jump = self.hold(JUMP, LONGEST / 4.0, Trace::has_peaked).await?;
            let fits = (jump.path[0].y - self.feet).abs() < 0.05;
            if fits && (0.05..height - 0.05).contains(&jump.rise()) {
                return Ok(Some(f64::from(row) - self.feet - jump.rise()));
            }
        }
        Ok(None)
    }

    /// How far past a cliff's edge its `Transform` can be when a jump begins, in tiles.
    pub(super) async fn overrun(&mut self, run_up: &Trace, lag: usize) -> Result<f64, Error> {
        let pace = run_up.pace(0, 0);
        let (mut works, mut fails) = (-0.5, 0.5 + COYOTE * pace * self.rate());
        for _ in 0..4 {
            let tried = f64::midpoint(works, fails);
            self.stand(&[CLIFF], tried - pace * lag as f64 - run_up.travel().x.max(2.0 + tried))
                .await?;
            let is_there = |it: &Trace| it.end().x + pace * (lag as f64 + 0.5) >= tried;
            self.hold(Input::RIGHT, LONGEST, is_there).await?;
            let jumping = Input::RIGHT.with(Input::JUMP, true);
            let jump = self.hold(jumping, 0.12, |it| it.rise() > 0.2).await?;
            *(if jump.step().y > 0.0 && jump.rise() > 0.1 { &mut works } else { &mut fails }) =
                tried;
        }
        Ok(works)
    }

    /// What it does when `buttons` are pressed at the top of a jump to the right, and when none is.
    pub(super) async fn with_buttons(&mut self, buttons: u8) -> Result<Trace, Error> {
        self.stand(&[CLIFF], -0.6).await?;
        self.hold(Input::RIGHT.with(Input::JUMP, true), LONGEST / 2.0, Trace::has_peaked).await?;
        let mut input = Input::RIGHT;
        input.buttons = buttons;
        self.hold(input, 0.4, |_| false).await
    }

    /// How high it goes when it is thrown at `speed` just as it lands.
    pub(super) async fn thrown(&mut self, speed: f32) -> Result<f64, Error> {
        let feet = self.feet;
        self.feet += 0.5;
        self.put(&[FLOOR], 0.0).await?;
        self.feet = feet;
        self.hold(Input::NONE, LONGEST, |it| it.end().y < feet + 0.05).await?;
        let sunk = feet - self.studio.place()?.y;
        self.studio.guest()?.bounce(Vec2::Y * speed, sunk);
        let moment = (0.1 * self.rate()) as usize;
        let is_over = |it: &Trace| it.ticks() > moment && it.step().y <= 0.0;
        let flight = self.hold(Input::NONE, LONGEST, is_over).await?;
        Ok(flight.path[0].y + flight.rise() - feet)
    }

    /// How fast it climbs a ladder, in tiles a second.
    pub(super) async fn climbing(&mut self) -> Result<f64, Error> {
        self.stand(&[FLOOR, ([0, 0], [1, 12], Tile::Ladder)], 0.5).await?;
        let climb = self.hold(Input::new(0, 1), 0.4, |it| it.ticks() > 12 && it.is_still()).await?;
        // Up may be a second key for jump, which does not keep its speed.
        Ok(if climb.is_steady(1) { climb.pace(1, 0).max(0.0) * self.rate() } else { 0.0 })
    }

    /// Whether it walks up a slope that takes `run` columns for a row, to either side.
    pub(super) async fn walks_up(&mut self, run: i32, basics: &Basics) -> Result<bool, Error> {
        let mut blocks = vec![FLOOR];
        for row in 0..2 {
            let (near, far) = (1 + row * run, 1 + (row + 1) * run);
            blocks.extend([
                ([near, row], [run, 1], Tile::SlopeUp),
                ([-far, row], [run, 1], Tile::SlopeDown),
                ([far, row], [8, 1], Tile::Solid),
                ([-far - 8, row], [8, 1], Tile::Solid),
            ]);
        }
        let walk = f64::from(2 + 2 * run) / basics.run_up.pace(0, 0);
        let seconds = (2.5 * walk + basics.run_up.ticks() as f64) / self.rate();
        for input in [Input::RIGHT, Input::LEFT] {
            self.stand(&blocks, 0.0).await?;
            let is_up = |it: &Trace| it.travel().y > 1.7;
            if !is_up(&self.hold(input, seconds, is_up).await?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether it takes much longer to stop on ice.
    pub(super) async fn slides(&mut self, basics: &Basics) -> Result<bool, Error> {
        self.stand(&[(FLOOR.0, FLOOR.1, Tile::Ice)], 0.0).await?;
        self.hold(Input::RIGHT, LONGEST, |it| it.ticks() == basics.run_up.ticks()).await?;
        let far = 1.5 * basics.stop.travel().x + 0.25;
        let stop =
            self.hold(Input::NONE, LONGEST, |it| it.is_still() || it.travel().x > far).await?;
        Ok(stop.travel().x > far)
    }
}
