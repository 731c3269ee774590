use leapgen_core::things::Kit;
use leapgen_core::{Area, Chunk, DVec2, IVec2, Item, ItemKind};
use leapgen_io::{Legend, read_text_level};
use leapgen_motion::{Level, Platformer, Recipe};
use leapgen_terrain::Terrain;

use super::{Census, Measures, Metric, Summary, measure};

/// Measures a drawn level, which starts in column 1 on the bottom row.
fn measured(picture: &str, tape: &str, enemy: Option<IVec2>) -> Measures {
    let enemy = enemy.map(|cell| Item::standing(ItemKind::Enemy, cell));
    measured_with(picture, tape, |chunk| chunk.items.extend(enemy))
}

fn measured_with(picture: &str, tape: &str, add: impl FnOnce(&mut Chunk)) -> Measures {
    let recipe = Recipe::new(Terrain::default(), Platformer::default()).unwrap();
    let sky = format!("{}\n", "-".repeat(picture.find(' ').unwrap_or(picture.len()))).repeat(7);
    let text = sky + &picture.replace(' ', "\n");
    let mut chunk = read_text_level("", text.as_bytes(), &Legend::default()).unwrap().chunk;
    chunk.start = recipe.controller().body().standing(DVec2::new(1.5, 1.0));
    add(&mut chunk);
    (chunk.tape, chunk.exit) =
        (tape.parse().unwrap(), Area::of_cells(IVec2::new(12, 0), IVec2::splat(9)));
    measure(&Level::prove(recipe, 0, vec![chunk]).unwrap())
}

fn of(level: &Measures, metric: Metric) -> f64 {
    level.get(metric).unwrap()
}

const LEAP: &str = "30R 25Ra 45R";

#[test]
fn a_walk_on_flat_ground_is_straight_safe_and_has_no_jump() {
    let walk = measured("XXXXXXXXXXXXXXXXXXXX", "100R", None);
    assert!((of(&walk, Metric::Linearity) - 1.0).abs() < 1e-6);
    assert_eq!((of(&walk, Metric::Leniency), of(&walk, Metric::Density)), (1.0, 1.0 / 8.0));
    // 100 ticks at 8.5 tiles a second, less the half tile that speeding up costs.
    assert!((of(&walk, Metric::RouteLength) - 13.7).abs() < 0.1);
    assert_eq!((of(&walk, Metric::Jumps), walk.get(Metric::TightestJump)), (0.0, None));
}

#[test]
fn a_wider_pit_is_less_lenient_and_its_jump_tighter() {
    let narrow = measured("XXXXXXX--XXXXXXXXXXX", LEAP, None);
    let wide = measured("XXXXXX----XXXXXXXXXX", LEAP, None);
    assert_eq!((of(&narrow, Metric::Jumps), of(&wide, Metric::Jumps)), (1.0, 1.0));
    assert!(of(&wide, Metric::Leniency) < of(&narrow, Metric::Leniency));
    assert!(of(&narrow, Metric::Leniency) < 0.9);
    // The pit grows by a tile at each end, and it takes 1 / 8.5 s to run one.
    let lost = of(&narrow, Metric::TightestJump) - of(&wide, Metric::TightestJump);
    assert!((lost - 1.0 / 8.5).abs() < 0.02, "{lost}");
}

#[test]
fn spikes_and_enemies_count_against_leniency_and_a_step_against_linearity() {
    let plain = "-------------------- XXXXXXXXXXXXXXXXXXXX";
    assert_eq!(of(&measured(plain, LEAP, None), Metric::Leniency), 1.0);
    assert!(of(&measured(plain, LEAP, Some(IVec2::new(8, 1))), Metric::Leniency) < 0.9);
    let spikes = measured("-------^^----------- XXXXXXXXXXXXXXXXXXXX", LEAP, None);
    assert!(of(&spikes, Metric::Leniency) < 0.9);
    let step =
        measured("--------XXXXXXXXXXXX --------XXXXXXXXXXXX XXXXXXXXXXXXXXXXXXXX", LEAP, None);
    assert!(of(&step, Metric::Linearity) < 0.95);
}

#[test]
fn a_hill_is_safe_ground_and_its_slopes_are_counted() {
    let hill = measured(r"----/XX\\----------- XXXXXXXXXXXXXXXXII>X", "100R", None);
    assert_eq!((of(&hill, Metric::Leniency), of(&hill, Metric::Jumps)), (1.0, 0.0));
    assert_eq!(of(&hill, Metric::Density), 25.0 / 180.0);
    let counts = [("belt", 1), ("gentle_slope", 2), ("ice", 2), ("slope", 1)];
    assert_eq!(*hill.counts(Census::Ground), counts.map(|(name, n)| (name.into(), n)).into());
}

#[test]
fn things_are_counted_by_kind_and_only_a_floor_that_lasts_is_lenient() {
    let with = |picture, name: &str, at: (f64, f64), period| {
        let mut thing = Kit::stock().kinds[name].thing(name, 60, 240);
        (thing.position, thing.motion.period) = (at.into(), period);
        measured_with(picture, LEAP, |chunk| chunk.things.push(thing))
    };
    let (pit, flat) = ("XXXXXXX--XXXXXXXXXXX", "XXXXXXXXXXXXXXXXXXXX");
    let levels = [
        with(pit, "lift", (8.0, 0.5), 0),
        with(pit, "crumbler", (8.0, 0.5), 0),
        with(flat, "pop_spikes", (8.0, 1.25), 120),
        with(flat, "pop_spikes", (18.0, 1.25), 120),
    ];
    assert_eq!(
        levels.each_ref().map(|it| of(it, Metric::Leniency) == 1.0),
        [true, false, false, true]
    );
    let rows = Census::Things.summaries(&levels);
    let rows =
        Vec::from_iter(rows.iter().map(|(name, summary, with)| (*name, summary.mean, *with)));
    assert_eq!(rows, [("crumbler", 0.25, 1), ("lift", 0.25, 1), ("pop_spikes", 0.5, 2)]);
}

#[test]
fn a_summary_leaves_out_levels_without_the_metric() {
    let levels = ["100R", LEAP].map(|tape| measured("XXXXXXXXXXXXXXXXXXXX", tape, None));
    assert_eq!(Summary::of(&levels, Metric::Jumps).unwrap().values(), [0.5, 0.5, 0.0, 0.5, 1.0]);
    assert!(Summary::of(&levels[..1], Metric::TightestJump).is_none());
}
