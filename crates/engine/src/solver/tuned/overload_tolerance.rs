//! How much overload a cooling tolerates at high temperatures. Long trips that are all full cannot
//! trade tasks, and a penalty that forbids overload would only scatter the excess over new trips.

use super::heat::Heat;
use crate::problem::Solution;
use crate::solver::parameters::PENALTIES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OverloadTolerance(f64);

impl OverloadTolerance {
    pub const NONE: Self = Self(0.0);

    pub fn for_trips_of(solution: &Solution, heat: Heat) -> Self {
        let longness = (solution.tasks_per_trip() - PENALTIES.trip_without_tolerance)
            / (PENALTIES.trip_with_full_tolerance - PENALTIES.trip_without_tolerance);
        Self(
            heat.between(PENALTIES.gentle_tolerance, PENALTIES.hot_tolerance)
                * longness.clamp(0.0, 1.0),
        )
    }

    /// The share of all the load that may be overload.
    pub fn at(self, progress: f64) -> f64 {
        self.0
            * (1.0 - progress / PENALTIES.tolerance_ends).max(0.0).powf(PENALTIES.tolerance_curve)
    }
}
