//! A level's tiles as a tileset and two layers.

use leapgen_core::{IVec2, Palette, Tile, View};
use leapgen_motion::Level;

use super::sheet::Sheet;
use crate::picture::TILE;
use crate::picture::ground::{self, Exposure};
use crate::symbols;

/// In a layer, a cell is its place in the tileset, from 1. With 0 it is empty.
pub(super) struct Tiles {
    /// Row by row from the top, as is `ground`.
    pub(super) sky: Vec<u32>,
    pub(super) ground: Vec<u32>,
    pub(super) sheet: Sheet<Look>,
    pub(super) palettes: Vec<Palette>,
    view: View,
}

/// A cell of the tileset. That of the empty tile is the sky.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Look {
    pub(super) tile: Tile,
    exposure: Exposure,
    /// One of [`Tiles::palettes`].
    pub(super) palette: usize,
}

impl Tiles {
    pub(super) fn new(level: &Level, stem: &str) -> Self {
        let grid = symbols::tiles_of(level);
        let size = grid.size();
        let layer = || vec![0; size.element_product() as usize];
        let mut tiles = Self {
            sky: layer(),
            ground: layer(),
            sheet: Sheet::new(stem, "tiles", TILE, 11),
            palettes: Vec::new(),
            view: symbols::view_of(level),
        };
        tiles.add_every_look(level);
        for chunk in &level.chunks {
            for (cell, tile) in chunk.tiles.iter() {
                let palette = tiles.palette(chunk.palette(cell.as_dvec2() + 0.5));
                let exposure = Exposure::of(cell, |it| grid.contains(it).then(|| grid.get(it)));
                let IVec2 { x, y } = cell - grid.origin();
                let at = ((size.y - 1 - y) * size.x + x) as usize;
                tiles.sky[at] = 1 + tiles.look(Tile::Empty, exposure, palette);
                tiles.ground[at] = match tile {
                    Tile::Empty => 0,
                    _ => 1 + tiles.look(tile, exposure, palette),
                };
            }
        }
        tiles
    }

    /// What a cell of a layer shows.
    pub(super) fn tile(&self, cell: u32) -> Tile {
        cell.checked_sub(1).map_or(Tile::Empty, |index| self.sheet.key(index).tile)
    }

    fn palette(&mut self, palette: &Palette) -> usize {
        self.palettes.iter().position(|known| known == palette).unwrap_or_else(|| {
            self.palettes.push(palette.clone());
            self.palettes.len() - 1
        })
    }

    /// A designer who edits the map needs the tiles that it does not use yet. The first version's
    /// come first and, in a level of that version, alone, so that its ids never move.
    fn add_every_look(&mut self, level: &Level) {
        for chunk in &level.chunks {
            for cell in chunk.area().cells() {
                self.palette(chunk.palette(cell.as_dvec2() + 0.5));
            }
        }
        let (first, later) = Tile::ALL.split_at(symbols::FIRST_TILES.len());
        for tiles in [first, if symbols::is_of_version_1(level) { &[] } else { later }] {
            for palette in 0..self.palettes.len() {
                tiles.iter().for_each(|&tile| self.add_looks(tile, palette));
            }
        }
    }

    fn add_looks(&mut self, tile: Tile, palette: usize) {
        let plain = Exposure::default();
        for bits in 0..16 {
            let [depth, left, right, below] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
            self.look(tile, Exposure { depth: depth.into(), left, right, below, ..plain }, palette);
        }
        if tile.slope().is_some() {
            self.look(Tile::Solid, Exposure { depth: 1, under: Some(tile), ..plain }, palette);
        }
    }

    fn look(&mut self, tile: Tile, exposure: Exposure, palette: usize) -> u32 {
        let (depth, view) = (2 * exposure.depth.min(1), self.view);
        let exposure = match tile {
            Tile::Solid if view == View::Side => Exposure { depth, noise: 0x40_90_60, ..exposure },
            Tile::Water | Tile::Ladder | Tile::Ice => Exposure { depth, ..Exposure::default() },
            _ => Exposure::default(),
        };
        let (look, palette) = (Look { tile, exposure, palette }, &self.palettes[palette]);
        self.sheet.cell(look, |brush| match tile {
            Tile::Empty => brush.rect((0.0, 0.0), (1.0, 1.0), ground::backdrop(palette, view)),
            _ => ground::tile(brush, tile, exposure, palette, view),
        })
    }
}

/// The class of a tile of the tileset.
pub(super) fn class_of(tile: Tile) -> String {
    if tile == Tile::Empty { "Sky".into() } else { format!("{tile:?}") }
}
