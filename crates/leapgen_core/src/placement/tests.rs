use super::*;
use crate::seeded;
use rand::RngExt;

const WALL: [f32; 7] = [5.0, 10.0, 20.0, 30.0, 20.0, 10.0, 5.0];

/// Adds to `doors` each slot's chance of a door, over every order of `count` draws.
fn enumerate(weights: [f64; 7], count: usize, damping: f64, chance: f64, doors: &mut [f64; 7]) {
    let total: f64 = weights.iter().sum();
    for slot in (0..7).filter(|&slot| count > 0 && weights[slot] > 0.0) {
        let chance = chance * weights[slot] / total;
        doors[slot] += chance;
        let rest = std::array::from_fn(|other| match other.abs_diff(slot) {
            0 => 0.0,
            1 => weights[other] * damping,
            _ => weights[other],
        });
        enumerate(rest, count - 1, damping, chance, doors);
    }
}

#[test]
fn door_frequencies_match_exact_enumeration() {
    const WALLS: u32 = 100_000;
    let mut rng = seeded(1, "doors");
    for damping in [1.0, 0.25, 0.0] {
        let mut exact = [0.0; 7];
        enumerate(WALL.map(f64::from), 3, damping.into(), 1.0, &mut exact);
        let wall = Slots::line(WALL).unwrap().damp_neighbours(1, damping).unwrap();
        let mut counts = [0u32; 7];
        for _ in 0..WALLS {
            wall.clone().draw_exactly(3, &mut rng).unwrap().iter().for_each(|&at| counts[at] += 1);
        }
        for (count, exact) in counts.into_iter().zip(exact) {
            let seen = f64::from(count) / f64::from(WALLS);
            assert!((seen - exact).abs() < 0.006, "{seen} against {exact} at damping {damping}");
        }
    }
}

#[test]
fn a_line_holds_exactly_as_many_as_brute_force_fits() {
    let mut rng = seeded(2, "lines");
    for _ in 0..300 {
        let (open, apart) = (rng.random_range(0..1024u32), rng.random_range(0..4));
        let spaced = |set: &u32| set & !open == 0 && (1..=apart).all(|by| set & (set << by) == 0);
        let fit = (0..1024).filter(spaced).map(u32::count_ones).max().unwrap() as usize;
        let weights = (0..10).map(|slot| (open >> slot & 1) as f32);
        let mut line = Slots::line(weights).unwrap().keep_apart(apart);
        let refused = line.draw_exactly(fit + 1, &mut rng);
        assert_eq!(refused, Err(PlacementError::TooMany { wanted: fit + 1, fit }));
        let set = line.draw_exactly(fit, &mut rng).unwrap().iter().fold(0, |set, at| set | 1 << at);
        assert!(spaced(&set) && set.count_ones() as usize == fit);
    }
}

#[test]
fn a_grid_closes_the_eight_neighbours_without_wrapping_round() {
    let open_after = |slot| {
        let mut grid = Slots::grid(4, [1.0; 12]).unwrap().keep_apart(1);
        grid.take(slot);
        (0..12).filter(|&slot| grid.chance(slot) > 0.0).collect::<Vec<_>>()
    };
    assert_eq!(open_after(5), [3, 7, 11]);
    assert_eq!(open_after(3), [0, 1, 4, 5, 8, 9, 10, 11]);
}

#[test]
fn a_failed_draw_takes_nothing() {
    let grid = Slots::grid(3, [1.0; 9]).unwrap().keep_apart(usize::MAX);
    let mut tried = grid.clone();
    let refused = tried.draw_exactly(usize::MAX, &mut seeded(3, "grid"));
    assert_eq!(refused, Err(PlacementError::TooMany { wanted: usize::MAX, fit: 1 }));
    assert_eq!(tried, grid);
    assert_eq!(tried.draw_up_to(5, &mut seeded(3, "grid")).len(), 1);
    assert_eq!(Slots::line([]).unwrap().draw(&mut seeded(3, "line")), None);
}

#[test]
fn a_new_weight_counts_at_once_but_reopens_nothing() {
    let mut line = Slots::line([1.0; 3]).unwrap();
    line.take(0);
    line.set_weight(0, 9.0).unwrap();
    line.set_weight(1, 3.0).unwrap();
    assert_eq!([0, 1, 2].map(|slot| line.chance(slot)), [0.0, 0.75, 0.25]);
}

#[test]
fn damping_never_closes_a_slot() {
    let mut line = Slots::line([1e-30; 40]).unwrap().damp_neighbours(40, 1e-30).unwrap();
    assert_eq!(line.draw_up_to(99, &mut seeded(4, "damp")).len(), 40);
}

#[test]
fn a_table_follows_its_weights_as_luck_changes_them() {
    let mut rng = seeded(5, "loot");
    let mut loot = Table::new([("coin", 9.0), ("curse", 0.0), ("gem", 1.0)]).unwrap();
    let mut gems = |loot: &Table<&str>| (0..20_000).filter(|_| rng.sample(loot) == "gem").count();
    assert!(gems(&loot).abs_diff(2_000) < 150);
    loot.reweigh(|&name, weight| if name == "gem" { weight * 9.0 } else { weight }).unwrap();
    assert!(gems(&loot).abs_diff(10_000) < 250);
    assert_eq!(loot.reweigh(|_, _| 0.0), Err(PlacementError::NoWeight));
    assert_eq!(loot.chance(2), 0.5);
}

#[test]
fn poisson_gaps_are_exponential_above_the_least_gap() {
    let mut rng = seeded(6, "gaps");
    let points: Vec<_> =
        PoissonSpacing::new(5.0, 2.0).unwrap().points(0.0..1e5, &mut rng).collect();
    let gaps = || points.windows(2).map(|pair| pair[1] - pair[0]);
    assert!(points.len().abs_diff(20_000) < 300);
    assert!(gaps().all(|gap| gap > 1.99));
    let over_the_mean = gaps().filter(|&gap| gap > 5.0).count() as f32 / points.len() as f32;
    assert!((over_the_mean - (-1.0f32).exp()).abs() < 0.01);
    let never = PoissonSpacing::new(f32::INFINITY, 1.0).unwrap();
    assert_eq!(never.points(0.0..1e9, &mut rng).count(), 0);
}

#[test]
fn bad_input_is_refused() {
    for weight in [-1.0, f32::NAN, f32::INFINITY] {
        let refused = Slots::line([1.0, weight]);
        assert!(matches!(refused, Err(PlacementError::BadWeight { index: 1, .. })));
    }
    assert_eq!(Slots::grid(2, [1.0; 3]), Err(PlacementError::RaggedGrid { width: 2, len: 3 }));
    assert!(Slots::grid(0, []).is_err());
    assert!(Slots::line([1.0]).unwrap().damp_neighbours(1, 1.5).is_err());
    assert!(Slots::line([1.0]).unwrap().set_weight(1, 1.0).is_err());
    assert!(PoissonSpacing::new(1.0, 2.0).is_err() && PoissonSpacing::new(0.0, 0.0).is_err());
}
