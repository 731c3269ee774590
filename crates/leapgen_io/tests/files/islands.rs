//! A small generator that has every kind of setting, and puts every kind of thing in its chunks.

use std::collections::BTreeMap;

use leapgen_core::*;
use leapgen_io::{FileError, read_level};
use leapgen_motion::{AnyCharacter, Generator, Job, Level, Platformer, Recipe};

choices! {
    /// What lies in a pit.
    pub enum Pit {
        /// Nothing.
        None,
        /// Deadly water.
        DeepWater,
    }
}

settings! {
    /// A named picture.
    pub struct Shape {
        /// Its name.
        name: String = String::new();
        /// Its rows.
        picture: Vec<String> = Vec::new();
        /// How likely it is.
        weight: f32 = 1.0, 0.0..=9.0, "";
    }

    /// Flat islands.
    pub struct Islands {
        /// The gap between two islands.
        gap: Curve = 2.0.into(), 1.0..=8.0, "tiles";
        /// How many there are.
        count: u32 = 3, 1..=99, "";
        /// Whether levels are proven.
        proven: bool = true;
        /// What lies in the pits.
        pit: Pit = Pit::DeepWater;
        /// What lies in the last pit, if that differs.
        last_pit: Option<Pit> = None;
        /// The colours.
        palette: Palette = Palette::named("cave");
        /// Shapes to choose from.
        shapes: Vec<Shape> = Vec::new();
        /// The chances from shape to shape.
        matrix: Vec<Vec<f32>> = Vec::new(), 0.0..=1.0, "";
        /// Weights by name.
        loot: BTreeMap<String, f64> = BTreeMap::new(), 0.0..=9.0, "";
    }
}

impl Generator for Islands {
    const NAME: &'static str = "islands";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        // Later chunks are taller, so that the rows of the level have a corner that no chunk covers.
        let mut chunk = job.blank(IVec2::new(12, 6 + job.index() as i32), IVec2::X);
        let (origin, at) = (chunk.tiles.origin(), chunk.area().min);
        chunk.tiles.fill(origin, IVec2::new(12, 1), Tile::Solid);
        chunk.tiles.set(origin + IVec2::new(4, 5), Tile::Box);
        let mut tree = Item::standing(ItemKind::Decoration, origin + IVec2::new(6, 1));
        tree.name.clone_from(&self.palette.name);
        chunk.items = vec![
            Item::new(ItemKind::Coin, at + DVec2::new(3.3, 1.6)),
            Item::in_cell(ItemKind::PowerUp, origin + IVec2::new(4, 5)),
            tree,
        ];
        let platform = |y| Platform::new(PlatformKind::Spring, at + DVec2::new(9.0, y), 2.0);
        chunk.platforms = vec![platform(5.5), platform(4.5)];
        chunk.zones = vec![Zone::new(chunk.area(), self.palette.clone())];
        chunk.pieces = vec![Piece::new("flat", "tree", origin.x, 12)];
        chunk.marks = Grid::new(origin, IVec2::new(12, 2));
        chunk.marks.set(origin, Mark::Walked);
        (chunk.carry, chunk.tightest_jump) = (vec![7], Some(0.1));
        chunk.exit = Area::of_cells(origin + IVec2::X * 11, IVec2::splat(3));
        if self.proven {
            chunk.tape = if job.index() == 0 { "72R" } else { "80R" }.parse()?;
            chunk.branches = vec![Branch::new(5, "9Ra 41R".parse()?, chunk.area())];
        }
        if job.previous().is_none() {
            chunk.start = job.controller().body().standing(at + DVec2::new(1.5, 1.0));
            chunk.walls.left = true;
        } else {
            chunk.items.push(Item::standing(ItemKind::Goal, origin + IVec2::new(10, 1)));
            chunk.last = true;
        }
        Ok(chunk)
    }

    fn proven(&self) -> bool {
        self.proven
    }
}

/// Settings that differ from the defaults in every field but `proven`.
pub fn tuned() -> Islands {
    let picture = vec!["--o".into(), "XXX".into()];
    Islands {
        gap: [(0.0, 1.5), (100.0, 7.1)].into(),
        count: 9,
        pit: Pit::None,
        last_pit: Some(Pit::None),
        palette: Palette::named("forêt \"<b>\" \\ // ["),
        shapes: vec![Shape { name: "côte".into(), picture, weight: 1e-7 }, Shape::default()],
        matrix: vec![vec![0.25, 0.75], vec![1.0, 0.0]],
        loot: [("épée\n1".into(), 0.1 + 0.2), ("a.b".into(), 2.0)].into(),
        proven: true,
    }
}

pub fn level(settings: Islands) -> Level {
    Recipe::new(settings, Platformer::default()).unwrap().level(u64::MAX, 9).unwrap()
}

pub fn open_level(text: impl AsRef<[u8]>) -> Result<Level, FileError> {
    read_level("a.json", text.as_ref(), &[Islands::default().into()], &AnyCharacter::default())
}
