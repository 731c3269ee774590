//! `leapgen sample`

use std::io::{self, BufWriter, Write};

use clap::Subcommand;
use leapgen_core::distributions::TruncatedNormal;
use leapgen_core::rand::RngExt;
use leapgen_core::seeded;

use crate::failure::{Failure, Outcome};

#[derive(Subcommand)]
pub(crate) enum Sample {
    /// A Gaussian cut to an interval, one number to a line
    Truncated {
        /// The mean before the cut
        #[arg(long, value_name = "M", allow_hyphen_values = true)]
        mean: f64,
        /// The standard deviation before the cut
        #[arg(long, value_name = "S", allow_hyphen_values = true)]
        sigma: f64,
        /// The lower bound, or -inf
        #[arg(long, value_name = "A", allow_hyphen_values = true)]
        min: f64,
        /// The upper bound, or inf
        #[arg(long, value_name = "B", allow_hyphen_values = true)]
        max: f64,
        /// How many numbers
        #[arg(long, value_name = "N")]
        count: u64,
        /// The seed
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
}

impl Sample {
    pub(crate) fn run(self) -> Outcome {
        let Self::Truncated { mean, sigma, min, max, count, seed } = self;
        let bell = TruncatedNormal::new(mean, sigma, min, max)
            .map_err(|error| Failure::BadInput(error.to_string()))?;
        let (mut rng, mut out) = (seeded(seed, "sample"), BufWriter::new(io::stdout().lock()));
        (0..count).try_for_each(|_| writeln!(out, "{}", rng.sample(bell)))?;
        Ok(out.flush()?)
    }
}
