//! What a config comes to, for a designer.

use std::collections::HashSet;

use leapgen_core::{Error, Settings};
use leapgen_motion::{Controller, Generator, breathe};

use crate::Terrain;
use crate::chain::Model;
use crate::filter::Filter;

/// The most rounds in which long-run shares settle, and the most work in all of them.
const ROUNDS: usize = 20_000;
const WORK: usize = 30_000_000;

/// What a [`Terrain`] comes to with one character. Lists follow the order of its pieces.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The pieces' names.
    pub names: Vec<String>,
    /// Each piece's share of a long run of the raw chain.
    pub shares: Vec<f64>,
    /// Each piece's share of a long run through the filter, at the difficulty that the curve ends
    /// with. With the filter off, the same as `shares`.
    pub filtered_shares: Vec<f64>,
    /// The transitions that have a weight, but that the filter never lets happen.
    pub forbidden: Vec<Forbidden>,
    /// What is allowed but may be a mistake, such as a piece that is never laid.
    pub warnings: Vec<String>,
}

/// A transition that the filter never lets happen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Forbidden {
    /// The row of the transition matrix.
    pub from: usize,
    /// The column.
    pub to: usize,
    /// Why not, in a designer's words.
    pub reason: String,
}

/// For each state, the states that can follow and their weights. State 0 is the start.
type Chain = Vec<Vec<(usize, f64)>>;

impl Terrain {
    /// Studies these settings with a character. It simulates for some tens of milliseconds: run
    /// it with [`finish`](leapgen_motion::finish), or in slices as a [`Pending`](leapgen_motion::Pending).
    pub async fn report(&self, controller: &dyn Controller) -> Result<Report, Error> {
        self.validate()?;
        self.check_tables()?;
        self.check_partners()?;
        let names = self.names();
        let states = [None].into_iter().chain((0..names.len()).map(Some));
        let onward = |piece| {
            let row = (1..).zip(self.row(piece)).filter(|(_, weight)| **weight > 0.0);
            row.map(|(to, weight)| (to, f64::from(*weight))).collect()
        };
        let raw: Chain = states.map(onward).collect();
        let shares = long_run(&raw).await.split_off(1);
        let reached = reachable(&raw).split_off(1);
        let unreached = names.iter().zip(&reached).filter(|(_, reached)| !**reached);
        let warn = |(name, _)| format!("`{name}` cannot be reached from `start` by `transitions`");
        let mut report = Report {
            names: names.iter().map(|&name| name.into()).collect(),
            filtered_shares: shares.clone(),
            shares,
            forbidden: Vec::new(),
            warnings: unreached.map(warn).collect(),
        };
        let model = Model::study(self, controller).await?;
        if let Some(filter) = &model.filter {
            self.add_filter(&mut report, &model, filter, &reached).await;
        }
        Ok(report)
    }

    async fn add_filter(
        &self,
        report: &mut Report,
        model: &Model,
        filter: &Filter,
        reached: &[bool],
    ) {
        let far = f64::from(f32::MAX);
        let difficulty = self.difficulty.at(far);
        let chain: Chain = (filter.situations.iter().zip(&filter.steps))
            .map(|(from, steps)| {
                steps
                    .iter()
                    .map(|it| (it.to, model.weight(self, from.piece, it, difficulty, far).into()))
                    .collect()
            })
            .collect();
        report.filtered_shares.fill(0.0);
        let (mut pairs, mut laid) = (HashSet::new(), vec![false; reached.len()]);
        let (shares, reachable) = (long_run(&chain).await, reachable(&chain));
        for index in (0..chain.len()).filter(|&index| reachable[index]) {
            let from = filter.situations[index].piece;
            pairs.extend(filter.steps[index].iter().map(|step| (from, step.piece)));
            if let Some(piece) = from {
                report.filtered_shares[piece] += shares[index];
                laid[piece] = true;
            }
            breathe().await;
        }
        let mut reasons = vec![None; laid.len()];
        for (&(from, to), why) in filter.refusals.iter().filter(|(pair, _)| !pairs.contains(pair)) {
            if from.is_none_or(|from| laid[from]) {
                reasons[to].get_or_insert(why);
            }
            report.forbidden.extend(from.map(|from| Forbidden {
                from,
                to,
                reason: why.to_string(),
            }));
        }
        let wanted =
            |piece: usize| reached[piece] && self.pieces[piece].difficulty <= self.difficulty.max();
        for piece in (0..laid.len()).filter(|&piece| wanted(piece) && !laid[piece]) {
            let why =
                reasons[piece].map_or("nothing that leads to it is".into(), |it| it.to_string());
            report.warnings.push(format!("`{}` is never laid: {why}", report.names[piece]));
        }
    }
}

fn reachable(chain: &Chain) -> Vec<bool> {
    let (mut reached, mut open) = (vec![false; chain.len()], vec![0]);
    while let Some(state) = open.pop() {
        if !std::mem::replace(&mut reached[state], true) {
            open.extend(chain[state].iter().map(|step| step.0));
        }
    }
    reached
}

/// Each state's share of a long run. Every round moves only part of each share on, which leads to
/// the same shares, and also settles for a chain that goes round in a cycle.
async fn long_run(chain: &Chain) -> Vec<f64> {
    const STAYS: f64 = 0.2;
    let totals: Vec<f64> = chain.iter().map(|row| row.iter().map(|step| step.1).sum()).collect();
    let steps: usize = chain.iter().map(Vec::len).sum();
    let mut shares = vec![0.0; chain.len()];
    shares[0] = 1.0;
    for _ in 0..(WORK / steps.max(1)).clamp(50, ROUNDS) {
        let mut next: Vec<f64> = shares.iter().map(|share| share * STAYS).collect();
        for (from, row) in chain.iter().enumerate().filter(|(from, _)| shares[*from] > 0.0) {
            let moving = shares[from] * (1.0 - STAYS) / totals[from];
            row.iter().for_each(|&(to, weight)| next[to] += moving * weight);
            if from % 64 == 0 {
                breathe().await;
            }
        }
        let change: f64 = shares.iter().zip(&next).map(|(old, new)| (old - new).abs()).sum();
        shares = next;
        if change < 1e-8 {
            break;
        }
    }
    shares
}
