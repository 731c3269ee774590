//! `cargo xtask bench generation`: what a level costs, beside the release.
//!
//! Both are release builds. Each run is a new process with seeds of its own, and the two take turns.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Instant;

use crate::compat::RELEASE;
use crate::shell::{cargo, command, output, root, run, target};
use crate::stage;

const RUNS: u32 = 7;

/// A generator's preset, a character's, the chunks in a level, and the levels in a run.
type Case = (&'static str, &'static str, u32, u32);

/// Levels are as long as `leapgen generate` makes them.
const RELEASED: [Case; 4] = [
    ("pathfirst/default", "default", 1, 60),
    ("jumper/default", "default", 64, 12),
    ("terrain/default", "default", 16, 30),
    ("pathfirst/reference", "reference", 1, 300),
];
const ADVENTURES: [Case; 2] =
    [("pathfirst/adventure", "default", 1, 30), ("terrain/adventure", "default", 8, 20)];

/// What a new process of `time_levels` found. Times are in seconds.
struct Timing {
    first: f64,
    later: f64,
    replay: f64,
    hash: String,
}

/// The programs of one commit.
struct Build {
    source: PathBuf,
    programs: PathBuf,
}

pub(crate) fn run_all() -> Result<(), String> {
    let scratch = target().join("generation");
    let release = stage::commit(RELEASE, &scratch.join("source"))?;
    stage::add_timer(&release)?;
    let builds =
        [Build::new(release, scratch.join("release"))?, Build::new(root(), scratch.join("today"))?];

    println!("\nEach figure is the median of {RUNS} runs, with the least and the most.\n");
    println!("| | {RELEASE}, ms | now, ms | times as fast |\n| --- | --- | --- | --- |");
    for case in RELEASED {
        let runs = in_turns(&builds, |build, run| build.time(case, run))?;
        if runs.iter().any(|[old, new]| old.hash != new.hash) {
            return Err(format!("{} does not give the levels of {RELEASE}", case.0));
        }
        compare(case.0, &runs, |it| it.later);
        compare(&format!("{}, first level", case.0), &runs, |it| it.first);
    }
    let level = scratch.join("pit.txt");
    fs::write(&level, pit()).map_err(|error| error.to_string())?;
    compare("no to a pit of 30 tiles", &in_turns(&builds, |it, _| it.refuse(&level))?, |&it| it);
    println!("\nBoth gave the same levels.\n");

    println!("| | first level, ms | later levels, ms | ÷ one replay |\n| --- | --- | --- | --- |");
    for case in ADVENTURES {
        let runs = (0..RUNS).map(|run| builds[1].time(case, run));
        let runs = runs.collect::<Result<Vec<_>, _>>()?;
        let figures: [fn(&Timing) -> f64; 3] =
            [|it| it.first * 1e3, |it| it.later * 1e3, |it| it.later / it.replay];
        println!("| {} | {} |", case.0, figures.map(|it| spread(runs.iter().map(it))).join(" | "));
    }
    Ok(())
}

impl Build {
    /// The two share a target folder, so the programs are copied out of it.
    fn new(source: PathBuf, programs: PathBuf) -> Result<Self, String> {
        let mut build =
            cargo("build --release --package leapgen_cli --bin leapgen --example time_levels");
        run(build.current_dir(&source).env("CARGO_TARGET_DIR", target()))?;
        for program in ["leapgen", "examples/time_levels"] {
            let file = format!("{program}{}", std::env::consts::EXE_SUFFIX);
            stage::copy(&target().join("release"), &programs, &file)?;
        }
        Ok(Self { source, programs })
    }

    fn time(
        &self,
        (generator, character, chunks, levels): Case,
        run: u32,
    ) -> Result<Timing, String> {
        let line = format!("{generator} character/{character} {chunks} {} {levels}", run * levels);
        let mut timer = command(self.programs.join("examples/time_levels"), &line);
        let printed = output(timer.current_dir(&self.source))?;
        let words = Vec::from_iter(printed.split_whitespace());
        let seconds = Vec::from_iter(words.iter().take(3).filter_map(|it| it.parse().ok()));
        match (&seconds[..], words.get(3)) {
            (&[first, later, replay], Some(&hash)) => {
                Ok(Timing { first, later, replay, hash: hash.into() })
            }
            _ => Err(format!("time_levels printed `{printed}`")),
        }
    }

    /// The seconds on the wall clock until `leapgen check` has said no.
    fn refuse(&self, level: &Path) -> Result<f64, String> {
        let line = "check --set character.jump_height=4.5 --set character.run_speed=10";
        let (mut check, clock) = (command(self.programs.join("leapgen"), line), Instant::now());
        let ran = check.arg(level).stdin(Stdio::null()).output().map_err(|it| it.to_string())?;
        let said = String::from_utf8_lossy(&ran.stderr);
        match said.contains("ran out of options") {
            true => Ok(clock.elapsed().as_secs_f64()),
            false => Err(format!("`leapgen check` did not refuse the pit: {said}")),
        }
    }
}

/// For each run, what each build gave. They take turns at going first.
fn in_turns<T>(
    builds: &[Build; 2],
    measure: impl Fn(&Build, u32) -> Result<T, String>,
) -> Result<Vec<[T; 2]>, String> {
    let both = |run: u32| {
        let first = run as usize % 2;
        let mut pair = [measure(&builds[first], run)?, measure(&builds[1 - first], run)?];
        pair.rotate_left(first);
        Ok(pair)
    };
    (0..RUNS).map(both).collect()
}

fn compare<T>(name: &str, runs: &[[T; 2]], seconds: impl Fn(&T) -> f64) {
    let [old, new] = [0, 1].map(|build| spread(runs.iter().map(|it| seconds(&it[build]) * 1e3)));
    let ratio = spread(runs.iter().map(|[old, new]| seconds(old) / seconds(new)));
    println!("| {name} | {old} | {new} | {ratio} |");
}

fn spread(values: impl Iterator<Item = f64>) -> String {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    let (least, median, most) = (values[0], values[values.len() / 2], values[values.len() - 1]);
    let digits = [1.0, 30.0].iter().filter(|&&limit| median < limit).count();
    format!("{median:.digits$} ({least:.digits$} to {most:.digits$})")
}

/// A level of 14 rows in the manner of *Super Mario Bros.*, with the pit after column 120.
fn pit() -> String {
    const STRETCH: [&str; 9] = [
        "------------X---------------------------",
        "----------------------------------------",
        "----------------------------------------",
        "----------------------------------------",
        "------X---XXXXX-------------------XX----",
        "--------------------------XX------XX----",
        "-------------------XX-----XX------XX----",
        "-------------------XX-----XX------XX----",
        "XXXXXXXXXXXXXXXXXXXXXXXXXXXXXX--XXXXXXXX",
    ];
    let sky = "-".repeat(STRETCH[0].len());
    let rows = [sky.as_str(); 5].into_iter().chain(STRETCH);
    rows.map(|row| format!("{}{}{row}\n", row.repeat(3), "-".repeat(30))).collect()
}
