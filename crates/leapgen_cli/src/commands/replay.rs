//! `leapgen replay`

use std::path::PathBuf;

use clap::Args;
use leapgen_io::read_level;
use leapgen_motion::AnyCharacter;

use crate::failure::Outcome;
use crate::generators;
use crate::output::say;
use crate::settings::load;

#[derive(Args)]
pub(crate) struct Replay {
    /// A level from `leapgen generate --format json`, edited or not
    #[arg(value_name = "LEVEL.json")]
    level: PathBuf,
}

impl Replay {
    pub(crate) fn run(self) -> Outcome {
        let (generators, character) = (generators::all(), AnyCharacter::default());
        let level =
            load(&self.level, |file, bytes| read_level(file, bytes, &generators, &character))?;
        let ticks = level.tape().count();
        let seconds = ticks as f64 / f64::from(level.recipe.controller().tick_rate());
        say(format_args!("finished in {ticks} ticks ({seconds:.1} s)"))
    }
}
