//! What a game can say to the panels, and ask of them.

use std::borrow::Cow;
use std::path::PathBuf;

use bevy::prelude::*;

use crate::presets::Presets;

/// The state of the tuning panels. Insert your own, or change it at any time.
///
/// ```
/// # use bevy_leapgen_egui::Panels;
/// let mut panels = Panels::default();
/// panels.open = false;
/// panels.add_preset("character", "moon", "(gravity: 8)");
/// ```
#[derive(Resource, Debug)]
#[non_exhaustive]
pub struct Panels {
    /// Whether the panel is shown, as it is at first. Errors are shown either way.
    pub open: bool,
    /// The keys that open and close it: F1 and Tab at first. Clear the list to have none.
    pub toggle_keys: Vec<KeyCode>,
    /// Where tunings are saved, as `GENERATOR/NAME.ron`, and presets, as `presets/KIND/NAME.ron`.
    /// With `None` they go to `tunings` and `presets` among the assets.
    pub folder: Option<PathBuf>,
    pub(crate) presets: Presets,
    pub(crate) covered: f32,
}

impl Default for Panels {
    fn default() -> Self {
        Self {
            open: true,
            toggle_keys: vec![KeyCode::F1, KeyCode::Tab],
            folder: None,
            presets: Presets::default(),
            covered: 0.0,
        }
    }
}

impl Panels {
    /// How much of the window's left side the panel covers, in logical pixels. 0 while it is closed.
    pub fn covered_width(&self) -> f32 {
        if self.open { self.covered } else { 0.0 }
    }

    /// Offers a RON config as a preset. `kind` is a generator's name, `"character"` or `"skin"`.
    ///
    /// The files `presets/KIND/NAME.ron` among the assets are offered too, and take the place of
    /// a preset of the same name.
    pub fn add_preset(&mut self, kind: &str, name: &str, ron: impl Into<Cow<'static, str>>) {
        self.presets.add(kind, name, ron.into());
    }
}
