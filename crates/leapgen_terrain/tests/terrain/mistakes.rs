//! A mistake in a config gets an error that names its row.

use leapgen_core::{ErrorKind, Settings};
use leapgen_motion::{Platformer, Recipe};
use leapgen_terrain::{Terrain, TerrainPiece};

use crate::alphabets::{FLAT, GAP, alphabet, level, names, preset, report};

#[test]
fn each_mistake_is_named() {
    let cases: [(fn(&mut Terrain), &str); 17] = [
        (|it| it.transitions[3][2] = -0.5, "transitions[3][2]: -0.5 is outside 0 to"),
        (|it| it.emissions[4][1] = f32::NAN, "emissions[4][1]: NaN is not a finite number"),
        (|it| it.transitions[3].fill(0.0), "transitions[3]: the row of `4` is all zeros"),
        (
            |it| it.transitions[5].truncate(9),
            "the row of `6` has 9 weights, but there are 12 pieces",
        ),
        (
            |it| it.emissions[0].push(1.0),
            "the row of `1` has 4 weights, but there are 3 decorations",
        ),
        (|it| it.transitions.truncate(2), "transitions: it has 2 rows, but there are 12 pieces"),
        (|it| it.start.fill(0.0), "start: it is all zeros"),
        (|it| it.forbidden = vec![vec!["1".into(), "x".into()]], "forbidden[0]: unknown piece `x`"),
        (|it| it.forbidden = vec![vec!["1".into()]], "forbidden[0]: expected two names, found 1"),
        (
            |it| it.forbidden = vec![vec!["10".into(), "12".into()]],
            "transitions[9]: `10` has no legal successor",
        ),
        (|it| it.pieces[2].name = "1".into(), "pieces[2].name: `1` is used twice"),
        (
            |it| it.pieces[3].picture[1].push('X'),
            "pieces[3].picture[1]: `4` is 4 wide, but this row is 5",
        ),
        (
            |it| it.pieces[2].picture[0] = "X#X".into(),
            "pieces[2].picture[0]: `3` has `#` in column 2",
        ),
        (|it| it.pieces[2].picture[0] = "X".repeat(65), "pieces[2].picture: `3` is 65×1, outside"),
        (|it| it.pieces.resize(1025, TerrainPiece::default()), "1025 is over the limit of 1024"),
        (|it| it.lowest = 20, "lowest: 20 is over start_height, 5"),
        (
            |it| {
                it.biomes = Terrain::default().biomes;
                it.decorations[1].biomes = vec!["medow".into()];
            },
            "decorations[1].biomes: unknown biome `medow`; did you mean `meadow`?",
        ),
    ];
    let paper: Terrain = preset("terrain/paper");
    for (mistake, message) in cases {
        let error = Recipe::new(paper.clone().with(mistake), Platformer::default()).unwrap_err();
        assert!(error.kind == ErrorKind::Invalid && error.to_string().contains(message), "{error}");
    }
}

#[test]
fn a_chain_that_the_character_cannot_follow_names_the_row_and_the_cause() {
    let mut terrain = alphabet(&[FLAT, ("wall", "X X X X X X X", 1, 7)]);
    terrain.transitions[0][0] = 0.0;
    let error = Recipe::new(terrain, Platformer::default()).unwrap().level(0, 1).unwrap_err();
    assert_eq!((error.kind, error.setting.as_str()), (ErrorKind::Impossible, "transitions[0]"));
    assert!(error.cause.contains("`wall`, the character cannot climb a step of 6"), "{error}");
}

#[test]
fn rows_are_weights() {
    let (character, shares) = (Platformer::default(), preset::<Terrain>("terrain/paper"));
    let scale = |it: &mut Terrain| it.transitions.iter_mut().flatten().for_each(|it| *it *= 64.0);
    let weights = shares.clone().with(scale);
    assert_eq!(names(&level(&shares, &character, 5, 6)), names(&level(&weights, &character, 5, 6)));
}

#[test]
fn a_piece_that_nothing_leads_to_gets_a_warning() {
    let mut terrain = alphabet(&[FLAT, GAP]);
    assert_eq!(report(&terrain).warnings, [""; 0]);
    terrain.transitions[0][1] = 0.0;
    assert_eq!(
        report(&terrain).warnings,
        ["`gap` cannot be reached from `start` by `transitions`"]
    );
}
