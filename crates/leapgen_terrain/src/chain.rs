//! Drawing a chunk's pieces.

use std::ops::Range;
use std::sync::Arc;

use leapgen_core::placement::Table;
use leapgen_core::rand::RngExt;
use leapgen_core::{Error, IVec2, LevelRng, View, Warning};
use leapgen_motion::staging::{Itinerary, Library};
use leapgen_motion::{Controller, Job, Kinds};

use crate::Terrain;
use crate::filter::{Filter, Situation, Step};
use crate::part::Part;
use crate::passage::Footing;
use crate::reach::Reach;
use crate::rooms::{self, Guide};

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
/// The columns at the start of a level that have no set piece.
const WARM_UP: i32 = 12;
/// The share of the spacing after which a set piece is due. It then still waits for a level floor.
const SPREAD: Range<f32> = 0.4..1.1;

/// What is worked out once for a config and a character.
pub(crate) struct Model {
    /// The chain's pieces, and then the set pieces: those that were drawn, and those made for kinds.
    pub(crate) parts: Vec<Arc<Part>>,
    pub(crate) filter: Option<Filter>,
    pub(crate) kinds: Kinds,
    pub(crate) rooms: Library,
    /// What was left out.
    pub(crate) warnings: Vec<Warning>,
}

/// A piece in its place.
pub(crate) struct Laid {
    pub(crate) part: Arc<Part>,
    /// Its state, if it is one of the chain's.
    pub(crate) piece: Option<usize>,
    /// Its bottom left cell, from the chunk's.
    pub(crate) corner: IVec2,
}

/// Where a piece is to be drawn.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) from: Situation,
    pub(crate) difficulty: f32,
    /// From the start of the level, in tiles.
    pub(crate) distance: f64,
}

/// The pieces of one chunk.
pub(crate) struct Stretch {
    pub(crate) pieces: Vec<Laid>,
    pub(crate) width: i32,
    pub(crate) end: Situation,
    /// The columns since the last set piece.
    pub(crate) since: i32,
    /// The columns of the last floor of the route, up to [`RUN_UP`].
    pub(crate) run_up: i32,
    /// The set pieces that were drawn, but had to be left out.
    pub(crate) warnings: Vec<Warning>,
    pub(crate) itinerary: Itinerary,
    /// The stops of the plan of rooms that it has.
    pub(crate) stops: Vec<usize>,
}

impl Stretch {
    /// Adds a piece, after which the chain is in the situation `end`.
    pub(crate) fn push(&mut self, part: Arc<Part>, piece: Option<usize>, end: Situation) {
        let width = part.picture.size().x;
        let corner = IVec2::new(self.width, (self.end.height - part.picture.entry).max(0));
        (self.end, self.width, self.since) =
            (end, self.width + width, self.since.saturating_add(width));
        self.pieces.push(Laid { part, piece, corner });
    }
}

/// Draws an index by its weight. `None` if all are 0.
pub(crate) fn draw(weights: impl IntoIterator<Item = f32>, rng: &mut LevelRng) -> Option<usize> {
    let entries = weights.into_iter().enumerate().filter(|entry| entry.1 > 0.0);
    Table::new(entries).ok().map(|table| *table.pick(rng))
}

/// By how much a piece of difficulty `own` is made likelier at a terrain's `difficulty`.
pub(crate) fn favour(own: f32, difficulty: f32) -> f32 {
    1.0 + (FAVOUR - 1.0) * own * difficulty
}

impl Model {
    pub(crate) async fn study(
        terrain: &Terrain,
        controller: &dyn Controller,
    ) -> Result<Self, Error> {
        let mut parts = Part::all_drawn(terrain)?;
        let named: Vec<&str> = parts.iter().flat_map(|it| &it.kinds).map(String::as_str).collect();
        let kinds = Kinds::try_out(controller, &terrain.things, &named, View::Side).await?;
        let kinds =
            Library::beating(kinds, (&terrain.rooms, &terrain.things), controller.tick_rate());
        let reach = match terrain.filter {
            true => Some(Reach::measure(controller, terrain, kinds.beat()).await?),
            false => None,
        };
        parts.iter_mut().for_each(|part| part.fit(&kinds, reach.as_ref()));
        let warnings = kinds.warnings().to_vec();
        let (parts, rooms) =
            (parts.into_iter().map(Arc::new).collect(), rooms::study(terrain, controller).await?);
        let mut model = Self { parts, filter: None, kinds, rooms, warnings };
        if let Some(reach) = reach {
            model.add_set_pieces(terrain, &reach).await;
            let chain = &model.parts[..terrain.pieces.len()];
            model.filter = Some(Filter::new(terrain, chain, controller, reach).await?);
        } else if terrain.things.names().next().is_some() || !terrain.set_pieces.is_empty() {
            model.warnings.push(Warning::new("filter", "with it off, no set piece is laid"));
        }
        model.warnings.extend(model.parts.iter().filter_map(|part| part.warning()));
        Ok(model)
    }

    /// The weight of a step that the filter allows, at a difficulty and a distance from the start.
    pub(crate) fn weight(
        &self,
        terrain: &Terrain,
        from: Option<usize>,
        step: &Step,
        difficulty: f32,
        distance: f64,
    ) -> f32 {
        let part = &self.parts[step.piece];
        let bearable = GENTLEST_STRAIN + (1.0 - GENTLEST_STRAIN) * difficulty;
        let wanted = part.weight(&terrain.things, distance);
        let factor = match part.difficulty > difficulty || step.strain > bearable || wanted == 0.0 {
            true => LAST_RESORT,
            false => favour(part.difficulty, difficulty) * wanted,
        };
        (terrain.row(from)[step.piece] * factor).max(f32::MIN_POSITIVE)
    }

    /// Lays pieces from the column `left` until there are enough, and they end with a good place to
    /// stand. `since` counts the columns since the last set piece. `care` scales the difficulty, and at 0 leaves set pieces out.
    pub(crate) async fn lay(
        &self,
        terrain: &Terrain,
        (job, guide): (&Job, &Guide<'_>),
        (from, since): (Situation, i32),
        left: i32,
        care: f32,
    ) -> Option<Stretch> {
        let ((pieces, warnings, stops), itinerary) = (Default::default(), guide.tour.start);
        let mut stretch =
            Stretch { pieces, width: 0, end: from, since, run_up: 0, warnings, itinerary, stops };
        let [mut rng, mut set_rng, mut room_rng] =
            ["pieces", "set pieces", "rooms"].map(|it| job.rng(it));
        let spacing = terrain.set_piece_spacing.at(left.into());
        let warm_up = if job.previous().is_none() { WARM_UP } else { 0 };
        let mut due = spacing * set_rng.random_range(SPREAD);
        while stretch.width < terrain.chunk_width as i32 + 64 * OVERRUN {
            let (x, before) = (stretch.width, stretch.end);
            let distance = f64::from(left) + f64::from(x);
            let difficulty = terrain.difficulty.at(distance) * care;
            let place = Place { from: before, difficulty, distance };
            let mut set_piece = None;
            let is_apart = stretch.pieces.last().is_none_or(|it| it.piece.is_some());
            let may_put_in = is_apart && x >= warm_up && care > 0.0;
            if stretch.since as f32 >= due && may_put_in {
                set_piece = self.set_piece(terrain, job, place, &mut stretch, &mut set_rng).await;
            }
            let chain = || self.next(terrain, place, &mut rng).and_then(|it| Some((it.piece?, it)));
            let (piece, end) = set_piece.or_else(chain)?;
            let part = self.parts[piece].clone();
            let instead = (part.picture.size().x, end);
            if care > 0.0 && guide.lay(&mut stretch, left, instead, may_put_in, &mut room_rng).await
            {
                stretch.since = 0;
            } else {
                // One of nothing but ground is itself a part of the way to the next.
                let head_start = if part.is_staged() { 0.0 } else { spacing / 2.0 };
                stretch.push(part, set_piece.is_none().then_some(piece), end);
                if set_piece.is_some() {
                    (due, stretch.since) =
                        (spacing * set_rng.random_range(SPREAD), head_start as i32);
                }
            }
            if stretch.width >= terrain.chunk_width as i32 && self.may_end(terrain, &mut stretch) {
                return Some(stretch);
            }
        }
        None
    }

    pub(crate) fn next(
        &self,
        terrain: &Terrain,
        place: Place,
        rng: &mut LevelRng,
    ) -> Option<Situation> {
        let Place { from, difficulty, distance } = place;
        if let Some(filter) = &self.filter {
            let steps = filter.steps_from(from);
            let weights = steps
                .iter()
                .map(|step| self.weight(terrain, from.piece, step, difficulty, distance));
            return Some(filter.situations[steps[draw(weights, rng)?].to]);
        }
        let piece = draw(terrain.row(from.piece).iter().copied(), rng)?;
        let picture = &self.parts[piece].picture;
        let height = (from.height + picture.exit - picture.entry)
            .clamp(terrain.lowest as i32, terrain.highest as i32);
        Some(Situation { piece: Some(piece), ..Situation::start(height) })
    }

    fn may_end(&self, terrain: &Terrain, stretch: &mut Stretch) -> bool {
        let Some(filter) = &self.filter else { return true };
        let Situation { height, footing: Footing { floor, gap, .. }, .. } = stretch.end;
        let floors = stretch.pieces.iter().rev().flat_map(|laid| {
            let (picture, height) = (&laid.part.picture, height + floor - laid.corner.y);
            (0..picture.columns.len()).rev().map(move |x| picture.has_firm_floor(x, height))
        });
        let floors = floors.skip(gap as usize).take(RUN_UP as usize);
        stretch.run_up = floors.take_while(|&floor| floor).count() as i32;
        let wanted = RUN_UP - (stretch.width - terrain.chunk_width as i32) / OVERRUN;
        // An alphabet may have a gap at the end of every piece. Flat ground must be able to follow.
        let level_jump = filter.passage.reach.widest(0).unwrap_or(0);
        stretch.run_up >= wanted.max(1) && (gap == 0 || wanted < 0 && gap <= level_jump)
    }
}
