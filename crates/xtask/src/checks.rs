//! `cargo xtask test`: everything that must pass before a change lands.

use crate::shell::{cargo, output, run, run_reading};

pub(crate) fn run_all() -> Result<(), String> {
    run(&mut cargo("fmt --all --check"))?;
    // Clippy also runs the compiler's type check, here on examples and benchmarks too.
    run(&mut cargo("clippy --locked --workspace --all-targets -- -D warnings"))?;
    run(cargo("doc --locked --workspace --no-deps --lib").env("RUSTDOCFLAGS", "-D warnings"))?;
    features()?;
    let mut passed = tests("--tests")? + tests("--doc")?;
    if std::env::var_os("LEAPGEN_VGLC").is_some() {
        passed += tests("--tests -- --ignored vglc --skip sweep_")?;
    }
    println!("{passed} passed, 0 failed");
    Ok(())
}

/// Runs some of the workspace's tests, and gives their number if all pass.
fn tests(selection: &str) -> Result<u32, String> {
    let mut passed = 0;
    run_reading(&mut cargo(&format!("test --locked --workspace {selection}")), |line| {
        let count = line.strip_prefix("test result: ok. ").and_then(|rest| rest.split_once(' '));
        passed += count.and_then(|(count, _)| count.parse().ok()).unwrap_or(0);
    })?;
    Ok(passed)
}

/// A game can take one generator alone, and gets nothing that it did not ask for.
fn features() -> Result<(), String> {
    const LIBRARY: &str = "--locked --package bevy_leapgen --no-default-features --features";
    let generators = ["pathfirst", "jumper", "hopper", "terrain"];
    for features in generators.into_iter().chain(["pathfirst,rapier", "pathfirst,avian"]) {
        run(&mut cargo(&format!("clippy {LIBRARY} {features} -- -D warnings")))?;
        let tree = output(&mut cargo(&format!(
            "tree {LIBRARY} {features} --edges normal,build --prefix none"
        )))?;
        let others = generators
            .iter()
            .filter(|name| !features.contains(*name))
            .map(|name| format!("leapgen_{name}"));
        // Whatever needs a system package finds it through pkg-config.
        let engines = [("avian", "avian2d"), ("rapier", "bevy_rapier2d")].into_iter();
        let engines = engines.filter(|it| !features.contains(it.0)).map(|it| it.1);
        let unwanted = ["egui", "leafwing", "pkg-config"]
            .into_iter()
            .chain(engines)
            .map(String::from)
            .chain(others);
        if let Some(found) = unwanted.into_iter().find(|name| tree.contains(name)) {
            return Err(format!("bevy_leapgen with only `{features}` depends on {found}"));
        }
    }
    let usual = "tree --locked --package bevy_leapgen --edges normal,build --prefix none";
    if output(&mut cargo(usual))?.contains("avian") {
        return Err("bevy_leapgen depends on avian without that feature".into());
    }
    let tree = output(&mut cargo("tree --locked --package leapgen_cli --prefix none"))?;
    match tree.lines().find(|line| line.starts_with("bevy")) {
        Some(found) => Err(format!("the leapgen command depends on {found}")),
        None => Ok(()),
    }
}
