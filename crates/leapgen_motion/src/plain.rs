//! The chunk of last resort, which needs no generator: a floor, a flight of rungs, or a drop.
//!
//! It ends as the chunk before it did, only one chunk farther on, so the generator can take up from it.

use leapgen_core::{
    Area, Chunk, Concession, DVec2, IVec2, Input, Item, ItemKind, Platform, PlatformKind, State,
    Status, Tape, Tile, View, Zone,
};

use crate::replay::{check_undisturbed, prove};
use crate::{Job, Run, Scene, Solver, breathe};

/// The seconds without progress after which simple steering is given up.
const PATIENCE: u32 = 16;
/// The solver's budget where that fails, in seconds of play for each tile of the way.
const EFFORT: f64 = 40.0;
/// The slack of the solver's jumps, in seconds: a fair one, or else none.
const SLACKS: [f32; 2] = [0.05, 0.0];
/// The rise from rung to rung, as a share of a jump. It is high, to be over the falls behind.
const RUNG: f64 = 0.85;
/// The shares that are tried for the first rung.
const FIRST_RUNGS: [f64; 3] = [RUNG, 0.97, 0.5];
/// The least length of a chunk, in tiles besides the body's own.
const SHORTEST: i32 = 3;
/// No chunk is laid farther than this from the level's origin, so that no cell overflows.
const FARTHEST: f64 = 1.9e9;

/// A plain chunk with its tape, if one can follow the chunk before.
pub(crate) async fn lay(job: &Job) -> Option<Chunk> {
    for direction in headings(job) {
        if let Some(mut chunk) = Site::new(job, direction, true)?.build().await {
            if job.seen().is_last {
                plant_goal(job, &mut chunk).await;
            }
            return Some(chunk);
        }
    }
    None
}

/// Makes it the last chunk, with the goal where its tape ends.
async fn plant_goal(job: &Job, chunk: &mut Chunk) {
    let behind: Vec<&Chunk> = job.behind().collect();
    let proof = prove(job.controller(), &behind, chunk).await.ok().and(chunk.proof.take());
    let end = proof.map_or(chunk.exit.center(), |proof| proof.end.position);
    let mut goal = Item::new(ItemKind::Goal, end);
    if chunk.view == View::Side {
        goal.position.y = job.controller().body().area(end).min.y + f64::from(goal.size.y) / 2.0;
    }
    chunk.items.push(goal);
    chunk.last = true;
}

/// Whether the character can get on to a plain chunk. Only its first few tiles are laid.
pub(crate) async fn can_start(job: &Job) -> bool {
    match headings(job).first().and_then(|&direction| Site::new(job, direction, false)) {
        Some(site) => site.build().await.is_some(),
        None => false,
    }
}

/// Whether [`lay`] made a chunk. A generator's own plain ground names its pieces.
pub(crate) fn is_ours(chunk: &Chunk) -> bool {
    chunk.gave_way == Some(Concession::Plain) && chunk.pieces.is_empty()
}

/// Where a plain chunk goes.
struct Site<'a> {
    job: &'a Job,
    previous: &'a Chunk,
    /// The state in which the chunk before ends.
    from: State,
    direction: IVec2,
    /// Whether it is as long as the chunk before, or just a start.
    whole: bool,
}

impl<'a> Site<'a> {
    fn new(job: &'a Job, direction: IVec2, whole: bool) -> Option<Self> {
        let previous =
            job.previous().filter(|it| it.area().center().abs().max_element() < FARTHEST)?;
        let raw = || {
            job.controller()
                .body()
                .standing(previous.area().max.with_y(previous.area().min.y + 1.0))
        };
        let from = previous.proof.as_ref().map_or_else(raw, |proof| proof.end);
        Some(Self { job, previous, from, direction, whole })
    }

    /// The first of a few layouts that the character gets through.
    async fn build(&self) -> Option<Chunk> {
        for (choice, first_rung) in FIRST_RUNGS.into_iter().enumerate() {
            let chunk = match (self.previous.view, self.direction) {
                (View::Side, IVec2::Y) => self.rungs(first_rung).await,
                (View::Side, IVec2::NEG_Y) => (choice == 0).then(|| self.drop()),
                (View::Side, _) => self.floors().get(choice).map(|&top| self.floor(top)),
                _ => (choice == 0).then(|| self.field()),
            };
            let Some(mut chunk) = chunk else { continue };
            if self.previous.proof.is_none() {
                return Some(chunk);
            }
            let behind: Vec<&Chunk> = self.job.behind().collect();
            if check_undisturbed(self.job.controller(), &behind, &chunk).await.is_ok()
                && let Some(tape) = self.cross(&chunk).await
            {
                chunk.tape = tape;
                return Some(chunk);
            }
        }
        None
    }

    fn feet(&self) -> f64 {
        let body = self.job.controller().body();
        body.area(self.from.position).min.y - body.gap()
    }

    /// The tiles from one end of the chunk to the other, which are at least `spare` more than the body's.
    fn length(&self, spare: i32) -> i32 {
        let along = |size: IVec2| size.dot(self.direction.abs());
        let least = along(self.job.controller().body().cells()) + spare;
        if self.whole { along(self.previous.tiles.size()).max(least) } else { least }
    }

    /// An empty chunk that looks like the one before, and keeps what the generator remembers.
    fn blank(&self, length: i32) -> Chunk {
        let Self { previous, direction, .. } = *self;
        let size = IVec2::select(
            direction.cmpeq(IVec2::ZERO),
            previous.tiles.size(),
            IVec2::splat(length),
        );
        let mut chunk = self.job.blank(size, direction);
        (chunk.view, chunk.carry) = (previous.view, previous.carry.clone());
        match direction.y {
            0 => chunk.walls.top = previous.walls.top,
            _ => {
                (chunk.walls.left, chunk.walls.right) = (previous.walls.left, previous.walls.right)
            }
        }
        chunk.zones.push(Zone::new(chunk.area(), previous.palette(self.from.position).clone()));
        chunk.exit = self.far_end(chunk.area());
        chunk
    }

    /// The part of `area` that is as near its far edge as the exit before was to its own.
    fn far_end(&self, area: Area) -> Area {
        let ahead = self.direction.as_dvec2();
        let ends = |area: Area| {
            let (a, b) = (area.min.dot(ahead), area.max.dot(ahead));
            (a.min(b), a.max(b))
        };
        let reached = ends(self.previous.exit).0.max(self.from.position.dot(ahead) - 1.0);
        let half = self.job.controller().body().size.as_dvec2().dot(ahead.abs()) / 2.0;
        let (near, far) = ends(area);
        let skipped = (reached + far - ends(self.previous.area()).1 - near).max(half);
        let skipped = ahead * skipped.min(far - near - 0.25);
        Area { min: area.min + skipped.max(DVec2::ZERO), max: area.max + skipped.min(DVec2::ZERO) }
    }

    /// Seen from above: floor everywhere.
    fn field(&self) -> Chunk {
        let mut chunk = self.blank(self.length(0));
        chunk.tiles.fill(chunk.tiles.origin(), chunk.tiles.size(), Tile::Solid);
        chunk
    }

    /// The heights that a floor may have: level with the feet, or with a floor at the edge, or the lowest.
    fn floors(&self) -> Vec<i32> {
        let tiles = &self.previous.tiles;
        let (bottom, size) = (tiles.origin(), tiles.size());
        let edge = bottom.x + if self.direction.x > 0 { size.x - 1 } else { 0 };
        let near_side = usize::from(self.direction.x > 0);
        let is_floor = |y| {
            let tile = tiles.get(IVec2::new(edge, y));
            tile.is_floor() || tile.slope().is_some_and(|heights| heights[near_side] == 1.0)
        };
        let (rows, feet) = (bottom.y + 1..=bottom.y + size.y, (self.feet() + 0.01).floor() as i32);
        let mut tops: Vec<i32> =
            rows.clone().filter(|&y| is_floor(y - 1) && !is_floor(y)).collect();
        tops.extend(
            [bottom.y + 1]
                .into_iter()
                .chain(Some(feet).filter(|it| self.from.grounded && rows.contains(it))),
        );
        tops.sort_by_key(|&top| (top.abs_diff(feet), top));
        tops.dedup();
        tops
    }

    fn floor(&self, top: i32) -> Chunk {
        let mut chunk = self.blank(self.length(SHORTEST));
        let origin = chunk.tiles.origin();
        chunk.tiles.fill(origin, chunk.tiles.size().with_y(top - origin.y), Tile::Solid);
        chunk.exit.max.y += f64::from(self.job.controller().body().size.y);
        chunk
    }

    /// Open air, and then what the chunk before has under the feet, with its way down.
    fn drop(&self) -> Chunk {
        let mut chunk = self.blank(self.previous.tiles.size().y);
        let (offset, feet) = (chunk.area().min - self.previous.area().min, self.feet() + 0.01);
        for (cell, tile) in self.previous.tiles.iter() {
            if f64::from(cell.y + 1) <= feet && (tile.is_floor() || tile.slope().is_some()) {
                chunk.tiles.set(cell + offset.as_ivec2(), tile);
            }
        }
        for platform in self.previous.platforms.iter().filter(|it| it.y <= feet) {
            let top = DVec2::new(platform.x, platform.y) + offset;
            chunk.platforms.push(Platform::new(PlatformKind::Solid, top, platform.width));
        }
        chunk
    }

    /// Platforms from side to side, a jump apart. The first is `share` of a jump over the feet.
    async fn rungs(&self, share: f64) -> Option<Chunk> {
        let (body, mut chunk) = (self.job.controller().body(), self.blank(1));
        let (bottom, middle) = (chunk.area().min.y, chunk.area().center().x);
        let rung = |y: f64| {
            let top = DVec2::new(middle, (y * 256.0).round() / 256.0);
            let mut rung =
                Platform::new(PlatformKind::Solid, top, self.previous.area().size().x as f32);
            rung.on_route = true;
            rung
        };
        let first = (self.feet() + share * self.jump(&chunk, self.from).await).max(bottom);
        chunk = self.blank(((first - bottom).ceil() as i32).max(1));
        chunk.platforms.push(rung(first));
        if self.whole {
            let standing = body.standing(DVec2::new(middle, chunk.platforms[0].y));
            let rise = Some(RUNG * self.jump(&chunk, standing).await).filter(|&it| it > 0.1)?;
            let count = (f64::from(self.length(SHORTEST).min(64)) / rise).ceil();
            let under_top = (bottom - self.feet()).clamp(0.0, rise);
            let length = (first + count * rise + under_top - bottom).floor();
            let rise = (bottom + length - under_top - first) / count;
            chunk = self.blank(length as i32);
            chunk.platforms.extend((0..=count as u32).map(|at| rung(first + f64::from(at) * rise)));
        }
        let (y, area) =
            (body.standing(DVec2::Y * chunk.platforms.last()?.y).position.y, chunk.area());
        chunk.exit = Area { min: area.min.with_y(y - 0.01), max: area.max.with_y(y + 0.01) };
        Some(chunk)
    }

    /// How high a jump from `state` goes.
    async fn jump(&self, chunk: &Chunk, state: State) -> f64 {
        let mut apex = state.position.y;
        let falls = |state: &State| {
            apex = apex.max(state.position.y);
            state.position.y < apex
        };
        self.steer(chunk, state, falls).await;
        apex - state.position.y
    }

    /// A tape into the chunk's exit: straight on if that will do, or else the solver's.
    async fn cross(&self, chunk: &Chunk) -> Option<Tape> {
        let lands =
            self.from.grounded || chunk.view == View::Side && self.direction != IVec2::NEG_Y;
        let arrives =
            |state: &State| chunk.exit.contains(state.position) && (state.grounded || !lands);
        if let Some(tape) = self.steer(chunk, self.from, arrives).await {
            return Some(tape);
        }
        let (controller, chunks) = (self.job.controller(), self.among(chunk));
        let seconds = EFFORT * (chunk.exit.distance(self.from.position) + 4.0);
        let solver = Solver::new(controller, Scene::new(&chunks)).landing(lands).strict(true);
        let solver = solver.budget(seconds as u64 * u64::from(controller.tick_rate()));
        for slack in SLACKS.into_iter().filter(|_| chunk.view == View::Side) {
            if let Ok(tape) = solver.slack(slack).route(self.job.run(chunk), chunk.exit).await {
                return Some(tape);
            }
        }
        None
    }

    /// Holds the direction, or to go up makes full jumps, until it is `done`.
    async fn steer(
        &self,
        chunk: &Chunk,
        state: State,
        mut done: impl FnMut(&State) -> bool,
    ) -> Option<Tape> {
        let (controller, chunks) = (self.job.controller(), self.among(chunk));
        let (mut run, mut tape) = (Run::resume(state, self.job.behind()), Tape::default());
        let (mut farthest, mut stalled, near) = (f64::MIN, 0, chunk.area().grown(1024.0));
        while run.state.status == Status::Playing
            && stalled < PATIENCE * controller.tick_rate()
            && near.contains(run.state.position)
        {
            let State { grounded, held, velocity, .. } = run.state;
            let jump = if grounded {
                !held.holds(Input::JUMP)
            } else {
                held.holds(Input::JUMP) && velocity.y > 0.0
            };
            let input = match (chunk.view, self.direction) {
                (View::Side, IVec2::Y) => Input::NONE.with(Input::JUMP, jump),
                (_, direction) => Input::new(direction.x as i8, direction.y as i8),
            };
            run.step(controller, Scene::new(&chunks), input);
            tape.push(input);
            if run.state.status == Status::Playing && done(&run.state) {
                return Some(tape);
            }
            let along = run.state.position.dot(self.direction.as_dvec2());
            (farthest, stalled) =
                if along > farthest + 0.1 { (along, 0) } else { (farthest, stalled + 1) };
            if tape.len().is_multiple_of(32) {
                breathe().await;
            }
        }
        None
    }

    fn among<'b>(&'b self, chunk: &'b Chunk) -> Vec<&'b Chunk> {
        self.job.behind().chain([chunk]).collect()
    }
}

/// The ways that the run may go, the likeliest first: by where the generator put its drafts, how
/// the last chunk was joined on, and where its tape led.
fn headings(job: &Job) -> Vec<IVec2> {
    let Some(previous) = job.previous() else { return Vec::new() };
    let (area, walls) = (previous.area(), previous.walls);
    let before = job.behind().rev().nth(1).map(Chunk::area);
    let end = previous.proof.as_ref().map_or(previous.start, |proof| proof.end);
    let led = (end.position - previous.start.position) / area.size();
    let score = |direction: IVec2| {
        let ahead = direction.as_dvec2();
        let joined = before.is_some_and(|it| it.moved(ahead / 2.0).overlaps(&area));
        2.0 * f64::from(job.seen().direction == direction)
            + f64::from(joined) / 2.0
            + led.dot(ahead)
    };
    let sides = [
        (IVec2::X, walls.right),
        (IVec2::Y, walls.top),
        (IVec2::NEG_X, walls.left),
        (IVec2::NEG_Y, false),
    ];
    let mut open: Vec<IVec2> =
        sides.into_iter().filter_map(|(side, walled)| (!walled).then_some(side)).collect();
    open.sort_by(|&a, &b| score(b).total_cmp(&score(a)));
    open
}
