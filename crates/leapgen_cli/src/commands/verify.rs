//! `leapgen verify`

use std::time::{Duration, Instant};

use clap::Args;
use leapgen_core::{Error, ErrorKind, Warnings};
use leapgen_motion::simulated_ticks;
use serde_json::json;

use crate::batch::BatchArgs;
use crate::failure::{Failure, Outcome};
use crate::output::{note, say, warn};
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
    warnings: Warnings,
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
        let mut warnings = Warnings::default();
        trials.iter().for_each(|trial| warnings.merge(&trial.warnings));
        let (list, chunks, gave_way) = (warnings.list(), warnings.chunks(), warnings.gave_way());
        warn(&list);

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
                "chunks": chunks,
                "gave_way": gave_way,
                "warnings": list,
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
                 chunks: {gave_way} of {chunks} gave way ({:.2}%)\n\
                 ticks: {simulated} simulated for {tape} of tape{}\n\
                 time: {generate_ms:.1} ms to generate, {replay_ms:.1} ms to replay{}",
                100.0 * gave_way as f64 / chunks.max(1) as f64,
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
    Ok(Trial { generated: true, fault, warnings: level.warnings(), replaying, tape_ticks, ..trial })
}
