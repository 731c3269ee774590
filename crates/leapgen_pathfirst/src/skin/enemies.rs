//! Enemies, which walk under the route's jumps.
//!
//! An enemy may patrol floor that a route walks on, as long as it is elsewhere when that happens.

use leapgen_core::{Area, DVec2, IVec2, Item, ItemKind, Patrol, Tile};
use leapgen_motion::breathe;
use rand::RngExt;

use super::Dresser;
use crate::canvas::Need;

use crate::hop::Hop;
use crate::span::Span;

/// How far enemies keep from the start, in tiles.
const SAFE_START: f64 = 10.0;
/// How far they keep from a flag.
const SAFE_FLAG: f64 = 2.5;
/// How far they keep from the body, in tiles, however early or late it jumps.
const BERTH: f64 = 0.2;
/// Their walking speed, in tiles a second.
const SPEED: f32 = 1.8;
/// The most tiles that one patrols to each side of the floor that is leapt over.
const RANGE: i32 = 2;
/// How many timings of a patrol are tried.
const PHASES: u32 = 12;

/// The floor under a hop's flight, at the height of its lower end.
fn leapt_over(hop: &Hop) -> Span {
    Span::between(hop.ledge.with_y(hop.ledge.y.min(hop.floor.y)), hop.floor)
}

/// All that an enemy ever covers.
fn beat_of(enemy: &Item) -> Area {
    enemy.patrol.sweep(Area::around(enemy.position, enemy.size))
}

impl Dresser<'_> {
    pub(super) async fn post_enemies(&mut self) {
        let is_flag = |item: &&Item| matches!(item.kind, ItemKind::Checkpoint | ItemKind::Goal);
        let (plan, body) = (self.plan, self.context.actor.body);
        // They keep from a rest as they do from a flag.
        let rests = plan.hops.iter().filter(|hop| hop.props.is_some());
        let rests = rests.flat_map(|hop| hop.rest().into_iter().chain([hop.end.position]));
        let flags = self.chunk.items.iter().filter(is_flag).map(|it| it.area(0));
        let flags: Vec<Area> = flags.chain(rests.map(|at| body.area(at))).collect();
        let hops = || plan.hops.iter().chain(plan.detours.iter().flat_map(|it| &it.hops));
        let routes: Vec<(Area, &Hop)> =
            hops().map(|hop| (hop.reach(self.context.actor.body).grown(1.0), hop)).collect();
        for &(reach, hop) in routes.iter().filter(|(_, hop)| hop.props.is_none()) {
            let near: Vec<Area> =
                flags.iter().copied().filter(|it| it.overlaps(&reach.grown(8.0))).collect();
            let suits = |cell| self.suits_an_enemy(cell, &near);
            let beats = leapt_over(hop)
                .runs(|cell| suits(cell) && !self.needs(cell + IVec2::Y, Need::Swept));

            let Some(beat) =
                beats.into_iter().max_by_key(|it| it.len()).filter(|_| self.has_enemy(hop))
            else {
                continue;
            };
            let wide = beat
                .inset(-RANGE)
                .runs(suits)
                .into_iter()
                .find(|it| it.left <= beat.left && beat.right <= it.right);
            let first = self.rng(hop.floor, "phase").random_range(0..PHASES);
            'posted: for span in wide.into_iter().chain([beat]).filter(|span| span.len() > 1) {
                let mut enemy = Item::standing(ItemKind::Enemy, span.first() + IVec2::Y);
                let distance = (span.len() - 1) as f32;
                let period = self.context.actor.ticks(2.0 * distance / SPEED).max(1) as u32;
                let Some(period) = self.on_the_beat(period) else { continue };
                for phase in (first..first + PHASES).map(|step| step % PHASES * period / PHASES) {
                    enemy.patrol = Patrol::new(distance, period, phase);
                    breathe().await;
                    if !self.meets(&enemy, &routes) {
                        self.post(enemy);
                        break 'posted;
                    }
                }
            }
            let walks_there = beat.cells().any(|cell| self.patrolled.get(cell + IVec2::Y));
            self.tally(hop.floor, "enemies", 1, walks_there.into());
        }
    }

    /// The nearest period that divides the beat, unless that would make a walk a run.
    fn on_the_beat(&self, period: u32) -> Option<u32> {
        let beat = self.chunk.beat;
        let parts = (1..=(beat / period).max(1)).rfind(|&parts| beat.is_multiple_of(parts))?;
        if beat == 0 { Some(period) } else { Some(beat / parts).filter(|&it| 3 * it >= 2 * period) }
    }

    /// Whether a hop gets an enemy under it, if there is floor for one.
    pub(super) fn has_enemy(&self, hop: &Hop) -> bool {
        hop.props.is_none() && self.is_chosen(hop, "enemy", &self.context.skin(hop.floor).enemies)
    }

    pub(super) fn is_far_from_start(&self, floor: IVec2) -> bool {
        let start = self.chunk.start;
        // Only a first chunk has a wall on its left, and a start to keep clear.
        !self.chunk.walls.left
            || (floor.as_dvec2() + DVec2::new(0.5, 1.5)).distance(start.position) > SAFE_START
    }

    fn post(&mut self, enemy: Item) {
        let area = beat_of(&enemy);
        if area.cells().all(|cell| !self.patrolled.get(cell)) {
            area.cells().for_each(|cell| self.patrolled.set(cell, true));
            self.chunk.items.push(enemy);
        }
    }

    /// Whether a floor has room to come down on it from above, and is away from the start and the flags.
    fn suits_an_enemy(&self, floor: IVec2, flags: &[Area]) -> bool {
        let (actor, place) = (&self.context.actor, floor.as_dvec2() + DVec2::new(0.5, 1.5));
        // The next chunk's tape starts in this one, at a time that is not known yet.
        let exit = self.chunk.exit.grown(1.0);
        matches!(self.tile(floor), Tile::Solid | Tile::OneWay)
            && self.is_clear_above(floor, actor.body.cells().y + 2)
            && self.is_far_from_start(floor)
            && place.x < if self.chunk.last { f64::MAX } else { exit.min.x }
            && flags.iter().all(|flag| flag.distance(place) > SAFE_FLAG)
    }

    /// Whether any route comes near an enemy, on time or early or late.
    fn meets(&self, enemy: &Item, routes: &[(Area, &Hop)]) -> bool {
        let (body, beat) = (self.context.actor.body, beat_of(enemy));
        routes.iter().filter(|(reach, _)| reach.overlaps(&beat)).any(|(_, hop)| {
            (0..hop.path.len()).any(|tick| {
                let shifted =
                    [tick.saturating_sub(hop.slack), (tick + hop.slack).min(hop.path.len() - 1)];
                let area = shifted.iter().fold(body.area(hop.path[tick]), |all, &at| {
                    all.union(&body.area(hop.path[at]))
                });
                let area = area.grown(BERTH);
                area.overlaps(&beat) && area.overlaps(&enemy.area(hop.start.tick + tick as u64))
            })
        })
    }
}
