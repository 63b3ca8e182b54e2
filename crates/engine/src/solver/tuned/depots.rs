//! Chooses among several depots. The moves never change a vehicle's depot. Instead idle vehicles
//! wait where they are likely to be needed, and between epochs each route moves to its best depot.

use crate::problem::{KindId, PoolId, Problem, Route, RouteEvaluation, Solution, Stop, TaskId};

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
