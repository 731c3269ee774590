//! What was measured of a game's own player, in words.

use bevy_egui::egui::{Button, CollapsingHeader, Grid, RichText, Ui};
use bevy_leapgen::Fit;
use bevy_leapgen::motion::AnyCharacter;

use crate::sheet::Sheet;
use crate::theme::{self, FAINT};

pub(crate) fn show(ui: &mut Ui, fit: &Fit, character: &mut Sheet<AnyCharacter>) {
    CollapsingHeader::new("The game's own player").default_open(true).show(ui, |ui| {
        Grid::new("leapgen fit").min_row_height(14.0).spacing([14.0, 2.0]).show(ui, |ui| {
            for title in ["", "measured", "fitted", "error"] {
                ui.label(RichText::new(title).color(FAINT));
            }
            ui.end_row();
            for measure in &fit.measures {
                ui.label(measure.name);
                ui.label(format!("{:.2} {}", measure.player, measure.unit));
                ui.label(format!("{:.2}", measure.fitted));
                ui.label(format!("{:+.2}", measure.fitted - measure.player))
                    .on_hover_text(format!("{:+.1}%", 100.0 * measure.error()));
                ui.end_row();
            }
        });
        fit.notes.iter().for_each(|note| theme::hint(ui, note));
        theme::hint(
            ui,
            "The settings below change the levels, not the player. \
             The Files tab saves them as a character preset.",
        );
        let fitted = AnyCharacter::from(fit.character.clone());
        if ui.add_enabled(*character.good() != fitted, Button::new("Back to the fit")).clicked() {
            character.set(fitted);
        }
    });
    ui.separator();
}
