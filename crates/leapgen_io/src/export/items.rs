//! Platforms and items as objects of a map.

use leapgen_core::settings::Value;
use leapgen_core::{Area, DVec2, Item, ItemKind, Palette, Patrol, Platform, Vec2};

use super::map::{Map, Sprite};
use crate::picture::things;

impl Map {
    pub(super) fn add_platform(&mut self, platform: &Platform, palette: &Palette, tick_rate: u32) {
        let Platform { kind, patrol, on_route, x, y, width, .. } = *platform;
        let name = format!("{kind:?}").to_lowercase();
        let key = Sprite { class: "Platform", variant: name.clone(), palette: palette.clone() };
        let sprite = self.things.cell(key, |brush| {
            let size = DVec2::new(3.0, Platform::THICKNESS.into());
            let area = Area { min: DVec2::ZERO, max: size };
            things::slab(&mut brush.stretched(size), area, kind, palette);
        });
        let center = DVec2::new(x, y - f64::from(Platform::THICKNESS) / 2.0);
        let mut properties = vec![("on_route", on_route.into())];
        properties.extend(moving(patrol, tick_rate));
        self.add_object(sprite, &name, center, Vec2::new(width, Platform::THICKNESS), properties);
    }

    pub(super) fn add_item(&mut self, item: &Item, palette: &Palette, tick_rate: u32) {
        let Item { kind, ref name, position, size, altitude, patrol, .. } = *item;
        let class = class_of(kind);
        let key = match kind {
            ItemKind::Decoration => {
                Sprite { class, variant: name.clone(), palette: palette.clone() }
            }
            _ => Sprite::new(class, format!("{kind:?}")),
        };
        let sprite = self.things.cell(key, |brush| things::sprite(brush, kind, name, palette));
        let properties = match kind {
            ItemKind::Enemy => moving(patrol, tick_rate).into(),
            ItemKind::Coin | ItemKind::Treasure => vec![("altitude", f64::from(altitude).into())],
            ItemKind::Boost { leap, risky } => {
                vec![("leap_x", leap.x.into()), ("leap_y", leap.y.into()), ("risky", risky.into())]
            }
            _ => Vec::new(),
        };
        self.add_object(sprite, name, position, size, properties);
    }
}

fn moving(patrol: Patrol, tick_rate: u32) -> [(&'static str, Value); 3] {
    let seconds = |ticks| Value::from(f64::from(ticks) / f64::from(tick_rate));
    [
        ("patrol_tiles", f64::from(patrol.distance).into()),
        ("patrol_seconds", seconds(patrol.period)),
        ("patrol_phase", seconds(patrol.phase)),
    ]
}

fn class_of(kind: ItemKind) -> &'static str {
    match kind {
        ItemKind::Coin => "Coin",
        ItemKind::Treasure => "Treasure",
        ItemKind::PowerUp => "PowerUp",
        ItemKind::Enemy => "Enemy",
        ItemKind::Goal => "Goal",
        ItemKind::Checkpoint => "Checkpoint",
        ItemKind::Boost { .. } => "Boost",
        _ => "Decoration",
    }
}
