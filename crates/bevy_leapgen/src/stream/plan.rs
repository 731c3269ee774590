//! The list of entities that a chunk becomes. It is worked out with the chunk, off the main thread.

use leapgen_core::things::Shape;
use leapgen_core::{
    Area, Chunk, DVec2, Grid, IVec2, ItemKind, Platform, ThingId, Tile, Vec2, View,
};
use leapgen_motion::breathe;

use super::body::HAS_PHYSICS;

/// One entity to spawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    Block(Tile, Area),
    Wall(Area),
    /// The top of a ladder, which is a plank.
    Rung(IVec2),
    Thing(ThingId),
    Tile(IVec2),
    /// The place of a part that an edit has replaced, or an entity that only holds others.
    Nothing,
}

/// A chunk's parts: first all that can be touched, then the scenery, each from near to far.
pub(crate) struct Plan {
    pub(crate) parts: Vec<Part>,
    /// How many of the parts can be touched.
    pub(crate) ground: usize,
    /// What edits have put in the place of some of them.
    pub(crate) patches: Vec<Part>,
}

impl Part {
    pub(crate) fn area(self, chunk: &Chunk) -> Area {
        match self {
            Self::Block(_, area) | Self::Wall(area) => area,
            Self::Tile(cell) => Area::of_cells(cell, IVec2::ONE),
            Self::Rung(cell) => plank(Area::of_cells(cell, IVec2::ONE)),
            Self::Thing(ThingId::Thing { index, .. }) => {
                let thing = &chunk.things[index as usize];
                let size = match thing.shape {
                    Shape::Bar => Vec2::X * thing.motion.radius.abs() + thing.size.min_element(),
                    _ => thing.size,
                };
                Area::around(thing.position, size)
            }
            Self::Thing(ThingId::Platform { index, .. }) => {
                let platform = chunk.platforms[index as usize];
                platform.area(0).moved(-platform.patrol.offset(0.0))
            }
            Self::Thing(ThingId::Item { index, .. }) => {
                let item = &chunk.items[index as usize];
                Area::around(item.position, item.size)
            }
            Self::Thing(_) | Self::Nothing => Area::default(),
        }
    }

    pub(crate) fn is_scenery(self, chunk: &Chunk) -> bool {
        match self {
            Self::Thing(ThingId::Item { index, .. }) => {
                chunk.items[index as usize].kind == ItemKind::Decoration
            }
            part => matches!(part, Self::Tile(_)),
        }
    }
}

/// Parts are sorted into bands of this many tiles, which unlike a full sort can be paused.
const BAND: f64 = 4.0;
/// Cells or parts between chances to pause.
const STRIDE: usize = 1024;

impl Plan {
    pub(crate) async fn new(chunk: &Chunk, tile_entities: bool, from: DVec2) -> Self {
        let mut parts = Vec::new();
        let mut merged = Grid::<bool>::new(chunk.tiles.origin(), chunk.tiles.size());
        for (visited, cell) in chunk.area().cells().enumerate() {
            parts.extend(parts_at(chunk, &mut merged, cell, tile_entities));
            if visited % STRIDE == 0 {
                breathe().await;
            }
        }
        let platforms = (0..chunk.platforms.len() as u32)
            .map(|index| ThingId::Platform { chunk: chunk.index, index });
        let items =
            (0..chunk.items.len() as u32).map(|index| ThingId::Item { chunk: chunk.index, index });
        let things = (0..chunk.things.len() as u32)
            .map(|index| ThingId::Thing { chunk: chunk.index, index });
        parts.extend(platforms.chain(items).chain(things).map(Part::Thing));
        if HAS_PHYSICS {
            parts.extend(chunk.walls.blocks(chunk.area()).map(Part::Wall));
        }

        let mut bands: [Vec<Vec<Part>>; 2] = Default::default();
        for stride in parts.chunks(STRIDE) {
            for &part in stride {
                let band = ((part.area(chunk).distance(from) / BAND) as usize).min(255);
                let bands = &mut bands[usize::from(part.is_scenery(chunk))];
                bands.resize(bands.len().max(band + 1), Vec::new());
                bands[band].push(part);
            }
            breathe().await;
        }
        let ground = bands[0].iter().map(Vec::len).sum();
        parts.clear();
        for band in bands.iter().flatten() {
            parts.extend_from_slice(band);
        }
        Self { parts, ground, patches: Vec::new() }
    }

    /// Plans the blocks and tiles at and around `cells` again, as art joins up with its neighbours.
    /// Gives a test for the parts that this replaces, and the new ones.
    pub(crate) fn patch(
        &mut self,
        chunk: &Chunk,
        cells: &[IVec2],
        tile_entities: bool,
    ) -> (impl Fn(&Part) -> bool + use<>, Vec<Part>) {
        let (origin, size) = (chunk.tiles.origin(), chunk.tiles.size());
        let (mut around, mut merged) = (Grid::new(origin, size), Grid::new(origin, size));
        merged.fill(origin, size, true);
        for &cell in cells {
            around.fill(cell - 1, IVec2::splat(3), true);
            merged.fill(cell - 1, IVec2::splat(3), false);
        }
        let is_stale = move |part: &Part| match *part {
            Part::Block(_, area) => area.cells().any(|cell| around.get(cell)),
            Part::Tile(cell) | Part::Rung(cell) => around.get(cell),
            _ => false,
        };
        for part in self.parts.iter_mut().chain(&mut self.patches).filter(|part| is_stale(part)) {
            if let Part::Block(_, area) = std::mem::replace(part, Part::Nothing) {
                area.cells().for_each(|cell| merged.set(cell, false));
            }
        }
        let mut new = Vec::new();
        for cell in chunk.area().cells() {
            let is_new = |part: &Part| matches!(part, Part::Block(..)) || is_stale(part);
            new.extend(parts_at(chunk, &mut merged, cell, tile_entities).filter(is_new));
        }
        self.patches.retain(|part| *part != Part::Nothing);
        self.patches.extend(&new);
        (is_stale, new)
    }
}

/// The block that starts in a cell, unless that is `merged` already, its rung, and with
/// `has_tile` its tile.
fn parts_at(
    chunk: &Chunk,
    merged: &mut Grid<bool>,
    cell: IVec2,
    has_tile: bool,
) -> impl Iterator<Item = Part> + use<> {
    let tile = Some(chunk.tiles.get(cell)).filter(|&tile| tile != Tile::Empty);
    let block =
        tile.filter(|_| !merged.get(cell)).map(|it| Part::Block(it, merge(chunk, merged, cell)));
    let has_rung = HAS_PHYSICS
        && tile == Some(Tile::Ladder)
        && chunk.tiles.get(cell + IVec2::Y) != Tile::Ladder;
    block
        .into_iter()
        .chain(has_rung.then_some(Part::Rung(cell)))
        .chain(tile.filter(|_| has_tile).map(|_| Part::Tile(cell)))
}

/// Takes the widest, then the tallest, rectangle of like tiles whose bottom left is `corner`.
fn merge(chunk: &Chunk, merged: &mut Grid<bool>, corner: IVec2) -> Area {
    let tile = chunk.tiles.get(corner);
    let free = |x, y| {
        chunk.tiles.get(corner + IVec2::new(x, y)) == tile && !merged.get(corner + IVec2::new(x, y))
    };
    let mut size = IVec2::ONE;
    // Each box, brick, slope and ladder is a thing of its own, and each row of planks, spikes or
    // belt a surface of its own.
    let joins = !matches!(tile, Tile::Box | Tile::Brick | Tile::Ladder) && tile.slope().is_none();
    while joins && free(size.x, 0) {
        size.x += 1;
    }
    while matches!(tile, Tile::Solid | Tile::Water | Tile::Ice | Tile::Ladder)
        && (0..size.x).all(|x| free(x, size.y))
    {
        size.y += 1;
    }
    merged.fill(corner, size, true);
    let mut area = Area::of_cells(corner, size);
    match tile {
        Tile::OneWay if chunk.view == View::Side => area = plank(area),
        _ if tile.is_hazard() => area.max.y -= 0.5,
        _ => {}
    }
    area
}

/// The top of some cells.
fn plank(cells: Area) -> Area {
    Area { min: cells.min.with_y(cells.max.y - f64::from(Platform::THICKNESS)), ..cells }
}

#[cfg(test)]
mod tests {
    use leapgen_core::rand::RngExt;
    use leapgen_core::seeded;
    use leapgen_motion::finish;

    use super::*;

    #[test]
    fn blocks_cover_each_tile_once_and_come_before_scenery() {
        for seed in 0..20 {
            let (mut rng, mut chunk) =
                (seeded(seed, "tiles"), Chunk::new(IVec2::new(-5, 3), IVec2::splat(12)));
            for cell in chunk.area().cells() {
                chunk
                    .tiles
                    .set(cell, *Tile::ALL.get(rng.random_range(0..30)).unwrap_or(&Tile::Solid));
            }
            let plan = finish(Plan::new(&chunk, true, DVec2::ZERO));
            let mut covered = Grid::new(chunk.tiles.origin(), chunk.tiles.size());
            for part in plan.parts[..plan.ground].iter().filter(|it| !matches!(it, Part::Rung(_))) {
                let Part::Block(tile, area) = *part else { panic!("{part:?} is not ground") };
                for cell in area.cells() {
                    assert_eq!(covered.get(cell), Tile::Empty);
                    covered.set(cell, tile);
                }
            }
            assert_eq!(covered, chunk.tiles);
            assert!(plan.ground < plan.parts.len() - plan.ground, "nothing was merged");
        }
    }
}
