//! Terrain that is learned from examples resembles them, and gets the same proof.

use std::collections::{BTreeMap, HashSet};

use leapgen_core::rand::seq::SliceRandom;
use leapgen_core::{Chunk, IVec2, Settings, Tile, seeded};
use leapgen_io::{Legend, read_config, read_file, read_legend, read_text_level, write_config};
use leapgen_motion::{Level, Platformer, Recipe};
use leapgen_terrain::Terrain;

use crate::alphabets::level;

const EXAMPLE: &str = "
    --------------------------------------------
    ----------------------------oo--------------
    -----------X----------------==----------?---
    ----------XX---X----------------------------
    ---------XXX---XX-----^---------------------
    XXXXX--XXXXX---XXXXXXXXXXX------XXXXXXXXXXXX";

/// The rows that are compared, from the bottom.
const ROWS: i32 = 14;

type Columns = Vec<Vec<Tile>>;

fn columns<'a>(chunks: impl IntoIterator<Item = &'a Chunk>) -> Columns {
    let of = |chunk: &'a Chunk| {
        let tile = |x, y| chunk.tiles.get(chunk.tiles.origin() + IVec2::new(x, y));
        (0..chunk.tiles.size().x).map(move |x| (0..ROWS).map(|y| tile(x, y)).collect())
    };
    chunks.into_iter().flat_map(of).collect()
}

fn columns_of(level: &Level) -> Columns {
    columns(level.chunks.iter().map(AsRef::as_ref))
}

fn example(text: &str) -> Chunk {
    read_text_level("example", text.as_bytes(), &Legend::default()).unwrap().chunk
}

#[test]
fn every_run_of_columns_in_a_learned_level_is_in_the_example() {
    let example = example(EXAMPLE);
    let known = columns([&example, &example]);
    for order in 1..=3 {
        let terrain = Terrain::learn(std::slice::from_ref(&example), order).unwrap();
        let saved = read_config("saved", write_config(&terrain).as_bytes(), &terrain).unwrap();
        assert_eq!(saved, terrain);
        let made = columns_of(&level(&terrain, &Platformer::default(), 1, 12));
        let novel = |length| {
            let known: HashSet<_> = known.windows(length).collect();
            made.windows(length).filter(|run| !known.contains(run)).count()
        };
        assert_eq!((novel(order + 1), novel(12) > 50), (0, true), "order {order}");
        assert!(made.iter().any(|column| column.contains(&Tile::Spikes)));
    }
}

#[test]
fn examples_that_teach_nothing_are_refused() {
    let refusal = |text, order| Terrain::learn(&[example(text)], order).unwrap_err().to_string();
    assert_eq!(refusal(EXAMPLE, 4), "order: 4 is outside 1 to 3");
    assert_eq!(refusal("XX", 2), "examples[0]: it needs more than 2 columns for order 2");
    assert_eq!(refusal("----", 1), "no example has a place to stand");
}

/// How much two sets of levels differ in their 3×3 patterns of tiles, empty sky aside: the
/// Jensen-Shannon divergence in bits, from 0 for the same to 1 for none in common.
fn divergence(a: &[Columns], b: &[Columns]) -> f64 {
    let mut counts: BTreeMap<String, [f64; 2]> = BTreeMap::new();
    for (side, levels) in [a, b].into_iter().enumerate() {
        for (run, y) in levels
            .iter()
            .flat_map(|it| it.windows(3))
            .flat_map(|run| (0..ROWS as usize - 2).map(move |y| (run, y)))
        {
            let pattern = run.iter().flat_map(|column| &column[y..y + 3]).map(|tile| tile.symbol());
            counts.entry(pattern.collect()).or_default()[side] += 1.0;
        }
    }
    counts.remove("---------");
    let totals = [0, 1].map(|side| counts.values().map(|it| it[side]).sum::<f64>());
    let term = |p: f64, q: f64| if p == 0.0 { 0.0 } else { p * (2.0 * p / (p + q)).log2() / 2.0 };
    let shares = counts.values().map(|it| (it[0] / totals[0], it[1] / totals[1]));
    shares.map(|(p, q)| term(p, q) + term(q, p)).sum()
}

#[test]
#[ignore = "needs the corpus folder in LEAPGEN_VGLC"]
fn terrain_learned_from_vglc_levels_is_nearer_to_them_than_they_are_to_each_other() {
    let folder = std::env::var("LEAPGEN_VGLC").unwrap();
    let bytes = |name: &str| read_file(format!("{folder}/{name}")).unwrap();
    let legend = read_legend("smb.json", &bytes("smb.json")).unwrap();
    let read =
        |name| read_text_level(name, &bytes(&format!("mario-{name}.txt")), &legend).unwrap().chunk;
    let examples = ["1-1", "1-2", "2-1", "3-1", "4-1"].map(read);
    let originals = examples.each_ref().map(|example| columns([example]));
    let mario = Platformer::default()
        .with(|it| (it.width, it.jump_height, it.run_speed) = (0.8, 4.5, 10.0));
    let distance = |terrain: Terrain| {
        let recipe = Recipe::new(terrain, mario.clone()).unwrap();
        let made: Vec<Columns> =
            (0..40).map(|seed| columns_of(&recipe.level(seed, 6).unwrap())).collect();
        divergence(&made, &originals)
    };

    let among = (0..5).map(|one| {
        let others = [&originals[..one], &originals[one + 1..]].concat();
        divergence(&originals[one..=one], &others)
    });
    let nearest = among.fold(1.0, f64::min);
    let mut shuffled = originals.concat();
    shuffled.shuffle(&mut seeded(0, "shuffle"));
    let (shuffled, stock) = (divergence(&[shuffled], &originals), distance(Terrain::default()));
    println!(
        "nearest example to the others {nearest:.3}, shuffled {shuffled:.3}, default {stock:.3}"
    );
    assert!(shuffled > nearest && stock > nearest);
    for order in 1..=3 {
        let learned = distance(Terrain::learn(&examples, order).unwrap());
        println!("order {order}: {learned:.3}");
        assert!(learned < nearest);
    }
}
