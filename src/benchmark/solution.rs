//! The solution of a benchmark instance, as it is written to JSON.

use index_vec::IndexSlice;
use serde::Serialize;

use crate::problem::{Day, Problem, Sign, Solution, Stop, TipId};

#[derive(Serialize)]
pub struct SolutionFile {
    pub cost: i64,
    pub vehicles: Vec<Vehicle>,
}

#[derive(Serialize)]
pub struct Vehicle {
    trips: Vec<Trip>,
}

#[derive(Serialize)]
struct Trip {
    /// Numbered from 1 in file order. Negative if served from its second node to its first.
    tasks: Vec<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unload_at: Option<i64>,
}

impl SolutionFile {
    /// `sites` holds the file's number for each tip, and is empty if the file has none.
    pub fn new(problem: &Problem, solution: &Solution, sites: &IndexSlice<TipId, [i64]>) -> Self {
        let vehicle = |day: &Day| {
            let (mut trips, mut tasks) = (Vec::new(), Vec::new());
            let last_unloading = problem.account(day).last_tip.map(Stop::Unload);
            for stop in day.stops.iter().copied().chain(last_unloading) {
                match stop {
                    Stop::Serve(task, Sign::Plus) => tasks.push(i64::from(task.raw()) + 1),
                    Stop::Serve(task, Sign::Minus) => tasks.push(-i64::from(task.raw()) - 1),
                    Stop::Unload(tip) => trips.push(Trip {
                        tasks: std::mem::take(&mut tasks),
                        unload_at: sites.get(tip).copied(),
                    }),
                }
            }
            Vehicle { trips }
        };
        Self {
            cost: problem.cost(solution).0,
            vehicles: solution.days.iter().map(vehicle).collect(),
        }
    }
}
