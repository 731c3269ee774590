//! A seeded mutation fuzzer for the readers. A sweep runs for `FUZZ_SECONDS` (600) from `FUZZ_SEED` (0):
//!
//! `cargo test -p leapgen_cli --test cli sweep_configs -- --ignored --nocapture`

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, fs};

use leapgen_core::rand::RngExt;
use leapgen_core::rand::seq::IndexedRandom;
use leapgen_core::things::{Kit, ThingKind, Things};
use leapgen_core::{ErrorKind, LevelRng, Settings, Tunable, seeded};
use leapgen_io::*;
use leapgen_motion::{AnyCharacter, Recipe};

use crate::editors::fixtures;
use crate::presets::{generators, named_presets, presets};

const NUMBERS: &str = "0 -1 1 2 7 0.5 -0.0 1e-45 1e39 1e999 -1e9 999 65536 2147483647 -2147483648 \
    4294967295 18446744073709551615 99999999999999999999999 NaN inf 0x1F 1_0 1,5 1..2 3f32";
const WORDS: &str = "( ) [ ] { } , : \" ' \\ // /* */ r#\" \"# r# b\" Some( None true null () [] {} \"\" \
    #![enable(unwrap_variant_newtypes)] \\u{d800} \\u{0} é 😀 \u{feff} \u{301} version: X S F E B - =";
const BYTES: &[u8] = b"\0\t\n\r \x1a\x80\xa0\xc3\xfe\xff";

/// Readers get a file's bytes, and say whether it loaded.
struct Target {
    samples: Vec<Vec<u8>>,
    read: Box<dyn Fn(&[u8]) -> bool>,
}

fn mutate(bytes: &mut Vec<u8>, samples: &[Vec<u8>], rng: &mut LevelRng) {
    let pick = |list: &'static str, rng: &mut LevelRng| {
        *Vec::from_iter(list.split(' ')).choose(rng).unwrap()
    };
    let from = rng.random_range(0..=bytes.len());
    let longest = 1 << rng.random_range(1..9);
    let to = bytes.len().min(from + rng.random_range(0..longest));
    let (range, new): (_, Vec<u8>) = match rng.random_range(0..20) {
        0..=7 => {
            let start = from + bytes[from..].iter().take_while(|it| !it.is_ascii_digit()).count();
            let digits = bytes[start..].iter().take_while(|it| it.is_ascii_digit() || **it == b'.');
            (start..start + digits.count(), pick(NUMBERS, rng).into())
        }
        8..=10 => {
            (from..bytes.len().min(from + 1), vec![*b"-XoE?=^~SF*Bb/\\H<>Ix".choose(rng).unwrap()])
        }
        11 | 12 => (from..from, pick(WORDS, rng).into()),
        13 => (from..from, pick(WORDS, rng).repeat(rng.random_range(2..3000)).into()),
        14 => (from..to, Vec::new()),
        15 => (from..from, bytes[from..to].repeat(rng.random_range(1..40))),
        16 => (from..from, vec![*BYTES.choose(rng).unwrap()]),
        17 => (from..to, (from..to).map(|_| rng.random()).collect()),
        18 => {
            let other = samples.choose(rng).unwrap();
            (from..bytes.len(), other[rng.random_range(0..=other.len())..].into())
        }
        _ => (0..bytes.len(), bytes.iter().flat_map(|&byte| [byte, 0]).collect()),
    };
    bytes.splice(range, new);
}

/// Gives how many files loaded. A file that causes a panic, or is the slowest, is kept.
fn fuzz(target: &Target, seed: u64, mut go_on: impl FnMut(u64) -> bool) -> u64 {
    let keep = |name: &str, bytes: &[u8]| {
        let path = format!("{}/fuzz-{name}", env!("CARGO_TARGET_TMPDIR"));
        fs::write(&path, bytes).map(|()| path).unwrap()
    };
    let (mut rng, mut runs, mut loaded) = (seeded(seed, "fuzz"), 0, 0);
    let mut slowest = (Duration::ZERO, Vec::new());
    while go_on(runs) {
        let mut bytes = target.samples.choose(&mut rng).unwrap().clone();
        (0..rng.random_range(1..5)).for_each(|_| mutate(&mut bytes, &target.samples, &mut rng));
        let clock = Instant::now();
        let result = catch_unwind(AssertUnwindSafe(|| (target.read)(&bytes)));
        loaded += u64::from(
            result.unwrap_or_else(|_| panic!("run {runs}: see {}", keep("panic", &bytes))),
        );
        (runs, slowest) = (runs + 1, slowest.max((clock.elapsed(), bytes)));
    }
    println!(
        "{runs} files, {loaded} loaded; the slowest took {:?}: {}",
        slowest.0,
        keep("slowest", &slowest.1)
    );
    loaded
}

fn sweep(target: &Target) {
    let number = |name, default| env::var(name).map_or(default, |text| text.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(number("FUZZ_SECONDS", 600));
    assert!(fuzz(target, number("FUZZ_SEED", 0), |_| Instant::now() < end) > 0);
}

/// Whatever loads must also be checked without a panic, and load back equal once written.
fn configs() -> Target {
    let (generators, character) = (generators(), AnyCharacter::default());
    let mut samples = Vec::new();
    for generator in generators.clone() {
        let files =
            presets(generator.name()).into_iter().map(|path| fs::read_to_string(path).unwrap());
        let wrap = |config| format!("(generator: {}, config: {config}\n)", generator.name());
        samples.extend(files.map(wrap).map(String::into_bytes));
        samples.push(write_tuning(&Tuning::new(generator, character.clone(), 7)).into());
    }
    samples.extend(presets("character").into_iter().map(|path| fs::read(path).unwrap()));
    let read = move |bytes: &[u8]| {
        let Ok(tuning) = read_tuning("", bytes, &generators, &character) else {
            return read_config("", bytes, &character).is_ok();
        };
        let again = read_tuning("", write_tuning(&tuning).as_bytes(), &generators, &character);
        assert_eq!(again.unwrap().generator.value(), tuning.generator.value());
        if let Err(error) = Recipe::new(tuning.generator, tuning.character) {
            assert_ne!(error.kind, ErrorKind::Panicked, "{error}");
            locate_error("", bytes, &error);
        }
        true
    };
    Target { samples, read: Box::new(read) }
}

fn levels(write: fn(&leapgen_motion::Level) -> String) -> Vec<Vec<u8>> {
    let level = |it| Recipe::new(it, AnyCharacter::default()).unwrap().level(0, 2).unwrap();
    let presets = generators().into_iter().flat_map(|it| named_presets(it.name(), &it));
    let adventures = presets.filter(|(name, _)| name == "adventure").map(|(_, preset)| preset);
    generators().into_iter().chain(adventures).map(|it| write(&level(it)).into_bytes()).collect()
}

/// Whatever loads is given to a generator, and its level must load back.
fn kits() -> Target {
    let alone = |(name, kind): (&String, &ThingKind)| {
        let text = write_config(
            &Kit::default().with(|it| it.kinds = [(name.clone(), kind.clone())].into()),
        );
        String::from_iter(text.lines().filter(|line| !line.contains("//")).map(str::trim))
            .into_bytes()
    };
    let (generators, character) = (generators(), AnyCharacter::default());
    let turn = Cell::new(0);
    let read = move |bytes: &[u8]| {
        let Ok(kit) = read_config("", bytes, &Kit::default()) else { return false };
        assert_eq!(read_config("", write_config(&kit).as_bytes(), &kit).as_ref(), Ok(&kit));
        let things = Things::weighted(kit.kinds.keys().map(|name| (name.as_str(), 1.0)));
        let things = things.with(|it| it.kit = kit.clone()).value();
        let generator = &generators[turn.replace(turn.get() + 1) % generators.len()];
        let recipe = generator.with_value(&serde_json::json!({"things": things}));
        match recipe.and_then(|it| Recipe::new(it, character.clone())?.level(0, 2)) {
            Ok(level) => {
                let again = read_level("", write_level(&level).as_bytes(), &generators, &character);
                assert!(again.unwrap().chunks == level.chunks);
                look_at(&level);
            }
            Err(error) => assert_ne!(error.kind, ErrorKind::Panicked, "{error}"),
        }
        true
    };
    Target { samples: Kit::stock().kinds.iter().map(alone).collect(), read: Box::new(read) }
}

fn look_at(level: &leapgen_motion::Level) {
    let mut options = PictureOptions::default();
    options.scale = Some(1);
    assert!(!write_text_level(level).is_empty() && draw_level(level, options).is_ok());
}

fn text_levels() -> Target {
    let legend =
        br#"{"tiles": {"X": ["solid"], "-": ["passable"], "E": ["enemy"], " ": ["coin"]}}"#;
    let mut samples = levels(write_text_level);
    samples.extend([&legend[..], b"  S-o\r\n  X=X \n", b"-E- \nXXXX"].map(Vec::from));
    let typed = [
        "My level\n// by Ann\nt = ferry mirrored\n\n S ttt k w F // out\n###  +:###\nk = spikes 30%\nw = wasp",
        "Cave;;;\n;;\"o\";\nS;;;F\nX;X;;X",
    ];
    samples.extend(typed.map(Vec::from));
    let legends = [Legend::default(), read_legend("", legend).unwrap()];
    let read = move |bytes: &[u8]| {
        if let Ok(legend) = read_legend("", bytes) {
            return read_text_level("", b"-E- \nXXXX", &legend).is_ok();
        }
        let levels = legends.iter().filter_map(|legend| read_text_level("", bytes, legend).ok());
        levels.inspect(|it| assert!(it.chunk.tiles.size().min_element() > 0)).count() > 0
    };
    Target { samples, read: Box::new(read) }
}

fn level_files() -> Target {
    let (generators, character) = (generators(), AnyCharacter::default());
    let read =
        move |bytes: &[u8]| read_level("", bytes, &generators, &character).inspect(look_at).is_ok();
    Target { samples: levels(write_level), read: Box::new(read) }
}

/// Maps of one format, as Tiled saved them and as we export them. A sample that is a tileset, a
/// template or one level of a project is read as a part of `whole`.
fn maps(ending: &'static str, whole: &'static str, parts: &[&str], export: Exporter) -> Target {
    let files = fs::read_dir(fixtures()).unwrap().map(|it| it.unwrap().path());
    let mut files =
        Vec::from_iter(files.filter(|it| it.extension().is_some_and(|it| it == ending)));
    files.sort();
    files.extend(parts.iter().map(|part| fixtures().join(part)));
    // An export takes long to read, so it is drawn seldom.
    let mut samples =
        Vec::from_iter(files.iter().cycle().take(40).map(|path| fs::read(path).unwrap()));
    let presets = generators().into_iter().flat_map(|it| named_presets(it.name(), &it));
    for (_, adventure) in presets.filter(|(name, _)| name == "adventure") {
        let level = Recipe::new(adventure, AnyCharacter::default()).unwrap().level(0, 1).unwrap();
        samples.push(export(&level, "a").unwrap().map.into());
    }
    let (file, parts) =
        (fixtures().join(whole), Vec::from_iter(parts.iter().map(|it| fixtures().join(it))));
    let (name, whole) = (file.display().to_string(), fs::read(&file).unwrap());
    let read = move |bytes: &[u8]| {
        let legend = Legend::default();
        let as_map = read_drawn_levels(&name, bytes, &legend, &|path| read_file(path));
        let as_part = parts.iter().map(|part| {
            let read = |path: &Path| if path == part { Ok(bytes.into()) } else { read_file(path) };
            read_drawn_levels(&name, &whole, &legend, &read)
        });
        let levels = as_part.chain([as_map]).flatten().flatten();
        levels.inspect(|(_, level)| try_out(level)).count() > 0
    };
    Target { samples, read: Box::new(read) }
}

type Exporter = fn(&leapgen_motion::Level, &str) -> Result<Export, leapgen_core::Error>;

/// Whatever loads must also be searched without a panic.
fn try_out(level: &TextLevel) {
    let prover = DrawnLevel::default().with(|it| it.budget = 200);
    if let Err(error) = leapgen_motion::finish(prover.attempt(level, AnyCharacter::default())) {
        assert_ne!(error.kind, ErrorKind::Panicked, "{error}");
    }
}

fn tmx_maps() -> Target {
    maps("tmx", "cave-zlib.tmx", &["parts/rock.tsx", "parts/saw.tx"], export_tmx)
}

fn tmj_maps() -> Target {
    maps("tmj", "cave-csv.tmj", &["parts/rock.tsj"], export_tiled)
}

fn ldtk_projects() -> Target {
    maps("ldtk", "world.ldtk", &["world/Cellar.ldtkl"], export_ldtk)
}

#[test]
fn mutated_maps_never_cause_a_panic() {
    for target in [tmx_maps(), tmj_maps(), ldtk_projects()] {
        assert!(fuzz(&target, 0, |runs| runs < 200) > 0);
    }
}

#[test]
fn mutated_files_never_cause_a_panic() {
    for target in [configs(), kits(), text_levels(), level_files()] {
        assert!(fuzz(&target, 0, |runs| runs < 200) > 0);
    }
}

#[test]
#[ignore = "runs for ten minutes"]
fn sweep_configs() {
    sweep(&configs());
}

#[test]
#[ignore = "runs for ten minutes"]
fn sweep_kits() {
    sweep(&kits());
}

#[test]
#[ignore = "runs for ten minutes"]
fn sweep_text_levels() {
    sweep(&text_levels());
}

#[test]
#[ignore = "runs for ten minutes"]
fn sweep_level_files() {
    sweep(&level_files());
}

#[test]
#[ignore = "runs for ten minutes"]
fn sweep_tmx_maps() {
    sweep(&tmx_maps());
}

#[test]
#[ignore = "runs for ten minutes"]
fn sweep_tmj_maps() {
    sweep(&tmj_maps());
}

#[test]
#[ignore = "runs for ten minutes"]
fn sweep_ldtk_projects() {
    sweep(&ldtk_projects());
}
