//! `leapgen learn`

use std::path::PathBuf;

use clap::{Args, value_parser};
use leapgen_core::{Chunk, Item, ItemKind};
use leapgen_io::{TextLevel, write_config};
use leapgen_terrain::Terrain;

use crate::failure::{Failure, Outcome};
use crate::output::{deliver, note, warn};
use crate::settings::LegendArgs;
use crate::towers;

#[derive(Args)]
pub(crate) struct Learn {
    /// Example levels, as `check` takes them
    #[arg(value_name = "LEVEL", required = true)]
    levels: Vec<PathBuf>,
    #[command(flatten)]
    legend: LegendArgs,
    /// How many columns each one depends on. Higher keeps closer to the examples
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = value_parser!(u8).range(1..=3))]
    order: u8,
    /// Where to write the config: for terrain, or from tall levels for pathfirst [default: standard output]
    #[arg(short, long, value_name = "CONFIG.ron")]
    output: Option<PathBuf>,
}

impl Learn {
    pub(crate) fn run(self) -> Outcome {
        let all = self.legend.read_all(&self.levels)?.into_iter();
        let (tall, wide): (Vec<_>, Vec<_>) = all.partition(|it| towers::is_tall(&it.1));
        if wide.is_empty() {
            return self.learn_towers(tall.into_iter().map(|it| it.1).collect());
        }
        let advice = "it is tall, so learn it apart from the wide ones";
        warn(&Vec::from_iter(tall.iter().map(|it| format!("{} is left out: {advice}", it.0))));
        let (names, examples): (Vec<_>, Vec<_>) =
            wide.into_iter().map(|(name, it)| (name, with_enemies(it))).unzip();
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

    fn learn_towers(&self, examples: Vec<TextLevel>) -> Outcome {
        let (tower, ledges) = towers::learn(&examples).ok_or_else(|| {
            let file = self.levels[0].display();
            Failure::BadInput(format!("{file}: a tall level needs ledges at two heights or more"))
        })?;
        deliver(self.output.as_deref(), write_config(&tower))?;
        note(format_args!(
            "learned a tower of {} by {} from the length and spacing of {ledges} ledges; terrain \
             only runs across, so this config is for `leapgen generate pathfirst`",
            tower.width, tower.height
        ));
        Ok(())
    }
}

fn with_enemies(TextLevel { mut chunk, ignored_enemies, .. }: TextLevel) -> Chunk {
    chunk
        .items
        .extend(ignored_enemies.into_iter().map(|cell| Item::standing(ItemKind::Enemy, cell)));
    chunk
}
