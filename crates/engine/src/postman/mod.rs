//! Builds a first plan from flows and matchings, as in the Chinese postman problem.
//!
//! - `hauls` rounds the load-flow programme to *hauls*: travel that brings empty vehicles to the
//!   work, and full ones back to a *base* (a depot or a tip).
//! - `circuit` adds the travel that joins the hauls and the tasks into closed walks.
//! - `walks` follows those walks from base to base, which gives the trips.
//! - `load_balancing` exchanges parts of trips until each fits a vehicle, and `extra_trips` adds
//!   trips where that is not enough.
//! - `routes` assigns the trips to vehicles.
//!
//! docs/method.md gives the reasons.

mod circuit;
mod connection;
mod drive;
mod extra_trips;
mod hauls;
mod load_balancing;
mod routes;
#[cfg(test)]
mod tests;
mod walks;

use rand::Rng;
use roundsman_base::Cancel;

use crate::flows::{LoadFlow, LoadFlowTerms, Measure, Relaxation};
use crate::problem::{Problem, Solution};
use drive::Turns;

/// The share of a serving vehicle's spare capacity that the programme may not use. Without it, a
/// vehicle could serve on its way out and yet stay empty, which a real one cannot.
const WASTED_ROOM: f64 = 0.25;
const MOST_ROUNDS_OF_EXTRA_TRIPS: usize = 4;
/// The number of trials that the first load balancing aims for. It makes between `FEWEST_SWEEPS`
/// and `MOST_SWEEPS` sweeps, each with one trial for each drive.
const BALANCING_TRIALS: usize = 25_000_000;
const FEWEST_SWEEPS: usize = 80;
const MOST_SWEEPS: usize = 400;
/// The sweeps of a load balancing after extra trips, as a share of the first, which has more to do.
const SHARE_AFTER_EXTRA_TRIPS: f64 = 0.35;

/// Builds a solution whose trips may be a little overloaded, which heeds no window or pin, and which
/// may use more vehicles than the fleet has. Returns `None` if `stop` is requested, or if roads do not connect all tasks and
/// bases.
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
    let sweeps = (BALANCING_TRIALS / drives.len()).clamp(FEWEST_SWEEPS, MOST_SWEEPS);
    trips = load_balancing::balanced(trips, &relaxation, &turns, sweeps, stop, random);
    for _ in 0..MOST_ROUNDS_OF_EXTRA_TRIPS {
        let more = extra_trips::for_overloads(&trips, &relaxation);
        if more.is_empty() {
            break;
        }
        trips.extend(more);
        let sweeps = (sweeps as f64 * SHARE_AFTER_EXTRA_TRIPS) as usize;
        trips = load_balancing::balanced(trips, &relaxation, &turns, sweeps, stop, random);
    }
    routes::solution(problem, &relaxation, &trips)
}
