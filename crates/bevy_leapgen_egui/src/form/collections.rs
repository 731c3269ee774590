//! Lists and maps.

use bevy_egui::egui::{TextEdit, Ui};
use bevy_leapgen::data::settings::{Field, Kind, Value};

use super::heat_map::HeatMap;
use super::{Form, Spot, Tail, text_field, things};
use crate::theme;

/// A change to which items a list has, or to their order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reshape {
    /// One more at the end.
    Add,
    /// A copy of this one, after it.
    Copy(usize),
    /// This one and the next change places.
    Swap(usize),
    Remove(usize),
}

/// The path of a list, and what was done to it.
pub(crate) type Reshaped = (String, Reshape);

impl Reshape {
    /// Does it to a list, if that has the items.
    pub(crate) fn apply(self, items: &mut Vec<Value>, new: impl FnOnce(&[Value]) -> Value) {
        match self {
            Self::Add => items.push(new(items)),
            Self::Copy(at) if at < items.len() => items.insert(at + 1, items[at].clone()),
            Self::Swap(at) if at + 1 < items.len() => items.swap(at, at + 1),
            Self::Remove(at) if at < items.len() => _ = items.remove(at),
            _ => {}
        }
    }
}

/// The value that a new item of `field` starts with.
pub(crate) fn blank(kind: &Kind, field: &Field) -> Value {
    let number = field.range.as_ref().map_or(1.0, |range| match range.end() - range.start() {
        ..=1.0 => range.start().midpoint(*range.end()),
        _ => 1.0_f64.clamp(*range.start(), *range.end()),
    });
    match kind {
        Kind::Flag => false.into(),
        Kind::Integer => (number as i64).into(),
        Kind::Number | Kind::Curve => number.into(),
        Kind::Text => "".into(),
        Kind::Color => "#808080".into(),
        Kind::Choice(choices) => choices.first().map_or(Value::Null, |first| first.0.into()),
        Kind::List(_) => Value::Array(Vec::new()),
        Kind::Map(_) => Value::Object(Default::default()),
        Kind::Group(fields) => fields.iter().map(|it| (it.name, it.default.clone())).collect(),
        _ => Value::Null,
    }
}

/// A few words by which to tell a folded group from others.
pub(super) fn summary(fields: &[Field], value: &Value) -> String {
    let own = std::iter::once(value).chain(fields.iter().map(|field| &value[field.name]));
    let name = own.filter_map(|it| it.get("name")?.as_str()).find(|name| !name.is_empty());
    let figure = |field: &Field| Some(format!("{} {}", field.name, value[field.name].as_f64()?));
    let figures: Option<Vec<_>> = fields.iter().map(figure).collect();
    match (name, figures) {
        (Some(name), _) => name.into(),
        (None, Some(figures)) if figures.len() <= 3 => figures.join(", "),
        _ => match fields {
            [Field { name, kind: Kind::Map(_), .. }] => {
                count(value[name].as_object().map_or(0, |it| it.len()), name.trim_end_matches('s'))
            }
            _ => count(fields.len(), "setting"),
        },
    }
}

pub(super) fn count(count: usize, noun: &str) -> String {
    match count {
        0 => "none".into(),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

impl Form<'_> {
    pub(super) fn list(
        &mut self,
        ui: &mut Ui,
        spot: &Spot,
        item: &Kind,
        value: &mut Value,
    ) -> Option<Reshape> {
        let length = value.as_array().map_or(0, Vec::len);
        let is_matrix = matches!(item, Kind::List(cell) if **cell == Kind::Number);
        let noun = if *item == Kind::Text {
            "line"
        } else if is_matrix {
            "row"
        } else {
            "item"
        };
        self.section(ui, spot, &count(length, noun), value, |form, ui, value| {
            let Some(items) = value.as_array_mut() else { return };
            if *item == Kind::Text {
                form.changed |= lines(ui, spot, items);
                return;
            }
            if is_matrix {
                form.changed |=
                    HeatMap::new(spot.id("heat"), spot.field.range.as_ref()).show(ui, items);
            }
            form.items(ui, spot, item, items);
        })
    }

    fn items(&mut self, ui: &mut Ui, spot: &Spot, kind: &Kind, items: &mut Vec<Value>) {
        let (count, mut reshape) = (items.len(), None);
        for (index, item) in items.iter_mut().enumerate() {
            let mut part = spot.part(&index.to_string(), format!("[{index}]"), kind);
            part.tail = Tail::Item { index, count };
            // An item's default is the default item of the same name, wherever it has been moved.
            let defaults = spot.default.and_then(Value::as_array).into_iter().flatten();
            let name = item.get("name");
            part.default =
                name.and_then(|_| defaults.into_iter().find(|it| it.get("name") == name));
            reshape = self.setting(ui, &part, item).or(reshape);
        }
        if ui.button("➕ Add").clicked() {
            spot.part(&count.to_string(), String::new(), kind).set_open(ui, true);
            reshape = Some(Reshape::Add);
        }
        let Some(reshape) = reshape else { return };
        // The rows of a table must be of one length.
        reshape.apply(items, |items| match (kind, items.last()) {
            (Kind::List(_), Some(last)) => last.clone(),
            _ => blank(kind, spot.field),
        });
        (self.changed, self.reshaped) = (true, Some((spot.path.clone(), reshape)));
    }

    pub(super) fn map(
        &mut self,
        ui: &mut Ui,
        spot: &Spot,
        kind: &Kind,
        value: &mut Value,
    ) -> Option<Reshape> {
        let length = value.as_object().map_or(0, |entries| entries.len());
        let (weighs, of_kinds) = (things::is_weights(spot, kind), things::is_kind(kind));
        let of_rooms = spot.path.ends_with("rooms.weights") || spot.path.ends_with("rooms.drawn");
        let noun = if of_rooms {
            "room"
        } else if weighs || of_kinds {
            "kind"
        } else {
            "name"
        };
        self.section(ui, spot, &count(length, noun), value, |form, ui, value| {
            let Some(entries) = value.as_object_mut() else { return };
            let mut removed = None;
            for (index, (name, entry)) in entries.iter_mut().enumerate() {
                let mut part = spot.part(name, name.clone(), kind);
                part.default = spot.default.and_then(|default| default.get(name));
                part.tail = Tail::Entry(index);
                removed = form.setting(ui, &part, entry).map(|_| name.clone()).or(removed);
            }
            if let Some(removed) = removed {
                entries.retain(|name, _| *name != removed);
                form.changed = true;
                form.renamed = of_kinds.then_some((Some(removed), None));
            }
            if of_rooms {
                form.pick_room(ui, spot, kind, entries);
            }
            if weighs && of_rooms {
                return;
            } else if weighs {
                return form.pick_kind(ui, spot, kind, entries);
            } else if of_kinds {
                return form.copy_kind(ui, spot, kind, entries);
            }
            let typed = text_field(ui, spot.id("new"), "", |text| {
                TextEdit::singleline(text).hint_text("Type a name to add it")
            });
            if let Some(name) = typed.as_deref().map(str::trim).filter(|name| !name.is_empty()) {
                entries.entry(name).or_insert_with(|| blank(kind, spot.field));
                form.changed = true;
            }
        })
    }
}

/// Texts as the lines of one field, since they are often the rows of a picture.
fn lines(ui: &mut Ui, spot: &Spot, items: &mut Vec<Value>) -> bool {
    let current = items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("\n");
    let typed = text_field(ui, spot.id("text"), &current, |text| {
        TextEdit::multiline(text).code_editor().lock_focus(false).desired_rows(2)
    });
    theme::hint(ui, "One to a line. Click outside to apply.");
    let Some(typed) = typed else { return false };
    *items = typed.lines().map(str::trim).filter(|it| !it.is_empty()).map(Value::from).collect();
    true
}
