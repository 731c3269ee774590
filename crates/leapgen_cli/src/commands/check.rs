//! `leapgen check`

use std::path::PathBuf;

use clap::{Args, value_parser};
use leapgen_core::{Area, Chunk, DVec2, IVec2, ItemKind, State, Tile};
use leapgen_io::TextLevel;
use leapgen_motion::{Body, NoRoute, Run, Scene, Solver, finish, leftmost_start};

use crate::failure::{Failure, Outcome};
use crate::output::{note, say};
use crate::settings::{CharacterArgs, LegendArgs};

/// In a level of at least this many rows, a column that is all solid is a wall with no top.
const WALLED_ROWS: i32 = 8;
/// The rows over the level that a route may use.
const SKY: i32 = 48;

#[derive(Args)]
pub(crate) struct Check {
    /// A level with one character for each tile
    #[arg(value_name = "LEVEL.txt")]
    level: PathBuf,
    #[command(flatten)]
    legend: LegendArgs,
    #[command(flatten)]
    character: CharacterArgs,
    /// Starts at the first place to stand from this column on [default: the start mark, or 1]
    #[arg(long, value_name = "COLUMN", value_parser = value_parser!(i32).range(1..))]
    from: Option<i32>,
    /// Ends in this column [default: the goal, or the last column]
    #[arg(long, value_name = "COLUMN", value_parser = value_parser!(i32).range(1..))]
    to: Option<i32>,
    /// Takes only jumps that may come this early or late
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0, value_parser = seconds)]
    slack: f32,
    /// Gives up after simulating this many ticks
    #[arg(long, value_name = "TICKS", default_value_t = 20_000_000)]
    budget: u64,
    /// Also prints the inputs of the route
    #[arg(long)]
    tape: bool,
}

impl Check {
    pub(crate) fn run(self) -> Outcome {
        let controller = self.character.character()?.controller()?;
        let mut level = self.legend.read(&self.level)?;
        note_ignored(level.ignored_enemies.len(), "enemy", "enemies");
        note_ignored(level.ignored_hazards.len(), "cell of a hazard", "cells of hazards");
        let width = level.chunk.tiles.size().x;
        if let Some(column) = self.from.max(self.to).filter(|&column| column > width) {
            return Err(self.bad(&format!("there is no column {column}: it has {width}")));
        }
        let start = self.start(&level, controller.body())?;
        if self.to.is_some() {
            level.chunk.items.retain(|item| item.kind != ItemKind::Goal);
        }
        level.chunk.walls.left = true;
        let (exit, landing) = exit(&level.chunk, self.to.unwrap_or(width) - 1);

        let sky = endless_walls(&level.chunk);
        let chunks: Vec<&Chunk> = sky.iter().chain([&level.chunk]).collect();
        let solver = Solver::new(&*controller, Scene::new(&chunks)).budget(self.budget);
        let solver = solver.within(level.chunk.area().grown(SKY.into())).slack(self.slack);
        let route = finish(solver.strict(true).landing(landing).route(Run::new(start), exit));
        let tape = route.map_err(|no_route| explain(no_route, &level.chunk))?;
        let (ticks, from) = (tape.len(), place(start.position, &level.chunk));
        let seconds = ticks as f64 / f64::from(controller.tick_rate());
        say(format_args!("route found from {from}: {ticks} ticks ({seconds:.1} s)"))?;
        if self.tape { say(tape) } else { Ok(()) }
    }

    fn start(&self, level: &TextLevel, body: Body) -> Outcome<State> {
        let mut chunk = level.chunk.clone();
        if let Some(cell) = level.start.filter(|_| self.from.is_none()) {
            let mut start = body.standing(cell.as_dvec2() + DVec2::X * 0.5);
            start.grounded = chunk.tiles.get(cell - IVec2::Y).is_floor();
            return match body.area(start.position).cells().any(|it| chunk.tiles.get(it).is_solid())
            {
                true => Err(Failure::No("no route: the body does not fit at the start".into())),
                false => Ok(start),
            };
        }
        let skipped = chunk.tiles.size().with_x(self.from.unwrap_or(1) - 1);
        chunk.tiles.fill(IVec2::ZERO, skipped, Tile::Empty);
        leftmost_start(body, &chunk)
            .ok_or(Failure::No("no route: there is no place to stand".into()))
    }

    fn bad(&self, cause: &str) -> Failure {
        Failure::BadInput(format!("{}: {cause}", self.level.display()))
    }
}

fn note_ignored(count: usize, one: &str, many: &str) {
    match count {
        0 => {}
        1 => note(format_args!("note: 1 {one} is ignored: text does not say how it moves")),
        _ => {
            note(format_args!("note: {count} {many} are ignored: text does not say how they move"))
        }
    }
}

/// Where the route ends, and whether the character must stand there.
fn exit(chunk: &Chunk, x: i32) -> (Area, bool) {
    let goals = chunk.items.iter().filter(|item| item.kind == ItemKind::Goal);
    if let Some(goal) = goals.max_by(|a, b| a.position.x.total_cmp(&b.position.x)) {
        return (goal.area(0), true);
    }
    let (rows, tile) = (chunk.tiles.size().y, |y| chunk.tiles.get(IVec2::new(x, y)));
    let has_floor = (0..rows).any(|y| tile(y).is_floor() && tile(y + 1) == Tile::Empty);
    (Area::of_cells(IVec2::new(x, 0), IVec2::new(1, rows + SKY)), has_floor)
}

/// What stands over the level, so that nothing jumps a wall by leaving the picture.
fn endless_walls(chunk: &Chunk) -> Option<Chunk> {
    let size = chunk.tiles.size();
    let is_wall = |x: &i32| (0..size.y).all(|y| chunk.tiles.get(IVec2::new(*x, y)).is_solid());
    let walls: Vec<i32> = (0..size.x).filter(|x| size.y >= WALLED_ROWS && is_wall(x)).collect();
    let first = walls.first()? + 1;
    note(format_args!("note: a column that is all solid, such as {first}, is a wall with no top"));
    let mut sky = Chunk::new(IVec2::Y * size.y, size.with_y(SKY));
    walls.iter().for_each(|&x| sky.tiles.fill(size.with_x(x), IVec2::new(1, SKY), Tile::Solid));
    Some(sky)
}

fn explain(no_route: NoRoute, chunk: &Chunk) -> Failure {
    let why = match no_route.out_of_budget {
        true => "budget; a larger --budget may find one",
        false => "options",
    };
    let (place, ticks) = (place(no_route.nearest, chunk), no_route.ticks);
    Failure::No(format!(
        "no route: it got as far as {place}, and after {ticks} ticks ran out of {why}"
    ))
}

/// As a text editor counts.
fn place(position: DVec2, chunk: &Chunk) -> String {
    let (cell, size) = (position.floor().as_ivec2(), chunk.tiles.size());
    format!("row {}, column {} of {}", (size.y - cell.y).max(0), cell.x + 1, size.x)
}

fn seconds(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|it| (0.0..=1.0).contains(it)).ok_or("expected 0 to 1")
}
