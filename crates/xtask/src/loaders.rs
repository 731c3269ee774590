//! `cargo xtask loaders`: the exports as a Bevy game meets them.
//!
//! The loaders need a Bevy with other features, so they have a project of their own.

use std::fs;

use crate::shell::{cargo, command, output, run, target};

pub(crate) fn run_all() -> Result<(), String> {
    run(&mut cargo("build --package leapgen_cli"))?;
    let (build, mut names) = (target().join("loaders"), Vec::new());
    let maps = build.join("maps");
    _ = fs::remove_dir_all(&maps);
    for generator in ["pathfirst", "jumper", "hopper", "terrain"] {
        for preset in ["default", "adventure"] {
            let name = format!("{generator}-{preset}");
            let line =
                format!("generate {generator} --config assets/presets/{generator}/{preset}.ron -o");
            for ending in ["json", "ldtk", "tmx"] {
                let file = maps.join(&name).with_extension(ending);
                output(command(target().join("debug/leapgen"), &line).arg(file))?;
            }
            names.push(name);
        }
    }
    let mut loaders = cargo("run --locked --manifest-path crates/xtask/loaders/Cargo.toml");
    run(loaders.arg("--target-dir").arg(build).arg("--").arg(maps).args(names))
}
