//! White shapes that are not rectangles, to be tinted and stretched.

use bevy::image::Image;
use bevy::prelude::*;
use bevy::sprite::Sprite;

/// The pixels along each edge.
const SIZE: u32 = 64;

/// In an app that has no images, each is a plain rectangle.
#[derive(Resource, Default)]
pub(super) struct Stencils {
    pub(super) disc: Stencil,
    /// It rises to the right.
    pub(super) wedge: Stencil,
    /// It points up.
    pub(super) spike: Stencil,
}

#[derive(Default)]
pub(super) struct Stencil(Handle<Image>);

impl Stencils {
    pub(super) fn cut(world: &mut World) -> Self {
        let mut images = world.get_resource_mut::<Assets<Image>>();
        let mut cut = |depth: fn(Vec2) -> f32| {
            Stencil(images.as_mut().map(|images| images.add(image(depth))).unwrap_or_default())
        };
        Self {
            disc: cut(|at| 1.0 - at.length()),
            wedge: cut(|at| at.x - at.y),
            spike: cut(|at| (1.0 - at.y) / 2.0 - at.x.abs()),
        }
    }
}

/// `depth` is how far inside the shape a point is, in a square from -1 to 1.
fn image(depth: fn(Vec2) -> f32) -> Image {
    let half = SIZE as f32 / 2.0;
    let pixel = |index: u32| {
        let at = (UVec2::new(index % SIZE, SIZE - 1 - index / SIZE).as_vec2() + 0.5) / half - 1.0;
        [255, 255, 255, ((depth(at) * half + 0.5) * 255.0) as u8]
    };
    let mut image = Image { data: Some((0..SIZE * SIZE).flat_map(pixel).collect()), ..default() };
    (image.texture_descriptor.size.width, image.texture_descriptor.size.height) = (SIZE, SIZE);
    image
}

impl Stencil {
    pub(super) fn sprite(&self, color: Color, size: Vec2) -> Sprite {
        Sprite { image: self.0.clone(), ..Sprite::from_color(color, size) }
    }
}
