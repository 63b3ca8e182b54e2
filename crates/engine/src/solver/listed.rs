//! Builds a route that serves its tasks in a given order.

use roundsman_base::Cost;

use super::unloadings::place_unloadings;
use crate::problem::{Problem, Route, Stop, TaskId};

/// Fills the empty `route` with each of `batches` in turn. Within a batch, the nearest task comes
/// next. The directions and the unloadings are then chosen to cost least.
pub fn as_listed(problem: &Problem, route: &mut Route, batches: Vec<Vec<TaskId>>) {
    let kind = &problem.kinds[route.kind];
    let ways_to_serve = |task: TaskId| {
        let signs = problem.tasks[task].signs().iter();
        let open = signs.filter(move |&&sign| problem.tasks[task].is_open_to(kind, sign));
        open.map(move |&sign| Stop::Serve(task, sign))
    };
    for mut batch in batches {
        let last = |route: &Route| route.stops.last().copied();
        while let Some(next) = (batch.iter().flat_map(|&task| ways_to_serve(task)))
            .min_by_key(|&stop| problem.link_cost(route.kind, [last(route), Some(stop)]))
        {
            batch.retain(|&task| Some(task) != next.task());
            route.stops.push(next);
        }
    }
    let choices: Vec<Vec<Stop>> = route.tasks().map(|task| ways_to_serve(task).collect()).collect();
    route.stops = cheapest_choice(problem, route, &choices);
    place_unloadings(problem, route);
}

/// Picks one stop from each of `choices` so that travel costs least, by dynamic programming.
fn cheapest_choice(problem: &Problem, route: &Route, choices: &[Vec<Stop>]) -> Vec<Stop> {
    // For each choice at each step: the stop, the least cost up to it, and the choice before it.
    let mut steps: Vec<Vec<(Option<Stop>, Cost, usize)>> = vec![vec![(None, Cost::ZERO, 0)]];
    let onward = choices.iter().map(|stops| stops.iter().copied().map(Some).collect::<Vec<_>>());
    for stops in onward.chain([vec![None]]) {
        let reach = |to: Option<Stop>| {
            let ways =
                steps[steps.len() - 1].iter().enumerate().map(|(index, &(from, cost, _))| {
                    (cost + problem.link_cost(route.kind, [from, to]), index)
                });
            let (cost, before) = ways.min().unwrap_or_default();
            (to, cost, before)
        };
        let step = stops.into_iter().map(reach).collect();
        steps.push(step);
    }
    let (mut stops, mut chosen) = (Vec::new(), 0);
    for step in steps.iter().rev() {
        let (stop, _, before) = step[chosen];
        stops.extend(stop);
        chosen = before;
    }
    stops.reverse();
    stops
}
