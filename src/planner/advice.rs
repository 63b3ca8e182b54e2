//! What planning refuses once it has seen the rows, and what it advises.

use std::collections::BTreeSet;

use super::messages::{PlanningFault, PlanningNotice};
use crate::demand::Rows;
use crate::error::{Error, Result};
use crate::listener::Listener;
use crate::network::Access;
use crate::plan::{Itinerary, Outcomes, Status, VerifiedPlan, status_counts};
use crate::problem::Solution;
use crate::scenario::{Scenario, Unsupported};
use crate::solver::{SolverFault, vehicles_lacking};
use crate::units::{Load, Time};
use crate::work::Workload;

/// With no shift, a longer day is surely not what the planner meant.
const LONG_DAY: Time = Time(12 * Time::HOUR.0);

pub fn check_rows(scenario: &Scenario, rows: &Rows, listener: &dyn Listener) -> Result<()> {
    if rows.iter().all(|row| row.skipped.is_some()) {
        return Err(match scenario.demands_path()? {
            Some(path) => Error::at(path, PlanningFault::NoDemand),
            None => Error::at(scenario.map_path()?, PlanningFault::NoStreets),
        });
    }
    let has_volumes = rows.iter().any(|row| row.volume > 0.0);
    let limits_volume =
        scenario.fleet_in_use()?.iter().any(|each| each.vehicle.volume_capacity.is_some());
    match (has_volumes, limits_volume) {
        (true, false) => listener.note(&PlanningNotice::VolumesUnlimited),
        (false, true) => listener.warn(&PlanningNotice::VolumeCapacityUnused),
        _ => {}
    }
    scenario.refuse_if_classic(&[
        (Unsupported::TimeWindows, rows.iter().any(|row| row.hours.is_some())),
        (Unsupported::PinnedRows, rows.iter().any(|row| row.vehicle.is_some())),
    ])
}

/// Says what would be enough for the work that is left over.
pub fn on_fleet(workload: &Workload, solution: &Solution, listener: &dyn Listener) -> Result<()> {
    if solution.unserved.is_empty() {
        return Ok(());
    }
    let problem = &workload.problem;
    let (used, lacking) = (solution.routes.len(), vehicles_lacking(problem, solution));
    let is_load_the_limit =
        !workload.terms.reloads && !problem.has_route_rules() && !problem.has_pins();
    if lacking > 0 && is_load_the_limit {
        let load: Load = problem.tasks.iter().map(|task| task.load).sum();
        let fills = problem.kinds.iter().map(|kind| load.fills(kind.capacity));
        let (least, enough) = (fills.fold(f64::INFINITY, f64::min).ceil() as usize, used + lacking);
        return Err(Error::new(SolverFault::FleetTooSmall {
            stated: used,
            least,
            enough,
            is_classic: false,
        }));
    }
    let left_over = solution.unserved.iter().map(|&task| problem.tasks[task].plus.duration).sum();
    listener.warn(&PlanningNotice::FleetFull { left_over, used, lacking });
    Ok(())
}

pub fn on_plan(workload: &Workload, plan: &VerifiedPlan, listener: &dyn Listener) {
    if plan.routes.is_empty() {
        listener.warn(&PlanningNotice::NoRoutes);
    }
    let has_no_shift = |route: &&Itinerary| workload.terms.types[route.of_type].shift.is_none();
    let longest = plan.routes.iter().filter(has_no_shift).map(|route| route.totals().time).max();
    if let Some(longest) = longest.filter(|&longest| longest > LONG_DAY) {
        listener.warn(&PlanningNotice::LongDay(longest));
    }
    let timed_ways = |route: &Itinerary| {
        let driver = workload.driver(route.of_type);
        let timed = route.legs.iter().filter(|leg| driver.access(leg.edge()) == Access::Timed);
        timed.map(|leg| driver.streets.way(leg.stretch.segment).id.0).collect::<Vec<_>>()
    };
    let ways: BTreeSet<i64> = plan.routes.iter().flat_map(timed_ways).collect();
    if !ways.is_empty() {
        listener.warn(&PlanningNotice::TimedWaysUsed(ways.into_iter().collect()));
    }
}

pub fn on_rows(outcomes: &Outcomes, listener: &dyn Listener) {
    let mut counts = status_counts(outcomes);
    counts.retain(|&(status, _)| status != Status::Skipped);
    let asking = counts.iter().map(|(_, count)| count).sum();
    counts.retain(|(status, _)| status.falls_short());
    if !counts.is_empty() {
        listener.warn(&PlanningNotice::RowsFallShort { asking, counts });
    }
}
