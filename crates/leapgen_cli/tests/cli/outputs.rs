use std::fs;
use std::process::Command;

use crate::process::{GENERATORS, run, run_in};

/// A million chunks take many minutes, so these tests end only if the refusal comes early.
#[test]
fn a_level_that_will_pass_a_limit_is_refused_before_it_is_made() {
    let folder = tempfile::tempdir().unwrap();
    let refusal = |line: &str| {
        let ran = run_in(folder.path(), line);
        assert_eq!(ran.status, 2, "{line}");
        ran.errors
    };
    for name in GENERATORS {
        let endless = if name == "pathfirst" { "--set endless=true" } else { "" };
        let level = format!("{name} {endless} --chunks 1000000");
        for ending in ["png", "tmx", "tmj", "ldtk"] {
            let errors = refusal(&format!("generate {level} -o a.{ending}"));
            assert!(errors.contains(" may have "), "{name} {ending}: {errors}");
        }
    }
    for (line, part) in [
        ("hopper --chunks 50000 -o a.tmx", "chunks: a map may have 524288 cells"),
        ("hopper --chunks 50000 --scale 64 -o a.png", "scale: a picture may have 256000000 pixels"),
    ] {
        let errors = refusal(&format!("generate {line}"));
        assert!(errors.contains(part), "{line}: {errors}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_level_that_ends_by_itself_may_be_given_any_number_of_chunks() {
    let map = |chunks| run(&format!("generate pathfirst --format tmx --chunks {chunks}")).ok();
    assert_eq!(map(1_000_000), map(1));
}

#[test]
fn a_map_is_refused_only_past_its_limit() {
    let line = "generate hopper --format tmj --set length=256 --chunks";
    let one = run(&format!("{line} 1")).json();
    let cells = one["width"].as_u64().unwrap() * one["height"].as_u64().unwrap();
    let most = leapgen_io::limits::EXPORT_CELLS as u64 / cells;
    assert_eq!([most, most + 1].map(|chunks| run(&format!("{line} {chunks}")).status), [0, 2]);
}

#[test]
fn an_unknown_ending_is_refused_before_any_work_with_the_known_ones() {
    let folder = tempfile::tempdir().unwrap();
    for (line, known) in [
        ("generate", ".txt, .text, .json, .png, .tmx, .tmj, .ldtk, or name one with --format"),
        ("analyze --levels 1", "use .png"),
    ] {
        let ran = run_in(folder.path(), &format!("{line} hopper --config none.ron -o x.jpg"));
        assert_eq!(ran.status, 2);
        assert!(ran.errors.contains("x.jpg: ") && ran.errors.contains(known), "{}", ran.errors);
    }
}

#[test]
fn no_ending_is_text_and_a_named_format_takes_any_ending() {
    let folder = tempfile::tempdir().unwrap();
    let generate =
        |rest: &str| run_in(folder.path(), &format!("generate hopper --chunks 1 {rest}")).ok();
    let (text, json) = (generate(""), generate("--format json"));
    for (flags, file, wanted) in [
        ("", "a", &text),
        ("", "v1.2/a", &text),
        ("", "a.TXT", &text),
        ("", "a.text", &text),
        ("", "a.Json", &json),
        ("--format json", "a.level", &json),
    ] {
        generate(&format!("{flags} -o {file}"));
        assert_eq!(&fs::read_to_string(folder.path().join(file)).unwrap(), wanted, "{file}");
    }
    assert_eq!(generate("-o -"), text);
    #[cfg(unix)]
    assert_eq!(generate("-o /dev/stdout"), text);
}

/// The program itself is larger than a small map, so a small one counts from a map of one chunk.
#[test]
#[ignore = "takes minutes, and needs GNU time"]
fn sweep_an_export_takes_under_ten_times_its_file_in_memory() {
    let folder = tempfile::tempdir().unwrap();
    let measure = |line: String, file: &str| {
        let mut time = Command::new("time");
        time.args(["-f", "%M", env!("CARGO_BIN_EXE_leapgen"), "generate"]);
        time.args(line.split_whitespace()).arg("-o").arg(folder.path().join(file));
        let output = time.output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{line}: {errors}");
        let peak: f64 = errors.lines().last().unwrap().parse().unwrap();
        (peak * 1024.0 / 1e6, fs::metadata(folder.path().join(file)).unwrap().len() as f64 / 1e6)
    };
    let mut worst = 0.0_f64;
    for (name, preset, small, large) in [
        ("pathfirst", "endless", 4, 160),
        ("jumper", "default", 64, 1500),
        ("hopper", "default", 20, 5300),
        ("terrain", "default", 16, 630),
        ("terrain", "adventure", 16, 400),
    ] {
        let level = format!("{name} --config ../../assets/presets/{name}/{preset}.ron --chunks");
        for file in ["a.tmx", "a.tmj", "a.ldtk"] {
            let (program, _) = measure(format!("{level} 1"), file);
            // Two runs of the same line differ by half a megabyte.
            for (chunks, floor) in [(small, program + 0.5), (large, 0.0)] {
                let (peak, size) = measure(format!("{level} {chunks}"), file);
                let ratio = (peak - floor) / size;
                println!(
                    "{name} {preset} {chunks} {file}: ({peak:.1} - {floor:.1}) / {size:.2} MB = {ratio:.1}"
                );
                worst = worst.max(ratio);
            }
        }
    }
    assert!(worst < 10.0, "{worst}");
}
