//! Finding and installing what a new machine lacks.

use std::fs;

use crate::shell::{cargo, command, on_path, output, run};

/// Each purpose needs all that the ones before it do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Purpose {
    Build,
    Play,
    Test,
}

enum Probe {
    Program(&'static str),
    /// A library's development files, by their pkg-config name.
    Headers(&'static str),
    /// A library that is loaded at run time.
    Library(&'static str),
    /// A Vulkan driver whose manifest's name holds this.
    Driver(&'static str),
}

/// What Linux needs, and the Debian package of each.
const NEEDS: &[(Purpose, Probe, &str)] = &[
    (Purpose::Build, Probe::Program("pkg-config"), "pkg-config"),
    (Purpose::Build, Probe::Headers("alsa"), "libasound2-dev"),
    (Purpose::Build, Probe::Headers("libudev"), "libudev-dev"),
    (Purpose::Build, Probe::Headers("wayland-client"), "libwayland-dev"),
    (Purpose::Build, Probe::Headers("xkbcommon"), "libxkbcommon-dev"),
    (Purpose::Play, Probe::Library("libxkbcommon-x11.so.0"), "libxkbcommon-x11-0"),
    (Purpose::Play, Probe::Library("libX11-xcb.so.1"), "libx11-xcb1"),
    (Purpose::Play, Probe::Library("libXcursor.so.1"), "libxcursor1"),
    (Purpose::Play, Probe::Library("libXi.so.6"), "libxi6"),
    (Purpose::Play, Probe::Library("libXrandr.so.2"), "libxrandr2"),
    (Purpose::Play, Probe::Library("libvulkan.so.1"), "libvulkan1"),
    (Purpose::Play, Probe::Driver(".json"), "mesa-vulkan-drivers"),
    (Purpose::Test, Probe::Driver("lvp"), "mesa-vulkan-drivers"),
    (Purpose::Test, Probe::Program("Xvfb"), "xvfb"),
    (Purpose::Test, Probe::Program("xdotool"), "xdotool"),
    (Purpose::Test, Probe::Program("import"), "imagemagick"),
];

impl Probe {
    fn is_there(&self) -> bool {
        match self {
            Self::Program(name) => on_path(name),
            Self::Headers(name) => output(command("pkg-config", "--exists").arg(name)).is_ok(),
            Self::Library(name) => {
                let mut lists = ["ldconfig", "/sbin/ldconfig"]
                    .into_iter()
                    .map(|it| output(&mut command(it, "-p")));
                // Where there is no list to ask, the program itself will say what it lacks.
                lists.find_map(Result::ok).is_none_or(|list| list.contains(name))
            }
            Self::Driver(part) => {
                ["/usr/share", "/usr/local/share", "/etc", "/run/opengl-driver/share"]
                    .into_iter()
                    .flat_map(|folder| fs::read_dir(format!("{folder}/vulkan/icd.d")))
                    .flatten()
                    .any(|entry| {
                        entry.is_ok_and(|it| it.file_name().to_string_lossy().contains(part))
                    })
            }
        }
    }

    fn describe(&self) -> String {
        match self {
            Self::Program(name) => format!("the program {name}"),
            Self::Headers(name) => format!("the development files of {name}"),
            Self::Library(name) => format!("the library {name}"),
            Self::Driver("lvp") => "Mesa's software Vulkan driver, lavapipe".into(),
            Self::Driver(_) => "a Vulkan driver".into(),
        }
    }
}

/// Installs what is missing where there is apt, and elsewhere says what to install.
pub(crate) fn ensure(purpose: Purpose) -> Result<(), String> {
    if purpose == Purpose::Test {
        for (tool, component) in [("fmt", "rustfmt"), ("clippy", "clippy")] {
            if output(cargo(tool).arg("--version")).is_err() {
                run(command("rustup", "component add").arg(component))?;
            }
        }
    }
    let needs = NEEDS.iter().filter(|need| cfg!(target_os = "linux") && need.0 <= purpose);
    let missing: Vec<_> = needs.filter(|need| !need.1.is_there()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    eprintln!("This machine lacks:");
    for (_, probe, package) in &missing {
        eprintln!("  {} (Debian: {package})", probe.describe());
    }
    if !on_path("apt-get") {
        return Err("install these with your package manager, and run the command again".into());
    }
    let is_root = output(&mut command("id", "-u")).is_ok_and(|id| id.trim() == "0");
    let apt = |arguments: &str| {
        let line = format!("DEBIAN_FRONTEND=noninteractive apt-get {arguments}");
        if is_root { command("env", &line) } else { command("sudo", &format!("env {line}")) }
    };
    // One stale source of packages fails the update, but need not fail the install.
    if let Err(error) = run(&mut apt("update")) {
        eprintln!("warning: {error}");
    }
    run(apt("install --yes --no-install-recommends").args(missing.iter().map(|need| need.2)))
}
