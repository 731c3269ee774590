//! The camera: how much of the world fits the window, at a whole number of window pixels to an art pixel.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use bevy_leapgen_egui::Panels;

/// The art pixels that every menu and game needs.
const LEAST: Vec2 = Vec2::new(320.0, 240.0);

#[derive(Resource)]
pub(crate) struct View {
    /// The point of the world in the middle of what is not covered.
    pub centre: Vec2,
    /// The part of the window that no tuning panel covers, in art pixels.
    pub size: Vec2,
    /// The art pixels that lie left of that part.
    pub inset: f32,
    window: Vec2,
    /// Physical pixels to an art pixel.
    pub zoom: f32,
    /// How far the picture is shaken from `centre`.
    pub jolt: Vec2,
}

impl Default for View {
    fn default() -> Self {
        Self {
            centre: Vec2::ZERO,
            size: LEAST,
            inset: 0.0,
            window: LEAST,
            zoom: 1.0,
            jolt: Vec2::ZERO,
        }
    }
}

impl View {
    /// The part of the world that shows.
    pub fn area(&self) -> Rect {
        let corner = self.snap(self.centre + self.jolt - self.size / 2.0 - Vec2::X * self.inset);
        Rect::from_corners(corner, corner + self.window)
    }

    /// The whole window, on the screen layer.
    pub fn screen(&self) -> Rect {
        Rect::new(-self.inset, 0.0, self.window.x - self.inset, self.window.y)
    }

    pub fn snap(&self, point: Vec2) -> Vec2 {
        (point * self.zoom).round() / self.zoom
    }

    fn fit(&mut self, window: Vec2, left: f32) {
        let free = (window - Vec2::X * left).max(Vec2::ONE);
        // A title bar may take a few rows from a window that was meant to fit exactly.
        self.zoom = (free / LEAST + 0.1).min_element().floor().max(1.0);
        (self.size, self.window, self.inset) =
            (free / self.zoom, window / self.zoom, left / self.zoom);
    }
}

#[derive(Component)]
pub(super) struct MainCamera;

pub(super) fn spawn(mut commands: Commands) {
    commands.spawn((MainCamera, Camera2d, Msaa::Off, Tonemapping::None));
}

pub(super) fn fit(
    window: Single<&Window, With<PrimaryWindow>>,
    panels: Res<Panels>,
    mut view: ResMut<View>,
) {
    view.fit(window.physical_size().as_vec2(), panels.covered_width() * window.scale_factor());
}

pub(super) fn aim(
    view: Res<View>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut camera: Single<(&mut Transform, &mut Projection), With<MainCamera>>,
) {
    camera.0.translation = view.area().center().extend(0.0);
    if let Projection::Orthographic(projection) = &mut *camera.1 {
        projection.scale = window.scale_factor() / view.zoom;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_windows_get_whole_pixels_and_room_for_the_menus() {
        for (window, zoom) in
            [([1280.0, 720.0], 3.0), ([1920.0, 1080.0], 4.0), ([720.0, 1280.0], 2.0)]
        {
            let mut view = View::default();
            view.fit(window.into(), 0.0);
            assert_eq!(view.zoom, zoom);
            assert!(view.size.cmpge(LEAST).all());
        }
    }
}
