//! Things that are landed on.

use bevy::prelude::*;
use bevy_leapgen::data::things::{Presence, Role};

use super::{FROM_ABOVE, Seen, plain};
use crate::draw::{Canvas, DARK, Layer, Sheet, Theme};
use crate::scene::isles::ISLE_OFFSET;

/// The platforms of decks.png, and the tiles of floes.png.
const DECKS: [&str; 8] =
    ["lift", "ferry", "orbiter", "crumbler", "cracked", "blinker", "ghost", ""];
const FLOES: [&str; 5] = ["crumbling_tile", "cracked", "sliding_tile", "blinking_tile", "ghost"];
/// The rows of a floe's frame that are its top.
const FLOE_TOP: f32 = 22.0;
/// For how long one that has crumbled is seen to fall, in seconds.
const FALLING: f32 = 0.35;

pub(super) fn draw(canvas: &mut Canvas, it: &Seen, sprung: Option<u64>) {
    let crumbled = it.state.used.zip(it.thing.crumbles);
    let fallen =
        crumbled.map_or(0.0, |(at, delay)| it.seconds_since(at + u64::from(delay)).max(0.0));
    let (at, alpha) = match crumbled {
        Some(_) if it.state.presence == Presence::Going => (it.at + it.rattle(), 1.0),
        Some(_) if fallen < FALLING => {
            (it.at - Vec2::Y * fallen * fallen * 300.0, 1.0 - fallen / FALLING)
        }
        _ => (it.at, it.alpha()),
    };
    let is_cracked = crumbled.is_some() && fallen < FALLING && it.art.starts_with("crumbl");
    let art = if is_cracked { "cracked" } else { it.art };
    let mut draw = |art, at, alpha| match it.thing.role {
        _ if it.from_above => floe(canvas, it, art, at, alpha),
        Role::Spring if art != "ghost" => spring(canvas, it, (at, alpha), sprung),
        Role::Solid if art != "ghost" => it.stand_in(canvas, plain::BOX),
        _ => deck(canvas, it, art, at, alpha),
    };
    let is_back_later = it.state.used.is_none() || it.thing.returns.is_some();
    if !it.state.presence.is_there() && is_back_later {
        draw("ghost", it.at, 0.7);
    }
    draw(art, at, alpha);
}

fn deck(canvas: &mut Canvas, it: &Seen, art: &str, at: Vec2, alpha: f32) {
    let known = DECKS.iter().position(|name| *name == art && !art.is_empty());
    let (kind, tint) = known.map_or((DECKS.len() - 1, it.colour()), |kind| (kind, Color::WHITE));
    let top = at + Vec2::Y * it.size.y / 2.0;
    canvas.slices((Sheet::Decks, kind * 3), top, it.size.x, tint.with_alpha(alpha));
    // Specks show which way its top runs.
    let run = (it.seconds * f64::from(it.thing.belt * it.unit)).rem_euclid(8.0) as f32;
    for speck in (0..(it.size.x / 8.0) as u32).filter(|_| it.thing.belt != 0.0) {
        let middle = top + Vec2::new(speck as f32 * 8.0 + run - it.size.x / 2.0, -2.0);
        canvas
            .fill(Layer::Ground, Rect::from_center_size(middle, Vec2::splat(2.0)), DARK)
            .alpha(alpha);
    }
}

fn spring(canvas: &mut Canvas, it: &Seen, (at, alpha): (Vec2, f32), sprung: Option<u64>) {
    let frame = match sprung.map(|tick| it.seconds_since(tick)) {
        Some(-0.05..0.04 | 0.2..0.27) => 1,
        Some(0.04..0.16) => 2,
        _ => 0,
    };
    let scale = it.size / Vec2::new(32.0, 8.0);
    canvas.sprite(Layer::Ground, Sheet::Spring, frame, at).scale(scale).alpha(alpha);
}

fn floe(canvas: &mut Canvas, it: &Seen, art: &str, at: Vec2, alpha: f32) {
    let (sheet, frame, tint) = match FLOES.iter().position(|name| *name == art) {
        Some(frame) => (Sheet::Floes, frame, Color::WHITE),
        None => (Sheet::Islands, Theme::Neutral as usize * 3, it.colour()),
    };
    let (source, scale) = (sheet.rect(frame), it.size / FROM_ABOVE);
    let area = Rect::from_center_size(at + ISLE_OFFSET * scale, source.size() * scale);
    if art != "ghost" {
        let shadow =
            canvas.sprite(Layer::Scenery, sheet, frame, area.center() + Vec2::new(7.0, -16.0));
        shadow.scale(scale).tint(DARK).alpha(0.22 * alpha);
    }
    // Its side is behind the tile that is nearer.
    canvas.part(Layer::Scenery, sheet, source, area).tint(tint).alpha(alpha);
    let top = Rect { max: source.max.with_y(FLOE_TOP), ..source };
    let area = Rect { min: area.min.with_y(area.max.y - FLOE_TOP * scale.y), ..area };
    canvas.part(Layer::Ground, sheet, top, area).tint(tint).alpha(alpha);
}
