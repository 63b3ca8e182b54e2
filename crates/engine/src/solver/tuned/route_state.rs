//! The running totals of one route, which are kept up to date as the search changes it.

use derive_more::{Add, AddAssign, Sub, Sum};
use roundsman_base::{Cost, Time};

use crate::problem::{Task, TimeSegment, VehicleKind};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RouteState {
    /// The cost of travel and service, as the search counts it.
    pub cost: Cost,
    /// The time spent on travel, service and unloading.
    pub work: Time,
    pub waiting: Time,
    /// The time warp: the total time by which the route misses its windows.
    pub lateness: Time,
    pub spread: Spread,
    /// The price of the tasks that are not served at their usual times, as of the last commit.
    pub retiming: Cost,
}

impl RouteState {
    /// The time from leaving the depot until the return, with the break and the waiting.
    pub fn duration(&self, kind: &VehicleKind) -> Time {
        kind.route_duration(self.work) + self.waiting
    }

    /// This state with the waiting and the lateness of `whole`, the timing of the whole route.
    pub fn timed(self, whole: TimeSegment, kind: &VehicleKind) -> Self {
        let waiting = whole.duration.beyond(kind.route_duration(self.work));
        Self { waiting, lateness: whole.lateness, ..self }
    }

    pub fn overtime(&self, kind: &VehicleKind) -> Time {
        kind.overtime(self.duration(kind))
    }
}

/// The count, the sums of coordinates and the sum of squares of a set of tasks. Their scatter
/// follows from these in constant time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Add, AddAssign, Sub, Sum)]
pub struct Spread {
    pub count: i64,
    /// How many of the tasks have a time window.
    pub windows: i64,
    east: i64,
    north: i64,
    squares: i64,
}

impl Spread {
    pub fn of(task: &Task) -> Self {
        let ([east, north], windows) = (task.position, task.window.is_some().into());
        Self { count: 1, windows, east, north, squares: east * east + north * north }
    }

    /// The sum of the tasks' squared distances from their centroid.
    pub fn scatter(self) -> f64 {
        let (east, north) = (self.east as f64, self.north as f64);
        self.squares as f64 - (east * east + north * north) / self.count.max(1) as f64
    }
}
