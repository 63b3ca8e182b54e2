//! The checks that need the rows or the finished plan, and the errors and warnings that they give.

use std::collections::BTreeSet;

use roundsman_base::{Load, Time};
use roundsman_demands::{Reason, Rows};
use roundsman_engine::problem::KindId;
use roundsman_engine::solver::{SolverFault, vehicles_lacking};
use roundsman_messages::{Error, Listener, Result};
use roundsman_rounds::plan::{
    Blockage, Itinerary, Outcomes, Status, TimedPassage, VerifiedPlan, status_counts,
};
use roundsman_rounds::work::Workload;

use super::job::Draft;
use super::messages::{Loads, PlanningFault, PlanningNotice};
use crate::scenario::{Scenario, Unsupported};
use crate::wording::Worded;

/// A vehicle without a shift gets a warning if its day is longer than this.
const LONG_DAY: Time = Time(12 * Time::HOUR.0);

/// If the average segment holds more than one vehicle load, work of more than this many loads gets
/// a warning that the capacity may be in the wrong unit.
const DOUBTFUL_LOADS: f64 = 20.0;
/// Above this many loads that warning becomes an error, unless every vehicle type has a count.
const ABSURD_LOADS: f64 = 200.0;
/// The fewest rows that one obstacle must cut off to get a warning of its own.
const MANY_ROWS: usize = 3;
/// The most obstacles that get a warning of their own.
const MOST_CAUSES: usize = 5;

/// Fails if no row asks for service, or if the rows need a feature that the classic method lacks.
/// Also reports volumes without a volume capacity, and the reverse.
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

/// Checks that the capacity is plausible for the demand. A capacity in tonnes against demands in
/// kilograms would make a fleet of thousands.
pub fn check_capacity(workload: &Workload, listener: &dyn Listener) -> Result<()> {
    let (types, duties) = (&workload.terms.types, &workload.duties);
    let load: Load = duties.iter().map(|duty| duty.pass.load()).sum();
    let fills = |load: Load| {
        types.iter().map(|each| load.fills(each.capacity)).fold(f64::INFINITY, f64::min)
    };
    let segments = duties.iter().map(|duty| duty.pass.key.segment).collect::<BTreeSet<_>>().len();
    let is_volume = fills(Load::of(&[load.weight()])) < fills(load);
    let loads = Loads { loads: fills(load), segments, is_volume };
    if loads.loads <= DOUBTFUL_LOADS.max(segments as f64) {
        return Ok(());
    } else if loads.loads > ABSURD_LOADS && types.iter().any(|each| each.count.is_none()) {
        return Err(Error::new(PlanningFault::AbsurdFleet(loads)));
    }
    listener.warn(&PlanningNotice::CapacityInDoubt(loads));
    Ok(())
}

/// If tasks are left unserved, warns how many more vehicles they need. Fails instead if the only
/// cause is that the fleet cannot carry the load in one trip each.
pub fn on_fleet(scenario: &Scenario, draft: &Draft, listener: &dyn Listener) -> Result<()> {
    let Draft { workload, solution, .. } = draft;
    if solution.unserved.is_empty() {
        return Ok(());
    }
    let problem = &workload.problem;
    let (used, lacking) = (solution.routes.len(), vehicles_lacking(problem, solution));
    let is_load_the_limit = !workload.terms.reloads
        && !problem.has_clock()
        && !problem.goals.has_aims()
        && !problem.has_pins();
    let load: Load = problem.tasks.iter().map(|task| task.load).sum();
    let types = || workload.terms.types.iter();
    let fleet: Option<usize> = types().map(|each| each.count).sum();
    let carried: f64 =
        types().map(|each| each.count.unwrap_or(0) as f64 / load.fills(each.capacity)).sum();
    // An idle vehicle shows that load is not the limit, unless even the whole fleet could not carry
    // the load.
    let too_few = fleet.filter(|&fleet| is_load_the_limit && (fleet == used || carried < 1.0));
    if let Some(stated) = too_few.filter(|_| !lacking.is_empty()) {
        let fills = problem.kinds.iter().map(|kind| load.fills(kind.capacity));
        let (least, enough) =
            (fills.fold(f64::INFINITY, f64::min).ceil() as usize, stated + lacking.len());
        return Err(Error::new(Worded(SolverFault::FleetTooSmall {
            stated,
            least,
            enough,
            is_classic: false,
            has_types: !scenario.fleet.is_empty(),
        })));
    }
    let left_over = solution.unserved.iter().map(|&task| problem.tasks[task].plus.duration).sum();
    let type_name =
        |&kind: &KindId| workload.terms.types[workload.crews[kind].of_type].name.clone();
    let lacking = lacking.iter().map(type_name).collect();
    listener.warn(&PlanningNotice::FleetFull { left_over, used, lacking });
    Ok(())
}

/// Warns of very long days, missed breaks, timed bans and service at the far kerb.
pub fn on_plan(scenario: &Scenario, draft: &Draft, listener: &dyn Listener) {
    let Draft { workload, verified: plan, .. } = draft;
    let has_no_shift = |route: &&Itinerary| workload.terms.types[route.of_type].shift.is_none();
    let longest = plan.routes.iter().filter(has_no_shift).map(|route| route.totals().time).max();
    if let Some(longest) = longest.filter(|&longest| longest > LONG_DAY) {
        let (has_types, is_classic) = (!scenario.fleet.is_empty(), scenario.is_classic());
        listener.warn(&PlanningNotice::LongDay { longest, has_types, is_classic });
    }
    on_breaks(workload, plan, listener);
    on_timed_bans(&plan.timed_passages, listener);
    let is_far = |reason: &Reason| matches!(reason, Reason::FarKerb { .. });
    let rows = plan.outcomes.iter().filter(|outcome| outcome.reasons.iter().any(is_far)).count();
    if rows > 0 {
        listener.warn(&PlanningNotice::FarKerbsServed { rows });
    }
}

/// Warns of a plan without routes, and of obstacles that cut off rows. It is not called for the
/// days of a week, which reports its obstacles once for all days.
pub fn on_what_is_left_out(plan: &VerifiedPlan, listener: &dyn Listener) {
    if plan.routes.is_empty() {
        listener.warn(&PlanningNotice::NoRoutes);
    }
    on_blockages(&plan.blockages, listener);
}

/// Warns of long days that have no break. That can happen only if the break has clock hours.
fn on_breaks(workload: &Workload, plan: &VerifiedPlan, listener: &dyn Listener) {
    let lacks_one = |route: &&Itinerary| {
        let (rest, totals) = (workload.terms.types[route.of_type].rest, route.totals());
        route.break_starts.is_none()
            && rest.is_some_and(|rest| totals.time - totals.waiting > rest.after)
    };
    let vehicles: Vec<usize> =
        plan.routes.iter().filter(lacks_one).map(|route| route.vehicle).collect();
    if !vehicles.is_empty() && workload.break_window().is_some() {
        listener.warn(&PlanningNotice::DaysWithoutBreak(vehicles));
    }
}

fn on_timed_bans(passages: &[TimedPassage], listener: &dyn Listener) {
    let mut seen = BTreeSet::new();
    let clashes =
        passages.iter().filter(|each| each.clashes && seen.insert((each.vehicle, each.way)));
    let clashes: Vec<TimedPassage> = clashes.cloned().collect();
    let mut in_time: BTreeSet<i64> = passages.iter().map(|each| each.way).collect();
    in_time.retain(|&way| clashes.iter().all(|clash| clash.way != way));
    if !in_time.is_empty() {
        listener.note(&PlanningNotice::TimedWaysUsed(in_time.into_iter().collect()));
    }
    if !clashes.is_empty() {
        listener.warn(&PlanningNotice::TimedBansBroken(clashes));
    }
}

pub fn on_blockages(blockages: &[Blockage], listener: &dyn Listener) {
    for blockage in blockages.iter().take(MOST_CAUSES).filter(|each| each.rows.len() >= MANY_ROWS) {
        listener.warn(&PlanningNotice::RowsCutOff(blockage.clone()));
    }
}

/// Warns how many rows are not fully served, by status.
pub fn on_rows(outcomes: &Outcomes, listener: &dyn Listener) {
    let mut counts = status_counts(outcomes);
    counts.retain(|&(status, _)| status != Status::Skipped);
    let asking = counts.iter().map(|(_, count)| count).sum();
    counts.retain(|(status, _)| status.falls_short());
    if !counts.is_empty() {
        listener.warn(&PlanningNotice::RowsFallShort { asking, counts });
    }
}
