//! Makes any list of routes keep every rule, by leaving out what does not fit.

use index_vec::{IndexVec, index_vec};
use roundsman_base::paths::Weight;
use roundsman_base::units::{Load, Time};

use super::fleet::Fleet;
use crate::problem::{
    Entry, Exit, Problem, Route, RouteClock, Solution, Stop, TaskId, TimeSegment,
};

/// Each route keeps its order. Every task that no route then serves is listed as unserved.
pub fn trimmed(problem: &Problem, solution: &Solution, fleet: &Fleet) -> Solution {
    let mut is_served = index_vec![false; problem.tasks.len()];
    let mut in_use = index_vec![0; problem.pool_count()];
    let (mut routes, is_timed) = (Vec::new(), problem.has_route_rules());
    for route in &solution.routes {
        let kind = &problem.kinds[route.kind];
        if fleet.has_more_than(in_use[kind.pool], kind.pool) {
            let stops = stops_that_fit(problem, route, is_timed, &mut is_served);
            if !stops.is_empty() {
                in_use[kind.pool] += 1;
                routes.push(route.with_stops(stops));
            }
        }
    }
    Solution { routes, unserved: is_served.indices().filter(|&task| !is_served[task]).collect() }
}

/// A route, as far as it has been followed.
#[derive(Clone, Copy)]
struct Progress {
    at: Exit,
    load: Load,
    clock: RouteClock,
}

fn stops_that_fit(
    problem: &Problem,
    route: &Route,
    is_timed: bool,
    is_served: &mut IndexVec<TaskId, bool>,
) -> Vec<Stop> {
    let kind = &problem.kinds[route.kind];
    let travel = &problem.travel;
    let roads = travel.roads(kind.graph);
    let time_between = |from: Exit, to: Entry| {
        let time = if is_timed { roads.time(from, to) } else { Time::ZERO };
        (roads.cost(from, to) < Weight::NO_PATH_COST).then_some(time)
    };
    let after = |mut progress: Progress, stop: Stop| {
        let visit = problem.visit(stop);
        progress
            .clock
            .advance(time_between(progress.at, travel.entry(visit.start))?, problem.timing(stop));
        progress.at = travel.exit(visit.end);
        progress.load = match stop {
            Stop::Serve(task, _) => progress.load + problem.tasks[task].load,
            Stop::Unload(_) => Load::ZERO,
        };
        progress.load.fits(kind.capacity).then_some(progress)
    };
    let can_end = |&Progress { at, mut clock, .. }: &Progress| {
        time_between(at, travel.home(route.kind)).is_some_and(|homeward| {
            clock.advance(homeward, TimeSegment::anytime(Time::ZERO));
            clock.is_in_time(kind)
        })
    };
    let mut progress = Progress {
        at: travel.exit(kind.depot_exit),
        load: Load::ZERO,
        clock: RouteClock::at_depot(kind),
    };
    // An unloading is made only once a task follows it.
    let (mut stops, mut unloading) = (Vec::new(), None);
    for &stop in &route.stops {
        match stop {
            Stop::Unload(tip) if kind.reloads && kind.tips.contains(&tip) && !stops.is_empty() => {
                unloading = Some(stop)
            }
            Stop::Serve(task, sign)
                if !is_served[task] && problem.tasks[task].is_open_to(kind, sign) =>
            {
                let ready =
                    unloading.map_or(Some(progress), |unloading| after(progress, unloading));
                if let Some(done) = ready.and_then(|ready| after(ready, stop)).filter(can_end) {
                    stops.extend(unloading.take().into_iter().chain([stop]));
                    (progress, is_served[task]) = (done, true);
                }
            }
            _ => {}
        }
    }
    stops
}
