//! Makes routes keep their limits again in the plainest way, from which the search then improves.

use std::collections::BTreeSet;

use roundsman_base::units::{Load, Time};

use crate::problem::{Problem, Route, Solution, Stop, TaskId};
use crate::solver::tuned::fleet::Fleet;
use crate::solver::tuned::trimming::trimmed;
use crate::solver::unloadings::place_unloadings;

/// What no longer fits becomes unserved. The tasks that the planner has placed are the last to go.
pub fn refitted(problem: &Problem, share: &Solution) -> Solution {
    let mut shortened = share.clone();
    shortened.routes.iter_mut().for_each(|route| shorten(problem, route));
    let route_of = shortened.route_of_each(problem.tasks.len());
    shortened.unserved = share.tasks().filter(|&task| route_of[task].is_none()).collect();
    cut_to_fit(problem, &shortened)
}

/// Each trip and each day ends where it is full.
pub fn cut_to_fit(problem: &Problem, share: &Solution) -> Solution {
    let mut fitting = trimmed(problem, share, &Fleet::unlimited(problem));
    let own: BTreeSet<TaskId> = share.tasks().collect();
    fitting.unserved.retain(|task| own.contains(task));
    fitting
}

fn shorten(problem: &Problem, route: &mut Route) {
    let is_overloaded = |route: &Route| problem.excess(route).load != Load::ZERO;
    let is_too_long =
        |route: &Route| problem.excess(route).overtime > Time::ZERO || is_overloaded(route);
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
