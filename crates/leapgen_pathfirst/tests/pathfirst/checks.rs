//! Judges of finished levels. They share no code with the generator's own checks.

use leapgen_core::{Area, Chunk, IVec2, Input, Item, ItemKind, State, Status};
use leapgen_motion::{Controller, Level, NoRoute, Place, Run, Scene, Solver, finish};

pub fn items(chunk: &Chunk, kind: ItemKind) -> impl Iterator<Item = &Item> {
    chunk.items.iter().filter(move |item| item.kind == kind)
}

pub fn landings(chunk: &Chunk) -> &[State] {
    &chunk.proof.as_ref().unwrap().landings
}

fn goal(chunk: &Chunk) -> Area {
    items(chunk, ItemKind::Goal).next().unwrap().area(0)
}

/// The presses of a level's tape, and how many of them miss their platform when they come up to
/// `ticks` early or late.
pub fn shifted_misses(level: &Level, ticks: usize) -> (usize, usize) {
    let chunks: Vec<&Chunk> = level.chunks.iter().map(|chunk| &**chunk).collect();
    let (scene, controller) = (Scene::new(&chunks), level.recipe.controller());
    let tape: Vec<Input> = level.tape().collect();
    let mut runs = vec![Run::new(chunks[0].start)];
    for &input in &tape {
        let mut run = runs[runs.len() - 1].clone();
        run.step(controller, scene, input);
        runs.push(run);
    }
    let land = |tape: &[Input], from: usize, after: usize| {
        let mut run = runs[from].clone();
        (from..tape.len()).find_map(|tick| {
            run.step(controller, scene, tape[tick]);
            let State { status, ground_ticks, .. } = run.state;
            (status != Status::Playing || ground_ticks == 1 && tick > after).then_some(run.state)
        })
    };
    let (mut presses, mut misses) = (0, 0);
    for (start, button) in (1..tape.len()).flat_map(|tick| [(tick, 0), (tick, 1)]) {
        if tape[start - 1].holds(button) || !tape[start].holds(button) {
            continue;
        }
        let length = tape[start..].iter().take_while(|input| input.holds(button)).count();
        let meant = land(&tape, start, start).unwrap();
        let lands = |moved: usize| {
            let mut tape = tape.clone();
            for (from, held) in [(start, false), (moved, true)] {
                tape.iter_mut().skip(from).take(length).for_each(|it| *it = it.with(button, held));
            }
            let end = land(&tape, start.min(moved), moved);
            end.is_some_and(|end| same_platform(controller, scene, meant, end))
        };
        presses += 1;
        misses += usize::from(start < ticks || !(start - ticks..=start + ticks).all(lands));
    }
    (presses, misses)
}

fn same_platform(controller: &dyn Controller, scene: Scene<'_>, a: State, b: State) -> bool {
    let (left, right) = (a.position.x.min(b.position.x), a.position.x.max(b.position.x));
    let half = controller.body().size.as_dvec2() / 2.0;
    let row = (a.position.y - half.y - 0.5).floor() as i32;
    let mut between = (left + half.x).floor() as i32..=(right - half.x).floor() as i32;
    b.status != Status::Dead
        && a.position.y == b.position.y
        && between.all(|x| scene.tile(IVec2::new(x, row)).is_floor())
}

/// A player may stomp an enemy, and can then neither die by it nor be stopped by it.
fn without_enemies(chunk: &Chunk) -> Chunk {
    let mut chunk = chunk.clone();
    chunk.items.retain(|item| item.kind != ItemKind::Enemy);
    chunk
}

/// How many floors that can be reached lead neither to the goal nor to a death.
pub fn traps(controller: &dyn Controller, chunk: &Chunk) -> usize {
    let bare = without_enemies(chunk);
    let chunks = [&bare];
    let solver = Solver::new(controller, Scene::new(&chunks)).budget(20_000_000);
    let survey = finish(solver.survey(Run::new(chunk.start), goal(chunk)));
    assert!(survey.complete);
    // A survey tries only plain moves. A floor that takes a climb to leave gets a full search.
    let sealed = |place: &&Place| {
        finish(solver.budget(1_000_000).route(Run::new(place.state), goal(chunk))).is_err()
    };
    survey.traps().into_iter().filter(sealed).count()
}

/// Searches for any way to the goal, heedless of the tape.
pub fn solve(controller: &dyn Controller, chunk: &Chunk) -> Result<(), NoRoute> {
    let bare = without_enemies(chunk);
    let chunks = [&bare];
    let solver = Solver::new(controller, Scene::new(&chunks));
    finish(solver.route(Run::new(chunk.start), goal(chunk))).map(drop)
}
