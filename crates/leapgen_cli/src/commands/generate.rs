//! `leapgen generate`

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, value_parser};
use leapgen_core::Error;
use leapgen_io::{
    Export, PictureOptions, draw_level, export_ldtk, export_tiled, export_tmx, limits,
    write_atomically, write_level, write_png, write_text_level,
};

use crate::failure::{Failure, Outcome};
use crate::output::{by_ending, deliver, note, warn};
use crate::settings::LevelArgs;

#[derive(Args)]
pub(crate) struct Generate {
    #[command(flatten)]
    level: LevelArgs,
    /// What to write [default: by the ending of FILE, and text without one]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Pixels along a tile [default: 16, or fewer for a huge level]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=256), help_heading = "PNG")]
    scale: Option<u32>,
    /// Leaves out the route
    #[arg(long, help_heading = "PNG")]
    no_route: bool,
    /// Keeps a long level in one piece, instead of cutting it into strips
    #[arg(long, help_heading = "PNG")]
    no_fold: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// One character for each tile
    Text,
    /// The whole level, with its settings and tape
    Json,
    /// A picture
    Png,
    /// A map for Tiled, with two tileset pictures beside it
    Tmx,
    /// The same map in Tiled's JSON
    Tmj,
    /// A project for LDtk, with two tileset pictures beside it
    Ldtk,
}

const ENDINGS: [(&str, Format); 7] = [
    ("txt", Format::Text),
    ("text", Format::Text),
    ("json", Format::Json),
    ("png", Format::Png),
    ("tmx", Format::Tmx),
    ("tmj", Format::Tmj),
    ("ldtk", Format::Ldtk),
];

impl Generate {
    pub(crate) fn run(self) -> Outcome {
        let output = self.output.as_deref();
        let format = match self.format {
            Some(format) => format,
            None => {
                by_ending(output, &ENDINGS, ", or name one with --format")?.unwrap_or(Format::Text)
            }
        };
        if format == Format::Png && output.is_none() && io::stdout().is_terminal() {
            return Err(Failure::BadInput("a PNG would garble the terminal; add -o FILE".into()));
        }
        let mut options = PictureOptions::default();
        (options.scale, options.route, options.fold) = (self.scale, !self.no_route, !self.no_fold);
        let level = self.level.plan()?.level(|size| {
            let (most, whole) = match format {
                Format::Text | Format::Json => return Ok(()),
                Format::Png => (limits::CELLS, "a picture"),
                Format::Tmx | Format::Tmj | Format::Ldtk => (limits::EXPORT_CELLS, "a map"),
            };
            if size.element_product() > most as f64 {
                let cause = format!("{whole} may have {most} cells; ask for fewer chunks");
                return Err(Error::invalid("chunks", cause));
            }
            if format == Format::Png { options.check(size) } else { Ok(()) }
        })?;
        warn(&level.warnings().list());
        if !level.is_proven() {
            note("note: this level is raw and unproven: it may be impossible to finish");
        }
        match format {
            Format::Text => deliver(output, write_text_level(&level)),
            Format::Json => deliver_json(output, write_level(&level)),
            Format::Tmx => deliver_map(output, |stem| export_tmx(&level, stem)),
            Format::Tmj => deliver_map(output, |stem| export_tiled(&level, stem)),
            Format::Ldtk => deliver_map(output, |stem| export_ldtk(&level, stem)),
            Format::Png => deliver(output, write_png(&draw_level(&level, options)?)),
        }
    }
}

fn deliver_json(output: Option<&Path>, json: String) -> Outcome {
    if json.len() > limits::LEVEL_BYTES {
        let most = limits::LEVEL_BYTES >> 20;
        note(format_args!("note: a level JSON of over {most} MiB cannot be read back"));
    }
    deliver(output, json)
}

fn deliver_map(output: Option<&Path>, export: impl Fn(&str) -> Result<Export, Error>) -> Outcome {
    let is_plain_file =
        |path: &&Path| *path != Path::new("-") && (path.is_file() || !path.exists());
    let Some(path) = output.filter(is_plain_file) else {
        note("note: the map's tileset pictures are written only with -o FILE");
        return deliver(output, export("level")?.map);
    };
    let export = export(&path.file_stem().unwrap_or_default().to_string_lossy())?;
    for (name, bytes) in &export.pictures {
        write_atomically(path.with_file_name(name), bytes)?;
    }
    deliver(output, export.map)
}
