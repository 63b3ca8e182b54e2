//! What a problem must be like for each part of the method to be of use.

use std::time::Duration;

use roundsman_base::{Load, Time};

use super::Construction;
use crate::problem::{Problem, Sign, Task};
use crate::solver::parameters::{FLEET, START};
use crate::solver::report::Hindrance;

/// The first of these hindrances that applies.
fn first_that_applies<const N: usize>(checks: [(bool, Hindrance); N]) -> Option<Hindrance> {
    checks.into_iter().find(|&(applies, _)| applies).map(|(_, hindrance)| hindrance)
}

/// Flows know of one pool of vehicles, and of no shift, window, pin or aim. A few windows and pins can
/// be put right afterwards. The trips from flows are interwoven, which a crew accepts only if they
/// are all its own.
pub fn hindrance_to_flows(problem: &Problem, time: Option<Duration>) -> Option<Hindrance> {
    let seconds_needed = START.flow_seconds_per_task * problem.tasks.len() as f64;
    first_that_applies([
        (problem.tasks.len() < START.fewest_tasks_for_flows, Hindrance::SmallJob),
        (!has_rare_windows(problem) || has_break_hours(problem), Hindrance::Windows),
        (!is_rare(problem, |task| task.takers.pinned.is_some()), Hindrance::Pins),
        (problem.only_open_pool().is_none(), Hindrance::MixedFleet),
        (problem.goals.has_aims(), Hindrance::AreasWanted),
        (problem.goals.crew && !may_take_one_vehicle(problem), Hindrance::AreasWanted),
        (fills_many_days(problem), Hindrance::ManyShifts),
        (time.is_some_and(|time| time.as_secs_f64() < seconds_needed), Hindrance::LittleTime),
    ])
}

fn may_take_one_vehicle(problem: &Problem) -> bool {
    let load: Load = problem.tasks.iter().map(|task| task.load).sum();
    let service = total_service(problem);
    problem.kinds.iter().all(|kind| {
        (kind.reloads || load.fits(kind.capacity)) && kind.shift.is_none_or(|shift| service < shift)
    })
}

pub fn total_service(problem: &Problem) -> Time {
    problem.tasks.iter().map(|task| task.plus.duration).sum()
}

/// Whether the service alone takes so many days that it will be cut into areas of one day.
pub fn fills_many_days(problem: &Problem) -> bool {
    let is_too_short = |shift: Time| {
        shift.as_f64() * (START.fewest_days as f64) <= total_service(problem).as_f64()
    };
    matches!(construction(problem), Ok(Construction::AreasOfOneDay))
        && problem.kinds.iter().all(|kind| kind.shift.is_some_and(is_too_short))
}

/// The error says why no areas can be cut, although the crew style or the fleet search wants them.
pub fn construction(problem: &Problem) -> Result<Construction, Hindrance> {
    let goals = problem.goals;
    if goals.has_aims() {
        return Ok(Construction::AreasOfEqualWork);
    } else if !goals.crew && !((goals.fewest_vehicles || goals.least_money) && problem.has_shifts())
    {
        return Ok(Construction::GrownTrips);
    } else if !has_rare_windows(problem) {
        return Err(Hindrance::Windows);
    } else if problem.has_shifts() {
        // A benchmark file gives no positions to cut by.
        let has_positions = problem.tasks.iter().any(|task| task.position != [0, 0]);
        return Ok(if has_positions {
            Construction::AreasOfOneDay
        } else {
            Construction::GrownTrips
        });
    } else if problem.has_pins() {
        return Err(Hindrance::Pins);
    }
    let id = problem.only_kind().ok_or(Hindrance::MixedFleet)?;
    let is_one_load = !problem.kinds[id].reloads && problem.kinds[id].count.is_none();
    if is_one_load { Ok(Construction::AreasOfOneLoad(id)) } else { Err(Hindrance::NoShift) }
}

pub fn has_rare_windows(problem: &Problem) -> bool {
    is_rare(problem, |task| task.window.is_some())
}

fn is_rare(problem: &Problem, has_the_rule: fn(&Task) -> bool) -> bool {
    let count = problem.tasks.iter().filter(|task| has_the_rule(task)).count();
    count as f64 <= FLEET.rare_rules * problem.tasks.len() as f64
}

/// Whether a break must be taken between clock hours, and is therefore a stop with a window.
pub fn has_break_hours(problem: &Problem) -> bool {
    problem.kinds.iter().any(|kind| kind.rest.is_some_and(|rest| rest.hours.is_some()))
}

/// A break between clock hours could not be taken within a chain, and a rule on the order could not
/// name a part of one.
pub fn hindrance_to_chains(problem: &Problem) -> Option<Hindrance> {
    first_that_applies([
        (has_break_hours(problem), Hindrance::Windows),
        (problem.order.has_rules(), Hindrance::OrderRules),
    ])
}

/// Whether every task is two-way, and travel between near tasks costs within 2% of the same in
/// either direction. Only near tasks count, since those are what routes join.
pub fn costs_the_same_backwards(problem: &Problem) -> bool {
    if problem.tasks.iter().any(|task| task.minus.is_none()) {
        return false;
    }
    let (travel, roads) = (&problem.travel, problem.widest_roads());
    let cost = |from, to| roads.cost(travel.exit(from), travel.entry(to)).0;
    let (mut difference, mut total) = (0, 0);
    for (task, neighbours) in problem.tasks.iter().zip(&problem.neighbours).take(2000) {
        for other in neighbours.iter().take(4).map(|&other| &problem.tasks[other]) {
            let onward = cost(task.plus.end, other.plus.start);
            let (from, to) = (other.visit(Sign::Minus).end, task.visit(Sign::Minus).start);
            difference += (onward - cost(from, to)).abs();
            total += onward;
        }
    }
    difference * 50 <= total
}
