//! `leapgen verify`

use std::time::{Duration, Instant};

use clap::Args;
use leapgen_core::{Error, ErrorKind};
use leapgen_motion::simulated_ticks;
use serde_json::json;

use crate::batch::BatchArgs;
use crate::failure::{Failure, Outcome};
use crate::output::{note, say};
use crate::settings::{LevelArgs, Plan};

/// How many failures are spelled out.
const SHOWN: usize = 10;

#[derive(Args)]
pub(crate) struct Verify {
    #[command(flatten)]
    level: LevelArgs,
    #[command(flatten)]
    batch: BatchArgs,
    /// Prints the totals as JSON
    #[arg(long)]
    json: bool,
}

/// How one seed went.
#[derive(Default)]
struct Trial {
    seed: u64,
    generated: bool,
    fault: Option<String>,
    simulated_ticks: u64,
    tape_ticks: u64,
    generating: Duration,
    replaying: Duration,
}

impl Verify {
    pub(crate) fn run(self) -> Outcome {
        let plan = self.level.plan()?;
        let trials = self.batch.run(plan.seed, |seed| try_seed(&plan, seed))?;
        let faults: Vec<_> =
            trials.iter().filter_map(|it| Some((it.seed, it.fault.as_ref()?))).collect();
        for (seed, fault) in faults.iter().take(SHOWN) {
            note(format_args!("seed {seed}: {fault}"));
        }

        let total = |part: fn(&Trial) -> u64| trials.iter().map(part).sum::<u64>();
        let ms = |part: fn(&Trial) -> Duration| {
            trials.iter().map(part).sum::<Duration>().as_micros() as f64 / 1e3
        };
        let (levels, generated) = (trials.len(), total(|it| it.generated.into()));
        let finished = levels - faults.len();
        let (simulated, tape) = (total(|it| it.simulated_ticks), total(|it| it.tape_ticks));
        let (generate_ms, replay_ms) = (ms(|it| it.generating), ms(|it| it.replaying));
        let printed = if self.json {
            say(json!({
                "levels": levels,
                "generated": generated,
                "finished": finished,
                "simulated_ticks": simulated,
                "tape_ticks": tape,
                "generate_ms": generate_ms,
                "replay_ms": replay_ms,
                "failed_seeds": Vec::from_iter(faults.iter().map(|fault| fault.0)),
            }))
        } else {
            let times =
                |ratio: f64| if tape == 0 { String::new() } else { format!(" ({ratio:.2}×)") };
            say(format_args!(
                "{levels} levels: {generated} generated, {finished} finished\n\
                 ticks: {simulated} simulated for {tape} of tape{}\n\
                 time: {generate_ms:.1} ms to generate, {replay_ms:.1} ms to replay{}",
                times(simulated as f64 / tape as f64),
                times(generate_ms / replay_ms),
            ))
        };
        // The answer stands even if nobody read it.
        match faults.len() {
            0 => printed,
            failed => Err(Failure::No(format!("{failed} of {levels} levels were not finished"))),
        }
    }
}

fn try_seed(plan: &Plan, seed: u64) -> Result<Trial, Error> {
    let (ticks, clock) = (simulated_ticks(), Instant::now());
    let level = plan.recipe.level(seed, plan.chunks);
    let (generating, simulated_ticks) = (clock.elapsed(), simulated_ticks() - ticks);
    let trial = Trial { seed, generating, simulated_ticks, ..Trial::default() };
    let level = match level {
        Ok(level) => level,
        Err(error) if error.kind == ErrorKind::Invalid => return Err(error),
        Err(error) => return Ok(Trial { fault: Some(error.to_string()), ..trial }),
    };
    let clock = Instant::now();
    let fault = level.replay().err().map(|error| error.to_string());
    let (replaying, tape_ticks) = (clock.elapsed(), level.tape().count() as u64);
    Ok(Trial { generated: true, fault, replaying, tape_ticks, ..trial })
}
