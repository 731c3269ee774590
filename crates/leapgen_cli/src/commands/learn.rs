//! `leapgen learn`

use std::path::PathBuf;

use clap::{Args, value_parser};
use leapgen_core::{Chunk, Item, ItemKind};
use leapgen_io::{TextLevel, write_config};
use leapgen_terrain::Terrain;

use crate::failure::{Failure, Outcome};
use crate::output::{deliver, note};
use crate::settings::LegendArgs;

#[derive(Args)]
pub(crate) struct Learn {
    /// Example levels, with one character for each tile
    #[arg(value_name = "LEVEL.txt", required = true)]
    levels: Vec<PathBuf>,
    #[command(flatten)]
    legend: LegendArgs,
    /// How many columns each one depends on. Higher keeps closer to the examples
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = value_parser!(u8).range(1..=3))]
    order: u8,
    /// Where to write the terrain config [default: standard output]
    #[arg(short, long, value_name = "CONFIG.ron")]
    output: Option<PathBuf>,
}

impl Learn {
    pub(crate) fn run(self) -> Outcome {
        let levels = self.legend.read_all(&self.levels)?.into_iter();
        let (names, examples): (Vec<_>, Vec<_>) =
            levels.map(|(name, it)| (name, with_enemies(it))).unzip();
        let terrain = Terrain::learn(&examples, self.order.into()).map_err(|error| {
            let blamed = |(index, _): &(usize, _)| error.setting == format!("examples[{index}]");
            match names.iter().enumerate().find(blamed) {
                Some((_, name)) => Failure::BadInput(format!("{name}: {}", error.cause)),
                None => error.into(),
            }
        })?;
        deliver(self.output.as_deref(), write_config(&terrain))?;
        let columns: i32 = examples.iter().map(|example| example.tiles.size().x).sum();
        let (pieces, order) = (terrain.pieces.len(), self.order);
        note(format_args!("learned {pieces} pieces of order {order} from {columns} columns"));
        Ok(())
    }
}

fn with_enemies(TextLevel { mut chunk, ignored_enemies, .. }: TextLevel) -> Chunk {
    chunk
        .items
        .extend(ignored_enemies.into_iter().map(|cell| Item::standing(ItemKind::Enemy, cell)));
    chunk
}
