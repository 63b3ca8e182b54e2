//! How much overload a cooling tolerates at high temperatures. Long trips that are all full cannot
//! trade tasks, and a penalty that forbids overload would only scatter the excess over new trips.

use super::heat::Heat;
use crate::problem::Solution;
use crate::solver::parameters::PENALTIES;

/// The overload that is tolerated at the start of a cooling, as a share of the total load.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OverloadTolerance(f64);

impl OverloadTolerance {
    pub const NONE: Self = Self(0.0);

    /// The tolerance for `solution`. It grows with the number of tasks in a trip, and with `heat`.
    pub fn for_trips_of(solution: &Solution, heat: Heat) -> Self {
        let longness = (solution.tasks_per_trip() - PENALTIES.trip_without_tolerance)
            / (PENALTIES.trip_with_full_tolerance - PENALTIES.trip_without_tolerance);
        let full = heat.between(PENALTIES.gentle_tolerance, PENALTIES.hot_tolerance);
        Self(full * longness.clamp(0.0, 1.0))
    }

    /// The share of the total load that may be overload at this `progress` of the cooling.
    pub fn at(self, progress: f64) -> f64 {
        self.0
            * (1.0 - progress / PENALTIES.tolerance_ends).max(0.0).powf(PENALTIES.tolerance_curve)
    }
}
