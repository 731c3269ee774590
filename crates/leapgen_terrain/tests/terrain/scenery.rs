//! Scenery stands on the ground and out of the way, and comes in stretches.

use leapgen_core::{Area, Chunk, DVec2, Item, ItemKind, Settings, Tile};
use leapgen_motion::{Platformer, Recipe};
use leapgen_terrain::{Biome, Decoration, Terrain};

use crate::alphabets::{FLAT, alphabet, level, pieces};

fn decorations(chunk: &Chunk) -> impl Iterator<Item = &Item> {
    chunk.items.iter().filter(|item| item.kind == ItemKind::Decoration)
}

fn is_sound(chunk: &Chunk) -> bool {
    decorations(chunk).all(|item| {
        let area = item.area(0);
        let ground = Area { min: area.min - DVec2::Y, max: area.max.with_y(area.min.y) };
        ground.cells().all(|cell| chunk.tiles.get(cell) == Tile::Solid)
            && area.cells().all(|cell| chunk.tiles.get(cell) == Tile::Empty)
            && chunk.items.iter().filter(|other| other.area(0).overlaps(&area)).count() == 1
    })
}

#[test]
fn decorations_never_float_or_overlap_whatever_the_matrix_says() {
    for filter in [true, false] {
        let terrain = Terrain::default().with(|it| {
            it.decorations = vec![Decoration::new("hall", 5, 4), Decoration::new("tree", 2, 3)];
            it.emissions = vec![vec![1.0, 1.0]; it.pieces.len()];
            (it.filter, it.difficulty) = (filter, 1.0.into());
        });
        let level = Recipe::new(terrain, Platformer::default()).unwrap().level(1, 40).unwrap();
        assert!(level.chunks.iter().flat_map(|chunk| decorations(chunk)).count() > 60);
        assert!(level.chunks.iter().all(|chunk| is_sound(chunk)));

        let mut broken = Chunk::clone(&level.chunks[0]);
        broken.items.last_mut().unwrap().position.y += 1.0;
        assert!(!is_sound(&broken));
    }
}

#[test]
fn scenery_changes_neither_the_ground_nor_the_route() {
    let (terrain, character) = (Terrain::default(), Platformer::default());
    let bare = level(&terrain.clone().with(|it| it.emissions.clear()), &character, 4, 6);
    let chunks = bare.chunks.iter().zip(level(&terrain, &character, 4, 6).chunks);
    assert!(chunks.into_iter().all(|(a, b)| a.tiles == b.tiles && a.tape == b.tape));
}

#[test]
fn a_biome_switches_the_palette_and_the_matrix_for_a_stretch() {
    let mut terrain = alphabet(&[FLAT]);
    terrain.decorations = vec![Decoration::new("pine", 2, 3), Decoration::new("cactus", 1, 2)];
    terrain.biomes = vec![Biome::new("snow"), Biome::new("desert")];
    terrain.emissions = vec![vec![1.0, 0.0]];
    terrain.biomes[1].emissions = vec![vec![0.0, 1.0]];
    terrain.checkpoint_spacing = 0;
    let level = level(&terrain, &Platformer::default(), 1, 40);
    for chunk in &level.chunks {
        let fits =
            |item: &Item| (item.name == "pine") == (chunk.palette(item.position).name == "snow");
        assert!(decorations(chunk).all(fits));
    }
    let pieces = pieces(&level);
    let stretches: Vec<usize> =
        pieces.chunk_by(|a, b| a.decoration == b.decoration).map(|it| it.len() * 4).collect();
    assert!(stretches.len() >= 6, "{stretches:?}");
    assert!(stretches.iter().rev().skip(1).all(|it| (105..225).contains(it)), "{stretches:?}");
}
