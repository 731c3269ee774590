//! A generator of one's own goes on, whichever way it runs.

use leapgen_core::{
    Area, Chunk, Concession, Curve, DVec2, Error, ErrorKind, IVec2, Item, ItemKind, Settings,
    Status, Tile, choices, settings,
};
use leapgen_motion::{
    Frontier, Generator, Job, Level, Platformer, Recipe, Scene, Solver, simulated_ticks,
};

choices! {
    enum Way {
        /// Over a pit.
        Right,
        /// Over a pit.
        Left,
        /// By planks.
        Up,
        /// Through holes.
        Down,
    }
}

settings! {
    struct Trail {
        /// Where it leads.
        way: Way = Way::Right;
        /// The pit, or the rise between planks, by the chunk's index. On the way down, 9 fills the holes.
        gap: Curve = 2.0.into(), 0.0..=12.0, "tiles";
        /// The columns at the right end of a first draft that have no floor.
        brink: i32 = 0, 0..=12, "tiles";
        /// The index of the chunk with the goal.
        end: u32 = 1000, 0..=1000, "";
        /// Whether it knows how to be easier.
        eases: bool = false;
        /// Whether its levels go without a proof.
        raw: bool = false;
    }
}

const SIZE: IVec2 = IVec2::new(20, 12);

impl Generator for Trail {
    const NAME: &'static str = "trail";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        let (direction, from, to) = match self.way {
            Way::Right => (IVec2::X, (1, 2), (18, 2)),
            Way::Left => (IVec2::NEG_X, (18, 2), (1, 2)),
            Way::Up => (IVec2::Y, (10, 2), (10, 12)),
            Way::Down => (IVec2::NEG_Y, (3, 8), (7, 1)),
        };
        let mut chunk = job.blank(SIZE, direction);
        let (origin, gap) = (chunk.tiles.origin(), self.gap.at(job.index().into()) as i32);
        let mut row = |y, x: std::ops::Range<i32>, tile| {
            chunk.tiles.fill(origin + IVec2::new(x.start, y), IVec2::new(x.len() as i32, 1), tile);
        };
        match self.way {
            Way::Right | Way::Left => {
                [0..10 - gap / 2, 10 + gap / 2..20].into_iter().for_each(|x| row(1, x, Tile::Solid))
            }
            Way::Up => {
                (1..12).step_by(gap as usize).chain([11]).for_each(|y| row(y, 0..20, Tile::OneWay))
            }
            Way::Down => [(7, 0..2 + 2 * gap), (0, 4..20)]
                .into_iter()
                .for_each(|(y, x)| row(y, x, Tile::Solid)),
        }
        if direction.x == 0 {
            (chunk.walls.left, chunk.walls.right) = (true, true);
        }
        // Whatever comes between two of its chunks must hand this on.
        assert!(job.previous().is_none_or(|previous| previous.carry == [7]));
        chunk.carry = vec![7];
        let body = job.controller().body();
        if job.previous().is_none() {
            chunk.start = body.standing((origin + IVec2::from(from)).as_dvec2() + DVec2::X / 2.0);
        }
        let brink = IVec2::X * if job.attempt() == 0 { self.brink } else { 0 };
        chunk.tiles.fill(origin + IVec2::X * SIZE.x - brink, brink.with_y(2), Tile::Empty);
        let exit = origin + IVec2::from(to) - brink;
        chunk.exit = Area::of_cells(exit, IVec2::ONE);
        if self.raw {
            return if gap < 12 { Ok(chunk) } else { Err(Error::unlucky("gap", "it is too wide")) };
        } else if job.index() == self.end {
            chunk.last = true;
            chunk.items.push(Item::standing(ItemKind::Goal, exit));
            job.solve(&mut chunk).await?;
            return Ok(chunk);
        }
        let chunks: Vec<&Chunk> = job.behind().chain([&chunk]).collect();
        let solver = Solver::new(job.controller(), Scene::new(&chunks)).budget(12_000);
        let route = solver.route(job.run(&chunk), chunk.exit).await;
        chunk.tape = route.map_err(|no_route| Error::unlucky("gap", no_route))?;
        Ok(chunk)
    }

    fn proven(&self) -> bool {
        !self.raw
    }

    fn eased(&self, step: Concession) -> Option<Self> {
        (self.eases && step == Concession::Easier).then(|| Self { gap: 2.0.into(), ..self.clone() })
    }
}

/// A trail whose gap is impossible from chunk `from` to chunk `to`.
fn broken(from: f32, to: f32) -> Trail {
    let gap = [(from - 1.0, 2.0), (from, 12.0), (to + 0.1, 12.0), (to + 1.0, 2.0)];
    Trail { gap: gap.into(), ..Trail::default() }
}

fn level(trail: Trail, chunks: u32) -> Level {
    let level = Recipe::new(trail, Platformer::default()).unwrap().level(1, chunks).unwrap();
    assert!(level.is_proven() && level.replay().is_ok());
    level
}

fn steps(level: &Level) -> Vec<Option<Concession>> {
    level.chunks.iter().map(|chunk| chunk.gave_way).collect()
}

const PLAIN: Option<Concession> = Some(Concession::Plain);

#[test]
fn plain_chunks_bridge_what_a_generator_cannot_make_in_every_direction_and_then_it_goes_on() {
    let directions = [DVec2::X, DVec2::NEG_X, DVec2::Y, DVec2::NEG_Y];
    for (&way, direction) in Way::ALL.iter().zip(directions) {
        let level = level(Trail { way, ..broken(1.0, 3.0) }, 6);
        assert_eq!(
            steps(&level),
            [None, PLAIN, PLAIN, PLAIN, None, None],
            "{way:?}: {:?}",
            level.chunks[5].warnings
        );
        for pair in level.chunks.windows(2) {
            let step = pair[1].area().center() - pair[0].area().center();
            assert_eq!(step.normalize(), direction, "{way:?}");
        }
        let [warning] = &level.warnings().list()[..] else { panic!("{way:?}") };
        assert!(warning.setting == "gap" && warning.cause.contains("3 of 6 chunks"), "{warning}");
    }
}

#[test]
fn a_raw_level_goes_on_too() {
    let recipe = Recipe::new(Trail { raw: true, ..broken(1.0, 2.0) }, Platformer::default());
    let level = recipe.unwrap().level(0, 4).unwrap();
    assert_eq!((steps(&level), level.area().max.x), (vec![None, PLAIN, PLAIN, None], 80.0));
}

#[test]
fn eased_settings_come_before_a_plain_chunk() {
    let level = level(Trail { eases: true, ..broken(1.0, 1.0) }, 3);
    assert_eq!(steps(&level), [None, Some(Concession::Easier), None]);
}

#[test]
fn a_plain_chunk_in_place_of_the_last_has_the_goal() {
    let level = level(Trail { end: 2, ..broken(2.0, 2.0) }, 9);
    assert_eq!(steps(&level), [None, None, PLAIN]);
    assert_eq!(level.replay().unwrap().status, Status::Finished);
}

#[test]
fn a_draft_that_ends_where_nothing_can_follow_is_thrown_away() {
    let ends_at = |brink| {
        let trail = Trail::default().with(|it| (it.gap, it.brink) = (0.0.into(), brink));
        let level = level(trail, 3);
        assert_eq!(level.warnings().list(), [], "{brink}");
        level.chunks[0].exit.min.x
    };
    assert_eq!((ends_at(2), ends_at(12)), (16.0, 18.0));
}

#[test]
fn settings_are_refused_at_their_start_even_when_joined_to_another_run() {
    let recipe = Recipe::new(Trail { gap: 12.0.into(), ..Trail::default() }, Platformer::default());
    let mut joined = Frontier::new(1);
    joined.push(level(Trail::default(), 1).chunks.remove(0));
    let error = recipe.unwrap().next_chunk(&joined).finish().unwrap_err();
    assert_eq!((error.kind, error.setting.as_str()), (ErrorKind::Impossible, "gap"));
    assert!(error.cause.ends_with("(chunk 0); it works with `gap=2`"), "{error}");
}

#[test]
fn a_generator_that_stays_stuck_is_given_less_time() {
    let ticks = |chunks| {
        let before = simulated_ticks();
        level(broken(1.0, 9.0), chunks);
        simulated_ticks() - before
    };
    let (first, both) = (ticks(2), ticks(3));
    assert!((both - first) * 3 < first, "{first} then {both}");
}
