//! What the settings of rooms get beyond their controls: a menu of rooms, with their pictures.

use bevy_egui::egui::{RichText, Ui};
use bevy_leapgen::data::rooms::Room;
use bevy_leapgen::data::settings::{Field, Kind, Setting};

use super::collections::blank;
use super::things::{Entries, starts_with};
use super::{Form, Spot};

pub(super) fn are_rooms(fields: &[Field]) -> bool {
    starts_with(fields, &["weights", "plan", "spacing"])
}

impl Form<'_> {
    /// Gives a room a weight or, under the drawn ones, copies a stock room to change it.
    pub(super) fn pick_room(
        &mut self,
        ui: &mut Ui,
        spot: &Spot,
        item: &Kind,
        entries: &mut Entries,
    ) {
        let weighs = *item == Kind::Curve;
        let own = self.own_rooms.iter().filter(|_| weighs).map(|name| (name, None));
        let stock = Room::stock().iter().filter(|it| !self.own_rooms.contains(it.0));
        let mut picked = None;
        ui.menu_button(
            if weighs { "➕ Add a room ⏷" } else { "Change a stock room ⏷" },
            |ui| {
                for (name, room) in own.chain(stock.map(|it| (it.0, Some(it.1)))) {
                    if entries.contains_key(name) {
                        continue;
                    }
                    let mut button = ui.button(name);
                    if let Some(room) = room {
                        button = button
                            .on_hover_text(RichText::new(room.picture.join("\n")).monospace());
                    }
                    picked = picked.or(button.clicked().then_some((name, room)));
                }
            },
        );
        if let Some((name, room)) = picked {
            let value =
                room.filter(|_| !weighs).map_or_else(|| blank(item, spot.field), Room::to_value);
            entries.insert(name.clone(), value);
            self.changed = true;
        }
    }
}
