//! The plugin, and how it shares egui with the game.

use std::sync::atomic::{AtomicBool, Ordering};

use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};
use bevy_leapgen::{Budget, InputCaptured};

use crate::{Panels, input, notices, pictures, side_panel};

/// Adds the tuning panels, and `EguiPlugin` unless the game adds that itself, before or after.
///
/// In an app that draws nothing, it does nothing.
#[derive(Default, Debug)]
pub struct LeapgenPanelsPlugin {
    before_renderer: AtomicBool,
    egui_unfinished: AtomicBool,
}

impl Plugin for LeapgenPanelsPlugin {
    fn build(&self, app: &mut App) {
        self.before_renderer.store(!app.is_plugin_added::<RenderPlugin>(), Ordering::Relaxed);
        app.init_resource::<Panels>()
            .init_resource::<Budget>()
            .init_resource::<InputCaptured>()
            // What is drawn over the level must use this frame's camera, or it would trail behind.
            .configure_sets(
                PostUpdate,
                EguiPostUpdateSet::EndPass.after(TransformSystems::Propagate),
            )
            .add_plugins((
                input::plugin,
                side_panel::plugin,
                notices::plugin,
                pictures::frames::plugin,
            ));
        #[cfg(feature = "pathfirst")]
        app.add_plugins(pictures::pathfirst::plugin);
    }

    // This waits until the game has added all of its own plugins.
    fn finish(&self, app: &mut App) {
        #[cfg(not(target_arch = "wasm32"))]
        if let Some(assets) = app.get_added_plugins::<AssetPlugin>().first() {
            let root = bevy::asset::io::file::FileAssetReader::get_base_path();
            let assets = crate::presets::AssetFolder(root.join(&assets.file_path));
            app.insert_resource(assets);
        }
        if app.is_plugin_added::<RenderPlugin>() && !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
            // Bevy does not finish a plugin that is added this late. It must be finished after
            // the renderer is, and before the renderer's cleanup moves it to another thread.
            if self.before_renderer.load(Ordering::Relaxed) {
                self.egui_unfinished.store(true, Ordering::Relaxed);
            } else {
                EguiPlugin::default().finish(app);
            }
        }
    }

    fn cleanup(&self, app: &mut App) {
        if self.egui_unfinished.swap(false, Ordering::Relaxed) {
            EguiPlugin::default().finish(app);
        }
    }
}
