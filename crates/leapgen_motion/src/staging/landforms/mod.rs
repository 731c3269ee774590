//! What a plan builds over and under a route that has been played: roofs, and roads of their own.
//!
//! Nothing is built where the tape goes. A road is kept only if the solver finds a tape that leaves
//! the route, collects the road's treasure, and comes back.

mod high_road;
mod lane;
mod low_road;
mod roof;
mod side_trip;

use std::collections::BTreeMap;
use std::ops::Range;

use leapgen_core::plan::{Landform, Stage};
use leapgen_core::things::Things;
use leapgen_core::{Chunk, LevelRng, mix_seed, seeded};

use crate::{Controller, Job, Kinds, breathe};
use high_road::Deck;
use lane::{Lane, Leap};

/// The fewest columns that anything is built over.
const NARROWEST: i32 = 12;
/// The columns that are left to a room on each side, so that no road leads over its roof.
const BERTH: i32 = 4;
/// The columns before a goal that stay under the sky.
const HOMESTRETCH: f64 = 6.0;
/// How many layouts of a road are tried.
const TRIES: usize = 3;

/// What a generator tells [`shape`].
pub struct Works<'a> {
    /// The kinds that may guard a road, and their weights.
    pub things: (&'a Things, &'a Kinds),
    /// The columns that stay as they are, such as those of rooms.
    pub closed: &'a [Range<i32>],
    /// What the tape's jumps forgive, and a road's must, in seconds.
    pub slack: f32,
    /// For all that is drawn.
    pub seed: u64,
}

/// One stage's part of a chunk, while it is built on.
struct Site<'a> {
    controller: &'a dyn Controller,
    behind: &'a [&'a Chunk],
    chunk: &'a mut Chunk,
    works: &'a Works<'a>,
    lane: &'a mut Lane,
    leap: Leap,
    stage: &'a Stage,
    /// In the order in which the route passes them.
    columns: Vec<i32>,
    /// 1 if that is to the right, or else -1.
    ahead: i32,
    /// The lowest row of each column in which there may be rock over the route.
    ceilings: BTreeMap<i32, i32>,
    rng: LevelRng,
}

/// Builds the landform of each of a chunk's `stages`. The chunk has its tape, things and pickups.
///
/// A tunnel or a chamber adds a zone with the cave's palette, so put scenery in afterwards.
pub async fn shape(job: &Job, chunk: &mut Chunk, works: &Works<'_>) {
    let stages = chunk.stages.clone();
    if stages.iter().all(|stage| stage.landform == Landform::Open) {
        return;
    }
    let (controller, behind) = (job.controller(), Vec::from_iter(job.behind()));
    let Ok(leap) = job.study(async { Ok(Leap::measure(controller).await) }).await.map(|it| *it)
    else {
        return;
    };
    let mut lane = Lane::trace(controller, &behind, chunk, (leap, works.slack)).await;
    for stage in stages.iter().filter(|stage| stage.landform != Landform::Open) {
        let mut columns = open_columns(stage, chunk, works.closed);
        let built = if columns.len() < NARROWEST as usize {
            Landform::Open
        } else {
            let ahead = lane.heading(columns[0], columns[columns.len() - 1]);
            columns.sort_by_key(|x| x * ahead);
            let rng = seeded(mix_seed(works.seed, stage.section.into()), "landform");
            let (behind, lane) = (&behind[..], &mut lane);
            let mut site = Site {
                controller,
                behind,
                chunk,
                works,
                lane,
                leap,
                stage,
                columns,
                ahead,
                ceilings: BTreeMap::new(),
                rng,
            };
            site.build().await
        };
        let setting = format!("plan.sections[{}].landforms", stage.section);
        chunk.tally(&setting, 1.0, usize::from(built != Landform::Open));
        let own = chunk.stages.iter_mut().filter(|it| it.span == stage.span);
        own.for_each(|it| it.landform = built);
    }
}

/// The longest run of a stage's columns that may be built on.
fn open_columns(stage: &Stage, chunk: &Chunk, closed: &[Range<i32>]) -> Vec<i32> {
    // The ends of a chunk have the start, the goal, or tapes that are not known here.
    let (inner, own) = (chunk.area().grown(-3.0), stage.area);
    let right = inner.max.x - if chunk.last { HOMESTRETCH } else { 0.0 };
    let all = own.min.x.max(inner.min.x) as i32..own.max.x.min(right) as i32;
    let is_open = |x: &i32| closed.iter().all(|it| !(it.start - BERTH..it.end + BERTH).contains(x));
    let open: Vec<i32> = all.filter(is_open).collect();
    open.chunk_by(|a, b| a + 1 == *b).max_by_key(|run| run.len()).unwrap_or_default().to_vec()
}

impl Site<'_> {
    /// Gives what came of it: what was asked for, the next best, or nothing.
    async fn build(&mut self) -> Landform {
        use Landform::*;
        self.take_stock().await;
        let wanted = self.stage.landform;
        let options: &[Landform] = match wanted {
            LowRoad => &[LowRoad, HighRoad, Overhang],
            HighRoad => &[HighRoad, LowRoad, Overhang],
            _ => &[wanted, HighRoad],
        };
        for &landform in options {
            let is_built = match landform {
                HighRoad => self.high_road(None).await,
                LowRoad => self.low_road().await,
                Overhang => self.high_road(Some(Deck::Rock)).await || self.overhang(),
                Tunnel => self.tunnel().await,
                Chamber => self.chamber().await,
                _ => false,
            };
            if is_built {
                return landform;
            }
        }
        Open
    }

    async fn take_stock(&mut self) {
        for &x in &self.columns {
            self.ceilings.insert(x, self.lane.ceiling(self.chunk, x));
            breathe().await;
        }
    }

    /// Outside the stage, nothing may be built.
    fn ceiling(&self, x: i32) -> i32 {
        self.ceilings.get(&x).copied().unwrap_or(self.chunk.area().max.y as i32)
    }

    /// A low roof, and if there is ground for one, a gallery under the route too.
    async fn tunnel(&mut self) -> bool {
        let is_roofed = self.roof(0);
        if is_roofed {
            self.low_road().await;
        }
        is_roofed
    }

    /// Ledges under a vault.
    async fn chamber(&mut self) -> bool {
        let all = self.columns.clone();
        let mouth = all.len() / 8 + 1;
        self.columns = all[mouth..all.len() - mouth].to_vec();
        self.ceilings.retain(|x, _| self.columns.contains(x));
        self.high_road(Some(Deck::Plank)).await;
        self.columns = all;
        self.take_stock().await;
        self.roof(4)
    }
}
