//! Configs to start from: those that the game hands over, and those among its assets.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{ScrollArea, Ui};
use bevy_leapgen::data::Tunable;
use bevy_leapgen::io::{ConfigFile, FileError, read_config};
use bevy_leapgen::motion::AnyGenerator;

use crate::theme;

/// The folder that the game's assets are read from.
#[derive(Resource)]
pub(crate) struct AssetFolder(pub(crate) PathBuf);

impl Default for AssetFolder {
    fn default() -> Self {
        Self("assets".into())
    }
}

/// Where files are kept.
#[derive(Clone, Copy)]
pub(crate) struct Folders<'a> {
    /// What the game chose for saving, whose assets may be read-only or built in.
    pub(crate) chosen: Option<&'a Path>,
    pub(crate) assets: &'a Path,
}

impl Folders<'_> {
    pub(crate) fn tunings(self, generator: &str) -> PathBuf {
        self.chosen.map_or_else(|| self.assets.join("tunings"), PathBuf::from).join(generator)
    }

    /// The folder of the game's presets, and the one that new presets are saved to.
    pub(crate) fn presets(self, kind: &str) -> [PathBuf; 2] {
        [self.assets, self.chosen.unwrap_or(self.assets)].map(|it| it.join("presets").join(kind))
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

/// The presets that a generator has in code.
pub(crate) fn built_in(generator: &str) -> BTreeMap<String, AnyGenerator> {
    let all: [(&str, AnyGenerator); _] = [
        #[cfg(feature = "pathfirst")]
        ("adventure", bevy_leapgen::pathfirst::PathFirst::adventure().into()),
        #[cfg(feature = "pathfirst")]
        ("gauntlet", bevy_leapgen::pathfirst::PathFirst::gauntlet().into()),
        #[cfg(feature = "jumper")]
        ("adventure", bevy_leapgen::jumper::Jumper::adventure().into()),
        #[cfg(feature = "hopper")]
        ("adventure", bevy_leapgen::hopper::Hopper::adventure().into()),
        #[cfg(feature = "terrain")]
        ("adventure", bevy_leapgen::terrain::Terrain::adventure().into()),
    ];
    let own = all.into_iter().filter(|(_, preset)| preset.name() == generator);
    own.map(|(name, preset)| (name.into(), preset)).collect()
}

/// The names of the RON files in a folder, without their ending.
pub(crate) fn ron_files(folder: &Path) -> BTreeSet<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|it| Some(it.file_name().to_str()?.strip_suffix(".ron")?.into())).collect()
}

/// All presets, wherever they are.
pub(crate) struct Shelf<'a> {
    pub(crate) added: &'a Presets,
    pub(crate) folders: Folders<'a>,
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
        let (id, folders) = (ui.id().with(kind), self.folders.presets(kind));
        let mut picked = None;
        let menu = ui.menu_button(format!("{label} ⏷"), |ui| {
            // The folders are read once each time that the menu opens.
            let on_disk = ui.data_mut(|data| {
                data.get_temp_mut_or_insert_with(id, || {
                    Arc::new(folders.each_ref().map(|it| ron_files(it)))
                })
                .clone()
            });
            let (added, stock) = (self.added.0.get(kind), stock());
            let names = added.into_iter().flat_map(BTreeMap::keys).chain(stock.keys());
            let names: BTreeSet<&String> = names.chain(on_disk.iter().flatten()).collect();
            if names.is_empty() {
                theme::hint(ui, format!("There are none in {}.", folders[0].display()));
            }
            ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
                for name in names.into_iter().filter(|name| ui.button(*name).clicked()) {
                    let holder =
                        folders.iter().zip(&*on_disk).rfind(|(_, names)| names.contains(name));
                    picked = match (holder, added.and_then(|added| added.get(name))) {
                        (Some((folder, _)), _) => {
                            Some(ConfigFile::new(folder.join(format!("{name}.ron"))).load(like))
                        }
                        (None, Some(text)) => {
                            Some(read_config(&format!("{kind}/{name}.ron"), text.as_bytes(), like))
                        }
                        (None, None) => stock.get(name).cloned().map(Ok),
                    };
                }
            });
        });
        if menu.inner.is_none() {
            ui.data_mut(|data| data.remove::<Arc<[BTreeSet<String>; 2]>>(id));
        }
        let picked = picked?.inspect_err(|error| error!("{error}"));
        *self.error = picked.as_ref().err().cloned();
        picked.ok()
    }
}
