//! The tuning panels, stocked with the built-in presets.

use bevy::prelude::*;
use bevy_leapgen_egui::{LeapgenPanelsPlugin, Panels};

use crate::Args;
use crate::files::EMBEDDED;

pub(super) fn plugin(app: &mut App) {
    let args = app.world().resource::<Args>();
    let mut panels = Panels::default();
    (panels.open, panels.folder) = (args.tune, args.data.as_ref().map(|data| data.join("tunings")));
    // The demo's own key can be rebound, and does nothing on the title screen.
    panels.toggle_keys.clear();
    for (path, bytes) in EMBEDDED {
        let preset = path.strip_prefix("presets/").and_then(|path| path.strip_suffix(".ron"));
        if let Some((kind, name)) = preset.and_then(|preset| preset.split_once('/')) {
            panels.add_preset(kind, name, String::from_utf8_lossy(bytes));
        }
    }
    app.insert_resource(panels).add_plugins(LeapgenPanelsPlugin::default());
}
