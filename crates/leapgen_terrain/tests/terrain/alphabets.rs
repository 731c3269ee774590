//! Presets and small alphabets to test with.

use leapgen_core::{Piece, Settings};
use leapgen_motion::{Level, Platformer, Recipe, finish};
use leapgen_terrain::{Report, Terrain, TerrainPiece};

/// A file under `assets/presets`.
pub fn preset<S: Settings>(path: &str) -> S {
    let path = format!("{}/../../assets/presets/{path}.ron", env!("CARGO_MANIFEST_DIR"));
    leapgen_io::read_config(&path, &leapgen_io::read_file(&path).unwrap(), &S::default()).unwrap()
}

/// Pieces of (name, picture, entry, exit) that all follow each other. The first starts a level.
pub fn alphabet(pieces: &[(&str, &str, i32, i32)]) -> Terrain {
    let piece = |&(name, picture, entry, exit)| TerrainPiece::new(name, picture, entry, exit);
    Terrain::default().with(|it| {
        it.pieces = pieces.iter().map(piece).collect();
        it.start = (0..pieces.len()).map(|index| f32::from(index == 0)).collect();
        it.transitions = vec![vec![1.0; pieces.len()]; pieces.len()];
        (it.difficulty, it.enemies, it.emissions) = (1.0.into(), 0.0.into(), Vec::new());
    })
}

pub const FLAT: (&str, &str, i32, i32) = ("flat", "XXXX", 1, 1);
pub const GAP: (&str, &str, i32, i32) = ("gap", "-", 0, 0);

/// A level that has been replayed from scratch.
pub fn level(terrain: &Terrain, character: &Platformer, seed: u64, chunks: u32) -> Level {
    let recipe = Recipe::new(terrain.clone(), character.clone()).unwrap();
    let level = recipe.level(seed, chunks).unwrap();
    level.replay().unwrap();
    level
}

pub fn pieces(level: &Level) -> Vec<&Piece> {
    level.chunks.iter().flat_map(|chunk| &chunk.pieces).collect()
}

pub fn names(level: &Level) -> Vec<&str> {
    pieces(level).into_iter().map(|piece| piece.state.as_str()).collect()
}

/// The most times in a row that a piece comes.
pub fn longest_run(level: &Level, name: &str) -> usize {
    names(level).split(|it| *it != name).map(<[_]>::len).max().unwrap_or(0)
}

pub fn report(terrain: &Terrain) -> Report {
    finish(terrain.report(&Platformer::default())).unwrap()
}
