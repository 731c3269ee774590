//! Where a body can stand.

use std::iter::successors;

use leapgen_core::{Area, Chunk, DVec2, IVec2, State, Vec2};

use crate::{Body, Scene};

/// How far from a slope the feet may be and still stand on it, besides the body's gap, in tiles.
const SOLE: f64 = 0.05;

/// Whether no ground is in the `rows` cells from `cell` up.
fn is_clear(scene: Scene<'_>, cell: IVec2, rows: i32) -> bool {
    let mut tiles = (0..rows).map(|row| scene.tile(cell + IVec2::Y * row));
    tiles.all(|tile| !tile.is_solid() && tile.slope().is_none())
}

/// Whether there is a floor under `cell`, and safe room above it for a body `rows` tall.
fn is_footing(scene: Scene<'_>, cell: IVec2, rows: i32) -> bool {
    (scene.tile(cell - IVec2::Y).is_solid() || scene.is_plank(cell - IVec2::Y))
        && !scene.tile(cell).is_hazard()
        && is_clear(scene, cell, rows)
}

/// One column of a floor.
#[derive(Clone, Copy)]
struct Tread {
    x: i32,
    /// At its left and right edges.
    heights: [f64; 2],
}

impl Tread {
    fn flat(x: i32, y: i32) -> Self {
        Self { x, heights: [y.into(); 2] }
    }

    fn sloping(scene: Scene<'_>, cell: IVec2) -> Option<Self> {
        let heights = scene.tile(cell).slope()?.map(|height| height + f64::from(cell.y));
        Some(Self { x: cell.x, heights })
    }

    /// The slope that the body rests on.
    fn slope_under(scene: Scene<'_>, body: Body, feet: Area) -> Option<Self> {
        let sole = 2.0 * body.gap() + SOLE;
        let soles = Area { min: feet.min - DVec2::Y * sole, max: feet.max.with_y(feet.min.y) };
        soles.cells().filter_map(|cell| Self::sloping(scene, cell)).find(|tread| {
            let [left, right] = tread.heights;
            let at = |x: f64| left + (right - left) * (x - f64::from(tread.x)).clamp(0.0, 1.0);
            feet.min.y - at(feet.min.x).max(at(feet.max.x)) < sole
        })
    }

    /// The column that goes on from it without a step: to the left for `side` 0, to the right for 1.
    fn beside(self, scene: Scene<'_>, side: usize, rows: i32) -> Option<Self> {
        let (x, height) = (self.x.checked_add([-1, 1][side])?, self.heights[side]);
        let cell = IVec2::new(x, height.floor() as i32);
        if f64::from(cell.y) == height && is_footing(scene, cell, rows) {
            return Some(Self::flat(x, cell.y));
        }
        [cell, cell - IVec2::Y].into_iter().find_map(|cell| {
            let joins = |it: &Self| it.heights[1 - side] == height;
            Self::sloping(scene, cell)
                .filter(|it| joins(it) && is_clear(scene, cell + IVec2::Y, rows))
        })
    }

    fn area(self) -> Area {
        let (x, [left, right]) = (f64::from(self.x), self.heights);
        Area { min: DVec2::new(x, left.min(right)), max: DVec2::new(x + 1.0, left.max(right)) }
    }
}

/// The top edge of the unbroken floor that a grounded body stands on. It runs on across slopes,
/// and the area then holds all of it.
pub(crate) fn floor_under(scene: Scene<'_>, body: Body, state: &State) -> Area {
    if let Some(platform) = state.platform.and_then(|id| scene.platform(id)) {
        let top = Area::around(DVec2::new(platform.x, platform.y), Vec2::X * platform.width);
        return platform.patrol.sweep(top);
    }
    if let Some(thing) = state.platform.and_then(|id| scene.thing(id)) {
        let sweep = thing.sweep();
        return Area { min: sweep.min + DVec2::Y * f64::from(thing.size.y), ..sweep };
    }
    let (feet, rows) = (body.area(state.position), body.cells().y);
    let y = feet.min.y.round() as i32;
    let footing = |x: &i32| is_footing(scene, IVec2::new(*x, y), rows);
    let columns = [state.position.x, feet.min.x, feet.max.x].map(|x| x.floor() as i32);
    let across = columns[1]..=columns[2];
    let x = columns.into_iter().chain(across).find(footing).unwrap_or(columns[0]);
    let first = Tread::slope_under(scene, body, feet).unwrap_or(Tread::flat(x, y));
    let onward = |side| successors(Some(first), move |it| it.beside(scene, side, rows));
    onward(0).chain(onward(1)).fold(first.area(), |all, tread| all.union(&tread.area()))
}

/// The body at rest on each floor that has room for it from column `x` on, lowest first.
pub(super) fn stands_at(body: Body, chunk: &Chunk, x: i32) -> Vec<State> {
    let (chunks, cells) = ([chunk], body.cells());
    let (scene, bottom) = (Scene::new(&chunks), chunk.tiles.origin().y);
    let fits = |y: &i32| (x..x + cells.x).all(|x| is_footing(scene, IVec2::new(x, *y), cells.y));
    let middle = f64::from(x) + f64::from(cells.x) / 2.0;
    let on_tiles = (bottom + 1..=bottom + chunk.tiles.size().y).filter(fits).map(f64::from);
    let still = chunk.platforms.iter().filter(|it| it.patrol.period == 0);
    let on_platforms = still.filter(|it| (it.x - middle).abs() <= f64::from(it.width) / 2.0);
    let mut heights: Vec<f64> = on_tiles.chain(on_platforms.map(|it| it.y)).collect();
    heights.sort_by(f64::total_cmp);
    heights.into_iter().map(|y| body.standing(DVec2::new(middle, y))).collect()
}

/// The body at rest on the leftmost floor of a chunk that has room for it.
///
/// Of the first two columns with a floor it takes the lower, so that a level that begins with a
/// wall does not start on top of it.
pub fn leftmost_start(body: Body, chunk: &Chunk) -> Option<State> {
    let left = chunk.tiles.origin().x;
    let lowest = |x| stands_at(body, chunk, x).first().copied();
    let (x, first) = (left..left + chunk.tiles.size().x).find_map(|x| Some((x, lowest(x)?)))?;
    Some(lowest(x + 1).filter(|next| next.position.y < first.position.y).unwrap_or(first))
}
