//! How hot a cooling starts.

use super::anneal::Cooling;
use super::model::Model;
use crate::problem::Solution;

/// The first temperature in typical steps: one that melts any plan, and one that keeps its outline.
const HOTTEST: f64 = 1.5;
const GENTLEST: f64 = 0.2;
/// Areas and whole blocks set harder, and would keep a needless trip. Under windows, this
/// heat would lose the first plan's order of the day, and add waiting.
const HOTTEST_FOR_CREWS: f64 = 3.0;
/// The last temperature, in the cost of a typical task with an interruption.
const COLDEST: f64 = 0.05;
/// In tasks. A plan from flows is melted if its trips are short, and kept if they are long.
const SHORT_TRIP: f64 = 100.0;
const LONG_TRIP: f64 = 180.0;
/// A typical step of more typical costs than this means scattered work, which flows join badly.
const SCATTERED: f64 = 5.0;
/// In iterations for each task.
const AMPLE_EFFORT: f64 = 100.0;

/// From 0, which keeps the outline of the first solution, to 1, which melts it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heat(f64);

impl Heat {
    pub const GENTLE: Self = Self(0.0);
    pub const FULL: Self = Self(1.0);

    pub fn after_flows(model: &Model, solution: &Solution) -> Self {
        // The flows knew nothing of the shift.
        let is_cut_up = model.problem.has_shifts() && solution.routes.len() > 1;
        if is_cut_up || model.typical_step > SCATTERED * model.typical_cost {
            return Self::FULL;
        }
        let shortness = (LONG_TRIP - solution.tasks_per_trip()) / (LONG_TRIP - SHORT_TRIP);
        Self(shortness.clamp(0.0, 1.0))
    }

    /// For a plan that is given. To melt it pays only if there is time to build a better one.
    pub fn for_effort(iterations_per_task: f64) -> Self {
        Self((iterations_per_task / AMPLE_EFFORT).clamp(0.0, 1.0))
    }

    /// A figure that lies geometrically between those for the two extremes.
    pub fn between(self, gentle: f64, full: f64) -> f64 {
        gentle * (full / gentle).powf(self.0)
    }

    pub fn cooling(self, model: &Model) -> Cooling {
        let hottest = if model.problem.goals.crew && !model.has_windows {
            HOTTEST_FOR_CREWS
        } else {
            HOTTEST
        };
        let from = self.between(GENTLEST, hottest) * model.typical_step;
        let interruption = model.problem.travel.interruptions.price.as_f64();
        Cooling { from, to: COLDEST * (model.typical_cost + interruption) }
    }
}
