//! Tilesets, drawn as our own pictures are.

use image::{RgbaImage, imageops};
use leapgen_core::{Area, IVec2};

use crate::picture::brush::Brush;
use crate::picture::{blank, to_image, write_png};

/// A picture of square cells, filled row by row. Each cell has a key.
pub(super) struct Sheet<K> {
    pub(super) name: &'static str,
    /// Pixels along a cell.
    pub(super) side: u32,
    pub(super) columns: u32,
    pub(super) file: String,
    cells: Vec<(K, RgbaImage)>,
}

impl<K: PartialEq> Sheet<K> {
    pub(super) fn new(stem: &str, name: &'static str, side: u32, columns: u32) -> Self {
        Self { name, side, columns, file: format!("{stem}.{name}.png"), cells: Vec::new() }
    }

    /// The index of the cell with this key. A new one is drawn from 0 to 1.
    pub(super) fn cell(&mut self, key: K, draw: impl FnOnce(&mut Brush<'_>)) -> u32 {
        let known = self.keys().position(|known| *known == key);
        let index = known.unwrap_or_else(|| {
            let mut pixmap = blank(self.side, self.side);
            draw(&mut Brush::over(&mut pixmap, Area::of_cells(IVec2::ZERO, IVec2::ONE)));
            self.cells.push((key, to_image(&pixmap)));
            self.cells.len() - 1
        });
        index as u32
    }

    pub(super) fn key(&self, index: u32) -> &K {
        &self.cells[index as usize].0
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &K> {
        self.cells.iter().map(|cell| &cell.0)
    }

    pub(super) fn rows(&self) -> u32 {
        (self.cells.len() as u32).div_ceil(self.columns).max(1)
    }

    /// The top left pixel of a cell.
    pub(super) fn corner(&self, index: u32) -> [u32; 2] {
        [index % self.columns * self.side, index / self.columns * self.side]
    }

    pub(super) fn png(&self) -> (String, Vec<u8>) {
        let mut picture = RgbaImage::new(self.columns * self.side, self.rows() * self.side);
        for (index, (_, cell)) in (0..).zip(&self.cells) {
            let [x, y] = self.corner(index);
            imageops::replace(&mut picture, cell, x.into(), y.into());
        }
        (self.file.clone(), write_png(&picture))
    }
}
