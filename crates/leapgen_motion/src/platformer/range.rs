//! A bound on how far the stock character can fly, which shows that a wide pit cannot be crossed.
//!
//! A flight starts when the body last leaves the neighbourhood of something that could hold or turn
//! it. From there it has a top speed across, and only so many ways to stay up. Every figure errs on
//! the far side, and a new move must be added to [`Platformer::range`].

use leapgen_core::{Area, DVec2, IVec2, ItemKind, State, Tile, Vec2};

use super::climbing::SIDEWAYS;
use super::{Platformer, WALL_REACH};
use crate::collision::mover::LATTICE;
use crate::figure::Figure;
use crate::{Controller, Scene};

/// How near to its exit a goal may be touched, and the most that a belt of tiles carries in a
/// tick, in tiles.
const LEEWAY: f64 = 1.5;

impl Platformer {
    /// True only if no inputs take the body from a standstill at `start` to `exit` within `bounds`.
    ///
    /// It is false wherever something throws the character on its way.
    pub(crate) fn is_cut_off(
        &self,
        scene: Scene<'_>,
        bounds: Area,
        start: &State,
        exit: Area,
    ) -> bool {
        let is_fresh =
            start.velocity == Vec2::ZERO && start.memory == [0.0; 12] && start.carried == 0;
        if !is_fresh || !scene.obstacles.is_empty() || !scene.is_side_on() {
            return false;
        }
        // Along the way to the exit: where an area begins, and where it ends.
        let ahead = (exit.center().x - start.position.x).signum();
        let ends = |area: Area| {
            let (a, b) = (area.min.x * ahead, area.max.x * ahead);
            (a.min(b), a.max(b))
        };
        let mut holds = self.holds(scene, bounds);
        holds.push((Area { min: start.position, max: start.position }, false));
        holds.sort_by(|a, b| ends(a.0).0.total_cmp(&ends(b.0).0));
        let near = self.neighbourhood();
        let mut reach = start.position.x * ahead;
        for (area, throws) in holds {
            let (first, last) = ends(area);
            if first - near.x > reach {
                break;
            } else if throws {
                return false;
            }
            let height = (area.max.y + near.y).min(bounds.max.y) - bounds.min.y;
            reach = reach.max(last + near.x + self.range(height.max(0.0)));
        }
        reach + near.x < ends(exit).0
    }

    /// All that could hold or turn the body, each with whether it throws.
    fn holds(&self, scene: Scene<'_>, bounds: Area) -> Vec<(Area, bool)> {
        let mut holds = Vec::new();
        for chunk in scene.chunks {
            let (origin, size) = (chunk.tiles.origin(), chunk.tiles.size());
            for x in origin.x..origin.x + size.x {
                let mut column = (origin.y..origin.y + size.y).rev().map(|y| IVec2::new(x, y));
                let is_hold = |tile: Tile| tile != Tile::Empty && !tile.is_hazard();
                let top = column.find(|&cell| is_hold(chunk.tiles.get(cell)));
                holds.extend(top.map(|cell| (Area::of_cells(cell, IVec2::ONE), false)));
            }
            let is_of_use = |wall: &Area| self.wall_jump || wall.max.y < bounds.max.y;
            let walls = chunk.walls.blocks(chunk.area()).filter(is_of_use);
            holds.extend(walls.map(|wall| (wall, false)));
            for figure in Figure::all_in(chunk) {
                let area = match figure {
                    Figure::Item(item) if item.kind != ItemKind::Enemy => continue,
                    _ => figure.sweep(),
                };
                let (belt, throws) = figure.thing().map_or((0.0, false), |it| {
                    (it.belt.abs() / self.tick_rate as f32, it.launch != 0.0 || it.carries > 0)
                });
                holds.push((area.grown(belt.into()), throws));
            }
        }
        holds
    }

    /// How far beside and over a hold the body's centre can be on a tick in which it meets that.
    fn neighbourhood(&self) -> DVec2 {
        let helps = Vec2::new(self.corner_slide + WALL_REACH, self.ledge_lift);
        (self.body().size / 2.0 + helps).as_dvec2() + DVec2::new(LEEWAY, 0.125)
    }

    /// The farthest that a flight goes across before it has dropped by `height`.
    fn range(&self, height: f64) -> f64 {
        let tick = 1.0 / f64::from(self.tick_rate);
        // Each move is rounded to the lattice, which can add this much to a speed.
        let rounding = 0.5 / LATTICE / tick;
        let across = f64::from(self.run_speed.max(SIDEWAYS * self.climb_speed)) + rounding;
        let up = f64::from(self.jump_speed().max(self.climb_speed)) + rounding;
        // It may be rising already when it uses the grace of a ledge or a wall.
        let grace = f64::from(self.coyote_time) + 4.0 * tick;
        let (jumps, dashes) = (1.0 + f64::from(self.double_jump), f64::from(self.dash));
        let rise_time = up / f64::from(self.gravity) + tick;
        let drop = height + up * grace + jumps * up * (rise_time + tick) / 2.0;
        // After each jump or dash, the fall has to gather speed again.
        let (fastest, pull) = (self.max_fall_speed, self.gravity * self.fall_gravity_scale);
        let lag = f64::from(fastest * fastest / (2.0 * pull)) + f64::from(fastest) * tick;
        let fall_time = (drop + (jumps + dashes) * lag) / (f64::from(fastest) - rounding);
        let dash =
            (f64::from(self.dash_time) + 2.0 * tick) * (f64::from(self.dash_speed) + rounding);
        across * (grace + jumps * rise_time + fall_time) + dashes * dash
    }
}

#[cfg(test)]
mod tests {
    use leapgen_core::rand::RngExt;
    use leapgen_core::things::Thing;
    use leapgen_core::{Chunk, Input, LevelRng, Platform, PlatformKind, Settings, seeded};

    use super::*;
    use crate::Run;

    const LEDGE: IVec2 = IVec2::new(40, 9);

    /// A high ledge, a pit, and a low floor.
    fn pit(width: i32) -> Chunk {
        let mut chunk = Chunk::new(IVec2::ZERO, IVec2::new(LEDGE.x + width + 4, 12));
        chunk.tiles.fill(IVec2::ZERO, LEDGE, Tile::Solid);
        chunk.tiles.fill(IVec2::X * (LEDGE.x + width), IVec2::new(4, 1), Tile::Solid);
        chunk
    }

    fn is_cut_off(character: &Platformer, chunk: &Chunk, leftward: bool) -> bool {
        let mut ends = [DVec2::new(0.5, 9.0), DVec2::new(chunk.area().max.x - 0.5, 1.0)];
        ends.rotate_left(leftward.into());
        let (start, exit) = (character.body().standing(ends[0]), Area::around(ends[1], Vec2::ONE));
        let bounds = Area { max: chunk.area().max + DVec2::Y * 1000.0, ..chunk.area() };
        character.is_cut_off(Scene::new(&[chunk]), bounds, &start, exit)
    }

    #[test]
    fn a_wide_pit_cuts_off_unless_something_is_in_it_or_throws_across() {
        let (plain, mut bridged, mut sprung) = (Platformer::default(), pit(30), pit(30));
        assert!(is_cut_off(&plain, &pit(30), false) && is_cut_off(&plain, &pit(30), true));
        assert!(!is_cut_off(&plain, &pit(9), false));
        bridged.platforms.push(Platform::new(PlatformKind::Solid, DVec2::new(55.0, 3.0), 12.0));
        assert!(!is_cut_off(&plain, &bridged, false));
        sprung.things.push(Thing::default());
        (sprung.things[0].position, sprung.things[0].launch) = (DVec2::new(30.0, 9.5), 60.0);
        assert!(!is_cut_off(&plain, &sprung, false));
    }

    fn wild(rng: &mut LevelRng) -> Platformer {
        let moves = (rng.random(), rng.random(), rng.random());
        let mut any = |least: f32, most: f32| least * (most / least).powf(rng.random());
        Platformer::default().with(|it| {
            (it.double_jump, it.wall_jump, it.dash) = moves;
            (it.run_speed, it.acceleration) = (any(0.5, 40.0), 500.0);
            (it.gravity, it.fall_gravity_scale) = (any(8.0, 300.0), any(0.1, 8.0));
            (it.jump_height, it.max_fall_speed) = (any(0.25, 20.0), any(4.0, 100.0));
            (it.dash_speed, it.dash_time) = (any(1.0, 80.0), any(0.02, 1.0));
            (it.coyote_time, it.tick_rate) = (any(0.01, 0.5), any(10.0, 240.0) as u32);
        })
    }

    #[test]
    fn no_flight_goes_past_the_bound_and_some_come_near_it() {
        let (mut rng, chunk, mut nearest) = (seeded(0, "flights"), pit(4000), 0.0_f64);
        for _ in 0..150 {
            let character = wild(&mut rng);
            let near = character.neighbourhood();
            let bound = near.x + character.range(f64::from(LEDGE.y) + near.y);
            for _ in 0..8 {
                let mut run = Run::new(character.body().standing(LEDGE.as_dvec2() - DVec2::X));
                // The last moment of its grace, and then each further move as it falls past a height.
                let grace = character.ticks(character.coyote_time) as u32;
                let [again, dash] = [(); 2].map(|()| rng.random_range(0.0..10.0));
                while run.state.position.y > 0.0 {
                    let State { position, velocity, air_ticks, held, .. } = run.state;
                    let is_due = |height: f64| velocity.y < 0.0 && position.y < height;
                    let jumps = air_ticks == grace.max(1)
                        || velocity.y > 0.0
                        || is_due(again) && !held.holds(Input::JUMP);
                    let dashes = is_due(dash) && !held.holds(1);
                    let input = Input::RIGHT.with(Input::JUMP, jumps).with(1, dashes);
                    let flown = position.x - f64::from(LEDGE.x);
                    assert!(flown < bound, "{flown} of {bound} for {character:?}");
                    nearest = nearest.max(flown / bound);
                    run.step(&character, Scene::new(&[&chunk]), input);
                }
            }
        }
        assert!(nearest > 0.8, "{nearest}");
    }
}
