//! Random and extreme settings give a proven level or a clear error, after bounded work.

use std::ops::Range;

use leapgen_core::rand::RngExt;
use leapgen_core::settings::{Kind, Value};
use leapgen_core::{ErrorKind, LevelRng, Settings, Tunable, seeded};
use leapgen_motion::{Platformer, Recipe, simulated_ticks};
use leapgen_terrain::{Terrain, TerrainPiece};

use crate::alphabets::preset;

/// Moves some plain fields to an end of their range, or anywhere in it.
fn scramble<S: Settings>(settings: &S, share: f64, rng: &mut LevelRng) -> S {
    let mut value = settings.value();
    for field in S::fields() {
        let (low, high) = field.range.map_or((0.0, 1.0), |range| range.into_inner());
        let number = [low, high, rng.random_range(low..=high)][rng.random_range(0..3)];
        value[field.name] = match field.kind {
            _ if !rng.random_bool(share) => continue,
            Kind::Number | Kind::Curve => number.into(),
            Kind::Integer => number.round().into(),
            Kind::Flag => Value::from(rng.random_bool(0.7)),
            _ => continue,
        };
    }
    settings.with_value(&value).unwrap()
}

fn random_alphabet(rng: &mut LevelRng) -> Terrain {
    let count = rng.random_range(1..8);
    let mut piece = |index: usize| {
        let (width, height) = (rng.random_range(1..7), rng.random_range(1..5));
        let mut row = |tiles: &[u8]| -> String {
            (0..width).map(|_| char::from(tiles[rng.random_range(0..tiles.len())])).collect()
        };
        let mut rows: Vec<String> = (1..height).map(|_| row(b"----------XX=?^~oE")).collect();
        rows.push(row(b"XXXXXXXX--=^~"));
        let (entry, exit) = (rng.random_range(0..3), rng.random_range(0..3));
        let mut piece = TerrainPiece::new(&index.to_string(), &rows.join(" "), entry, exit);
        (piece.longest_run, piece.difficulty) = (rng.random_range(0..3), rng.random());
        piece
    };
    let mut terrain = Terrain::default();
    terrain.pieces = (0..count).map(&mut piece).collect();
    let mut row =
        |count| (0..count).map(|_| [0.0, 1e-40, 1.0, 1.0, 1e6][rng.random_range(0..5)]).collect();
    terrain.start = row(count);
    terrain.transitions = (0..count).map(|_| row(count)).collect();
    terrain.emissions = (0..count).map(|_| row(terrain.decorations.len())).collect();
    terrain
}

/// Gives how many of the cases had a level.
fn try_cases(seeds: Range<u64>) -> usize {
    let (paper, mut levels, mut most) = (preset::<Terrain>("terrain/paper"), 0, 0);
    for seed in seeds {
        let mut rng = seeded(seed, "extremes");
        let base = match seed % 4 {
            0 => Terrain::default(),
            1 => paper.clone(),
            _ => random_alphabet(&mut rng),
        };
        let terrain = scramble(&base, 0.15, &mut rng);
        let character = scramble(&Platformer::default(), 0.12, &mut rng);
        let (filter, before) = (terrain.filter, simulated_ticks());
        let recipe = Recipe::new(terrain, character);
        let made = recipe.and_then(|recipe| Ok((recipe.level(seed, 1)?, recipe)));
        match made {
            Ok((_, recipe)) => {
                let level =
                    recipe.level(seed, 3).unwrap_or_else(|it| panic!("{seed}: a dead end: {it}"));
                assert_eq!(level.replay().is_ok(), filter, "{seed}");
                levels += 1;
            }
            Err(error) => {
                let clear = matches!(error.kind, ErrorKind::Invalid | ErrorKind::Impossible);
                assert!(clear && !error.setting.is_empty(), "{seed}: {error}");
            }
        }
        let ticks = simulated_ticks() - before;
        assert!(ticks < 10_000_000, "{seed}: {ticks} ticks");
        most = most.max(ticks);
    }
    println!("{levels} levels, and at most {most} ticks for a case");
    levels
}

#[test]
fn any_settings_give_a_proven_level_or_a_clear_error() {
    assert!(try_cases(0..32) >= 12);
}

#[test]
#[ignore = "a long sweep"]
fn sweep_many_more_settings() {
    assert!(try_cases(32..432) >= 150);
}
