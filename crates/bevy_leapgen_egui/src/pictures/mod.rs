//! Pictures of what the settings do.

mod arcs;
pub(crate) mod fit;
pub(crate) mod frames;
#[cfg(feature = "hopper")]
mod hopper;
#[cfg(feature = "jumper")]
mod jumper;
mod map;
pub(crate) mod overlay;
#[cfg(feature = "pathfirst")]
pub(crate) mod pathfirst;
pub(crate) mod plan;
mod plot;
mod sketch;
mod study;
#[cfg(feature = "terrain")]
pub(crate) mod terrain;
pub(crate) mod things;

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use bevy_leapgen::data::DVec2;
use bevy_leapgen::{Focus, Ghost, InLevel, LevelState};

use crate::presets::Shelf;
use crate::session::Draft;

/// The level as it is being played.
#[derive(Clone, Copy)]
pub(crate) struct Playing<'a> {
    pub(crate) state: &'a LevelState,
    /// Where its focus is, in level coordinates.
    pub(crate) player: Option<DVec2>,
}

pub(crate) type Focuses<'w, 's> =
    Query<'w, 's, (&'static GlobalTransform, &'static InLevel), (With<Focus>, Without<Ghost>)>;

impl<'a> Playing<'a> {
    pub(crate) fn new(level: Entity, state: &'a LevelState, focuses: &Focuses) -> Self {
        let focus = focuses.iter().find(|(_, within)| within.0 == level);
        let player = focus.map(|(place, _)| state.to_level(place.translation().truncate()));
        Self { state, player: player.filter(|place| place.is_finite()) }
    }
}

/// What the pictures of one level remember.
#[derive(Default)]
pub(crate) struct Pictures {
    pub(crate) arcs: arcs::Arcs,
    map: map::Map,
    #[cfg(feature = "jumper")]
    density: jumper::Density,
    #[cfg(feature = "pathfirst")]
    director: pathfirst::Director,
    #[cfg(feature = "terrain")]
    pub(crate) chain: terrain::Chain,
}

impl Pictures {
    /// Draws the generator's own picture, or else a map.
    #[cfg_attr(not(feature = "pathfirst"), allow(unused_variables, reason = "it alone edits"))]
    pub(crate) fn generator(
        &mut self,
        ui: &mut Ui,
        draft: &mut Draft,
        playing: Playing,
        shelf: &mut Shelf,
    ) {
        let generator = draft.generator.good().clone();
        #[cfg(feature = "jumper")]
        if let Some(jumper) = generator.get() {
            return self.density.show(ui, jumper, playing);
        }
        #[cfg(feature = "hopper")]
        if generator.get::<bevy_leapgen::hopper::Hopper>().is_some() {
            return hopper::show(ui, playing);
        }
        #[cfg(feature = "pathfirst")]
        if let Some(settings) = generator.get() {
            if let Some(new) = self.director.show(ui, &mut self.map, settings, playing, shelf) {
                draft.generator.set(new.into());
            }
            return;
        }
        self.map.look(ui, playing);
    }
}
