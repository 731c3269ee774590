use super::*;
use crate::{Area, DVec2, Settings, Tunable, Vec2};

fn stock(name: &str) -> Thing {
    Kit::stock().kinds[name].thing(name, 60, 240)
}

#[test]
fn the_stock_kit_passes_its_own_checks() {
    assert_eq!(Kit::stock().validate().and(Kit::stock().check()), Ok(()));
    assert_eq!(Kit::default().with_value(&"stock".into()).as_ref(), Ok(Kit::stock()));
}

#[test]
fn each_stock_kind_repeats_on_the_beat_stays_in_its_sweep_and_never_jumps() {
    for (name, kind) in &Kit::stock().kinds {
        for (rate, mirrored) in [(60, false), (144, true), (25, true)] {
            let beat = Things::default().beat_ticks(rate);
            let mut thing = kind.thing(name, rate, beat);
            (thing.motion.mirrored, thing.motion.phase) = (mirrored, 17);
            let sweep = thing.sweep().grown(1e-6);
            for tick in 0..u64::from(beat) {
                let (area, later) = (thing.area(tick), tick + 1_000_000 * u64::from(beat));
                assert_eq!(area, thing.area(later), "{name}");
                assert_eq!(thing.presence(tick, None), thing.presence(later, None), "{name}");
                assert!(sweep.contains(area.min) && sweep.contains(area.max), "{name} at {tick}");
                let step = thing.center(tick as f64).distance(thing.center(tick as f64 + 1.0));
                let is_seen = thing.presence(tick + 1, None).is_there();
                assert!(step * f64::from(rate) < 16.0 || !is_seen, "{name} at {tick}");
            }
        }
    }
}

#[test]
fn what_switches_on_warns_first() {
    let beam = stock("beam");
    let seen: Vec<Presence> = (0..=120).map(|tick| beam.presence(tick, None)).collect();
    let runs: Vec<_> = seen.chunk_by(Presence::eq).map(|run| (run[0], run.len())).collect();
    use Presence::*;
    assert_eq!(runs, [(There, 12), (Going, 36), (Gone, 36), (Coming, 36), (There, 1)]);
}

#[test]
fn a_crumbler_goes_after_its_delay_and_comes_back_unless_it_was_removed() {
    let crumbler = stock("crumbler");
    use Presence::*;
    let seen = [99, 100, 135, 136, 255, 256].map(|tick| crumbler.presence(tick, Some(100)));
    assert_eq!(seen, [There, Going, Going, Gone, Coming, There]);
    assert_eq!(crumbler.presence(9999, Some(Thing::REMOVED)), Gone);
}

#[test]
fn a_stomped_shot_comes_back_with_the_next_one() {
    let mut cannon = stock("cannon");
    cannon.motion.phase = 115;
    let back = (10..300).find(|&tick| cannon.presence(tick, Some(10)).is_there());
    assert_eq!(back.map(|tick| (tick, cannon.center(tick as f64))), Some((125, DVec2::ZERO)));
}

#[test]
fn the_widest_window_may_run_over_the_end_of_the_period() {
    let motion = Motion { period: 100, ..Motion::default() };
    let window = |suits: fn(u32) -> bool| motion.widest_window(suits);
    assert_eq!(window(|tick| !(5..90).contains(&tick) || (40..50).contains(&tick)), Some((97, 14)));
    assert_eq!([window(|_| true), window(|_| false)], [Some((0, 100)), None]);
}

#[test]
fn an_outline_hits_only_what_it_touches() {
    let dot = |x, y| Area::around(DVec2::new(x, y), Vec2::splat(0.02));
    let (bar, saw) = (stock("fire_bar"), stock("saw"));
    assert!(bar.hits(30, dot(1.0, -1.0)) && !bar.hits(30, dot(1.6, -0.2)));
    assert!(!bar.hits(30, dot(-1.0, 1.0)) && !bar.hits(30, dot(2.2, -2.2)));
    assert!(saw.hits(0, dot(0.6, 0.0)) && !saw.hits(0, dot(0.55, 0.55)));
}

#[test]
fn a_path_of_several_points_is_followed_at_one_speed() {
    let path = vec![Vec2::new(3.0, 0.0), Vec2::new(3.0, 1.0)];
    let motion = Motion { movement: Movement::Shuttle, path, period: 8, ..Motion::default() };
    let seen = [0.0, 2.0, 3.0, 4.0, 7.0].map(|tick| motion.offset(tick).to_array());
    assert_eq!(seen, [[0.0, 0.0], [2.0, 0.0], [3.0, 0.0], [3.0, 1.0], [1.0, 0.0]]);
}

#[test]
fn a_bad_kit_is_refused_by_kind_and_field() {
    let error = |kind: serde_json::Value| {
        let value = serde_json::json!({"kit": {"kinds": {"mine": kind}}, "weights": {"mien": 1}});
        let things = Things::default().with_value(&value);
        things.and_then(|things| things.check()).unwrap_err().to_string()
    };
    use serde_json::json;
    for (kind, start) in [
        (json!({"width": 0}), "kit.kinds[mine].width: 0 is outside"),
        (json!({"movement": "Shuttle"}), "kit.kinds[mine].path: a Shuttle needs"),
        (json!({"path": [{"x": 2}]}), "kit.kinds[mine].path: a Shuttle, Hop or Shot"),
        (json!({"role": "Spring"}), "kit.kinds[mine].bounce: a Spring needs"),
        (json!({"role": "Platform", "shape": "Round"}), "kit.kinds[mine].shape:"),
        (json!({"movement": "Orbit", "radius": 9}), "kit.kinds[mine].radius: it ranges over 19.0"),
        (json!({}), "weights[mien]: unknown kind `mien`; did you mean `mine`?"),
    ] {
        assert!(error(kind.clone()).starts_with(start), "{}", error(kind));
    }
}
