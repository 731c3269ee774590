//! From what a game's player did on the courses to a stock character that does a little less.

use std::sync::Arc;

use leapgen_core::settings::Kind;
use leapgen_core::{DVec2, Error, Input, Settings, Tunable};
use leapgen_motion::{Controller, Platformer};

use super::courses::{Basics, FLOOR, LONGEST, Subject};
use super::studio::fault;
use super::trace::Trace;
use super::{Fit, Measure, OwnPlayer};

/// The shares of the player's figures that the character gets.
const HEIGHT: f32 = 0.975;
const SPEED: f32 = 0.99;
const GRIP: f32 = 0.95;

/// How long jump is held for the lowest jump that a person makes, in seconds.
const TAP: f64 = 0.05;

/// The share of a full jump's height that the stock character's second jumps gain.
const SECOND_JUMP: f64 = 0.85;

/// The courses on level ground, which a character can play too.
struct Sheet {
    basics: Basics,
    /// The run-up with the stop after it, and with a turn.
    stopping: Trace,
    turning: Trace,
    /// The jumps besides the running one.
    stalling: Trace,
    turnaround: Trace,
    standing: Trace,
    tapped: Trace,
    lag: usize,
    rate: f64,
}

/// Reads one figure from a trace.
type Reading = fn(&Trace) -> f64;

const REACH: Reading = |it| it.flight().landing().1;
const RISE: Reading = |it| it.flight().height();
const FARTHEST: Reading = |it| it.path.iter().map(|at| at.x - it.path[0].x).fold(0.0, f64::max);

pub(super) async fn measure(player: OwnPlayer, tile_size: f32) -> Result<Fit, Error> {
    let mut subject = Subject::new(&player, tile_size).await?;
    let basics = subject.basics().await?;
    basics.agree(&Subject::new(&player, tile_size).await?.basics().await?)?;
    let sheet = Sheet::record(&mut subject, basics).await?;
    let mut fit = Fit::unknown(tile_size, subject.studio.rate);
    sheet.fit(&mut fit.character);
    (fit.lag, fit.rises) = (sheet.lag, sheet.rises(&fit.character));
    body(&mut subject, &sheet, &mut fit).await?;
    buttons(&mut subject, &mut fit).await?;
    ground(&mut subject, &sheet.basics, &mut fit).await?;
    fit.character = within_ranges(&fit.character)?;
    sheet.report(&mut fit);
    Ok(fit)
}

impl Sheet {
    async fn record(subject: &mut Subject, basics: Basics) -> Result<Self, Error> {
        let run_up = basics.run_up.ticks();
        let mut stopping = basics.run_up.clone();
        stopping.inputs.extend(&basics.stop.inputs);
        stopping.path.extend(&basics.stop.path[1..]);
        subject.stand(&[FLOOR], 0.0).await?;
        let mut turning = subject.hold(Input::RIGHT, LONGEST, |it| it.ticks() == run_up).await?;
        let turns = |it: &Trace| (it.step().x >= 0.0).then_some(Input::LEFT);
        subject.go_on(&mut turning, LONGEST, turns).await?;
        let tap = (TAP * subject.rate()).round().max(1.0) as usize;
        let mut jump = async |run_up: usize, steer: i8, held: usize| {
            subject.stand(&[FLOOR], 0.0).await?;
            subject.jump(run_up, steer, held).await
        };
        let stalling = jump(run_up, 0, usize::MAX).await?;
        let turnaround = jump(run_up, -1, usize::MAX).await?;
        let standing = jump(0, 1, usize::MAX).await?;
        let tapped = jump(run_up, 1, tap).await?;
        let sets_off = basics.run_up.steps().position(|it| it.x > 1e-5).unwrap_or(0);
        let (lag, rate) = (basics.leap.flight().delay.min(sets_off), subject.rate());
        Ok(Self { basics, stopping, turning, stalling, turnaround, standing, tapped, lag, rate })
    }

    /// The value of a setting, between two, at which the character's figure is the player's.
    /// The figure must rise or fall with it all the way.
    fn solve(
        &self,
        character: &Platformer,
        (set, range): (fn(&mut Platformer, f32), [f32; 2]),
        (trace, read): (&Trace, Reading),
    ) -> f32 {
        let miss = |value: f32| {
            let tried = character.clone().with(|it| set(it, value));
            read(&trace.played_by(&tried, self.lag)) - read(trace)
        };
        let ([mut low, mut high], [first, last]) = (range, range.map(miss));
        if first * last >= 0.0 {
            return if first.abs() < last.abs() { low } else { high };
        }
        for _ in 0..12 {
            let middle = (low * high).sqrt();
            *(if miss(middle) * first > 0.0 { &mut low } else { &mut high }) = middle;
        }
        (low * high).sqrt()
    }

    /// Matches the running and the jumping, one setting after another, and then weakens them.
    fn fit(&self, it: &mut Platformer) {
        let Basics { run_up, leap, .. } = &self.basics;
        let (flight, rate) = (leap.flight(), self.rate);
        (it.coyote_time, it.jump_buffer, it.air_control) = (0.0, 0.0, 1.0);
        it.run_speed = (run_up.pace(0, 0) * rate) as f32;
        it.acceleration =
            self.solve(it, (|it, to| it.acceleration = to, [1.0, 500.0]), (run_up, FARTHEST));
        let braking = (|it: &mut Platformer, to| it.deceleration = to) as fn(&mut Platformer, f32);
        let [stop, turn] = [&self.stopping, &self.turning]
            .map(|trace| self.solve(it, (braking, [1.0, 500.0]), (trace, FARTHEST)));
        // A turn is as quick as the better of the two, so it only says something when it is slow.
        it.deceleration = stop.min(turn.max(it.acceleration));

        it.jump_height = flight.height() as f32;
        it.gravity = (2.0 * flight.height() / (flight.ticks_up() / rate).powi(2)) as f32;
        it.max_fall_speed =
            if leap.is_steady(1) { (-leap.pace(1, 0) * rate) as f32 } else { 100.0 };
        let airtime: Reading = |it| it.flight().landing().0;
        it.fall_gravity_scale =
            self.solve(it, (|it, to| it.fall_gravity_scale = to, [0.1, 8.0]), (leap, airtime));
        it.release_gravity_scale = self.solve(
            it,
            (|it, to| it.release_gravity_scale = to, [1.0, 10.0]),
            (&self.tapped, RISE),
        );
        let steering = (|it: &mut Platformer, to| it.air_control = to) as fn(&mut Platformer, f32);
        let [ahead, back] = [&self.standing, &self.turnaround]
            .map(|trace| self.solve(it, (steering, [0.001, 1.0]), (trace, REACH)));
        it.air_control = ahead.min(back);
        // It may be slower in the air than on the ground.
        it.run_speed *= (REACH(leap) / REACH(&leap.played_by(it, self.lag))).min(1.0) as f32;

        it.jump_height *= HEIGHT;
        it.run_speed *= SPEED;
        (it.acceleration, it.deceleration) = (it.acceleration * GRIP, it.deceleration * GRIP);
    }

    /// The upward speeds of its tapped jump and of its full one, each with that at which the
    /// character has as far to rise.
    fn rises(&self, it: &Platformer) -> [Arc<[[f32; 2]]>; 2] {
        let held = self.tapped.inputs.iter().filter(|it| it.holds(Input::JUMP)).count();
        let jumps = [(&self.tapped, held, it.release_gravity_scale), (&self.basics.leap, 0, 1.0)];
        jumps.map(|(trace, skipped, scale)| {
            let (flight, mut rises) = (trace.flight(), vec![[0.0; 2]]);
            for pair in flight.path.windows(2).skip(skipped).rev() {
                let speed = ((pair[1].y - pair[0].y) * self.rate) as f32;
                if speed > rises[rises.len() - 1][0] {
                    let left = (flight.height() - pair[1].y) as f32;
                    rises.push([speed, (2.0 * scale * it.gravity * left).sqrt()]);
                }
            }
            rises.into()
        })
    }

    fn report(&self, fit: &mut Fit) {
        let Basics { run_up, leap, .. } = &self.basics;
        let (ticks, rate) = (run_up.ticks() + self.lag, self.rate);
        let mut add = |name, unit, trace: &Trace, read: &dyn Fn(&Trace) -> f64| {
            let (player, fitted) = (read(trace), read(&trace.played_by(&fit.character, self.lag)));
            fit.measures.push(Measure { name, unit, player, fitted });
        };
        let overshoot =
            |it: &Trace| FARTHEST(it) - (it.path[ticks.min(it.ticks())].x - it.path[0].x);
        add("jump height", "tiles", leap, &RISE);
        add("jump reach", "tiles", leap, &REACH);
        add("tapped jump", "tiles", &self.tapped, &RISE);
        add("standing reach", "tiles", &self.standing, &REACH);
        add("top speed", "tiles/s", run_up, &|it| it.pace(0, 0) * rate);
        add("stop", "tiles", &self.stopping, &overshoot);
        add("turn", "tiles", &self.turning, &overshoot);
        let jumps = [
            ("running", leap),
            ("stalling", &self.stalling),
            ("turnaround", &self.turnaround),
            ("standing", &self.standing),
            ("tapped", &self.tapped),
        ];
        fit.jumps = jumps.map(|(name, trace)| (name, trace.flight().path)).into();
    }
}

/// Its size, and the jumps that it has off a wall, in the air and past an edge.
async fn body(subject: &mut Subject, sheet: &Sheet, fit: &mut Fit) -> Result<(), Error> {
    let (it, height) = (&mut fit.character, RISE(&sheet.basics.leap));
    let ([left, right], off_wall) = subject.sides(height).await?;
    if left + right < 0.05 {
        return Err(fault(format!(
            "walls do not stop it: it got {:.1} tiles into one",
            -left.min(right)
        )));
    }
    let head = subject.head(RISE(&sheet.standing)).await?;
    if head.is_none() {
        fit.notes.push("No ceiling stopped it, so its Transform is taken to be its middle.".into());
    }
    (it.width, it.height) =
        ((left + right) as f32, (subject.feet + head.unwrap_or(subject.feet)) as f32);
    let centre = it.body().standing(DVec2::ZERO).position.y;
    fit.physique.offset = DVec2::new((right - left) / 2.0, centre - subject.feet);

    subject.stand(&[FLOOR], 0.0).await?;
    let in_air = subject.second_jump(0).await?;
    let enough = SECOND_JUMP * f64::from(it.jump_height);
    it.double_jump = in_air.gain >= enough;
    it.wall_jump = off_wall.gain >= enough && off_wall.retreat >= 0.1 * f64::from(it.run_speed);
    let has_wall_jump = off_wall.gain > 0.2 && off_wall.retreat > 0.1;
    for (name, has, is_used) in [
        ("double jump", in_air.gain > 0.2, it.double_jump),
        ("wall jump", has_wall_jump, it.wall_jump),
    ] {
        let end = if is_used { "" } else { ", too weak for levels to ask for" };
        fit.notes.extend(has.then(|| format!("It has a {name}{end}.")));
    }
    // A jump in the air would pass for one that is late.
    if in_air.gain <= 0.2 {
        let overrun = subject.overrun(&sheet.basics.run_up, sheet.lag).await? - left;
        it.coyote_time = (overrun / f64::from(it.run_speed) - 1.0 / sheet.rate).max(0.0) as f32;
    }
    Ok(())
}

/// A dash on the second button, and whether any other does something.
async fn buttons(subject: &mut Subject, fit: &mut Fit) -> Result<(), Error> {
    let (it, rate) = (&mut fit.character, subject.rate());
    let plain = subject.with_buttons(0).await?;
    let differs = |other: &Trace| other.travel().distance(plain.travel()) > 0.25;
    let any = subject.with_buttons(!1).await?;
    if !differs(&any) {
        return Ok(());
    }
    let second = subject.with_buttons(2).await?;
    let fastest = second.steps().map(|step| step.x).fold(0.0, f64::max);
    let is_dash = |step: &DVec2| step.x > 0.9 * fastest && step.y > -0.1 * fastest;
    let ticks = second.steps().filter(is_dash).count();
    it.dash = fastest * rate > 1.3 * f64::from(it.run_speed) && ticks >= 2;
    if it.dash {
        let slowest = second.steps().filter(is_dash).map(|step| step.x).fold(fastest, f64::min);
        (it.dash_speed, it.dash_time) =
            ((slowest * rate) as f32 * HEIGHT, (ticks as f64 / rate) as f32);
        fit.notes
            .push(format!("Its second button dashes {:.1} tiles.", it.dash_speed * it.dash_time));
    }
    if !it.dash || differs(&subject.with_buttons(!3).await?) {
        fit.notes.push("A further button does something that levels do not ask for.".into());
    }
    Ok(())
}

/// What it makes of springs, ladders, slopes and ice.
async fn ground(subject: &mut Subject, basics: &Basics, fit: &mut Fit) -> Result<(), Error> {
    let (it, lacks) = (&mut fit.character, &mut fit.physique.lacks);
    let share =
        subject.thrown((2.0 * it.gravity * it.jump_height).sqrt()).await? as f32 / it.jump_height;
    lacks.bounce = share < 0.15;
    fit.physique.throw = (HEIGHT * share.max(0.15)).recip().sqrt();
    it.climb_speed = subject.climbing().await? as f32 * HEIGHT;
    lacks.slope = !subject.walks_up(1, basics).await?;
    lacks.gentle_slope = lacks.slope && !subject.walks_up(2, basics).await?;
    lacks.slide = !subject.slides(basics).await?;
    let unused = [
        ("springs", lacks.bounce),
        ("ladders", it.climb_speed == 0.0),
        ("steep slopes", lacks.slope),
        ("gentle slopes", lacks.gentle_slope),
        ("ice", lacks.slide),
    ];
    let unused: Vec<&str> = unused.into_iter().filter(|it| it.1).map(|it| it.0).collect();
    if !unused.is_empty() {
        fit.notes.push(format!("Left out, as they do not work for it: {}.", unused.join(", ")));
    }
    Ok(())
}

/// The character with each figure in its setting's range, and rounded to read well in a preset.
fn within_ranges(character: &Platformer) -> Result<Platformer, Error> {
    let mut value = character.value();
    for field in character.schema() {
        if let (Kind::Number, Some(range), Some(number)) =
            (&field.kind, field.range, value[field.name].as_f64())
        {
            value[field.name] =
                ((number * 1e3).round() / 1e3).clamp(*range.start(), *range.end()).into();
        }
    }
    character.with_value(&value).map_err(|error| error.within("player"))
}
