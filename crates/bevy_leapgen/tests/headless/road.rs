//! A generator of flat road, whose chunks hold just what a test asks for.

use std::sync::atomic::{AtomicU64, Ordering};

use bevy_leapgen::data::rand::RngExt;
use bevy_leapgen::data::{
    Area, Chunk, DVec2, Error, IVec2, Input, Item, ItemKind, Patrol, Platform, PlatformKind, Tile,
    settings,
};
use bevy_leapgen::motion::{Generator, Job, Scene, breathe};

/// How often roads that never finish have breathed.
pub static BREATHS: AtomicU64 = AtomicU64::new(0);

settings! {
    pub struct Road {
        /// The width of a chunk.
        width: i32 = 20, 10..=1000, "tiles";
        /// The rows of single blocks overhead, each with one block in two columns.
        rows: i32 = 0, 0..=1000, "";
        /// Whether an enemy hangs over each chunk, in reach of a jump.
        enemy: bool = false;
        /// Whether a platform goes to and fro over each chunk, from column 12 to 18 at height 4.
        ferry: bool = false;
        /// The chunk at which it panics.
        panics_at: u32 = u32::MAX, 0..=u32::MAX, "";
        /// Whether it works for ever.
        never_finishes: bool = false;
    }
}

impl Generator for Road {
    const NAME: &'static str = "road";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        assert!(job.index() != self.panics_at, "out of tarmac");
        if self.never_finishes {
            loop {
                BREATHS.fetch_add(1, Ordering::Relaxed);
                breathe().await;
            }
        }
        let mut chunk = job.blank(IVec2::new(self.width, 8 + self.rows), IVec2::X);
        let (origin, area) = (chunk.tiles.origin(), chunk.area());
        chunk.tiles.fill(origin, IVec2::new(self.width, 1), Tile::Solid);
        for y in 0..self.rows {
            for x in (y % 2..self.width).step_by(2) {
                chunk.tiles.set(origin + IVec2::new(x, 8 + y), Tile::Solid);
            }
            breathe().await;
        }
        let at = |x, y| origin + IVec2::new(x, y);
        chunk.items.push(Item::in_cell(ItemKind::Coin, at(5, 1)));
        chunk.items.push(Item::in_cell(
            ItemKind::Coin,
            at(job.rng("coin").random_range(0..self.width), 7),
        ));
        chunk.items.push(Item::in_cell(ItemKind::Decoration, at(2, 1)));
        if self.enemy {
            chunk.items.push(Item::in_cell(ItemKind::Enemy, at(8, 3)));
        }
        if self.ferry {
            let mut ferry = Platform::new(PlatformKind::Moving, at(12, 4).as_dvec2(), 2.0);
            ferry.patrol = Patrol::new(6.0, 180, 0);
            chunk.platforms.push(ferry);
        }
        if job.previous().is_none() {
            chunk.start = job.controller().body().standing(area.min + DVec2::ONE);
        }
        chunk.exit = Area { min: area.min.with_x(area.max.x - 2.0), ..area };
        let mut run = job.run(&chunk);
        while !chunk.exit.contains(run.state.position) {
            let chunks: Vec<&Chunk> = job.behind().chain([&chunk]).collect();
            run.step(job.controller(), Scene::new(&chunks), Input::RIGHT);
            chunk.tape.push(Input::RIGHT);
            if chunk.tape.len().is_multiple_of(32) {
                breathe().await;
            }
        }
        Ok(chunk)
    }
}
