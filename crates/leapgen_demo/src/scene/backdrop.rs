//! The sky, the parallax layers and the weather.

use bevy::prelude::*;
use bevy_leapgen::data::DVec2;
use bevy_leapgen::{LevelStarted, LevelState};

use super::{look_at, variant};
use crate::draw::{Canvas, DARK, Layer, Sheet, Theme, Tinted, View};
use crate::game::{Game, Phase, Run};

/// The share of the camera's move, across and up, by which each layer after the sky moves.
const PARALLAX: [(f64, f64); 4] = [(0.04, 0.0), (0.1, 0.025), (0.22, 0.05), (0.4, 0.085)];
const FADE_SECONDS: f32 = 1.2;

#[derive(Clone, Copy)]
struct Scenery {
    look: Tinted,
    /// The camera's height when it came into view, from which its land sinks away.
    base: f64,
}

#[derive(Default)]
pub(super) struct Fade {
    old: Option<Scenery>,
    new: Option<Scenery>,
    share: f32,
}

pub(super) fn draw(
    level: Single<&LevelState>,
    (view, run, time): (Res<View>, Res<Run>, Res<Time>),
    mut canvas: ResMut<Canvas>,
    mut starts: MessageReader<LevelStarted>,
    mut fade: Local<Fade>,
) {
    let centre = level.to_level(view.centre);
    let Some(look) = look_at(&level, centre).map(|look| look.sky) else { return };
    let (scroll, seconds) = (centre * f64::from(run.game.tile_size()), time.elapsed_secs_f64());
    let fresh = Scenery { look, base: scroll.y };
    let restarted = starts.read().filter(|start| start.from_start).count() > 0;
    if restarted || run.phase == Phase::Loading {
        *fade = Fade { old: None, new: Some(fresh), share: 1.0 };
    } else if fade.share >= 1.0 && fade.new.is_none_or(|new| new.look != look) {
        *fade = Fade { old: fade.new, new: Some(fresh), share: 0.0 };
    }
    fade.share = (fade.share + time.delta_secs() / FADE_SECONDS).min(1.0);
    let old = fade.old.filter(|_| fade.share < 1.0).map(|old| (old, 1.0));
    for (scenery, alpha) in old.into_iter().chain(fade.new.map(|new| (new, fade.share))) {
        draw_layers(&mut canvas, view.area(), scenery, scroll, seconds, alpha);
    }
    if run.game == Game::Jumper && look.0 != Theme::Cave {
        scatter(view.area(), scroll * 0.45 + DVec2::X * seconds * 4.0, 170.0, |at, cell| {
            canvas.sprite(Layer::Backdrop, Sheet::Clouds, variant(cell, 3), at).alpha(0.4);
        });
    }
    draw_weather(&mut canvas, view.area(), look.0, scroll, seconds);
    if let Some(chunk) =
        level.chunk_at(centre).filter(|_| run.game != Game::Jumper && look.0 != Theme::Sky)
    {
        draw_abyss(&mut canvas, view.area(), level.to_world(chunk.area().min).y);
    }
}

/// Darkness towards the level's `bottom`, so that the land seen through a pit is not taken for a floor.
fn draw_abyss(canvas: &mut Canvas, area: Rect, bottom: f32) {
    const BANDS: u16 = 10;
    let bottom = bottom.max(area.min.y - 12.0);
    for band in 1..=BANDS {
        let top = bottom + 64.0 - f32::from(band) * 6.0;
        let foot = if band == BANDS { area.min.y } else { top - 6.0 };
        if top > area.min.y {
            let alpha = 1.0 - 0.7_f32.powf(f32::from(band * band) / 12.0);
            canvas
                .fill(Layer::Backdrop, Rect::new(area.min.x, foot, area.max.x, top), DARK)
                .alpha(alpha);
        }
    }
}

fn draw_layers(
    canvas: &mut Canvas,
    area: Rect,
    scenery: Scenery,
    scroll: DVec2,
    seconds: f64,
    alpha: f32,
) {
    let (sheet, tint) = (Sheet::Backdrop(scenery.look.0), scenery.look.1.with_alpha(alpha));
    let spare = (area.height() - 240.0).max(0.0);
    canvas.part(Layer::Backdrop, sheet, sheet.rect(0), area).tint(tint);
    for (index, (across, up)) in PARALLAX.into_iter().enumerate() {
        let source = sheet.rect(index + 1);
        let wind = if index == 0 && matches!(scenery.look.0, Theme::Meadow | Theme::Neutral) {
            seconds * 3.0
        } else {
            0.0
        };
        let sunk = ((scroll.y - scenery.base) * up).clamp(-up * 300.0, 400.0) as f32;
        let bottom = if index == 0 {
            area.max.y - source.height()
        } else {
            area.min.y + 14.0 + spare * 0.4 - sunk
        };
        let mut left =
            area.min.x - (scroll.x * across + wind).rem_euclid(source.width().into()) as f32;
        while left < area.max.x {
            let place = Rect::new(left, bottom, left + source.width(), bottom + source.height());
            canvas.part(Layer::Backdrop, sheet, source, place).tint(tint);
            left += source.width();
        }
        if index > 0 && bottom > area.min.y {
            let last_row = Rect { min: source.min.with_y(source.max.y - 1.0), ..source };
            canvas
                .part(
                    Layer::Backdrop,
                    sheet,
                    last_row,
                    Rect { max: area.max.with_y(bottom + 0.5), ..area },
                )
                .tint(tint);
        }
    }
}

/// Calls `draw` for one point in each square of an endless grid that has moved by `scroll`.
pub(super) fn scatter(area: Rect, scroll: DVec2, spacing: f64, mut draw: impl FnMut(Vec2, IVec2)) {
    let (first, count) =
        ((scroll / spacing).floor().as_ivec2() - 1, (area.size() / spacing as f32).as_ivec2() + 4);
    for cell in
        (0..count.x * count.y).map(|index| first + IVec2::new(index % count.x, index / count.x))
    {
        let jitter =
            DVec2::new(variant(cell + 17, 100) as f64, variant(cell - 31, 100) as f64) / 100.0;
        draw(area.min + ((cell.as_dvec2() + jitter) * spacing - scroll).as_vec2(), cell);
    }
}

/// Snow, petals, sand or glowing motes.
fn draw_weather(canvas: &mut Canvas, area: Rect, theme: Theme, scroll: DVec2, seconds: f64) {
    let (drift, spacing, colour) = match theme {
        Theme::Snow => ([-8.0, -22.0], 44.0, Color::WHITE),
        Theme::Cave => ([2.0, 5.0], 80.0, Color::srgb_u8(0x70, 0xf0, 0xd0)),
        Theme::Desert => ([-60.0, -4.0], 100.0, Color::srgb_u8(0xff, 0xf4, 0xc0)),
        Theme::Meadow | Theme::Sky => ([-14.0, -8.0], 120.0, Color::srgb_u8(0xff, 0xe8, 0xf0)),
        Theme::Neutral => return,
    };
    scatter(area, scroll * 0.8 - DVec2::from(drift) * seconds, spacing, |at, cell| {
        let sway = (seconds * 1.5 + variant(cell, 7) as f64).sin() as f32;
        let size = Vec2::splat(1.0 + variant(cell, 2) as f32);
        canvas
            .fill(Layer::Backdrop, Rect::from_center_size(at + Vec2::X * sway * 5.0, size), colour)
            .alpha(0.6 + sway * 0.3);
    });
}
