//! How much overload a cooling tolerates at high temperatures. Long trips that are all full cannot
//! trade tasks, and a penalty that forbids overload would only scatter the excess over new trips.

use super::heat::Heat;
use crate::problem::Solution;

/// The overload at the start of a gentle cooling and of a hot one, as a share of all the load.
const GENTLE_OVERLOAD: f64 = 0.005;
const MOST_OVERLOAD: f64 = 0.02;
/// In tasks. Trips up to the first length get no tolerance, and those from the second get it all.
const SHORT_TRIP: f64 = 20.0;
const LONG_TRIP: f64 = 80.0;
/// With fewer iterations for each task, there is no time to work the overload off again.
const LEAST_EFFORT: f64 = 20.0;
/// The progress at which the tolerance reaches 0, and the exponent of its decline.
const END: f64 = 0.8;
const CURVE: f64 = 1.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OverloadTolerance(f64);

impl OverloadTolerance {
    pub const NONE: Self = Self(0.0);

    pub fn for_trips_of(solution: &Solution, heat: Heat, iterations_per_task: f64) -> Self {
        if iterations_per_task < LEAST_EFFORT {
            return Self::NONE;
        }
        let longness = (solution.tasks_per_trip() - SHORT_TRIP) / (LONG_TRIP - SHORT_TRIP);
        Self(heat.between(GENTLE_OVERLOAD, MOST_OVERLOAD) * longness.clamp(0.0, 1.0))
    }

    /// The share of all the load that may be overload.
    pub fn at(self, progress: f64) -> f64 {
        self.0 * (1.0 - progress / END).max(0.0).powf(CURVE)
    }
}
