//! Makes a solution keep every limit again, with no search: what does not fit is taken out of its
//! route, and then inserted wherever there is room.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};
use roundsman_base::{Load, Time};

use super::start::{absorbed, call_out, complete, fill};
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
        let completed = complete(model, trimmed(problem, solution, fleet), fleet, random);
        return with_room_for_rare_tasks(model, completed, fleet, random);
    }
    let mut shortened = solution.clone();
    for route in &mut shortened.routes {
        // Trimming lists a task as unserved only if no route serves it.
        shortened.unserved.extend(route.tasks());
        let is_free = |task: TaskId| {
            problem.tasks[task].takers.pinned.is_none() && problem.order.rank(task).is_none()
        };
        shorten(problem, route, is_free);
    }
    let fitting = trimmed(problem, &shortened, &Fleet::unlimited(problem));
    let filled = if fitting.unserved.is_empty() { fitting } else { fill(model, &fitting, random) };
    call_out(model, filled, fleet, random)
}

/// A task that only a few vehicles can serve may be left out because those are full of work that any
/// vehicle could do. It is then forced in, and some of that work goes to other vehicles.
fn with_room_for_rare_tasks(
    model: &Model,
    solution: Solution,
    fleet: &Fleet,
    random: &mut Random,
) -> Solution {
    let problem = model.problem;
    let Some(idle) = fleet.left_after(problem, &solution) else { return solution };
    let spare_kinds = || problem.kinds.iter().filter(|kind| idle.has_more_than(0, kind.pool));
    let is_common = |task: TaskId| spare_kinds().any(|kind| model.tasks[task].can_go_to(kind));
    if spare_kinds().next().is_none() || solution.unserved.iter().all(|&task| is_common(task)) {
        return solution;
    }
    let mut forced = absorbed(model, &solution, random);
    for route in &mut forced.routes {
        forced.unserved.extend(route.tasks());
        shorten(problem, route, is_common);
    }
    let other = complete(model, trimmed(problem, &forced, fleet), fleet, random);
    let left_out = |each: &Solution| model.unserved_penalty(&each.unserved);
    if left_out(&other) < left_out(&solution) { other } else { solution }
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
/// shift and its capacity. It drops only tasks that `may_go`.
fn shorten(problem: &Problem, route: &mut Route, may_go: impl Fn(TaskId) -> bool) {
    let is_overloaded = |route: &Route| problem.evaluate(route).excess.load != Load::ZERO;
    let is_too_long = |route: &Route| {
        problem.evaluate(route).excess.overtime > Time::ZERO || is_overloaded(route)
    };
    let free: Vec<TaskId> = route.tasks().filter(|&task| may_go(task)).collect();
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

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::problem::{KindId, PoolId, Sign, VehicleKind};
    use crate::solver::tuned::moves::testing::Street;

    /// The travel costs of a problem are made for its kinds of vehicle.
    fn rebuilt(problem: Problem) -> Problem {
        let graphs = [problem.widest_roads().hierarchy.clone()];
        let Problem { tasks, tips, kinds, .. } = problem;
        Problem::new(&graphs, tasks, tips, kinds, Default::default(), &Default::default()).unwrap()
    }

    #[test]
    fn a_full_vehicle_gives_up_common_work_for_a_task_that_only_it_can_serve() {
        let mut problem = Street::of(4).with_capacity(3).problem();
        let (pool, rare) = (PoolId::new(1), TaskId::new(3));
        let special = VehicleKind { pool, count: Some(1), ..problem.kinds[0].clone() };
        problem.kinds.push(special);
        problem.tasks[rare].takers.pinned = Some(pool);
        let problem = rebuilt(problem);
        let stops = (0..3).map(|task| Stop::Serve(TaskId::new(task), Sign::Plus)).collect();
        let full =
            Solution { routes: vec![Route::new(KindId::new(1), stops)], unserved: vec![rare] };

        let (model, random) =
            (Model::new(&problem, Occasion::GivenPlan), &mut Random::seed_from_u64(1));
        let solution = mended(&model, &full, &Fleet::stated(&problem), random);
        assert_eq!((solution.unserved, solution.routes.len()), (vec![], 2));
    }
}
