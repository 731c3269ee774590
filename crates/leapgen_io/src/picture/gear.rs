//! A kit's things in their places, with the rails, chains and cannons that tell how they move.

use leapgen_core::things::{Movement, Shape, Thing};
use leapgen_core::{Area, Chunk, DVec2, IVec2, Rgb, View};

use super::bodies;
use super::brush::{Brush, INK, WHITE, dark, light};

pub(crate) const IRON: Rgb = Rgb::hex(0x565b70);

/// Draws a chunk's things, each where it is when the tape passes it.
pub(super) fn things(brush: &mut Brush<'_>, chunk: &Chunk, window: Area) {
    let seen = chunk.things.iter().filter(|it| it.sweep().grown(2.0).overlaps(&window));
    let seen: Vec<_> = seen.map(|thing| (thing, passing_tick(chunk, thing))).collect();
    for &(thing, _) in &seen {
        way(brush, thing);
    }
    for &(thing, tick) in &seen {
        let center = thing.center(tick as f64);
        let is_hung = matches!(thing.motion.movement, Movement::Orbit | Movement::Swing);
        if is_hung && thing.shape != Shape::Bar {
            chain(brush, thing.position, center);
        }
        let opacity = if thing.presence(tick, None).is_there() { 1.0 } else { 0.5 };
        match thing.shape {
            Shape::Bar => bodies::bar(&mut brush.faded(opacity), thing, [thing.position, center]),
            _ => {
                let area = Area::around(center, thing.size);
                bodies::body(&mut brush.faded(opacity), thing, area, chunk.view);
            }
        }
        if is_hung {
            hub(brush, thing.position, 0.22);
        } else if thing.motion.movement == Movement::Shot {
            cannon(brush, thing, chunk.view);
        }
    }
}

/// When the tape first touches what it uses, or is nearest to the middle of what it does not.
fn passing_tick(chunk: &Chunk, thing: &Thing) -> u64 {
    let path = chunk.proof.as_ref().filter(|_| thing.is_timed()).map_or(&[][..], |it| &it.path);
    let sweep = thing.sweep();
    let distance = |tick: u64, at: DVec2| match thing.on_route {
        true if sweep.distance(at) > 4.0 || !thing.presence(tick, None).is_there() => f64::MAX,
        // In coarse steps, so that the first tick of a ride wins.
        true => (thing.area(tick).distance(at) * 64.0).round(),
        false => sweep.center().distance_squared(at),
    };
    let passes = (chunk.start.tick + 1..).zip(path).map(|(tick, &at)| (distance(tick, at), tick));
    let tick = passes.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(chunk.start.tick, |it| it.1);
    // A shot that is in its cannon would not show.
    let motion = &thing.motion;
    let (flight, flown) = (motion.on.unwrap_or(motion.period), motion.elapsed(tick as f64) as u32);
    match motion.movement == Movement::Shot && !(flight / 5..flight).contains(&flown) {
        true => tick + u64::from(motion.period - flown) + u64::from(flight / 2),
        false => tick,
    }
}

/// A rail for what rides one, and dots for what goes by itself.
fn way(brush: &mut Brush<'_>, thing: &Thing) {
    const SAMPLES: u32 = 256;
    let motion = &thing.motion;
    if motion.period == 0 || motion.movement == Movement::Still {
        return;
    }
    if motion.movement == Movement::Shuttle && !bodies::is_alive(thing) {
        let stops: Vec<DVec2> = stops(thing).collect();
        let points: Vec<_> = stops.iter().map(|&stop| stop.into()).collect();
        brush.faded(0.75).line(&points, 0.2, IRON);
        brush.faded(0.75).line(&points, 0.07, light(IRON, 0.65));
        return stops.into_iter().for_each(|stop| hub(brush, stop, 0.16));
    }
    let span = match motion.movement {
        Movement::Shot => motion.on.unwrap_or(motion.period),
        _ => motion.period,
    };
    let mut dots: Vec<DVec2> = Vec::new();
    for sample in 0..SAMPLES {
        let elapsed = f64::from(span) * f64::from(sample) / f64::from(SAMPLES);
        let at = thing.center(elapsed - f64::from(motion.phase));
        if dots.iter().all(|dot| dot.distance(at) > 0.36) {
            dots.push(at);
        }
    }
    for dot in dots {
        brush.faded(0.4).oval(dot.into(), (0.1, 0.1), WHITE);
        brush.faded(0.85).oval(dot.into(), (0.065, 0.065), dark(thing.color, 0.25));
    }
}

/// Its place, and each point of its path.
pub(crate) fn stops(thing: &Thing) -> impl Iterator<Item = DVec2> {
    let mirror = DVec2::new(if thing.motion.mirrored { -1.0 } else { 1.0 }, 1.0);
    let points = thing.motion.path.iter().map(move |point| point.as_dvec2() * mirror);
    [DVec2::ZERO].into_iter().chain(points).map(|offset| thing.position + offset)
}

fn hub(brush: &mut Brush<'_>, at: DVec2, radius: f64) {
    brush.oval(at.into(), (radius, radius), dark(IRON, 0.4));
    brush.oval(at.into(), (radius / 2.0, radius / 2.0), light(IRON, 0.7));
}

fn chain(brush: &mut Brush<'_>, from: DVec2, to: DVec2) {
    brush.line(&[from.into(), to.into()], 0.07, dark(IRON, 0.3));
    let links = (from.distance(to) * 3.0).clamp(1.0, 64.0) as u8;
    for link in 1..links {
        hub(brush, from.lerp(to, f64::from(link) / f64::from(links)), 0.11);
    }
}

fn cannon(brush: &mut Brush<'_>, thing: &Thing, view: View) {
    let ahead = stops(thing).find_map(|stop| (stop - thing.position).try_normalize());
    let (ahead, bore) = (ahead.unwrap_or(DVec2::X), f64::from(thing.size.min_element()) / 2.0);
    let brush = &mut brush.inside(Area::of_cells(IVec2::ZERO, IVec2::ONE).moved(thing.position));
    let mut tube = |back: f64, front: f64, left: f64, right: f64, color| {
        let corners = [(back, left), (front, left), (front, right), (back, right)];
        brush.polygon(&corners.map(|(x, y)| ((ahead * x + ahead.perp() * y) * bore).into()), color);
    };
    let upper = if ahead.x < 0.0 { -1.0 } else { 1.0 };
    tube(-1.3, 1.4, -1.0, 1.0, INK);
    tube(-1.15, 1.4, -0.8, 0.8, IRON);
    tube(-1.0, 1.1, 0.3 * upper, 0.6 * upper, light(IRON, 0.45));
    tube(1.1, 1.7, -1.2, 1.2, INK);
    tube(1.25, 1.55, -1.0, 1.0, Rgb::hex(0xd9a441));
    if view == View::Side && ahead.y.abs() < 0.9 {
        let axle = (-0.3 * bore * ahead.x, -0.35 * bore);
        brush.oval(axle, (0.7 * bore, 0.7 * bore), INK);
        brush.oval(axle, (0.52 * bore, 0.52 * bore), Rgb::hex(0xa8703f));
        brush.oval(axle, (0.18 * bore, 0.18 * bore), INK);
    }
}
