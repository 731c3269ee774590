//! `cargo xtask pictures`: the README's screenshots and animation, from the real demo.

use std::fs;
use std::path::Path;

use crate::display::virtual_display;
use crate::shell::{self, cargo, command, root, target};

/// Each picture's name, the demo's flags, and the frame to keep at ten frames a second.
const STILLS: [(&str, &str, u32); 5] = [
    ("title", "--seed 7", 22),
    ("pathfirst", "--game pathfirst --seed 7", 330),
    ("jumper", "--game jumper --seed 7", 420),
    ("hopper", "--game hopper --seed 7", 412),
    ("terrain", "--game terrain --seed 3", 120),
];

/// The demo's flags for each part of the animation, and its first and last frame.
const CLIPS: [(&str, u32, u32); 4] = [
    ("--game pathfirst --seed 7", 640, 700),
    ("--game jumper --seed 7", 820, 870),
    ("--game hopper --seed 7", 790, 835),
    ("--game terrain --seed 3", 210, 270),
];
const CLIP_FPS: u32 = 20;
const MOST_GIF_BYTES: u64 = 3_000_000;

pub(crate) fn run() -> Result<(), String> {
    shell::run(&mut cargo("build --package leapgen_demo"))?;
    let (images, scratch) = (root().join("docs/images"), target().join("pictures"));
    let (_server, display) = virtual_display()?;
    // Each run gets a new data folder, so that no saved score or option shows.
    let demo = |flags: &str, folder: &Path| {
        let mut demo = command(target().join("debug/leapgen_demo"), flags);
        demo.arg("--autopilot").arg("--data").arg(folder).env("DISPLAY", &display);
        demo.env("WINIT_X11_SCALE_FACTOR", "1").env_remove("WAYLAND_DISPLAY");
        demo
    };
    _ = fs::remove_dir_all(&scratch);

    for (name, flags, frame) in STILLS {
        let (folder, kept) = (scratch.join(name), images.join(format!("demo-{name}.png")));
        let mut demo = demo(&format!("{flags} --fps 10 --frames {frame}"), &folder);
        shell::run(demo.arg("--screenshot").arg(&kept))?;
        shell::run(
            command("convert", "").arg(&kept).args(["-strip", "-quality", "90"]).arg(&kept),
        )?;
    }

    let mut convert = command("convert", &format!("-loop 0 -delay 1x{CLIP_FPS}"));
    for (index, (flags, first, last)) in CLIPS.into_iter().enumerate() {
        let folder = scratch.join(index.to_string());
        // At this size an art pixel is one pixel, which keeps the file small.
        let flags = format!("{flags} --size 426x240 --fps {CLIP_FPS} --frames {last}");
        shell::run(demo(&flags, &folder).arg("--film").arg(&folder))?;
        convert.args((first..=last).map(|frame| folder.join(format!("{frame:05}.png"))));
    }
    let gif = images.join("demo.gif");
    shell::output(convert.args(["+dither", "-layers", "Optimize"]).arg(&gif))?;
    match fs::metadata(&gif).map_err(|error| format!("{}: {error}", gif.display()))?.len() {
        ..=MOST_GIF_BYTES => Ok(()),
        bytes => Err(format!("{} has {bytes} bytes: shorten the clips", gif.display())),
    }
}
