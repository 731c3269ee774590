//! The panel: which level it tunes, its tabs, and what each holds.

use std::collections::{BTreeMap, HashMap};

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, ComboBox, Id, LayerId, ScrollArea, Ui, UiBuilder};
use bevy_egui::{EguiContext, EguiPrimaryContextPass, PrimaryEguiContext};
use bevy_leapgen::data::Tunable;
use bevy_leapgen::io::FileError;
use bevy_leapgen::{Budget, Level, LevelState};

use crate::Panels;
use crate::header::Header;
use crate::input::Attention;
use crate::presets::{AssetFolder, Shelf};
use crate::saving::{Folders, Saving};
use crate::session::Session;
use crate::sheet::Sheet;
use crate::theme;

/// At 1280 pixels this leaves the middle of the window, and all that lies ahead of it, in view.
const WIDTH: f32 = 384.0;
const WIDEST: f32 = 760.0;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Desk>()
        .init_resource::<AssetFolder>()
        .add_systems(EguiPrimaryContextPass, show);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Tab {
    #[default]
    Level,
    Character,
    Streaming,
    Files,
}

/// What the panel remembers.
#[derive(Resource, Default)]
pub(crate) struct Desk {
    chosen: Option<Entity>,
    tab: Tab,
    benches: HashMap<Entity, Bench>,
}

/// What it remembers of one level.
struct Bench {
    session: Session,
    header: Header,
    saving: Saving,
    preset_error: Option<FileError>,
}

impl Desk {
    /// What is wrong with followed files and, while the panel is `open`, with what it shows.
    pub(crate) fn errors(&self, open: bool) -> impl Iterator<Item = String> {
        let files = self.benches.values().filter_map(|bench| bench.saving.error());
        let shown = self.chosen.filter(|_| open).and_then(|level| self.benches.get(&level));
        let typed = shown.and_then(|bench| bench.session.draft.error());
        files.map(ToString::to_string).chain(typed.map(ToString::to_string))
    }
}

type Levels<'w, 's> =
    Query<'w, 's, (Entity, &'static mut Level, &'static LevelState, Option<&'static Name>)>;

pub(crate) fn show(
    mut context: Single<&mut EguiContext, With<PrimaryEguiContext>>,
    mut panels: ResMut<Panels>,
    desk: ResMut<Desk>,
    mut attention: ResMut<Attention>,
    mut levels: Levels,
    mut budget: ResMut<Budget>,
    assets: Res<AssetFolder>,
    time: Res<Time<Real>>,
) {
    let (context, Desk { chosen, tab, benches }) = (context.get_mut(), desk.into_inner());
    benches.retain(|entity, _| levels.contains(*entity));
    chosen.take_if(|entity| !levels.contains(*entity));
    *chosen = chosen.or_else(|| levels.iter().map(|it| it.0).min_by_key(|it| it.index()));
    for (entity, level, state, _) in &levels {
        if let Some(bench) = benches.get_mut(&entity) {
            bench.session.take_in(level, state, &budget);
            bench.saving.glance(&mut bench.session.draft, time.elapsed());
        }
    }
    if panels.open {
        attention.begin(context);
        let layer = LayerId::background();
        let builder = UiBuilder::new().layer_id(layer).max_rect(context.content_rect());
        let mut root = Ui::new(context.clone(), Id::new("leapgen root"), builder);
        theme::apply(root.style_mut());
        let panel = egui::Panel::left("leapgen panel").default_size(WIDTH);
        let panel = panel.size_range(WIDTH..=WIDEST).show(&mut root, |ui| {
            ui.add_space(4.0);
            pick_level(ui, chosen, &levels);
            let Some((entity, mut level, state, _)) = chosen.and_then(|it| levels.get_mut(it).ok())
            else {
                ui.label("There is no level to tune.");
                panels.open &= !ui.button("Close").clicked();
                return;
            };
            let bench = benches.entry(entity).or_insert_with(|| Bench {
                session: Session::new(&level, &budget),
                header: default(),
                saving: default(),
                preset_error: None,
            });
            let close = bench.header.show(ui, &mut bench.session, &mut level, state);
            // The old tab is drawn once more, so that a field that was being typed in is taken.
            let shown = *tab;
            pick_tab(ui, tab);
            let id = Id::new(("leapgen tab", shown));
            ui.scope_builder(UiBuilder::new().id(id), |ui| {
                bench.show(ui, shown, state, &panels, &assets);
            });
            panels.open &= !close;
        });
        panels.covered = panel.response.rect.right() * context.zoom_factor();
        attention.end(context, layer, panel.response.rect);
    } else {
        *attention = default();
    }
    for (entity, mut level, state, _) in &mut levels {
        // Only the chosen level's session speaks for the budget, which all levels share.
        if let Some(Bench { session, .. }) = benches.get_mut(&entity) {
            if *chosen != Some(entity) {
                session.take_in(&level, state, &budget);
            }
            session.hand_over(&mut level, state, &mut budget, time.elapsed(), attention.pressing);
        }
    }
}

fn pick_level(ui: &mut Ui, chosen: &mut Option<Entity>, levels: &Levels) {
    let title = |(entity, level, _, name): (Entity, &Level, _, Option<&Name>)| match name {
        Some(name) => name.to_string(),
        None => format!("{} {entity}", level.generator.name()),
    };
    let titles: BTreeMap<_, _> =
        levels.iter().map(|it| ((it.0.index(), it.0), title(it))).collect();
    let Some(current) = chosen.filter(|_| titles.len() > 1) else { return };
    let picker = ComboBox::from_id_salt("level").width(ui.available_width()).truncate();
    picker.selected_text(&titles[&(current.index(), current)]).show_ui(ui, |ui| {
        for (&(_, entity), title) in &titles {
            ui.selectable_value(chosen, Some(entity), title);
        }
    });
}

fn pick_tab(ui: &mut Ui, tab: &mut Tab) {
    let tabs = [Tab::Level, Tab::Character, Tab::Streaming, Tab::Files];
    ui.add_space(2.0);
    ui.columns(tabs.len(), |columns| {
        for (ui, each) in columns.iter_mut().zip(tabs) {
            let button = Button::selectable(*tab == each, format!("{each:?}"));
            if ui.add_sized([ui.available_width(), 22.0], button).clicked() {
                *tab = each;
            }
        }
    });
    ui.separator();
}

impl Bench {
    fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        state: &LevelState,
        panels: &Panels,
        assets: &AssetFolder,
    ) {
        let mut shelf = Shelf { added: &panels.presets, assets, error: &mut self.preset_error };
        let (draft, refusal) = (&mut self.session.draft, state.error());
        match tab {
            Tab::Level => {
                let kind = draft.generator.good().name();
                presets(ui, &mut shelf, kind, &mut draft.generator);
                scrolled(ui, |ui| _ = draft.generator.show(ui, refusal));
            }
            Tab::Character => {
                presets(ui, &mut shelf, "character", &mut draft.character);
                scrolled(ui, |ui| _ = draft.character.show(ui, refusal));
            }
            Tab::Streaming => scrolled(ui, |ui| {
                ui.strong("Budget, for all levels together");
                draft.budget.show(ui, refusal);
                ui.strong("What is spawned of this level");
                draft.streaming.show(ui, refusal);
            }),
            Tab::Files => {
                let folders = Folders { tunings: panels.folder.as_deref(), assets };
                scrolled(ui, |ui| self.saving.show(ui, &mut self.session, &folders));
            }
        }
    }
}

fn presets<T: Tunable + Clone + PartialEq>(
    ui: &mut Ui,
    shelf: &mut Shelf,
    kind: &str,
    sheet: &mut Sheet<T>,
) {
    ui.horizontal(|ui| {
        if let Some(preset) = shelf.menu(ui, "Presets", kind, sheet.good(), BTreeMap::new) {
            sheet.set(preset);
        }
        let reset = ui.add_enabled(!sheet.is_default(), Button::new("Reset all"));
        if reset.on_hover_text("Give every setting on this tab its default").clicked() {
            sheet.reset();
        }
    });
    if let Some(error) = shelf.error.as_ref() {
        theme::reason(ui, error.to_string());
        shelf.error.take_if(|_| ui.button("Dismiss").clicked());
    }
}

fn scrolled(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let area = ScrollArea::vertical().auto_shrink(false);
    area.scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysVisible)
        .show(ui, contents);
}
