//! How hot a cooling starts.

use super::{Cooling, Model};
use crate::solver::parameters::COOLING;

/// The heat at the start of a cooling: from 0, which keeps the outline of the first solution, to 1,
/// which keeps nothing of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Heat(pub f64);

impl Heat {
    pub const GENTLE: Self = Self(0.0);
    pub const FULL: Self = Self(1.0);

    /// Interpolates geometrically between a parameter's values for the gentlest and the full heat.
    pub fn between(self, gentle: f64, full: f64) -> f64 {
        gentle * (full / gentle).powf(self.0)
    }

    pub fn cooling(self, model: &Model) -> Cooling {
        let from = self.between(COOLING.gentlest, model.strategy.hottest) * model.typical_step;
        let interruption = model.problem.travel.interruptions.price.as_f64();
        Cooling { from, to: COOLING.coldest * (model.typical_cost + interruption) }
    }
}
