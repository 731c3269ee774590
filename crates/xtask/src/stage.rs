//! Copies of the workspace that share its target folder.

use std::fs;
use std::path::{Path, PathBuf};

use crate::shell::{command, output, root};

/// The workspace as it was at a commit, with today's versions of its dependencies.
pub(crate) fn commit(commit: &str, folder: &Path) -> Result<PathBuf, String> {
    let archive = folder.with_extension("tar");
    _ = fs::remove_dir_all(folder);
    fs::create_dir_all(folder).map_err(failed(folder))?;
    output(command("git", "archive").arg(commit).arg("--output").arg(&archive))
        .map_err(|error| format!("{error}A shallow clone needs `git fetch --unshallow`."))?;
    output(command("tar", "-xf").arg(&archive).current_dir(folder))?;
    copy(&root(), folder, "Cargo.lock")?;
    set_apart(folder, commit)
}

/// The workspace as it is on disk, but with the code of each example that `other` has.
pub(crate) fn with_examples_of(other: &Path, folder: &Path) -> Result<PathBuf, String> {
    _ = fs::remove_dir_all(folder);
    let files = output(&mut command("git", "ls-files -z --cached --others --exclude-standard"))?;
    for file in files.split('\0').filter(|file| root().join(file).is_file()) {
        copy(&root(), folder, file)?;
    }
    let crates = fs::read_dir(other.join("crates")).map_err(failed(other))?.flatten();
    let places = crates.map(|it| format!("crates/{}/examples", it.file_name().display()));
    for place in places.chain(["examples".into()]) {
        for entry in fs::read_dir(other.join(&place)).into_iter().flatten().flatten() {
            let name = entry.file_name().display().to_string();
            let file = format!("{place}/{name}");
            if name.ends_with(".rs") && !folder.join(&file).exists() {
                return Err(format!("the released example {file} is gone"));
            } else if name.ends_with(".rs") {
                copy(other, folder, &file)?;
            }
        }
    }
    set_apart(folder, "today")
}

/// Gives a stage of the release today's `time_levels` example.
pub(crate) fn add_timer(folder: &Path) -> Result<(), String> {
    for file in ["examples/time_levels.rs", "tests/cli/release/hash.rs"] {
        copy(&root(), folder, &format!("crates/leapgen_cli/{file}"))?;
    }
    let path = folder.join("crates/leapgen_cli/Cargo.toml");
    let manifest = fs::read_to_string(&path).map_err(failed(&path))?;
    let table = "[dev-dependencies]\n";
    let manifest = manifest.replacen(table, &format!("{table}cpu-time.workspace = true\n"), 1);
    fs::write(&path, manifest).map_err(failed(&path))
}

/// Gives the packages a version of their own, or cargo would take what it builds for the workspace's.
fn set_apart(folder: &Path, label: &str) -> Result<PathBuf, String> {
    let path = folder.join("Cargo.toml");
    let manifest = fs::read_to_string(&path).map_err(failed(&path))?;
    let version = manifest.lines().find(|line| line.starts_with("version = \""));
    let version = version.ok_or("Cargo.toml gives no version")?;
    let labelled = format!("{}+{label}\"", version.trim_end_matches('"'));
    fs::write(&path, manifest.replacen(version, &labelled, 1)).map_err(failed(&path))?;
    Ok(folder.into())
}

/// Keeps the file's time, so that cargo builds only what has changed.
pub(crate) fn copy(from: &Path, to: &Path, file: &str) -> Result<(), String> {
    let (from, to) = (from.join(file), to.join(file));
    let copied = to.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| {
        fs::copy(&from, &to)?;
        fs::File::options().write(true).open(&to)?.set_modified(from.metadata()?.modified()?)
    });
    copied.map_err(failed(&from))
}

fn failed(path: &Path) -> impl FnOnce(std::io::Error) -> String {
    move |error| format!("{}: {error}", path.display())
}
