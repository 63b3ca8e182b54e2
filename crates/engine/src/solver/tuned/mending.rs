//! Makes a solution keep every limit again, with no search: what does not fit is taken out of its
//! route, and then inserted wherever there is room.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};
use roundsman_base::{Load, Time};

use super::start::{call_out, complete, fill};
use super::{Fleet, Model, Occasion};
use crate::problem::{Problem, Route, RouteEvaluator, Solution, Stop, TaskId};
use crate::solver::Random;
use crate::solver::unloadings::place_unloadings;

/// A solution for the same tasks that keeps every limit, and serves as many of them as it can.
///
/// A revision disturbs less than other searches: its routes keep their vehicles and depots, they
/// try other unloadings before they give up a task, and idle vehicles go out only as a last resort.
pub fn mended(model: &Model, solution: &Solution, fleet: &Fleet, random: &mut Random) -> Solution {
    let problem = model.problem;
    if model.strategy.occasion != Occasion::Revision {
        return complete(model, trimmed(problem, solution, fleet), fleet, random);
    }
    let mut shortened = solution.clone();
    for route in &mut shortened.routes {
        // Trimming lists a task as unserved only if no route serves it.
        shortened.unserved.extend(route.tasks());
        shorten(problem, route);
    }
    let fitting = trimmed(problem, &shortened, &Fleet::unlimited(problem));
    let filled = if fitting.unserved.is_empty() { fitting } else { fill(model, &fitting, random) };
    call_out(model, filled, fleet, random)
}

/// Leaves out each stop that would break a limit, and each route that `fleet` has no vehicle for.
/// The other stops keep their order. Tasks that no route then serves are listed as unserved.
pub fn trimmed(problem: &Problem, solution: &Solution, fleet: &Fleet) -> Solution {
    let mut is_waiting = index_vec![false; problem.tasks.len()];
    solution.tasks().for_each(|task| is_waiting[task] = true);
    let mut in_use = index_vec![0; problem.pool_count()];
    let mut routes = Vec::new();
    for route in &solution.routes {
        let pool = problem.kinds[route.kind].pool;
        if fleet.has_more_than(in_use[pool], pool) {
            let stops = stops_that_fit(problem, route, &mut is_waiting);
            if !stops.is_empty() {
                in_use[pool] += 1;
                routes.push(route.with_stops(stops));
            }
        }
    }
    Solution { routes, unserved: is_waiting.indices().filter(|&task| is_waiting[task]).collect() }
}

fn stops_that_fit(
    problem: &Problem,
    route: &Route,
    is_waiting: &mut IndexVec<TaskId, bool>,
) -> Vec<Stop> {
    let kind = &problem.kinds[route.kind];
    let mut so_far = RouteEvaluator::at_depot(problem, route.kind);
    // An unloading is made only once a task follows it.
    let (mut stops, mut unloading) = (Vec::new(), None);
    for &stop in &route.stops {
        match stop {
            Stop::Unload(tip) if kind.reloads && kind.tips.contains(&tip) && !stops.is_empty() => {
                unloading = Some(stop)
            }
            Stop::Serve(task, sign)
                if is_waiting[task] && problem.tasks[task].is_open_to(kind, sign) =>
            {
                let longer = unloading.map_or(so_far, |tip| so_far.then(tip)).then(stop);
                if longer.finish().excess.is_none() {
                    stops.extend(unloading.take().into_iter().chain([stop]));
                    (so_far, is_waiting[task]) = (longer, false);
                }
            }
            _ => {}
        }
    }
    stops
}

/// Moves the route's unloadings if it is overloaded, and drops its last tasks until it fits its
/// shift and its capacity. Tasks that the planner has pinned or ordered are not dropped.
fn shorten(problem: &Problem, route: &mut Route) {
    let is_overloaded = |route: &Route| problem.evaluate(route).excess.load != Load::ZERO;
    let is_too_long = |route: &Route| {
        problem.evaluate(route).excess.overtime > Time::ZERO || is_overloaded(route)
    };
    let is_free = |&task: &TaskId| {
        problem.tasks[task].takers.pinned.is_none() && problem.order.rank(task).is_none()
    };
    let free: Vec<TaskId> = route.tasks().filter(is_free).collect();
    let keeping = |count: usize| {
        let gone: BTreeSet<TaskId> = free[count..].iter().copied().collect();
        let stays = |stop: &Stop| stop.task().is_none_or(|task| !gone.contains(&task));
        let mut shorter = route.with_stops(route.stops.iter().copied().filter(stays).collect());
        shorter.drop_needless_unloadings();
        if is_overloaded(&shorter) {
            place_unloadings(problem, &mut shorter);
        }
        shorter
    };
    let whole = keeping(free.len());
    if !is_too_long(&whole) {
        *route = whole;
        return;
    }
    let counts: Vec<usize> = (1..free.len()).collect();
    *route = keeping(counts.partition_point(|&count| !is_too_long(&keeping(count))));
}
