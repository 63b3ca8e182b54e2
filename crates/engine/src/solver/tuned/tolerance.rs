//! How much overload and overtime a cooling puts up with at high temperatures. Long trips and long
//! days that are all full cannot trade tasks, and a penalty that forbade any excess would only
//! scatter it over new trips.

use super::Heat;
use crate::problem::Solution;
use crate::solver::parameters::PENALTIES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// As a share of all the load.
    pub overload: f64,
    /// As a share of all the work.
    pub overtime: f64,
}

impl Tolerance {
    pub const NONE: Self = Self { overload: 0.0, overtime: 0.0 };

    /// The tolerance of overload at the start of a cooling. It is higher for longer trips.
    pub fn for_trips_of(solution: &Solution, heat: Heat) -> Self {
        let (short, long) = (PENALTIES.trip_without_tolerance, PENALTIES.trip_with_full_tolerance);
        let longness = ((solution.tasks_per_trip() - short) / (long - short)).clamp(0.0, 1.0);
        let most = heat.between(PENALTIES.gentle_tolerance, PENALTIES.hot_tolerance);
        Self { overload: most * longness, overtime: 0.0 }
    }

    /// What is left of this tolerance when a cooling has made this `progress`.
    pub fn at(self, progress: f64) -> Self {
        let left =
            (1.0 - progress / PENALTIES.tolerance_ends).max(0.0).powf(PENALTIES.tolerance_curve);
        Self { overload: self.overload * left, overtime: self.overtime * left }
    }
}
