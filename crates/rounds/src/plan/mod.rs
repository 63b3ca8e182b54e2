//! Expands a solution into legs on the map, and verifies them independently of the solver before
//! anything is written.

mod blockages;
mod itinerary;
mod manoeuvres;
mod outcomes;
mod steps;
mod timed_bans;
mod unroll;
mod verify;
mod visits;

use std::collections::BTreeSet;

use geo::Coord;
use rayon::prelude::*;

pub use blockages::{Blockage, Cause, blockages};
pub use itinerary::{Itinerary, Leg, Totals};
pub use manoeuvres::{EndMarker, Manoeuvre, landmark};
pub use outcomes::{Leftover, Outcome, Outcomes, Status, status_counts};
pub use steps::{Activity, LINK_M, Section, Step};
pub use timed_bans::TimedPassage;
pub use verify::{FailedCheck, Violation, WeekRules, verify_week};
pub use visits::{RowVisit, row_visits};

use crate::work::Workload;
use roundsman_base::PathFinder;
use roundsman_demands::Landings;
use roundsman_engine::problem::{Route, Solution, TaskId};
use roundsman_messages::{Error, Result};
use roundsman_streets::{Streets, distance};

/// One day's routes, which have passed every check, and what became of each row.
pub struct VerifiedPlan {
    /// The routes, in order of vehicle number.
    pub routes: Vec<Itinerary>,
    pub leftovers: Vec<Leftover>,
    pub blockages: Vec<Blockage>,
    pub timed_passages: Vec<TimedPassage>,
    pub outcomes: Outcomes,
}

impl VerifiedPlan {
    pub fn new(workload: &Workload, landings: &Landings, solution: &Solution) -> Result<Self> {
        let finders = || workload.network.graphs.iter().map(PathFinder::new).collect::<Vec<_>>();
        let numbered = numbered_routes(workload, solution);
        let routes = numbered.par_iter().with_min_len(numbered.len() / 8 + 1).map_init(
            finders,
            |finders, &(vehicle, route)| {
                let finder = &mut finders[workload.problem.kinds[route.kind].graph];
                unroll::unroll(workload, finder, route, vehicle)
            },
        );
        let routes: Vec<Itinerary> = routes.collect::<Result<_>>()?;
        verify::verify(workload, &routes, &solution.unserved).map_err(Error::new)?;
        let leftovers = outcomes::leftovers(workload, &solution.unserved);
        let blockages = blockages(leftovers.iter().map(|left| (left.row, &left.reason)));
        let timed = routes.iter().flat_map(|route| timed_bans::timed_passages(workload, route));
        let timed_passages: Vec<_> = timed.collect();
        let outcomes = outcomes::outcomes(workload, landings, &routes, &leftovers, &timed_passages);
        Ok(Self { routes, leftovers, blockages, timed_passages, outcomes })
    }

    pub fn totals(&self) -> Totals {
        self.routes.iter().map(Itinerary::totals).sum()
    }

    /// Returns how much longer the longest route takes than the shortest, in percent.
    pub fn imbalance_percent(&self) -> f64 {
        let days = || self.routes.iter().map(|route| route.totals().time);
        let extremes = days().max().zip(days().min());
        extremes.map_or(0.0, |(longest, shortest)| {
            100.0 * (longest.as_f64() / shortest.as_f64().max(1.0) - 1.0)
        })
    }

    /// Returns the mean distance from a served metre of street to the centre of its vehicle's work.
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

/// Gives each route a vehicle number, and returns the routes in that order. Pinned vehicles and
/// those of an earlier plan keep their numbers. The others are numbered from north to south.
pub fn numbered_routes<'a>(workload: &Workload, solution: &'a Solution) -> Vec<(usize, &'a Route)> {
    let northing = |route: &&Route| {
        let sum: i64 = route.tasks().map(|task| workload.problem.tasks[task].position[1]).sum();
        -sum / route.tasks().count().max(1) as i64
    };
    let mut routes: Vec<&Route> = solution.routes.iter().collect();
    routes.sort_by_cached_key(northing);
    let mut taken: BTreeSet<usize> = workload.roster.pinned.clone();
    taken.extend(routes.iter().filter_map(|route| route.number));
    let mut numbered = Vec::new();
    for route in routes {
        let crew = workload.crews[route.kind];
        let free = || workload.roster.free_number(crew.of_type, &taken);
        let number = crew.number.or(route.number).unwrap_or_else(free);
        taken.insert(number);
        numbered.push((number, route));
    }
    numbered.sort_by_key(|&(number, _)| number);
    numbered
}
