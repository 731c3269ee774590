//! `leapgen analyze`

use std::path::PathBuf;

use clap::Args;
use leapgen_core::{Error, ErrorKind, Warnings};
use leapgen_io::{write_atomically, write_png};
use serde_json::{Value, json};

use crate::analysis::{Census, Measures, Metric, Summary, measure, plot};
use crate::batch::BatchArgs;
use crate::extent::Purpose;
use crate::failure::{Failure, Outcome};
use crate::output::{by_ending, note, say, warn};
use crate::settings::{LevelArgs, Plan};

#[derive(Args)]
pub(crate) struct Analyze {
    #[command(flatten)]
    level: LevelArgs,
    #[command(flatten)]
    batch: BatchArgs,
    /// Draws the heat map, the histograms and a contact sheet of levels
    #[arg(short, long, value_name = "PLOT.png")]
    output: Option<PathBuf>,
    /// The metric along the heat map
    #[arg(long, value_name = "METRIC", default_value = "linearity")]
    x: Metric,
    /// The metric up the heat map
    #[arg(long, value_name = "METRIC", default_value = "leniency")]
    y: Metric,
    /// Prints the summary and every level's measures as JSON
    #[arg(long)]
    json: bool,
}

impl Analyze {
    pub(crate) fn run(self) -> Outcome {
        by_ending(self.output.as_deref(), &[("png", ())], "")?;
        let plan = self.level.plan()?;
        let (mut levels, mut failures) = (Vec::new(), Vec::new());
        let mut warnings = Warnings::default();
        for result in self.batch.run(plan.seed, |seed| try_seed(&plan, seed))? {
            match result {
                Ok((level, own)) => {
                    levels.push(level);
                    warnings.merge(&own);
                }
                Err(failure) => failures.push(failure),
            }
        }
        match (failures.first(), levels.is_empty()) {
            (Some(first), true) => {
                return Err(Failure::No(format!("no level could be made; {first}")));
            }
            (Some(first), false) => {
                note(format_args!("note: {} seeds gave no level; {first}", failures.len()))
            }
            (None, _) => {}
        }
        warn(&warnings.list());
        if let Some(path) = &self.output {
            write_atomically(path, write_png(&plot(&plan, &levels, self.x, self.y)?))?;
        }
        if self.json { say(self.to_json(&levels)) } else { say(table(&levels)) }
    }

    fn to_json(&self, levels: &[Measures]) -> Value {
        let mut report = json!({"levels": self.batch.levels, "generated": levels.len()});
        let named = |it: Summary| Summary::NAMES.into_iter().zip(it.values()).collect::<Value>();
        for metric in Metric::all() {
            report[metric.name()] = Summary::of(levels, metric).map(named).into();
        }
        for census in Census::ALL {
            for (name, summary, with_it) in census.summaries(levels) {
                report[census.name()][name] = named(summary);
                report[census.name()][name]["levels"] = with_it.into();
            }
        }
        let row = |level: &Measures| {
            let found = Census::ALL.into_iter().filter(|&it| !level.counts(it).is_empty());
            let counts = found.map(|it| (it.name().to_owned(), json!(level.counts(it))));
            let values = Metric::all().map(|metric| (metric.name(), json!(level.get(metric))));
            [("seed".to_owned(), json!(level.seed))]
                .into_iter()
                .chain(values)
                .chain(counts)
                .collect::<Value>()
        };
        report["each"] = levels.iter().map(row).collect();
        report
    }
}

/// The outer error ends the batch; the inner one is this seed's alone.
fn try_seed(plan: &Plan, seed: u64) -> Result<Result<(Measures, Warnings), String>, Error> {
    match plan.level(seed, Purpose::Plain) {
        Ok(level) if level.is_proven() => Ok(Ok((measure(&level), level.warnings()))),
        Ok(_) => Err(Error::invalid(
            "",
            "these settings give raw levels, which have no route to measure",
        )),
        Err(error) if error.kind == ErrorKind::Invalid => Err(error),
        Err(error) => Ok(Err(format!("seed {seed}: {error}"))),
    }
}

fn table(levels: &[Measures]) -> String {
    let row = |label: String, cells: [String; 5]| {
        format!("{label:<22}{}", cells.map(|cell| format!("{cell:>10}")).concat())
    };
    let header = row(format!("{} levels", levels.len()), Summary::NAMES.map(String::from));
    let rows = Metric::all().map(|metric| {
        let cells =
            Summary::of(levels, metric).map(|it| it.values().map(|value| metric.show(value)));
        row(metric.label(), cells.unwrap_or_else(|| ["-"; 5].map(String::from)))
    });
    let mut lines = Vec::from_iter([header].into_iter().chain(rows));
    for census in Census::ALL {
        for (at, (name, summary, with_it)) in census.summaries(levels).into_iter().enumerate() {
            if at == 0 {
                let header = row(census.label().into(), Summary::NAMES.map(String::from));
                lines.push(format!("\n{header}{:>10}", "levels"));
            }
            let cells = summary.values().map(|value| format!("{value:.1}"));
            lines.push(format!("{}{with_it:>10}", row(name.into(), cells)));
        }
    }
    lines.join("\n")
}
