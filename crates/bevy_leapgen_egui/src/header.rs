//! What stands above the tabs: history, the seed, and what a change does.

use bevy::prelude::Mut;
use bevy_egui::egui::{Align, Button, Id, Key, Layout, Modifiers, RichText, TextEdit, Ui};
use bevy_leapgen::data::settings::{Kind, Setting};
use bevy_leapgen::{Assurance, Level, LevelState, OnChange};

use crate::form::{roll, text_field};
use crate::session::Session;
use crate::theme::{self, AMBER, GREEN, RED};

#[derive(Default)]
pub(crate) struct Header {
    /// What was typed for a seed and is not one, with the seed that it was to replace.
    not_a_seed: Option<(String, u64)>,
}

impl Header {
    /// Returns whether the panel is to close.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        level: &mut Mut<Level>,
        state: &LevelState,
    ) -> bool {
        let title = ui.horizontal(|ui| {
            ui.label(RichText::new(level.generator.name()).size(16.0).strong());
            status(ui, session, state);
            let buttons = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let close = ui.button("✖").on_hover_text("Close the panel").clicked();
                history(ui, session);
                close
            });
            buttons.inner
        });
        self.seed(ui, session);
        ui.horizontal(|ui| {
            on_change(ui, level);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let again = ui.button("Start over").on_hover_text("Play it from its beginning");
                session.restart |= again.clicked();
                let pause = ui.add(Button::new("Pause").selected(level.paused));
                if pause.on_hover_text("Stop the level's clock and its characters").clicked() {
                    level.paused = !level.paused;
                }
            });
        });
        title.inner
    }

    fn seed(&mut self, ui: &mut Ui, session: &mut Session) {
        let seed = session.draft.seed();
        self.not_a_seed.take_if(|(_, replaced)| *replaced != seed);
        ui.horizontal(|ui| {
            ui.label("Seed").on_hover_text("The same seed and settings give the same level.");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                if ui.button("Roll").on_hover_text("Take a random seed").clicked() {
                    session.draft.set_seed(roll().into());
                }
                if ui.button("Copy").on_hover_text("Copy the seed to the clipboard").clicked() {
                    ui.ctx().copy_text(seed.to_string());
                }
                let shown = self.not_a_seed.as_ref().map_or(seed.to_string(), |it| it.0.clone());
                let id = Id::new("leapgen seed");
                if let Some(typed) = text_field(ui, id, &shown, |text| TextEdit::singleline(text)) {
                    self.not_a_seed = None;
                    match typed.trim().parse() {
                        Ok(seed) => session.draft.set_seed(seed),
                        Err(_) => self.not_a_seed = Some((typed, seed)),
                    }
                }
            });
        });
        if self.not_a_seed.is_some() {
            theme::reason(ui, format!("A seed is a whole number from 0 to {}.", u64::MAX));
        }
    }
}

fn status(ui: &mut Ui, session: &Session, state: &LevelState) {
    let (color, word, help) = if session.draft.error().or(state.error()).is_some() {
        (RED, "refused", "These settings give no level. The last good one runs on.")
    } else if state.is_rebuilding() || state.recipe().is_none() {
        (AMBER, "building", "The old level runs until the new one is proven.")
    } else {
        match state.assurance() {
            Some(Assurance::Proven) => {
                (GREEN, "proven", "The character has played this level through.")
            }
            Some(Assurance::Rehearsed) => {
                (GREEN, "rehearsed", "The game's own player has played each chunk through.")
            }
            Some(Assurance::Fitted) => (
                AMBER,
                "fitted",
                "Only a character that is fitted to the game's own player has played it through.",
            ),
            _ => (AMBER, "no proof", "These settings ask for raw levels, which may be impossible."),
        }
    };
    ui.label(RichText::new(format!("• {word}")).color(color)).on_hover_text(help);
}

fn history(ui: &mut Ui, session: &mut Session) {
    // A text field has an undo of its own.
    let free = !ui.ctx().text_edit_focused();
    let pressed = |ui: &Ui, with, key| free && ui.input_mut(|input| input.consume_key(with, key));
    let redo = ui.add_enabled(session.can_redo(), Button::new("Redo"));
    if redo.on_hover_text("Ctrl+Shift+Z or Ctrl+Y").clicked()
        || pressed(ui, Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
        || pressed(ui, Modifiers::COMMAND, Key::Y)
    {
        session.redo();
    }
    let undo = ui.add_enabled(session.can_undo(), Button::new("Undo"));
    if undo.on_hover_text("Ctrl+Z").clicked() || pressed(ui, Modifiers::COMMAND, Key::Z) {
        session.undo();
    }
}

fn on_change(ui: &mut Ui, level: &mut Mut<Level>) {
    ui.label("Changes");
    let Kind::Choice(choices) = OnChange::kind() else { return };
    for (&choice, (name, help)) in OnChange::ALL.iter().zip(choices) {
        let button = Button::new(crate::form::in_words(name)).selected(level.on_change == choice);
        if ui.add(button).on_hover_text(help).clicked() {
            level.on_change = choice;
        }
    }
}
