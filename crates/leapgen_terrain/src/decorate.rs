//! The hidden Markov model's emissions: scenery for each piece.

use leapgen_core::rand::RngExt;
use leapgen_core::{Area, Chunk, Grid, IVec2, Item, ItemKind, LevelRng, Tile};

use crate::chain::draw;
use crate::{Decoration, Terrain};

/// Draws a decoration for each of the chunk's `pieces`. `states` has each one's index and biome.
///
/// With the filter on, what has no room is masked. With it off, B is followed to the letter, and
/// what has no room is named but not placed.
pub(crate) fn decorate(
    terrain: &Terrain,
    chunk: &mut Chunk,
    states: &[(usize, usize)],
    rng: &mut LevelRng,
) {
    let mut taken = Grid::new(chunk.tiles.origin(), chunk.tiles.size());
    for item in &chunk.items {
        let home = item.patrol.sweep(Area::around(item.position, item.size));
        home.cells().for_each(|cell| taken.set(cell, true));
    }
    for thing in &chunk.things {
        thing.sweep().cells().for_each(|cell| taken.set(cell, true));
    }
    for (index, &(piece, biome)) in states.iter().enumerate() {
        let biome = terrain.biomes.get(biome);
        let own = biome.map(|biome| &biome.emissions).filter(|own| !own.is_empty());
        let Some(row) = own.unwrap_or(&terrain.emissions).get(piece) else { continue };
        let found_here = |it: &Decoration| {
            it.biomes.is_empty() || biome.is_none_or(|biome| it.biomes.contains(&biome.name))
        };
        let weights = row.iter().zip(&terrain.decorations);
        let mut weights: Vec<f32> =
            weights.map(|(weight, it)| weight * f32::from(found_here(it))).collect();
        let (x, width) = (chunk.pieces[index].x, chunk.pieces[index].width as i32);
        // Each turn masks one more decoration, which is the same as masking all that do not fit.
        while let Some(drawn) = draw(weights.iter().copied(), rng) {
            let decoration = &terrain.decorations[drawn];
            let size = IVec2::new(decoration.width as i32, decoration.height as i32);
            let spots: Vec<IVec2> = (x..=x + width - size.x)
                .filter_map(|x| spot(&chunk.tiles, &taken, x, size))
                .collect();
            if !spots.is_empty() {
                let corner = spots[rng.random_range(0..spots.len() as u32) as usize];
                let mut item =
                    Item::new(ItemKind::Decoration, Area::of_cells(corner, size).center());
                item.size = size.as_vec2();
                item.name.clone_from(if decoration.art.is_empty() {
                    &decoration.name
                } else {
                    &decoration.art
                });
                chunk.items.push(item);
                taken.fill(corner, size, true);
            } else if size.x > 0 && terrain.filter {
                weights[drawn] = 0.0;
                continue;
            }
            chunk.pieces[index].decoration.clone_from(&decoration.name);
            break;
        }
    }
}

/// The lowest corner in column `x` at which something of this size stands wholly on ground, in
/// empty cells.
fn spot(tiles: &Grid<Tile>, taken: &Grid<bool>, x: i32, size: IVec2) -> Option<IVec2> {
    let free = |cell| tiles.contains(cell) && tiles.get(cell) == Tile::Empty && !taken.get(cell);
    let fits = |corner: &IVec2| {
        (0..size.x).all(|x| tiles.get(corner + IVec2::new(x, -1)) == Tile::Solid)
            && Area::of_cells(*corner, size).cells().all(free)
    };
    let rows = if size.x == 0 { 0 } else { tiles.size().y };
    (1..rows).map(|y| IVec2::new(x, tiles.origin().y + y)).find(fits)
}
