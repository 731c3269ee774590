//! The two moves that make up most ticks: through open air, and along a plain floor.
//!
//! Each gives just what the straight moves of [`Surroundings::move_by`] would, or else declines.

use leapgen_core::{Area, Chunk, DVec2, IVec2, State, Tile, Vec2};

use crate::collision::FOOTING;
use crate::collision::mover::{Block, Move, on_lattice};
use crate::{Surroundings, Touch};

/// A place in which a move has found no tile, so that the rules need not look again.
#[derive(Clone, Copy)]
pub(crate) struct Clearing {
    pub area: Area,
    /// Whether an item or a thing may be met in it.
    pub is_busy: bool,
}

impl Clearing {
    #[inline]
    pub fn holds(&self, body: Area) -> bool {
        (self.area.min.cmple(body.min) & body.max.cmple(self.area.max)).all()
    }
}

impl Surroundings<'_> {
    /// A move with nothing near it.
    #[inline]
    pub(super) fn through_air(&mut self, state: &mut State, delta: Vec2) -> Option<Touch> {
        let (from, body) = (state.position, self.body.area(state.position));
        let to = from + delta.as_dvec2().map(on_lattice);
        // It holds the lanes of both straight moves, with a gap to spare for rounding.
        let way = body.union(&self.body.area(to)).grown(2.0 * self.gap);
        if self.scene.tiled().iter().any(|chunk| has_tiles(chunk, way)) {
            return None;
        }
        let is_busy = self.scene.passage(way, |top| to.y < from.y && top <= body.min.y)?;
        self.clearing = Some(Clearing { area: way, is_busy });
        (state.position, state.grounded, state.platform) = (to, false, None);
        Some(Touch::default())
    }

    /// A walk with nothing near it but one stretch of ground or planks under the feet.
    #[inline]
    pub(super) fn along_floor(&mut self, state: &mut State, delta: Vec2) -> Option<Touch> {
        let snap = self.body.contact.snap.max(FOOTING);
        let from = state.position + DVec2::X * on_lattice(delta.x.into());
        let down = Move { from, axis: 1, distance: on_lattice((-snap).into()), stepping: false };
        let lane = self.lane(down);
        let way = self.body.area(state.position).union(&self.body.area(from)).union(&lane);
        let way = way.grown(2.0 * self.gap);

        let ([first, end], [left, right]) = (way.cell_range(), lane.cell_range());
        let chunk = self.scene.chunks.iter().rev().find(|it| it.area().overlaps(&way))?;
        let (tiles, top) = (&chunk.tiles, f64::from(left.y + 1));
        let is_plain = -delta.y < snap
            && top <= lane.max.y
            && tiles.contains(first)
            && tiles.contains(end - 1)
            && !tiles.has_any(first.with_y(left.y + 1), end);
        is_plain.then_some(())?;
        let floor = floor_between(chunk, left, right.x)?;
        let is_busy = self.scene.passage(way, |_| true)?;

        let to = down.onto(&self.body, &Block::flat(floor, None))?;
        let area = Area { min: way.min.with_y(top), ..way };
        self.clearing = Some(Clearing { area, is_busy });
        (state.position, state.velocity.y, state.platform) = (to, 0.0, None);
        Some(Touch { floor: true, ..Touch::default() })
    }
}

/// Whether any cell of a chunk that `area` overlaps holds a tile.
#[inline]
fn has_tiles(chunk: &Chunk, area: Area) -> bool {
    chunk.area().overlaps(&area) && {
        let [first, end] = area.cell_range();
        chunk.tiles.has_any(first, end)
    }
}

/// The floor in a row from the cell `left` up to the column `end`, if it is in one piece and plain.
#[inline]
fn floor_between(chunk: &Chunk, left: IVec2, end: i32) -> Option<Area> {
    let (mut first, mut length) = (left, 0);
    for x in left.x..end {
        match chunk.tiles.get(left.with_x(x)) {
            Tile::Empty if length == 0 => first.x = x + 1,
            Tile::Empty => {}
            // It may have been broken.
            Tile::Brick => return None,
            tile if tile.is_floor() && x == first.x + length => length += 1,
            _ => return None,
        }
    }
    (length > 0).then(|| Area::of_cells(first, IVec2::new(length, 1)))
}

#[cfg(test)]
mod tests {
    use leapgen_core::rand::RngExt;
    use leapgen_core::rand::seq::IndexedRandom;
    use leapgen_core::things::Kit;
    use leapgen_core::{
        Input, Item, ItemKind, LevelRng, Patrol, Platform, PlatformKind, Settings, Status, seeded,
    };

    use rapier2d::prelude::SharedShape;

    use super::*;
    use crate::shortlist::Shortlist;
    use crate::{Controller, Obstacle, Platformer, Run, Scene};

    /// A floor with holes, and a little of everything on it and over it.
    fn jumble(index: u32, rng: &mut LevelRng) -> Chunk {
        let (origin, size) = (IVec2::new(24 * index as i32 - 30, -3), IVec2::new(24, 10));
        let mut chunk = Chunk::new(origin, size);
        chunk.index = index;
        (chunk.walls.left, chunk.walls.right, chunk.walls.top) = (index == 0, index == 1, true);
        chunk.tiles.fill(origin, size.with_y(2), Tile::Solid);
        let kinds = Vec::from_iter(Kit::stock().kinds.iter().map(|it| it.1.thing(it.0, 60, 240)));
        let cell = |rng: &mut LevelRng| {
            origin + IVec2::new(rng.random_range(0..size.x), rng.random_range(1..7))
        };
        for _ in 0..12 {
            chunk.tiles.set(cell(rng), *Tile::ALL.choose(rng).unwrap());
            chunk.tiles.set(cell(rng).with_y(-2), *Tile::ALL[..3].choose(rng).unwrap());
        }
        for kind in [ItemKind::Coin, ItemKind::Enemy, ItemKind::Decoration] {
            let patrol = Patrol::new(rng.random_range(-3.0..3.0), rng.random_range(0..2) * 90, 0);
            let (mut item, mut thing) =
                (Item::in_cell(kind, cell(rng)), kinds.choose(rng).cloned());
            let mut platform = Platform::new(PlatformKind::Solid, cell(rng).as_dvec2() + 0.1, 2.0);
            (item.patrol, platform.patrol) = (patrol, patrol);
            thing.iter_mut().for_each(|it| it.position = cell(rng).as_dvec2());
            chunk.items.push(item);
            chunk.platforms.push(platform);
            chunk.things.extend(thing);
        }
        chunk
    }

    #[test]
    fn shortcuts_and_a_shortlist_change_no_tick() {
        let mut rng = seeded(0, "jumbles");
        // With an obstacle anywhere in the scene, no shortcut is taken.
        let far = [Obstacle::new(SharedShape::ball(1.0), DVec2::Y * 1e4, 0.0)];
        for round in 0..200 {
            let character = Platformer::default().with(|it| {
                (it.width, it.height) = (rng.random_range(0.3..2.5), rng.random_range(0.3..2.0));
                (it.dash, it.wall_jump, it.tick_rate) = (true, true, [20, 60][round % 2]);
            });
            let chunks = [0, 1].map(|index| jumble(index, &mut rng));
            let chunks = chunks.each_ref();
            let (scene, list) = (Scene::new(&chunks), Shortlist::new(Scene::new(&chunks)));
            let scenes = [scene.with_obstacles(&far), scene, scene.with_shortlist(&list)];
            let start = character.body().standing(DVec2::new(rng.random_range(-28.0..16.0), 4.0));
            let (mut run, mut input) = (Run::new(start), Input::NONE);
            for _ in 0..300 {
                if rng.random_bool(0.1) {
                    input = Input::new(rng.random_range(-1..=1), rng.random_range(-1..=1));
                    input = input.with(0, rng.random_bool(0.3)).with(1, rng.random_bool(0.1));
                }
                let [slow, quick, listed] = scenes.map(|scene| {
                    let (mut run, mut events) = (run.clone(), Vec::new());
                    run.step_with(&character, scene, input, &mut |event| events.push(event));
                    (run, events)
                });
                assert_eq!([&quick, &listed], [&slow; 2], "round {round}, from {run:?}");
                run = slow.0;
                run.state.status = Status::Playing;
            }
        }
    }
}
