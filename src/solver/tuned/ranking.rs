//! Which of two solutions is better: more served, then fewer vehicles if asked, then cheaper.

use super::aims::Aims;
use super::model::Model;
use super::route_state::RouteState;
use crate::problem::Solution;
use crate::units::Cost;

#[derive(Clone)]
pub struct Ranked {
    pub solution: Solution,
    pub cost: Cost,
    pub rank: Rank,
}

/// Lower is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    unserved: Cost,
    vehicles: isize,
    cost_with_aims: Cost,
}

impl Ranked {
    pub fn new(model: &Model, solution: Solution) -> Self {
        let problem = model.problem;
        let aims = Aims::new(model, &solution);
        let (cost, mut aims_penalty) = (problem.cost(&solution), 0.0);
        for route in solution.routes.iter().filter(|_| model.has_route_rules) {
            let (evaluation, kind) = (problem.evaluate(route), &problem.kinds[route.kind]);
            let spreads = route.tasks().map(|task| model.jobs[task].spread);
            let state = RouteState {
                work: evaluation.clock.work,
                spread: spreads.sum(),
                ..RouteState::default()
            };
            aims_penalty += aims.penalty(&state.timed(evaluation.clock.timing, kind), kind);
        }
        if aims.border > 0.0 {
            aims_penalty += aims.border * model.adjoining.borders(&solution).len() as f64;
        }
        let vehicles = match solution.routes.len() as isize {
            used if problem.goals.fewest_vehicles => used,
            used if problem.goals.balance => -used,
            _ => 0,
        };
        let unserved = model.unserved_penalty(&solution.unserved);
        let rank = Rank { unserved, vehicles, cost_with_aims: cost + Cost(aims_penalty as i64) };
        Self { solution, cost, rank }
    }

    pub fn unserved(&self) -> usize {
        self.solution.unserved.len()
    }

    pub fn or_better(self, other: Self) -> Self {
        if other.rank < self.rank { other } else { self }
    }
}
