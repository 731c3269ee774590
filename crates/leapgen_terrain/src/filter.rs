//! The chain as the rules and the character leave it: every situation that it can get into, less
//! those from which it cannot go on for ever.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use leapgen_core::Error;
use leapgen_motion::{Controller, breathe};

use crate::Terrain;
use crate::part::Part;
use crate::passage::{Footing, Passage, Refusal, Way};
use crate::reach::Reach;

/// The most steps between situations that are looked at.
const MOST_STEPS: usize = 4_000_000;

/// All that decides what may come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Situation {
    /// The last piece. `None` before the first.
    pub(crate) piece: Option<usize>,
    /// How often it has come in a row, where that is limited.
    pub(crate) run: u32,
    /// The height of the join to the next piece.
    pub(crate) height: i32,
    pub(crate) footing: Footing,
}

impl Situation {
    pub(crate) fn start(height: i32) -> Self {
        Self { piece: None, run: 0, height, footing: Footing::FLAT }
    }
}

/// A piece that may come next.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) piece: usize,
    /// The situation after it.
    pub(crate) to: usize,
    pub(crate) strain: f32,
}

pub(crate) struct Filter {
    pub(crate) passage: Passage,
    pub(crate) situations: Vec<Situation>,
    /// For each situation. Every step leads to a situation that has steps of its own.
    pub(crate) steps: Vec<Vec<Step>>,
    indices: HashMap<Situation, usize>,
    /// Why a piece was refused after another, at least once.
    pub(crate) refusals: BTreeMap<(Option<usize>, usize), Refusal>,
}

impl Terrain {
    /// The weights of what follows a piece, or starts a level.
    pub(crate) fn row(&self, piece: Option<usize>) -> &[f32] {
        piece.map_or(&self.start, |piece| &self.transitions[piece])
    }
}

impl Filter {
    pub(crate) async fn new(
        terrain: &Terrain,
        parts: &[Arc<Part>],
        controller: &dyn Controller,
        reach: Reach,
    ) -> Result<Self, Error> {
        let mut filter = Self {
            passage: Passage::study(controller, reach, parts).await,
            situations: Vec::new(),
            steps: Vec::new(),
            indices: HashMap::new(),
            refusals: BTreeMap::new(),
        };
        // The level's own start comes first. The others are for taking up ground that is already there.
        for height in [terrain.start_height as i32].into_iter().chain(terrain.heights()) {
            filter.index(Situation::start(height));
        }
        filter.explore(terrain, parts).await?;
        let corner = filter.first_corner(terrain);
        filter.drop_dead_ends().await;
        if filter.steps[0].is_empty() { Err(corner) } else { Ok(filter) }
    }

    /// What may come next. Nothing, in a situation that the chain cannot get into or out of.
    pub(crate) fn steps_from(&self, situation: Situation) -> &[Step] {
        self.indices.get(&situation).map_or(&[], |&index| &self.steps[index])
    }

    /// After something that is put in, the chain goes on at `height` as if that were not there, or
    /// where it cannot, starts again.
    pub(crate) fn taken_up(&self, from: Situation, height: i32) -> Option<Situation> {
        let ways = [Situation { height, footing: Footing::FLAT, ..from }, Situation::start(height)];
        ways.into_iter().find(|&it| !self.steps_from(it).is_empty())
    }

    fn index(&mut self, situation: Situation) -> usize {
        *self.indices.entry(situation).or_insert_with(|| {
            self.situations.push(situation);
            self.situations.len() - 1
        })
    }

    async fn explore(&mut self, terrain: &Terrain, parts: &[Arc<Part>]) -> Result<(), Error> {
        let forbidden: HashSet<(usize, usize)> = terrain.forbidden_pairs()?;
        let mut ways: HashMap<(Footing, usize), Result<Vec<Way>, Refusal>> = HashMap::new();
        let mut looked_at = 0;
        while let Some(&from) = self.situations.get(self.steps.len()) {
            let mut steps = Vec::new();
            let row = terrain.row(from.piece).iter().zip(parts).enumerate();
            for (piece, (_, part)) in row.filter(|(_, (weight, _))| **weight > 0.0) {
                let picture = &part.picture;
                let (bottom, longest) =
                    (from.height - picture.entry, terrain.pieces[piece].longest_run);
                let run = if from.piece == Some(piece) { from.run + 1 } else { 1 } * longest.min(1);
                let height = bottom + picture.exit;
                let ways = if from.piece.is_some_and(|from| forbidden.contains(&(from, piece))) {
                    &Err(Refusal::Rule)
                } else if run > longest {
                    &Err(Refusal::Run)
                } else if bottom < picture.depth() || !terrain.heights().contains(&height) {
                    &Err(Refusal::Height)
                } else {
                    let find = || self.passage.ways(from.footing, piece, picture);
                    &*ways.entry((from.footing, piece)).or_insert_with(find)
                };
                match ways {
                    Ok(ways) => steps.extend(ways.iter().map(|way| {
                        let to = Situation { piece: Some(piece), run, height, footing: way.end };
                        Step { piece, to: self.index(to), strain: way.strain }
                    })),
                    Err(refusal) => self.refuse(from.piece, piece, *refusal),
                }
                looked_at += ways.as_ref().map_or(1, Vec::len);
                breathe().await;
            }
            self.steps.push(steps);
            if looked_at > MOST_STEPS {
                let cause = format!(
                    "the chain has over {MOST_STEPS} ways to go on: they multiply with the pieces, \
                     their `longest_run`, and the heights from `lowest` to `highest`"
                );
                return Err(Error::invalid("transitions", cause));
            }
        }
        Ok(())
    }

    /// Height limits and runs refuse most pairs now and then, so any other reason says more.
    fn refuse(&mut self, from: Option<usize>, piece: usize, refusal: Refusal) {
        let known = self.refusals.entry((from, piece)).or_insert(refusal);
        if matches!(known, Refusal::Height | Refusal::Run) {
            *known = refusal;
        }
    }

    /// Looks ahead: removes each step after which every way on comes to an end. Of the ways over
    /// a piece that are left, it keeps the first.
    async fn drop_dead_ends(&mut self) {
        let mut sources = vec![Vec::new(); self.steps.len()];
        for (from, steps) in self.steps.iter().enumerate() {
            steps.iter().for_each(|step| sources[step.to].push(from));
            breathe().await;
        }
        let mut open: Vec<usize> = self.steps.iter().map(Vec::len).collect();
        let mut dead: Vec<usize> = (0..open.len()).filter(|&index| open[index] == 0).collect();
        while let Some(index) = dead.pop() {
            for &from in &sources[index] {
                open[from] -= 1;
                dead.extend((open[from] == 0).then_some(from));
            }
            breathe().await;
        }
        for from in 0..open.len() {
            let steps = std::mem::take(&mut self.steps[from]).into_iter();
            let (mut kept, lost): (Vec<Step>, _) = steps.partition(|step| open[step.to] > 0);
            kept.dedup_by_key(|step| step.piece);
            self.steps[from] = kept;
            for step in lost {
                self.refuse(self.situations[from].piece, step.piece, Refusal::DeadEnd);
            }
            breathe().await;
        }
    }

    /// The error for a start that has no way on for ever. It names the row at which the first
    /// choice at each turn gets stuck.
    fn first_corner(&self, terrain: &Terrain) -> Error {
        let onward = |&index: &usize| self.steps[index].first().map(|step| step.to);
        let walk = std::iter::successors(Some(0), onward).take(self.steps.len());
        let piece = self.situations[walk.last().unwrap_or(0)].piece;
        let refused = self.refusals.range((piece, 0)..=(piece, usize::MAX)).take(3);
        let reasons: Vec<String> = refused
            .map(|(&(_, to), why)| format!("`{}`, {why}", terrain.pieces[to].name))
            .collect();
        let reasons = reasons.join("; as for ");
        match piece {
            None => {
                Error::impossible("start", format!("no piece can come first: as for {reasons}"))
            }
            Some(piece) => Error::impossible(
                format!("transitions[{piece}]"),
                format!(
                    "every level runs into a piece with no legal successor, such as `{}`: as for {reasons}",
                    terrain.pieces[piece].name
                ),
            ),
        }
    }
}
