//! Configs to start from: those that the game hands over, and those among its assets.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{ScrollArea, Ui};
use bevy_leapgen::data::Tunable;
use bevy_leapgen::io::{FileError, read_config, read_file};

use crate::theme;

/// The folder that the game's assets are read from.
#[derive(Resource)]
pub(crate) struct AssetFolder(pub(crate) PathBuf);

impl Default for AssetFolder {
    fn default() -> Self {
        Self("assets".into())
    }
}

impl AssetFolder {
    pub(crate) fn presets(&self, kind: &str) -> PathBuf {
        self.0.join("presets").join(kind)
    }
}

/// RON text, by kind and name.
#[derive(Default, Debug)]
pub(crate) struct Presets(BTreeMap<String, BTreeMap<String, Cow<'static, str>>>);

impl Presets {
    pub(crate) fn add(&mut self, kind: &str, name: &str, ron: Cow<'static, str>) {
        self.0.entry(kind.into()).or_default().insert(name.into(), ron);
    }
}

/// The names of the RON files in a folder, without their ending.
pub(crate) fn ron_files(folder: &Path) -> BTreeSet<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|it| Some(it.file_name().to_str()?.strip_suffix(".ron")?.into())).collect()
}

/// All presets, wherever they are.
pub(crate) struct Shelf<'a> {
    pub(crate) added: &'a Presets,
    pub(crate) assets: &'a AssetFolder,
    /// Why the last preset that was picked did not load.
    pub(crate) error: &'a mut Option<FileError>,
}

impl Shelf<'_> {
    /// A menu of the presets of one kind, and of the `stock` ones. Gives the one that is picked.
    pub(crate) fn menu<T: Tunable + Clone>(
        &mut self,
        ui: &mut Ui,
        label: &str,
        kind: &str,
        like: &T,
        stock: impl Fn() -> BTreeMap<String, T>,
    ) -> Option<T> {
        let (id, folder) = (ui.id().with(kind), self.assets.presets(kind));
        let mut picked = None;
        let menu = ui.menu_button(format!("{label} ⏷"), |ui| {
            // The folder is read once each time that the menu opens.
            let on_disk = ui.data_mut(|data| {
                data.get_temp_mut_or_insert_with(id, || Arc::new(ron_files(&folder))).clone()
            });
            let (added, stock) = (self.added.0.get(kind), stock());
            let names = added.into_iter().flat_map(BTreeMap::keys).chain(stock.keys());
            let names: BTreeSet<&String> = names.chain(on_disk.iter()).collect();
            if names.is_empty() {
                theme::hint(ui, format!("There are none in {}.", folder.display()));
            }
            ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
                for name in names.into_iter().filter(|name| ui.button(*name).clicked()) {
                    let path = folder.join(format!("{name}.ron"));
                    let read =
                        |bytes: &[u8]| read_config(&format!("{kind}/{name}.ron"), bytes, like);
                    picked = match added.and_then(|added| added.get(name)) {
                        _ if on_disk.contains(name) => {
                            Some(read_file(path).and_then(|it| read(&it)))
                        }
                        Some(text) => Some(read(text.as_bytes())),
                        None => stock.get(name).cloned().map(Ok),
                    };
                }
            });
        });
        if menu.inner.is_none() {
            ui.data_mut(|data| data.remove::<Arc<BTreeSet<String>>>(id));
        }
        let picked = picked?.inspect_err(|error| error!("{error}"));
        *self.error = picked.as_ref().err().cloned();
        picked.ok()
    }
}
