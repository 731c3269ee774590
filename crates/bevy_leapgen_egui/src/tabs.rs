//! The tabs, and what each holds: a picture that stays in view, over settings that scroll.

use std::collections::BTreeMap;

use bevy_egui::egui::scroll_area::ScrollBarVisibility;
use bevy_egui::egui::{Align, Button, Id, Layout, ScrollArea, Ui, UiBuilder};
use bevy_leapgen::data::Tunable;
use bevy_leapgen::io::FileError;
use bevy_leapgen::{Budget, Level};

use crate::header::Header;
use crate::pictures::frames::Frames;
use crate::pictures::overlay::Overlay;
use crate::pictures::plan::Planner;
use crate::pictures::{Pictures, Playing, fit};
use crate::presets::{AssetFolder, Folders, Shelf, built_in};
use crate::saving::Saving;
use crate::session::Session;
use crate::sheet::Sheet;
use crate::{Panels, theme};

/// In a lower window the pictures start hidden, or they would leave no room for the settings.
const ROOMY: f32 = 560.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Tab {
    #[default]
    Level,
    Plan,
    #[cfg(feature = "terrain")]
    Chain,
    Character,
    Streaming,
    Files,
}

/// What the tabs of all levels draw on.
pub(crate) struct Shared<'a> {
    pub(crate) panels: &'a Panels,
    pub(crate) assets: &'a AssetFolder,
    pub(crate) frames: &'a Frames,
}

/// What the panel remembers of one level.
pub(crate) struct Bench {
    pub(crate) session: Session,
    pub(crate) header: Header,
    pub(crate) saving: Saving,
    pub(crate) overlay: Overlay,
    pub(crate) planner: Planner,
    pictures: Pictures,
    /// Whether pictures are shown, once the designer has said.
    illustrated: Option<bool>,
    preset_error: Option<FileError>,
}

impl Bench {
    pub(crate) fn new(level: &Level, budget: &Budget) -> Self {
        Self {
            session: Session::new(level, budget),
            header: Header::default(),
            saving: Saving::default(),
            overlay: Overlay::new(&level.generator),
            planner: Planner::default(),
            pictures: Pictures::default(),
            illustrated: None,
            preset_error: None,
        }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, tab: &mut Tab, playing: Playing, shared: &Shared) {
        let tabs = self.tabs();
        // The old tab is drawn once more, so that a field that was being typed in is taken.
        let shown = if tabs.contains(tab) { *tab } else { Tab::Level };
        ui.add_space(2.0);
        // Each is as wide as its name is long, or six would not fit.
        let share = |tab: &Tab| format!("{tab:?}").len() as f32 + 2.0;
        let room = ui.available_width() - ui.spacing().item_spacing.x * tabs.len() as f32;
        let unit = room / tabs.iter().map(share).sum::<f32>();
        ui.horizontal(|ui| {
            for each in tabs {
                let button = Button::selectable(shown == each, format!("{each:?}"));
                if ui.add_sized([share(&each) * unit, 22.0], button).clicked() {
                    *tab = each;
                }
            }
        });
        ui.separator();
        let builder = UiBuilder::new().id(Id::new(("leapgen tab", shown)));
        ui.scope_builder(builder, |ui| self.contents(ui, shown, playing, shared));
    }

    fn tabs(&self) -> Vec<Tab> {
        let (generator, mut tabs) = (&self.session.draft.generator, vec![Tab::Level]);
        tabs.extend(generator.has_plan().then_some(Tab::Plan));
        #[cfg(feature = "terrain")]
        tabs.extend(generator.good().get::<bevy_leapgen::terrain::Terrain>().map(|_| Tab::Chain));
        tabs.extend([Tab::Character, Tab::Streaming, Tab::Files]);
        tabs
    }

    fn contents(&mut self, ui: &mut Ui, tab: Tab, playing: Playing, shared: &Shared) {
        let Shared { panels, assets, frames } = *shared;
        let folders = Folders { chosen: panels.folder.as_deref(), assets: &assets.0 };
        let mut shelf = Shelf { added: &panels.presets, folders, error: &mut self.preset_error };
        let (draft, refusal) = (&mut self.session.draft, playing.state.error());
        let mut illustrated = self.illustrated.unwrap_or(ui.ctx().content_rect().height() >= ROOMY);
        let mut switch = |ui: &mut Ui| {
            if ui.checkbox(&mut illustrated, "Picture").changed() {
                self.illustrated = Some(illustrated);
            }
        };
        match tab {
            Tab::Level => {
                toolbar(
                    ui,
                    &mut shelf,
                    draft.generator.good().name(),
                    (&mut draft.generator, built_in),
                    |ui| {
                        self.overlay.switches(ui, playing);
                        switch(ui);
                    },
                );
                if illustrated {
                    self.pictures.generator(ui, draft, playing, &mut shelf);
                }
                ui.separator();
                let before = draft.generator.good().clone();
                let _reshaped = scrolled(ui, |ui| draft.generator.show(ui, refusal));
                draft.generator.move_partners(&before);
                #[cfg(feature = "terrain")]
                if let Some((list, reshape)) = _reshaped {
                    crate::pictures::terrain::keep_tables_in_step(
                        &mut draft.generator,
                        &list,
                        reshape,
                    );
                }
            }
            Tab::Plan => self.planner.show(ui, &mut draft.generator, playing),
            #[cfg(feature = "terrain")]
            Tab::Chain => scrolled(ui, |ui| self.pictures.chain.show(ui, draft)),
            Tab::Character => {
                toolbar(
                    ui,
                    &mut shelf,
                    "character",
                    (&mut draft.character, |_| BTreeMap::new()),
                    switch,
                );
                if illustrated {
                    self.pictures.arcs.show(ui, draft.character.good(), playing);
                }
                ui.separator();
                scrolled(ui, |ui| {
                    if let Some(fit) = playing.state.fit() {
                        fit::show(ui, fit, &mut draft.character);
                    }
                    draft.character.show(ui, refusal)
                });
            }
            Tab::Streaming => scrolled(ui, |ui| {
                frames.show(ui, &mut self.session);
                ui.separator();
                ui.strong("Budget, for all levels together");
                self.session.draft.budget.show(ui, refusal);
                ui.strong("What is spawned of this level");
                self.session.draft.streaming.show(ui, refusal);
            }),
            Tab::Files => {
                scrolled(ui, |ui| self.saving.show(ui, &mut self.session, folders));
            }
        }
    }
}

/// Presets and a reset on the left, and `switches` from the right.
fn toolbar<T: Tunable + Clone + PartialEq>(
    ui: &mut Ui,
    shelf: &mut Shelf,
    kind: &str,
    (sheet, built_in): (&mut Sheet<T>, fn(&str) -> BTreeMap<String, T>),
    switches: impl FnOnce(&mut Ui),
) {
    ui.horizontal(|ui| {
        if let Some(preset) = shelf.menu(ui, "Presets", kind, sheet.good(), || built_in(kind)) {
            sheet.set(preset);
        }
        let reset = ui.add_enabled(!sheet.is_default(), Button::new("Reset all"));
        if reset.on_hover_text("Give every setting on this tab its default").clicked() {
            sheet.reset();
        }
        ui.with_layout(Layout::right_to_left(Align::Center), switches);
    });
    if let Some(error) = shelf.error.as_ref() {
        theme::reason(ui, error.to_string());
        shelf.error.take_if(|_| ui.button("Dismiss").clicked());
    }
}

pub(crate) fn scrolled<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    // With the bar always there, the rows keep their width as they fold open.
    let area = ScrollArea::vertical().scroll_bar_visibility(ScrollBarVisibility::AlwaysVisible);
    area.auto_shrink(false).show(ui, contents).inner
}
