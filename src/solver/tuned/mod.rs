//! The default annealer: the signed string, with stronger moves and cheap trials.
//!
//! `start` builds a first solution and `epochs` cools it. An epoch divides it into `group`s, and
//! `anneal` tries `moves` on each group's `string`. docs/method.md gives the reasons.

mod anneal;
mod breeding;
mod epochs;
mod fleet;
mod group;
mod journal;
mod model;
mod moves;
mod partition;
mod prices;
mod ranking;
mod start;
mod string;
mod timetable;
mod transcript;

use super::{Budget, Random};
use crate::problem::{Problem, Solution, TaskId};
use anneal::Cooling;
use epochs::Course;
use fleet::Fleet;
use model::Model;
use prices::Prices;
use ranking::Ranked;

pub(super) fn knob(name: &str, usual: f64) -> f64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(usual)
}
/// The first temperature in typical steps, and the last in typical costs.
const HOTTEST: f64 = 1.5;
const COLDEST: f64 = 0.03;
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
    let cooling = Cooling { from: HOTTEST * model.typical_step, to: COLDEST * model.typical_cost };
    let (first, threads) = (Ranked::new(model, solution), rayon::current_num_threads());
    let course = Course { model, fleet: &fleet, cooling, divides: false, until_unserved: None };
    let coolings =
        (budget.likely_iterations() / (knob("LEN", 200.0) * model.jobs.len() as f64)) as usize;
    if coolings >= knob("MINC", 12.0) as usize && first.solution.days.len() > 1 {
        breeding::breed(&course, first, coolings.min(MOST_COOLINGS), budget, random)
    } else if epochs::group_count(model, &first.solution) > 1 || threads == 1 {
        Course { divides: true, ..course }.improve(first, budget, random)
    } else {
        // One cooling on each thread.
        breeding::breed(&course, first, threads, budget, random)
    }
}

/// Takes away the lightest day and anneals until its tasks are served again, for as long as that
/// works.
fn shrink_fleet(
    model: &Model,
    start: Solution,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let problem = model.problem;
    let cooling = Cooling { from: 0.5 * model.typical_cost, to: 0.05 * model.typical_cost };
    let fleet = Fleet::used_by(problem, &start);
    let polish = Course { model, fleet: &fleet, cooling, divides: true, until_unserved: None };
    let mut best =
        budget.lend(0.15, |part| polish.improve(Ranked::new(model, start), part, random)).solution;
    while !budget.is_spent() && best.days.len() > 1 {
        let mut trial = best.clone();
        let is_free =
            |&day: &usize| trial.days[day].tasks().all(|task| model.jobs[task].pinned.is_none());
        let work = |&day: &usize| problem.account(&trial.days[day]).clock.work;
        let Some(lightest) = (0..trial.days.len()).filter(is_free).min_by_key(work) else { break };
        let removed = trial.days.swap_remove(lightest);
        trial.unserved.extend(removed.tasks());
        let fleet = Fleet::used_by(problem, &trial);
        let trial = start::complete(model, trial, &fleet, random);
        let until_unserved = Some(best.unserved.len());
        let course = Course { fleet: &fleet, until_unserved, ..polish };
        match budget.lend(0.5, |part| course.run(trial, &mut Prices::new(model), part, random)) {
            Some(result) if result.unserved() <= best.unserved.len() => best = result.solution,
            _ => break,
        }
    }
    best
}
