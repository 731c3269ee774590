//! A text field that is taken only once it is left, so that half a word never rebuilds a level.

use bevy_egui::egui::{Id, Key, TextEdit, Ui};

/// What is being typed, and what it is to replace.
#[derive(Clone)]
struct Typed {
    text: String,
    replaces: String,
}

/// Fills the width that is left. Gives the new text when the field is left, unless by Escape.
pub(crate) fn text_field(
    ui: &mut Ui,
    id: Id,
    current: &str,
    make: impl FnOnce(&mut String) -> TextEdit<'_>,
) -> Option<String> {
    let typed = ui.data(|data| data.get_temp::<Typed>(id)).filter(|it| it.replaces == current);
    let mut text = typed.map_or_else(|| current.to_owned(), |typed| typed.text);
    if ui.add(make(&mut text).id(id).desired_width(f32::INFINITY)).has_focus() {
        ui.data_mut(|data| data.insert_temp(id, Typed { text, replaces: current.into() }));
        return None;
    }
    ui.data_mut(|data| data.remove::<Typed>(id));
    (text != current && !ui.input(|input| input.key_pressed(Key::Escape))).then_some(text)
}
