//! `leapgen verify`

use std::time::{Duration, Instant};

use clap::{Args, value_parser};
use leapgen_core::rand::RngExt;
use leapgen_core::{Error, ErrorKind, Input, Warnings, seeded};
use leapgen_motion::{Level, Run, Scene, simulated_ticks};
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
    /// Also comes to each rest at N random ticks, waits for the beat, and plays on to the end
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=10_000))]
    late: Option<u32>,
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
    late_arrivals: u64,
    generating: Duration,
    replaying: Duration,
}

impl Verify {
    pub(crate) fn run(self) -> Outcome {
        let plan = self.level.plan()?;
        let trials =
            self.batch.run(plan.seed, |seed| try_seed(&plan, seed, self.late.unwrap_or(0)))?;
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
        let arrivals = total(|it| it.late_arrivals);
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
                "late_arrivals": arrivals,
                "generate_ms": generate_ms,
                "replay_ms": replay_ms,
                "failed_seeds": Vec::from_iter(faults.iter().map(|fault| fault.0)),
            }))
        } else {
            let times =
                |ratio: f64| if tape == 0 { String::new() } else { format!(" ({ratio:.2}×)") };
            let late =
                self.late.map(|_| format!("rests: {arrivals} late arrivals\n")).unwrap_or_default();
            say(format_args!(
                "{levels} levels: {generated} generated, {finished} finished\n{late}\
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

fn try_seed(plan: &Plan, seed: u64, late: u32) -> Result<Trial, Error> {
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
    if late > 0 && !can_wait(&level) {
        let cause = "--late needs a character that can stand still, and this one bounces or hops";
        return Err(Error::invalid("", cause));
    }
    let mut late_arrivals = 0;
    let fault = fault.or_else(|| arrive_late(&level, late, &mut late_arrivals).err());
    let warnings = level.warnings();
    Ok(Trial { generated: true, fault, warnings, replaying, tape_ticks, late_arrivals, ..trial })
}

/// Whether a character that is left alone at the start comes to stay on the ground.
fn can_wait(level: &Level) -> bool {
    let Some(first) = level.chunks.first() else { return true };
    let (controller, chunks, mut run) =
        (level.recipe.controller(), [&**first], Run::new(first.start));
    let second = controller.tick_rate();
    (0..2 * second).for_each(|_| run.step(controller, Scene::new(&chunks), Input::NONE));
    run.state.ground_ticks >= second
}

/// Comes to each rest `times` times, up to a beat late, and counts the `arrivals`.
fn arrive_late(level: &Level, times: u32, arrivals: &mut u64) -> Result<(), String> {
    let mut rng = seeded(level.seed, "late");
    for chunk in level.chunks.iter().filter(|chunk| chunk.beat > 0) {
        for rest in chunk.proof.iter().flat_map(|proof| &proof.rests) {
            for _ in 0..times {
                let late = rng.random_range(1..=chunk.beat);
                *arrivals += 1;
                level.replay_from_rest(rest, late).map_err(|error| {
                    format!("{late} ticks late at the rest of tick {}, {error}", rest.tick)
                })?;
            }
        }
    }
    Ok(())
}
