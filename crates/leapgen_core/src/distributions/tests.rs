use super::*;
use crate::seeded;
use rand::{RngExt, distr::Distribution};
use std::{f64::consts::SQRT_2, fmt::Debug};

/// In sigmas from the mean. Some lie on each side of a change of method.
const INTERVALS: [(f64, f64); 16] = [
    (-1.0, 1.0),
    (-40.0, 40.0),
    (-3.0, 0.5),
    (0.0, 8.0),
    (2.0, 2.1),
    (-2.1, -2.0),
    (-1e-9, 1e-9),
    (5.0, 5.0009),
    (5.0, 5.0011),
    (9.0, 10.0),
    (-20.0, -19.0),
    (29.0, 30.0),
    (30.0, 30.000001),
    (30.0, 31.0),
    (-31.0, -30.001),
    (1000.0, 1000.02),
];

fn draws(distribution: impl Distribution<f64> + Debug, count: usize) -> Vec<f64> {
    let rng = seeded(1, &format!("{distribution:.3?}"));
    let mut all: Vec<f64> = distribution.sample_iter(rng).take(count).collect();
    all.sort_by(f64::total_cmp);
    all
}

/// Simpson's rule.
fn integral(density: impl Fn(f64) -> f64, from: f64, to: f64, pieces: usize) -> f64 {
    let step = (to - from) / pieces as f64;
    let piece = |at: f64| density(at) + 4.0 * density(at + step / 2.0) + density(at + step);
    (0..pieces).map(|index| piece(from + step * index as f64)).sum::<f64>() * step / 6.0
}

/// The Kolmogorov–Smirnov distance of sorted draws from a density, which need not sum to 1.
fn distance(sorted: &[f64], density: impl Fn(f64) -> f64, min: f64, max: f64) -> f64 {
    let (mut cdf, mut total, mut from) = (Vec::new(), 0.0, min);
    for &to in sorted.iter().chain([&max]) {
        total += integral(&density, from, to, 1 + ((to - from) / (max - min) * 1e4) as usize);
        cdf.push(total);
        from = to;
    }
    let count = sorted.len() as f64;
    let gap = |index: usize| (cdf[index] / total - (index as f64 + 0.5) / count).abs();
    (0..sorted.len()).map(gap).fold(0.0, f64::max) + 0.5 / count
}

/// The bell curve over its height at the interval's peak. It shares nothing with the sampler.
fn bell(min: f64, max: f64) -> impl Fn(f64) -> f64 {
    let peak = 0f64.clamp(min, max);
    move |z| ((peak - z) * (peak + z) / 2.0).exp()
}

fn check_intervals(count: usize, limit: f64) {
    for (min, max) in INTERVALS {
        let all = draws(TruncatedNormal::new(0.0, 1.0, min, max).unwrap(), count);
        let outside = all.iter().filter(|&&draw| !(draw > min && draw < max)).count();
        let distance = distance(&all, bell(min, max), min, max);
        println!("[{min}, {max}]: {outside} on or past a bound, KS distance {distance:.5}");
        assert!(outside == 0 && distance < limit);
    }
}

#[test]
fn truncated_draws_are_inside_and_in_shape_on_any_interval() {
    check_intervals(50_000, 0.01);
}

#[test]
#[ignore = "a million draws on each interval"]
fn sweep_truncated_draws_match_the_exact_cdf() {
    check_intervals(1_000_000, 0.003);
}

#[test]
fn the_same_checks_reject_the_shortcuts_and_clamping() {
    let shortcut = |min: f64, max: f64| {
        let [low, high] = [min, max].map(|z| abramowitz_stegun_erf(z / SQRT_2));
        let shares = (0..10_000).map(|step| (f64::from(step) + 0.5) / 1e4);
        let all = shares.map(|share| SQRT_2 * winitzki_inverse_erf(low + share * (high - low)));
        all.filter(|draw| !(min..=max).contains(draw)).count()
    };
    assert!((100..120).contains(&shortcut(2.0, 2.1)));
    assert_eq!(shortcut(9.0, 10.0), 10_000);
    let clamped = draws(ClampedNormal::new(0.0, 1.0, -1.0, 1.0).unwrap(), 10_000);
    assert!(distance(&clamped, bell(-1.0, 1.0), -1.0, 1.0) > 0.1);
}

#[test]
fn the_truncated_density_is_the_bell_scaled_to_sum_to_one() {
    for (min, max) in INTERVALS {
        let (exact, x) = (bell(min, max), min + (max - min) * 0.45);
        let expected = exact(x) / integral(&exact, min, max, 4000) / 2.0;
        let moved = TruncatedNormal::new(3.0, 2.0, 3.0 + 2.0 * min, 3.0 + 2.0 * max).unwrap();
        assert!((moved.density(3.0 + 2.0 * x) / expected - 1.0).abs() < 1e-5, "on [{min}, {max}]");
    }
}

#[test]
fn extreme_numbers_give_an_error_or_draws_in_bounds() {
    let sizes = [0.0, 5e-324, 1e-200, 1.0, 35.0, 1e200, f64::MAX, f64::INFINITY, f64::NAN];
    let (mut rng, mut made) = (seeded(2, "extremes"), 0);
    for _ in 0..50_000 {
        let [mean, sigma, min, max, dead_zone] = [(); 5].map(|()| {
            sizes[rng.random_range(0..sizes.len())] * if rng.random() { 1.0 } else { -1.0 }
        });
        let truncated = TruncatedNormal::new(mean, sigma, min, max).map(|it| rng.sample(it));
        let bimodal = Bimodal::new(mean, sigma, min, max, dead_zone).map(|it| rng.sample(it));
        for draw in [truncated, bimodal].into_iter().flatten() {
            assert!((min..=max).contains(&draw), "{draw} from {mean} {sigma} {min} {max}");
            made += 1;
        }
    }
    assert!(made > 1000);
}

#[test]
fn each_strategy_draws_from_the_density_that_it_gives() {
    use Strategy::{Clamped, Gaussian};
    for &strategy in Strategy::ALL {
        let next = strategy.after(3.0, 0.0..=12.0, 2.5, 1.0).unwrap();
        let all = draws(next, 40_000);
        for x in [-1.0, 0.01, 1.0, 2.0, 3.5, 5.0, 8.0, 11.99, 40.0] {
            let piled = next.piles().into_iter().flatten().filter(|&(at, _)| at <= x);
            let expected = integral(|x| next.density(x), -30.0, x, 20_000)
                + piled.map(|(_, chance)| chance).sum::<f64>();
            let seen = all.partition_point(|&draw| draw <= x) as f64 / all.len() as f64;
            assert!((seen - expected).abs() < 0.01, "{strategy:?} at {x}: {seen}, not {expected}");
        }
        assert_eq!(all[0] < 0.0, strategy == Gaussian);
        assert_eq!(all[0] == 0.0, strategy == Clamped);
    }
}

#[test]
fn rejection_keeps_its_shape_when_the_tries_run_out() {
    for (min, max) in [(2.0, 2.5), (9.0, 10.0)] {
        let all = draws(RejectionNormal::new(0.0, 1.0, min, max).unwrap(), 10_000);
        assert!(distance(&all, bell(min, max), min, max) < 0.02);
    }
}

#[test]
fn sides_weigh_as_their_share_of_the_room_and_the_dead_zone_stays_empty() {
    use Strategy::{Bimodal, DeadZone};
    for (strategy, last, left) in [
        (Bimodal, 8.0, 0.5),
        (Bimodal, 4.0, 0.25),
        (Bimodal, 0.0, 0.0),
        (DeadZone, 8.0, 0.5),
        (DeadZone, 4.0, 0.25),
        (DeadZone, 1.5, 0.0),
        (DeadZone, 15.0, 1.0),
        (DeadZone, 20.0, 1.0),
    ] {
        let all = draws(strategy.after(last, 0.0..=16.0, 2.0, 1.5).unwrap(), 200_000);
        let seen = all.partition_point(|&draw| draw < last) as f64 / all.len() as f64;
        println!("{strategy:?} from {last} of 16: {:.2}% to the left", 100.0 * seen);
        assert!((seen - left).abs() < 0.005);
        assert_eq!(all.iter().all(|draw| (draw - last).abs() >= 1.5), strategy == DeadZone);
    }
}

#[test]
fn reach_cuts_only_the_truncated_strategies_and_keeps_the_side_weights() {
    for (index, strategy) in Strategy::ALL.iter().enumerate() {
        let whole = strategy.after(4.0, 0.0..=16.0, 3.0, 1.0).unwrap();
        let cut = whole.within(2.0).unwrap();
        if index < 4 {
            assert_eq!(cut, whole);
            continue;
        }
        let all = draws(cut, 20_000);
        assert!(all.iter().all(|draw| (draw - 4.0).abs() <= 2.0));
        let left = all.partition_point(|&draw| draw < 4.0);
        assert!(left.abs_diff(if index == 4 { 10_000 } else { 5_000 }) < 250);
    }
}

#[test]
fn errors_name_the_value_at_fault() {
    let no_room = Strategy::DeadZone.after(2.0, 0.0..=4.0, 1.0, 2.0).unwrap_err();
    assert_eq!(no_room.to_string(), "a dead_zone of 2 around 2 leaves no room between 0 and 4");
    let error = |mean, sigma, min, max| TruncatedNormal::new(mean, sigma, min, max).unwrap_err();
    assert!(error(f64::NAN, 1.0, 0.0, 1.0).to_string().starts_with("mean is NaN"));
    assert!(error(0.0, 0.0, 0.0, 1.0).to_string().starts_with("sigma is 0"));
    assert!(error(0.0, 1.0, 2.0, 1.0).to_string().starts_with("min is 2 and max is 1"));
}
