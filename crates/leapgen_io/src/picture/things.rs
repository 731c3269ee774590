//! Platforms, items and the character.

use leapgen_core::{
    Area, DVec2, Item, ItemKind, Palette, Patrol, Platform, PlatformKind, Rgb, View,
};

use super::brush::{Brush, INK, WHITE, dark, light};
use super::scenery;

const GOLD: Rgb = Rgb::hex(0xffcf33);
const GEM: Rgb = Rgb::hex(0xc65cf0);
const RED: Rgb = Rgb::hex(0xe5483f);
const BLUE: Rgb = Rgb::hex(0x3f7fe8);
const CLAY: Rgb = Rgb::hex(0xb59a82);

pub(super) fn platform(brush: &mut Brush<'_>, platform: &Platform, palette: &Palette) {
    let area = platform.area(0).moved(-platform.patrol.offset(0.0));
    track(brush, area, platform.patrol, dark(BLUE, 0.2));
    slab(brush, platform.area(0), platform.kind, palette);
}

/// A platform of this kind that fills `area`. A spring stands on top of it.
pub(crate) fn slab(brush: &mut Brush<'_>, area: Area, kind: PlatformKind, palette: &Palette) {
    let (Area { min, max }, middle) = (area, area.center());
    let mut bar = |left: f64, right: f64, body, top| {
        brush.rounded((left, min.y), (right, max.y), 0.45, dark(body, 0.45));
        brush.rounded((left + 0.05, middle.y - 0.05), (right - 0.05, max.y - 0.04), 0.45, top);
    };
    match kind {
        PlatformKind::Crumbling => {
            let count = (area.size().x * 2.0).ceil().clamp(2.0, 64.0);
            let edge = |index: u8| min.x + area.size().x * f64::from(index) / count;
            (0..count as u8)
                .for_each(|index| bar(edge(index) + 0.05, edge(index + 1) - 0.05, CLAY, CLAY));
        }
        PlatformKind::Moving => bar(min.x, max.x, BLUE, light(BLUE, 0.25)),
        PlatformKind::Spring => {
            bar(min.x, max.x, RED, light(RED, 0.15));
            let coil = [(-0.2, 0.0), (0.2, 0.12), (-0.2, 0.24), (0.2, 0.36)];
            brush.line(&coil.map(|(x, y)| (middle.x + x, max.y + y)), 0.08, dark(WHITE, 0.6));
            brush.rounded(
                (middle.x - 0.35, max.y + 0.36),
                (middle.x + 0.35, max.y + 0.52),
                0.5,
                RED,
            );
        }
        _ => bar(min.x, max.x, palette.ground, palette.surface),
    }
}

/// Dots along the way that a thing patrols.
fn track(brush: &mut Brush<'_>, area: Area, patrol: Patrol, color: Rgb) {
    if patrol.period == 0 || patrol.distance == 0.0 {
        return;
    }
    let way = patrol.sweep(area);
    let dots = (way.size().x * 2.5).clamp(2.0, 1000.0) as u32;
    for dot in 0..=dots {
        let x = way.min.x + way.size().x * f64::from(dot) / f64::from(dots);
        brush.faded(0.7).oval((x, way.center().y), (0.06, 0.06), color);
    }
}

pub(super) fn item(brush: &mut Brush<'_>, item: &Item, palette: &Palette, view: View) {
    let area = Area::around(item.position, item.size);
    track(brush, area, item.patrol, RED);
    if view == View::Above && matches!(item.kind, ItemKind::Coin | ItemKind::Treasure) {
        let drop = 0.1 + 0.15 * f64::from(item.altitude);
        brush.faded(0.25).oval((item.position - DVec2::Y * drop).into(), (0.25, 0.25), INK);
    }
    // Its box is all that shows of a power-up.
    if item.kind != ItemKind::PowerUp {
        sprite(&mut brush.inside(area), item.kind, &item.name, palette);
    }
}

/// Draws an item from 0 to 1.
pub(crate) fn sprite(brush: &mut Brush<'_>, kind: ItemKind, name: &str, palette: &Palette) {
    match kind {
        ItemKind::Coin => {
            brush.oval((0.5, 0.5), (0.36, 0.42), dark(GOLD, 0.5));
            brush.oval((0.5, 0.51), (0.28, 0.34), GOLD);
            brush.line(&[(0.45, 0.42), (0.45, 0.63)], 0.1, light(GOLD, 0.75));
        }
        ItemKind::Treasure | ItemKind::PowerUp => {
            let cut = [(0.5, 0.1), (0.1, 0.6), (0.3, 0.85), (0.7, 0.85), (0.9, 0.6), (0.5, 0.1)];
            brush.polygon(&cut, GEM);
            brush.polygon(&cut[1..5], light(GEM, 0.5));
            brush.line(&cut, 0.06, dark(GEM, 0.55));
        }
        ItemKind::Enemy => {
            brush.polygon(
                &[(0.08, 0.5), (0.08, 1.15), (0.5, 0.7), (0.92, 1.15), (0.92, 0.5)],
                dark(RED, 0.45),
            );
            brush.rounded((-0.04, 0.0), (1.04, 0.98), 0.45, dark(RED, 0.45));
            brush.rounded((0.03, 0.1), (0.97, 0.9), 0.45, RED);
            eyes(brush, 0.46, 0.55);
        }
        ItemKind::Goal | ItemKind::Checkpoint => {
            let cloth = if kind == ItemKind::Goal { RED } else { BLUE };
            brush.polygon(&[(0.25, 0.97), (1.0, 0.82), (0.25, 0.67)], cloth);
            brush.line(&[(0.22, 0.02), (0.22, 0.97)], 0.16, dark(WHITE, 0.7));
            brush.line(&[(0.22, 0.02), (0.22, 0.97)], 0.07, WHITE);
        }
        ItemKind::Boost { leap, risky } => {
            brush.rounded((0.08, 0.2), (0.92, 0.95), 0.25, if risky { RED } else { BLUE });
            let ahead = leap.as_dvec2().normalize_or(DVec2::Y);
            let turned =
                |(x, y): (f64, f64)| (DVec2::new(0.5, 0.57) + ahead.perp() * x + ahead * y).into();
            for back in [0.0, -0.24] {
                brush.line(
                    &[(-0.2, back + 0.03), (0.0, back + 0.22), (0.2, back + 0.03)].map(turned),
                    0.1,
                    WHITE,
                );
            }
        }
        _ => scenery::draw(brush, name, palette),
    }
}

pub(crate) fn hero(brush: &mut Brush<'_>) {
    brush.rounded((-0.05, -0.02), (1.05, 1.05), 0.4, INK);
    brush.rounded((0.05, 0.06), (0.95, 0.97), 0.4, Rgb::hex(0xff8a3d));
    eyes(brush, 0.56, 0.66);
}

pub(super) fn eyes(brush: &mut Brush<'_>, x: f64, y: f64) {
    for x in [x - 0.17, x + 0.17] {
        brush.oval((x, y), (0.14, 0.16), WHITE);
        brush.oval((x + 0.03, y), (0.07, 0.09), INK);
    }
}
