//! Ranks solutions: first by the work served, then by the number of vehicles if that is a goal, and
//! then by the cost with the aims.

use roundsman_base::Cost;

use super::{Aims, Model};
use crate::problem::Solution;

/// A solution with its cost and its rank.
#[derive(Clone)]
pub struct Ranked {
    pub solution: Solution,
    pub cost: Cost,
    pub rank: SolutionRank,
}

/// The key by which solutions are compared. Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SolutionRank {
    unserved: Cost,
    /// The number of vehicles: negated if balance wants all at work, and 0 if it is no goal.
    vehicles: isize,
    cost_with_aims: Cost,
}

impl Ranked {
    pub fn new(model: &Model, solution: Solution) -> Self {
        let problem = model.problem;
        let cost = problem.cost(&solution);
        let aims_penalty = Aims::new(model, &solution).penalty_of_all(model, &solution);
        let vehicles = match solution.routes.len() as isize {
            used if problem.goals.fewest_vehicles => used,
            used if problem.goals.balance && !problem.goals.least_money => -used,
            _ => 0,
        };
        let unserved = model.unserved_penalty(&solution.unserved);
        let rank =
            SolutionRank { unserved, vehicles, cost_with_aims: cost + Cost(aims_penalty as i64) };
        Self { solution, cost, rank }
    }

    pub fn unserved(&self) -> usize {
        self.solution.unserved.len()
    }

    pub fn or_better(self, other: Self) -> Self {
        if other.rank < self.rank { other } else { self }
    }
}
