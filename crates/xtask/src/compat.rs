//! `cargo xtask compat`: today's crates against the release's API and examples.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::LIBRARIES;
use crate::shell::{cargo, command, output, run, target};
use crate::stage;

pub(crate) const RELEASE: &str = "4bfd434";

/// Each with a version that reads the JSON of the project's Rust.
const TOOLS: [(&str, &str); 2] =
    [("cargo-semver-checks", "0.51.0"), ("cargo-public-api", "0.52.0")];

/// Set when cargo runs this program in place of rustdoc.
pub(crate) const AS_RUSTDOC: &str = "LEAPGEN_XTASK_AS_RUSTDOC";

pub(crate) fn run_all() -> Result<(), String> {
    let scratch = target().join("compat");
    TOOLS.into_iter().try_for_each(|(name, version)| install(&scratch, name, version))?;
    let release = stage::commit(RELEASE, &scratch.join("release"))?;
    let today = stage::with_examples_of(&release, &scratch.join("today"))?;
    let tool = |name: &str, flags: &str| command(scratch.join("bin").join(name), flags);
    let mut broken = Vec::new();

    // The lints know what an addition breaks, such as a field or a trait's method.
    describe([&release, &today], "--document-private-items --document-hidden-items")?;
    for name in LIBRARIES {
        let mut lints = tool("cargo-semver-checks", "semver-checks --release-type minor");
        lints.arg("--baseline-rustdoc").arg(json(&release, name));
        broken.extend(
            run(lints.arg("--current-rustdoc").arg(json(&today, name))).map_err(|_| name).err(),
        );
    }
    // They do not compare types, nor what is re-exported from another crate.
    describe([&release, &today], "")?;
    for name in LIBRARIES {
        let list = |folder| {
            let flags = "--omit blanket-impls,auto-trait-impls --color never --rustdoc-json";
            output(tool("cargo-public-api", flags).arg(json(folder, name)))
                .map(|it| spelled_alike(&it))
        };
        let (old, new) = (list(&release)?, list(&today)?);
        let gone = Vec::from_iter(old.lines().filter(|old| !new.lines().any(|new| new == *old)));
        eprintln!(
            "{name}: {} of {} public items are gone or changed",
            gone.len(),
            old.lines().count()
        );
        gone.iter().for_each(|item| eprintln!("  {item}"));
        broken.extend((!gone.is_empty() && !broken.contains(&name)).then_some(name));
    }
    if !broken.is_empty() {
        return Err(format!("the API of {RELEASE} is broken in {}", broken.join(", ")));
    }
    run(&mut in_stage(&today, "check --workspace --examples"))?;
    println!("The API and the examples of {RELEASE} hold");
    Ok(())
}

/// In `impl<S> Trait for S`, rustdoc names the one type `Self` or `S`, by what else the crate holds.
fn spelled_alike(items: &str) -> String {
    let line =
        |it: &str| if it.starts_with("pub fn S::") { it.replace("Self", "S") } else { it.into() };
    items.lines().map(|it| line(it) + "\n").collect()
}

/// rustdoc writes JSON only with `RUSTC_BOOTSTRAP`. If cargo had that too, it would build Bevy again.
pub(crate) fn rustdoc(arguments: &[String]) -> Result<(), String> {
    output(Command::new("rustdoc").args(arguments).env("RUSTC_BOOTSTRAP", "1"))
        .map(|it| print!("{it}"))
}

fn install(scratch: &Path, name: &str, version: &str) -> Result<(), String> {
    let line = format!(
        "install {name} --version {version} --locked --debug --config profile.dev.debug=false --root"
    );
    run(cargo(&line).arg(scratch).env("CARGO_TARGET_DIR", scratch.join("tools")))
}

/// With the whole workspace selected, a stage shares the Bevy that is already built.
fn in_stage(stage: &Path, arguments: &str) -> Command {
    let mut cargo = cargo(arguments);
    cargo.current_dir(stage).env("CARGO_TARGET_DIR", target());
    cargo
}

fn json(folder: &Path, library: &str) -> PathBuf {
    folder.join(format!("{library}.json"))
}

/// Has rustdoc describe the libraries of each stage, as JSON in the stage's folder.
fn describe(stages: [&Path; 2], flags: &str) -> Result<(), String> {
    let this = env::current_exe().map_err(|error| error.to_string())?;
    // A flag that is new each time keeps cargo from taking the other stage's files for fresh.
    let id = std::process::id();
    let flags =
        format!("-Zunstable-options --output-format json --cap-lints allow --cfg run_{id} {flags}");
    for stage in stages {
        let mut doc = in_stage(stage, "doc --workspace --no-deps --lib --quiet");
        run(doc.env("RUSTDOC", &this).env(AS_RUSTDOC, "1").env("RUSTDOCFLAGS", &flags))?;
        for name in LIBRARIES {
            let made = json(&target().join("doc"), name);
            fs::rename(&made, json(stage, name))
                .map_err(|it| format!("{}: {it}", made.display()))?;
        }
    }
    Ok(())
}
