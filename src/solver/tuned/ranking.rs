//! Which of two solutions is better: more served, then fewer vehicles if asked, then cheaper.

use super::model::Model;
use super::prices::{Aims, Workday};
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
    dropped: Cost,
    vehicles: isize,
    cost_with_aims: Cost,
}

impl Ranked {
    pub fn new(model: &Model, solution: Solution) -> Self {
        let problem = model.problem;
        let aims = Aims::new(model, &solution);
        let (cost, mut aims_price) = (problem.cost(&solution), 0.0);
        for day in solution.days.iter().filter(|_| model.has_day_rules) {
            let (account, kind) = (problem.account(day), &problem.kinds[day.kind]);
            let spreads = day.tasks().map(|task| model.jobs[task].spread);
            let workday = Workday {
                work: account.clock.work,
                waiting: account.clock.span.duration - kind.day_length(account.clock.work),
                lateness: account.clock.span.lateness,
                spread: spreads.sum(),
            };
            aims_price += aims.price(&workday, kind);
        }
        let vehicles = match solution.days.len() as isize {
            used if problem.goals.fewest_vehicles => used,
            used if problem.goals.balance => -used,
            _ => 0,
        };
        let dropped = model.drop_price(&solution.unserved);
        let rank = Rank { dropped, vehicles, cost_with_aims: cost + Cost(aims_price as i64) };
        Self { solution, cost, rank }
    }

    pub fn unserved(&self) -> usize {
        self.solution.unserved.len()
    }

    pub fn or_better(self, other: Self) -> Self {
        if other.rank < self.rank { other } else { self }
    }
}
