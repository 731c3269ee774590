//! The book-keeping: which cells the path stands on, and which it needs clear.

use leapgen_core::things::Thing;
use leapgen_core::{Area, Chunk, Grid, IVec2, Input, Mark, State, Tile};
use leapgen_motion::{Controller, Run, Scene};

/// What a hop needs of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    /// It is stood on.
    Floor,
    /// It is jumped off from the side.
    Wall,
    /// The body passes through it, so it is never solid.
    Swept,
    /// The body falls or walks through it, so it is not even a plank.
    Open,
    /// The goal is in it, so no other hop may pass.
    Goal,
    /// A thing comes into it, so no other hop may pass or build.
    Thing,
    /// It holds this very tile, such as a slope.
    Laid(Tile),
}

impl Need {
    const COUNT: usize = 7;

    #[inline]
    fn slot(self) -> usize {
        match self {
            Self::Floor => 0,
            Self::Wall => 1,
            Self::Swept => 2,
            Self::Open => 3,
            Self::Goal => 4,
            Self::Thing => 5,
            Self::Laid(_) => 6,
        }
    }
}

/// A need for a rectangle of cells, both corners included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub need: Need,
    pub min: IVec2,
    pub max: IVec2,
}

impl Claim {
    pub fn new(need: Need, a: IVec2, b: IVec2) -> Self {
        Self { need, min: a.min(b), max: a.max(b) }
    }

    /// A claim on the cells that an area overlaps.
    pub fn over(need: Need, area: Area) -> Self {
        let min = IVec2::new(cell_of(area.min.x), cell_of(area.min.y));
        Self { need, min, max: IVec2::new(-cell_of(-area.max.x), -cell_of(-area.max.y)) - 1 }
    }

    /// Whether the two share a cell.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    pub fn cells(self) -> impl Iterator<Item = IVec2> {
        let Self { min, max, .. } = self;
        (min.y..=max.y).flat_map(move |y| (min.x..=max.x).map(move |x| IVec2::new(x, y)))
    }
}

/// The column or row that holds a coordinate.
#[inline]
pub(crate) fn cell_of(coordinate: f64) -> i32 {
    let whole = coordinate.clamp(-2e9, 2e9) as i32;
    whole - i32::from(f64::from(whole) > coordinate)
}

/// The claims of every hop so far.
///
/// Claims are counted, so that any hop can be taken back. While the path is made, every floor is a
/// plank: later hops can rise through it, and the skin makes it solid only if none did.
#[derive(Clone)]
pub(crate) struct Canvas {
    stage: Chunk,
    counts: Grid<[u16; Need::COUNT]>,
    /// It keeps what the hop in hand has used of its things.
    run: Run,
    /// The work that has been done on it, in ticks.
    pub effort: u64,
}

impl Canvas {
    pub fn new(origin: IVec2, size: IVec2) -> Self {
        let mut stage = Chunk::new(origin, size);
        stage.walls.top = true;
        Self { stage, counts: Grid::new(origin, size), run: Run::default(), effort: 0 }
    }

    pub fn area(&self) -> Area {
        self.stage.area()
    }

    /// Plays one tick among the floors and walls so far.
    pub fn step(&mut self, controller: &dyn Controller, state: State, input: Input) -> State {
        self.effort += 1;
        self.run.state = state;
        if !self.run.used.is_empty() {
            // A hop is played again from earlier states, early and late.
            self.run.used.retain(|_, tick| *tick <= state.tick);
        }
        self.run.step(controller, Scene::new(&[&self.stage]), input);
        self.run.state
    }

    /// The floors, walls and things so far.
    pub fn stage(&self) -> &Chunk {
        &self.stage
    }

    /// The things of the hop in hand. Those of other hops are out of its reach.
    pub fn things(&mut self) -> &mut Vec<Thing> {
        &mut self.stage.things
    }

    pub fn clear_things(&mut self) {
        self.stage.things.clear();
        self.run.used.clear();
    }

    #[inline]
    pub fn has(&self, cell: IVec2, need: Need) -> bool {
        self.count_of(cell, need) > 0
    }

    #[inline]
    pub fn count_of(&self, cell: IVec2, need: Need) -> usize {
        self.counts.get(cell)[need.slot()].into()
    }

    /// The tile that a hop has laid in a cell, if it is more than a floor or a wall.
    pub fn laid(&self, cell: IVec2) -> Option<Tile> {
        self.has(cell, Need::Laid(Tile::Empty)).then(|| self.stage.tiles.get(cell))
    }

    /// Whether nothing at all is needed of a cell.
    #[inline]
    pub fn is_free(&self, cell: IVec2) -> bool {
        self.counts.get(cell) == [0; Need::COUNT]
    }

    /// Whether a cell is a floor or a wall.
    #[inline]
    pub fn is_built(&self, cell: IVec2) -> bool {
        self.stage.tiles.get(cell) != Tile::Empty
    }

    /// Whether a cell is a floor, or can be one with `lane` rows of room over it.
    pub fn can_floor(&self, cell: IVec2, lane: i32, solid: bool) -> bool {
        let taken = |need| self.has(cell, need);
        taken(Need::Floor)
            || self.counts.contains(cell)
                && !(taken(Need::Open) || taken(Need::Wall) || taken(Need::Goal))
                && !(taken(Need::Thing) || self.is_built(cell))
                && !(solid && taken(Need::Swept))
                && (1..=lane).all(|up| !self.is_built(cell + IVec2::Y * up))
    }

    pub fn mark(&self, cell: IVec2) -> Mark {
        match (self.is_built(cell), self.has(cell, Need::Swept)) {
            (true, _) => Mark::Walked,
            (false, true) => Mark::Reserved,
            (false, false) => Mark::None,
        }
    }

    pub fn add(&mut self, claims: &[Claim]) {
        self.count(claims, 1);
    }

    pub fn remove(&mut self, claims: &[Claim]) {
        self.count(claims, -1);
    }

    fn count(&mut self, claims: &[Claim], change: i16) {
        for claim in claims {
            for cell in claim.cells() {
                let mut counts = self.counts.get(cell);
                let count = &mut counts[claim.need.slot()];
                *count = count.wrapping_add_signed(change);
                self.counts.set(cell, counts);
                if let Need::Laid(tile) = claim.need
                    && change > 0
                {
                    self.stage.tiles.set(cell, tile);
                } else if matches!(claim.need, Need::Floor | Need::Wall | Need::Laid(_))
                    && self.laid(cell).is_none()
                {
                    let tile = match (self.has(cell, Need::Wall), self.has(cell, Need::Floor)) {
                        (true, _) => Tile::Solid,
                        (false, true) => Tile::OneWay,
                        (false, false) => Tile::Empty,
                    };
                    self.stage.tiles.set(cell, tile);
                }
            }
        }
    }
}
