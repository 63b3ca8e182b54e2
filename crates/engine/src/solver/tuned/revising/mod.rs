//! Revises an earlier solution, and changes as little as it can.
//!
//! At first only the routes that a change affects, and those that lie around new work, are open to
//! the search. If tasks stay unserved, their neighbours are opened too. A further vehicle comes
//! last.

mod rounds;
mod upset;

use std::collections::BTreeSet;

use roundsman_base::Cost;

use super::aims::Aims;
use super::fleet::Fleet;
use super::mending::mended;
use super::model::Model;
use super::strategy::Occasion;
use crate::problem::{Problem, Route, Solution, TaskId};
use crate::solver::parameters::REVISING;
use crate::solver::report::{SearchReport, Start};
use crate::solver::{Budget, Random};
use rounds::RevisionRounds;
use upset::Judge;

/// An earlier solution, and the terms on which it may change. Routes are named by their numbers.
#[derive(Clone)]
pub struct Revision {
    /// The earlier solution, with the planner's changes imposed on it. It may break limits.
    pub start: Solution,
    /// The routes that may not change. They must already keep the limits.
    pub locked: BTreeSet<usize>,
    /// The routes that change in any case.
    pub affected: BTreeSet<usize>,
    /// The unserved tasks that the earlier plan left unserved too.
    pub waiting: Vec<TaskId>,
    /// Whether any route may change for a saving, and not only to mend something.
    pub seeks_savings: bool,
    /// Whether the fleet and its limits are as they were.
    pub has_same_terms: bool,
    /// Whether any route may be drawn in at once, to take work off the affected ones.
    pub is_broad: bool,
    /// The price of changing a route that is not affected, whose crew then needs a new route book.
    pub book_price: Cost,
    /// The price of each new route.
    pub vehicle_price: Cost,
}

impl Revision {
    fn route(&self, number: usize) -> Option<&Route> {
        self.start.routes.iter().find(|route| route.number == Some(number))
    }

    fn affects(&self, route: &Route) -> bool {
        route.number.is_none_or(|number| self.affected.contains(&number))
    }

    fn unlocked(&self) -> BTreeSet<usize> {
        let numbers = self.start.routes.iter().filter_map(|route| route.number);
        numbers.filter(|number| !self.locked.contains(number)).collect()
    }
}

/// Returns a revised solution that keeps every limit, and the search's report. If `budget` is
/// unlimited, each attempt gets an effort that depends on its number of tasks.
pub fn revise(
    problem: &Problem,
    revision: &Revision,
    budget: &mut Budget,
    random: &mut Random,
) -> (Solution, SearchReport) {
    let model = &Model::new(problem, Occasion::Revision);
    let judge = Judge { model, revision, aims: Aims::new(model, &revision.start) };
    let mut start = revision.start.clone();
    let left_out = set_aside_what_still_waits(model, revision, &mut start, random);
    let mut best = Reviser { model, judge: &judge, start: &start }.best(budget, random);
    best.unserved.extend(left_out);
    (best, SearchReport { iterations: budget.spent(), ..super::report_of(model, Start::GivenPlan) })
}

/// Removes from `start` the tasks that were unserved before and still fit nowhere, and returns
/// them. Searching for room for them would disturb every route in vain.
fn set_aside_what_still_waits(
    model: &Model,
    revision: &Revision,
    start: &mut Solution,
    random: &mut Random,
) -> Vec<TaskId> {
    if revision.waiting.is_empty() || revision.seeks_savings {
        return Vec::new();
    }
    let (mut share, locked) = divided(start, &revision.unlocked());
    share.unserved.clone_from(&revision.waiting);
    let fleet = fleet_left_after(model.problem, &locked);
    let mut left = BTreeSet::from_iter(mended(model, &share, &fleet, random).unserved);
    left = revision.waiting.iter().copied().filter(|task| left.contains(task)).collect();
    // If the job is unchanged, room for a few more tasks is no reason to change the plan.
    let is_as_before = revision.has_same_terms
        && revision.affected.is_empty()
        && start.unserved.len() == revision.waiting.len();
    if is_as_before && 2 * left.len() > revision.waiting.len() {
        left.extend(&revision.waiting);
    }
    start.unserved.retain(|task| !left.contains(task));
    left.into_iter().collect()
}

#[derive(Clone, Copy)]
struct Reviser<'a> {
    /// The model for the moves. Unlike the judge's, it may ignore the tasks' usual times.
    model: &'a Model<'a>,
    judge: &'a Judge<'a>,
    start: &'a Solution,
}

impl Reviser<'_> {
    /// Makes attempts with more and more freedom until all is served, and returns the best result.
    fn best(&self, budget: &mut Budget, random: &mut Random) -> Solution {
        let (judge, revision) = (self.judge, self.judge.revision);
        let unlocked = revision.unlocked();
        let mut open =
            match revision.seeks_savings || (revision.is_broad && !revision.affected.is_empty()) {
                true => unlocked.clone(),
                false => &(&revision.affected | &self.beside_new_tasks()) & &unlocked,
            };
        let first_open = open.clone();
        let mut best = self.attempt(&open, false, budget, random);
        if !best.unserved.is_empty() && self.model.strategy.moves.weighs_usual_times {
            // Moving these crews' times is better than drawing other crews in.
            let model = &mut Model::new(self.model.problem, Occasion::Revision);
            model.strategy.moves.weighs_usual_times = false;
            best =
                self.better(best, Reviser { model, ..*self }.attempt(&open, false, budget, random));
        }
        if !best.unserved.is_empty() && open != unlocked {
            let wider = &(&open | &self.beside(&open)) & &unlocked;
            open = if wider == open { unlocked.clone() } else { wider };
            best = self.better(best, self.attempt(&open, false, budget, random));
        }
        let has_spare = fleet_left_after(judge.model.problem, self.start).size() != Some(0);
        let upset = judge.score(&best).cost - judge.score(self.start).cost;
        // A further vehicle can be cheaper than overtime, or than a dearer type.
        let may_pay = judge.model.problem.goals.least_money || upset > revision.vehicle_price;
        if has_spare && (!best.unserved.is_empty() || may_pay) {
            best = self.better(best, self.attempt(&first_open, true, budget, random));
        }
        if !best.unserved.is_empty() && open != unlocked {
            best = self.better(best, self.attempt(&unlocked, true, budget, random));
        }
        best
    }

    fn better(&self, one: Solution, other: Solution) -> Solution {
        std::cmp::min_by_key(one, other, |each| self.judge.score(each))
    }

    /// The routes that serve the tasks nearest to an unserved one.
    fn beside_new_tasks(&self) -> BTreeSet<usize> {
        let (problem, unlocked) = (self.judge.model.problem, self.judge.revision.unlocked());
        let route_of = self.start.route_of_each(problem.tasks.len());
        let number_of = |&task: &TaskId| self.start.routes[route_of[task]?].number;
        let nearest = |&task: &TaskId| {
            let numbers = problem.neighbours[task].iter().filter_map(number_of);
            numbers.filter(|number| unlocked.contains(number)).take(REVISING.nearest_tasks)
        };
        self.start.unserved.iter().flat_map(nearest).collect()
    }

    /// The routes that serve the tasks nearest to those of the `open` routes, or to unserved tasks.
    fn beside(&self, open: &BTreeSet<usize>) -> BTreeSet<usize> {
        let problem = self.judge.model.problem;
        let route_of = self.start.route_of_each(problem.tasks.len());
        let (share, _) = divided(self.start, open);
        let near = share.tasks().flat_map(|task| &problem.neighbours[task]);
        near.filter_map(|&task| self.start.routes[route_of[task]?].number).collect()
    }

    /// Revises the solution so that only the `open` routes and new ones change. An attempt takes
    /// half of the remaining budget, since another may be needed.
    fn attempt(
        &self,
        open: &BTreeSet<usize>,
        may_add_vehicles: bool,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Solution {
        let (model, problem) = (self.judge.model, self.judge.model.problem);
        let (share, fixed) = divided(self.start, open);
        let fleet = match may_add_vehicles {
            true => fleet_left_after(problem, &fixed),
            false => Fleet::used_by(problem, &share),
        };
        let mut best = mended(model, &share, &fleet, random);
        if !best.routes.is_empty() {
            let rounds = RevisionRounds { model: self.model, judge: self.judge, fleet: &fleet };
            let usual = super::iterations_for(share.task_count().max(REVISING.small_job)) as f64
                * REVISING.effort_share;
            best = budget.with_part(0.5, |part| {
                if part.is_unlimited() {
                    *part = part.with_iterations(usual as u64);
                }
                rounds.improve(best, &share, part, random)
            });
        }

        best.absorb(fixed);
        best
    }
}

/// Splits `solution` in two: the `open` routes with the new ones and the unserved tasks, and the
/// routes that stay fixed.
fn divided(solution: &Solution, open: &BTreeSet<usize>) -> (Solution, Solution) {
    let is_open = |route: &Route| route.number.is_none_or(|number| open.contains(&number));
    let (routes, fixed) = solution.routes.iter().cloned().partition(is_open);
    let share = Solution { routes, unserved: solution.unserved.clone() };
    (share, Solution { routes: fixed, unserved: Vec::new() })
}

/// The stated vehicles that `solution` leaves unused, or none if it uses too many.
fn fleet_left_after(problem: &Problem, solution: &Solution) -> Fleet {
    let none = || Fleet::used_by(problem, &Solution::default());
    Fleet::stated(problem).left_after(problem, solution).unwrap_or_else(none)
}
