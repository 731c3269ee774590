//! Where the level that is being played falls short of its settings.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use bevy::prelude::*;
use bevy_egui::egui::{self, Frame, Label, Margin, RichText, ScrollArea, Ui};
use bevy_leapgen::data::{Chunk, Warnings};
use bevy_leapgen::{LevelStarted, LevelState};

use crate::theme::AMBER;

/// Past this height the list scrolls.
const TALLEST: f32 = 96.0;

pub(crate) fn plugin(app: &mut App) {
    app.init_resource::<Ledgers>().add_message::<LevelStarted>().add_systems(Update, follow);
}

#[derive(Resource, Default)]
pub(crate) struct Ledgers(HashMap<Entity, Ledger>);

/// The warnings of a level since it took up its settings. Its chunks come and go, and a density
/// can only be judged over many.
#[derive(Default)]
struct Ledger {
    warnings: Warnings,
    /// The lowest index that has not been counted. A chunk is made again for a player who turns back.
    next: u32,
    /// The chunks of the last frame. A rebuild keeps some, which older settings made.
    seen: Vec<Weak<Chunk>>,
}

fn follow(
    mut ledgers: ResMut<Ledgers>,
    mut started: MessageReader<LevelStarted>,
    levels: Query<(Entity, &LevelState)>,
) {
    ledgers.0.retain(|level, _| levels.contains(*level));
    for start in started.read() {
        let old = ledgers.0.remove(&start.level).filter(|_| !start.from_start);
        let seen = old.map(|old| old.seen).unwrap_or_default();
        ledgers.0.insert(start.level, Ledger { seen, ..default() });
    }
    for (level, state) in &levels {
        let Ledger { warnings, next, seen } = ledgers.0.entry(level).or_default();
        for chunk in state.chunks() {
            if chunk.index >= *next && seen.iter().all(|it| it.as_ptr() != Arc::as_ptr(chunk)) {
                warnings.add(chunk);
                *next = chunk.index.saturating_add(1);
            }
        }
        seen.clear();
        seen.extend(state.chunks().map(Arc::downgrade));
    }
}

impl Ledgers {
    /// Lists a level's warnings at the foot of the panel, where they move no slider as they come and go.
    pub(crate) fn show(&self, ui: &mut Ui, level: Entity) {
        let list = self.0.get(&level).map(|ledger| ledger.warnings.list()).unwrap_or_default();
        if list.is_empty() {
            // What follows keeps its ids, and so its drags.
            return ui.skip_ahead_auto_ids(1);
        }
        let frame = Frame::new().inner_margin(Margin::symmetric(0, 4));
        egui::Panel::bottom("leapgen warnings").frame(frame).resizable(false).show(ui, |ui| {
            let area = ScrollArea::vertical().max_height(TALLEST).min_scrolled_height(TALLEST);
            area.auto_shrink([false, true]).show(ui, |ui| {
                for warning in list {
                    let text = RichText::new(format!("⚠ {warning}")).size(12.0).color(AMBER);
                    ui.add(Label::new(text).wrap());
                }
            });
        });
    }
}
