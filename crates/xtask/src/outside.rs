//! `cargo xtask outside`: the suite as a stranger meets it.

use std::fs;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::LIBRARIES;
use crate::display::{Running, virtual_display};
use crate::shell::{cargo, command, output, root, run, target};

pub(crate) fn run_all() -> Result<(), String> {
    let scratch = std::env::temp_dir().join(format!("leapgen-outside-{}", std::process::id()));
    fs::create_dir_all(&scratch).map_err(|error| format!("{}: {error}", scratch.display()))?;
    let git = format!("git = \"file://{}\"", root().display());
    let result = play_first_example(&scratch, "git", &git, "")
        .and_then(|()| unpack_packages(&scratch))
        .and_then(|patches| play_first_example(&scratch, "packaged", "version = \"*\"", &patches))
        .and_then(|()| install(&scratch));
    _ = fs::remove_dir_all(&scratch);
    result
}

fn read(path: &str) -> Result<String, String> {
    fs::read_to_string(root().join(path)).map_err(|error| format!("{path}: {error}"))
}

fn write(path: PathBuf, text: &str) -> Result<(), String> {
    let written =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, text));
    written.map_err(|error| format!("{}: {error}", path.display()))
}

/// The text after the first `from`, up to the next `to` or the end.
fn between<'a>(text: &'a str, from: &str, to: &str) -> Result<&'a str, String> {
    let (_, rest) = text.split_once(from).ok_or_else(|| format!("`{from}` was not found"))?;
    Ok(rest.split_once(to).map_or(rest, |(inside, _)| inside))
}

/// Builds the crates that would be published, and gives the lines that stand them in for the registry's.
fn unpack_packages(scratch: &Path) -> Result<String, String> {
    run(cargo("package --no-verify --allow-dirty")
        .args(LIBRARIES.iter().flat_map(|name| ["--package", name])))?;
    let mut patches = String::from("[patch.crates-io]\n");
    for name in LIBRARIES {
        let folder = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = target().join("package").join(format!("{folder}.crate"));
        // With `-m` the files are new, so cargo does not take an earlier build of them for fresh.
        output(command("tar", "-xzmf").arg(archive).current_dir(scratch))?;
        patches += &format!("{name} = {{ path = {:?} }}\n", scratch.join(folder));
    }
    Ok(patches)
}

/// Builds the README's first example in a new project, and looks at its window.
///
/// The project takes the demo's dependencies, lock file and profile, so that Bevy is not built again.
fn play_first_example(
    scratch: &Path,
    name: &str,
    source: &str,
    patches: &str,
) -> Result<(), String> {
    let (workspace, demo) = (read("Cargo.toml")?, read("crates/leapgen_demo/Cargo.toml")?);
    let relocate =
        |line: &str| match line.split_once("path = ").zip(line.split_once("version = \"")) {
            Some(((name, _), (_, rest))) => {
                format!("{name}{source}{}\n", rest.split_once('"').map_or("", |it| it.1))
            }
            None => format!("{line}\n"),
        };
    let shared: String = between(&workspace, "[workspace.dependencies]", "[workspace.lints")?
        .lines()
        .map(relocate)
        .collect();
    let manifest = format!(
        "[package]\nname = \"outside_{name}\"\nedition = \"2024\"\n[dependencies]{}\n[workspace.dependencies]{shared}[profile.dev]{}\n{patches}",
        between(&demo, "[dependencies]", "\n[")?,
        between(&workspace, "[profile.dev]", "\0")?,
    );
    let project = scratch.join(name);
    write(project.join("Cargo.toml"), &manifest)?;
    write(project.join("Cargo.lock"), &read("Cargo.lock")?)?;
    write(project.join("src/main.rs"), between(&read("README.md")?, "```rust,no_run\n", "```")?)?;
    run(cargo("build --target-dir").arg(target()).current_dir(&project))?;
    photograph(&mut command(target().join(format!("debug/outside_{name}")), ""), &project, name)
}

fn install(scratch: &Path) -> Result<(), String> {
    for package in ["leapgen_cli", "leapgen_demo"] {
        let line = format!("install --debug --locked --path crates/{package} --root");
        run(cargo(&line).arg(scratch).arg("--target-dir").arg(target()))?;
    }
    run(command(scratch.join("bin/leapgen"), "verify pathfirst --levels 3").current_dir(scratch))?;
    let mut demo = command(scratch.join("bin/leapgen_demo"), "");
    photograph(demo.env("XDG_DATA_HOME", scratch), scratch, "installed")
}

/// Runs a game under Xvfb until it shows a picture, and keeps that in the target folder.
fn photograph(game: &mut Command, folder: &Path, name: &str) -> Result<(), String> {
    let (_server, display) = virtual_display()?;
    let mut game = Running::start(
        game.current_dir(folder).env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY"),
    )?;
    let picture = target().join(format!("outside-{name}.png"));
    for _ in 0..60 {
        std::thread::sleep(Duration::from_secs(3));
        if let Ok(Some(status)) = game.0.try_wait() {
            return Err(format!("the {name} game ended early ({status})"));
        }
        output(command("import", "-window root -display").arg(&display).arg(&picture))?;
        let colors = output(command("identify", "-format %k").arg(&picture))?;
        if colors.trim().parse().is_ok_and(|colors: u32| colors > 5) {
            eprintln!("The {name} game runs: {}", picture.display());
            return Ok(());
        }
    }
    Err(format!("the {name} game's window stayed blank"))
}
