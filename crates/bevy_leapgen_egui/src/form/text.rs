//! A text field that is taken only once it is left, so that half a word never rebuilds a level.

use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{Id, Key, TextEdit, Ui};

/// What is being typed, and what it is to replace.
#[derive(Clone)]
struct Typed {
    text: String,
    replaces: String,
    clicked: bool,
}

/// Fills the width that is left. Gives the new text when the field is left, unless by Escape.
pub(crate) fn text_field(
    ui: &mut Ui,
    id: Id,
    current: &str,
    make: impl FnOnce(&mut String) -> TextEdit<'_>,
) -> Option<String> {
    let typed = ui.data(|data| data.get_temp::<Typed>(id)).filter(|it| it.replaces == current);
    let clicked = typed.as_ref().is_some_and(|typed| typed.clicked);
    let mut text = typed.map_or_else(|| current.to_owned(), |typed| typed.text);
    let field = ui.add(make(&mut text).id(id).desired_width(f32::INFINITY));
    if field.has_focus() {
        // The first click on a single line selects it, to be typed over.
        if field.clicked() && !clicked && !text.contains('\n') {
            let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
            let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
            state.cursor.set_char_range(Some(all));
            state.store(ui.ctx(), id);
        }
        let typed = Typed { text, replaces: current.into(), clicked: clicked || field.clicked() };
        ui.data_mut(|data| data.insert_temp(id, typed));
        return None;
    }
    ui.data_mut(|data| data.remove::<Typed>(id));
    (text != current && !ui.input(|input| input.key_pressed(Key::Escape))).then_some(text)
}
