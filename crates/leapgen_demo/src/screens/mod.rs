//! The menus, and what lies over a game while it is played.

mod hud;
mod interlude;
mod menu;
mod options;
mod shortcuts;
mod title;

use bevy::prelude::*;

pub(crate) use self::menu::Menu;
use crate::Step;

#[derive(States, Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub(crate) enum Screen {
    #[default]
    Title,
    /// The move set and skin of the path-first game.
    Setup,
    Playing,
    Paused,
    Over,
    Options,
    Keys,
}

/// A line for the player, shown for a few seconds on any screen.
#[derive(Resource, Default)]
pub(crate) struct Notice {
    pub text: String,
    age: f32,
}

impl Notice {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), age: 0.0 }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_state::<Screen>().init_resource::<Menu>();
    let input =
        (menu::read_input, shortcuts::read, shortcuts::pause_unattended, options::apply_fullscreen);
    let screens = (
        hud::curtain,
        hud::draw.run_if(in_state(Screen::Playing)),
        title::title.run_if(in_state(Screen::Title)),
        title::setup.run_if(in_state(Screen::Setup)),
        interlude::paused.run_if(in_state(Screen::Paused)),
        interlude::over.run_if(in_state(Screen::Over)),
        options::options.run_if(in_state(Screen::Options)),
        options::keys.run_if(in_state(Screen::Keys)),
        hud::notice,
    );
    app.add_systems(
        Update,
        (input.chain().in_set(Step::Input), screens.chain().in_set(Step::Screens)),
    );
}
