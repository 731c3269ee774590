//! What the plan asks of each part of a chunk.

use leapgen_core::plan::{Grade, Landform, Script, Stage};
use leapgen_core::{Area, Chunk, Grid, IVec2, ItemKind, Piece, Tile, Warning};
use leapgen_motion::Job;

use crate::Terrain;
use crate::chain::{LAST_RESORT, Stretch, power};
use crate::filter::Situation;
use crate::part::Part;
use crate::passage::Footing;

/// How far before or after its place a stage may begin, in columns.
pub(crate) const LEEWAY: i32 = 4;
/// A stage that would take a chunk so far past `chunk_width` is cut into several, in columns.
const LONGEST_RUN_ON: i32 = 96;
/// The columns within which a set piece does not come again.
const FRESH: i32 = 150;
/// The width from which one of the chain's pieces is noticed if it comes again.
const LANDMARK: i32 = 9;
/// What is left of the weight of a piece that suits its place badly.
const UNSUITED: f32 = 0.02;
/// The rows that an ascent or a descent makes for each column.
const STEEPNESS: f32 = 0.22;
/// The most rows towards or away from the grade's line that count for a piece.
const SWAY: i32 = 4;
/// An ascent or a descent turns round if it has less than this share of the heights before it.
const TURN: f32 = 0.4;
/// How many times as likely a flight of steps is where the grade is stairs.
const FLIGHT: f32 = 10.0;
/// How many times as likely the first pit of a stage with a low road is.
const ENTRANCE: f32 = 30.0;
/// What a level should not go long without.
const FEATURES: [Tile; 3] = [Tile::Water, Tile::Spikes, Tile::Ladder];
/// How many times as likely a piece is that brings one of them back.
const NOVEL: f32 = 5.0;
/// The intensity from which enemies come in threes.
const THREES: f32 = 0.65;

/// The plan as it bears on one chunk.
pub(crate) struct Director<'a> {
    terrain: &'a Terrain,
    script: &'a Script,
    /// The chunk's first column.
    left: i32,
    /// The chunk's width if it ends with a stage.
    pub(crate) width: i32,
    behind: Vec<&'a Piece>,
    /// The [`FEATURES`] that the last two chunks lack. A level does not miss any as it starts.
    missed: Vec<Tile>,
}

/// The part of one stage that a chunk has.
pub(crate) struct Cue<'a> {
    director: &'a Director<'a>,
    pub(crate) stage: &'a Stage,
    /// The line that the ground should follow, in columns of the chunk and rows.
    line: [IVec2; 2],
    /// Whether it has yet to get a set piece.
    pub(crate) opens: bool,
}

/// Whether nothing in a stage may kill but one thing at a time.
pub(crate) fn is_calm(stage: &Stage) -> bool {
    stage.safe || stage.intensity <= 0.0
}

impl Terrain {
    /// How many chunks one wave of the plan takes, unless a room runs far over its section. `None`
    /// without a plan.
    #[doc(hidden)]
    pub fn chunks_in_a_wave(&self) -> Option<u32> {
        let length = self.plan.length();
        let script = Script::new(&self.plan, (&self.things, |_| true), 0, 0.0..length, true);
        let next = |&left: &i32| left.checked_add(self.width_from(&script, left)?);
        let ends = std::iter::successors(next(&0), next);
        let more = ends.take_while(|&end| f64::from(end) + f64::from(LEEWAY) < length).count();
        script.at(0.0).map(|_| more as u32 + 1)
    }

    /// The width of a chunk that starts in the column `left`, and ends with a stage if it can.
    fn width_from(&self, script: &Script, left: i32) -> Option<i32> {
        let least = self.chunk_width.clamp(1, u16::MAX.into()) as i32;
        let last = script.at(f64::from(left) + f64::from(least))?;
        let whole = ((last.span.end - f64::from(left)).round() as i32).max(least);
        Some((whole / (1 + whole / (least + LONGEST_RUN_ON))).max(least))
    }
}

impl<'a> Director<'a> {
    /// `None` without a plan.
    pub(crate) fn new(
        terrain: &'a Terrain,
        job: &'a Job,
        script: &'a Script,
        left: i32,
    ) -> Option<Self> {
        let width = terrain.width_from(script, left)?;
        let behind = job.behind().flat_map(|chunk| &chunk.pieces).collect();
        let has = |tile: &Tile| job.behind().rev().take(2).any(|it| has_tile(&it.tiles, *tile));
        let missed =
            FEATURES.into_iter().filter(|it| job.previous().is_some() && !has(it)).collect();
        Some(Self { terrain, script, left, width, behind, missed })
    }

    /// The stage of a piece that starts `x` columns into the chunk.
    pub(crate) fn stage(&self, x: i32) -> &'a Stage {
        let distance = f64::from(self.left) + f64::from((x + LEEWAY).min(self.width - 1));
        self.script.at(distance).expect("a director's script has stages")
    }

    /// The cue for the stage that starts where `stretch` ends.
    pub(crate) fn cue(&self, stretch: &Stretch) -> Cue<'_> {
        let (from, stage) =
            (IVec2::new(stretch.width, stretch.end.height), self.stage(stretch.width));
        let end = ((stage.span.end - f64::from(self.left)) as i32).min(self.width).max(from.x + 1);
        let (lowest, highest) = self.terrain.heights().into_inner();
        let (over, under) = (highest - from.y, from.y - lowest);
        let is_cramped = |room: i32| (room as f32) < TURN * (highest - lowest) as f32;
        let rises = match stage.grade {
            Grade::Ascent => Some(!is_cramped(over)),
            Grade::Descent => Some(is_cramped(under)),
            Grade::Stairs => Some(over >= under),
            _ => None,
        };
        let rows = ((end - from.x) as f32 * STEEPNESS) as i32;
        let rise = rises.map_or(0, |up| if up { rows.min(over) } else { -rows.min(under) });
        Cue { director: self, stage, line: [from, IVec2::new(end, from.y + rise)], opens: true }
    }

    /// How many enemies walk together `x` columns into the chunk.
    pub(crate) fn pack(&self, x: i32) -> i32 {
        if self.stage(x).intensity < THREES { 2 } else { 3 }
    }

    /// Gives a chunk its stages. Each covers the pieces that were drawn for it.
    pub(crate) fn mark(&self, chunk: &mut Chunk) {
        let (bottom, height) = (chunk.tiles.origin().y, chunk.tiles.size().y);
        let area = |it: &Piece| {
            Area::of_cells(IVec2::new(it.x, bottom), IVec2::new(it.width as i32, height))
        };
        chunk.stages = self.script.placed(|stage| {
            let own =
                chunk.pieces.iter().filter(|it| std::ptr::eq(self.stage(it.x - self.left), stage));
            own.map(area).reduce(|a, b| a.union(&b))
        });
    }
}

impl Cue<'_> {
    /// Its first column in the chunk.
    pub(crate) fn start(&self) -> i32 {
        self.line[0].x
    }

    /// Whether the piece after `stretch` is still in its stage.
    pub(crate) fn holds(&self, stretch: &Stretch) -> bool {
        std::ptr::eq(self.stage, self.director.stage(stretch.width))
    }

    /// What `difficulty` is multiplied by: the stage's intensity, which builds up through it.
    pub(crate) fn pressure(&self, distance: f64) -> f32 {
        self.stage.intensity * (0.9 + 0.3 * self.stage.progress(distance) as f32)
    }

    /// What `set_piece_spacing` is multiplied by.
    pub(crate) fn spread(&self) -> f32 {
        1.0 / (0.5 + 0.5 * self.stage.intensity * self.stage.intensity)
    }

    /// Whether a piece after `stretch` would end within the stage.
    pub(crate) fn has_room(&self, stretch: &Stretch, part: &Part) -> bool {
        stretch.width + part.picture.size().x <= self.line[1].x + LEEWAY
    }

    /// How many columns before the end of `stretch` the last piece like this one ended.
    pub(crate) fn last_seen(&self, stretch: &Stretch, part: &Part) -> Option<i32> {
        let Director { left, behind, .. } = self.director;
        let behind = behind.iter().map(|it| (&*it.state, it.x + it.width as i32 - left));
        let own = stretch
            .pieces
            .iter()
            .map(|it| (&*it.part.name, it.corner.x + it.part.picture.size().x));
        let family = family(&part.name);
        let is_like = |name: &str| name.starts_with(family) && self::family(name) == family;
        behind.chain(own).rfind(|it| is_like(it.0)).map(|it| stretch.width - it.1)
    }

    /// Whether no piece like this one is too near behind.
    pub(crate) fn is_fresh(&self, stretch: &Stretch, part: &Part) -> bool {
        self.last_seen(stretch, part).is_none_or(|columns| columns >= FRESH)
    }

    /// By how much a piece after `stretch` is made likelier: for ending at this `height`, and for
    /// bringing a change.
    pub(crate) fn steer(&self, stretch: &Stretch, part: &Part, height: i32) -> f32 {
        let is_new = |&tile: &Tile| {
            has_tile(&part.picture.tiles, tile)
                && !stretch.pieces.iter().any(|it| has_tile(&it.part.picture.tiles, tile))
        };
        let novelty = if self.director.missed.iter().any(is_new) { NOVEL } else { 1.0 };
        novelty * self.keeps_to_line(stretch, part, height)
    }

    fn keeps_to_line(&self, stretch: &Stretch, part: &Part, height: i32) -> f32 {
        let [from, to] = self.line;
        let miss = |x: i32, height: i32| {
            let along = ((x - from.x) as f32 / (to.x - from.x) as f32).min(1.0);
            ((height - from.y) as f32 - (to.y - from.y) as f32 * along).abs()
        };
        let end = stretch.width + part.picture.size().x;
        // By the change, so that the pull is as strong far from the line as near it.
        let strays = (miss(end, height) - miss(stretch.width, stretch.end.height)).round() as i32;
        let pull = match self.stage.grade {
            Grade::Flat => 0.2,
            Grade::Rolling => 0.85,
            _ => 0.45,
        };
        let is_flight = self.stage.grade == Grade::Stairs && part.picture.steps() >= 2;
        power(pull, SWAY + strays.clamp(-SWAY, SWAY)) * if is_flight { FLIGHT } else { 1.0 }
    }

    /// The same for one of the chain's pieces, whose gaps are this much of a `strain`.
    pub(crate) fn bias(&self, stretch: &Stretch, part: &Part, end: Situation, strain: f32) -> f32 {
        let (width, intensity) = (part.picture.size().x, self.stage.intensity);
        let peril = match (part.is_safe(), is_calm(self.stage)) {
            (true, _) => 1.0,
            (false, true) => LAST_RESORT * LAST_RESORT,
            (false, false) => (0.3 + 3.0 * intensity * intensity) * (1.0 + strain * intensity),
        };
        let is_last = stretch.width + width >= self.line[1].x - LEEWAY;
        let faults = [
            !self.has_room(stretch, part),
            is_last && end.footing != Footing::FLAT,
            width >= LANDMARK && !self.is_fresh(stretch, part),
        ];
        let suits = power(UNSUITED, faults.into_iter().map(i32::from).sum());
        let has_enemies = part.picture.items.iter().any(|it| it.1 == ItemKind::Enemy);
        let crowd = if has_enemies && !is_calm(self.stage) { 1.0 + 3.0 * intensity } else { 1.0 };
        // A low road is entered by a pit.
        let is_pit = |part: &Part| part.picture.starts_with_gap();
        let is_entrance = self.stage.landform == Landform::LowRoad
            && is_pit(part)
            && !stretch.pieces.iter().any(|it| it.corner.x >= self.start() && is_pit(&it.part));
        let entrance = if is_entrance { ENTRANCE } else { 1.0 };
        peril * crowd * entrance * suits * self.steer(stretch, part, end.height)
    }

    /// A warning that this field of the stage's section is not met.
    pub(crate) fn warning(&self, field: &str, cause: &str) -> Warning {
        Warning::new(format!("plan.sections[{}].{field}", self.stage.section), cause)
    }
}

fn has_tile(tiles: &Grid<Tile>, tile: Tile) -> bool {
    tiles.iter().any(|it| it.1 == tile)
}

/// A made piece's name without its size or its tier.
fn family(name: &str) -> &str {
    let end = [", ", " of "].into_iter().filter_map(|it| name.rfind(it)).min();
    &name[..end.filter(|_| name.ends_with(')')).unwrap_or(name.len())]
}
