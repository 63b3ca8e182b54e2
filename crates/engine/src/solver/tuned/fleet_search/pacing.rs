//! Shares the budget out among the rounds of the fleet search and the last cooling.

use crate::problem::Solution;
use crate::solver::Budget;
use crate::solver::parameters::FLEET;
use crate::solver::tuned::{Heat, Model, Strategy};

pub struct Pacing<'a> {
    model: &'a Model<'a>,
    /// A small fleet is changed throughout by the loss of one crew. Its rounds are therefore only
    /// short trials, and most of the effort is kept for the last cooling.
    is_small_fleet: bool,
}

/// What the rest of the budget allows after a round.
#[derive(Clone, Copy)]
pub struct Outlook {
    /// The share of what is left that a further round would take.
    pub share: f64,
    /// Whether there is effort enough to give a round up, and to try other routes.
    pub is_ample: bool,
    /// Whether the last cooling must begin now.
    pub is_last: bool,
    /// The iterations for each task that are left.
    effort: f64,
}

impl Outlook {
    /// How many crews a solution with so many `routes` should have to spare. The last cooling must end
    /// within the limits, so it gets at least one.
    pub fn spare_crews(self, routes: usize) -> f64 {
        let for_haste = FLEET.spare_for_haste * routes as f64 / self.effort.max(1.0);
        if self.is_last { for_haste.max(1.0) } else { 0.0 }
    }
}

impl<'a> Pacing<'a> {
    pub fn new(model: &'a Model<'a>, first: &Solution) -> Self {
        Self { model, is_small_fleet: first.routes.len() < FLEET.small_fleet }
    }

    /// The share of `budget` that the first round takes.
    pub fn first_share(&self, budget: &Budget) -> f64 {
        if self.is_small_fleet {
            FLEET.least_share
        } else if self.model.effort_on_whole_days(budget) < FLEET.effort_for_several_rounds {
            FLEET.only_round_share
        } else {
            self.share_for(FLEET.first_round_effort, budget)
        }
    }

    pub fn outlook(&self, budget: &Budget) -> Outlook {
        let share = self.share_for(FLEET.later_round_effort, budget);
        let is_ample = share < FLEET.ample_share;
        let end_of_rounds = if is_ample { FLEET.ample_end } else { FLEET.scant_end };
        let effort = self.model.effort_in(budget);
        let is_last = budget.progress() >= end_of_rounds
            || (!is_ample && effort < FLEET.effort_for_a_further_round);
        Outlook { share, is_ample, is_last, effort }
    }

    /// The heat of a later round that takes this `share` of what is left.
    pub fn heat_of_round(&self, share: f64, budget: &Budget) -> Heat {
        Strategy::heat_for_effort(share * self.model.effort_in(budget))
    }

    pub fn heat_of_last_cooling(&self, first_heat: Heat, budget: &Budget) -> Heat {
        if self.is_small_fleet { first_heat } else { self.heat_of_round(1.0, budget) }
    }

    /// The share of what is left that gives a round the `wanted` iterations for each task.
    fn share_for(&self, wanted: f64, budget: &Budget) -> f64 {
        let most = if self.is_small_fleet { FLEET.trial_share } else { FLEET.most_share };
        (wanted / self.model.effort_in(budget)).clamp(FLEET.least_share, most)
    }
}
