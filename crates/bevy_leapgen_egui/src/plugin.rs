//! The plugin, and how it shares egui with the game.

use std::sync::atomic::{AtomicBool, Ordering};

use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::WindowRef;
use bevy_egui::{
    EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, EguiPreUpdateSet, PrimaryEguiContext,
};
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
            app.add_plugins(EguiPlugin::default())
                .add_systems(PreUpdate, pick_camera.before(EguiPreUpdateSet::InitContexts));
            app.world_mut().resource_mut::<EguiGlobalSettings>().auto_create_primary_context =
                false;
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

/// egui would stay with the first camera ever spawned, though it drew to an image, or was switched
/// off or despawned with a menu. A game that knows nothing of egui cannot be asked to mind that.
fn pick_camera(
    mut commands: Commands,
    cameras: Query<(Entity, &Camera, &RenderTarget)>,
    picked: Query<(Entity, Option<&Camera>), With<PrimaryEguiContext>>,
) {
    let on_screen = cameras.iter().filter(|(_, camera, target)| {
        camera.is_active && matches!(target, RenderTarget::Window(WindowRef::Primary))
    });
    let best = on_screen.max_by_key(|(_, camera, _)| (camera.viewport.is_none(), camera.order));
    let is_off = |(_, camera): (_, Option<&Camera>)| camera.is_some_and(|it| !it.is_active);
    if let Some((camera, ..)) = best.filter(|_| picked.iter().all(is_off)) {
        for (old, _) in &picked {
            commands.entity(old).remove_with_requires::<PrimaryEguiContext>();
        }
        commands.entity(camera).try_insert(PrimaryEguiContext);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_panel_leaves_a_camera_that_is_switched_off_for_one_that_is_on() {
        let mut app = App::new();
        app.add_systems(Update, pick_camera);
        let cameras = [1, 0].map(|order| app.world_mut().spawn(Camera { order, ..default() }).id());
        let mut with = |active: [bool; 2]| {
            for (camera, active) in cameras.into_iter().zip(active) {
                app.world_mut().get_mut::<Camera>(camera).unwrap().is_active = active;
            }
            app.update();
            cameras.map(|it| app.world().entity(it).contains::<bevy_egui::EguiContext>())
        };
        assert_eq!(with([true, true]), [true, false]);
        assert_eq!(with([false, true]), [false, true]);
        assert_eq!(with([true, true]), [false, true]);
        assert_eq!(with([false, false]), [false, true]);
        assert_eq!(with([true, false]), [true, false]);
    }
}
