//! Errors, shown over the game whether or not the panel is open.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Area, Frame, Order, RichText, Stroke};
use bevy_egui::{EguiContext, EguiPrimaryContextPass, PrimaryEguiContext};
use bevy_leapgen::{LevelFiles, LevelState};

use crate::Panels;
use crate::side_panel::{self, Desk};
use crate::theme::{self, FAINT, PANEL, RED};

const WIDEST: f32 = 560.0;
const MOST_SHOWN: usize = 4;

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, show.after(side_panel::show));
}

fn show(
    mut context: Single<&mut EguiContext, With<PrimaryEguiContext>>,
    panels: Res<Panels>,
    desk: Res<Desk>,
    levels: Query<(&LevelState, Option<&LevelFiles>)>,
) {
    let mut errors: Vec<String> = desk.errors(panels.open).collect();
    for (state, files) in &levels {
        let files: Vec<_> = files.iter().flat_map(|files| files.errors()).collect();
        // A file's error says the same, and where.
        let unplaced = state.error().filter(|it| files.iter().all(|file| file.cause != it.cause));
        errors.extend(files.iter().map(ToString::to_string));
        errors.extend(unplaced.map(ToString::to_string));
    }
    if errors.is_empty() {
        return;
    }
    let context = context.get_mut();
    let covered = panels.covered_width() / context.zoom_factor();
    let width = (context.content_rect().width() - covered - 48.0).clamp(120.0, WIDEST);
    let area = Area::new(egui::Id::new("leapgen notices"))
        .anchor(Align2::CENTER_TOP, [covered / 2.0, 56.0])
        .order(Order::Foreground)
        .interactable(false);
    area.show(context, |ui| {
        theme::apply(ui.style_mut());
        let frame = Frame::new().fill(PANEL).stroke(Stroke::new(1.0, RED));
        frame.corner_radius(4).inner_margin(8).show(ui, |ui| {
            ui.set_width(width);
            for error in errors.iter().take(MOST_SHOWN) {
                ui.label(RichText::new(error).color(RED));
            }
            if errors.len() > MOST_SHOWN {
                theme::hint(ui, format!("{} more are in the log.", errors.len() - MOST_SHOWN));
            }
            if levels.iter().all(|(state, _)| state.recipe().is_some()) {
                ui.label(RichText::new("The last good level keeps running.").color(FAINT));
            }
        });
    });
}
