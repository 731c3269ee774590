//! A generator of your own. It lays tiles, and the solver finds the tape that proves them.

use bevy::prelude::*;
use bevy_leapgen::GeneratorPlugin;
use bevy_leapgen::data::rand::RngExt;
use bevy_leapgen::data::{Chunk, Curve, Error, Item, settings};
use bevy_leapgen::motion::{Generator, Job};
use bevy_leapgen::prelude::*;

settings! {
    /// Floating islands that drift apart.
    pub struct Islands {
        /// The widest gap between two islands.
        gap: Curve = [(0.0, 2.0), (300.0, 4.0)].into(), 1.0..=8.0, "tiles";
    }
}

impl Generator for Islands {
    const NAME: &'static str = "islands";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        let mut chunk = job.blank(IVec2::new(32, 16), IVec2::X);
        let origin = chunk.tiles.origin();
        let widest = self.gap.at(origin.x.into()) as i32;
        let mut rng = job.rng("islands");
        // Each chunk begins and ends at one height, so that any two join up.
        let mut at = IVec2::new(0, 5);
        while at.x < 26 {
            let width = rng.random_range(3..6);
            chunk.tiles.fill(origin + at, IVec2::new(width, 2), Tile::Solid);
            let above = origin + at + IVec2::new(width / 2, 3);
            chunk.items.push(Item::in_cell(ItemKind::Coin, above));
            at.x += width + rng.random_range(1..=widest);
            at.y = (at.y + rng.random_range(-2..=2)).clamp(2, 9);
        }
        chunk.tiles.fill(origin + IVec2::new(28, 5), IVec2::new(4, 2), Tile::Solid);
        // If the character cannot cross this draft, it is thrown away and this runs again.
        job.solve(&mut chunk).await?;
        Ok(chunk)
    }
}

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, GeneratorPlugin::<Islands>::default(), PlaceholderPlugin))
        .add_systems(Startup, start)
        .run();
}

fn start(mut commands: Commands) {
    let level = commands.spawn(Level::new(Islands::default())).id();
    let player = commands.spawn((Player, InLevel(level))).id();
    commands.spawn((Camera2d, FollowCamera::new(player)));
}
