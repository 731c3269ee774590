//! From the chain's pieces to a chunk with its tape.

use leapgen_core::{Area, Chunk, Concession, DVec2, Error, IVec2, Item, ItemKind, Piece, Tile};
use leapgen_motion::{
    Controller, Generator, Job, Partners, Scene, Solver, breathe, leftmost_start,
};

use crate::Terrain;
use crate::biomes::Region;
use crate::chain::{Model, RUN_UP, Stretch};
use crate::decorate::decorate;
use crate::filter::Situation;
use crate::passage::Footing;
use crate::populate::{Enemies, hang_arcs, jumps, plant_checkpoint, power_up};
use crate::reach::Reach;

/// The failed drafts of a chunk after which it is laid at difficulty 0, with no enemies.
const CAREFUL: u32 = 6;
/// The failed drafts of a chunk after which it is plain ground, and the chain starts again.
const GIVE_UP: u32 = 16;
/// The name of that ground in [`Chunk::pieces`].
const PLAIN: &str = "(plain)";
/// The least rows of sky over a chunk's highest picture.
const SKY: i32 = 4;
/// How many times the budget of a test course a chunk's search gets.
const EFFORT: u64 = 2;

impl Generator for Terrain {
    const NAME: &'static str = "terrain";

    async fn chunk(&self, job: &Job) -> Result<Chunk, Error> {
        let model = job.study(Model::study(self, job.controller())).await?;
        let draft = Draft { terrain: self, model: &model, job };
        let (mut chunk, step) = match job.attempt() >= GIVE_UP && job.previous().is_some() {
            true => (draft.plain().await?, Concession::Plain),
            false => (draft.pieces().await?, Concession::Easier),
        };
        if job.attempt() > 0 {
            // Each attempt is easier than the one before.
            chunk.give_way(step, "difficulty", "the character found no way over the pieces drawn");
        }
        Ok(chunk)
    }

    fn partners(&self) -> Vec<Partners> {
        self.pairs()
    }

    fn check(&self, _character: &dyn Controller) -> Result<(), Error> {
        self.check_tables()
    }

    fn proven(&self) -> bool {
        self.filter
    }
}

struct Draft<'a> {
    terrain: &'a Terrain,
    model: &'a Model,
    job: &'a Job,
}

impl Draft<'_> {
    async fn pieces(&self) -> Result<Chunk, Error> {
        let Self { terrain, model, job } = *self;
        let origin = job.blank(IVec2::ZERO, IVec2::X).tiles.origin();
        let care = 1.0 - (job.attempt() as f32 / CAREFUL as f32).min(1.0);
        let difficulty = |x| terrain.difficulty.at(f64::from(origin.x) + f64::from(x)) * care;
        let (from, mut region) = self.take_up(origin);
        let stretch = model.lay(terrain, from, difficulty, &mut job.rng("pieces"));
        let stretch =
            stretch.ok_or_else(|| Error::unlucky("pieces", "no floor comes to end a chunk on"))?;

        let mut chunk = self.blank(stretch.width);
        let (mut states, mut rng) = (Vec::new(), job.rng("biomes"));
        for laid in &stretch.pieces {
            let (picture, corner) = (&model.pictures[laid.piece], origin + laid.corner);
            let (name, width) = (&terrain.pieces[laid.piece].name, picture.size().x);
            picture.paint(&mut chunk.tiles, corner);
            chunk.pieces.push(Piece::new(name, "", corner.x, width as u32));
            region.reach(terrain, corner.x, picture.starts_with_gap(), &mut rng);
            region.paint(terrain, &mut chunk, corner.x, width);
            states.push((laid.piece, region.biome));
        }
        self.populate(&mut chunk, &stretch, care);
        breathe().await;
        if job.previous().is_none() {
            chunk.walls.left = true;
            match leftmost_start(job.controller().body(), &chunk) {
                Some(start) => chunk.start = start,
                None if terrain.filter => {
                    return Err(Error::unlucky(
                        "character.width",
                        "no floor has room for the body",
                    ));
                }
                None => {}
            }
        }
        if let Some(filter) = &model.filter {
            let Situation { height, footing, .. } = stretch.end;
            let floor =
                IVec2::new(stretch.width - footing.gap - stretch.run_up, height + footing.floor);
            self.solve(&mut chunk, &filter.passage.reach, origin + floor, stretch.run_up).await?;
        }
        decorate(terrain, &mut chunk, &states, &mut job.rng("scenery"));
        chunk.carry = carry(stretch.end, region);
        Ok(chunk)
    }

    /// Flat ground at the character's feet, so that no run ever comes to a dead end.
    async fn plain(&self) -> Result<Chunk, Error> {
        let mut chunk = self.blank(self.terrain.chunk_width as i32);
        let (origin, width) = (chunk.tiles.origin(), self.terrain.chunk_width as i32);
        let height = self.feet(origin);
        chunk.tiles.fill(origin, IVec2::new(width, height), Tile::Solid);
        chunk.pieces.push(Piece::new(PLAIN, "", origin.x, width as u32));
        let (_, region) = self.take_up(origin);
        region.paint(self.terrain, &mut chunk, origin.x, width);
        if let Some(filter) = &self.model.filter {
            let floor = origin + IVec2::new(width - RUN_UP, height);
            self.solve(&mut chunk, &filter.passage.reach, floor, RUN_UP).await?;
        }
        chunk.carry = carry(self.restart(height), region);
        Ok(chunk)
    }

    /// An empty chunk that is as tall as every other.
    fn blank(&self, width: i32) -> Chunk {
        let Self { terrain, model, job } = *self;
        let top = model.pictures.iter().map(|it| {
            let highest_bottom =
                terrain.highest as i32 - it.entry.max(it.exit * i32::from(terrain.filter));
            highest_bottom.max(0) + it.size().y
        });
        let sky = terrain.decorations.iter().map(|it| it.height as i32).fold(SKY, i32::max);
        job.blank(IVec2::new(width, top.fold(terrain.highest as i32, i32::max) + sky), IVec2::X)
    }

    /// Where the chains left off. After a chunk that other settings made, they start again.
    fn take_up(&self, origin: IVec2) -> (Situation, Region) {
        let Self { terrain, model, job } = *self;
        let (situation, region) = job.previous().and_then(|it| read_carry(&it.carry)).unzip();
        let known = |it: &Situation| match &model.filter {
            Some(filter) => !filter.steps_from(*it).is_empty(),
            None => it.piece.is_none_or(|piece| piece < terrain.pieces.len()),
        };
        let region = region.filter(|it| it.biome < terrain.biomes.len());
        (
            situation.filter(known).unwrap_or_else(|| self.restart(self.feet(origin))),
            region.unwrap_or_else(|| {
                Region::enter(terrain, 0, origin.x, &mut job.rng("first biome"))
            }),
        )
    }

    /// The height of the ground on which the chunk's tape starts.
    fn feet(&self, origin: IVec2) -> i32 {
        match self.job.previous().and_then(|previous| previous.proof.as_ref()) {
            Some(proof) => {
                self.job.controller().body().area(proof.end.position).min.y.round() as i32
                    - origin.y
            }
            None => self.terrain.start_height as i32,
        }
    }

    /// A start of the chain that follows ground of this height: level with it, or else lower.
    fn restart(&self, height: i32) -> Situation {
        let (lowest, highest) = self.terrain.heights().into_inner();
        let start_height = self.terrain.start_height as i32;
        let open = |it: &Situation| {
            self.model.filter.as_ref().is_none_or(|filter| !filter.steps_from(*it).is_empty())
        };
        let heights = (lowest..=height.min(highest)).rev().chain(lowest..=highest);
        heights.map(Situation::start).find(open).unwrap_or(Situation::start(start_height))
    }

    /// Adds what the pictures hold, and more enemies. The route is found after this.
    fn populate(&self, chunk: &mut Chunk, stretch: &Stretch, care: f32) {
        let Self { terrain, model, job } = *self;
        let (origin, mut rng) = (chunk.tiles.origin(), job.rng("items"));
        let can_dodge =
            model.filter.as_ref().is_none_or(|filter| filter.passage.reach.dodges && care > 0.0);
        let enemies =
            Enemies { controller: job.controller(), first_chunk: job.previous().is_none() };
        for laid in &stretch.pieces {
            for &(cell, kind) in &model.pictures[laid.piece].items {
                let cell = origin + laid.corner + cell;
                match kind {
                    ItemKind::Enemy if can_dodge => enemies.put(chunk, cell, &mut rng),
                    ItemKind::Enemy => {}
                    ItemKind::PowerUp => chunk.items.extend(power_up(terrain, cell, &mut rng)),
                    _ => chunk.items.push(Item::in_cell(kind, cell)),
                }
            }
        }
        let mean = terrain.enemies.at(origin.x.into()) * stretch.width as f32 / 100.0;
        let before = chunk.items.len();
        if can_dodge {
            enemies.scatter(chunk, mean * care, &mut rng);
        }
        chunk.tally("enemies", mean.into(), chunk.items.len() - before);
    }

    /// Finds the tape to the floor that has `width` columns from the cell `floor`, and adds what
    /// lies along the route.
    async fn solve(
        &self,
        chunk: &mut Chunk,
        reach: &Reach,
        floor: IVec2,
        width: i32,
    ) -> Result<(), Error> {
        let Self { terrain, job, .. } = *self;
        let (controller, area) = (job.controller(), chunk.area());
        // Low enough that the body must stand on this very floor.
        let waist = DVec2::Y * (f64::from(controller.body().size.y) / 2.0 - 0.25);
        chunk.exit = Area::of_cells(floor, IVec2::new(width, 1)).moved(waist);
        // The tape keeps out of the next chunk, and well inside the last, so no other matters to it.
        let left = job.previous().map_or(area.min.x - 1.0, |previous| previous.area().min.x);
        let right = area.max.x.max(chunk.exit.min.x + 0.5 + f64::from(reach.cells.x) / 2.0);
        let bounds = Area { min: DVec2::new(left, f64::MIN), max: DVec2::new(right, f64::MAX) };
        let chunks: Vec<&Chunk> = job.previous().into_iter().chain([&*chunk]).collect();
        let scene = Scene::new(&chunks);
        let [slack, arc_coins] =
            [&terrain.slack, &terrain.arc_coins].map(|it| it.at(area.center().x).max(0.0));
        let solver =
            Solver::new(controller, scene).slack(slack).strict(terrain.strict_slack).within(bounds);
        let budget = EFFORT * reach.budget(chunk.tiles.size().x);
        let route = solver.budget(budget).route(job.run(chunk), chunk.exit).await;
        let tape = route.map_err(|no_route| {
            let at = |piece: &&Piece| f64::from(piece.x) <= no_route.nearest.x + 1.0;
            let name = chunk.pieces.iter().rfind(at).map_or("", |piece| &piece.state);
            Error::unlucky(
                "pieces",
                format!("the character does not get past `{name}`: {no_route}"),
            )
        })?;
        let jumps = match arc_coins > 0.0 {
            true => jumps(controller, scene, job.run(chunk), &tape).await,
            false => Vec::new(),
        };
        chunk.tape = tape;
        job.check_slack(chunk, slack, terrain.strict_slack).await?;
        plant_checkpoint(chunk, floor + IVec2::X * (width / 4), terrain.checkpoint_spacing);
        hang_arcs(chunk, &jumps, arc_coins, &mut job.rng("coins"));
        Ok(())
    }
}

fn carry(situation: Situation, region: Region) -> Vec<i64> {
    let Situation { piece, run, height, footing: Footing { floor, gap, low, high } } = situation;
    let chain = [piece.map_or(-1, |piece| piece as i32), run as i32, height, floor, gap, low, high];
    chain.into_iter().map(i64::from).chain([region.biome as i64, region.until]).collect()
}

fn read_carry(carry: &[i64]) -> Option<(Situation, Region)> {
    let (&[biome, until], chain) = carry.split_last_chunk().map(|(chain, last)| (last, chain))?;
    let [piece, run, height, floor, gap, low, high] =
        <[i64; 7]>::try_from(chain).ok()?.map(|it| it as i32);
    let footing = Footing { floor, gap, low, high };
    let situation = Situation { piece: piece.try_into().ok(), run: run as u32, height, footing };
    Some((situation, Region { biome: biome as usize, until }))
}
