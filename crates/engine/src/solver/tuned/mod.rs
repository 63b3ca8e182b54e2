//! The default annealer: the signed string, with stronger moves and cheap trials.
//!
//! `postman`, `areas` or `start` builds a first solution, and `epochs` cools it. An epoch divides it
//! into `group`s, and `anneal` tries `moves` on each group's `string`. docs/method.md gives the
//! reasons.

mod aims;
mod anneal;
mod areas;
mod borders;
mod chains;
mod conversion;
mod depots;
mod epochs;
mod first_pass;
mod fleet;
mod fleet_minimisation;
mod group;
mod heat;
mod journal;
mod model;
mod moves;
mod overload_tolerance;
mod partition;
mod penalties;
mod population;
mod ranking;
mod relief;
mod revising;
mod rings;
mod route_state;
mod start;
mod string;
mod timetable;
mod trimming;
mod unserved;
mod whole_routes;

use rayon::prelude::*;

use super::{Budget, Random};
use crate::postman;
use crate::problem::{KindId, Problem, Solution, TaskId};
use chains::Coarseness;
use epochs::AnnealingRun;
use fleet::Fleet;
use fleet_minimisation::minimise_fleet;
use heat::Heat;
use model::Model;
use overload_tolerance::OverloadTolerance;
use penalties::PenaltyManager;
use ranking::Ranked;
pub use revising::{Revision, revise};

/// A smaller job is annealed to its optimum from any start.
const FEWEST_TASKS_FOR_FLOWS: usize = 500;
/// Flows are begun only if there is this much time, and given up when this share of it is gone.
const FLOW_SECONDS_PER_TASK: f64 = 2e-4;
const FLOW_SHARE: f64 = 0.7;
/// With time for fewer coolings than this, one long one does better than a population.
const FEWEST_COOLINGS: usize = 8;
const MOST_COOLINGS: usize = 1_000;
/// Runs that share a time limit get at least this much each. The best of many hasty runs is far
/// worse than one proper run.
const LEAST_ITERATIONS_FOR_EACH_TASK: f64 = 100.0;
/// The share of the effort that may go into finding a smaller fleet.
const FLEET_SHARE: f64 = 0.5;

/// The effort when none is stated: seconds for a district, a minute or two for a region.
pub fn usual_iterations(problem: &Problem) -> u64 {
    iterations_for(problem.tasks.len())
}

fn iterations_for(tasks: usize) -> u64 {
    (5_000.0 * (tasks as f64).powf(0.75)) as u64
}

/// One solution for each run that there is time for, best first.
pub fn solve(
    problem: &Problem,
    given: Option<&Solution>,
    mut budget: Budget,
    runs: usize,
    random: &mut Random,
) -> Vec<Solution> {
    let model = Model::new(problem);
    let outline = match given {
        Some(given) => {
            let heat =
                Heat::for_effort(budget.likely_iterations() / model.jobs.len().max(1) as f64);
            Some((start::mended(&model, given, &Fleet::stated(problem), random), heat))
        }
        None => from_flows(&model, &budget, random),
    };
    let mut results: Vec<Ranked> = Vec::new();
    while results.is_empty() || (results.len() < runs && !budget.is_out_of_time()) {
        let even_share = 1.0 / (runs - results.len()) as f64;
        let least_share = match budget.iterations() {
            Some(_) => 0.0,
            None => {
                LEAST_ITERATIONS_FOR_EACH_TASK * problem.tasks.len() as f64
                    / budget.likely_iterations().max(1.0)
            }
        };
        let share = even_share.max(least_share).min(1.0);
        results.push(budget.with_part(share, |part| search(&model, outline.clone(), part, random)));
    }
    results.sort_by_key(|each| each.rank);
    results.into_iter().map(|each| each.solution).collect()
}

/// What a first solution leaves unserved.
pub fn left_over_at_first(problem: &Problem, random: &mut Random) -> Vec<TaskId> {
    areas::first_solution(&Model::new(problem), &Fleet::stated(problem), random).unserved
}

/// The kind of each vehicle of a fleet that is enough for those of `tasks` that are not pinned. A
/// smaller one may do.
pub fn vehicles_for(problem: &Problem, tasks: &[TaskId], random: &mut Random) -> Vec<KindId> {
    let unserved =
        tasks.iter().copied().filter(|&task| problem.tasks[task].takers.pinned.is_none()).collect();
    let nothing = Solution { routes: Vec::new(), unserved };
    let solution =
        start::complete(&Model::new(problem), nothing, &Fleet::unlimited(problem), random);
    solution.routes.iter().map(|route| route.kind).collect()
}

/// `None` unless it serves every task: flows cannot choose what to leave out.
fn from_flows(model: &Model, budget: &Budget, random: &mut Random) -> Option<(Solution, Heat)> {
    let (problem, tasks) = (model.problem, model.jobs.len());
    let has_time = budget.lasts_at_least(FLOW_SECONDS_PER_TASK * tasks as f64);
    if tasks < FEWEST_TASKS_FOR_FLOWS || !has_time || !postman::can_model(problem) {
        return None;
    }
    let rough = postman::rough_solution(problem, &budget.stop_at(FLOW_SHARE), random)?;
    let solution = start::mended(model, &rough, &Fleet::stated(problem), random);
    let heat = Heat::after_flows(model, &solution);
    solution.unserved.is_empty().then_some((solution, heat))
}

/// `outline` is a first solution that keeps every limit, and how hot to start from it.
fn search(
    model: &Model,
    outline: Option<(Solution, Heat)>,
    budget: &mut Budget,
    random: &mut Random,
) -> Ranked {
    let problem = model.problem;
    let first = || (areas::first_solution(model, &Fleet::stated(problem), random), Heat::FULL);
    let (solution, heat) = outline.unwrap_or_else(first);
    if !problem.goals.crew {
        return improved(model, solution, heat, budget, random);
    }
    let with_relief = relief::called_in(model, solution, random);
    let best = improved(model, with_relief, heat, budget, random).solution;
    let mut best = relief::sent_home(model, best, random);
    best.routes.par_iter_mut().for_each(|route| first_pass::serve_on_first_pass(problem, route));
    Ranked::new(model, best)
}

/// The vehicles that the cooling may use. More would always make smaller areas.
fn fleet_for(problem: &Problem, solution: &Solution) -> Fleet {
    let (goals, stated) = (problem.goals, Fleet::stated(problem));
    if goals.fewest_vehicles {
        Fleet::used_by(problem, solution)
    } else if goals.crew && !goals.has_aims() && solution.unserved.is_empty() {
        stated.hardly_beyond(problem, solution)
    } else {
        stated
    }
}

fn improved(
    model: &Model,
    mut solution: Solution,
    heat: Heat,
    budget: &mut Budget,
    random: &mut Random,
) -> Ranked {
    budget.report(model.problem.cost(&solution));
    if model.jobs.is_empty() {
        return Ranked::new(model, solution);
    }
    if model.problem.goals.fewest_vehicles && solution.routes.len() > 1 {
        solution =
            budget.with_part(FLEET_SHARE, |part| minimise_fleet(model, solution, part, random));
    }
    let fleet = fleet_for(model.problem, &solution);
    let effort = budget.likely_iterations() / model.jobs.len() as f64;
    let tolerance = OverloadTolerance::for_trips_of(&solution, heat, effort);
    let softness = if tolerance == OverloadTolerance::NONE { Heat::FULL } else { heat };
    let annealing = AnnealingRun {
        model,
        fleet: &fleet,
        cooling: heat.cooling(model),
        coarseness: Coarseness::for_effort(model, effort),
        tolerance,
        first_penalties: PenaltyManager::new(model).softened_for(
            softness,
            model,
            solution.tasks_per_trip(),
        ),
        divides: false,
        until_unserved: None,
    };
    let (first, threads) = (Ranked::new(model, solution), rayon::current_num_threads());
    let coolings =
        (budget.likely_iterations() / iterations_for_a_cooling(model.jobs.len())) as usize;
    if coolings >= FEWEST_COOLINGS && first.solution.routes.len() > 1 {
        population::evolve(&annealing, first, coolings.min(MOST_COOLINGS), budget, random)
    } else if epochs::group_count(model, &first.solution) > 1 || threads == 1 {
        AnnealingRun { divides: true, ..annealing }.improve(first, budget, random)
    } else {
        // One cooling on each thread.
        population::evolve(&annealing, first, threads, budget, random)
    }
}

/// The iterations that each cooling of a population needs. The larger the job, the more a long
/// cooling gains over several short ones.
fn iterations_for_a_cooling(tasks: usize) -> f64 {
    let tasks = tasks as f64;
    tasks * (tasks * tasks / 200.0).max(100.0)
}
