//! One-way and moving floors for a guest, whose own code knows of neither.

use bevy::prelude::*;
use leapgen_core::{Area, Chunk, DVec2, IVec2, ThingId};
use leapgen_motion::Scene;
use leapgen_motion::guest::Likeness;

use super::{Guest, body};
use crate::character::nearby::LEAP;
use crate::parts::Moving;
use crate::stream::{Footing, Solidity};
use crate::{Character, InLevel, LevelPart, LevelState};

/// Only planks within this many tiles of a guest are opened, as it may cost other bodies their footing.
const NEAR: f64 = 8.0;
/// How far under the top of a plank feet are still on it, in tiles. A moving one is drawn late.
const ON_TOP: [f64; 2] = [0.005, 0.15];

/// On a plank that guests pass through.
#[derive(Component)]
pub(super) struct Open;

/// A plank is solid for a guest while the guest is over it.
pub(super) fn open_planks(
    mut commands: Commands,
    guests: Query<(Entity, &InLevel, &Character, &Guest)>,
    planks: Query<(Entity, &Footing, &LevelPart, &Transform, Has<Moving>, Has<Open>)>,
) {
    let bodies: Vec<_> = guests
        .iter()
        .filter_map(|(entity, level, character, guest)| {
            let body = guest.known.as_ref()?.1.model.body().area(character.state()?.position);
            Some((entity, level.0, body))
        })
        .collect();
    for (plank, footing, part, transform, moves, is_open) in &planks {
        if footing.0 != Solidity::OneWay {
            continue;
        }
        let centre =
            part.chunk.area().min + (transform.translation.truncate() / part.tile_size).as_dvec2();
        let area = part.area.moved(centre - part.area.center());
        let distance = |it: &&(_, _, Area)| area.distance(it.2.center());
        let here = bodies.iter().filter(|it| it.1 == part.level);
        let nearest = here.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let top = area.max.y - ON_TOP[usize::from(moves)];
        let passer = nearest.filter(|it| it.2.min.y < top && distance(it) < NEAR).map(|it| it.0);
        let opens = passer.is_some();
        if opens == is_open {
            continue;
        }
        match opens {
            true => commands.entity(plank).try_insert(Open),
            false => commands.entity(plank).try_remove::<Open>(),
        };
        commands.queue(body::open(plank, passer));
    }
}

/// Takes a guest along with the platform or belt that it stands on, as that is drawn.
pub(super) fn carry(
    mut commands: Commands,
    time: Res<Time<Fixed>>,
    levels: Query<&LevelState>,
    mut guests: Query<(Entity, &InLevel, &Character, &mut Guest, &Transform)>,
) {
    for (entity, level, character, mut guest, transform) in &mut guests {
        let Ok(state) = levels.get(level.0) else { continue };
        let now = state.clock.drawn(&time);
        let before = std::mem::replace(&mut guest.drawn, now);
        let shadow = character.state().filter(|it| it.grounded && guest.held.is_none());
        let Some((shadow, (physique, Likeness { model, .. }))) = shadow.zip(guest.known.as_ref())
        else {
            continue;
        };
        let (body, here) = (model.body(), transform.translation.truncate());
        let seconds = (now - before) / f64::from(model.tick_rate());
        let travel = match shadow.platform.and_then(|id| floor(state, id, [before, now])) {
            Some(([from, to], belt)) if from != to => {
                // One that has risen into it takes it up too.
                let sunk =
                    body.standing(to).position.y - state.to_level(here).y - physique.offset.y;
                let rise = if sunk > (to - from).y + 0.01 { sunk } else { (to - from).y };
                DVec2::new((to - from).x + f64::from(belt) * seconds, rise)
            }
            Some((_, belt)) => DVec2::X * f64::from(belt) * seconds,
            None => {
                let feet = shadow.position.with_y(body.area(shadow.position).min.y);
                let belt =
                    state.tile(feet.round().with_x(feet.x.floor()).as_ivec2() - IVec2::Y).belt();
                DVec2::X * f64::from(belt) * seconds
            }
        };
        if travel != DVec2::ZERO && travel.length() < LEAP {
            commands.queue(body::put(entity, here + state.space.step_to_world(travel)));
        }
    }
}

/// A corner of a floor's top at two ticks, and the speed of its belt.
fn floor(level: &LevelState, id: ThingId, ticks: [f64; 2]) -> Option<([DVec2; 2], f32)> {
    let chunks: [&Chunk; 1] = [&level.feed.as_ref()?.slot(id.chunk())?.chunk];
    let scene = Scene::new(&chunks);
    if let Some(platform) = scene.platform(id) {
        let top = DVec2::new(platform.x, platform.y);
        return Some((ticks.map(|tick| top + platform.patrol.offset(tick)), 0.0));
    }
    let thing = scene.thing(id)?;
    Some((ticks.map(|tick| thing.center(tick) + thing.size.as_dvec2() / 2.0), thing.belt))
}
