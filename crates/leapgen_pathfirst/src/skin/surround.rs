//! What lies under and over the routes: the bottoms of pits, and the roofs of caves.

use leapgen_core::{IVec2, Tile};
use leapgen_motion::breathe;
use rand::RngExt;

use super::{Dresser, Pit};
use crate::canvas::Need;

/// The columns that share one height of roof.
const BAY: i32 = 3;

impl Dresser<'_> {
    pub(super) async fn surround(&mut self) {
        let config = self.context.config;
        let mut skins = config.regions.iter().flat_map(|it| &it.skin).chain([&config.skin]);
        if skins.any(|skin| skin.roof.is_some()) {
            self.roof().await;
        }
        for x in self.min.x..=self.max.x {
            let (bottom, above) = (self.min.with_x(x), self.min.with_x(x) + IVec2::Y);
            match self.context.skin(bottom).pit {
                _ if !self.is_spare(bottom) => {}
                Pit::Water => {
                    self.chunk.tiles.set(bottom, Tile::Water);
                    if self.is_spare(above) && *self.context.rows.start() > above.y {
                        self.chunk.tiles.set(above, Tile::Water);
                    }
                }
                Pit::Spikes if self.is_spare(above) => {
                    self.chunk.tiles.set(bottom, Tile::Solid);
                    self.chunk.tiles.set(above, Tile::Spikes);
                }
                Pit::Spikes | Pit::Open => {}
            }
            if x % 256 == 0 {
                breathe().await;
            }
        }
    }

    async fn roof(&mut self) {
        // The highest row of each column that a route needs, or a full jump from its floors reaches.
        let (mut needed, headroom) = (Vec::new(), self.context.headroom());
        for x in self.min.x..=self.max.x {
            let need = |y| match IVec2::new(x, y) {
                cell if self.needs(cell, Need::Floor) => y + headroom,
                cell if !self.plan.canvas.is_free(cell) => y,
                _ => self.min.y - 32,
            };
            needed.push((self.min.y..=self.max.y).map(need).max().unwrap_or(self.min.y));
            breathe().await;
        }
        let width = needed.len() as i32;
        for bay in (0..width).step_by(BAY as usize) {
            let near = &needed[(bay - 2).max(0) as usize..(bay + BAY + 2).min(width) as usize];
            let mut rng = self.rng(self.min + IVec2::X * bay, "roof");
            let clear = near.iter().copied().max().unwrap_or(self.max.y) + rng.random_range(0..=1);
            for x in (bay..(bay + BAY).min(width)).map(|x| self.min.x + x) {
                for cell in (self.min.y..=self.max.y).rev().map(|y| IVec2::new(x, y)) {
                    let Some(room) = self.context.skin(cell).roof else { continue };
                    // The top row closes the cave wherever no route comes that high.
                    if cell.y <= clear + room as i32 && cell.y < self.max.y || !self.is_spare(cell)
                    {
                        break;
                    }
                    self.chunk.tiles.set(cell, Tile::Solid);
                }
            }
            breathe().await;
        }
    }
}
