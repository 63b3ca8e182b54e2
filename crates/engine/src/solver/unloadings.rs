//! Finds the best places to unload in a fixed sequence of tasks, like the Split procedure of Prins
//! (2004).

use roundsman_base::{Cost, Load};

use crate::problem::{Problem, Route, Stop};

/// Puts the route's unloadings where they cost least and no trip is overloaded. The route is left
/// unchanged if its vehicle cannot reload, or cannot carry one of its tasks at all.
pub fn place_unloadings(problem: &Problem, route: &mut Route) {
    let kind = &problem.kinds[route.kind];
    let loads: Vec<Load> = route.tasks().map(|task| problem.tasks[task].load).collect();
    if !kind.reloads || loads.iter().any(|load| !load.fits(kind.capacity)) {
        return;
    }
    let mut stops = route.stops.clone();
    stops.retain(|stop| stop.task().is_some());
    let detours: Vec<(Cost, Stop)> = stops
        .windows(2)
        .filter_map(|pair| problem.cheapest_unloading(route.kind, [pair[0], pair[1]]))
        .collect();

    // `best[n]` is for a trip that ends after `n` tasks: the least cost so far, and its start.
    let mut best = vec![(Cost::ZERO, 0)];
    for end in 1..=stops.len() {
        let mut load = Load::ZERO;
        let starts = (0..end).rev().take_while(|&start| {
            load += loads[start];
            load.fits(kind.capacity)
        });
        let (cost, start) = starts.map(|start| (best[start].0, start)).min().unwrap_or_default();
        best.push((cost + detours.get(end - 1).map_or(Cost::ZERO, |&(cost, _)| cost), start));
    }
    let mut start = best[stops.len()].1;
    while start > 0 {
        stops.insert(start, detours[start - 1].1);
        start = best[start].1;
    }
    route.stops = stops;
}
