//! The hopping game's sea, its floating tiles, and the mark where a hop ends.

use bevy::prelude::*;
use bevy_leapgen::data::{DVec2, Status};
use bevy_leapgen::hopper::Hopper;
use bevy_leapgen::motion::Scene;
use bevy_leapgen::{Character, LevelState};

use super::backdrop::scatter;
use super::{chunks_in, cycle, in_view, look_at, variant};
use crate::draw::{Canvas, DARK, Layer, Sheet, Theme, View};
use crate::game::{Game, Hero};

/// From the middle of a tile to the middle of its frame, which also holds the rock under it.
pub(super) const ISLE_OFFSET: Vec2 = Vec2::new(0.0, -5.0);

pub(super) fn draw_sea(
    level: Single<&LevelState>,
    (view, time): (Res<View>, Res<Time>),
    mut canvas: ResMut<Canvas>,
    mut light: Local<Option<Srgba>>,
) {
    let (area, centre) = (view.area(), level.to_level(view.centre));
    let Some(look) = look_at(&level, centre) else { return };
    let wanted = match look.sky.0 {
        Theme::Cave => Srgba::rgb(0.45, 0.32, 0.5),
        Theme::Snow => Srgba::rgb(0.7, 0.62, 0.75),
        Theme::Desert => Srgba::rgb(0.9, 1.2, 0.95),
        Theme::Sky => Srgba::rgb(2.2, 0.85, 1.0),
        _ => look.sky.1.into(),
    };
    let tint = light.unwrap_or(wanted).mix(&wanted, (time.delta_secs() * 1.5).min(1.0));
    *light = Some(tint);
    let scroll = centre * f64::from(Game::Hopper.tile_size());
    let size = Sheet::Sea.rect(0).size();
    let corner = area.min - (scroll * 0.3).rem_euclid(size.as_dvec2()).as_vec2();
    let count = (area.size() / size).as_ivec2() + 2;
    for index in 0..count.x * count.y {
        let at = corner + (IVec2::new(index % count.x, index / count.x).as_vec2() + 0.5) * size;
        canvas.sprite(Layer::Backdrop, Sheet::Sea, cycle(&time, 1.5, 2), at).tint(tint.into());
    }
    let wind = DVec2::X * time.elapsed_secs_f64() * 5.0;
    scatter(area, scroll * 0.55 + wind, 120.0, |at, cell| {
        // Clouds thin out under the track, where they could be taken for something to land on.
        let (frame, alpha) =
            (variant(cell, 3), ((at.x - view.centre.x).abs() / 150.0).powi(2).clamp(0.06, 0.9));
        canvas
            .sprite(Layer::Backdrop, Sheet::Clouds, frame, at - Vec2::new(-6.0, 20.0))
            .tint(DARK)
            .alpha(0.15 * alpha);
        canvas
            .sprite(Layer::Backdrop, Sheet::Clouds, frame, at)
            .tint(tint.mix(&Srgba::WHITE, 0.35).into())
            .alpha(alpha);
    });
}

pub(super) fn draw(
    (level, hero): (Single<&LevelState>, Single<&Character, With<Hero>>),
    (view, time): (Res<View>, Res<Time>),
    mut canvas: ResMut<Canvas>,
    mut trodden: Local<(IVec2, f32)>,
) {
    let area = in_view(&level, &view);
    let chunks = chunks_in(&level, area);
    let scene = Scene::new(&chunks);
    trodden.1 = (trodden.1 - time.delta_secs() * 12.0).max(0.0);
    if let Some(state) =
        hero.state().filter(|state| state.air_ticks < 4 && state.status == Status::Playing)
    {
        *trodden = (state.position.floor().as_ivec2(), 3.0);
    }
    // From the top down, so that a tile covers the rock of the one beyond it.
    let cells: Vec<_> = area.cells().filter(|&cell| scene.tile(cell).is_floor()).collect();
    for &cell in cells.iter().rev() {
        let centre = cell.as_dvec2() + 0.5;
        let Some((theme, tint)) = look_at(&level, centre).map(|look| look.surface) else {
            continue;
        };
        let at = level.to_world(centre) + ISLE_OFFSET
            - Vec2::Y * if cell == trodden.0 { trodden.1 } else { 0.0 };
        let frame = theme as usize * 3 + variant(cell, 3);
        // A faint chequer makes rows and lanes easy to count.
        let shade = if (cell.x + cell.y) % 2 == 0 { tint } else { tint.darker(0.14) };
        canvas
            .sprite(Layer::Scenery, Sheet::Islands, frame, at + Vec2::new(7.0, -16.0))
            .tint(DARK)
            .alpha(0.22);
        canvas.sprite(Layer::Ground, Sheet::Islands, frame, at).tint(shade);
    }

    let hopper = level.recipe().and_then(|recipe| recipe.generator().get::<Hopper>());
    let Some((hopper, state)) =
        hopper.zip(hero.state().filter(|state| state.status == Status::Playing))
    else {
        return;
    };
    let landing = hopper.landing(state, scene);
    canvas.sprite(
        Layer::Items,
        Sheet::Auras,
        if landing.safe { 2 } else { 3 },
        level.to_world(landing.position),
    );
}
