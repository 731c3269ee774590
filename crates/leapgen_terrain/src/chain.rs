//! Drawing a chunk's pieces.

use leapgen_core::placement::Table;
use leapgen_core::{Error, IVec2, LevelRng};
use leapgen_motion::Controller;

use crate::Terrain;
use crate::filter::{Filter, Situation, Step};
use crate::passage::Footing;
use crate::picture::Picture;

/// The share of the character's widest jump that gaps ask for at difficulty 0.
const GENTLEST_STRAIN: f32 = 0.5;
/// How many times as likely the hardest piece is made at the highest difficulty.
const FAVOUR: f32 = 4.0;
/// What is left of the weight of a piece that is too hard. It is not 0, because the filter looked
/// ahead without regard to difficulty, and the piece may be the only way on.
const LAST_RESORT: f32 = 1e-7;
/// The floor that a chunk should end with, in columns.
pub(crate) const RUN_UP: i32 = 4;
/// For each this many columns that a chunk is over its width, it may end with one less of floor.
const OVERRUN: i32 = 8;

/// What is worked out once for a config and a character.
pub(crate) struct Model {
    pub(crate) pictures: Vec<Picture>,
    pub(crate) filter: Option<Filter>,
}

/// A piece in its place.
#[derive(Clone, Copy)]
pub(crate) struct Laid {
    pub(crate) piece: usize,
    /// Its bottom left cell, from the chunk's.
    pub(crate) corner: IVec2,
}

/// The pieces of one chunk.
pub(crate) struct Stretch {
    pub(crate) pieces: Vec<Laid>,
    pub(crate) width: i32,
    pub(crate) end: Situation,
    /// The columns of the last floor of the route, up to [`RUN_UP`].
    pub(crate) run_up: i32,
}

/// Draws an index by its weight. `None` if all are 0.
pub(crate) fn draw(weights: impl IntoIterator<Item = f32>, rng: &mut LevelRng) -> Option<usize> {
    let entries = weights.into_iter().enumerate().filter(|entry| entry.1 > 0.0);
    Table::new(entries).ok().map(|table| *table.pick(rng))
}

impl Terrain {
    /// The weight of a step that the filter allows, at a difficulty.
    pub(crate) fn weight(&self, from: Option<usize>, step: &Step, difficulty: f32) -> f32 {
        let own = self.pieces[step.piece].difficulty;
        let bearable = GENTLEST_STRAIN + (1.0 - GENTLEST_STRAIN) * difficulty;
        let factor = match own > difficulty || step.strain > bearable {
            true => LAST_RESORT,
            false => 1.0 + (FAVOUR - 1.0) * own * difficulty,
        };
        (self.row(from)[step.piece] * factor).max(f32::MIN_POSITIVE)
    }
}

impl Model {
    pub(crate) async fn study(
        terrain: &Terrain,
        controller: &dyn Controller,
    ) -> Result<Self, Error> {
        let pictures = terrain.pictures()?;
        let filter = match terrain.filter {
            true => Some(Filter::new(terrain, &pictures, controller).await?),
            false => None,
        };
        Ok(Self { pictures, filter })
    }

    /// Lays pieces until there are enough, and they end with a good place to stand.
    /// `difficulty` is by the column.
    pub(crate) fn lay(
        &self,
        terrain: &Terrain,
        from: Situation,
        difficulty: impl Fn(i32) -> f32,
        rng: &mut LevelRng,
    ) -> Option<Stretch> {
        let mut stretch = Stretch { pieces: Vec::new(), width: 0, end: from, run_up: 0 };
        while stretch.width < terrain.chunk_width as i32 + 64 * OVERRUN {
            let (x, before) = (stretch.width, stretch.end);
            stretch.end = self.next(terrain, before, difficulty(x), rng)?;
            let piece = stretch.end.piece?;
            let corner = IVec2::new(x, (before.height - self.pictures[piece].entry).max(0));
            stretch.pieces.push(Laid { piece, corner });
            stretch.width += self.pictures[piece].size().x;
            if stretch.width >= terrain.chunk_width as i32 && self.may_end(terrain, &mut stretch) {
                return Some(stretch);
            }
        }
        None
    }

    fn next(
        &self,
        terrain: &Terrain,
        from: Situation,
        difficulty: f32,
        rng: &mut LevelRng,
    ) -> Option<Situation> {
        if let Some(filter) = &self.filter {
            let steps = filter.steps_from(from);
            let weights = steps.iter().map(|step| terrain.weight(from.piece, step, difficulty));
            return Some(filter.situations[steps[draw(weights, rng)?].to]);
        }
        let piece = draw(terrain.row(from.piece).iter().copied(), rng)?;
        let picture = &self.pictures[piece];
        let height = (from.height + picture.exit - picture.entry)
            .clamp(terrain.lowest as i32, terrain.highest as i32);
        Some(Situation { piece: Some(piece), ..Situation::start(height) })
    }

    fn may_end(&self, terrain: &Terrain, stretch: &mut Stretch) -> bool {
        let Some(filter) = &self.filter else { return true };
        let Situation { height, footing: Footing { floor, gap, .. }, .. } = stretch.end;
        let floors = stretch.pieces.iter().rev().flat_map(|laid| {
            let (picture, height) = (&self.pictures[laid.piece], height + floor - laid.corner.y);
            (0..picture.columns.len()).rev().map(move |x| picture.has_floor(x, height))
        });
        let floors = floors.skip(gap as usize).take(RUN_UP as usize);
        stretch.run_up = floors.take_while(|&floor| floor).count() as i32;
        let wanted = RUN_UP - (stretch.width - terrain.chunk_width as i32) / OVERRUN;
        // An alphabet may have a gap at the end of every piece. Flat ground must be able to follow.
        let level_jump = filter.passage.reach.widest(0).unwrap_or(0);
        stretch.run_up >= wanted.max(1) && (gap == 0 || wanted < 0 && gap <= level_jump)
    }
}
