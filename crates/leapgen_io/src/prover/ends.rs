//! Where a route starts, and where it must end.

use leapgen_core::{Area, Chunk, DVec2, Error, IVec2, Item, ItemKind, State, Tile};
use leapgen_motion::{Body, Scene, breathe};

use super::frame::{Frame, WALLED_ROWS};
use super::{Aim, DrawnLevel};
use crate::TextLevel;

/// The share of a level that may lie before its first floor, or beyond its last.
const MARGIN: f64 = 0.25;
/// So many tiles always may.
const LEAST_MARGIN: f64 = 8.0;

pub(super) struct End {
    pub(super) exit: Area,
    /// Whether the character must stand there.
    pub(super) landing: bool,
    /// For a message.
    pub(super) name: String,
}

impl TextLevel {
    /// The way in which the level runs, by its shape, start and goal. It is never [`Aim::Auto`].
    pub fn direction(&self) -> Aim {
        let (tiles, size) = (&self.chunk.tiles, self.chunk.tiles.size());
        let is_high = |(cell, tile): (IVec2, Tile)| cell.y >= size.x && tile != Tile::Empty;
        // A screen with much sky in it is no tower.
        let is_tall =
            size.y >= WALLED_ROWS && (size.y / 3 > size.x / 2 || tiles.iter().any(is_high));
        let share = |at: DVec2| (at / size.as_dvec2())[usize::from(is_tall)];
        let goal = goals(&self.chunk).map(|goal| share(goal.position)).reduce(f64::max);
        let goes_back = match (self.start.map(|cell| share(cell.as_dvec2() + 0.5)), goal) {
            (Some(start), Some(goal)) => goal < start,
            (Some(start), None) => start > 0.5,
            (None, Some(goal)) => goal < if is_tall { 0.5 } else { MARGIN },
            (None, None) => false,
        };
        [[Aim::Right, Aim::Left], [Aim::Up, Aim::Down]][usize::from(is_tall)]
            [usize::from(goes_back)]
    }
}

fn goals(chunk: &Chunk) -> impl Iterator<Item = &Item> {
    chunk.items.iter().filter(|item| item.kind == ItemKind::Goal)
}

fn no(cause: impl std::fmt::Display) -> Error {
    Error::impossible("", format!("no route: {cause}"))
}

/// A level, as one body can stand in it.
pub(super) struct Ground<'a> {
    pub(super) chunk: &'a Chunk,
    pub(super) frame: &'a Frame,
    pub(super) body: Body,
}

impl Ground<'_> {
    pub(super) async fn ends(
        &self,
        settings: &DrawnLevel,
        drawing: &TextLevel,
        warnings: &mut Vec<String>,
    ) -> Result<(State, End), Error> {
        let width = self.frame.size.x;
        if let Some(column) = settings.from.max(settings.to).filter(|&it| it > width as u32) {
            return Err(Error::invalid("", format!("there is no column {column}: it has {width}")));
        }
        let [from, to] = [settings.from, settings.to].map(|it| it.map(|column| column as i32 - 1));
        let aim = match settings.aim {
            Aim::Auto if to.is_some() => Aim::Right,
            Aim::Auto => drawing.direction(),
            aim => aim,
        };
        let mut start = match (drawing.start, from) {
            (_, Some(from)) => self.first_in(from..width, 1).await.ok_or(no(NO_FLOOR))?,
            (Some(cell), None) => {
                self.marked(cell).ok_or(no("the body does not fit at the start"))?
            }
            (None, None) => self.first(aim).await?,
        };
        start.facing = if aim == Aim::Left { -1 } else { 1 };
        let end = match (self.goal(start.position, warnings), to, aim) {
            (Some(end), ..) => end,
            (_, Some(x), _) => self.column(x, format!("column {}", x + 1)),
            (_, _, Aim::Up | Aim::Down) => self.last_floor(aim == Aim::Up).await,
            _ => self.edge(aim == Aim::Left),
        };
        if settings.to.is_none()
            && goals(self.chunk).count() == 0
            && end.exit.contains(start.position)
        {
            let place = self.frame.place(start.position);
            return Err(no(format!("it aimed for {}, but starts there, at {place}", end.name)));
        }
        Ok((start, end))
    }

    fn tile(&self, cell: IVec2) -> Tile {
        if self.frame.is_shut(cell) { Tile::Solid } else { self.chunk.tiles.get(cell) }
    }

    /// The body with its feet at the bottom of a cell, if there is room.
    fn in_cell(&self, cell: IVec2) -> Option<State> {
        let half = f64::from(self.body.cells().x) / 2.0;
        let is_free = |cell| !self.tile(cell).is_solid() && self.tile(cell).slope().is_none();
        let states =
            [0.5, half, 1.0 - half].map(|x| self.body.standing(cell.as_dvec2() + DVec2::X * x));
        states.into_iter().find(|state| self.body.area(state.position).cells().all(is_free))
    }

    fn has_floor(&self, cell: IVec2) -> bool {
        let under = cell - IVec2::Y;
        self.chunk.tiles.get(under).is_solid() || Scene::new(&[self.chunk]).is_plank(under)
    }

    fn marked(&self, cell: IVec2) -> Option<State> {
        let cell = cell + IVec2::Y * i32::from(self.tile(cell).slope().is_some());
        self.in_cell(cell).map(|mut start| {
            start.grounded = self.has_floor(cell);
            start
        })
    }

    /// The body on the floor of a cell, if it can stay there.
    fn on_floor(&self, cell: IVec2) -> Option<State> {
        let state = self.has_floor(cell).then(|| self.in_cell(cell))??;
        let area = self.body.area(state.position);
        let mut harms = self.chunk.things.iter().filter(|it| it.role.is_deadly() && !it.is_timed());
        (!self.tile(cell).is_hazard() && !harms.any(|it| it.hits(0, area))).then_some(state)
    }

    fn lowest_in(&self, x: i32) -> Option<State> {
        (1..=self.frame.size.y).find_map(|y| self.on_floor(IVec2::new(x, y)))
    }

    /// The lowest floor of the first column that has one, or that of the next column if it is lower:
    /// a level that begins with a wall does not start on top of it.
    async fn first_in(&self, columns: impl Iterator<Item = i32>, step: i32) -> Option<State> {
        for x in columns {
            if let Some(first) = self.lowest_in(x) {
                let next = self.lowest_in(x + step);
                return next.filter(|next| next.position.y < first.position.y).or(Some(first));
            }
            breathe().await;
        }
        None
    }

    /// The leftmost floor of the highest or lowest row that has one. The top of a side wall is none.
    async fn outermost(&self, highest: bool) -> Option<State> {
        let size = self.frame.size;
        let tops_wall = |cell: IVec2| {
            let is_wall = (1..=3).all(|down| self.tile(cell - IVec2::Y * down).is_solid());
            is_wall && (cell.x == 0 || cell.x == size.x - 1) && highest
        };
        for row in 0..size.y {
            let y = if highest { size.y - row } else { row + 1 };
            let cells = (0..size.x).map(|x| IVec2::new(x, y));
            if let Some(state) = cells.filter(|&it| !tops_wall(it)).find_map(|it| self.on_floor(it))
            {
                return Some(state);
            }
            breathe().await;
        }
        None
    }

    /// Whether this many tiles are too large a part of the level's length to leave out.
    fn is_far(&self, tiles: f64, axis: usize) -> bool {
        tiles > (f64::from(self.frame.size[axis]) * MARGIN).max(LEAST_MARGIN)
    }

    /// The start of a level that marks none.
    async fn first(&self, aim: Aim) -> Result<State, Error> {
        let size = self.frame.size;
        let (start, axis, edge) = match aim {
            Aim::Up => (self.outermost(false).await, 1, 0),
            Aim::Down => (self.outermost(true).await, 1, size.y),
            Aim::Left => (self.first_in((0..size.x).rev(), -1).await, 0, size.x),
            _ => (self.first_in(0..size.x, 1).await, 0, 0),
        };
        let start = start.ok_or(no(NO_FLOOR))?;
        match self.is_far((start.position[axis] - f64::from(edge)).abs(), axis) {
            true => Err(no(format!(
                "the first place to stand is far into the level, at {}; mark the start",
                self.frame.place(start.position)
            ))),
            false => Ok(start),
        }
    }

    /// The goal that is farthest from the start, with those that touch it.
    fn goal(&self, start: DVec2, warnings: &mut Vec<String>) -> Option<End> {
        let distance = |goal: &Item| goal.position.distance(start);
        let mut goals: Vec<&Item> = goals(self.chunk).collect();
        goals.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
        let (mut exit, mut others) = (goals.first()?.area(0), 0);
        let name =
            format!("the goal at {}", self.frame.place(exit.center().with_y(exit.min.y + 0.5)));
        for area in goals.iter().map(|goal| goal.area(0)) {
            match area.overlaps(&exit.grown(0.25)) {
                true => exit = exit.union(&area),
                false => others += 1,
            }
        }
        warnings.extend((others > 0).then(|| "of several goals, only the farthest counts".into()));
        Some(End { exit, landing: true, name })
    }

    fn column(&self, x: i32, name: String) -> End {
        let mut exit = Area::of_cells(IVec2::new(x, 0), IVec2::new(1, i32::MAX / 2));
        // The centre of a wide body cannot come that near to a wall.
        let wide = (f64::from(self.body.cells().x) / 2.0 - 0.5).max(0.0);
        (exit.min.x, exit.max.x) = (exit.min.x - wide, exit.max.x + wide);
        End { exit, landing: self.lowest_in(x).is_some(), name }
    }

    /// The first or last column that is not all wall.
    fn edge(&self, left: bool) -> End {
        let (size, side) = (self.frame.size, if left { "left" } else { "right" });
        let is_open = |x: &i32| (0..=size.y).any(|y| !self.tile(IVec2::new(*x, y)).is_solid());
        let mut columns = (0..size.x).map(|x| if left { x } else { size.x - 1 - x });
        let edge = columns.clone().next().unwrap_or_default();
        // Rock that fills much of the level is in the way, and not its border.
        let is_near = |x: &i32| !self.is_far((x - edge).abs().into(), 0);
        let x = columns.find(is_open).filter(is_near).unwrap_or(edge);
        self.column(x, format!("the {side} edge, in column {}", x + 1))
    }

    /// The highest or lowest floor or, if that is far from it, the edge itself.
    async fn last_floor(&self, up: bool) -> End {
        let (size, half) = (self.frame.size.as_dvec2(), f64::from(self.body.size.y) / 2.0);
        let things = self.chunk.things.iter().filter(|it| it.role.is_floor()).map(|it| match up {
            true => it.sweep().max.y,
            false => it.sweep().min.y + f64::from(it.size.y),
        });
        let tiles = self.outermost(up).await.map(|state| state.position.y - half);
        let floors = things.chain(self.chunk.platforms.iter().map(|it| it.y)).chain(tiles);
        let (edge, side) = if up { (size.y, "top") } else { (0.0, "bottom") };
        let floor = floors.reduce(if up { f64::max } else { f64::min });
        let floor = floor.filter(|floor| !self.is_far((floor - edge).abs(), 1));
        let (y, name) = match floor {
            Some(y) => {
                (y + half, format!("the {side} floor, in row {}", (size.y - y + 1.0).round()))
            }
            None => (if up { size.y - 0.5 } else { half + 1.0 }, format!("the {side} row")),
        };
        let (low, high) = if up { (y - 0.25, 1e9) } else { (0.0, y + 0.25) };
        let exit = Area { min: DVec2::new(0.0, low), max: DVec2::new(size.x, high) };
        End { exit, landing: floor.is_some(), name }
    }
}

const NO_FLOOR: &str = "there is no place to stand";
