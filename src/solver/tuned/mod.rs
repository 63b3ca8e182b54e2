//! The default annealer: the signed string, with stronger moves and cheap trials.
//!
//! `start` builds a first solution and `epochs` cools it. An epoch divides it into `group`s, and
//! `anneal` tries `moves` on each group's `string`. docs/method.md gives the reasons.

mod anneal;
mod breeding;
mod chains;
mod epochs;
mod fleet;
mod group;
mod journal;
mod leniency;
mod model;
mod moves;
mod partition;
mod prices;
mod ranking;
mod shrinking;
mod start;
mod string;
mod timetable;
mod transcript;

use super::{Budget, Random};
use crate::problem::{Problem, Solution, TaskId};
use anneal::Cooling;
use chains::Coarseness;
use epochs::Course;
use fleet::Fleet;
use leniency::Leniency;
use model::Model;
use ranking::Ranked;
use shrinking::shrink_fleet;

/// The first temperature in typical steps, and the last in typical costs.
const HOTTEST: f64 = 1.5;
const COLDEST: f64 = 0.05;
/// With time for fewer coolings than this, one long one does better than breeding.
const FEWEST_COOLINGS: usize = 8;
const MOST_COOLINGS: usize = 1_000;
/// The share of the effort that may go into finding a smaller fleet.
const FLEET_SHARE: f64 = 0.5;

/// The effort when none is stated: seconds for a district, a minute or two for a region.
pub fn usual_iterations(problem: &Problem) -> u64 {
    let tasks = problem.tasks.len() as f64;
    (5_000.0 * tasks.powf(0.75)) as u64
}

/// One solution for each run, best first.
pub fn solve(
    problem: &Problem,
    mut budget: Budget,
    runs: usize,
    random: &mut Random,
) -> Vec<Solution> {
    let model = Model::new(problem);
    let one =
        |run: usize| budget.lend(1.0 / (runs - run) as f64, |part| search(&model, part, random));
    let mut results: Vec<Ranked> = (0..runs).map(one).collect();
    results.sort_by_key(|each| each.rank);
    results.into_iter().map(|each| each.solution).collect()
}

/// A fleet that is enough for those of `tasks` that are not pinned. A smaller one may do.
pub fn vehicles_for(problem: &Problem, tasks: &[TaskId], random: &mut Random) -> usize {
    let unserved =
        tasks.iter().copied().filter(|&task| problem.tasks[task].pinned.is_none()).collect();
    let nothing = Solution { days: Vec::new(), unserved };
    start::complete(&Model::new(problem), nothing, &Fleet::unlimited(problem), random).days.len()
}

fn search(model: &Model, budget: &mut Budget, random: &mut Random) -> Ranked {
    let mut fleet = Fleet::stated(model.problem);
    let mut solution = start::first_solution(model, &fleet, random);
    budget.report(model.problem.cost(&solution));
    if model.jobs.is_empty() {
        return Ranked::new(model, solution);
    }
    if model.problem.goals.fewest_vehicles && solution.days.len() > 1 {
        solution = budget.lend(FLEET_SHARE, |part| shrink_fleet(model, solution, part, random));
    }
    if model.problem.goals.fewest_vehicles {
        fleet = Fleet::used_by(model.problem, &solution);
    }
    let effort = budget.likely_iterations() / model.jobs.len() as f64;
    let course = Course {
        model,
        fleet: &fleet,
        cooling: Cooling { from: HOTTEST * model.typical_step, to: COLDEST * model.typical_cost },
        coarseness: Coarseness::for_effort(model, effort),
        leniency: Leniency::for_trips_of(model, &solution, effort),
        divides: false,
        until_unserved: None,
    };
    let (first, threads) = (Ranked::new(model, solution), rayon::current_num_threads());
    let coolings = (budget.likely_iterations() / worthwhile_cooling(model.jobs.len())) as usize;
    if coolings >= FEWEST_COOLINGS && first.solution.days.len() > 1 {
        breeding::breed(&course, first, coolings.min(MOST_COOLINGS), budget, random)
    } else if epochs::group_count(model, &first.solution) > 1 || threads == 1 {
        Course { divides: true, ..course }.improve(first, budget, random)
    } else {
        // One cooling on each thread.
        breeding::breed(&course, first, threads, budget, random)
    }
}

/// The iterations that one of many coolings needs. Larger jobs gain more from each being long.
fn worthwhile_cooling(tasks: usize) -> f64 {
    let tasks = tasks as f64;
    tasks * (tasks * tasks / 200.0).max(100.0)
}
