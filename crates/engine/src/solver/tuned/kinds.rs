//! Chooses the depot and the type of each route. The moves never change a vehicle's kind. Instead
//! idle vehicles wait where they are likely to be needed, and whole routes change kind in between.

use super::{Fleet, Model};
use crate::problem::{KindId, PoolId, Problem, Route, RouteEvaluation, Solution, Stop, TaskId};
use crate::solver::unloadings::place_unloadings;

/// Chooses a kind, and so a depot, for each of `count` idle vehicles of `pool`. Each depot gets
/// vehicles in proportion to the `unserved` tasks that lie nearest to it.
pub fn spread_over_depots(
    problem: &Problem,
    pool: PoolId,
    count: usize,
    unserved: &[TaskId],
) -> Vec<KindId> {
    let kinds: Vec<KindId> = problem.kinds_in(pool).collect();
    if let [only] = kinds[..] {
        return vec![only; count];
    }
    // The counts start at one, so that no depot is left out when there are vehicles to spare.
    let mut nearest_tasks = vec![1.0; kinds.len()];
    for &task in unserved {
        let stop = Stop::Serve(task, problem.tasks[task].signs()[0]);
        let alone = |&index: &usize| problem.route_cost(&Route::new(kinds[index], vec![stop]));
        if let Some(nearest) = (0..kinds.len()).min_by_key(alone) {
            nearest_tasks[nearest] += 1.0;
        }
    }
    let mut given = vec![0; kinds.len()];
    for _ in 0..count {
        let need = |index: usize| nearest_tasks[index] / (given[index] as f64 + 0.5);
        if let Some(neediest) =
            (0..kinds.len()).max_by(|&one, &other| need(one).total_cmp(&need(other)))
        {
            given[neediest] += 1;
        }
    }
    kinds.into_iter().zip(given).flat_map(|(kind, count)| vec![kind; count]).collect()
}

/// Moves each route to the depot of its pool where it is least late, and then cheapest. Its present
/// depot is a candidate, so a solution that keeps its limits still does.
pub fn move_to_best_depots(problem: &Problem, solution: &mut Solution) {
    if problem.pool_count() == problem.kinds.len() {
        return;
    }
    for route in &mut solution.routes {
        let badness = |route: &Route| {
            let evaluation @ RouteEvaluation { excess, .. } = problem.evaluate(route);
            (excess.has_a_gap, excess.lateness + excess.overtime, evaluation.money())
        };
        let candidates = problem
            .kinds_in(problem.kinds[route.kind].pool)
            .map(|kind| from_depot_of(problem, route, kind));
        if let Some(best) = candidates.min_by_key(badness) {
            *route = best;
        }
    }
}

/// `route` as driven by a vehicle of `kind`, which has another depot. Unloadings are matched by
/// position, since the kinds of one pool list their tips in the same order.
fn from_depot_of(problem: &Problem, route: &Route, kind: KindId) -> Route {
    let tips = || problem.kinds[route.kind].tips.iter().zip(&problem.kinds[kind].tips);
    let moved = |&stop: &Stop| {
        let same_place = tips().find(|&(&old, _)| stop == Stop::Unload(old));
        same_place.map_or(stop, |(_, &new)| Stop::Unload(new))
    };
    Route { kind, number: route.number, stops: route.stops.iter().map(moved).collect() }
}

/// Gives each route to the type of vehicle for which `badness` is least, among its own and those
/// that `fleet` has to spare. A route changes type only if it then keeps every limit.
pub fn move_to_best_types(
    model: &Model,
    solution: &mut Solution,
    fleet: &Fleet,
    badness: impl Fn(&Route) -> f64,
) {
    let problem = model.problem;
    for position in 0..solution.routes.len() {
        let route = &solution.routes[position];
        let Some(spare) = fleet.left_after(problem, solution) else { return };
        let is_on_offer = |&kind: &KindId| {
            let pool = problem.kinds[kind].pool;
            pool != problem.kinds[route.kind].pool && spare.has_more_than(0, pool)
        };
        let others = problem
            .kinds
            .indices()
            .filter(is_on_offer)
            .filter_map(|kind| on_another_type(model, route, kind));
        let best = others
            .map(|other| (badness(&other), other))
            .min_by(|one, other| one.0.total_cmp(&other.0));
        if let Some((_, other)) = best.filter(|&(least, _)| least < badness(route)) {
            solution.routes[position] = other;
        }
    }
}

/// `route` as driven by `kind`, with unloadings to suit. `None` if it would then break a limit.
fn on_another_type(model: &Model, route: &Route, kind: KindId) -> Option<Route> {
    let (problem, vehicle) = (model.problem, &model.problem.kinds[kind]);
    let mut other = Route { kind, ..route.clone() };
    other.stops.retain(|stop| stop.task().is_some());
    let is_open = |&stop: &Stop| match stop {
        Stop::Serve(task, sign) => {
            model.tasks[task].can_go_to(vehicle) && problem.tasks[task].is_open_to(vehicle, sign)
        }
        Stop::Unload(_) => false,
    };
    other.stops.iter().all(is_open).then_some(())?;
    place_unloadings(problem, &mut other);
    problem.evaluate(&other).excess.is_none().then_some(other)
}
