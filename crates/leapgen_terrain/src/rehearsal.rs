//! A way over a piece that holds things, from a standstill before it, and the phases that suit it.
//!
//! It is found once. Wherever the piece is laid, its things are then timed from the tick at which
//! the route sets off, so the same inputs get over it again.
//!
//! What only switches or sweeps across the way is left out of the search, and then given the phase
//! that leaves the most time to both sides. Only what has no such phase is searched around.

use std::iter::repeat_n;

use leapgen_core::things::{Movement, Thing};
use leapgen_core::{Area, Chunk, DVec2, IVec2, Input, State, ThingId};
use leapgen_motion::{Controller, Run, Scene, Solver, breathe};

use crate::park::park;
use crate::part::{apron, mark};
use crate::picture::Picture;
use crate::reach::Reach;

/// The shares of the beat by which each try moves the phases that are not tuned.
const TRIES: [f64; 4] = [0.0, 0.9, 0.15, 0.55];
/// How many times the budget of a test course a try gets. Waiting multiplies the states.
const EFFORT: u64 = 5;
/// The room that a tuned hazard leaves around the body, in tiles.
const CLEARANCE: f64 = 0.15;
/// The tiles from the mark to the middle of a first platform.
const APPROACH: f64 = 4.0;

#[derive(Default)]
pub(crate) struct Rehearsal {
    /// The piece's things, with the phases that they have as the tape starts.
    pub(crate) things: Vec<Thing>,
    pub(crate) tape: Vec<Input>,
    /// Where the tape ends, from the piece's corner.
    pub(crate) end: DVec2,
}

/// A piece's thing in the level, with its phase counted from `tick`.
pub(crate) fn placed(thing: &Thing, corner: IVec2, tick: u64) -> Thing {
    let mut placed = thing.clone();
    placed.position += corner.as_dvec2();
    placed.motion.align(tick, thing.motion.phase);
    placed
}

/// Where the body's centre is when it stands on `width` columns from the cell `floor`.
pub(crate) fn standing_on(controller: &dyn Controller, floor: IVec2, width: i32) -> Area {
    // Low enough that the body must stand on this very floor.
    let waist = DVec2::Y * (f64::from(controller.body().size.y) / 2.0 - 0.25);
    Area::of_cells(floor, IVec2::new(width, 1)).moved(waist)
}

/// Where the way over a piece ends: on its last apron, clear of its things and of its edge.
pub(crate) fn far_side(controller: &dyn Controller, reach: &Reach, picture: &Picture) -> Area {
    let (apron, clear) = (apron(reach), (reach.cells.x + 1) / 2);
    let floor = IVec2::new(picture.size().x - apron + clear, picture.exit);
    standing_on(controller, floor, (apron - clear - 1).max(1))
}

impl Rehearsal {
    pub(crate) async fn find(
        controller: &dyn Controller,
        reach: &Reach,
        picture: &Picture,
    ) -> Option<Self> {
        let mut stage = Stage::new(controller, reach, picture);
        let mut dead_ends = 0;
        for (tried, share) in TRIES.into_iter().enumerate() {
            let things = stage.phased((share * f64::from(reach.beat)) as u32);
            // Tuning heeds neither a block that bars the way while it is on, nor a mistimed jump.
            let tunes = dead_ends == 0 && tried < TRIES.len() / 2;
            let tuned = things.iter().map(|it| tunes && is_tunable(it)).collect();
            match stage.rehearse(things, tuned).await {
                Some(rehearsal) if stage.is_fair(&rehearsal).await => return Some(rehearsal),
                Some(_) => {}
                None => dead_ends += 1,
            }
            if dead_ends == 2 || !picture.things.iter().any(Thing::is_timed) {
                break;
            }
        }
        None
    }
}

/// Whether its phase makes no difference to a route, other than by ending it.
fn is_tunable(thing: &Thing) -> bool {
    let blinks = thing.role.is_floor() && thing.motion.movement == Movement::Still;
    thing.is_timed() && (blinks || thing.role.is_deadly() && thing.launch == 0.0)
}

/// A piece by itself, with nothing to land on beyond it.
struct Stage<'a> {
    controller: &'a dyn Controller,
    reach: &'a Reach,
    picture: &'a Picture,
    course: Chunk,
    /// A tick more than is asked for, as the route will not stop on the very same spot.
    slack: f32,
}

impl<'a> Stage<'a> {
    fn new(controller: &'a dyn Controller, reach: &'a Reach, picture: &'a Picture) -> Self {
        let below = IVec2::Y * picture.depth();
        let mut course = Chunk::new(-below, picture.size() + below);
        picture.paint(&mut course.tiles, IVec2::ZERO);
        course.start = controller.body().standing(DVec2::new(mark(reach), picture.entry.into()));
        // A whole number of beats into the level, since the very first tick is judged more kindly.
        (course.beat, course.start.tick) = (reach.beat, 1024 * u64::from(reach.beat));
        course.exit = far_side(controller, reach, picture);
        let slack = reach.slack + 1.0 / controller.tick_rate() as f32;
        Self { controller, reach, picture, course, slack }
    }

    /// The things with a first guess at their phases, all moved on by `ticks`.
    ///
    /// The first platform is at its nearest as the character gets to it. Each further thing is half
    /// a period from the one before, so that platforms meet, unless the two walk in one file.
    fn phased(&self, ticks: u32) -> Vec<Thing> {
        let (mut things, mut turns) = (self.picture.things.clone(), [0, 0]);
        let arrival = (self.reach.pace * APPROACH) as u64;
        for (index, thing) in things.iter_mut().enumerate().filter(|(_, it)| it.is_timed()) {
            let (period, is_floor) = (thing.motion.period, thing.role.is_floor());
            let follows = |it: &Thing| it.name == thing.name && it.sweep().overlaps(&thing.sweep());
            let in_file = !is_floor && self.picture.things[..index].last().is_some_and(follows);
            let turn = &mut turns[usize::from(is_floor)];
            *turn += u32::from(!in_file);
            let near =
                |tick: &u32| thing.center((*tick).into()).distance(self.course.start.position);
            let nearest =
                thing.motion.moments().min_by(|a, b| near(a).total_cmp(&near(b))).unwrap_or(0);
            thing.motion.align(arrival, (nearest + (*turn - 1) * period / 2 + ticks) % period);
        }
        things
    }

    /// Searches with the `tuned` things out of the way, and then gives those their phases.
    async fn rehearse(
        &mut self,
        mut things: Vec<Thing>,
        mut tuned: Vec<bool>,
    ) -> Option<Rehearsal> {
        // Each round that does not end it leaves fewer to tune.
        for _ in 0..=things.len() {
            let there: Vec<usize> =
                (0..things.len()).filter(|&it| !tuned[it] || things[it].role.is_floor()).collect();
            self.course.things = there.iter().map(|&it| things[it].clone()).collect();
            for (thing, _) in self.course.things.iter_mut().zip(&there).filter(|it| tuned[*it.1]) {
                thing.motion.on = None;
            }
            let (tape, states) = self.search().await?;
            let mut settled = true;
            for (index, (thing, tuned)) in things.iter_mut().zip(&mut tuned).enumerate() {
                let index = there.iter().position(|&it| it == index);
                let id = index.map(|index| ThingId::Thing { chunk: 0, index: index as u32 });
                breathe().await;
                if *tuned && !self.tune(thing, id, &states) {
                    (*tuned, settled) = (false, false);
                }
            }
            if settled {
                return Some(Rehearsal { things, tape, end: states.last()?.position });
            }
        }
        None
    }

    /// A tape over the course, and the state after each of its ticks.
    async fn search(&self) -> Option<(Vec<Input>, Vec<State>)> {
        let Self { controller, reach, ref course, .. } = *self;
        let (chunks, mut run) = ([course], Run::new(course.start));
        let (scene, area) = (Scene::new(&chunks), course.area());
        let bounds = Area { min: area.min.with_y(f64::MIN), max: area.max.with_y(f64::MAX) };
        let solver = Solver::new(controller, scene).slack(self.slack).strict(true).within(bounds);
        let solver = solver.budget(EFFORT * reach.budget(course.tiles.size().x));
        let mut tape = solver.route(run.clone(), course.exit).await.ok()?.to_vec();
        let mut states = trace(controller, scene, &mut run, &tape).await;
        // Setting off late shifts where a ride ends. A rest after it keeps that from later jumps.
        let carries = |it: &Thing| it.is_timed() && (it.role.is_floor() || it.launch > 0.0);
        if course.things.iter().any(carries) {
            let x = course.exit.center().x.max(course.exit.min.x + reach.gait.skid);
            let stop = park(controller, scene, run.clone(), x).await?;
            states.extend(trace(controller, scene, &mut run, &stop).await);
            tape.extend(stop);
        }
        Some((tape, states))
    }

    /// Gives a thing the phase in the middle of the longest run of those that let the character
    /// pass through `states`. False if that run is too short for the slack. A floor has its `id`.
    fn tune(&self, thing: &mut Thing, id: Option<ThingId>, states: &[State]) -> bool {
        let (sweep, period) = (thing.sweep(), thing.motion.period);
        let body = |state: &State| self.controller.body().area(state.position).grown(CLEARANCE);
        let meets =
            |it: &&State| if id.is_some() { it.platform == id } else { sweep.overlaps(&body(it)) };
        let met: Vec<&State> = states.iter().filter(meets).collect();
        let window = thing.motion.widest_window(|late| {
            met.iter().all(|state| match (id, state.tick + u64::from(late)) {
                (Some(_), tick) => thing.presence(tick, None).is_there(),
                (None, tick) => !thing.hits(tick, body(state)),
            })
        });
        let needed = 2.0 * (self.slack * self.controller.tick_rate() as f32).ceil();
        let window = window.filter(|&(_, ticks)| ticks == period || ticks as f32 > needed);
        let Some((late, _)) = window else { return false };
        thing.motion.phase = (thing.motion.phase + late) % period;
        true
    }

    /// Whether it has its slack, also in setting off, with all of the things as they will be.
    async fn is_fair(&mut self, rehearsal: &Rehearsal) -> bool {
        self.course.things.clone_from(&rehearsal.things);
        let (chunks, wait) = ([&self.course], self.controller.tick_rate() as usize / 2);
        let (scene, mut run) = (Scene::new(&chunks), Run::new(self.course.start));
        run.state.tick -= wait as u64;
        let tape: Vec<Input> = repeat_n(Input::NONE, wait).chain(rehearsal.tape.clone()).collect();
        let states = trace(self.controller, scene, &mut run.clone(), &tape).await;
        states.last().is_some_and(|end| end.position == rehearsal.end)
            && Solver::new(self.controller, scene).slack(self.slack).forgives(run, &tape).await
    }
}

async fn trace(
    controller: &dyn Controller,
    scene: Scene<'_>,
    run: &mut Run,
    tape: &[Input],
) -> Vec<State> {
    let mut states = Vec::new();
    for stride in tape.chunks(32) {
        for &input in stride {
            run.step(controller, scene, input);
            states.push(run.state);
        }
        breathe().await;
    }
    states
}
