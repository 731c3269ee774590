//! The preset of Costa and Borchartt's model follows their tables.

use leapgen_core::Settings;
use leapgen_motion::{Frontier, Platformer, Recipe};
use leapgen_terrain::Terrain;

use crate::alphabets::{level, names, preset, report};

/// The long-run shares of the paper's matrix A. They catch a slip in the preset's copy of it.
const SHARES: [f64; 12] = [
    0.0224, 0.0671, 0.1598, 0.0599, 0.0418, 0.0266, 0.0393, 0.1073, 0.1460, 0.0602, 0.0899, 0.1798,
];

fn index(name: &str) -> usize {
    name.parse::<usize>().unwrap() - 1
}

/// The largest difference between a table and the frequencies in its rows.
fn worst_error(counts: &[[u32; 12]], table: &[Vec<f32>]) -> f64 {
    let mut worst = 0.0_f64;
    for (counts, row) in counts.iter().zip(table) {
        let total = f64::from(counts.iter().sum::<u32>());
        for (&count, &chance) in counts.iter().zip(row) {
            assert!(chance > 0.0 || count == 0, "an entry of zero occurred");
            worst = worst.max((f64::from(count) / total - f64::from(chance)).abs());
        }
    }
    worst
}

#[test]
fn a_million_raw_pieces_follow_the_tables() {
    let paper = preset::<Terrain>("terrain/paper").with(|it| it.filter = false);
    let recipe = Recipe::new(paper.clone(), Platformer::default()).unwrap();
    let (mut transitions, mut emissions) = ([[0; 12]; 12], [[0; 12]; 12]);
    let (mut frontier, mut last, mut count) = (Frontier::new(1), None, 0);
    while count < 1_000_000 {
        let chunk = recipe.next_chunk(&frontier).finish().unwrap();
        assert!(chunk.proof.is_none());
        for piece in &chunk.pieces {
            let state = index(&piece.state);
            match last.replace(state) {
                Some(last) => transitions[last][state] += 1,
                None => assert_eq!(piece.state, "9"),
            }
            emissions[state][index(&piece.decoration)] += 1;
            count += 1;
        }
        frontier.push(chunk.into());
    }
    let share = |state: usize| f64::from(emissions[state].iter().sum::<u32>()) / f64::from(count);
    let shares = (0..12).map(|state| (share(state) - SHARES[state]).abs()).fold(0.0, f64::max);
    let a = worst_error(&transitions, &paper.transitions);
    let b = worst_error(&emissions, &paper.emissions);
    println!("largest errors: transitions {a:.4}, emissions {b:.4}, shares {shares:.4}");
    assert!(a < 0.01 && b < 0.01 && shares < 0.002);
}

#[test]
fn the_report_gives_the_long_run_shares() {
    let report = report(&preset("terrain/paper"));
    assert!(report.shares.iter().zip(SHARES).all(|(a, b)| (a - b).abs() < 6e-5), "{report:?}");
    assert_eq!(report.warnings, [""; 0]);
}

#[test]
fn the_filter_adds_no_transition_and_gives_the_shares_that_it_reports() {
    let paper: Terrain = preset("terrain/paper");
    let level = level(&paper, &Platformer::default(), 3, 400);
    let states: Vec<usize> = names(&level).into_iter().map(index).collect();
    assert!(states.windows(2).all(|pair| paper.transitions[pair[0]][pair[1]] > 0.0));
    for (state, share) in report(&paper).filtered_shares.into_iter().enumerate() {
        let seen = states.iter().filter(|&&it| it == state).count() as f64 / states.len() as f64;
        assert!((seen - share).abs() < 0.02, "{state}: {seen} against {share}");
    }
}
