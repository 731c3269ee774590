//! The controls that fit on one line.

use std::hash::{BuildHasher, RandomState};

use bevy_egui::egui::{
    Button, Color32, ComboBox, DragValue, Slider, SliderClamping, TextEdit, Ui, UiBuilder,
    color_picker, vec2,
};
use bevy_leapgen::data::settings::{Kind, Range, Value};

use super::{Spot, in_words, text_field};
use crate::theme::ROW;

const FIGURE: f32 = 56.0;

pub(super) fn is_scalar(kind: &Kind) -> bool {
    use Kind::*;
    matches!(kind, Flag | Integer | Number | Text | Color | Choice(_))
}

/// Fills the width that is left. Returns whether the value changed.
pub(super) fn control(ui: &mut Ui, spot: &Spot, kind: &Kind, value: &mut Value) -> bool {
    let (text, range) = (value.as_str().unwrap_or_default(), spot.field.range.as_ref());
    let (old, width) = (value.as_f64().unwrap_or(f64::NAN), ui.available_width());
    let line = |ui: &mut Ui| text_field(ui, spot.id("text"), text, |it| TextEdit::singleline(it));
    let new = match kind {
        Kind::Flag => {
            let mut flag = value.as_bool().unwrap_or_default();
            ui.checkbox(&mut flag, "").changed().then(|| flag.into())
        }
        Kind::Integer => number(ui, old, range, true, width).map(|new| (new as i64).into()),
        Kind::Number => number(ui, old, range, false, width).map(Value::from),
        Kind::Text => line(ui).map(Value::from),
        Kind::Color => {
            let [red, green, blue, _] = Color32::from_hex(text).unwrap_or_default().to_array();
            let mut rgb = [red, green, blue];
            let picked = color_picker::color_edit_button_srgb(ui, &mut rgb).changed();
            let picked = picked.then(|| format!("#{:02x}{:02x}{:02x}", rgb[0], rgb[1], rgb[2]));
            picked.or(line(ui)).map(Value::from)
        }
        Kind::Choice(choices) => {
            let mut picked = None;
            let menu = ComboBox::from_id_salt(spot.id("choice")).width(width).height(400.0);
            menu.truncate().selected_text(in_words(text)).show_ui(ui, |ui| {
                for (name, help) in choices {
                    let choice = ui.selectable_label(*name == text, in_words(name));
                    if choice.on_hover_text(help).clicked() {
                        picked = Some((*name).into());
                    }
                }
            });
            picked
        }
        _ => {
            ui.weak("Set this in a file");
            None
        }
    };
    new.filter(|new| new != value).map(|new| *value = new).is_some()
}

/// A slider and a figure, `width` wide together. Gives the new number.
pub(super) fn number(
    ui: &mut Ui,
    old: f64,
    range: Option<&Range>,
    whole: bool,
    width: f32,
) -> Option<f64> {
    // A range as wide as its type is that of a seed, where no number is near another.
    let is_seed = whole && range.is_some_and(|it| *it.start() <= 0.0 && *it.end() > 1e9);
    let digits = if is_seed { 1.5 * FIGURE } else { FIGURE };
    let (mut new, rest) = (old, width - digits - ui.spacing().item_spacing.x);
    match range {
        None => return figure(ui, old, None, whole, width),
        Some(_) if is_seed => {
            if ui.add_sized([rest, ROW], Button::new("Roll")).clicked() {
                new = roll().into();
            }
        }
        Some(range) => {
            let (least, most) = (*range.start(), *range.end());
            let finest = if whole || most > 1000.0 { 1.0 } else { 0.05 };
            let wide =
                least >= 0.0 && most >= if least > 0.0 { 60.0 * least } else { 200.0 * finest };
            ui.spacing_mut().slider_width = rest;
            let slider = Slider::new(&mut new, range.clone())
                .show_value(false)
                .clamping(SliderClamping::Edits)
                .max_decimals(if whole { 0 } else { 4 })
                .logarithmic(wide)
                .smallest_positive(finest);
            if ui.add(slider).changed() {
                new = new.clamp(least, most);
            }
        }
    }
    figure(ui, new, range, whole, digits).or(Some(new)).filter(|new| new.is_finite() && *new != old)
}

/// A number to drag or type. What is typed is not clamped, so that it is refused with a reason.
pub(super) fn figure(
    ui: &mut Ui,
    old: f64,
    range: Option<&Range>,
    whole: bool,
    width: f32,
) -> Option<f64> {
    let mut new = old;
    let span = range.map_or(10.0, |range| (range.end() - range.start()).min(10.0));
    let field = DragValue::new(&mut new)
        .speed((old.abs() / 100.0).max(if whole { 0.1 } else { span / 500.0 }))
        .max_decimals(if whole { 0 } else { 4 })
        .update_while_editing(false)
        .custom_formatter(|it, _| if it.abs() < 1e10 { it.to_string() } else { format!("{it:e}") })
        .custom_parser(|text| text.trim().parse().ok().filter(|it: &f64| it.is_finite()));
    // However many digits it has, it takes no more room.
    let (_, rect) = ui.allocate_space(vec2(width, ROW));
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
    ui.shrink_clip_rect(rect.expand(1.0));
    ui.spacing_mut().interact_size.x = width;
    ui.spacing_mut().button_padding.x = 2.0;
    let response = ui.add_sized([width, ROW], field);
    if let Some(range) = range.filter(|_| response.dragged()) {
        new = new.clamp(*range.start(), *range.end());
    }
    let new = if whole { new.round() } else { new };
    (response.changed() && new.is_finite() && new != old).then_some(new)
}

/// A random number that is short enough to read out to someone.
pub(crate) fn roll() -> u32 {
    (RandomState::new().hash_one(0) % 1_000_000) as u32
}
