//! Everything needed to put pixels in the window, knowing nothing of the games.

mod canvas;
mod particles;
mod sheets;
mod text;
mod theme;
mod view;

use bevy::prelude::*;

#[cfg(test)]
pub(crate) use self::canvas::Pooled;
pub(crate) use self::canvas::{Canvas, Layer, Quad};
pub(crate) use self::particles::Particles;
pub(crate) use self::sheets::Sheet;
pub(crate) use self::text::{DARK, Frame, GOLD, PALE, Pen, WHITE};
pub(crate) use self::theme::{Look, Theme, Tinted};
pub(crate) use self::view::View;
use crate::Step;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Canvas>().init_resource::<View>().init_resource::<Particles>();
    app.add_systems(Startup, (canvas::load, view::spawn));
    app.add_systems(
        Update,
        (view::fit.in_set(Step::Input), particles::draw.after(Step::Scene).before(Step::Screens)),
    );
    app.add_systems(Update, (canvas::show, view::aim).in_set(Step::Show));
}
