//! Whatever an error advises gives a level.

use leapgen_core::rand::RngExt;
use leapgen_core::rand::seq::IndexedRandom;
use leapgen_core::settings::Kind;
use leapgen_core::{Error, LevelRng, Tunable, seeded};
use leapgen_motion::{AnyCharacter, AnyGenerator, Level, Recipe};

use crate::presets::{generators, named_presets, set};
use crate::process::run;

/// The `key=value` pairs that a message advises, read as a person would.
fn advised(message: &str) -> Vec<&str> {
    let advice = message.split_once("; it works with ").map_or("", |it| it.1);
    advice.split('`').skip(1).step_by(2).collect()
}

/// Sets a few numbers to an end of their range, or anywhere in it.
fn scramble<T: Tunable>(settings: &T, count: usize, rng: &mut LevelRng) -> T {
    let (mut value, mut fields) = (settings.value(), settings.schema());
    fields.retain(|it| matches!(it.kind, Kind::Number | Kind::Integer | Kind::Curve));
    for field in fields.sample(rng, count) {
        let (low, high) = field.range.clone().unwrap().into_inner();
        // Vast levels only cost time.
        let high = if field.kind == Kind::Integer { high.min(200.0) } else { high };
        let number = *[low, high, rng.random_range(low..=high)].choose(rng).unwrap();
        value[field.name] =
            if field.kind == Kind::Integer { number.round() } else { number }.into();
    }
    settings.with_value(&value).unwrap()
}

/// Settings that pass every check, but that often give no first chunk: each with its range.
/// The hopper has none, as it can always hop straight ahead.
fn traps(generator: &str) -> &'static [&'static [(&'static str, f32, f32)]] {
    match generator {
        "pathfirst" => &[
            &[
                ("width", 12.0, 30.0),
                ("max_platform_time", 6.0, 10.0),
                ("min_platform_time", 3.0, 6.0),
            ],
            &[("width", 12.0, 24.0), ("character.run_speed", 20.0, 40.0)],
            &[("width", 30.0, 50.0), ("goal.y", 17.0, 20.0), ("character.jump_height", 0.25, 0.9)],
        ],
        "jumper" => &[
            &[("character.jump_height", 15.0, 20.0), ("character.max_fall_speed", 1.0, 1.2)],
            &[
                ("spring_height", 4.0, 6.0),
                ("character.gravity", 1.0, 2.0),
                ("character.max_fall_speed", 1.0, 2.0),
            ],
        ],
        "terrain" => &[&[("lowest", 1.0, 1.0), ("start_height", 1.0, 1.0), ("highest", 1.0, 1.0)]],
        _ => &[],
    }
}

type Settings = (AnyGenerator, AnyCharacter);

fn level((generator, character): &Settings, seed: u64) -> Result<Level, Error> {
    Recipe::new_or_advice(generator.clone(), character.clone(), seed).finish()?.level(seed, 2)
}

/// A scrambled preset, with one of the traps in it if a chunk is to be what fails.
fn provoke(default: &AnyGenerator, seed: u64, in_chunk: bool) -> Option<(Settings, Error)> {
    let (rng, presets) =
        (&mut seeded(seed, default.name()), named_presets(default.name(), default));
    let count = if in_chunk { 1 } else { 4 };
    let generator = scramble(&presets.choose(rng)?.1, count, rng);
    let mut settings = (generator, scramble(&AnyCharacter::default(), count, rng));
    for &(key, low, high) in
        traps(default.name()).choose(rng).filter(|_| in_chunk).copied().unwrap_or_default()
    {
        let number = rng.random_range(low..=high);
        set(&mut settings, key, &if key == "width" { number.round() } else { number }.to_string());
    }
    (Recipe::new(settings.0.clone(), settings.1.clone()).is_ok() == in_chunk).then_some(())?;
    level(&settings, seed).err().map(|error| (settings, error))
}

/// Follows the advice of so many errors of each generator's checks, and as many of its chunks.
fn follow_advice(errors: usize) {
    for (default, in_chunk) in generators().iter().flat_map(|it| [(it, false), (it, true)]) {
        if in_chunk && traps(default.name()).is_empty() {
            continue;
        }
        let refused = (0..40 * errors as u64)
            .filter_map(|seed| Some((seed, provoke(default, seed, in_chunk)?)));
        let (mut followed, mut changes) = (0, 0);
        for (seed, (mut settings, error)) in refused.take(errors) {
            let (case, advice) =
                (format!("{} {seed}: {error}", default.name()), advised(&error.cause));
            assert_eq!(error.cause.contains("(chunk 0)"), in_chunk, "{case}");
            assert!(!advice.is_empty() && advice.len() == error.advice.len(), "{case}");
            for (key, value) in advice.iter().map(|it| it.split_once('=').unwrap()) {
                set(&mut settings, key, value);
            }
            let level = level(&settings, seed).unwrap_or_else(|it| panic!("{case}; then {it}"));
            assert_eq!(level.replay().is_ok(), level.is_proven(), "{case}");
            (followed, changes) = (followed + 1, changes + advice.len());
        }
        let source = if in_chunk { "a chunk" } else { "the checks" };
        println!("{}: {followed} errors from {source}, {changes} changes advised", default.name());
        assert_eq!(followed, errors, "{}", default.name());
    }
}

#[test]
fn the_advice_of_each_error_gives_a_level() {
    follow_advice(2);
}

#[test]
#[ignore = "210 errors"]
fn sweep_the_advice_of_each_error_gives_a_level() {
    follow_advice(30);
}

#[test]
fn the_command_gives_advice_that_can_be_pasted_and_changes_no_more_than_it_must() {
    for (settings, wanted) in [
        (
            "pathfirst --set width=30 --set min_platform_time=5 --set max_platform_time=6",
            "width=60",
        ),
        ("pathfirst --set endless=true --set goal=(x:9,y:9) --set slack=0.1", "goal=None"),
        (
            "jumper --set platform_width=15 --set coins=1",
            "platform_width=[(0,3),(200,2.3),(700,1.5)]",
        ),
        (
            "jumper --set character.jump_height=20 --set character.max_fall_speed=1",
            "character.jump_height=3.4",
        ),
        ("hopper --set movement.acceleration=0.5 --set width=3", "movement.acceleration=8"),
        ("terrain --set lowest=9 --set enemies=0", "lowest=4"),
    ] {
        let line = format!("generate {settings} --chunks 2");
        let errors = run(&line).errors;
        assert_eq!(advised(&errors), [wanted], "{errors}");
        run(&format!("{line} --set {wanted}")).ok();
    }
}
