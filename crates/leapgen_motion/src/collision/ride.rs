//! What the level does to a body before its controller moves it: belts and platforms carry it,
//! rising floors pick it up, and blocks shove it.

use leapgen_core::things::Thing;
use leapgen_core::{Area, DVec2, IVec2, State, Status, ThingId, Tile};

use crate::collision::LONGEST_MOVE;
use crate::collision::mover::{lattice_above, on_lattice};
use crate::figure::Figure;
use crate::{Event, Surroundings};

impl<'a> Surroundings<'a> {
    /// The tile that the body stands on: the one under its middle, or else under an edge.
    /// It is empty in the air and on a platform.
    #[inline]
    pub fn tile_under(&self, state: &State) -> Tile {
        if !state.grounded || state.platform.is_some() || !self.scene.is_side_on() {
            return Tile::Empty;
        }
        let (body, row) = (self.body.area(state.position), 2.0 * self.gap);
        for x in [state.position.x, body.min.x + 1e-4, body.max.x - 1e-4] {
            let point = DVec2::new(x, body.min.y - row);
            let tile = self.tile(Area { min: point, max: point }.cell_range()[0]);
            if tile != Tile::Empty {
                return tile;
            }
        }
        Tile::Empty
    }

    /// The thing that the body stands on.
    pub fn thing_under(&self, state: &State) -> Option<&'a Thing> {
        self.scene.thing(state.platform?)
    }

    /// The things that are there at this tick and overlap `area`, such as the body's.
    pub fn things_at(&self, state: &State, area: Area) -> Vec<(ThingId, &'a Thing)> {
        let mut found = Vec::new();
        self.scene.each_thing(area, |id, thing| {
            if thing.hits(state.tick, area) && self.is_there(id, Figure::Thing(thing), state.tick) {
                found.push((id, thing));
            }
        });
        found
    }

    /// The share of its usual grip that the body has on what it stood on when the tick began.
    #[inline]
    pub fn grip(&self) -> f32 {
        self.grip
    }

    /// The tile in a cell, which unlike the [scene's](crate::Scene::tile) is empty where a brick
    /// has been broken.
    #[inline]
    pub fn tile(&self, cell: IVec2) -> Tile {
        match self.scene.tile(cell) {
            Tile::Brick if self.scene.brick(cell).is_some_and(|id| self.used.contains_key(&id)) => {
                Tile::Empty
            }
            tile => tile,
        }
    }

    #[inline]
    pub(crate) fn is_there(&self, id: ThingId, figure: Figure<'_>, tick: u64) -> bool {
        figure.is_there(tick, self.used.get(&id).copied())
    }

    #[inline]
    pub(crate) fn ride(&mut self, state: &mut State) {
        if state.grounded || state.platform.is_some() {
            self.go_with_floor(state);
        }
        if self.scene.has_things() && self.scene.is_side_on() {
            self.make_room(state);
        }
    }

    fn go_with_floor(&mut self, state: &mut State) {
        match state.platform.and_then(|id| Some((id, self.scene.figure(id)?))) {
            Some((id, floor)) => self.go_with(state, id, floor),
            None => {
                let tile = self.tile_under(state);
                self.grip = tile.grip();
                self.nudge(state, 0, f64::from(tile.belt() * self.dt));
            }
        }
    }

    fn make_room(&mut self, state: &mut State) {
        let scene = self.scene;
        scene.each_thing(self.body.area(state.position), |id, thing| {
            if thing.role.is_floor() && self.is_there(id, Figure::Thing(thing), state.tick) {
                self.make_room_for(state, thing);
            }
        });
    }

    fn go_with(&mut self, state: &mut State, id: ThingId, floor: Figure<'_>) {
        let at = |tick: f64| floor.offset(tick).map(on_lattice);
        let mut carried = at(state.tick as f64) - at(state.tick as f64 - 1.0);
        if let Some(thing) = floor.thing() {
            if !self.is_there(id, floor, state.tick) {
                return;
            }
            self.grip = thing.grip;
            carried.x += on_lattice((thing.belt * self.dt).into());
            if !self.scene.is_side_on() {
                state.position += carried;
                return;
            }
            carried.y = self.height_on(thing.area(state.tick)) - state.position.y;
        }
        for axis in if carried.y > 0.0 { [1, 0] } else { [0, 1] } {
            self.nudge(state, axis, carried[axis]);
        }
    }

    /// Lifts a body that a floor has risen into, and shoves one that a block has moved into.
    fn make_room_for(&mut self, state: &mut State, thing: &Thing) {
        let (area, body) = (thing.area(state.tick), self.body.area(state.position));
        if !area.overlaps(&body) {
            return;
        }
        let up = self.height_on(area) - state.position.y;
        if thing.area(state.tick.saturating_sub(1)).max.y <= body.min.y {
            self.nudge(state, 1, up);
        } else if thing.role.is_solid() {
            let (more, less) =
                (area.max - body.min + self.body.gap(), area.min - body.max - self.body.gap());
            let ways = [(1, up), (0, more.x), (0, less.x), (1, less.y)].into_iter();
            let (axis, depth) =
                ways.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).unwrap_or_default();
            self.nudge(state, axis, lattice_above(depth.abs()).copysign(depth));
        }
        if thing.role.is_solid() && area.overlaps(&self.body.area(state.position)) {
            state.status = Status::Dead;
            (self.report)(Event::Crushed);
        }
    }

    /// The height of the body's centre when it stands on `floor`.
    fn height_on(&self, floor: Area) -> f64 {
        self.body.standing(floor.max).position.y
    }

    #[inline]
    fn nudge(&self, state: &mut State, axis: usize, distance: f64) {
        if distance != 0.0 {
            let distance = (distance as f32).clamp(-LONGEST_MOVE, LONGEST_MOVE);
            state.position = self.sweep(state, axis, distance).to;
        }
    }
}
