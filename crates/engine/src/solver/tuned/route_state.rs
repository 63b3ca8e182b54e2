//! One route in figures, kept up to date as the search changes it.

use derive_more::{Add, AddAssign, Sub, Sum};
use roundsman_base::units::{Cost, Time};

use crate::problem::{TimeSegment, VehicleKind};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RouteState {
    /// Travel, service and unloading.
    pub work: Time,
    pub waiting: Time,
    pub lateness: Time,
    pub spread: Spread,
    /// As committed: the prices of the tasks that are no longer at their usual times.
    pub retiming: Cost,
}

impl RouteState {
    /// From leaving the depot until the return, with the break and the waiting.
    pub fn duration(&self, kind: &VehicleKind) -> Time {
        kind.route_duration(self.work) + self.waiting
    }

    /// With the waiting and the lateness of `whole`, its timing.
    pub fn timed(self, whole: TimeSegment, kind: &VehicleKind) -> Self {
        let waiting = whole.duration.beyond(kind.route_duration(self.work));
        Self { waiting, lateness: whole.lateness, ..self }
    }

    pub fn overtime(&self, kind: &VehicleKind) -> Time {
        kind.overtime(self.duration(kind))
    }
}

/// The sums from which the scatter of a set of points follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Add, AddAssign, Sub, Sum)]
pub struct Spread {
    pub count: i64,
    east: i64,
    north: i64,
    squares: i64,
}

impl Spread {
    pub fn of([east, north]: [i64; 2]) -> Self {
        Self { count: 1, east, north, squares: east * east + north * north }
    }

    /// The sum of squared distances from the centre.
    pub fn scatter(self) -> f64 {
        let (east, north) = (self.east as f64, self.north as f64);
        self.squares as f64 - (east * east + north * north) / self.count.max(1) as f64
    }
}
