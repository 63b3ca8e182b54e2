//! Looks for the fewest vehicles that do the work.

use super::anneal::Cooling;
use super::chains::Coarseness;
use super::epochs::Course;
use super::fleet::Fleet;
use super::leniency::Leniency;
use super::model::Model;
use super::prices::Prices;
use super::ranking::Ranked;
use super::start;
use crate::problem::{Problem, Solution};
use crate::solver::{Budget, Random};
use crate::units::Time;

/// A search that follows the first polish seldom saves more than this share of the work.
const MOST_SAVING: f64 = 0.12;

/// Takes away the lightest day and anneals until its tasks are served again, for as long as that
/// works.
pub fn shrink_fleet(
    model: &Model,
    start: Solution,
    budget: &mut Budget,
    random: &mut Random,
) -> Solution {
    let problem = model.problem;
    let cooling = Cooling { from: 0.5 * model.typical_step, to: 0.05 * model.typical_cost };
    let fleet = Fleet::used_by(problem, &start);
    let polish = Course {
        model,
        fleet: &fleet,
        cooling,
        coarseness: Coarseness::for_effort(
            model,
            budget.likely_iterations() / model.jobs.len() as f64,
        ),
        leniency: Leniency::NONE,
        divides: true,
        until_unserved: None,
    };
    let mut best =
        budget.lend(0.15, |part| polish.improve(Ranked::new(model, start), part, random)).solution;
    while !budget.is_spent() && best.days.len() > 1 {
        let mut trial = best.clone();
        let is_free =
            |&day: &usize| trial.days[day].tasks().all(|task| model.jobs[task].pinned.is_none());
        let work = |&day: &usize| problem.account(&trial.days[day]).clock.work;
        let Some(lightest) = (0..trial.days.len()).filter(is_free).min_by_key(work) else { break };
        if !has_room_without(problem, &trial, lightest) {
            break;
        }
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

/// Whether the other days' shifts could possibly take in the work of the day at `position`.
fn has_room_without(problem: &Problem, solution: &Solution, position: usize) -> bool {
    let work: Time = solution.days.iter().map(|day| problem.account(day).clock.work).sum();
    let others = solution.days.iter().enumerate().filter(|&(other, _)| other != position);
    let shifts: Option<Time> = others.map(|(_, day)| problem.kinds[day.kind].shift).sum();
    // A day that is given up also gives up its drive from the depot and back.
    let removed = problem.account(&solution.days[position]).clock.work;
    let least = (work - removed).as_f64() * (1.0 - MOST_SAVING);
    let service: Time =
        solution.days[position].tasks().map(|task| problem.tasks[task].plus.duration).sum();
    shifts.is_none_or(|shifts| least + service.as_f64() <= shifts.as_f64())
}
