//! `leapgen config`

use std::path::PathBuf;

use clap::Args;
use clap::builder::PossibleValuesParser;
use leapgen_io::{write_config, write_tuning};
use leapgen_motion::Recipe;

use crate::failure::{Failure, Outcome};
use crate::generators;
use crate::output::deliver;
use crate::settings::SettingsArgs;

#[derive(Args)]
pub(crate) struct Config {
    /// A generator, or the character
    #[arg(value_parser = PossibleValuesParser::new(generators::names().chain(["character"])), ignore_case = true)]
    name: String,
    #[command(flatten)]
    settings: SettingsArgs,
    /// Prints a tuning: the generator's config, the character and the seed in one file
    #[arg(long)]
    tuning: bool,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Config {
    pub(crate) fn run(self) -> Outcome {
        let text = match generators::named(&self.name) {
            Some(generator) => {
                let tuning = self.settings.tuning(&generator)?;
                Recipe::new(tuning.generator.clone(), tuning.character.clone())
                    .map_err(|error| self.settings.blame(error))?;
                if self.tuning { write_tuning(&tuning) } else { write_config(&tuning.generator) }
            }
            None if self.tuning || self.settings.config.is_some() => {
                let cause = "--tuning and --config need a generator; a character's file goes in --character";
                return Err(Failure::BadInput(cause.into()));
            }
            None => write_config(&self.settings.changes.character()?),
        };
        deliver(self.output.as_deref(), text)
    }
}
