//! Where a body can stand.

use leapgen_core::{Area, Chunk, DVec2, IVec2, State, Vec2};

use crate::{Body, Scene};

/// Whether there is a floor under `cell`, and safe room above it for a body `rows` tall.
fn is_footing(scene: Scene<'_>, cell: IVec2, rows: i32) -> bool {
    (scene.tile(cell - IVec2::Y).is_solid() || scene.is_plank(cell - IVec2::Y))
        && !scene.tile(cell).is_hazard()
        && (0..rows).all(|row| !scene.tile(cell + IVec2::Y * row).is_solid())
}

/// The top edge of the unbroken floor that a grounded body stands on.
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
    let left = (i32::MIN..x).rev().take_while(footing).last().unwrap_or(x);
    let right = (x + 1..i32::MAX).take_while(footing).last().unwrap_or(x);
    Area::of_cells(IVec2::new(left, y), IVec2::new(right + 1 - left, 0))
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
