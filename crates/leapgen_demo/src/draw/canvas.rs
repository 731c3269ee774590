//! Immediate-mode drawing: systems say each frame what is in view, and a pool of sprites shows it.
//!
//! The cost follows the size of the window and not of the level, and a new chunk spawns no sprites at all.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::prelude::*;

use super::sheets::{Sheet, Sheets};
use super::view::View;
use crate::files::Files;

/// From back to front. Within a layer, what is drawn later lies on top.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Layer {
    Backdrop,
    Scenery,
    Ground,
    Items,
    Hero,
    Water,
    Effects,
    /// In pixels from the window's top left, with y down. The other layers are in the world.
    Screen,
}

pub(crate) struct Quad {
    layer: Layer,
    sheet: Option<Sheet>,
    source: Rect,
    centre: Vec2,
    size: Vec2,
    colour: Color,
    flip: bool,
    angle: f32,
}

impl Quad {
    pub fn tint(&mut self, colour: Color) -> &mut Self {
        self.colour = colour;
        self
    }

    pub fn alpha(&mut self, alpha: f32) -> &mut Self {
        self.colour.set_alpha(alpha.clamp(0.0, 1.0));
        self
    }

    pub fn flip(&mut self, flip: bool) -> &mut Self {
        self.flip = flip;
        self
    }

    pub fn turn(&mut self, angle: f32) -> &mut Self {
        self.angle = angle;
        self
    }

    pub fn scale(&mut self, scale: Vec2) -> &mut Self {
        self.size *= scale;
        self
    }

    /// Moves it up to stand on the point that was its centre.
    pub fn stand(&mut self) -> &mut Self {
        self.centre.y += self.size.y / 2.0;
        self
    }
}

#[derive(Resource, Default)]
pub(crate) struct Canvas {
    quads: Vec<Quad>,
    pub(super) sheets: Sheets,
}

impl Canvas {
    pub fn sprite(&mut self, layer: Layer, sheet: Sheet, frame: usize, centre: Vec2) -> &mut Quad {
        let source = sheet.rect(frame);
        self.part(layer, sheet, source, Rect::from_center_size(centre, source.size()))
    }

    /// Stretches some of a sheet's pixels over an area.
    pub fn part(&mut self, layer: Layer, sheet: Sheet, source: Rect, area: Rect) -> &mut Quad {
        let quad = self.fill(layer, area, Color::WHITE);
        (quad.sheet, quad.source) = (Some(sheet), source);
        quad
    }

    /// Three frames from `first` on, as the left end, the repeated middle and the right end of
    /// something whose `top` has this middle and `width`.
    pub fn slices(&mut self, (sheet, first): (Sheet, usize), top: Vec2, width: f32, tint: Color) {
        // The outline and the rounded ends lie outside the part that is stood on.
        let (width, step) = (width.round() + 2.0, sheet.rect(first).width());
        let corner = top + Vec2::new(-width / 2.0, 1.0);
        let middles = (1..(width / step).ceil() as usize - 1).map(|index| index as f32 * step);
        let middles = middles.map(|start| (1, start, (width - step - start).min(step)));
        for (frame, start, length) in middles.chain([(0, 0.0, step), (2, width - step, step)]) {
            let source = sheet.rect(first + frame);
            let source = Rect { max: source.max.with_x(source.min.x + length), ..source };
            let start = corner + Vec2::X * start;
            let area = Rect::from_corners(start, start + source.size() * Vec2::new(1.0, -1.0));
            self.part(Layer::Ground, sheet, source, area).tint(tint);
        }
    }

    pub fn line(&mut self, layer: Layer, [from, to]: [Vec2; 2], width: f32, colour: Color) {
        let area = Rect::from_center_size(from.midpoint(to), Vec2::new(from.distance(to), width));
        self.fill(layer, area, colour).turn((to - from).to_angle());
    }

    pub fn fill(&mut self, layer: Layer, area: Rect, colour: Color) -> &mut Quad {
        let (centre, size) = (area.center(), area.size());
        self.quads.push_mut(Quad {
            layer,
            sheet: None,
            source: Rect::EMPTY,
            centre,
            size,
            colour,
            flip: false,
            angle: 0.0,
        })
    }
}

#[derive(Component)]
pub(crate) struct Pooled;

pub(super) fn load(
    files: Res<Files>,
    mut images: ResMut<Assets<Image>>,
    mut canvas: ResMut<Canvas>,
) -> Result {
    canvas.sheets = Sheets::load(&files, &mut images)?;
    Ok(())
}

pub(super) fn show(
    mut canvas: ResMut<Canvas>,
    view: Res<View>,
    mut pool: Query<(Entity, &mut Sprite, &mut Transform), With<Pooled>>,
    mut commands: Commands,
) {
    let Canvas { quads, sheets } = &mut *canvas;
    let area = view.area();
    let mut pool = pool.iter_mut();
    for (order, quad) in quads.drain(..).enumerate() {
        let on_screen =
            Vec2::new(area.min.x + view.inset + quad.centre.x, area.max.y - quad.centre.y);
        let centre = if quad.layer == Layer::Screen { on_screen } else { quad.centre };
        // Edges on the window's pixels keep neighbouring frames of a sheet from bleeding in.
        let (corner, size) = (view.snap(centre - quad.size / 2.0), view.snap(quad.size));
        let depth = quad.layer as u8 as f32 * 100.0 - 750.0 + order as f32 * 0.005;
        let transform = Transform::from_translation((corner + size / 2.0).extend(depth))
            .with_rotation(Quat::from_rotation_z(quad.angle));
        let sprite = Sprite {
            image: quad
                .sheet
                .and_then(|sheet| sheets.images.get(&sheet))
                .cloned()
                .unwrap_or_default(),
            rect: quad.sheet.map(|_| quad.source.inflate(-0.02)),
            custom_size: Some(size),
            color: quad.colour,
            flip_x: quad.flip,
            ..default()
        };
        match pool.next() {
            Some((_, mut old_sprite, mut old_transform)) => {
                (*old_sprite, *old_transform) = (sprite, transform)
            }
            None => _ = commands.spawn((Pooled, NoFrustumCulling, sprite, transform)),
        }
    }
    pool.for_each(|(spare, ..)| commands.entity(spare).despawn());
}
