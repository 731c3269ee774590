//! Finding a way back to the route, or onward where its own move will not do.

use leapgen_core::{Area, DVec2};

use super::route::{Route, Stay};
use super::trial::Sight;
use crate::{Run, Solver};

/// What each round of searches may take for one floor, in seconds of play.
const BUDGETS: [f32; 2] = [60.0, 300.0];
/// How far round itself and the floor that it makes for a player looks, in tiles.
const VIEW: f64 = 14.0;
/// How many floors before and after its own it may make for.
const FLOORS: usize = 6;

/// A way of the player's own, and where it joins the route.
pub(super) struct Detour {
    pub route: Route,
    pub joins: usize,
}

/// A way from `run` to a floor of the route after `at` or, unless it `is_on_route`, before.
/// `slack` is in seconds.
pub(super) async fn find(
    sight: Sight<'_>,
    run: &Run,
    (at, is_on_route): (usize, bool),
    slack: f32,
) -> Option<Detour> {
    let Sight { route, scene, controller, .. } = sight;
    let (body, here) = (controller.body(), run.state.position);
    let exits = exits(sight, run, at, is_on_route);
    for (budget, slack) in BUDGETS.into_iter().zip([slack, 0.0]) {
        for &(joins, exit) in &exits {
            let solver = Solver::new(controller, scene).budget(sight.ticks(budget) as u64);
            let solver = solver.within(exit.union(&body.area(here)).grown(VIEW)).foresight(6.0);
            let solver = solver.slack(slack).landing(route.states[joins].grounded);
            if let Ok(tape) = solver.route(run.clone(), exit).await {
                let mut route = Route::starting(run.state);
                route.extend(controller, scene, &mut run.clone(), &tape).await;
                route.close();
                route.is_restless = sight.route.is_restless;
                return Some(Detour { route, joins });
            }
        }
    }
    None
}

/// Places on the route to make for, the best first.
fn exits(sight: Sight<'_>, run: &Run, at: usize, is_on_route: bool) -> Vec<(usize, Area)> {
    let (route, here) = (sight.route, run.state.position);
    let (due, last) = (route.stay_at(at), route.barred_from(run).min(route.inputs.len()));
    let is_firm = |it: &&Stay| {
        let floor = route.states[it.ticks.start].platform.and_then(|id| sight.scene.figure(id));
        it.ticks.start < last
            && floor.is_none_or(|it| route.is_restless || it.period() == 0 && !it.crumbles())
    };
    let near = route.stays.iter().skip(due.saturating_sub(FLOORS)).take(2 * FLOORS).filter(is_firm);
    let nearest_on = |stay: &Stay| {
        let away = |&at: &usize| route.states[at].position.distance(here);
        let ticks = stay.ticks.start..stay.ticks.end.min(last);
        ticks.min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(stay.ticks.start)
    };
    let (mut onward, mut back): (Vec<usize>, Vec<usize>) = match is_on_route {
        true => (near.map(|it| it.ticks.start).filter(|&it| it > at).collect(), Vec::new()),
        false => near.map(nearest_on).partition(|&it| it >= at),
    };
    onward.push(last);
    // What is above is harder to get to.
    let cost = |&at: &usize| {
        let off = route.states[at].position - here;
        off.x.abs() + off.y.max(0.0) * 2.0
    };
    for places in [&mut onward, &mut back].into_iter().filter(|_| !is_on_route) {
        places.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    }
    let area = |at: usize| {
        let place = route.states[at].position;
        let floor = route.stays.get(route.stay_at(at)).filter(|_| at < last).map(|it| it.floor);
        let half = DVec2::new(if floor.is_some() { 2.0 } else { 0.3 }, 0.3);
        let Area { mut min, mut max } = Area { min: place - half, max: place + half };
        if let Some(floor) = floor {
            (min.x, max.x) =
                (min.x.max(floor.min.x.min(place.x)), max.x.min(floor.max.x.max(place.x)));
        }
        (at, Area { min, max })
    };
    let places = [onward.first(), back.first(), onward.get(1), back.get(1)];
    places.into_iter().flatten().copied().map(area).collect()
}
