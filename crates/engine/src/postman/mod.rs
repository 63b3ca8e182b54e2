//! A first plan from flows and matchings, as for the Chinese postman.
//!
//! The load-flow programme says where vehicles must haul. `circuit` adds the travel that joins
//! those hauls and the tasks into closed walks, and `walks` follows them from base to base.
//! `evening` trades their parts until each is one load, with `extra_trips` where that is not enough,
//! and `routes` deals them out to vehicles. docs/method.md gives the reasons.

mod circuit;
mod connection;
mod drive;
mod evening;
mod extra_trips;
mod hauls;
mod routes;
#[cfg(test)]
mod tests;
mod walks;

use rand::Rng;
use roundsman_base::cancel::Cancel;

use crate::flows::{LoadFlow, LoadFlowTerms, Measure, Relaxation};
use crate::problem::{Problem, Solution};
use drive::Turns;

/// In the programme a vehicle serves on its way out and stays empty. Real ones cannot.
const WASTED_ROOM: f64 = 0.25;
const MOST_ROUNDS_OF_EXTRA_TRIPS: usize = 4;
/// The first evening makes about this many trials, within these numbers of sweeps. Those after a
/// relief have less to do.
const EVENING_TRIALS: usize = 25_000_000;
const FEWEST_SWEEPS: usize = 80;
const MOST_SWEEPS: usize = 400;
const SHARE_AFTER_EXTRA_TRIPS: f64 = 0.35;

/// Its trips may be a little overloaded, and it may use more vehicles than there are. `None` if
/// `stop` is requested, or if the tasks and the bases are not all joined by roads.
pub fn rough_solution(problem: &Problem, stop: &Cancel, random: &mut impl Rng) -> Option<Solution> {
    stop.check().ok()?;
    let relaxation = Relaxation::new(problem, Measure::Cost);
    let (trip_count, fills) = hauls::whole_trips(&relaxation);
    let terms = LoadFlowTerms { fills, waste: WASTED_ROOM, routes: 0, heeds_parity: false };
    let flow = LoadFlow::solve(&relaxation, &terms, stop);
    stop.check().ok()?;
    let hauls = hauls::hauls(&relaxation, &flow, trip_count);
    let drives = circuit::circuit(problem, &relaxation, hauls, &flow.prices, stop)?;

    let turns = Turns::new(&problem.widest_roads().graph, &relaxation.map);
    let mut trips = walks::trips(&drives, &relaxation, &flow.prices, &turns, random);
    let sweeps = (EVENING_TRIALS / drives.len()).clamp(FEWEST_SWEEPS, MOST_SWEEPS);
    trips = evening::evened(trips, &relaxation, &turns, sweeps, stop, random);
    for _ in 0..MOST_ROUNDS_OF_EXTRA_TRIPS {
        let more = extra_trips::for_overloads(&trips, &relaxation);
        if more.is_empty() {
            break;
        }
        trips.extend(more);
        let sweeps = (sweeps as f64 * SHARE_AFTER_EXTRA_TRIPS) as usize;
        trips = evening::evened(trips, &relaxation, &turns, sweeps, stop, random);
    }
    Some(routes::solution(problem, &relaxation, &trips))
}
