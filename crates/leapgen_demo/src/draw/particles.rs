//! Dust, sparkles and the scores that float up from things.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::{Canvas, GOLD, Layer, Pen, Sheet, WHITE};

enum Shape {
    Dust,
    Sparkle,
    Label(String),
    /// A frame of a sheet, as it is.
    Icon(Sheet, usize),
}

struct Particle {
    shape: Shape,
    at: Vec2,
    velocity: Vec2,
    gravity: f32,
    colour: Color,
    age: f32,
    life: f32,
}

#[derive(Resource, Default)]
pub(crate) struct Particles {
    live: Vec<Particle>,
    made: u32,
}

impl Particles {
    /// Evenly spread over 0 to 1, and the same in every film.
    fn chance(&mut self) -> f32 {
        self.made = self.made.wrapping_add(0x9e37_79b9);
        self.made as f32 / u32::MAX as f32
    }

    fn add(
        &mut self,
        shape: Shape,
        at: Vec2,
        velocity: Vec2,
        colour: Color,
        life: f32,
    ) -> &mut Particle {
        self.live.push_mut(Particle { shape, at, velocity, gravity: 0.0, colour, age: 0.0, life })
    }

    /// Puffs that roll along the ground to both sides.
    pub fn dust(&mut self, at: Vec2, count: u32, speed: f32) {
        for index in 0..count {
            let (side, chance) = (if index % 2 == 0 { 1.0 } else { -1.0 }, self.chance());
            let velocity = Vec2::new(side * speed * (0.4 + chance), 26.0 * (1.0 - chance));
            self.add(Shape::Dust, at + Vec2::Y, velocity, WHITE, 0.25 + chance * 0.2);
        }
    }

    pub fn sparkles(&mut self, at: Vec2, count: u32, colour: Color) {
        self.ring(|| Shape::Sparkle, at, count, colour, 0.0);
    }

    /// Pieces that fly out and fall.
    pub fn debris(&mut self, at: Vec2, count: u32, colour: Color) {
        self.ring(|| Shape::Dust, at, count, colour, 260.0);
    }

    fn ring(&mut self, shape: fn() -> Shape, at: Vec2, count: u32, colour: Color, gravity: f32) {
        for index in 0..count {
            let chance = self.chance();
            let direction = Vec2::from_angle((index as f32 + chance) / count as f32 * TAU);
            let velocity = direction * (30.0 + count as f32 * 5.0) * (0.6 + chance);
            self.add(shape(), at, velocity, colour, 0.3 + count as f32 * 0.015 + chance * 0.2)
                .gravity = gravity;
        }
    }

    pub fn label(&mut self, at: Vec2, text: impl Into<String>) {
        self.add(Shape::Label(text.into()), at + Vec2::Y * 10.0, Vec2::Y * 55.0, GOLD, 0.9);
    }

    pub fn icon(&mut self, at: Vec2, velocity: Vec2, sheet: Sheet, frame: usize) {
        self.add(Shape::Icon(sheet, frame), at, velocity, WHITE, 0.55);
    }

    /// Four of a frame, that are thrown up and apart.
    pub fn pieces(&mut self, at: Vec2, sheet: Sheet, frame: usize) {
        for way in [[-1.0, 1.0], [1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(Vec2::from) {
            let velocity = way * Vec2::new(60.0 + self.chance() * 30.0, 60.0) + Vec2::Y * 150.0;
            self.add(Shape::Icon(sheet, frame), at + way * 4.0, velocity, WHITE, 0.7).gravity =
                750.0;
        }
    }

    pub fn shift(&mut self, by: Vec2) {
        self.live.iter_mut().for_each(|particle| particle.at += by);
    }

    pub fn clear(&mut self) {
        self.live.clear();
    }
}

pub(super) fn draw(mut particles: ResMut<Particles>, time: Res<Time>, mut canvas: ResMut<Canvas>) {
    let step = time.delta_secs();
    particles.live.retain(|particle| particle.age + step < particle.life);
    for particle in &mut particles.live {
        particle.age += step;
        particle.velocity =
            particle.velocity * (-3.5 * step).exp() - Vec2::Y * particle.gravity * step;
        particle.at += particle.velocity * step;
        let stage = ((particle.age / particle.life * 4.0) as usize).min(3);
        let (sheet, frame) = match &particle.shape {
            Shape::Dust => (Sheet::Particles, stage),
            Shape::Sparkle => (Sheet::Particles, 4 + stage),
            Shape::Icon(sheet, frame) => (*sheet, *frame),
            Shape::Label(text) => {
                canvas.text(text, particle.at, Pen::new(particle.colour).in_world());
                continue;
            }
        };
        // Behind the hero, whose face a burst would hide.
        canvas.sprite(Layer::Items, sheet, frame, particle.at).tint(particle.colour);
    }
}
