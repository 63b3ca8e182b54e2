//! The entry points of the search. `solve` runs one of two simulated annealers, `classic` or
//! `tuned`, and `revise` adapts an earlier plan. docs/method.md describes them.

mod budget;
mod classic;
mod imposing;
mod listed;
mod messages;
mod overtime;
mod parameters;
pub mod report;
#[cfg(test)]
mod tests;
mod tuned;
mod unloadings;

use rand::SeedableRng;

pub use budget::Effort;
pub use classic::Schedule;
pub use imposing::impose;
pub use listed::as_listed;
pub use messages::{SolverFault, SolverNotice};
pub use tuned::{Revision, left_over_at_first, usual_iterations, vehicles_lacking};

use crate::problem::{Problem, Solution};
use budget::Budget;
use report::SearchReport;
use roundsman_base::{Cancel, Cost};

/// The random number generator. Unlike `StdRng`, it gives the same numbers in every version of
/// `rand`.
type Random = rand::rngs::Xoshiro256PlusPlus;

#[derive(Clone, Copy, Debug)]
pub enum Algorithm {
    Tuned,
    Classic(Schedule),
}

/// The settings of a search.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    pub algorithm: Algorithm,
    pub effort: Effort,
    pub seed: u64,
    pub runs: usize,
}

/// Receives a search's progress and warnings, and can cancel the search.
pub trait Observer: Sync {
    /// Reports the share of the search that is `done`, from 0 to 1, and the best cost so far.
    fn progress(&self, done: f64, best: Cost);
    fn warn(&self, notice: &SolverNotice);
    /// The cancellation token. Once it is requested, the search returns its best solution so far.
    fn cancel(&self) -> &Cancel;
}

#[derive(Clone)]
pub struct SearchResult {
    pub best: Solution,
    /// The final cost of each run, best run first. The list is empty for a revision.
    pub run_costs: Vec<Cost>,
    pub report: SearchReport,
}

impl SearchResult {
    pub fn mean_cost(&self) -> f64 {
        self.run_costs.iter().copied().sum::<Cost>().as_f64() / self.run_costs.len() as f64
    }
}

/// Searches for a solution that keeps every limit. Tasks that do not fit are listed as unserved.
///
/// The tuned search improves on `start`, if it is given. `start` need not keep the limits or serve
/// every task.
pub fn solve(
    problem: &Problem,
    search: &Search,
    start: Option<&Solution>,
    observer: &dyn Observer,
) -> Result<SearchResult, SolverFault> {
    let solve = if overtime::is_a_last_resort(problem) { overtime::solve } else { solve_once };
    solve(problem, search, start, observer)
}

/// Makes one search, in which a route may use the whole of its kind's `shift`.
fn solve_once(
    problem: &Problem,
    search: &Search,
    start: Option<&Solution>,
    observer: &dyn Observer,
) -> Result<SearchResult, SolverFault> {
    let mut random = Random::seed_from_u64(search.seed);
    let whole = |effort| Budget::new(effort, search.runs, observer);
    let (solutions, report) = match search.algorithm {
        Algorithm::Tuned => {
            let mut effort = search.effort.or_iterations(usual_iterations(problem));
            if whole(effort).has_too_many_iterations() {
                observer.warn(&SolverNotice::IterationsDoNotFit);
                effort.iterations = None;
            }
            tuned::solve(problem, start, whole(effort), search.runs, &mut random)
        }
        Algorithm::Classic(schedule) => {
            classic::solve(problem, &schedule, whole(search.effort), search.runs, &mut random)?
        }
    };
    if solutions.len() < search.runs && !observer.cancel().is_requested() {
        observer.warn(&SolverNotice::RunsDoNotFit { done: solutions.len(), wanted: search.runs });
    }
    let run_costs = solutions.iter().map(|solution| problem.cost(solution)).collect();
    Ok(SearchResult { best: solutions.into_iter().next().unwrap_or_default(), run_costs, report })
}

/// Revises an earlier plan. The result keeps every limit, and the problem's rules on the order.
pub fn revise(
    problem: &Problem,
    revision: &Revision,
    search: &Search,
    observer: &dyn Observer,
) -> SearchResult {
    let revise = if overtime::is_a_last_resort(problem) { overtime::revise } else { revise_once };
    revise(problem, revision, search, observer)
}

/// Makes one revision, in which a route may use the whole of its kind's `shift`.
fn revise_once(
    problem: &Problem,
    revision: &Revision,
    search: &Search,
    observer: &dyn Observer,
) -> SearchResult {
    let mut budget = Budget::new(search.effort, 1, observer);
    let random = &mut Random::seed_from_u64(search.seed);
    let (best, report) = tuned::revise(problem, revision, &mut budget, random);
    SearchResult { best, run_costs: Vec::new(), report }
}
