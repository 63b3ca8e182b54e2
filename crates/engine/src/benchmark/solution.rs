//! The solution of a benchmark instance, as it is written to JSON.

use index_vec::IndexSlice;
use serde::Serialize;

use crate::problem::{Problem, Route, Sign, Solution, Stop, TipId};

#[derive(Serialize)]
pub struct SolutionFile {
    pub cost: i64,
    pub vehicles: Vec<WrittenVehicle>,
}

#[derive(Serialize)]
pub struct WrittenVehicle {
    trips: Vec<WrittenTrip>,
}

#[derive(Serialize)]
struct WrittenTrip {
    /// The tasks, numbered from 1 in file order. A number is negative if the task is served from
    /// its second node to its first.
    tasks: Vec<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unload_at: Option<i64>,
}

impl SolutionFile {
    /// `sites` holds the file's number for each tip, and is empty if the file has none.
    pub fn new(problem: &Problem, solution: &Solution, sites: &IndexSlice<TipId, [i64]>) -> Self {
        let vehicle = |route: &Route| {
            let (mut trips, mut tasks) = (Vec::new(), Vec::new());
            let last_unloading = problem.last_tip(route).map(Stop::Unload);
            for stop in route.stops.iter().copied().chain(last_unloading) {
                match stop {
                    Stop::Serve(task, Sign::Plus) => tasks.push(i64::from(task.raw()) + 1),
                    Stop::Serve(task, Sign::Minus) => tasks.push(-i64::from(task.raw()) - 1),
                    Stop::Unload(tip) => trips.push(WrittenTrip {
                        tasks: std::mem::take(&mut tasks),
                        unload_at: sites.get(tip).copied(),
                    }),
                }
            }
            WrittenVehicle { trips }
        };
        Self {
            cost: problem.cost(solution).0,
            vehicles: solution.routes.iter().map(vehicle).collect(),
        }
    }
}
