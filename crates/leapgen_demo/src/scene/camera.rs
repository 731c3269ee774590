//! Where the camera looks in each game.

use bevy::prelude::*;
use bevy_leapgen::data::{Chunk, DVec2, State, Status};
use bevy_leapgen::jumper::Jumper;
use bevy_leapgen::{Character, CharacterPlaced, LevelState, Placement};

use crate::draw::View;
use crate::game::{Game, Hero, Run};
use crate::storage::Saved;

/// How hard the picture shakes, in art pixels. It dies away by itself.
#[derive(Resource, Default)]
pub(super) struct Shake(pub f32);

/// In level coordinates, which a move of the origin leaves alone.
#[derive(Default)]
pub(super) struct Aim {
    centre: DVec2,
    /// How far the camera leads the hero.
    lead: DVec2,
    /// The height at which the hero last stood.
    floor: f64,
}

pub(super) fn follow(
    (level, hero): (Single<&LevelState>, Single<(Entity, &Character, &Transform), With<Hero>>),
    (run, saved, time): (Res<Run>, Res<Saved>, Res<Time>),
    (mut view, mut shake): (ResMut<View>, ResMut<Shake>),
    mut placed: MessageReader<CharacterPlaced>,
    mut aim: Local<Aim>,
) {
    let (entity, character, place) = *hero;
    let cut = placed
        .read()
        .filter(|it| it.character == entity && it.placement == Placement::Start)
        .count()
        > 0;
    let at = level.to_level(place.translation.truncate());
    let Some((state, chunk)) = character.state().zip(level.chunk_at(at)) else { return };
    let half = (view.size / 2.0 / run.game.tile_size()).as_dvec2();
    let ease = |rate: f64| if cut { 1.0 } else { 1.0 - (-rate * time.delta_secs_f64()).exp() };

    // Following the floor rather than each jump keeps the picture calm.
    aim.floor = if state.grounded || state.climbing || cut {
        at.y
    } else {
        aim.floor.clamp(at.y - 3.4, at.y)
    };
    let ahead = route_ahead(chunk, state).unwrap_or(DVec2::new(state.facing.into(), 0.0));
    let lead = DVec2::new(
        f64::from(state.velocity.x) * 0.45 + ahead.x.clamp(-2.0, 2.0),
        (ahead.y * 0.5).clamp(-3.0, 2.0),
    );
    aim.lead = aim.lead.lerp(lead.clamp(-half * 0.5, half * 0.5), ease(2.5));

    let jumper = level.recipe().and_then(|recipe| recipe.generator().get::<Jumper>());
    let mut goal = match (run.game, jumper) {
        (Game::Hopper, _) => DVec2::new(at.x, at.y + if run.attract { 0.0 } else { half.y * 0.55 }),
        (_, Some(_)) if run.attract => at.with_y(aim.floor + 1.5),
        (_, Some(jumper)) => {
            let line = jumper.fall_line(state);
            let room = (f64::from(jumper.fall_limit) - half.y * 1.15).max(0.0);
            DVec2::new(at.x, (line + room).min(at.y - 2.5).max(line) + half.y)
        }
        // The title screen leaves a strip free across the middle.
        _ if run.attract => DVec2::new(at.x + aim.lead.x, (aim.floor + at.y) / 2.0),
        _ => DVec2::new(at.x, aim.floor + 2.2) + aim.lead,
    };
    let bounds = level.chunks().fold(chunk.area(), |all, chunk| all.union(&chunk.area()));
    let (left, right) = (bounds.min.x + half.x, bounds.max.x - half.x);
    goal.x = if left < right { goal.x.clamp(left, right) } else { bounds.center().x };
    if !run.attract && run.game != Game::Hopper {
        // Ground is drawn on down, which leaves room for the key hints and fills a tall window.
        goal.y = goal.y.max(bounds.min.y + half.y - (half.y * 0.5 - 2.5).max(1.0));
    }
    if state.status != Status::Dead || cut {
        let rise =
            if run.game == Game::Hopper || at.y < aim.centre.y - half.y * 0.4 { 10.0 } else { 5.0 };
        aim.centre = aim.centre + (goal - aim.centre) * DVec2::new(ease(7.0), ease(rise));
    }
    view.centre = level.to_world(aim.centre);

    shake.0 = (shake.0 - time.delta_secs() * 16.0).max(0.0);
    let swing = time.elapsed_secs_wrapped() * 70.0;
    view.jolt =
        Vec2::new(swing.sin(), (swing * 1.3).cos()) * if saved.shake { shake.0 } else { 0.0 };
}

/// From the nearest landing of the proof to the ones after it, so that the camera shows the next floor.
fn route_ahead(chunk: &Chunk, state: &State) -> Option<DVec2> {
    let landings = &chunk.proof.as_ref()?.landings;
    let distance = |index: &usize| landings[*index].position.distance_squared(state.position);
    let nearest = (0..landings.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some(landings.get(nearest + 1)?.position - state.position)
}
