//! The project's own commands. It has no dependencies, so that it builds before any set-up.

mod checks;
mod compat;
mod display;
mod generation;
mod loaders;
mod outside;
mod pictures;
mod setup;
mod shell;
mod stage;

use std::process::ExitCode;

use setup::Purpose;
use shell::{cargo, run};

const LIBRARIES: [&str; 9] = [
    "leapgen_core",
    "leapgen_motion",
    "leapgen_pathfirst",
    "leapgen_jumper",
    "leapgen_hopper",
    "leapgen_terrain",
    "leapgen_io",
    "bevy_leapgen",
    "bevy_leapgen_egui",
];

const USAGE: &str = "\
cargo xtask play [FLAGS]      set up, build and run the demo
cargo xtask test              set up, then run every check and test
cargo xtask compat            check the public API and the examples against the release
cargo xtask bench [SECTION]   measure what streaming costs a frame, and what a level costs
cargo xtask sweep [FILTER]    run the long sweeps, which take an hour or more in all
cargo xtask outside           use the crates from a new project, and install both programs
cargo xtask loaders           load the exports in bevy_ecs_ldtk and bevy_ecs_tiled; builds a second Bevy
cargo xtask pictures          make the README's screenshots and animation";

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let Some((task, rest)) = words.split_first() else { return usage() };
    let result = match task.as_str() {
        _ if std::env::var_os(compat::AS_RUSTDOC).is_some() => compat::rustdoc(&words),
        "play" => setup::ensure(Purpose::Play)
            .and_then(|()| run(cargo("run --package leapgen_demo --").args(rest))),
        "test" => setup::ensure(Purpose::Test).and_then(|()| checks::run_all()),
        "compat" => setup::ensure(Purpose::Build).and_then(|()| compat::run_all()),
        "bench" => bench(rest),
        "sweep" => setup::ensure(Purpose::Build).and_then(|()| {
            let filter = rest.first().map_or("sweep_", String::as_str);
            run(cargo("test --workspace --tests -- --ignored --nocapture").arg(filter))
        }),
        "outside" => setup::ensure(Purpose::Test).and_then(|()| outside::run_all()),
        "loaders" => loaders::run_all(),
        "pictures" => setup::ensure(Purpose::Test).and_then(|()| pictures::run()),
        _ => return usage(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Runs the sections that are named, or with none all of them.
fn bench(sections: &[String]) -> Result<(), String> {
    let of_frames = Vec::from_iter(sections.iter().filter(|it| *it != "generation"));
    if sections.is_empty() || !of_frames.is_empty() {
        setup::ensure(Purpose::Build)?;
        // With every package selected, Bevy has the features that it was already built with.
        run(cargo("bench --workspace --profile dev --bench streaming --bench own_players --")
            .args(&of_frames))?;
    }
    if sections.is_empty() || of_frames.len() < sections.len() {
        generation::run_all()?;
    }
    Ok(())
}

fn usage() -> ExitCode {
    eprintln!("{USAGE}");
    ExitCode::from(2)
}
