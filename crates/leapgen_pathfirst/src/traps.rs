//! Finding floors from which a player can neither finish nor die.
//!
//! Every floor of the chunk is looked at, whether or not it can be reached. Most are cleared by
//! walking or jumping off an end, which takes a few dozen ticks. The solver judges the rest.

use leapgen_core::things::Thing;
use leapgen_core::{Area, Chunk, DVec2, Error, IVec2, Input, Mark, State, Status, Tile};
use leapgen_motion::{Place, Run, Scene, Solver, breathe};

use crate::canvas::{Canvas, Need};
use crate::hop::Hop;
use crate::moves::{LONGEST_FLIGHT, Move};
use crate::span::Span;
use crate::trial::Actor;

/// The seconds of play that the solver may spend on one floor.
const EFFORT: f32 = 400.0;

/// An unbroken floor, and what is known of leaving it.
struct Floor {
    span: Span,
    /// Whether a way to the goal, the next chunk or a death was played.
    free: bool,
    /// The floors from which a way to this one was played.
    reached_from: Vec<usize>,
}

struct Search<'a> {
    actor: Actor<'a>,
    scene: Scene<'a>,
    /// Row by row from the bottom.
    floors: Vec<Floor>,
}

/// The floors of the last of `chunks` that are traps. `jump` is the character's fullest, and
/// `hops` are hints: ways that may lead on from rest as well as they do at a run.
pub(crate) async fn find(
    actor: Actor<'_>,
    jump: &Move,
    hops: &[Hop],
    chunks: &[&Chunk],
) -> Vec<Span> {
    let Some(chunk) = chunks.last() else { return Vec::new() };
    let (min, size, rows) = (chunk.tiles.origin(), chunk.tiles.size(), actor.body.cells().y);
    let mut search = Search { actor, scene: Scene::new(chunks), floors: Vec::new() };
    for row in min.y..min.y + size.y - rows {
        let tile = |cell: IVec2, up: i32| chunk.tiles.get(cell + IVec2::Y * up);
        let stands = |cell| {
            tile(cell, 0).is_floor()
                && !tile(cell, 1).is_hazard()
                && tile(cell, 1).slope().is_none()
                && (1..=rows).all(|up| !tile(cell, up).is_solid())
        };
        let spans = Span { row, left: min.x, right: min.x + size.x - 1 }.runs(stands);
        search.floors.extend(spans.into_iter().map(|span| Floor {
            span,
            free: false,
            reached_from: Vec::new(),
        }));
        breathe().await;
    }
    // The next chunk answers for the floor that it starts from.
    let exit = State::at_rest(chunk.exit.center());
    if let Some(index) = search.floor_under(&exit).filter(|_| !chunk.last) {
        search.set_free(index);
    }
    hops.iter().for_each(|hop| search.trust(hop));
    // A room was looked at when it was solved, and stays as it was drawn.
    for index in 0..search.floors.len() {
        let span = search.floors[index].span;
        if hops.iter().filter_map(Hop::room).any(|site| span.cells().any(|cell| site.holds(cell))) {
            search.set_free(index);
        }
    }
    for index in 0..search.floors.len() {
        search.try_the_ends(index, jump).await;
    }
    for hop in hops.iter().rev().filter(|hop| hop.props.is_none()) {
        search.try_from_rest(hop).await;
    }
    let mut traps = Vec::new();
    for index in 0..search.floors.len() {
        if !search.floors[index].free && !search.solve(index).await {
            traps.push(index);
        }
    }
    traps
        .into_iter()
        .map(|index| &search.floors[index])
        .filter(|it| !it.free)
        .map(|it| it.span)
        .collect()
}

/// Covers a trap in spikes, wherever no route needs the room, so that a player can die and respawn.
pub(crate) fn mend(trap: Span, canvas: &Canvas, chunk: &mut Chunk) -> Result<(), Error> {
    let over = Span { row: trap.row + 1, ..trap };
    let beds =
        over.runs(|cell| !canvas.has(cell, Need::Swept) && chunk.tiles.get(cell) == Tile::Empty);
    for cell in beds.iter().flat_map(|bed| bed.cells()) {
        chunk.tiles.set(cell, Tile::Spikes);
        chunk.marks.set(cell, Mark::Patched);
    }
    let IVec2 { x, y } = over.middle();
    let cause = format!(
        "a player at ({x}, {y}) could neither finish nor die, and the route leaves no room for spikes"
    );
    if beds.is_empty() { Err(Error::unlucky("fix_traps", cause)) } else { Ok(()) }
}

impl Search<'_> {
    fn floor_under(&self, state: &State) -> Option<usize> {
        let cell = state.platform.is_none().then(|| self.actor.footing(state))?;
        let reach = self.actor.body.area(state.position);
        let before =
            |it: &Floor| (it.span.row, f64::from(it.span.right + 1)) <= (cell.y, reach.min.x);
        let index = self.floors.partition_point(before);
        let span = self.floors.get(index)?.span;
        (span.row == cell.y && f64::from(span.left) < reach.max.x).then_some(index)
    }

    /// The body at rest as near to one end of a floor as it fits.
    fn standing(&self, span: Span, side: i8) -> Option<State> {
        let (body, columns) = (self.actor.body, span.len().min(self.actor.body.cells().x + 1));
        let end = if side < 0 { span.left } else { span.right };
        let place = |inward: i32| f64::from(end) + 0.5 - f64::from(side) * f64::from(inward) / 2.0;
        let stands = (0..2 * columns - 1)
            .map(|inward| body.standing(DVec2::new(place(inward), f64::from(span.row + 1))));
        stands.into_iter().find(|state| {
            let area = body.area(state.position);
            let inside =
                area.min.x > self.actor.bounds.min.x && area.max.x < self.actor.bounds.max.x;
            inside && area.cells().all(|cell| !self.scene.tile(cell).is_solid())
        })
    }

    fn set_free(&mut self, index: usize) {
        let mut open = vec![index];
        while let Some(index) = open.pop() {
            self.floors[index].free = true;
            open.append(&mut self.floors[index].reached_from);
        }
    }

    fn link(&mut self, from: usize, to: usize) {
        match self.floors[to].free {
            true => self.set_free(from),
            false => self.floors[to].reached_from.push(from),
        }
    }

    /// A hop that starts at a rest can be played by whoever gets there, if its things come back.
    fn trust(&mut self, hop: &Hop) {
        let renews = |it: &Thing| {
            let is_spent = it.crumbles.is_some() || !it.role.is_floor();
            !(it.on_route && is_spent) || it.returns.is_some()
        };
        if hop.rest().is_some()
            && hop.props.iter().flat_map(|it| &it.things).all(renews)
            && let Some((from, to)) = self.floor_under(&hop.start).zip(self.floor_under(&hop.end))
        {
            self.link(from, to);
        }
    }

    async fn try_the_ends(&mut self, index: usize, jump: &Move) {
        for (jumps, side) in [(false, 1), (false, -1), (true, 1), (true, -1)] {
            if let Some(start) = self.standing(self.floors[index].span, side) {
                let input = |tick, _: &State| {
                    if jumps { jump.input(side, tick) } else { Input::new(side, 0) }
                };
                self.try_leaving(start, input).await;
            }
        }
    }

    async fn try_from_rest(&mut self, hop: &Hop) {
        let (ledge, onward) = (hop.path[hop.walk].x, Input::new(hop.direction, 0));
        let (mut air, mut left) = (hop.inputs[hop.walk..].iter(), false);
        let input = |_, state: &State| {
            left |= (ledge - state.position.x) * f64::from(hop.direction) <= 0.05;
            left.then(|| air.next().copied()).flatten().unwrap_or(onward)
        };
        self.try_leaving(State::at_rest(hop.start.position), input).await;
    }

    /// Plays from a floor that is still in doubt until it lands, dies or is blocked.
    async fn try_leaving(&mut self, start: State, mut input: impl FnMut(usize, &State) -> Input) {
        let Some(index) = self.floor_under(&start).filter(|&it| !self.floors[it].free) else {
            return;
        };
        let mut run = Run::new(start);
        for tick in 0..self.actor.ticks(LONGEST_FLIGHT) {
            if tick.is_multiple_of(64) {
                breathe().await;
            }
            let before = run.state;
            run.step(self.actor.controller, self.scene, input(tick, &before));
            let State { status, grounded, position, .. } = run.state;
            if status != Status::Playing {
                return self.set_free(index);
            } else if grounded && !before.grounded && run.state.platform.is_none() {
                return self
                    .floor_under(&run.state)
                    .into_iter()
                    .for_each(|to| self.link(index, to));
            } else if grounded && position == before.position && tick > 4 {
                return;
            }
        }
    }

    /// Whether the solver finds a way out of a floor. One that has no room for the body needs none.
    async fn solve(&mut self, index: usize) -> bool {
        let Some(start) = self.standing(self.floors[index].span, 1) else { return true };
        let nowhere = Area { min: DVec2::MIN, max: DVec2::MIN };
        for effort in [EFFORT / 16.0, EFFORT] {
            let solver = Solver::new(self.actor.controller, self.scene)
                .budget(self.actor.ticks(effort) as u64);
            let is_free =
                |state: &State| self.floor_under(state).is_some_and(|it| self.floors[it].free);
            let is_way_out = |it: &Place| it.deadly || it.at_goal || is_free(&it.state);
            let survey = solver.survey_until(Run::new(start), nowhere, &is_way_out).await;
            if survey.places.iter().any(is_way_out) {
                self.set_free(index);
                return true;
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use leapgen_core::Settings;
    use leapgen_core::things::Kit;
    use leapgen_motion::{Controller, Platformer, finish};

    use super::*;
    use crate::PathFirst;
    use crate::canvas::Claim;
    use crate::moves::Moves;

    /// A plateau with a pit three tiles wide in it, and a deadly drop on its right.
    fn pit(depth: i32) -> Chunk {
        let mut chunk = Chunk::new(IVec2::ZERO, IVec2::new(20, 16));
        (chunk.last, chunk.walls.left) = (true, true);
        chunk.tiles.fill(IVec2::ZERO, IVec2::new(16, 9), Tile::Solid);
        chunk.tiles.fill(IVec2::new(6, 9 - depth), IVec2::new(3, depth), Tile::Empty);
        chunk
    }

    fn traps(controller: &Platformer, chunk: &Chunk) -> Vec<Span> {
        let moves = finish(Moves::study(&PathFirst::default(), controller)).unwrap();
        let actor = Actor {
            controller,
            body: controller.body(),
            bounds: chunk.area(),
            lane: 2,
            haste: None,
        };
        finish(find(actor, moves.full(), &[], &[chunk]))
    }

    #[test]
    fn a_pit_is_a_trap_only_for_a_character_that_cannot_leave_it() {
        let plain = Platformer::default();
        assert_eq!(traps(&plain, &pit(3)), []);
        assert_eq!(traps(&plain, &pit(5)), [Span { row: 3, left: 6, right: 8 }]);
        assert_eq!(traps(&plain.with(|it| it.double_jump = true), &pit(5)), []);
    }

    #[test]
    fn a_ladder_or_a_lift_leads_out_of_a_pit_but_a_ladder_only_for_a_climber() {
        let (plain, mut laddered, mut lifted) = (Platformer::default(), pit(6), pit(6));
        laddered.tiles.fill(IVec2::new(8, 3), IVec2::new(1, 6), Tile::Ladder);
        assert_eq!(traps(&plain, &laddered), []);
        lifted.things.push(Kit::stock().kinds["lift"].thing("lift", 60, 240));
        lifted.things[0].position = DVec2::new(7.5, 3.75);
        assert_eq!(traps(&plain, &lifted), []);
        assert_eq!(traps(&plain.with(|it| it.climb_speed = 0.0), &laddered).len(), 1);
    }

    #[test]
    fn spikes_mend_a_trap_but_never_stand_in_a_route() {
        let (plain, mut chunk) = (Platformer::default(), pit(5));
        let trap = traps(&plain, &chunk)[0];
        let mut canvas = Canvas::new(IVec2::ZERO, chunk.tiles.size());
        canvas.add(&[Claim::new(Need::Swept, IVec2::new(6, 4), IVec2::new(7, 4))]);
        mend(trap, &canvas, &mut chunk).unwrap();
        assert_eq!([6, 7, 8].map(|x| chunk.tiles.get(IVec2::new(x, 4)).symbol()), ['-', '-', '^']);
        assert_eq!(traps(&plain, &chunk), []);
        assert_eq!(mend(trap, &canvas, &mut chunk).unwrap_err().setting, "fix_traps");
    }
}
