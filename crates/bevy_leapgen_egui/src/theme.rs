//! The panel's colours and spacing. They apply to it alone, not to a game's own egui windows.

use bevy_egui::egui::style::{HandleShape, ScrollStyle};
use bevy_egui::egui::{Color32, Label, RichText, Style, Ui, Visuals, vec2};

pub(crate) const PANEL: Color32 = Color32::from_rgb(24, 26, 33);
/// Behind pictures and text fields.
pub(crate) const WELL: Color32 = Color32::from_rgb(14, 15, 20);
pub(crate) const LINE: Color32 = Color32::from_rgb(52, 56, 70);
pub(crate) const TEXT: Color32 = Color32::from_rgb(205, 210, 222);
pub(crate) const FAINT: Color32 = Color32::from_rgb(136, 143, 162);
pub(crate) const BLUE: Color32 = Color32::from_rgb(92, 172, 250);
pub(crate) const AMBER: Color32 = Color32::from_rgb(250, 194, 80);
pub(crate) const GREEN: Color32 = Color32::from_rgb(104, 214, 148);
pub(crate) const RED: Color32 = Color32::from_rgb(255, 116, 112);

/// The height of a row of controls.
pub(crate) const ROW: f32 = 19.0;

pub(crate) fn apply(style: &mut Style) {
    let mut visuals = Visuals::dark();
    (visuals.panel_fill, visuals.extreme_bg_color) = (PANEL, WELL);
    visuals.weak_text_color = Some(FAINT);
    visuals.selection.bg_fill = Color32::from_rgb(42, 100, 164);
    visuals.selection.stroke.color = Color32::WHITE;
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = HandleShape::Rect { aspect_ratio: 0.45 };
    let widgets = &mut visuals.widgets;
    (widgets.noninteractive.fg_stroke.color, widgets.inactive.fg_stroke.color) = (TEXT, TEXT);
    widgets.noninteractive.bg_stroke.color = LINE;
    widgets.inactive.bg_fill = LINE;
    widgets.inactive.weak_bg_fill = Color32::from_rgb(42, 46, 58);
    style.visuals = visuals;
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    (spacing.item_spacing, spacing.interact_size.y) = (vec2(4.0, 4.0), ROW);
    (spacing.indent, spacing.slider_rail_height) = (10.0, 5.0);
    spacing.scroll = ScrollStyle::solid();
}

/// A small line that says how to use what is above it.
pub(crate) fn hint(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).size(11.0).color(FAINT)).wrap());
}

/// The reason why something was refused.
pub(crate) fn reason(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).size(12.0).color(RED)).wrap());
}
