//! Revises an earlier solution, and changes as little as it can.
//!
//! The routes that a change affects mend themselves first. Their neighbours are drawn in only for new
//! work that lies among them, or when that is not enough. A further vehicle comes last.

mod rounds;
mod upset;

use std::collections::BTreeSet;

use roundsman_base::units::Cost;

use super::aims::Aims;
use super::fleet::Fleet;
use super::mending::mended;
use super::model::Model;
use super::strategy::Occasion;
use crate::problem::{Problem, Route, Solution, TaskId};
use crate::solver::parameters::REVISING;
use crate::solver::report::{SearchReport, Start};
use crate::solver::{Budget, Random};
use rounds::Rounds;
use upset::Judge;

/// An earlier solution, and the terms on which it may change. Routes are known by their numbers.
#[derive(Clone)]
pub struct Revision {
    /// With what the planner has imposed. It need not keep the limits.
    pub start: Solution,
    /// These must keep the limits.
    pub locked: BTreeSet<usize>,
    /// The routes that change in any case.
    pub affected: BTreeSet<usize>,
    /// Those of the unserved tasks that were left over before too.
    pub waiting: Vec<TaskId>,
    /// Whether any route may change for a saving, and not only to mend something.
    pub seeks_savings: bool,
    /// Whether the fleet and its limits are as they were.
    pub has_same_terms: bool,
    /// Whether any route may be drawn in at once, to take work off the affected ones.
    pub is_broad: bool,
    /// For changing a route that is not affected.
    pub book_price: Cost,
    /// For each route that is new.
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

/// The result keeps every limit. `budget` may be unlimited, and each attempt then gets an effort
/// that follows its size.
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

/// Those that fit nowhere now either would only shake every route in vain.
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
    let fleet = fleet_beside(model.problem, &locked);
    let mut left = BTreeSet::from_iter(mended(model, &share, &fleet, random).unserved);
    left = revision.waiting.iter().copied().filter(|task| left.contains(task)).collect();
    // That a few more could be squeezed in is no reason to change a plan for the same job.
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
    /// As the moves see it.
    model: &'a Model<'a>,
    judge: &'a Judge<'a>,
    start: &'a Solution,
}

impl Reviser<'_> {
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
            // Better that these crews' times move than that other crews are drawn in.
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
        let has_spare = fleet_beside(judge.model.problem, self.start).size() != Some(0);
        let upset = judge.score(&best).cost - judge.score(self.start).cost;
        if has_spare && (!best.unserved.is_empty() || upset > revision.vehicle_price) {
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

    /// The routes that serve the tasks nearest to those of the `open` ones.
    fn beside(&self, open: &BTreeSet<usize>) -> BTreeSet<usize> {
        let problem = self.judge.model.problem;
        let route_of = self.start.route_of_each(problem.tasks.len());
        let (share, _) = divided(self.start, open);
        let near = share.tasks().flat_map(|task| &problem.neighbours[task]);
        near.filter_map(|&task| self.start.routes[route_of[task]?].number).collect()
    }

    /// Only the `open` routes and the new ones may change. It takes half of what is left of the
    /// budget, since a further attempt may be needed.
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
            true => fleet_beside(problem, &fixed),
            false => Fleet::used_by(problem, &share),
        };
        let mut best = mended(model, &share, &fleet, random);
        if !best.routes.is_empty() {
            let rounds = Rounds { model: self.model, judge: self.judge, fleet: &fleet };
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

/// The `open` routes, the new ones and the unserved tasks; and then the other routes.
fn divided(solution: &Solution, open: &BTreeSet<usize>) -> (Solution, Solution) {
    let is_open = |route: &Route| route.number.is_none_or(|number| open.contains(&number));
    let (routes, fixed) = solution.routes.iter().cloned().partition(is_open);
    let share = Solution { routes, unserved: solution.unserved.clone() };
    (share, Solution { routes: fixed, unserved: Vec::new() })
}

fn fleet_beside(problem: &Problem, solution: &Solution) -> Fleet {
    let none = || Fleet::used_by(problem, &Solution::default());
    Fleet::stated(problem).beside(problem, solution).unwrap_or_else(none)
}
