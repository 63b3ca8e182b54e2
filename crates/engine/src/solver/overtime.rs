//! Overtime as a last resort, for a job in which money does not steer the search.
//!
//! The job is first planned within the usual shifts. Only if that leaves work out is it searched
//! again, with the overtime allowed but dear.

use roundsman_base::Time;

use super::{
    Observer, Revision, Search, SearchResult, SolverFault, left_over_at_first, revise_once,
    solve_once,
};
use crate::problem::{Problem, Route, Solution, Tariff};

/// How many times dearer a minute of overtime is than a minute of travel.
const PREMIUM: f64 = 10.0;
/// What a tenth of a second of travel costs when distance is minimised, in decimetres.
const USUAL_SPEED: f64 = 8.0;
/// The share of the time for the search without overtime, if a second search may be needed.
const FIRST_SHARE: f64 = 0.6;

/// Whether `problem` allows overtime, and no tariff says when it is worth its price.
pub fn is_a_last_resort(problem: &Problem) -> bool {
    !problem.goals.least_money
        && problem.kinds.iter().any(|kind| kind.allowed_overtime > Time::ZERO)
}

pub fn solve(
    problem: &Problem,
    search: &Search,
    start: Option<&Solution>,
    observer: &dyn Observer,
) -> Result<SearchResult, SolverFault> {
    let usual = without_overtime(problem);
    let saves_time = search.effort.deadline.is_some() && !left_over_at_first(&usual).is_empty();
    let effort = search.effort.with_share_of_time(if saves_time { FIRST_SHARE } else { 1.0 });
    let mut first = solve_once(&usual, &Search { effort, ..*search }, start, observer)?;
    let is_all_served = first.best.unserved.is_empty();
    if is_all_served && (!saves_time || search.effort.iterations.is_some()) {
        return Ok(first);
    }
    // If all is served after all, the time that was saved goes to the same search.
    let further = if is_all_served { usual } else { with_dear_overtime(problem) };
    let second = solve_once(&further, &Search { runs: 1, ..*search }, Some(&first.best), observer)?;
    first.report.absorb(&second.report);
    if is_all_served || serves_more(problem, &second.best, &first.best) {
        first.best = second.best;
    }
    Ok(first)
}

pub fn revise(
    problem: &Problem,
    revision: &Revision,
    search: &Search,
    observer: &dyn Observer,
) -> SearchResult {
    let (usual, mut strict) = (without_overtime(problem), revision.clone());
    let is_long = |route: &&Route| usual.evaluate(route).excess.overtime > Time::ZERO;
    let long = revision.start.routes.iter().filter(is_long).filter_map(|route| route.number);
    strict.affected.extend(long.filter(|number| !revision.locked.contains(number)));
    let effort = search.effort.with_share_of_time(FIRST_SHARE);
    let first = revise_once(&usual, &strict, &Search { effort, ..*search }, observer);
    if first.best.unserved.is_empty() {
        return first;
    }
    // A vehicle that is at hand goes out before a crew stays late.
    let lenient = Revision { vehicle_price: revision.book_price, ..revision.clone() };
    let mut second = revise_once(&with_dear_overtime(problem), &lenient, search, observer);
    second.report.absorb(&first.report);
    if serves_more(problem, &second.best, &first.best) { second } else { first }
}

fn without_overtime(problem: &Problem) -> Problem {
    let mut usual = problem.clone();
    for kind in &mut usual.kinds {
        (kind.shift, kind.allowed_overtime) = (kind.usual_shift(), Time::ZERO);
    }
    usual
}

/// `problem` with a high price on overtime, and without the goal of saving vehicles by it.
fn with_dear_overtime(problem: &Problem) -> Problem {
    let mut dear = problem.clone();
    let goals = &mut dear.goals;
    let overtime_premium = PREMIUM * if goals.waiting_costs { 1.0 } else { USUAL_SPEED };
    if std::mem::take(&mut goals.fewest_vehicles) {
        // With no goal to hold them back, these aims would call out vehicles without end.
        (goals.balance, goals.compact) = (false, false);
    }
    for kind in &mut dear.kinds {
        kind.tariff = Some(Tariff { overtime_premium, ..Tariff::default() });
    }
    dear
}

/// Whether `one` leaves less work unserved than `other`: by time, and then by tasks.
fn serves_more(problem: &Problem, one: &Solution, other: &Solution) -> bool {
    let left = |solution: &Solution| {
        let times = solution.unserved.iter().map(|&task| problem.tasks[task].plus.duration);
        (times.sum::<Time>(), solution.unserved.len())
    };
    left(one) < left(other)
}
