//! A solution unrolled into legs on the map, and verified afresh before anything is written.

mod directions;
mod outcomes;
mod route;
mod unroll;
mod verify;

use std::collections::BTreeSet;

use geo::Coord;
use rayon::prelude::*;

pub use directions::{Step, directions};
pub use outcomes::{Leftover, Outcome, Outcomes, Status};
pub use route::{Leg, Route, Totals};

use crate::error::Result;
use crate::geometry::distance;
use crate::matching::Landings;
use crate::network::Streets;
use crate::paths::PathFinder;
use crate::problem::{Day, Solution, TaskId};
use crate::work::Workload;

pub struct Plan {
    /// In order of vehicle number.
    pub routes: Vec<Route>,
    pub leftovers: Vec<Leftover>,
    pub outcomes: Outcomes,
}

impl Plan {
    pub fn new(workload: &Workload, landings: &Landings, solution: &Solution) -> Result<Self> {
        let finders = || workload.network.graphs.iter().map(PathFinder::new).collect::<Vec<_>>();
        let days = numbered_days(workload, solution);
        let routes = days.par_iter().with_min_len(days.len() / 8 + 1).map_init(
            finders,
            |finders, &(vehicle, day)| {
                unroll::unroll(
                    workload,
                    &mut finders[workload.problem.kinds[day.kind].graph],
                    day,
                    vehicle,
                )
            },
        );
        let routes: Vec<Route> = routes.collect::<Result<_>>()?;
        verify::verify(workload, &routes, &solution.unserved)?;
        let leftovers = outcomes::leftovers(workload, &solution.unserved);
        let outcomes = outcomes::outcomes(workload, landings, &routes, &leftovers);
        Ok(Self { routes, leftovers, outcomes })
    }

    pub fn totals(&self) -> Totals {
        self.routes.iter().map(Route::totals).sum()
    }

    /// How much longer the longest day is than the shortest, in percent.
    pub fn imbalance_percent(&self) -> f64 {
        let days = || self.routes.iter().map(|route| route.totals().time);
        let extremes = days().max().zip(days().min());
        extremes.map_or(0.0, |(longest, shortest)| {
            100.0 * (longest.as_f64() / shortest.as_f64().max(1.0) - 1.0)
        })
    }

    /// The mean distance from a metre of service to the centre of its vehicle's work.
    pub fn area_radius_m(&self, streets: &Streets) -> f64 {
        let mut sum = 0.0;
        for route in &self.routes {
            let served = route.legs.iter().filter(|leg| leg.service.is_some());
            let points: Vec<_> =
                served.map(|leg| (streets.midpoint(leg.stretch), leg.stretch.length())).collect();
            let moment = points
                .iter()
                .fold(Coord::zero(), |moment, &(point, length)| moment + point * length);
            let centre = moment / route.totals().service_m.max(1e-9);
            sum +=
                points.iter().map(|&(point, length)| length * distance(point, centre)).sum::<f64>();
        }
        sum / self.totals().service_m.max(1e-9)
    }

    pub fn served_tasks(&self) -> BTreeSet<TaskId> {
        self.routes.iter().flat_map(|route| &route.legs).filter_map(|leg| leg.task).collect()
    }
}

/// Pinned vehicles keep their numbers. The others are numbered from north to south.
fn numbered_days<'a>(workload: &Workload, solution: &'a Solution) -> Vec<(usize, &'a Day)> {
    let northing = |day: &&Day| {
        let sum: i64 = day.tasks().map(|task| workload.problem.tasks[task].position[1]).sum();
        -sum / day.tasks().count().max(1) as i64
    };
    let mut days: Vec<&Day> = solution.days.iter().collect();
    days.sort_by_cached_key(northing);
    let mut taken: BTreeSet<usize> = workload.roster.pinned_numbers();
    let mut numbered = Vec::new();
    for day in days {
        let crew = workload.crews[day.kind];
        let number =
            crew.number.unwrap_or_else(|| workload.roster.free_number(crew.of_type, &taken));
        taken.insert(number);
        numbered.push((number, day));
    }
    numbered.sort_by_key(|&(number, _)| number);
    numbered
}
