//! What the plots have in common.

use bevy_egui::egui::{Color32, RichText, Sense, Ui, vec2};
use bevy_leapgen::data::Error;
use egui_plot::{AxisHints, Plot};

use crate::theme;

/// A plot that always shows all of its data.
pub(super) fn fixed<'a>(name: &'static str, height: f32) -> Plot<'a> {
    Plot::new(name)
        .height(height)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .custom_x_axes(vec![AxisHints::new_x().label_spacing(17.0..=24.0)])
        .custom_y_axes(vec![AxisHints::new_y().label_spacing(9.0..=14.0).min_thickness(26.0)])
}

/// Says what each colour stands for, under a picture, where it hides nothing.
pub(super) fn legend<S: AsRef<str>>(ui: &mut Ui, entries: impl IntoIterator<Item = (Color32, S)>) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = 12.0;
        for (color, name) in entries {
            let (swatch, _) = ui.allocate_exact_size(vec2(8.0, 12.0), Sense::hover());
            ui.painter().rect_filled(swatch.shrink2(vec2(0.0, 2.0)), 1.0, color);
            ui.label(RichText::new(name.as_ref()).size(11.0));
            ui.add_space(3.0);
        }
    });
}

/// The answer of a study, if it is good. Otherwise it fills `height` with why not.
pub(super) fn answered<'a, A>(
    ui: &mut Ui,
    answer: Option<&'a Result<A, Error>>,
    height: f32,
) -> Option<&'a A> {
    if let Some(Ok(answer)) = answer {
        return Some(answer);
    }
    ui.vertical(|ui| {
        ui.set_min_height(height);
        match answer {
            Some(Err(error)) => theme::reason(ui, error.to_string()),
            _ => theme::hint(ui, "Working it out…"),
        }
    });
    None
}
