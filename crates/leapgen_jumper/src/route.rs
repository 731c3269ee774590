//! Laying the route, one proven hop at a time.

use leapgen_core::{DVec2, Error, LevelRng, Patrol, Platform, PlatformKind};
use rand::RngExt;

use crate::airspace::Airspace;
use crate::draft::{Draft, Stop, tidy};
use crate::pilot::Hop;

/// How many places are tried for one platform, each easier than the last.
const TRIES: u32 = 6;
/// The least and greatest gap after variation, as shares of the bounce.
const GAPS: (f64, f64) = (0.2, 0.95);
/// The least room that is in reach beyond the dead zone, in tiles.
const LEEWAY: f64 = 0.3;
/// A moving platform goes at most this share of the character's pace.
const FOLLOW: f64 = 0.6;

/// Why a draft fails.
pub(crate) const MISSED: &str = "the character cannot be steered onto a platform";

/// The size of the next hop.
struct Stride {
    y: f64,
    /// The height to take if a platform at `y` would catch an earlier bounce.
    clear_y: f64,
    width: f64,
    /// From the middle of the last platform to the middle of the next.
    reach: f64,
}

impl Draft<'_> {
    /// Lays the route. Gives the stops that were drawn as crumbling, which are solid for now.
    pub(crate) async fn lay_route(&mut self) -> Result<Vec<usize>, Error> {
        let (mut places, mut kinds) = (self.job.rng("places"), self.job.rng("kinds"));
        // A draw out of reach stands, and the platforms up to it are stepping stones.
        let carried = self.job.previous().and_then(|previous| previous.carry.first());
        let mut heading = carried.map(|&bits| f64::from_bits(bits as u64));
        let mut crumbling = Vec::new();

        while self.stops.len() <= self.settings.chunk_platforms as usize
            || self.top().platform.y <= self.chunk.area().min.y
        {
            let (mut platform, hop) = self.step(&mut heading, &mut places).await?;
            match *self.settings.kinds(platform.y)?.pick(&mut kinds) {
                PlatformKind::Moving => {
                    platform = self.set_moving(platform, &hop, &mut kinds);
                    self.chunk.tally("moving", 1.0, (platform.kind == PlatformKind::Moving).into());
                }
                PlatformKind::Crumbling => crumbling.push(self.stops.len()),
                kind => platform.kind = kind,
            }
            let index = self.chunk.platforms.len() - 1;
            self.chunk.platforms[index] = platform;
            self.stops.push(Stop { index: Some(index), platform, landing: hop.end });
            self.chunk.tape.extend(&hop.inputs);
            self.keep(hop);
        }
        self.chunk.carry = heading.map(|x| x.to_bits() as i64).into_iter().collect();
        self.chunk.exit = self.standing_room(&self.top().platform);
        Ok(crumbling)
    }

    /// Adds one solid platform that the character gets onto.
    async fn step(
        &mut self,
        heading: &mut Option<f64>,
        rng: &mut LevelRng,
    ) -> Result<(Platform, Hop), Error> {
        let from = self.top();
        for ease in (self.job.attempt()..).take(TRIES as usize) {
            let stride = self.stride(&from, ease, rng);
            let (left, half) = (self.left(), stride.width / 2.0);
            let (min, max) = (left + half, left + f64::from(self.settings.width) - half);
            let drawn = match heading.take() {
                Some(x) => x.clamp(min, max),
                None => self.draw_x(&from, &stride, rng)?,
            };
            let arrives = self.across(from.x(), drawn).abs() <= stride.reach + 1e-6;
            let stones = ((drawn - from.x()).abs() / stride.reach).ceil();
            let x = if arrives { drawn } else { from.x() + (drawn - from.x()) / stones };

            let at = |y| {
                let top = DVec2::new(x.clamp(min, max), y);
                let mut platform = Platform::new(PlatformKind::Solid, top, stride.width as f32);
                platform.on_route = true;
                platform
            };
            let places = [stride.y, stride.clear_y].map(at);
            let Some(platform) = places.into_iter().find(|it| self.airspace.admits(it)) else {
                continue;
            };
            let id = self.add(platform);
            if let Some(hop) = self.hop(from.landing, id).await
                && (!self.settings.strict_slack || self.has_slack(&from, &hop).await)
            {
                *heading = (!arrives).then_some(drawn);
                return Ok((platform, hop));
            }
            self.remove_last_platform();
        }
        Err(Error::unlucky("platform_width", MISSED))
    }

    async fn has_slack(&self, from: &Stop, hop: &Hop) -> bool {
        let (mut alone, slack) = (self.chunk.clone(), self.settings.slack.at(from.platform.y));
        (alone.start, alone.tape) = (from.landing, hop.inputs.clone().into());
        self.job.measure_slack(&alone, 0.0..=slack).await >= slack
    }

    /// Sizes a hop from the measured bounce. Each step of `ease` makes it more forgiving.
    fn stride(&self, from: &Stop, ease: u32, rng: &mut LevelRng) -> Stride {
        let (settings, height) = (self.settings, from.platform.y);
        let (flight, caution) =
            (self.abilities.off(from.platform.kind), 1.0 + 0.2 * f64::from(ease));
        let variation = settings.gap_variation.at(height) * rng.random_range(-1.0..=1.0);
        let share = f64::from(settings.gap.at(height) + variation);
        let share = (share / caution).max(share.min(0.5)).clamp(GAPS.0, GAPS.1);
        // Off a spring too, what is left above the platform is a share of a plain bounce.
        let headroom = (1.0 - share) * self.abilities.plain.height().min(flight.height());
        let y = tidy(height + flight.height() - headroom);
        let clear_y = y.max(tidy(self.airspace.ceiling().max(height)));

        let travel = flight.travel(clear_y - height, self.slack(height)) / caution;
        let wanted = f64::from(settings.platform_width.at(height)) * caution;
        let needed = 2.0 * (settings.least_stride(height) + LEEWAY - travel);
        let width = tidy(wanted.max(needed).min(settings.widest_platform(height)));
        Stride { y, clear_y, width, reach: travel + width / 2.0 }
    }

    fn draw_x(&self, from: &Stop, stride: &Stride, rng: &mut LevelRng) -> Result<f64, Error> {
        let (left, last) = (self.left(), from.x() - self.left());
        let next = self.settings.next_x_of_width(last, from.platform.y, stride.width)?;
        let next = next.within(stride.reach).map_err(|_| {
            let cause = format!("the character can only cross {:.1} tiles", stride.reach);
            Error::unlucky("dead_zone", cause)
        })?;
        let (x, (min, max)) = (rng.sample(next), next.bounds().into_inner());
        // Only the plain Gaussian strays. It comes in at the far side, or bounces off the wall.
        let room = max - min;
        let inside = match self.settings.wrap {
            _ if (min..=max).contains(&x) => x,
            true => min + (x - min).rem_euclid(room),
            false => max - ((x - min).rem_euclid(2.0 * room) - room).abs(),
        };
        Ok(left + inside)
    }

    /// Gives a platform a patrol that passes its present place just as `hop` lands. Where that
    /// would disturb a bounce, or the character could not follow it, it stays still.
    fn set_moving(&self, still: Platform, hop: &Hop, rng: &mut LevelRng) -> Platform {
        let (controller, plain) = (self.job.controller(), &self.abilities.plain);
        let pace = plain.travel(0.0, 0) / plain.ticks_to(0.0) as f64;
        let wanted = self.settings.moving_speed.at(still.y) / controller.tick_rate() as f32;
        let speed = f64::from(wanted).min(FOLLOW * pace);

        let min = self.left() + f64::from(still.width) / 2.0;
        let room = f64::from(self.settings.width) - f64::from(still.width);
        let range = tidy(f64::from(self.settings.moving_range.at(still.y))).min(room);
        let start = (still.x - range * rng.random::<f64>()).min(min + room - range).max(min);
        let period = (2.0 * range / speed).ceil().max(2.0);
        if period > 1e6 {
            return still;
        }
        let outward = (still.x - start) / range / 2.0;
        let trip = if rng.random() { outward } else { 1.0 - outward };
        let phase = ((trip * period).round() - hop.end.tick as f64).rem_euclid(period);

        let mut moving = still;
        (moving.kind, moving.x) = (PlatformKind::Moving, start);
        moving.patrol = Patrol::new(range as f32, period as u32, phase as u32);
        let mut warm_ups = Airspace::default();
        warm_ups.reserve(&controller.body(), &hop.path[..=hop.take_off]);
        let clear = self.airspace.admits(&moving) && warm_ups.admits(&moving);
        if clear && self.stands_squarely(&hop.end, &moving) { moving } else { still }
    }
}
