//! Four games built on `bevy_leapgen`. docs/demo.md is the manual.

mod audio;
mod capture;
mod controls;
mod draw;
mod files;
mod game;
mod scene;
mod screens;
mod storage;
#[cfg(test)]
mod tests;
mod tuning;

use std::panic;
use std::path::PathBuf;

use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use clap::Parser;

use crate::game::Game;

/// Four games on generated levels, each proven finishable.
#[derive(Parser, Resource, Clone, Default)]
#[command(version)]
struct Args {
    /// Skip the title screen and play this game
    #[arg(long, value_name = "GENERATOR")]
    game: Option<Game>,
    /// The seed of each game that is started; random if left out
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Let the autopilot play
    #[arg(long)]
    autopilot: bool,
    /// Open the tuning panel
    #[arg(long, requires = "game")]
    tune: bool,
    /// Save the last frame as a PNG, and quit after --frames or else 60 frames
    #[arg(long, value_name = "FILE")]
    screenshot: Option<PathBuf>,
    /// Quit after this many frames, not counting those that wait for a level
    #[arg(long, value_name = "N")]
    frames: Option<u32>,
    /// Save every frame into this folder, as numbered PNGs
    #[arg(long, value_name = "FOLDER", requires = "frames")]
    film: Option<PathBuf>,
    /// Move the game on by 1/N seconds a frame, however long the frame takes
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(4..=1000))]
    fps: Option<u32>,
    /// The size of the window
    #[arg(long, value_name = "WxH", value_parser = parse_size, default_value = "1280x720")]
    size: UVec2,
    /// Keep scores and options here instead of in your data folder
    #[arg(long, value_name = "FOLDER")]
    data: Option<PathBuf>,
    /// Print the game's state on every frame, for scripts
    #[arg(long)]
    trace: bool,
    /// Wait for a line of standard input after each traced frame
    #[arg(long, requires = "trace")]
    lockstep: bool,
}

fn parse_size(text: &str) -> Result<UVec2, &'static str> {
    let side = |side: &str| side.parse().ok().filter(|side| (160..=8192).contains(side));
    let size = text
        .split_once('x')
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    size.ok_or("expected a width and a height from 160 to 8192, such as 1280x720")
}

/// The parts of a frame, in `Update`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    Input,
    Rules,
    Scene,
    Screens,
    Show,
}

/// Everything but the engine, the sound card and the tuning panels.
fn demo(app: &mut App) {
    app.configure_sets(
        Update,
        (Step::Input, Step::Rules, Step::Scene, Step::Screens, Step::Show).chain(),
    );
    app.add_message::<audio::Sound>();
    app.add_plugins((storage::plugin, draw::plugin, screens::plugin, game::plugin, scene::plugin));
}

fn main() -> AppExit {
    let mut args = Args::parse();
    let usual = directories::ProjectDirs::from("", "", "leapgen");
    args.data = args.data.or(usual.map(|folders| folders.data_dir().into()));
    let files = files::Files::new(args.data.as_deref());
    let mut app = App::new();
    add_engine(&mut app, args.size, &files);
    app.insert_resource(storage::Store::new(args.data.as_deref())).insert_resource(files);
    app.insert_resource(args).add_plugins((demo, audio::plugin, tuning::plugin, capture::plugin));
    app.run()
}

fn add_engine(app: &mut App, size: UVec2, files: &files::Files) {
    let file_path = files.home().map_or("assets".into(), |home| home.display().to_string());
    let window = Window {
        title: "Leapgen".into(),
        name: Some("leapgen".into()),
        resolution: size.into(),
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        .set(ImagePlugin::default_nearest())
        .set(AssetPlugin { file_path, watch_for_changes_override: Some(false), ..default() })
        .set(LogPlugin { level: Level::WARN, ..default() })
        // Otherwise the first frames are blank.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() });
    // Bevy panics where there is no display or no graphics driver.
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(|panic| {
        match panic.payload_as_str().and_then(|message| message.lines().next()).unwrap_or_default()
        {
            cause if cause.contains("event loop") => {
                eprintln!(
                    "leapgen_demo: no display to open a window on: check DISPLAY or WAYLAND_DISPLAY"
                );
            }
            cause => eprintln!("leapgen_demo: cannot start: {cause}"),
        }
        std::process::exit(1);
    }));
    app.add_plugins(plugins);
    panic::set_hook(usual_hook);
    app.insert_resource(ClearColor(draw::DARK));
}
