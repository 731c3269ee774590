//! The line that every setting gets: its name and unit, its control, a last button, and its error.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{
    Align, Button, Color32, FontId, Id, Label, Layout, RichText, TextFormat, Ui, UiBuilder, vec2,
};
use bevy_leapgen::data::settings::{Field, Kind, Value};

use super::{Form, Reshape};
use crate::theme::{self, AMBER, FAINT, RED, ROW, TEXT};

/// The width that a control has in the narrowest panel. It is kept in nested settings, so that
/// all controls line up.
const CONTROL: f32 = 182.0;
pub(super) const BUTTON: f32 = 20.0;

/// A setting, or an item of one.
pub(super) struct Spot<'a> {
    /// As errors name it.
    pub(super) path: String,
    pub(super) label: String,
    /// The field that it is or is in, which gives the help, the range and the unit.
    pub(super) field: &'a Field,
    pub(super) kind: &'a Kind,
    pub(super) default: Option<&'a Value>,
    pub(super) tail: Tail,
}

/// The last button of a row.
#[derive(Clone, Copy)]
pub(super) enum Tail {
    Reset,
    /// Moves or removes the item at `index` of a list of `count`.
    Item {
        index: usize,
        count: usize,
    },
    /// Removes the entry at this place in a map.
    Entry(usize),
}

impl<'a> Spot<'a> {
    /// An item of this setting, with no default.
    pub(super) fn part(&self, key: &str, label: String, kind: &'a Kind) -> Self {
        let path = format!("{}[{key}]", self.path);
        Self { path, label, field: self.field, kind, default: None, tail: Tail::Reset }
    }

    pub(super) fn id(&self, purpose: &str) -> Id {
        id(&self.path, purpose)
    }

    pub(super) fn is_open(&self, ui: &Ui) -> bool {
        ui.data(|data| data.get_temp(self.id("open"))).unwrap_or_default()
    }

    pub(super) fn set_open(&self, ui: &Ui, open: bool) {
        ui.data_mut(|data| data.insert_temp(self.id("open"), open));
    }

    /// Has the settings at these paths from it be open until they are closed.
    pub(super) fn open_at_first(&self, ui: &Ui, paths: &[&str]) {
        for id in paths.iter().map(|path| id(&format!("{}{path}", self.path), "open")) {
            ui.data_mut(|data| _ = data.get_temp_mut_or(id, true));
        }
    }

    fn describe(&self, ui: &mut Ui) {
        let Field { help, unit, range, .. } = self.field;
        ui.set_max_width(300.0);
        ui.label(RichText::new(&self.path).monospace());
        ui.strong(help);
        let range = range.iter().map(|it| format!("Range: {} to {} {unit}", it.start(), it.end()));
        let plain = self.default.filter(|it| !it.is_array() && !it.is_object() && !it.is_null());
        for fact in range.chain(plain.map(|default| format!("Default: {default}"))) {
            ui.label(fact);
        }
    }
}

/// An id that stays the same when rows come and go above it, so that a drag is not dropped.
pub(crate) fn id(path: &str, purpose: &str) -> Id {
    Id::new(("leapgen setting", path, purpose))
}

/// `jump_height` and `FromHereOn` as "Jump height" and "From here on".
pub(crate) fn in_words(name: &str) -> String {
    let mut letters = name.chars();
    let mut words: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    for letter in letters {
        if letter == '_' || letter.is_uppercase() {
            words.push(' ');
        }
        words.extend(letter.to_lowercase().filter(|&letter| letter != '_'));
    }
    words
}

impl Form<'_> {
    /// Draws a row around a `control`, which says whether it changed the value.
    pub(super) fn row(
        &mut self,
        ui: &mut Ui,
        spot: &Spot,
        value: &mut Value,
        control: impl FnOnce(&mut Ui, &mut Value) -> bool,
    ) -> Option<Reshape> {
        let inside = self.error.and_then(|error| error.setting.strip_prefix(&spot.path));
        let inside = inside.filter(|rest| rest.is_empty() || rest.starts_with(['.', '[']));
        let altered = spot.default.is_some_and(|default| default != value);
        let color = if inside.is_some() {
            RED
        } else if altered {
            AMBER
        } else {
            TEXT
        };
        // What a wider panel adds goes to the controls.
        let width = CONTROL.max(ui.max_rect().right() - 188.0);
        let line = ui.horizontal(|ui| {
            let room = ui.available_width() - width - BUTTON - 2.0 * ui.spacing().item_spacing.x;
            cell(ui, spot.id("label"), room.max(24.0), |ui| {
                ui.vertical(|ui| {
                    ui.add_space(2.0);
                    let label = ui.add(Label::new(caption(spot, color)).wrap());
                    label.on_hover_ui(|ui| spot.describe(ui));
                });
            });
            self.changed |= cell(ui, spot.id("control"), width, |ui| control(ui, value));
            cell(ui, spot.id("tail"), BUTTON, |ui| self.tail(ui, spot, value, altered))
        });
        // An error deeper down is shown here only while its own row is not.
        let has_rows = match spot.kind {
            Kind::List(item) if **item == Kind::Text => false,
            Kind::Optional(_) => value.is_object(),
            Kind::Curve => false,
            _ => spot.is_open(ui),
        };
        match inside.zip(self.error) {
            Some(("", error)) => theme::reason(ui, &error.cause),
            Some((_, error)) if !has_rows => theme::reason(ui, error.to_string()),
            _ => {}
        }
        line.inner
    }

    /// Draws a row that folds open to show a `body`.
    pub(super) fn section(
        &mut self,
        ui: &mut Ui,
        spot: &Spot,
        summary: &str,
        value: &mut Value,
        body: impl FnOnce(&mut Self, &mut Ui, &mut Value),
    ) -> Option<Reshape> {
        let open = spot.is_open(ui);
        let reshape = self.row(ui, spot, value, |ui, _| {
            let arrow = if open { "⏷" } else { "⏵" };
            let button = Button::new(summary).right_text(arrow).truncate();
            if ui.add_sized([ui.available_width(), ROW], button).clicked() {
                spot.set_open(ui, !open);
            }
            false
        });
        if open {
            ui.scope_builder(UiBuilder::new().id(spot.id("body")), |ui| {
                ui.indent(&spot.path, |ui| body(self, ui, value));
            });
        }
        reshape
    }

    fn tail(
        &mut self,
        ui: &mut Ui,
        spot: &Spot,
        value: &mut Value,
        altered: bool,
    ) -> Option<Reshape> {
        ui.spacing_mut().button_padding.x = 2.0;
        let button = |text| Button::new(text).min_size(vec2(BUTTON, ROW));
        match spot.tail {
            Tail::Reset => {
                let default = spot.default?;
                let reset = ui.add_enabled(altered, button("⟲").frame(altered));
                if reset.on_hover_text("Reset to the default").clicked() {
                    (*value, self.changed) = (default.clone(), true);
                }
                None
            }
            Tail::Entry(index) => {
                let remove = ui.add(button("🗑")).on_hover_text("Remove");
                remove.clicked().then_some(Reshape::Remove(index))
            }
            Tail::Item { index, count } => {
                let choices = [
                    ("Move up", index > 0, Reshape::Swap(index.saturating_sub(1))),
                    ("Move down", index + 1 < count, Reshape::Swap(index)),
                    ("Duplicate", true, Reshape::Copy(index)),
                    ("Remove", true, Reshape::Remove(index)),
                ];
                let menu = ui.menu_button("☰", |ui| {
                    let clicked = choices.into_iter().filter(|&(label, possible, _)| {
                        ui.add_enabled(possible, Button::new(label)).clicked()
                    });
                    clicked.fold(None, |_, (.., reshape)| Some(reshape))
                });
                menu.inner.flatten()
            }
        }
    }
}

fn caption(spot: &Spot, color: Color32) -> LayoutJob {
    let format = |size, color| TextFormat {
        valign: Align::Center,
        ..TextFormat::simple(FontId::proportional(size), color)
    };
    let mut job = LayoutJob::default();
    job.append(&spot.label, 0.0, format(13.0, color));
    if !spot.field.unit.is_empty() {
        // A unit moves to the next line whole.
        let unit = spot.field.unit.replace(' ', "\u{a0}");
        job.append(&format!(" {unit}"), 1.0, format(10.5, FAINT));
    }
    job
}

fn cell<R>(ui: &mut Ui, id: Id, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let mut rect = ui.available_rect_before_wrap();
    rect.max = rect.min + vec2(width, ROW);
    let builder = UiBuilder::new().id(id).max_rect(rect);
    let cell = ui.scope_builder(builder.layout(Layout::left_to_right(Align::Min)), |ui| {
        ui.set_min_size(rect.size());
        contents(ui)
    });
    cell.inner
}
