//! Looks for the fewest vehicles that do the work.

use roundsman_base::Time;

use super::start;
use super::{
    AnnealingRun, Coarseness, Cooling, Fleet, Model, OverloadTolerance, PenaltyManager, Ranked,
};
use crate::problem::{Problem, Solution};
use crate::solver::parameters::EFFORT;
use crate::solver::{Budget, Random};

/// Repeatedly removes the route with the least work and anneals until its tasks are served again.
/// Returns the last solution for which that succeeded.
pub fn minimise_fleet(
    model: &Model,
    start: Solution,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let problem = model.problem;
    let cooling = Cooling { from: 0.5 * model.typical_step, to: 0.05 * model.typical_cost };
    let fleet = Fleet::used_by(problem, &start);
    let annealing = AnnealingRun {
        model,
        fleet: &fleet,
        cooling,
        coarseness: Coarseness::for_effort(model, model.effort_in(budget)),
        tolerance: OverloadTolerance::NONE,
        first_penalties: PenaltyManager::new(model),
        divides: true,
        until_unserved: None,
    };
    let mut best = budget
        .with_part(0.15, |part| annealing.improve(Ranked::new(model, start), part, random))
        .solution;
    while !budget.is_spent() && best.routes.len() > 1 {
        let mut trial = best.clone();
        let is_free = |&route: &usize| {
            trial.routes[route].tasks().all(|task| model.tasks[task].takers.pinned.is_none())
        };
        let work = |&route: &usize| problem.evaluate(&trial.routes[route]).work;
        let Some(lightest) = (0..trial.routes.len()).filter(is_free).min_by_key(work) else {
            break;
        };
        if !has_room_without(problem, &trial, lightest) {
            break;
        }
        let removed = trial.routes.swap_remove(lightest);
        trial.unserved.extend(removed.tasks());
        let fleet = Fleet::used_by(problem, &trial);
        let trial = start::complete(model, trial, &fleet, random);
        let until_unserved = Some(best.unserved.len());
        let attempt = AnnealingRun { fleet: &fleet, until_unserved, ..annealing };
        let mut penalties = PenaltyManager::new(model);
        match budget.with_part(0.5, |part| attempt.run(None, trial, &mut penalties, part, random)) {
            Some(result) if result.unserved() <= best.unserved.len() => best = result.solution,
            _ => break,
        }
    }
    best
}

/// Whether the other routes' shifts could possibly take in the work of the route at `position`.
fn has_room_without(problem: &Problem, solution: &Solution, position: usize) -> bool {
    let work: Time = solution.routes.iter().map(|route| problem.evaluate(route).work).sum();
    let others = solution.routes.iter().enumerate().filter(|&(other, _)| other != position);
    let shifts: Option<Time> = others.map(|(_, route)| problem.kinds[route.kind].shift).sum();
    // A route that is given up also gives up its drive from the depot and back.
    let removed = problem.evaluate(&solution.routes[position]).work;
    let least = (work - removed).as_f64() * (1.0 - EFFORT.most_saving);
    let service: Time =
        solution.routes[position].tasks().map(|task| problem.tasks[task].plus.duration).sum();
    shifts.is_none_or(|shifts| least + service.as_f64() <= shifts.as_f64())
}
