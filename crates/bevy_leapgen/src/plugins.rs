//! The plugins, and the order of their systems.

use std::marker::PhantomData;

use bevy::prelude::*;
use bevy::time::check_delayed_command_queues;
use leapgen_motion::{AnyGenerator, Generator};

use crate::{InputCaptured, camera, character, files, own_player, stream};

/// The plugins of all the generators whose features are on.
#[derive(Default)]
pub struct LeapgenPlugin;

impl Plugin for LeapgenPlugin {
    fn build(&self, app: &mut App) {
        add_once(app, EnginePlugin);
        #[cfg(feature = "pathfirst")]
        add_once(app, PathFirstPlugin);
        #[cfg(feature = "jumper")]
        add_once(app, JumperPlugin);
        #[cfg(feature = "hopper")]
        add_once(app, HopperPlugin);
        #[cfg(feature = "terrain")]
        add_once(app, TerrainPlugin);
    }
}

/// The plugin for a generator of your own.
///
/// Any generator's plugin streams every [`Level`](crate::Level) and moves its characters. Each also
/// makes its generator known to files that name it. With the `rapier` feature, rapier's plugin is
/// added unless the game adds its own, or avian's.
#[derive(Default)]
pub struct GeneratorPlugin<G>(PhantomData<G>);

impl<G: Generator> Plugin for GeneratorPlugin<G> {
    fn build(&self, app: &mut App) {
        add_once(app, EnginePlugin);
        app.world_mut().resource_mut::<KnownGenerators>().0.push(G::default().into());
    }

    fn is_unique(&self) -> bool {
        false
    }
}

macro_rules! stock_plugin {
    ($feature:literal, $plugin:ident, $generator:ty) => {
        #[doc = concat!("The [`GeneratorPlugin`] of the `", $feature, "` generator.")]
        #[cfg(feature = $feature)]
        #[derive(Default)]
        pub struct $plugin;

        #[cfg(feature = $feature)]
        impl Plugin for $plugin {
            fn build(&self, app: &mut App) {
                app.add_plugins(GeneratorPlugin::<$generator>::default());
            }
        }
    };
}
stock_plugin!("pathfirst", PathFirstPlugin, leapgen_pathfirst::PathFirst);
stock_plugin!("jumper", JumperPlugin, leapgen_jumper::Jumper);
stock_plugin!("hopper", HopperPlugin, leapgen_hopper::Hopper);
stock_plugin!("terrain", TerrainPlugin, leapgen_terrain::Terrain);

/// The generators whose plugins were added, each with its default settings.
#[derive(Resource, Default, Debug)]
pub struct KnownGenerators(Vec<AnyGenerator>);

impl std::ops::Deref for KnownGenerators {
    type Target = [AnyGenerator];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

fn add_once<P: Plugin>(app: &mut App, plugin: P) {
    if !app.is_plugin_added::<P>() {
        app.add_plugins(plugin);
    }
}

/// The sets that Leapgen's systems are in, in the order in which they run.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LeapgenSystems {
    /// In `PreUpdate`: keys and gamepads become each [`Intent`](crate::Intent).
    Input,
    /// In `PreUpdate`: settings are taken up, and chunks are generated, spawned and despawned.
    Stream,
    /// In `FixedUpdate`: the levels' clocks and characters move. Give it a run condition to pause.
    Move,
    /// After the fixed steps and before `Update`: transforms are set for drawing.
    Interpolate,
    /// In `PostUpdate`: each [`FollowCamera`](crate::FollowCamera) moves.
    Camera,
}

/// The stages of [`LeapgenSystems::Stream`].
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stage {
    /// The rules are applied to players that the game has moved.
    Follow,
    /// Files and components change the settings.
    Configure,
    /// A game's own player is measured.
    Cast,
    /// Changed settings start work, and finished work is taken in.
    Generate,
    /// Characters are put on the route.
    Place,
    /// Entities come and go.
    Spawn,
    /// rapier is brought in line with them.
    Settle,
    /// Players that the game moves are put where they belong. It is in `PostUpdate` too.
    Guests,
}

/// What all generators share.
pub(crate) struct EnginePlugin;

impl Plugin for EnginePlugin {
    fn build(&self, app: &mut App) {
        let stages = (
            Stage::Follow,
            Stage::Configure,
            Stage::Cast,
            Stage::Generate,
            Stage::Place,
            Stage::Spawn,
            Stage::Settle,
            Stage::Guests,
        );
        app.init_resource::<InputCaptured>()
            .init_resource::<KnownGenerators>()
            .configure_sets(PreUpdate, (LeapgenSystems::Input, LeapgenSystems::Stream).chain())
            .configure_sets(PreUpdate, LeapgenSystems::Stream.after(check_delayed_command_queues))
            .configure_sets(PreUpdate, stages.chain().in_set(LeapgenSystems::Stream))
            .configure_sets(
                RunFixedMainLoop,
                LeapgenSystems::Interpolate.in_set(RunFixedMainLoopSystems::AfterFixedMainLoop),
            )
            .configure_sets(PostUpdate, LeapgenSystems::Camera.before(TransformSystems::Propagate))
            .configure_sets(PostUpdate, Stage::Guests.before(LeapgenSystems::Camera))
            .add_plugins((stream::plugin, character::plugin, own_player::plugin, camera::plugin));
    }

    // These wait until the game has added all of its own plugins, in whatever order.
    fn finish(&self, app: &mut App) {
        #[cfg(feature = "avian")]
        crate::avian::finish(app);
        #[cfg(feature = "rapier")]
        crate::physics::finish(app);
        if app.world().contains_resource::<own_player::Headless>() {
            return;
        }
        #[cfg(feature = "leafwing")]
        crate::input::finish(app);
        files::finish(app);
    }
}
